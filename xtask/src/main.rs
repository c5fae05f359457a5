//! Development tasks for this project. Run them with `cargo xtask COMMAND`.
//!
//! | module | its job |
//! | --- | --- |
//! | `campaign` | runs a suite of experiments and records each run. It does not depend on `report` |
//! | `report` | turns records into pages and plots |
//! | `bench_papers` | runs a campaign and then writes its report |
//! | `regress`, `dashboard` | compare a fixed campaign with its baseline, and chart its history |
//! | `peers` | benchmarks `tsp solve` against other solvers |
//! | `compare` | benchmarks two builds of `tsp` against each other |
//! | `notices` | collects the licences of the crates that a release contains |
//! | `tsplib` | downloads TSPLIB's files |

mod bench_papers;
mod campaign;
mod compare;
mod dashboard;
mod markdown;
mod notices;
mod peers;
mod plot;
mod project;
mod regress;
mod report;
mod statistics;
mod tsplib;

use std::process::ExitCode;

use clap::Parser;

/// Development tasks for this project
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Chore {
    /// Download TSPLIB into the cache, checking each file against the manifest
    Fetch(tsplib::Fetch),
    /// Rerun the papers' experiments, or a suite of your own, and write their tables
    BenchPapers(bench_papers::BenchPapers),
    /// Regenerate the result pages and plots from stored records, without running anything
    Tables(report::Tables),
    /// Benchmark `tsp solve` against other solvers
    BenchPeers(peers::BenchPeers),
    /// Check tour lengths and evaluation counts at fixed seeds against the committed baseline
    Regress(regress::Regress),
    /// Compare the speed and the tours of two builds of `tsp`, on instances of every kind
    Compare(compare::Compare),
    /// Write an HTML page that charts the history of `regress`
    Dashboard(dashboard::Dashboard),
    /// Collect the licences of the third-party crates in `tsp` and the Python package
    Notices(notices::Notices),
}

fn main() -> ExitCode {
    let outcome = match Chore::parse() {
        Chore::Fetch(chore) => chore.run(),
        Chore::BenchPapers(chore) => chore.run(),
        Chore::Tables(chore) => chore.run(),
        Chore::BenchPeers(chore) => chore.run(),
        Chore::Regress(chore) => chore.run(),
        Chore::Compare(chore) => chore.run(),
        Chore::Dashboard(chore) => chore.run(),
        Chore::Notices(chore) => chore.run(),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
