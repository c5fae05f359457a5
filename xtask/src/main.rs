//! The project's chores. Run them as `cargo xtask CHORE`.

mod campaign;
mod dashboard;
mod markdown;
mod peers;
mod plot;
mod project;
mod regress;
mod report;
mod tsplib;

use clap::Parser;

/// The project's chores
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Chore {
    /// Download TSPLIB into the cache, checking each file against the manifest
    Fetch(tsplib::Fetch),
    /// Rerun the papers' experiments, or a suite of your own, and write their tables
    BenchPapers(campaign::BenchPapers),
    /// Write the tables and plots again, from the records alone
    Tables(report::Tables),
    /// Race `tsp solve` against other solvers
    BenchPeers(peers::BenchPeers),
    /// Compare quality and work at fixed seeds with the committed baseline
    Regress(regress::Regress),
    /// Draw one HTML page from the history of `regress`
    Dashboard(dashboard::Dashboard),
}

fn main() -> std::process::ExitCode {
    let outcome = match Chore::parse() {
        Chore::Fetch(chore) => chore.run(),
        Chore::BenchPapers(chore) => chore.run(),
        Chore::Tables(chore) => chore.run(),
        Chore::BenchPeers(chore) => chore.run(),
        Chore::Regress(chore) => chore.run(),
        Chore::Dashboard(chore) => chore.run(),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            std::process::ExitCode::FAILURE
        },
        |()| std::process::ExitCode::SUCCESS,
    )
}
