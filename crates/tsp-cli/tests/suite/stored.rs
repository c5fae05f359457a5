//! Files as released versions wrote them. They must open in every later one, so never rewrite them.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tsp_solve::{Checkpoint, Instance, Interrupt, Metric, Reader, Settings, Solution, Solver};

use crate::tsp;

fn stored() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored")
}

/// The state of a search just after it has been restored.
#[derive(Debug, PartialEq)]
struct Restored {
    generations: u64,
    evaluations: u64,
    mean_length: Option<f64>,
    diversity: Option<f64>,
}

/// Resumes from `bytes` with `settings`, and stops as soon as the search has been restored. It also
/// returns the checkpoint that is then written.
fn restore(
    instance: &Instance,
    settings: &Settings,
    bytes: &[u8],
) -> (Restored, Solution, Vec<u8>) {
    let (stop, mut restored, mut written) = (Interrupt::new(), None, Vec::new());
    let solution = Solver::new(instance, settings)
        .resume(Checkpoint::from_bytes(bytes).unwrap())
        .interrupt(stop.clone())
        .on_checkpoint(Duration::MAX, |checkpoint| written = checkpoint.to_bytes())
        .on_progress(|progress| {
            if restored.is_none() && progress.evaluations() > 0 {
                stop.request();
                restored = Some(Restored {
                    generations: progress.generations(),
                    evaluations: progress.evaluations(),
                    mean_length: progress.mean_length(),
                    diversity: progress.diversity(),
                });
            }
        })
        .run()
        .unwrap();
    assert_eq!(solution.warnings(), []);
    (restored.unwrap(), solution, written)
}

/// Each was saved with `--seed 5`, and with `--population 8` unless by `auto`. The numbers are those
/// in the last row of that run's `--trace`. Version 2 is the same search, restored and saved again.
const POPULATIONS: &str = "\
name	instance	algorithm	generations	evaluations	best	mean	diversity
real	real.csv	eax	1	14	199.813301	203.637572	0.240320084
one-way	one-way.csv	eax	1	27	1659	2003.625	0.385365425
missing-roads	missing-roads.csv	eax	1	22	241.49	254.72	0.373457074
stand-in	stand-in.csv	eax	1	22	22510.927	23311.375	0.335743484
repeated	repeated.csv	eax	1	45	610.949719	621.612729	0.431522105
globe	globe.csv	eax	1	17	9868.623776	9929.346265	0.160879664
path	cities.tsp	eax	1	33	9348685	9443320.375	0.225532812
cleanup-ga	real.csv	cleanup-ga	2	24	1038.333503	1550.971594	1.077997851
auto	cities.tsp	auto	0	56	9379040	9519609.236364	0.349276822";

#[test]
fn checkpoints_of_each_version_keep_their_settings_best_tour_and_population() {
    for row in crate::rows(POPULATIONS) {
        let (name, algorithm) = (row[0], row[2]);
        let [generations, evaluations, best, mean, diversity] =
            [3, 4, 5, 6, 7].map(|column| row[column].parse::<f64>().unwrap());
        let input = Reader::new().read_file(stored().join(row[1])).unwrap();
        // Settings that differ from the saved ones are refused.
        let mut settings = Settings::new().algorithm(algorithm.parse().unwrap()).seed(5);
        if name != "auto" {
            settings = settings.population(8);
        }
        if name == "path" {
            settings = settings.start(2).end(8);
        }
        for version in [1, 2] {
            let file = format!("{name}.v{version}.save");
            let bytes = std::fs::read(stored().join(&file)).unwrap();
            let (restored, solution, _) = restore(input.instance(), &settings, &bytes);
            let work = [restored.generations, restored.evaluations].map(|count| count as f64);
            assert_eq!(work, [generations, evaluations], "{file}");
            assert!((solution.length().as_f64() - best).abs() < 1e-6, "{file}");
            // The mean is computed from fixed-point costs, which another release may round
            // differently.
            assert!((restored.mean_length.unwrap() / mean - 1.0).abs() < 1e-4, "{file}");
            assert!((restored.diversity.unwrap() - diversity).abs() < 1e-8, "{file}");
        }
    }
}

