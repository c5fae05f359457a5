//! The output files of `tsp solve`. All are checked before the search starts. After the search,
//! every one is attempted even if another fails.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tsp_instance::{Input, TourFormat};
use tsp_solve::Trace;

use super::answer::{Answer, OUTPUT_EXTENSIONS, check_format, output_format};
use super::summary::summarize;
use crate::failure::Failure;
use crate::options::Options;
use crate::output::{OutputFile, Place, print, print_to_stderr, rescue, warn, warn_of_extension};
use crate::signals;

pub struct Outputs {
    tour: Option<OutputFile>,
    /// The format of the `tour` file. Without such a file, it is the format of a rescue file.
    format: TourFormat,
    plot: Option<OutputFile>,
    trace: Option<OutputFile>,
    pub checkpoint: Option<OutputFile>,
    json: bool,
}

impl Outputs {
    /// Checks that every output can be written and that none overwrites an input. `inputs` lists
    /// the input files other than those in `options`.
    pub fn claim(options: &Options, json: bool, inputs: &[Place<'_>]) -> Result<Self, Failure> {
        let claim = |path: &Option<PathBuf>, also_read: &[&Option<PathBuf>]| {
            let Some(path) = path else { return Ok(None) };
            let file = OutputFile::new(path)?;
            let also_read = also_read.iter().filter_map(|path| path.as_deref()).map(Place::Path);
            if inputs.iter().copied().chain(also_read).any(|input| file.changes(input)) {
                return Err(refusal(&file, "it is also an input file"));
            }
            Ok(Some(file))
        };
        // A tour may overwrite the initial tour, and a checkpoint may overwrite the one that was
        // resumed, because the new one is never worse.
        let Options { initial_tour, resume, .. } = options;
        let tour = claim(&options.output, &[resume])?;
        let checkpoint = claim(&options.checkpoint, &[initial_tour])?;
        let plot = claim(&options.plot, &[initial_tour, resume])?;
        let trace = claim(&options.trace, &[initial_tour, resume])?;

        let plot_extension = options.plot.as_deref().and_then(Path::extension);
        if plot_extension.is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
            return Err(Failure::BadInput(
                "--plot writes SVG, so its file must end in .svg".to_owned(),
            ));
        }
        let format = match &tour {
            Some(file) if !file.is_dash() => output_format(file.name())?,
            _ if json => TourFormat::Json,
            _ => TourFormat::Tsplib,
        };
        let outputs = Self { tour, format, plot, trace, checkpoint, json };
        outputs.check_together()?;
        if let Some(path) = options.output.as_deref().filter(|_| format == TourFormat::Tsplib) {
            let content = format!("a TSPLIB tour; --output writes {OUTPUT_EXTENSIONS}");
            warn_of_extension(path, &[format.extension()], &content);
        }
        if let Some(path) = &options.trace {
            warn_of_extension(path, &["csv"], "CSV, the only format that --trace writes");
        }
        Ok(outputs)
    }

    fn files(&self) -> impl Iterator<Item = &OutputFile> {
        [&self.tour, &self.checkpoint, &self.plot, &self.trace].into_iter().flatten()
    }

    fn check_together(&self) -> Result<(), Failure> {
        for (index, file) in self.files().enumerate() {
            if self.files().take(index).any(|earlier| file.collides_with(earlier)) {
                return Err(refusal(file, "it is also named as another output"));
            }
        }
        let on_stdout = self.files().filter(|file| file.is_stdout()).count();
        if on_stdout + usize::from(self.prints_json()) > 1 && self.files().any(OutputFile::is_dash)
        {
            return Err(Failure::BadInput(
                "`-` writes to standard output, which --json or another output also uses; send one of \
                 them to a file"
                    .to_owned(),
            ));
        }
        match &self.checkpoint {
            Some(file) if file.is_terminal() => {
                Err(refusal(file, "it is a terminal, and a checkpoint is not text"))
            }
            _ => Ok(()),
        }
    }

    /// Whether `--json` asks for an object that `--output` does not print already.
    fn prints_json(&self) -> bool {
        let is_tour_on_stdout = self.tour.as_ref().is_some_and(OutputFile::is_stdout);
        self.json && !(is_tour_on_stdout && self.format == TourFormat::Json)
    }

    /// Checks that the input has what each format needs.
    pub fn check(&self, input: &Input) -> Result<(), Failure> {
        check_format(self.format, input)?;
        if self.plot.is_some() {
            check_format(TourFormat::Svg, input)?;
        }
        Ok(())
    }

