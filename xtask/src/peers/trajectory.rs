//! The sequence of improving tour lengths that one process found.

use anyhow::{Context, Result};

use super::process::{Run, Transcript};

#[derive(Debug)]
pub struct Trajectory {
    /// Each new best length. The last one is repeated with the time at which the process ended.
    pub improvements: Vec<Run>,
    pub megabytes: f64,
}

impl Trajectory {
    /// Builds the trajectory from all the `lengths` that the process printed, in order.
    pub fn new(transcript: &Transcript, lengths: impl IntoIterator<Item = Run>) -> Result<Self> {
        let mut improvements: Vec<Run> = lengths.into_iter().collect();
        improvements.dedup_by(|later, best| later.length >= best.length);
        let last = *improvements.last().context("the solver printed no length")?;
        improvements.push(Run { time: transcript.time, ..last });
        let megabytes = transcript.usage()?.megabytes;
        Ok(Self { improvements, megabytes })
    }

    pub fn end(&self) -> &Run {
        self.improvements.last().expect("`new` added the end")
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::super::process::{Line, Usage};
    use super::*;

    #[test]
    fn a_trajectory_keeps_the_improvements_and_the_end() {
        let output = [(1, "Cost = 90, Gap"), (2, "Cost = 95"), (3, "noise"), (4, "Cost = 80")];
        let lines =
            output.map(|(time, text)| Line { time: Duration::from_secs(time), text: text.into() });
        let transcript = Transcript {
            lines: lines.into(),
            time: Duration::from_secs(9),
            usage: Some(Usage { megabytes: 1.0, processor_seconds: 9.0 }),
        };
        let trajectory = Trajectory::new(&transcript, transcript.lengths_after("Cost =")).unwrap();
        let run = |time, length| Run { time: Duration::from_secs(time), length };
        assert_eq!(trajectory.improvements, [run(1, 90), run(4, 80), run(9, 80)]);
        assert!(Trajectory::new(&transcript, transcript.lengths_after("Best:")).is_err());
    }
}
