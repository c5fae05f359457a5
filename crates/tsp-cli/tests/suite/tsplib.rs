//! Checks against TSPLIB itself. Run them with `TSPLIB_DIR` set and `-- --include-ignored`.

use std::path::PathBuf;

use crate::{rows, tsp, tsp_with_input};

fn library() -> (PathBuf, String) {
    let folder =
        std::env::var_os("TSPLIB_DIR").expect("TSPLIB_DIR names the folder of TSPLIB's files");
    let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/../../data/tsplib.tsv");
    (folder.into(), std::fs::read_to_string(manifest).unwrap())
}

#[test]
#[ignore = "needs TSPLIB_DIR"]
fn eval_gives_every_known_length() {
    let (folder, manifest) = library();
    assert_eq!(rows(&manifest).len(), 130 + 32);
    for row in rows(&manifest) {
        let [file, cities, optimum, _, in_file_order] = row[..] else { panic!("{row:?}") };
        let (outcome, expected) = match file.strip_suffix(".opt.tour") {
            Some(name) => (tsp(&folder, &format!("eval {name}.tsp {file}")), optimum),
            None => {
                let tour: String =
                    (1..=cities.parse().unwrap()).map(|city: u32| format!("{city}\n")).collect();
                (
                    tsp_with_input(
                        &folder,
                        &format!("eval {file} -"),
                        &format!("TOUR_SECTION\n{tour}"),
                    ),
                    in_file_order,
                )
            }
        };
        assert_eq!(outcome.stdout.trim(), expected, "{file}: {}", outcome.stderr);
    }
}

#[test]
#[ignore = "needs TSPLIB_DIR"]
fn solve_reaches_published_optima() {
    let (folder, manifest) = library();
    let files = [
        "gr120.tsp",
        "si175.tsp",
        "kroA200.tsp",
        "linhp318.tsp",
        "gr431.tsp",
        "att532.tsp",
        "ftv70.atsp",
        "ftv170.atsp",
    ];
    for file in files {
        let optimum = rows(&manifest).iter().find(|row| row[0] == file).unwrap()[2];
        assert_eq!(
            tsp(&folder, &format!("solve {file} --json")).json()["length"].to_string(),
            optimum,
            "{file}"
        );
    }
}

#[test]
#[ignore = "needs TSPLIB_DIR"]
fn a_proof_from_a_random_tour_ends_at_the_published_optimum() {
    let (folder, manifest) = library();
    for file in ["pr76.tsp", "gr137.tsp", "si175.tsp", "lin318.tsp", "p43.atsp", "ftv70.atsp"] {
        let optimum = rows(&manifest).iter().find(|row| row[0] == file).unwrap()[2];
        let flags = "--json --prove --algorithm local --init random --local-search none";
        let answer = tsp(&folder, &format!("solve {file} {flags}")).json();
        assert_eq!(answer["stop_reason"], "optimal", "{file}");
        assert_eq!(
            [&answer["length"], &answer["lower_bound"]].map(|it| it.to_string()),
            [optimum; 2]
        );
    }
}

#[test]
#[ignore = "needs TSPLIB_DIR"]
fn the_bound_is_just_below_published_optima() {
    let (folder, manifest) = library();
    for file in ["kroA200.tsp", "gr431.tsp", "att532.tsp", "rbg323.atsp"] {
        let optimum: f64 =
            rows(&manifest).iter().find(|row| row[0] == file).unwrap()[2].parse().unwrap();
        let bound = tsp(&folder, &format!("solve {file} --json --bound --algorithm local")).json()
            ["lower_bound"]
            .as_f64();
        assert!((0.997 * optimum..=optimum).contains(&bound.unwrap()), "{file}: {bound:?}");
    }
}
