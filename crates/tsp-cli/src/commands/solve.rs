//! `tsp solve`.

mod answer;
mod outputs;
mod summary;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use tsp_instance::Team;
use tsp_solve::{Checkpoint, Input, NoBound, Reader, Settings, Solution, Solver, Trace};

use self::answer::Answer;
use self::outputs::{Outputs, failure_of};
use crate::failure::Failure;
use crate::options::{Options, seconds};
use crate::output::{Place, warn};
use crate::progress::Bar;
use crate::signals::{self, Signals};
use crate::threads::join_pool;

const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(10);

const EXAMPLES: &str = "\
Examples:
  tsp solve stops.csv --start Depot --output route.csv --plot route.svg
  tsp solve big.tsp --time-limit 60 --checkpoint big.save --output big.tour
  tsp solve small.tsp --algorithm ga --crossover ox --generations 500 --trace ox.csv";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Solve {
    /// The file with the instance (TSPLIB, CSV, spreadsheet, JSON, GeoJSON, GPX, KML or .npy), or
    /// `-` for standard input
    file: PathBuf,
    /// Print the result, including the tour, as a JSON object
    #[arg(long)]
    json: bool,
    /// Read options from a TOML file. Flags on the command line override it
    #[arg(long, value_name = "FILE.toml")]
    config: Option<PathBuf>,
    /// Distribute the search over the processes that mpirun started
    #[arg(long)]
    mpi: bool,
    #[command(flatten)]
    options: Options,
}

impl Solve {
    pub fn run(self, started: Instant, team: Team, shows_bar: bool) -> Result<u8, Failure> {
        if self.mpi && !cfg!(feature = "mpi") {
            let how = "install an MPI library and libclang, then build with `--features mpi`";
            return Err(Failure::BadInput(format!("this build has no MPI; {how}")));
        }
        let options = match &self.config {
            Some(path) => self.options.over_file(path)?,
            None => self.options,
        };
        let settings = options.settings()?;
        let interval = match options.checkpoint_interval {
            Some(interval) => seconds("checkpoint-interval", interval)?,
            None => CHECKPOINT_INTERVAL,
        };
        let instance = if self.file == *"-" { Place::Stdin } else { Place::Path(&self.file) };
        let mut inputs = vec![instance];
        inputs.extend(self.config.as_deref().map(Place::Path));
        let outputs = Outputs::claim(&options, self.json, &inputs)?;

        let signals = Signals::catch()?;
        let input = &signals.while_reading(|| options.input.read(&self.file))?;
        outputs.check(input)?;
        let settings = with_ends(settings, &options, input)?;
        // If a checkpoint cannot be written, the search continues and the failure is reported at
        // the end.
        let mut unsaved = None;
        let mut solver = Solver::new(input.instance(), &settings).started_at(started).team(team);
        if let Some(path) = &options.initial_tour {
            let route = signals.while_reading(|| Reader::read_route_file(input, path))?;
            route.warnings.iter().for_each(warn);
            solver = solver.initial_tour(route.tour);
        }
        if let Some(path) = &options.resume {
            solver = solver.resume(signals.while_reading(|| read_checkpoint(path))?);
        }

        if let Err(failure) = outputs.keep_earlier_checkpoint(options.resume.as_deref()) {
            warn(&failure);
            unsaved = Some(failure);
        } else if let Some(file) = &outputs.checkpoint {
            // Concatenated checkpoints could not be read back, so a stream gets only the final one.
            let interval = if file.is_appended_to() { Duration::MAX } else { interval };
            solver = solver.on_checkpoint(interval, |checkpoint| {
                let outcome = file.write(|sink| sink.write_all(&checkpoint.to_bytes()));
                unsaved = failure_of(outcome, file.is_stream()).inspect(|failure| warn(failure));
            });
        }
        let mut bar = Bar::new(options.time_limit, shows_bar);
        let mut trace = Trace::default();
        let mut solver = solver.interrupt(signals.interrupt());
        // Progress reports need an extra thread and a copy of each new best tour, so they are
        // requested only when something uses them.
        if bar.is_shown() || outputs.wants_trace() {
            solver = solver.on_progress(|progress| {
                bar.show(progress);
                if outputs.wants_trace() {
                    trace.record(progress);
                }
            });
        }
        // Two kinds of run let the solver start the threads. A resumed run has not had its settings
        // checked yet, and in an MPI run the other ranks are waiting for the solver's first
        // message.
        let may_start_threads = options.resume.is_none() && !self.mpi;
        let threads = options.threads_for(input.instance().city_count());
        let _pool = may_start_threads.then(|| join_pool(threads)).transpose()?;
        let unsolved = |unsolved| Failure::unsolved(unsolved, input.instance(), &settings);
        let solution = &solver.run_with_verdict().map_err(unsolved)?;
        drop(bar);
        print_warnings(solution, self.json);

        let mut failures = outputs.deliver(&Answer { input, solution, started }, &trace);
        failures.extend(unsaved);
        let mut code = signals::exit_code().unwrap_or(crate::SUCCESS);
        for failure in failures {
            code = failure.report();
        }
        Ok(code)
    }
}

fn print_warnings(solution: &Solution, is_json: bool) {
    for warning in solution.warnings() {
        warn(warning);
    }
    // The text summary explains a missing bound. The JSON object has no field for that, so it
    // becomes a warning.
    if is_json
        && let Err(reason) = solution.lower_bound()
        && reason != NoBound::NotAsked
    {
        warn(format_args!("there is no lower bound: {reason}"));
    }
}

fn read_checkpoint(path: &Path) -> Result<Checkpoint, Failure> {
    let refuse =
        |cause: &dyn std::fmt::Display| Failure::BadInput(format!("{}: {cause}", path.display()));
    let bytes = std::fs::read(path).map_err(|error| refuse(&error))?;
    Checkpoint::from_bytes(&bytes).map_err(|error| refuse(&error))
}

fn with_ends(
    mut settings: Settings,
    options: &Options,
    input: &Input,
) -> Result<Settings, Failure> {
    if let Some(start) = &options.start {
        settings = settings.start(start.find("start", input)?);
    }
    if let Some(end) = &options.end {
        settings = settings.end(end.find("end", input)?);
    }
    Ok(settings)
}
