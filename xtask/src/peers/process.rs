//! Runs a solver and records when each line of its output arrives.

use std::io::{BufRead, BufReader};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};

/// A tour length that a solver reached, and the time since the solver started.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Run {
    pub time: Duration,
    pub length: i64,
}

/// The mean time and length of several runs.
#[derive(Debug, Clone, Copy)]
pub struct Means {
    pub seconds: f64,
    pub length: f64,
}

impl Means {
    pub fn of(runs: &[Run]) -> Self {
        let count = runs.len() as f64;
        Self {
            seconds: runs.iter().map(|run| run.time.as_secs_f64()).sum::<f64>() / count,
            length: runs.iter().map(|run| run.length as f64).sum::<f64>() / count,
        }
    }
}

/// A line of output, and the time from the start of the process until it arrived.
#[derive(Debug)]
pub struct Line {
    pub time: Duration,
    pub text: String,
}

/// The output and the running time of one process.
#[derive(Debug)]
pub struct Transcript {
    pub lines: Vec<Line>,
    pub time: Duration,
    /// This is measured only by [`Transcript::with_usage`].
    pub usage: Option<Usage>,
}

/// The memory and processor time that a process used.
#[derive(Debug, Clone, Copy)]
pub struct Usage {
    /// The peak resident size.
    pub megabytes: f64,
    /// The processor time, summed over all threads.
    pub processor_seconds: f64,
}

impl Transcript {
    pub fn of(command: &mut Command) -> Result<Self> {
        let (transcript, status) = Self::whatever_the_status(command)?;
        ensure!(status.success(), "{command:?} failed: {status}");
        Ok(transcript)
    }

    pub fn whatever_the_status(command: &mut Command) -> Result<(Self, ExitStatus)> {
        let started = Instant::now();
        let child = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn();
        let mut child = child.with_context(|| format!("cannot start {command:?}"))?;
        let output = BufReader::new(child.stdout.take().context("the output is piped")?);
        let lines = output
            .lines()
            .map_while(Result::ok)
            .map(|text| Line { time: started.elapsed(), text })
            .collect();
        let status = child.wait()?;
        Ok((Self { lines, time: started.elapsed(), usage: None }, status))
    }

    pub fn with_usage(command: &Command) -> Result<Self> {
        let report = tempfile::NamedTempFile::new()?;
        let mut time = Command::new("time");
        time.args(["--format=%M %U %S", "--output"]).arg(report.path());
        let transcript = Self::of(&mut wrapped(time, command));
        let transcript = transcript.context("memory is measured through GNU `time`")?;
        let report = std::fs::read_to_string(&report)?;
        let figures: Result<Vec<f64>, _> = report.split_whitespace().map(str::parse).collect();
        let [kibibytes, user, system] = figures?[..] else { bail!("`time` printed {report}") };
        let usage = Usage { megabytes: kibibytes * 1024.0 / 1e6, processor_seconds: user + system };
        Ok(Self { usage: Some(usage), ..transcript })
    }

    pub fn usage(&self) -> Result<Usage> {
        self.usage.context("the run's memory was not measured")
    }

    /// Treats the whole process as one run, whose length is the number after the last `label`.
    pub fn run(&self, label: &str) -> Result<Run> {
        let last = self.lengths_after(label).last();
        let last = last.with_context(|| format!("the solver printed no number after `{label}`"))?;
        Ok(Run { time: self.time, length: last.length })
    }

    /// Returns each integer that follows `label` in the output, with the time at which it was
    /// printed.
    pub fn lengths_after(&self, label: &str) -> impl Iterator<Item = Run> {
        self.lines.iter().filter_map(move |line| {
            let (_, rest) = line.text.split_once(label)?;
            let word = rest.split([' ', ',']).find(|word| !word.is_empty())?;
            Some(Run { time: line.time, length: word.parse().ok()? })
        })
    }
}

/// Wraps `command` in `stdbuf` from GNU coreutils. Otherwise a C program would buffer its output to
/// a pipe, and the lines would arrive late.
pub fn line_by_line(command: &Command) -> Command {
    let mut stdbuf = Command::new("stdbuf");
    stdbuf.arg("-oL");
    wrapped(stdbuf, command)
}

fn wrapped(mut wrapper: Command, command: &Command) -> Command {
    wrapper.arg(command.get_program()).args(command.get_args());
    if let Some(folder) = command.get_current_dir() {
        wrapper.current_dir(folder);
    }
    wrapper
}
