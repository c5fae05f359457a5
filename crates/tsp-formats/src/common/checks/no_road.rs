//! Detects zero or -1 in a matrix where the author meant that there is no road.

use super::city_name;
use crate::{City, Cost, Instance, Length, Warning};

/// Only this many zeros are examined. Each takes a pass over two rows, and the first ones show what
/// all of them mean.
const MAX_ZEROS_TRIED: usize = 200;

/// Counts of the small values in the cells off the diagonal.
#[derive(Debug, Default)]
struct SmallCells {
    zeros: Vec<(City, City)>,
    zero_count: usize,
    ones: usize,
    twos: usize,
    minus_ones: usize,
    has_other_negatives: bool,
}

impl SmallCells {
    fn of(instance: &Instance) -> Self {
        let cities = 0..instance.city_count() as City;
        let is_free = |from: City, to: City| distance(instance, from, to) == 0.0;
        // A row or a column of zeros is the usual way to ask for an open path.
        let is_free_to_leave: Vec<bool> =
            cities.clone().map(|from| cities.clone().all(|to| is_free(from, to))).collect();
        let is_free_to_reach: Vec<bool> =
            cities.clone().map(|to| cities.clone().all(|from| is_free(from, to))).collect();
        // A cost is quicker to look up than a distance, and exact costs rule out nearly all cells.
        let max_small_cost = if instance.is_rounded() {
            Cost::MAX
        } else {
            (2.0 * instance.cost_per_unit()).ceil() as Cost
        };
        let mut small = Self::default();
        for from in cities.clone() {
            for to in
                cities.clone().filter(|&to| to != from && instance.cost(from, to) <= max_small_cost)
            {
                match distance(instance, from, to) {
                    0.0 if is_free_to_leave[from as usize] || is_free_to_reach[to as usize] => {}
                    0.0 => small.add_zero(from, to),
                    1.0 => small.ones += 1,
                    2.0 => small.twos += 1,
                    -1.0 => small.minus_ones += 1,
                    other => small.has_other_negatives |= other < 0.0,
                }
            }
        }
        small
    }

    fn add_zero(&mut self, from: City, to: City) {
        self.zero_count += 1;
        if self.zeros.len() < MAX_ZEROS_TRIED {
            self.zeros.push((from, to));
        }
    }

    /// Returns whether 0 is just the lowest of many small integer costs, and is about as common as
    /// 1 and 2.
    fn are_zeros_ordinary(&self) -> bool {
        /// A handful of ones and twos says nothing of how common zeros should be.
        const MIN_ONES_AND_TWOS: usize = 20;
        let are_many = self.twos > 0 && self.ones + self.twos >= MIN_ONES_AND_TWOS;
        self.has_other_negatives || are_many && self.zero_count <= self.ones + self.twos
    }
}

fn distance(instance: &Instance, from: City, to: City) -> f64 {
    instance.leg(from, to).map_or(f64::INFINITY, Length::as_f64)
}

/// Returns whether `a` and `b` have about the same distances to all other cities, as two stops at
/// one address do.
fn are_at_one_place(instance: &Instance, a: City, b: City) -> bool {
    let mut difference = 0.0;
    let mut total = 0.0;
    for other in 0..instance.city_count() as City {
        let [from_a, from_b] = [a, b].map(|city| distance(instance, city, other));
        if from_a.is_finite() && from_b.is_finite() {
            difference += (from_a - from_b).abs();
            total += from_a.max(from_b);
        }
    }
    difference <= 0.1 * total
}

pub(super) fn check(instance: &Instance) -> Option<Warning> {
    let small = SmallCells::of(instance);
    let advice =
        "if it means that there is no road, leave the cell empty or write null (in an array, inf)";
    if small.minus_ones > 0 && !small.has_other_negatives {
        return Some(Warning::doubt(format!(
            "the only negative distance is -1, which is used as it stands; {advice}"
        )));
    }
    if small.are_zeros_ordinary() {
        return None;
    }
    let &(from, to) = small.zeros.iter().find(|&&(a, b)| !are_at_one_place(instance, a, b))?;
    Some(Warning::doubt(format!(
        "the distance from {} to {} is zero, though they are not at one place, and a zero \
         is taken for a free road; {advice}",
        city_name(instance, from),
        city_name(instance, to),
    )))
}
