//! Checks that `auto` is the best algorithm at every time limit, and that a longer limit improves
//! its result.

use std::time::Duration;

use anyhow::{Result, ensure};

use super::instance::RaceInstance;
use super::ours::{self, Ours};
use super::process::{Means, Run, Transcript};
use super::{BenchPeers, linkern};
use crate::markdown::Table;
use crate::statistics::percent_above;

const MIN_TIME_LIMIT: Duration = Duration::from_millis(10);
const LIMIT_GROWTH_FACTOR: u32 = 3;

pub fn race(bench: &BenchPeers, ours: &Ours, instances: &[RaceInstance]) -> Result<String> {
    let limits = limits(bench.timeout());
    ensure!(!limits.is_empty(), "this race needs a --timeout of 1 or more");
    let mut table = Table::new([
        "instance",
        "limit, s",
        "auto took, s",
        "auto",
        "local",
        "clk",
        "linkern",
        "over the others",
        "over a third of the limit",
    ]);
    let mut worst_over_others = Worst::default();
    let mut worst_over_third = Worst::default();
    for instance in instances {
        let linkern_runs = linkern_runs(bench, instance, limits[limits.len() - 1])?;
        let mut at_third = None;
        for &limit in &limits {
            let means = |algorithm| at_limit(bench, ours, instance, algorithm, limit);
            let auto = means("auto")?;
            let local = means("local")?.length;
            let clk = means("clk")?.length;
            let linkern = mean_length_by(&linkern_runs, limit);

            let best_other = local.min(clk).min(linkern.unwrap_or(f64::INFINITY));
            let over_others = percent_above(auto.length, best_other);
            let over_third = at_third.map(|earlier| percent_above(auto.length, earlier));
            at_third = Some(auto.length);
            let place = format!("{} at {} s", instance.name, limit.as_secs_f64());
            worst_over_others.note(Some(over_others), &place);
            worst_over_third.note(over_third, &place);

            let cells = [
                instance.name.clone(),
                limit.as_secs_f64().to_string(),
                format!("{:.3}", auto.seconds),
                instance.describe(auto.length),
                instance.describe(local),
                instance.describe(clk),
                linkern.map(|length| instance.describe(length)).unwrap_or_default(),
                percent(over_others),
                over_third.map(percent).unwrap_or_default(),
            ];
            eprintln!("{cells:?}");
            table.row(cells);
        }
    }
    Ok(format!(
        "With a time limit on one thread, as means of {} seeds:\n\n{table}\n\
         - at worst, auto is {worst_over_others} over the best of the others\n\
         - at worst, auto is {worst_over_third} over its own length at a third of the limit\n",
        bench.runs
    ))
}

fn limits(longest: Duration) -> Vec<Duration> {
    let rising =
        std::iter::successors(Some(MIN_TIME_LIMIT), |limit| limit.checked_mul(LIMIT_GROWTH_FACTOR));
    rising.take_while(|&limit| limit <= longest).collect()
}

fn at_limit(
    bench: &BenchPeers,
    ours: &Ours,
    instance: &RaceInstance,
    algorithm: &str,
    limit: Duration,
) -> Result<Means> {
    let mut runs = Vec::new();
    for seed in 1..=bench.runs {
        let mut command = ours.command(instance, 1, seed);
        command.arg(format!("--algorithm={algorithm}")).arg(ours::limit(limit));
        runs.push(ours::run(&Transcript::of(&mut command)?)?);
    }
    Ok(Means::of(&runs))
}

/// Returns the lengths that linkern printed for each seed. The result is empty if linkern was not
/// given or the instance is asymmetric.
fn linkern_runs(
    bench: &BenchPeers,
    instance: &RaceInstance,
    limit: Duration,
) -> Result<Vec<Vec<Run>>> {
    let Some(path) = bench.linkern.as_ref().filter(|_| instance.is_symmetric) else {
        return Ok(Vec::new());
    };
    (1..=bench.runs).map(|seed| linkern::lengths_until(path, instance, seed, limit)).collect()
}

/// Returns the mean of the seeds' best lengths at `time`, or `None` if some seed had no tour yet.
fn mean_length_by(seeds: &[Vec<Run>], time: Duration) -> Option<f64> {
    let mut bests = Vec::new();
    for runs in seeds {
        bests.push(*runs.iter().filter(|run| run.time <= time).min_by_key(|run| run.length)?);
    }
    (!bests.is_empty()).then(|| Means::of(&bests).length)
}

fn percent(excess: f64) -> String {
    format!("{excess:+.3}%")
}

/// The largest excess so far, with the instance and time limit at which it occurred.
#[derive(Debug, Default)]
struct Worst(Option<(f64, String)>);

impl Worst {
    fn note(&mut self, excess: Option<f64>, place: &str) {
        if let Some(excess) = excess
            && self.0.as_ref().is_none_or(|&(worst, _)| excess > worst)
        {
            self.0 = Some((excess, place.to_owned()));
        }
    }
}

impl std::fmt::Display for Worst {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.0 {
            Some((excess, place)) => write!(formatter, "{} ({place})", percent(*excess)),
            None => formatter.write_str("nowhere"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limits_rise_threefold_up_to_the_timeout() {
        assert_eq!(
            limits(Duration::from_secs(1)),
            [10, 30, 90, 270, 810].map(Duration::from_millis)
        );
    }

    #[test]
    fn a_peer_has_a_length_once_every_seed_has_one() {
        let run = |time, length| Run { time: Duration::from_secs(time), length };
        let seeds = [vec![run(1, 90), run(5, 70)], vec![run(2, 80)]];
        let by = |time| mean_length_by(&seeds, Duration::from_secs(time));
        assert_eq!([by(1), by(2), by(5)], [None, Some(85.0), Some(75.0)]);
        assert_eq!(mean_length_by(&[], Duration::MAX), None);
    }

    #[test]
    fn the_worst_excess_is_kept_with_its_place() {
        let mut worst = Worst::default();
        for (excess, place) in
            [(None, "a"), (Some(-2.0), "b"), (Some(-0.5), "c"), (Some(-1.0), "d")]
        {
            worst.note(excess, place);
        }
        assert_eq!(worst.to_string(), "-0.500% (c)");
    }
}
