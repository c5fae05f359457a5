//! Runs Nagata and Kobayashi's GA-EAX, with a population of 100 and 30 children.
//!
//! GA-EAX has a fixed seed, so independent runs have to be successive trials of one process. It
//! cannot stop at a target length, so a trial is timed up to the first generation that prints the
//! optimum.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::{Result, ensure};

use super::instance::RaceInstance;
use super::process::{Line, Run, Transcript, line_by_line};
use super::trajectory::Trajectory;

fn command(
    executable: &Path,
    instance: &RaceInstance,
    trials: u64,
    scratch: &Path,
) -> Result<Command> {
    let mut command = Command::new(std::path::absolute(executable)?);
    command.args([&trials.to_string(), "out", "100", "30"]).arg(&instance.path);
    Ok(line_by_line(command.current_dir(scratch)))
}

pub fn runs(executable: &Path, instance: &RaceInstance, runs: u64) -> Result<Vec<Run>> {
    let scratch = tempfile::tempdir()?;
    let with_trials =
        |trials| Transcript::of(&mut command(executable, instance, trials, scratch.path())?);
    let start_up = with_trials(0)?.time;
    let trials = trials(&with_trials(runs)?.lines, start_up, instance.optimum()?);
    ensure!(trials.len() as u64 == runs, "GA-EAX finished {} of {runs} trials", trials.len());
    Ok(trials)
}

pub fn trajectory(executable: &Path, instance: &RaceInstance) -> Result<Trajectory> {
    let scratch = tempfile::tempdir()?;
    let transcript = Transcript::with_usage(&command(executable, instance, 1, scratch.path())?)?;
    let generations = transcript.lines.iter().filter_map(generation);
    Trajectory::new(&transcript, generations.chain(transcript.lengths_after("val =")))
}

/// Returns the best length if `line` reports a generation, as in `1: 100 110.0`.
fn generation(line: &Line) -> Option<Run> {
    let words: Vec<&str> = line.text.split_whitespace().collect();
    let [_generation, best, _mean] = words[..] else { return None };
    Some(Run { time: line.time, length: best.parse().ok()? })
}

/// Returns the final length if `line` ends a trial, as in `n = 0 val = 100 Gen = 2 Time = 0 0`.
fn trial_length(line: &Line) -> Option<i64> {
    let words: Vec<&str> = line.text.split_whitespace().collect();
    let ["n", "=", _, "val", "=", length, ..] = words[..] else { return None };
    length.parse().ok()
}

/// Splits the output into trials. The start-up time is added to each, as if it had been a separate
/// process.
fn trials(lines: &[Line], start_up: Duration, optimum: i64) -> Vec<Run> {
    let mut runs = Vec::new();
    let mut began = start_up;
    let mut reached_optimum: Option<Duration> = None;
    for line in lines {
        if let Some(length) = trial_length(line) {
            let ended = reached_optimum.take().unwrap_or(line.time);
            runs.push(Run { time: start_up + ended.saturating_sub(began), length });
            began = line.time;
        } else if reached_optimum.is_none()
            && generation(line).is_some_and(|best| best.length <= optimum)
        {
            reached_optimum = Some(line.time);
        }
    }
    runs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_trial_ends_when_the_optimum_first_appears() {
        let output = [
            (3, "0: 120 130.0"),
            (5, "1: 100 110.0"),
            (8, "2: 100 100.0"),
            (9, "n = 0 val = 100 Gen = 2 Time = 0 0"),
            (12, "0: 101 130.0"),
            (20, "n = 1 val = 101 Gen = 0 Time = 0 0"),
        ];
        let lines =
            output.map(|(time, text)| Line { time: Duration::from_secs(time), text: text.into() });
        let run = |time, length| Run { time: Duration::from_secs(time), length };
        assert_eq!(trials(&lines, Duration::from_secs(1), 100), [run(5, 100), run(12, 101)]);
    }
}