/// Release 9dded15 saved each with `--seed 5`. The numbers are those in that run's answer.
const SEARCHES: &str = "\
name	algorithm	generations	evaluations	best
clk	clk	19	20	9381704
ga	ga	3	32	50726242
hsga	hsga	1	168	41323617
revisit	eax	1	25	2198";

#[test]
fn checkpoints_of_version_2_keep_each_kind_of_search() {
    for row in crate::rows(SEARCHES) {
        let input = match row[0] {
            "revisit" => {
                Reader::new().directed(false).revisit(true).read_file(stored().join("roads.csv"))
            }
            _ => Reader::new().read_file(stored().join("cities.tsp")),
        };
        let bytes = std::fs::read(stored().join(format!("{}.v2.save", row[0]))).unwrap();
        let (restored, solution, _) = restore(input.unwrap().instance(), &Settings::new(), &bytes);
        let found = [
            solution.algorithm().to_string(),
            restored.generations.to_string(),
            restored.evaluations.to_string(),
            solution.length().to_string(),
        ];
        assert_eq!(found, row[1..], "{}", row[0]);
    }
}

/// Release 9dded15 saved it at the end of a run with `--prove --seed 5`.
#[test]
fn a_checkpoint_of_a_proof_still_asks_for_one() {
    let answer = tsp(&stored(), "solve cities.tsp --json --resume proof.v2.save").json();
    assert_eq!(answer["stop_reason"], "optimal");
    assert_eq!([&answer["length"], &answer["lower_bound"]], [9_364_796; 2]);
}

/// One city at a random place in each of 200 by 200 squares.
fn forty_thousand_cities() -> Instance {
    let mut state = 1u64;
    let mut within = |square: u64| {
        state = state * 48_271 % 2_147_483_647;
        (square * 1000 + state % 1000) as f64
    };
    let points = (0..40_000).map(|city| [within(city % 200), within(city / 200)]);
    Instance::from_points(points, Metric::Euc2d).unwrap()
}

fn unzipped(name: &str) -> Vec<u8> {
    let (file, mut bytes) = (std::fs::File::open(stored().join(name)).unwrap(), Vec::new());
    flate2::read::GzDecoder::new(file).read_to_end(&mut bytes).unwrap();
    bytes
}

/// The run had `--target 1 --seed 5`, and was interrupted after the seams of its first round.
#[test]
fn a_checkpoint_of_version_1_from_within_a_round_over_regions_goes_on_in_that_round() {
    let (instance, bytes) = (forty_thousand_cities(), unzipped("regions.v1.save.gz"));
    let (restored, solution, written) = restore(&instance, &Settings::new(), &bytes);
    assert_eq!((restored.generations, restored.evaluations), (1, 32_800));
    assert_eq!((solution.length().as_f64(), solution.seed()), (32_844_255.0, 5));

    // It is saved again in version 2, with the layout spelled out.
    assert_eq!(written[8], 2);
    assert_eq!(restore(&instance, &Settings::new(), &written).0, restored);
}

/// Release 9dded15 resumed the checkpoint above, and saved this one when a time limit ended the run.
#[test]
fn a_checkpoint_of_version_2_keeps_its_work_on_regions() {
    let bytes = unzipped("regions.v2.save.gz");
    let (restored, solution, _) = restore(&forty_thousand_cities(), &Settings::new(), &bytes);
    assert_eq!((restored.generations, restored.evaluations), (3, 323_961));
    assert_eq!(solution.length().as_f64(), 32_525_934.0);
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

/// The release saved it after `--generations 3 --seed 5 --population 8`. It then had no steady state.
#[test]
fn a_checkpoint_of_ga_keeps_the_survival_that_was_its_default() {
    let resume = "solve cities.tsp --json --resume ga.v1.save --generations 30";
    let by_default = tsp(&stored(), resume).json();
    let with_elitism = tsp(&stored(), &format!("{resume} --survival elitism")).json();
    assert_eq!(by_default["tour"], with_elitism["tour"]);
    assert_eq!(by_default["length"], 48524073);
}

#[test]
fn a_settings_file_of_version_1_is_read() {
    let answer = tsp(&stored(), "solve cities.tsp --json --config settings.v1.toml").json();
    assert_eq!((&answer["algorithm"], &answer["generations"]), (&"ga".into(), &7.into()));
    assert_eq!((&answer["open"], &answer["seed"]), (&true.into(), &3.into()));
    assert!(answer["length"].is_f64());
}
