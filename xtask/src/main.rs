//! The project's chores. Run them as `cargo xtask CHORE`.

mod markdown;
mod peers;
mod project;
mod tsplib;

use clap::Parser;

/// The project's chores
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Chore {
    /// Download TSPLIB into the cache, checking each file against the manifest
    Fetch(tsplib::Fetch),
    /// Race `tsp solve` against other solvers
    BenchPeers(peers::BenchPeers),
}

fn main() -> anyhow::Result<()> {
    match Chore::parse() {
        Chore::Fetch(chore) => chore.run(),
        Chore::BenchPeers(chore) => chore.run(),
    }
}
