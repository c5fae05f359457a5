//! `tsp solve`, with no algorithm named.

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;

use super::process::Transcript;
use super::{Course, Run};

#[derive(Debug)]
pub struct Ours(pub PathBuf);

impl Ours {
    /// One run on one thread, until `target` or `timeout`.
    pub fn to_target(
        &self,
        course: &Course,
        seed: u64,
        target: i64,
        timeout: Duration,
    ) -> Result<Run> {
        let mut command = Command::new(&self.0);
        command.arg("solve").arg(&course.path).args(["--json", "--threads=1"]);
        command.args([format!("--seed={seed}"), format!("--target={target}")]);
        let transcript =
            Transcript::of(command.arg(format!("--time-limit={}", timeout.as_secs_f64())))?;
        Ok(Run { time: transcript.time, length: transcript.number_after("\"length\":")? })
    }
}
