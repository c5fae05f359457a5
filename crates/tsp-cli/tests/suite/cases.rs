//! Inputs as users bring them, with their right answers in `cases/expected.tsv`.

use std::collections::BTreeSet;

use crate::{cases, rows, tsp};

#[test]
fn every_case_gives_its_expected_answer() {
    let table = std::fs::read_to_string(cases().join("expected.tsv")).unwrap();
    assert!(rows(&table).len() >= 63);
    for row in rows(&table) {
        let [file, flags, cities, length, named] = row[..] else { panic!("{row:?}") };
        let outcome = tsp(&cases(), &format!("solve {file} --json {flags}"));
        let message = outcome.stderr.replace(file, "").to_lowercase();
        assert!(message.contains(&named.to_lowercase()), "{file}: {message}");
        if length == "refused" {
            assert_eq!(outcome.code, Some(2), "{file}");
            continue;
        }
        let (answer, expected) = (outcome.json(), length.parse::<f64>().unwrap());
        let tour: Vec<_> =
            answer["tour"].as_array().unwrap().iter().map(ToString::to_string).collect();
        assert_eq!(
            [tour.len(), BTreeSet::from_iter(&tour).len()],
            [cities.parse::<usize>().unwrap(); 2],
            "{file}"
        );
        assert!(
            (answer["length"].as_f64().unwrap() - expected).abs() < 1e-6,
            "{file} {flags}: {answer}"
        );
        for (flag, city) in [("--start", &tour[0]), ("--end", &tour[tour.len() - 1])] {
            assert!(
                !flags.contains(flag) || flags.contains(&format!("{flag} {city}")),
                "{file} {flags}"
            );
        }
    }
}
