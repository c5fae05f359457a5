//! The `bench-peers` command benchmarks `tsp solve` against other solvers. It runs one process at a
//! time, and all times include start-up.
//!
//! A *peer* is another solver, and a *race* is one kind of benchmark: see [`Race`]. Each solver has
//! a module that starts it and parses its output. The races' instances, limits and sizes are not
//! tuned.

mod curves;
mod defaults;
mod ga_eax;
pub mod instance;
mod limits;
mod linkern;
mod lkh;
mod matrices;
pub mod ours;
pub mod process;
mod proofs;
mod solo;
mod source;
mod threads;
mod to_length;
mod to_optimum;
mod trajectory;

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;

use self::instance::RaceInstance;
use self::ours::Ours;
use crate::project;
use crate::tsplib::Sources;
use crate::tsplib::manifest::MANIFEST;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Race {
    /// Expected time to the optimum, against GA-EAX, LKH and another `tsp`
    Optimum,
    /// Time to match the tour length of linkern's default run
    Large,
    /// Gap over time, and peak memory, for `tsp` and every peer that is given
    Curves,
    /// How many instances reach the optimum before the timeout
    Reliability,
    /// Speed-up of two threads over one, and the fraction of the work that is serial
    Threads,
    /// Time and memory without a time limit, from 1,000 to a million cities
    Growth,
    /// Time taken and length found at three time limits, each ten times the previous one
    Anytime,
    /// Time to match LKH's default run on distance matrices, against the time at which LKH found
    /// its best tour
    Tables,
    /// Time, length and memory of a whole run, against another `tsp`
    Default,
    /// Length found by `auto`, `local`, `clk` and linkern, at time limits from 0.01 s up to the
    /// timeout
    Limits,
    /// Time to prove a tour optimal, against Concorde
    Proofs,
}

impl Race {
    fn instances(self) -> Vec<String> {
        let names: &[&str] = match self {
            Self::Optimum => &["att532", "rat783", "pr1002", "pcb1173", "pr2392", "pcb3038"],
            Self::Large => &["usa13509", "pla33810", "uniform:100000"],
            Self::Curves => &["pcb3038", "usa13509"],
            Self::Threads => &["fnl4461"],
            Self::Anytime => &["pcb3038", "usa13509", "uniform:100000", "uniform:1000000"],
            Self::Tables => &[
                "random:1000",
                "hamming:1000",
                "features:1000",
                "one-way-random:1000",
                "flow-shop:500",
                "crane:1000",
                "overlap:1000",
            ],
            Self::Default => &["uniform:17", "uniform:20", "eil51", "kroA100", "kroA200"],
            Self::Limits => &["pcb3038", "clustered:10000", "random:1000", "crane:1000"],
            Self::Growth => return growing_sizes(),
            Self::Reliability => return symmetric_tsplib(0..=6000),
            Self::Proofs => return symmetric_tsplib(18..=200),
        };
        names.iter().map(ToString::to_string).collect()
    }
}

fn growing_sizes() -> Vec<String> {
    let mut names = Vec::new();
    for pattern in ["uniform", "clustered"] {
        for cities in [1000, 10_000, 100_000, 1_000_000] {
            names.push(format!("{pattern}:{cities}"));
        }
    }
    names
}

/// Lists the symmetric instances whose size is in the range `cities`. linhp318 is excluded because
/// it has a fixed edge.
fn symmetric_tsplib(cities: RangeInclusive<usize>) -> Vec<String> {
    MANIFEST
        .iter()
        .filter(|entry| entry.file.ends_with(".tsp") && cities.contains(&entry.cities))
        .filter(|entry| entry.name() != "linhp318")
        .map(|entry| entry.name().to_owned())
        .collect()
}

#[derive(Debug, clap::Args)]
pub struct BenchPeers {
    /// What to measure
    #[arg(long, value_enum, default_value_t = Race::Optimum)]
    race: Race,
    /// TSPLIB names, file paths, or `KIND:CITIES[:SEED]` to generate an instance. Append =LENGTH to
    /// give an instance's best known length [default: depends on the race]
    ///
    /// The kinds uniform, clustered and lattice generate points. The kinds random, hamming,
    /// features, one-way-random, flow-shop, crane, overlap and noisy generate distance matrices.
    instances: Vec<String>,
    /// GA-EAX's executable
    #[arg(long, value_name = "PATH")]
    ga_eax: Option<PathBuf>,
    /// LKH's executable
    #[arg(long, value_name = "PATH")]
    lkh: Option<PathBuf>,
    /// The executable of Concorde's linkern
    #[arg(long, value_name = "PATH")]
    linkern: Option<PathBuf>,
    /// Concorde's executable
    #[arg(long, value_name = "PATH")]
    concorde: Option<PathBuf>,
    /// The `tsp` executable [default: build it]
    #[arg(long, value_name = "PATH")]
    tsp: Option<PathBuf>,
    /// A second `tsp` executable to compare with, such as the last release
    #[arg(long, value_name = "PATH")]
    release: Option<PathBuf>,
    /// The number of runs of each solver on each instance, in the races that repeat runs
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u64).range(1..))]
    runs: u64,
    /// The number of threads that `tsp` uses in the races `default`, `large`, `tables` and `proofs`
    #[arg(long, default_value_t = 1)]
    threads: usize,
    /// Stop a run of `tsp`, LKH or Concorde after this long; its time still counts
    #[arg(long, value_name = "SECONDS", default_value_t = 120)]
    timeout: u64,
    /// The folder for plots
    #[arg(long, value_name = "DIR", default_value = "target/plots")]
    out: PathBuf,
    #[command(flatten)]
    sources: Sources,
    /// Flags for every run of `tsp solve`, such as --algorithm=clk
    #[arg(last = true)]
    flags: Vec<String>,
}

impl BenchPeers {
    pub fn run(self) -> Result<()> {
        let scratch = tempfile::tempdir()?;
        let names =
            if self.instances.is_empty() { &self.race.instances() } else { &self.instances };
        let mut instances = Vec::new();
        for name in names {
            instances.push(RaceInstance::new(name, &self.sources, scratch.path())?);
        }
        let path = match &self.tsp {
            Some(path) => path.clone(),
            None => project::build_tsp()?,
        };
        let ours = &Ours { path, flags: self.flags.clone() };
        let report = match self.race {
            Race::Optimum => to_optimum::race(&self, ours, &mut instances),
            Race::Large => to_length::against_linkern(&self, ours, &instances),
            Race::Curves => curves::race(&self, ours, &instances),
            Race::Reliability => solo::reliability(&self, ours, &instances),
            Race::Threads => threads::race(&self, ours, &instances),
            Race::Growth => solo::growth(ours, &instances),
            Race::Anytime => solo::anytime(&self, ours, &instances),
            Race::Tables => to_length::against_lkh(&self, ours, &instances),
            Race::Default => defaults::race(&self, ours, &instances),
            Race::Proofs => proofs::race(&self, ours, &instances),
            Race::Limits => limits::race(&self, ours, &instances),
        };
        println!("{}\nMeasured on {}.", report?, project::processor());
        Ok(())
    }

    fn release(&self) -> Option<Ours> {
        Some(Ours { path: self.release.clone()?, flags: self.flags.clone() })
    }

    fn timeout(&self) -> Duration {
        Duration::from_secs(self.timeout)
    }
}
