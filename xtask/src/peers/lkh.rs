//! Runs Helsgaun's LKH, with one run in each process.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;
use tempfile::NamedTempFile;

use super::instance::RaceInstance;
use super::process::{Run, Transcript, line_by_line};
use super::trajectory::Trajectory;

pub const DEFAULTS: &str = "";
/// Settings that spend less time before the search, which suits some instances far better.
pub const DELAUNAY: &str =
    "CANDIDATE_SET_TYPE = DELAUNAY\nINITIAL_PERIOD = 100\nPATCHING_C = 3\nPATCHING_A = 2\n";
/// Helsgaun's settings for large instances, which take the candidate edges from many quickly built
/// tours.
pub const POPMUSIC: &str = "CANDIDATE_SET_TYPE = POPMUSIC\nINITIAL_PERIOD = 100\n";

fn parameters(
    settings: &str,
    instance: &RaceInstance,
    seed: u64,
    timeout: Duration,
) -> Result<NamedTempFile> {
    let file = NamedTempFile::new()?;
    let problem = instance.path.display();
    let limits = format!("TIME_LIMIT = {}\nRUNS = 1", timeout.as_secs());
    std::fs::write(
        &file,
        format!("PROBLEM_FILE = {problem}\n{limits}\nSEED = {seed}\n{settings}"),
    )?;
    Ok(file)
}

/// Extends the `settings` so that the run stops at the optimum.
fn to_optimum(settings: &str, instance: &RaceInstance) -> Result<String> {
    Ok(format!("OPTIMUM = {}\nSTOP_AT_OPTIMUM = YES\n{settings}", instance.optimum()?))
}

pub fn run(
    executable: &Path,
    settings: &str,
    instance: &RaceInstance,
    seed: u64,
    timeout: Duration,
) -> Result<Run> {
    let parameters = parameters(&to_optimum(settings, instance)?, instance, seed, timeout)?;
    let transcript = Transcript::of(Command::new(executable).arg(parameters.path()))?;
    transcript.run("Cost.min =")
}

/// Returns the final length of a default run, and the time at which LKH first reached it.
pub fn first_at_final_length(
    executable: &Path,
    instance: &RaceInstance,
    seed: u64,
    timeout: Duration,
) -> Result<Run> {
    let parameters = parameters(DEFAULTS, instance, seed, timeout)?;
    let mut command = line_by_line(Command::new(executable).arg(parameters.path()));
    first_at_end(&Transcript::of(&mut command)?)
}

fn first_at_end(transcript: &Transcript) -> Result<Run> {
    let end = transcript.run("Cost.min =")?;
    // When the ascent itself finds a tour, no trial is printed.
    Ok(transcript.lengths_after("Cost =").find(|run| run.length == end.length).unwrap_or(end))
}

pub fn trajectory(
    executable: &Path,
    settings: &str,
    instance: &RaceInstance,
    timeout: Duration,
) -> Result<Trajectory> {
    let parameters = parameters(&to_optimum(settings, instance)?, instance, 1, timeout)?;
    let command = line_by_line(Command::new(executable).arg(parameters.path()));
    let transcript = Transcript::with_usage(&command)?;
    Trajectory::new(&transcript, transcript.lengths_after("Cost ="))
}

#[cfg(test)]
mod tests {
    use super::super::process::Line;
    use super::*;

    #[test]
    fn the_clock_stops_when_the_final_length_first_appears() {
        let output = [
            (1, "Edges.fixed = 1000 [Cost = 0]"),
            (2, "* 1: Cost = 95, Time = 0.02 sec."),
            (3, "* 7: Cost = 80, Time = 1.04 sec."),
            (8, "Run 1: Cost = 80, Time = 6.04 sec."),
            (8, "Cost.min = 80, Cost.avg = 80.00, Cost.max = 80"),
        ];
        let lines =
            output.map(|(time, text)| Line { time: Duration::from_secs(time), text: text.into() });
        let transcript =
            Transcript { lines: lines.into(), time: Duration::from_secs(9), usage: None };
        let first = first_at_end(&transcript).unwrap();
        assert_eq!(first, Run { time: Duration::from_secs(3), length: 80 });
    }
}
