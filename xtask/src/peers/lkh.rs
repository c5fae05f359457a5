//! Helsgaun's LKH: one run to a process, which stops at the optimum.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;

use super::process::Transcript;
use super::{Course, Run};

pub const DEFAULTS: &str = "";
/// Settings that spend less time before the search, which suits some instances far better.
pub const DELAUNAY: &str =
    "CANDIDATE_SET_TYPE = DELAUNAY\nINITIAL_PERIOD = 100\nPATCHING_C = 3\nPATCHING_A = 2\n";

pub fn run(
    executable: &Path,
    settings: &str,
    course: &Course,
    seed: u64,
    optimum: i64,
    timeout: Duration,
) -> Result<Run> {
    let parameters = tempfile::NamedTempFile::new()?;
    let (problem, seconds) = (course.path.display(), timeout.as_secs());
    let limits =
        format!("OPTIMUM = {optimum}\nSTOP_AT_OPTIMUM = YES\nTIME_LIMIT = {seconds}\nRUNS = 1");
    std::fs::write(
        &parameters,
        format!("PROBLEM_FILE = {problem}\n{limits}\nSEED = {seed}\n{settings}"),
    )?;
    let transcript = Transcript::of(Command::new(executable).arg(parameters.path()))?;
    Ok(Run { time: transcript.time, length: transcript.number_after("Cost.min =")? })
}
