//! Inputs as users bring them, with their right answers in `cases/expected.tsv`.

use std::collections::BTreeSet;

use crate::{cases, rows, tsp};

#[test]
fn every_case_gives_its_expected_answer() {
    let table = std::fs::read_to_string(cases().join("expected.tsv")).unwrap();
    assert!(rows(&table).len() >= 100);
    for row in rows(&table) {
        let [file, flags, cities, length, named, label] = row[..] else { panic!("{row:?}") };
        let outcome = tsp(&cases(), &format!("solve {file} --json {flags}"));
        let message = outcome.stderr.replace(file, "").to_lowercase();
        assert!(message.contains(&named.to_lowercase()), "{file}: {message}");
        // The cases that came from users' files also say when there must be no warning.
        assert!(
            !(file.starts_with("user-") || file.starts_with("wild-"))
                || named.is_empty() == message.is_empty(),
            "{file}: {message}"
        );
        if length == "refused" {
            assert_eq!(outcome.code, Some(2), "{file}");
            continue;
        }
        let answer = outcome.json();
        assert!(
            label.is_empty() || answer["labels"].as_array().unwrap().contains(&label.into()),
            "{file}"
        );
        let tour: Vec<_> =
            answer["tour"].as_array().unwrap().iter().map(ToString::to_string).collect();
        assert_eq!(
            [tour.len(), BTreeSet::from_iter(&tour).len()],
            [cities.parse::<usize>().unwrap(); 2],
            "{file}"
        );
        assert!(
            length == "any"
                || (answer["length"].as_f64().unwrap() - length.parse::<f64>().unwrap()).abs()
                    < 1e-6,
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
