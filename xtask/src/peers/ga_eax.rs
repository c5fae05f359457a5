//! Nagata and Kobayashi's GA-EAX, with population 100 and 30 children.
//!
//! Its seed is fixed, so the runs are the trials of one process. It cannot stop at a target, so a
//! trial's clock is stopped at the first generation that prints the optimum.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::{Result, ensure};

use super::process::{Transcript, line_by_line};
use super::{Course, Run, Trajectory};

fn command(executable: &Path, course: &Course, trials: u64, scratch: &Path) -> Result<Command> {
    let mut command = Command::new(std::path::absolute(executable)?);
    command.args([&trials.to_string(), "out", "100", "30"]).arg(&course.path);
    Ok(line_by_line(command.current_dir(scratch)))
}

pub fn runs(executable: &Path, course: &Course, runs: u64) -> Result<Vec<Run>> {
    let scratch = tempfile::tempdir()?;
    let with_trials =
        |trials| Transcript::of(&mut command(executable, course, trials, scratch.path())?);
    let start_up = with_trials(0)?.time;
    let trials = trials(&with_trials(runs)?.lines, start_up, course.optimum()?);
    ensure!(trials.len() as u64 == runs, "GA-EAX finished {} of {runs} trials", trials.len());
    Ok(trials)
}

pub fn trajectory(executable: &Path, course: &Course) -> Result<Trajectory> {
    let scratch = tempfile::tempdir()?;
    let transcript = Transcript::with_memory(&command(executable, course, 1, scratch.path())?)?;
    let best =
        |(time, line): &(Duration, String)| match line.split_whitespace().collect::<Vec<_>>()[..] {
            [_generation, best, _mean] => Some((*time, best.parse().ok()?)),
            _ => None,
        };
    let generations = transcript.lines.iter().filter_map(best);
    Trajectory::new(&transcript, generations.chain(transcript.numbers_after("val =")))
}

/// Each trial is charged the start-up, as if it had been a process of its own.
fn trials(lines: &[(Duration, String)], start_up: Duration, optimum: i64) -> Vec<Run> {
    let mut runs = Vec::new();
    let (mut began, mut reached) = (start_up, None);
    for (time, line) in lines {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["n", "=", _, "val", "=", length, ..] => {
                let spent = reached.take().unwrap_or(*time).saturating_sub(began);
                runs.extend(length.parse().map(|length| Run { time: start_up + spent, length }));
                began = *time;
            }
            [_generation, best, _mean] if best.parse() == Ok(optimum) => {
                reached = reached.or(Some(*time))
            }
            _ => {}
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
        let lines = output.map(|(time, line)| (Duration::from_secs(time), line.to_owned()));
        let run = |time, length| Run { time: Duration::from_secs(time), length };
        assert_eq!(trials(&lines, Duration::from_secs(1), 100), [run(5, 100), run(12, 101)]);
    }
}
