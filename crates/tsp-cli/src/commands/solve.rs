//! `tsp solve`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use tsp_instance::tsplib;
use tsp_solve::{Algorithm, Instance, Length, Settings, Solution, Solver, StopReason};

use crate::failure::Failure;
use crate::input::describe;
use crate::options::Options;
use crate::output::{OutputFile, print, print_json};
use crate::progress::Bar;
use crate::signals::Signals;
use crate::trace::Trace;

/// Longer tours are left out of the summary.
const LONGEST_SHOWN: usize = 100;

#[derive(Debug, clap::Args)]
pub struct Solve {
    /// The instance; `-` is standard input, and gzip is unpacked
    file: PathBuf,
    /// Print one JSON object, with the tour
    #[arg(long)]
    json: bool,
    /// Take options from this file; flags win
    #[arg(long, value_name = "FILE.toml")]
    config: Option<PathBuf>,
    #[command(flatten)]
    options: Options,
}

impl Solve {
    pub fn run(self, started: Instant, shows_bar: bool) -> Result<ExitCode, Failure> {
        let options = match &self.config {
            Some(path) => self.options.over_file(path)?,
            None => self.options,
        };
        let settings = options.settings()?;
        let mut taken: Vec<PathBuf> = [self.file.clone()].into_iter().chain(self.config).collect();
        // The tour may replace the one that it started from, since it is never longer.
        let tour_file = claim(options.output.as_deref(), &mut taken)?;
        taken.extend(options.initial_tour.clone());
        let trace_file = claim(options.trace.as_deref(), &mut taken)?;

        let input = options.input.read(&self.file)?;
        let instance = input.instance();
        let settings = with_ends(settings, &options, instance)?;
        let mut solver = Solver::new(instance, &settings).started_at(started);
        if let Some(path) = &options.initial_tour {
            solver = solver.initial_tour(tsplib::read_tour_file(instance, path)?);
        }

        let signals = Signals::catch()?;
        let mut bar = Bar::new(options.time_limit, shows_bar);
        let mut trace = trace_file.as_ref().map(|_| Trace::default());
        let solver = solver.interrupt(signals.interrupt()).on_progress(|progress| {
            bar.show(progress);
            trace.iter_mut().for_each(|trace| trace.record(progress));
        });
        let solution = solver.run()?;
        drop(bar);

        // Each is tried, so that one full disk or closed stream does not lose the others.
        let outcomes = [
            tour_file
                .map(|file| file.write(|sink| tsplib::write_tour(instance, solution.tour(), sink))),
            trace_file.zip(trace).map(|(file, trace)| file.write(|sink| trace.write(sink))),
            Some(if self.json {
                print_json(&Report::new(instance, &solution, started))
            } else {
                print(|sink| summarize(instance, &solution, &options, sink))
            }),
        ];
        outcomes.into_iter().flatten().collect::<Result<(), _>>()?;
        Ok(signals.exit_code())
    }
}

/// Checks that `path` can be written and is none of those `taken`, to which it is added.
fn claim(path: Option<&Path>, taken: &mut Vec<PathBuf>) -> Result<Option<OutputFile>, Failure> {
    let Some(path) = path else { return Ok(None) };
    let file = OutputFile::new(path)?;
    if taken.iter().any(|other| file.is(other)) {
        let path = path.display();
        return Err(Failure::BadInput(format!(
            "will not write {path}: it is an input or another output"
        )));
    }
    taken.push(file.path().to_owned());
    Ok(Some(file))
}

fn with_ends(
    mut settings: Settings,
    options: &Options,
    instance: &Instance,
) -> Result<Settings, Failure> {
    if let Some(start) = &options.start {
        settings = settings.start(start.find("start", instance)?);
    }
    if let Some(end) = &options.end {
        settings = settings.end(end.find("end", instance)?);
    }
    Ok(settings)
}

fn numbers(instance: &Instance, solution: &Solution) -> Vec<i64> {
    solution.tour().cities().iter().map(|&city| instance.number(city)).collect()
}

#[derive(serde::Serialize)]
struct Report {
    length: Length,
    seconds: f64,
    stop_reason: StopReason,
    algorithm: Algorithm,
    seed: u64,
    generations: u64,
    evaluations: u64,
    open: bool,
    tour: Vec<i64>,
}

impl Report {
    fn new(instance: &Instance, solution: &Solution, started: Instant) -> Self {
        Self {
            length: solution.length(),
            seconds: started.elapsed().as_secs_f64(),
            stop_reason: solution.stop_reason(),
            algorithm: solution.algorithm(),
            seed: solution.seed(),
            generations: solution.generations(),
            evaluations: solution.evaluations(),
            open: solution.is_path(),
            tour: numbers(instance, solution),
        }
    }
}

fn summarize(
    instance: &Instance,
    solution: &Solution,
    options: &Options,
    sink: &mut dyn Write,
) -> io::Result<()> {
    writeln!(sink, "instance  {}", describe(instance))?;
    writeln!(sink, "length    {}", solution.length())?;
    let (algorithm, seed) = (solution.algorithm(), solution.seed());
    writeln!(
        sink,
        "time      {:.2} s ({algorithm}, seed {seed})",
        solution.elapsed().as_secs_f64()
    )?;
    writeln!(sink, "ended     {}", solution.stop_reason().summary())?;
    let route = match &options.output {
        Some(path) => format!("written to {}", path.display()),
        None if instance.city_count() > LONGEST_SHOWN => {
            "use --output or --json to get it".to_owned()
        }
        None => {
            numbers(instance, solution).iter().map(i64::to_string).collect::<Vec<_>>().join(" ")
        }
    };
    writeln!(sink, "{}      {route}", if solution.is_path() { "path" } else { "tour" })
}
