//! `tsp solve`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use tsp_instance::Team;
use tsp_solve::{Checkpoint, Instance, NoBound, Reader, Settings, Solver};

use crate::failure::Failure;
use crate::formats::{Answer, Format, summarize};
use crate::options::{Options, seconds};
use crate::output::{OutputFile, print, warn};
use crate::progress::Bar;
use crate::signals::Signals;
use crate::trace::Trace;

const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(10);

const EXAMPLES: &str = "\
Examples:
  tsp solve stops.csv --start Depot --output route.csv --plot route.svg
  tsp solve big.tsp --time-limit 60 --checkpoint big.save --output big.tour
  tsp solve small.tsp --algorithm ga --crossover ox --generations 500 --trace ox.csv";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Solve {
    /// The instance: TSPLIB, CSV, JSON or GeoJSON, perhaps gzipped; `-` is standard input
    file: PathBuf,
    /// Print one JSON object, with the tour
    #[arg(long)]
    json: bool,
    /// Take options from this file; flags win
    #[arg(long, value_name = "FILE.toml")]
    config: Option<PathBuf>,
    /// Under mpirun, share the search among the ranks
    #[arg(long)]
    mpi: bool,
    #[command(flatten)]
    options: Options,
}

/// The files that a run will write, all checked before it starts.
struct Outputs {
    answers: Vec<(Format, OutputFile)>,
    trace: Option<OutputFile>,
    checkpoint: Option<OutputFile>,
}

impl Outputs {
    fn claim(options: &Options, mut taken: Vec<PathBuf>) -> Result<Self, Failure> {
        let mut claim = |path: &Option<PathBuf>,
                         protected: [&Option<PathBuf>; 2]|
         -> Result<Option<OutputFile>, Failure> {
            let Some(path) = path else { return Ok(None) };
            let file = OutputFile::new(path)?;
            if taken.iter().chain(protected.into_iter().flatten()).any(|other| file.is(other)) {
                return Err(Failure::BadInput(format!(
                    "will not write {}: it is an input or another output",
                    path.display()
                )));
            }
            taken.push(file.path().to_owned());
            Ok(Some(file))
        };
        // A tour or a checkpoint may replace the one that it went on from, since it is never worse.
        let Options { initial_tour, resume, .. } = options;
        let tour = claim(&options.output, [resume, &None])?;
        let checkpoint = claim(&options.checkpoint, [initial_tour, &None])?;
        let (plot, trace) = (
            claim(&options.plot, [initial_tour, resume])?,
            claim(&options.trace, [initial_tour, resume])?,
        );
        if options
            .plot
            .as_ref()
            .and_then(|path| path.extension())
            .is_some_and(|end| !end.eq_ignore_ascii_case("svg"))
        {
            return Err(Failure::BadInput(
                "--plot writes SVG, so its file must end in .svg".to_owned(),
            ));
        }
        let format = options.output.as_deref().map(Format::of).transpose()?;
        let answers =
            format.zip(tour).into_iter().chain(plot.map(|plot| (Format::Svg, plot))).collect();
        Ok(Self { answers, trace, checkpoint })
    }
}

impl Solve {
    pub fn run(self, started: Instant, team: Team, shows_bar: bool) -> Result<ExitCode, Failure> {
        if self.mpi && !cfg!(feature = "mpi") {
            let how = "install an MPI library and libclang, then build with `--features mpi`";
            return Err(Failure::BadInput(format!("this build has no MPI; {how}")));
        }
        let options = match &self.config {
            Some(path) => self.options.over_file(path)?,
            None => self.options,
        };
        let settings = options.settings()?;
        let interval = options
            .checkpoint_interval
            .map_or(Ok(CHECKPOINT_INTERVAL), |it| seconds("checkpoint-interval", it))?;
        let outputs =
            Outputs::claim(&options, [self.file.clone()].into_iter().chain(self.config).collect())?;

        let input = &options.input.read(&self.file)?;
        outputs.answers.iter().try_for_each(|(format, _)| format.check(input))?;
        let settings = with_ends(settings, &options, input.instance())?;
        // A checkpoint that cannot be written is no reason to lose the search.
        let mut saving = Ok(());
        let mut solver = Solver::new(input.instance(), &settings).started_at(started).team(team);
        if let Some(path) = &options.initial_tour {
            solver = solver.initial_tour(Reader::read_tour_file(input.instance(), path)?);
        }
        if let Some(path) = &options.resume {
            solver = solver.resume(read_checkpoint(path)?);
        }

        if let Some(file) = &outputs.checkpoint {
            solver = solver.on_checkpoint(interval, |checkpoint| {
                saving = file
                    .write(|sink| sink.write_all(&checkpoint.to_bytes()))
                    .inspect_err(|failure| warn(failure));
            });
        }
        let signals = Signals::catch()?;
        let mut bar = Bar::new(options.time_limit, shows_bar);
        let mut trace = outputs.trace.as_ref().map(|_| Trace::default());
        let solver = solver.interrupt(signals.interrupt()).on_progress(|progress| {
            bar.show(progress);
            trace.iter_mut().for_each(|trace| trace.record(progress));
        });
        let solution = &solver.run()?;
        drop(bar);

        if let (true, Err(reason)) = (self.json, solution.lower_bound())
            && reason != NoBound::NotAsked
        {
            warn(format_args!("there is no lower bound: {reason}"));
        }
        // Each is tried, so that one full disk or closed stream does not lose the others.
        let answer = &Answer { input, solution, started };
        let mut outcomes: Vec<_> = outputs
            .answers
            .iter()
            .map(|(format, file)| file.write(|sink| format.write(answer, sink)))
            .collect();
        outcomes.extend(
            outputs.trace.zip(trace).map(|(file, trace)| file.write(|sink| trace.write(sink))),
        );
        let written =
            options.output.as_deref().filter(|_| outcomes.first().is_some_and(Result::is_ok));
        outcomes.push(print(|sink| {
            if self.json {
                Format::Json.write(answer, sink)
            } else {
                summarize(answer, written, sink)
            }
        }));
        outcomes.into_iter().chain([saving]).collect::<Result<(), _>>()?;
        Ok(signals.exit_code())
    }
}

fn read_checkpoint(path: &Path) -> Result<Checkpoint, Failure> {
    let refuse =
        |cause: &dyn std::fmt::Display| Failure::BadInput(format!("{}: {cause}", path.display()));
    Checkpoint::from_bytes(&std::fs::read(path).map_err(|error| refuse(&error))?)
        .map_err(|error| refuse(&error))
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