    /// Backs up the file that the checkpoint would overwrite, unless this run was `resumed` from
    /// that file.
    pub fn keep_earlier_checkpoint(&self, resumed: Option<&Path>) -> Result<(), Failure> {
        let Some(file) = &self.checkpoint else { return Ok(()) };
        if resumed.is_some_and(|path| file.changes(Place::Path(path))) {
            return Ok(());
        }
        let name = file.name().display();
        let is_an_output = |path: &Path| self.files().any(|output| output.replaces(path));
        let kept = file.keep_old(is_an_output).map_err(|error| {
            Failure::Other(format!(
                "this search is not saved, since {name} exists and cannot be kept under another name: {error}"
            ))
        })?;
        if let Some(kept) = kept {
            let kept = kept.display();
            warn(format_args!(
                "{name} exists already, and has been kept as {kept}; to continue the search in it, \
                 pass --resume {kept}"
            ));
        }
        Ok(())
    }

    pub fn wants_trace(&self) -> bool {
        self.trace.is_some()
    }

    /// Writes every output and collects the failures, so that one full disk or closed stream does
    /// not lose the other outputs.
    pub fn deliver(&self, answer: &Answer<'_>, trace: &Trace) -> Vec<Failure> {
        let mut failures = Vec::new();
        // This is set once the tour has been written somewhere.
        let mut tour_path = None;
        // Regular files go first, since a stream may wait for a reader.
        for streams in [false, true] {
            let is_due = |file: &&OutputFile| file.is_stream() == streams;
            let mut note = |outcome| failures.extend(failure_of(outcome, streams));
            if let Some(file) = self.tour.as_ref().filter(is_due) {
                let outcome = file.write(|sink| answer.write(self.format, sink));
                tour_path = match outcome {
                    Ok(()) => Some(file.name().to_owned()),
                    Err(_) => self.rescue(answer),
                };
                note(outcome);
            }
            if let Some(file) = self.plot.as_ref().filter(is_due) {
                note(file.write(|sink| answer.write(TourFormat::Svg, sink)));
            }
            if let Some(file) = self.trace.as_ref().filter(is_due) {
                note(file.write(|sink| trace.write(sink)));
            }
        }

        let printed = self.print(answer, tour_path.as_deref());
        if printed.is_err() && self.tour.is_none() {
            tour_path = self.rescue(answer);
        }
        if let Some(path) = tour_path.filter(|path| self.is_rescued_at(path)) {
            warn(format_args!("the tour has been saved in {}", path.display()));
        }
        failures.extend(failure_of(printed, true));
        failures
    }

    fn is_rescued_at(&self, path: &Path) -> bool {
        self.tour.as_ref().is_none_or(|file| file.name() != path)
    }

    /// Saves the tour to a new file, after writing it to its destination has failed.
    fn rescue(&self, answer: &Answer<'_>) -> Option<PathBuf> {
        rescue(self.format.extension(), |sink| answer.write(self.format, sink)).ok()
    }

    /// Prints the JSON object or the summary. `tour_path` is where the tour has been written.
    fn print(&self, answer: &Answer<'_>, tour_path: Option<&Path>) -> Result<(), Failure> {
        if self.prints_json() {
            return print(|sink| answer.write(TourFormat::Json, sink));
        }
        let summary = |sink: &mut dyn Write| -> io::Result<()> {
            if !self.json {
                summarize(answer, tour_path, sink)?;
            }
            // If the tour could not be written to any file, it is printed as a last resort.
            if self.tour.is_some() && tour_path.is_none() {
                answer.write(self.format, sink)?;
            }
            Ok(())
        };
        if self.json || self.files().any(OutputFile::needs_stdout_alone) {
            // As with a warning, there is nowhere to report that standard error is closed.
            let _ = print_to_stderr(summary);
            return Ok(());
        }
        print(summary)
    }
}

/// Returns the failure in `outcome`, if it should affect the exit code.
///
/// After a signal, a failed write to a stream is only a warning. The same signal has often killed
/// the stream's reader, and the exit code should report the signal.
pub fn failure_of(outcome: Result<(), Failure>, is_stream: bool) -> Option<Failure> {
    let failure = outcome.err()?;
    if is_stream && signals::was_received() {
        warn(failure);
        return None;
    }
    Some(failure)
}

fn refusal(file: &OutputFile, reason: &str) -> Failure {
    Failure::BadInput(format!("will not write {}: {reason}", file.name().display()))
}
