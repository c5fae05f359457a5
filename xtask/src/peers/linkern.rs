//! Concorde's chained Lin-Kernighan, with its defaults: one kick for each city.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use super::process::{Transcript, line_by_line};
use super::{Course, Run, Trajectory};

fn command(executable: &Path, course: &Course, seed: u64) -> Command {
    let mut command = Command::new(executable);
    command.args(["-s", &seed.to_string()]).arg(&course.path);
    command
}

pub fn run(executable: &Path, course: &Course, seed: u64) -> Result<Run> {
    let transcript = Transcript::of(&mut command(executable, course, seed))?;
    Ok(Run { time: transcript.time, length: transcript.number_after("Final Cycle:")? })
}

pub fn trajectory(executable: &Path, course: &Course) -> Result<Trajectory> {
    let transcript = Transcript::with_memory(&line_by_line(&command(executable, course, 1)))?;
    let lengths = transcript.numbers_after("Best:").chain(transcript.numbers_after("Final Cycle:"));
    Trajectory::new(&transcript, lengths)
}
