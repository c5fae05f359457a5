//! Races of `tsp solve` against other solvers, one process at a time, start-up included.

mod course;
mod curves;
mod ga_eax;
mod linkern;
mod lkh;
mod ours;
mod process;
mod solo;
mod to_length;
mod to_optimum;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;

use self::course::Course;
use self::curves::Trajectory;
use self::ours::Ours;
use crate::project;
use crate::tsplib::Sources;
use crate::tsplib::manifest::MANIFEST;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Race {
    /// Expected time to the optimum, against GA-EAX and LKH
    Optimum,
    /// Time to the length of linkern's default run
    Large,
    /// Gap against time, and memory, beside every peer given
    Curves,
    /// How many instances reach the optimum before the timeout
    Reliability,
    /// `eax` on one thread and on two
    Threads,
    /// Time and memory with no limit, from 1,000 to a million cities
    Growth,
    /// Time taken and length found, at limits ten times apart
    Anytime,
}

impl Race {
    fn instances(self) -> Vec<String> {
        let names: &[&str] = match self {
            Self::Optimum => &["att532", "rat783", "pr1002", "pcb1173", "pr2392", "pcb3038"],
            Self::Large => &["usa13509", "pla33810", "uniform:100000"],
            Self::Curves => &["pcb3038", "usa13509"],
            Self::Threads => &["fnl4461"],
            Self::Anytime => &["pcb3038", "usa13509", "uniform:100000", "uniform:1000000"],
            Self::Growth => {
                let sizes =
                    |pattern| (3..=6).map(move |power| format!("{pattern}:{}", 10u32.pow(power)));
                return sizes("uniform").chain(sizes("clustered")).collect();
            }
            Self::Reliability => {
                // linhp318 is a problem with a fixed edge, and not a plain tour.
                let plain = MANIFEST
                    .iter()
                    .filter(|it| it.file.ends_with(".tsp") && it.name() != "linhp318");
                return plain
                    .filter(|it| it.cities <= 6000)
                    .map(|it| it.name().to_owned())
                    .collect();
            }
        };
        names.iter().map(ToString::to_string).collect()
    }
}

#[derive(Debug, clap::Args)]
pub struct BenchPeers {
    /// What to measure
    #[arg(long, value_enum, default_value_t = Race::Optimum)]
    race: Race,
    /// TSPLIB names, or a pattern and a size such as uniform:100000 [default: the race's own]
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
    /// The `tsp` executable [default: build it]
    #[arg(long, value_name = "PATH")]
    tsp: Option<PathBuf>,
    /// Runs of each solver on each instance, in the races that repeat them
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u64).range(1..))]
    runs: u64,
    /// End a run of ours or of LKH after this long; its time still counts
    #[arg(long, value_name = "SECONDS", default_value_t = 120)]
    timeout: u64,
    /// The folder for plots
    #[arg(long, value_name = "DIR", default_value = "target/plots")]
    out: PathBuf,
    #[command(flatten)]
    sources: Sources,
}

/// One run of one solver.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Run {
    time: Duration,
    length: i64,
}

impl BenchPeers {
    pub fn run(self) -> Result<()> {
        let scratch = tempfile::tempdir()?;
        let names =
            if self.instances.is_empty() { &self.race.instances() } else { &self.instances };
        let course = |name: &String| Course::new(name, &self.sources, scratch.path());
        let mut courses: Vec<Course> = names.iter().map(course).collect::<Result<_>>()?;
        let ours = &Ours(self.tsp.clone().map_or_else(project::build_tsp, Ok)?);
        let report = match self.race {
            Race::Optimum => to_optimum::race(&self, ours, &mut courses),
            Race::Large => to_length::race(&self, ours, &courses),
            Race::Curves => curves::race(&self, ours, &courses),
            Race::Reliability => solo::reliability(&self, ours, &courses),
            Race::Threads => solo::threads(&self, ours, &courses),
            Race::Growth => solo::growth(ours, &courses),
            Race::Anytime => solo::anytime(&self, ours, &courses),
        };
        println!("{}\nMeasured on {}.", report?, project::processor());
        Ok(())
    }

    fn timeout(&self) -> Duration {
        Duration::from_secs(self.timeout)
    }
}

fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}
