//! The examples of Bechberger (2020) that are not already an operator's doctest.

use tsp_core::*;
use tsp_operators::crossover::*;
use tsp_operators::mutation::*;
use tsp_operators::*;

fn digits(text: &str) -> Vec<City> {
    text.chars().map(|digit| digit.to_digit(10).unwrap()).collect()
}

fn decode(representation: Representation, genes: &[Gene]) -> Vec<City> {
    let mut tour = vec![0; genes.len()];
    Codec::new(representation).decode(genes, &mut tour);
    tour
}

#[test]
fn representations() {
    for (genes, tour) in [("00210", "01432"), ("02000", "03124"), ("02210", "03421")] {
        assert_eq!(decode(Representation::Ordinal, &digits(genes)), digits(tour));
    }
    assert_eq!(decode(Representation::RandomKey, &[47, 5, 34, 99, 55]), digits("12043"));
    assert_eq!(decode(Representation::Adjacency, &digits("14023")), digits("01432"));
    let mut genes = [0; 5];
    Codec::new(Representation::Adjacency).encode(&digits("01432"), &mut genes, &mut Random::new(0));
    assert_eq!(genes[..], digits("14023"));
}

#[test]
fn one_point_crossover_on_bits_and_on_paths() {
    let mut child = [0; 6];
    OnePoint::cross_at([&digits("110100"), &digits("000111")], 1, &mut child);
    assert_eq!(child[..], digits("110111"));
    OnePoint::cross_at([&digits("051243"), &digits("541203")], 1, &mut child);
    assert_eq!(child[..], digits("051203"));
}

#[test]
fn partially_mapped_crossover_with_single_replacements() {
    let mut child = [0; 6];
    PartiallyMapped::default().cross_at([&digits("251043"), &digits("132405")], 1..=3, &mut child);
    assert_eq!(child[..], digits("251043"));
}

#[test]
fn cycle_crossover_with_all_cycles() {
    let mut child = [0; 9];
    Cycle::alternating().cross_cycles([&digits("051463278"), &digits("042315687")], &mut child);
    assert_eq!(child[..], digits("052413678"));
}

#[test]
fn a_shift_round_the_end_a_swap_and_an_inversion() {
    let problem = |cities| Problem::new(Pattern::Uniform.generate(cities, 0).unwrap());
    let mut tours = ["014532", "01432", "012345"].map(digits);
    Shift::at(&problem(6), &mut tours[0], 1, 5);
    Swap::at(&problem(5), &mut tours[1], [1, 3]);
    Inversion::at(&problem(6), &mut tours[2], [1, 4]);
    assert_eq!(tours, ["104532", "03412", "043215"].map(digits));
}
