//! Running a solver and noting when each line of its output came.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

#[derive(Debug)]
pub struct Transcript {
    pub lines: Vec<(Duration, String)>,
    pub time: Duration,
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
        Ok(Self { lines, time: started.elapsed() })
    }

    /// The whole number that follows `label`, the last time that it appears.
    pub fn number_after(&self, label: &str) -> Result<i64> {
        let rest = self.lines.iter().rev().find_map(|(_, line)| Some(line.split_once(label)?.1));
        let word = rest.and_then(|rest| rest.split([' ', ',']).find(|word| !word.is_empty()));
        word.and_then(|word| word.parse().ok())
            .with_context(|| format!("no number follows `{label}`"))
    }
}
