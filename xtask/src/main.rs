//! The project's chores. Run them as `cargo xtask CHORE`.
//!
//! | module | its job |
//! | --- | --- |
//! | `campaign` | from a suite of experiments to a record of each run. It knows nothing of `report` |
//! | `report` | from records to pages and plots |
//! | `bench_papers` | the chore that does both |
//! | `regress`, `dashboard` | a fixed campaign against its baseline, and its history |
//! | `peers` | races against other solvers |
//! | `notices` | the licences of the crates that a release contains |
//! | `tsplib` | getting TSPLIB's files |

mod bench_papers;
mod campaign;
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

/// The project's chores
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Chore {
    /// Download TSPLIB into the cache, checking each file against the manifest
    Fetch(tsplib::Fetch),
    /// Rerun the papers' experiments, or a suite of your own, and write their tables
    BenchPapers(bench_papers::BenchPapers),
    /// Write the tables and plots again, from the records alone
    Tables(report::Tables),
    /// Race `tsp solve` against other solvers
    BenchPeers(peers::BenchPeers),
    /// Compare quality and work at fixed seeds with the committed baseline
    Regress(regress::Regress),
    /// Draw one HTML page from the history of `regress`
    Dashboard(dashboard::Dashboard),
    /// Gather the licences of the third-party crates in the command and the Python package
    Notices(notices::Notices),
}

fn main() -> ExitCode {
    let outcome = match Chore::parse() {
        Chore::Fetch(chore) => chore.run(),
        Chore::BenchPapers(chore) => chore.run(),
        Chore::Tables(chore) => chore.run(),
        Chore::BenchPeers(chore) => chore.run(),
        Chore::Regress(chore) => chore.run(),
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
