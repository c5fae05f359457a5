//! Runs linkern, Concorde's chained Lin-Kernighan. By default it makes one kick per city.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;

use super::instance::RaceInstance;
use super::process::{Run, Transcript, line_by_line};
use super::trajectory::Trajectory;

fn command(executable: &Path, instance: &RaceInstance, seed: u64) -> Command {
    let mut command = Command::new(executable);
    command.args(["-s", &seed.to_string()]).arg(&instance.path);
    command
}

pub fn run(executable: &Path, instance: &RaceInstance, seed: u64) -> Result<Run> {
    let transcript = Transcript::of(&mut command(executable, instance, seed))?;
    transcript.run("Final Cycle:")
}

/// Lets linkern kick until the time `limit`, and returns every length that it printed.
pub fn lengths_until(
    executable: &Path,
    instance: &RaceInstance,
    seed: u64,
    limit: Duration,
) -> Result<Vec<Run>> {
    let mut command = Command::new(executable);
    command.args(["-s", &seed.to_string(), "-R", &i32::MAX.to_string()]);
    command.args(["-t", &limit.as_secs_f64().to_string()]).arg(&instance.path);
    let transcript = Transcript::of(&mut line_by_line(&command))?;
    let labels = ["Starting Cycle:", "Best:", "Final Cycle:"];
    Ok(labels.iter().flat_map(|label| transcript.lengths_after(label)).collect())
}

pub fn trajectory(executable: &Path, instance: &RaceInstance) -> Result<Trajectory> {
    let transcript = Transcript::with_usage(&line_by_line(&command(executable, instance, 1)))?;
    let lengths = transcript.lengths_after("Best:").chain(transcript.lengths_after("Final Cycle:"));
    Trajectory::new(&transcript, lengths)
}
