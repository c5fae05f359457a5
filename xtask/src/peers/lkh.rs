//! Helsgaun's LKH: one run to a process, which stops at the optimum.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;
use tempfile::NamedTempFile;

use super::process::{Transcript, line_by_line};
use super::{Course, Run, Trajectory};

pub const DEFAULTS: &str = "";
/// Settings that spend less time before the search, which suits some instances far better.
pub const DELAUNAY: &str =
    "CANDIDATE_SET_TYPE = DELAUNAY\nINITIAL_PERIOD = 100\nPATCHING_C = 3\nPATCHING_A = 2\n";

fn parameters(
    settings: &str,
    course: &Course,
    seed: u64,
    timeout: Duration,
) -> Result<NamedTempFile> {
    let (file, optimum) = (NamedTempFile::new()?, course.optimum()?);
    let (problem, seconds) = (course.path.display(), timeout.as_secs());
    let limits =
        format!("OPTIMUM = {optimum}\nSTOP_AT_OPTIMUM = YES\nTIME_LIMIT = {seconds}\nRUNS = 1");
    std::fs::write(
        &file,
        format!("PROBLEM_FILE = {problem}\n{limits}\nSEED = {seed}\n{settings}"),
    )?;
    Ok(file)
}

pub fn run(
    executable: &Path,
    settings: &str,
    course: &Course,
    seed: u64,
    timeout: Duration,
) -> Result<Run> {
    let parameters = parameters(settings, course, seed, timeout)?;
    let transcript = Transcript::of(Command::new(executable).arg(parameters.path()))?;
    Ok(Run { time: transcript.time, length: transcript.number_after("Cost.min =")? })
}

pub fn trajectory(executable: &Path, course: &Course, timeout: Duration) -> Result<Trajectory> {
    let parameters = parameters(DEFAULTS, course, 1, timeout)?;
    let command = line_by_line(Command::new(executable).arg(parameters.path()));
    let transcript = Transcript::with_memory(&command)?;
    Trajectory::new(&transcript, transcript.numbers_after("Cost ="))
}
