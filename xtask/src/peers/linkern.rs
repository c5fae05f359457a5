//! Concorde's chained Lin-Kernighan, with its defaults: one kick for each city.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use super::process::Transcript;
use super::{Course, Run};

pub fn run(executable: &Path, course: &Course, seed: u64) -> Result<Run> {
    let transcript =
        Transcript::of(Command::new(executable).args(["-s", &seed.to_string()]).arg(&course.path))?;
    Ok(Run { time: transcript.time, length: transcript.number_after("Final Cycle:")? })
}
