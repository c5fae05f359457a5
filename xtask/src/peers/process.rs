//! Running a solver and noting when each line of its output came.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

#[derive(Debug)]
pub struct Transcript {
    pub lines: Vec<(Duration, String)>,
    pub time: Duration,
    /// The peak resident size, if it was asked for.
    pub megabytes: Option<f64>,
}

impl Transcript {
    pub fn of(command: &mut Command) -> Result<Self> {
        let started = Instant::now();
        let child = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn();
        let mut child = child.with_context(|| format!("cannot start {command:?}"))?;
        let output = BufReader::new(child.stdout.take().context("the output is piped")?);
        let lines =
            output.lines().map_while(Result::ok).map(|line| (started.elapsed(), line)).collect();
        let status = child.wait()?;
        ensure!(status.success(), "{command:?} failed: {status}");
        Ok(Self { lines, time: started.elapsed(), megabytes: None })
    }

    pub fn with_memory(command: &Command) -> Result<Self> {
        let report = tempfile::NamedTempFile::new()?;
        let mut time = Command::new("time");
        time.args(["--format=%M", "--output"]).arg(report.path());
        let transcript = Self::of(&mut wrapped(time, command));
        let transcript = transcript.context("memory is measured through GNU `time`")?;
        let kibibytes: f64 = std::fs::read_to_string(&report)?.trim().parse()?;
        Ok(Self { megabytes: Some(kibibytes * 1024.0 / 1e6), ..transcript })
    }

    /// The whole number that follows `label`, the last time that it appears.
    pub fn number_after(&self, label: &str) -> Result<i64> {
        let number = self.numbers_after(label).last().map(|(_, number)| number);
        number.with_context(|| format!("no number follows `{label}`"))
    }

    /// Each whole number that follows `label`, with its time.
    pub fn numbers_after(&self, label: &str) -> impl Iterator<Item = (Duration, i64)> {
        self.lines.iter().filter_map(move |(time, line)| {
            let word = line.split_once(label)?.1.split([' ', ',']).find(|word| !word.is_empty());
            Some((*time, word?.parse().ok()?))
        })
    }
}

/// `command`, through `stdbuf` from GNU coreutils. Into a pipe, a C program holds its lines back.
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
