//! Files as released versions wrote them. They must open in every later one, so never rewrite them.

use std::path::{Path, PathBuf};

use crate::tsp;

fn stored() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored")
}

#[test]
fn checkpoints_of_version_1_go_on_from_their_tour_and_their_work() {
    for (algorithm, length) in
        [("auto", 9_379_040), ("eax", 9_417_371), ("clk", 9_382_662), ("hsga", 27_238_708)]
    {
        let resume = format!("solve cities.tsp --json --resume {algorithm}.v1.save");
        let saved = tsp(&stored(), &format!("{resume} --time-limit 0")).json();
        let resumed = tsp(&stored(), &resume).json();
        assert_eq!((&resumed["algorithm"], &resumed["seed"]), (&algorithm.into(), &5.into()));
        assert_eq!(saved["length"], length, "{algorithm}");
        assert!(resumed["length"].as_i64() < saved["length"].as_i64(), "{algorithm}");
    }
}

#[test]
fn a_settings_file_of_version_1_is_read() {
    let answer = tsp(&stored(), "solve cities.tsp --json --config settings.v1.toml").json();
    assert_eq!((&answer["algorithm"], &answer["generations"]), (&"ga".into(), &7.into()));
    assert_eq!((&answer["open"], &answer["seed"]), (&true.into(), &3.into()));
    assert!(answer["length"].is_f64());
}
