//! Snapshots of what the command says.

use crate::{cases, tsp};

/// Each command with its output and exit code. Times vary, so they are masked.
fn transcript(commands: &[&str]) -> String {
    let mask = |line: &str| match (line.split_once(" s ("), line.split_once("\"seconds\":")) {
        (Some((_, rest)), _) => format!("time      _ s ({rest}\n"),
        (_, Some((start, rest))) => {
            format!("{start}\"seconds\":_,{}\n", rest.split_once(',').unwrap().1)
        }
        _ => format!("{line}\n"),
    };
    let describe = |arguments: &&str| {
        let outcome = tsp(&cases(), arguments);
        let said: String = outcome.stderr.lines().chain(outcome.stdout.lines()).map(mask).collect();
        format!("$ tsp {arguments}\n{said}[exit {}]\n\n", outcome.code.unwrap())
    };
    commands.iter().map(describe).collect()
}

#[test]
fn output() {
    insta::assert_snapshot!(transcript(&[
        "solve path-points.tsp",
        "solve path-points.tsp --json",
        "solve path-one-way.atsp --start 2 --end 1",
        "solve tsplib-unit-square.tsp",
        "solve table-spreadsheet.csv --start depot --bound",
        "solve table-closed-roads.csv --json",
        "info path-fixed-edge.tsp",
        "info tsplib-one-way-under-type-tsp.tsp --json",
        "generate lattice 4",
        "list",
        "solve --help",
    ]));
}

#[test]
fn errors() {
    insta::assert_snapshot!(transcript(&[
        "solve tsplib-zero-bytes.tsp",
        "solve tsplib-absurd-dimension.tsp",
        "solve tsplib-vehicle-routing.tsp",
        "solve tsplib-no-weight-type.tsp",
        "solve tsplib-full-matrix.tsp --metric euclidean",
        "solve tsplib-euc-3d.tsp --metric EUC_2D",
        "solve tsplib-full-matrix.tsp --algorithm local --init hilbert",
        "solve tsplib-on-a-line.tsp --algorithm exact --population 9",
        "solve path-points.tsp --algorithm annealing",
        "solve path-points.tsp --population 50",
        "solve path-points.tsp --time-limit -1",
        "solve path-points.tsp --threads 0",
        "solve path-points.tsp --start 2 --end 2 --open",
        "solve path-points.tsp --algorithm ga --population 1",
        "solve path-points.tsp --algorithm ga --mutation-rate 1.5",
        "solve path-points.tsp --algorithm ga --crossover ox --representation ordinal",
        "solve path-points.tsp --algorithm brood-ga --mutation-rate 0.5",
        "solve path-points.tsp --algorithm hga --crossover-share 0.9",
        "solve path-points.tsp --algorithm fogel --mutation scramble",
        "solve path-one-way.atsp --algorithm hsga",
        "solve path-fixed-edge.tsp --algorithm ga",
        "eval path-points.tsp path-points.tsp",
        "generate uniform 0",
        "solve table-bad-latitude.csv",
        "solve table-missing-value.csv",
        "solve json-cut-off-city.json",
        "solve table-xy.csv --x-column east",
        "solve table-xy.csv --resume table-xy.csv",
    ]));
}
