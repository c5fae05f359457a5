//! Races of `tsp solve` against other solvers, one process at a time, start-up included.

mod ga_eax;
mod linkern;
mod lkh;
mod ours;
mod process;
mod to_length;
mod to_optimum;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};

use self::ours::Ours;
use crate::project;
use crate::tsplib::{HOW_TO_SUPPLY, Library, Sources, manifest};

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Race {
    /// Expected time to the optimum, against GA-EAX and LKH
    Optimum,
    /// Time to the length of linkern's default run
    Large,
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
    /// Runs of each solver on each instance
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u64).range(1..))]
    runs: u64,
    /// End a run of ours or of LKH after this long; its time still counts
    #[arg(long, value_name = "SECONDS", default_value_t = 120)]
    timeout: u64,
    #[command(flatten)]
    sources: Sources,
}

/// An instance in a file that every solver can read.
#[derive(Debug)]
struct Course {
    name: String,
    path: PathBuf,
    optimum: Option<i64>,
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
        let defaults: &[&str] = match self.race {
            Race::Optimum => &["att532", "rat783", "pr1002", "pcb1173", "pr2392", "pcb3038"],
            Race::Large => &["usa13509", "pla33810", "uniform:100000"],
        };
        let names = if self.instances.is_empty() {
            defaults.to_vec()
        } else {
            self.instances.iter().map(String::as_str).collect()
        };
        let courses: Vec<Course> =
            names.iter().map(|name| self.course(name, scratch.path())).collect::<Result<_>>()?;
        let ours = Ours(self.tsp.clone().map_or_else(project::build_tsp, Ok)?);
        let report = match self.race {
            Race::Optimum => to_optimum::race(&self, &ours, &courses)?,
            Race::Large => to_length::race(&self, &ours, &courses)?,
        };
        println!("{report}\n{} runs each, on {}.", self.runs, project::processor());
        Ok(())
    }

    fn course(&self, name: &str, scratch: &std::path::Path) -> Result<Course> {
        if let Some((pattern, cities)) = name.split_once(':') {
            let instance =
                pattern.parse::<tsp_instance::Pattern>()?.generate(cities.parse()?, 0)?;
            let path = scratch.join(format!("{}.tsp", instance.name()));
            tsp_instance::tsplib::write_instance(&instance, std::fs::File::create(&path)?)?;
            return Ok(Course { name: name.to_owned(), path, optimum: None });
        }
        let (library, entry) = (Library::locate(), manifest::instance(name)?);
        ensure!(
            library.provide(vec![entry], &self.sources)?.is_empty(),
            "{name} is missing. {HOW_TO_SUPPLY}"
        );
        Ok(Course {
            name: name.to_owned(),
            path: std::path::absolute(library.path(entry))?,
            optimum: Some(entry.optimum),
        })
    }

    fn timeout(&self) -> Duration {
        Duration::from_secs(self.timeout)
    }
}

fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}
