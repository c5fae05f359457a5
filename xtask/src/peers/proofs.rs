//! Measures the time to prove a tour optimal, against Concorde.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::BenchPeers;
use super::instance::RaceInstance;
use super::ours::{self, Ours};
use super::process::{Run, Transcript};
use crate::markdown::Table;
use crate::statistics::{geometric_mean, percent_above};

pub fn race(bench: &BenchPeers, ours: &Ours, instances: &[RaceInstance]) -> Result<String> {
    let mut table = Table::new(["instance", "tsp, s", "gap left", "Concorde, s"]);
    let mut ratios = Vec::new();
    let mut our_proofs = 0;
    let mut their_proofs = 0;
    for instance in instances {
        let mut command = ours.command(instance, bench.threads, 1);
        let transcript = Transcript::of(command.arg("--prove").arg(ours::limit(bench.timeout())))?;
        let run = ours::run(&transcript)?;
        let bound = transcript.run("\"lower_bound\":")?.length;
        let theirs = match bench.concorde.as_ref().filter(|_| instance.is_symmetric) {
            Some(path) => concorde(bench, path, instance)?,
            None => None,
        };
        our_proofs += usize::from(bound == run.length);
        their_proofs += usize::from(theirs.is_some());
        if let Some(theirs) = theirs {
            let agrees = (bound..=run.length).contains(&theirs.length);
            ensure!(agrees, "{}: Concorde's optimum is {}", instance.name, theirs.length);
            if bound == run.length {
                ratios.push(theirs.time.div_duration_f64(run.time));
            }
        }
        let seconds = |run: Run| format!("{:.3}", run.time.as_secs_f64());
        let gap = format!("{:.3}%", percent_above(run.length as f64, bound as f64));
        let cells =
            [instance.name.clone(), seconds(run), gap, theirs.map(seconds).unwrap_or_default()];
        eprintln!("{cells:?}");
        table.row(cells);
    }
    let mut report = format!("{table}\n- tsp proves {our_proofs} of {}\n", instances.len());
    if !ratios.is_empty() {
        let ratio = geometric_mean(&ratios);
        report += &format!("- Concorde proves {their_proofs}\n");
        report += &format!("- {ratio:.1} times as fast, on the {} that both prove\n", ratios.len());
    }
    Ok(report)
}

/// Returns `None` if Concorde has not finished its proof by the timeout.
fn concorde(bench: &BenchPeers, executable: &Path, instance: &RaceInstance) -> Result<Option<Run>> {
    // Concorde leaves files in its working directory.
    let folder = tempfile::tempdir()?;
    let mut command = Command::new("timeout");
    command.args(["--signal=KILL", "--foreground", &bench.timeout.to_string()]);
    command.arg(executable.canonicalize()?).args(["-s", "99"]).arg(instance.path.canonicalize()?);
    // Concorde's exit status does not say whether it found a proof.
    let transcript = Transcript::whatever_the_status(command.current_dir(&folder))?.0;
    let line = transcript.lines.iter().find_map(|line| line.text.strip_prefix("Optimal Solution:"));
    let Some(length) = line else { return Ok(None) };
    let length: f64 = length.trim().parse().context("Concorde printed no length")?;
    Ok(Some(Run { time: transcript.time, length: length as i64 }))
}
