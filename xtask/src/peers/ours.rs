//! Runs `tsp solve`.

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;

use super::instance::RaceInstance;
use super::process::{Run, Transcript};

/// A `tsp` executable.
#[derive(Debug)]
pub struct Ours {
    pub path: PathBuf,
    /// Extra flags that the user asked to pass to every run.
    pub flags: Vec<String>,
}

impl Ours {
    /// Builds the basic `tsp solve` command, to which each race adds its own flags.
    pub fn command(&self, instance: &RaceInstance, threads: usize, seed: u64) -> Command {
        let mut command = Command::new(&self.path);
        command.arg("solve").arg(&instance.path).arg("--json").args(&self.flags);
        command.args([format!("--threads={threads}"), format!("--seed={seed}")]);
        command
    }

    /// Runs the solver until it reaches the `target` length or the `timeout`.
    pub fn to_target(
        &self,
        instance: &RaceInstance,
        threads: usize,
        seed: u64,
        target: i64,
        timeout: Duration,
    ) -> Result<Run> {
        let mut command = self.command(instance, threads, seed);
        run(&Transcript::of(command.arg(format!("--target={target}")).arg(limit(timeout)))?)
    }
}

pub fn limit(time: Duration) -> String {
    format!("--time-limit={}", time.as_secs_f64())
}

pub fn run(transcript: &Transcript) -> Result<Run> {
    transcript.run("\"length\":")
}
