//! From pairs of runs to ratios with confidence intervals.

use std::fmt;

use super::cases::{Case, Half, Task};
use crate::markdown::Table;
use crate::peers::process::Run;
use crate::statistics::{confidence_interval, mean, percent_above};

/// The two builds' runs with one seed.
#[derive(Debug, Clone, Copy)]
pub struct Pair {
    pub old: Run,
    pub new: Run,
}

#[derive(Debug)]
pub struct Outcome {
    pub case: Case,
    pub target: Option<i64>,
    pub pairs: Vec<Pair>,
}

impl fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [speed, length, missed] = figures(&[self]);
        write!(formatter, "{}\t{speed}\t{length}\t{missed}", self.case.line)
    }
}

/// A table for each half, with a row for each kind and task, and one for all the cases of each task.
pub fn tables(outcomes: &[Outcome]) -> String {
    let mut text = String::new();
    for half in [Half::Tuning, Half::Judging] {
        let outcomes: Vec<&Outcome> = outcomes.iter().filter(|it| it.case.half == half).collect();
        if outcomes.is_empty() {
            continue;
        }
        let title = format!("{half:?} half").to_lowercase();
        let mut table = Table::new([&title, "cases", "speed", "length, %", "targets missed"]);
        for task in ["target", "default", "limit"] {
            let mut of_task = outcomes.clone();
            of_task.retain(|outcome| outcome.case.task.name() == task);
            of_task.sort_by_key(|outcome| outcome.case.kind);
            let kinds = of_task.chunk_by(|a, b| a.case.kind == b.case.kind);
            let rows =
                kinds.map(|group| (group[0].case.kind, group)).chain([("**all**", &of_task[..])]);
            for (kind, group) in rows.filter(|(_, group)| !group.is_empty()) {
                let start = [format!("{task}, {kind}"), group.len().to_string()];
                table.row(start.into_iter().chain(figures(group)));
            }
        }
        text += &format!("{table}\n");
    }
    text + "Speed is the old build's time over the new one's, as a geometric mean, so more is better. Length is\n\
            the new build's above the old one's, so less is better. Brackets have 95% confidence intervals over\n\
            the cases, or over the seeds of a single case. Missed targets are the old build's, and then the new one's.\n"
}

/// The speed, the length and the missed targets of `outcomes` that have the same kind of task.
fn figures(outcomes: &[&Outcome]) -> [String; 3] {
    let pairs = || outcomes.iter().flat_map(|it| it.pairs.iter().map(|pair| (pair, it.target)));
    // Two runs that both time out say nothing about speed.
    let log_ratio = |pair: &Pair, target: Option<i64>| {
        let is_reached = target.is_none_or(|target| pair.old.length.min(pair.new.length) <= target);
        is_reached.then(|| pair.old.time.div_duration_f64(pair.new.time).ln())
    };
    let excess =
        |pair: &Pair, _| Some(percent_above(pair.new.length as f64, pair.old.length as f64));
    let speed = estimate(&samples(outcomes, log_ratio), |value| format!("{:.2}", value.exp()));
    let length = estimate(&samples(outcomes, excess), |value| format!("{value:+.3}"));
    let missed = |run: fn(&Pair) -> Run| {
        pairs().filter(|&(pair, target)| target.is_some_and(|it| run(pair).length > it)).count()
    };
    match outcomes[0].case.task {
        Task::Target => {
            [speed, String::new(), format!("{}, {}", missed(|it| it.old), missed(|it| it.new))]
        }
        Task::Default => [speed, length, String::new()],
        Task::Limit(_) => [String::new(), length, String::new()],
    }
}

/// The independent values of a `measure`. The seeds of one case are independent, but among several
/// cases they are not, so each of those counts once, with its mean.
fn samples(outcomes: &[&Outcome], measure: impl Fn(&Pair, Option<i64>) -> Option<f64>) -> Vec<f64> {
    let values = |outcome: &Outcome| -> Vec<f64> {
        outcome.pairs.iter().filter_map(|pair| measure(pair, outcome.target)).collect()
    };
    match outcomes {
        [only] => values(only),
        _ => outcomes
            .iter()
            .map(|it| values(it))
            .filter(|it| !it.is_empty())
            .map(|it| mean(&it))
            .collect(),
    }
}

fn estimate(values: &[f64], show: fn(f64) -> String) -> String {
    match confidence_interval(values) {
        Some(interval) => {
            format!("{} ({} to {})", show(mean(values)), show(interval.low), show(interval.high))
        }
        None => values.first().map_or(String::new(), |&only| show(only)),
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn the_ratio_is_a_geometric_mean_with_students_interval() {
        let run = |seconds, length| Run { time: Duration::from_secs(seconds), length };
        let pairs =
            [1, 2, 4].map(|old| Pair { old: run(old, 1000), new: run(1, 1000 + old as i64) });
        let outcome = |task| {
            let case = Case {
                line: "",
                half: Half::Judging,
                kind: "chips",
                instance: "",
                task,
                flags: "",
            };
            Outcome { case, target: Some(1001), pairs: pairs.to_vec() }
        };
        // The logarithms are 0, 1 and 2 to base 2, so the interval is 2 to the power 1 ± 4.303 / √3.
        assert_eq!(figures(&[&outcome(Task::Target)]), ["2.00 (0.36 to 11.19)", "", "0, 2"]);
        assert!(figures(&[&outcome(Task::Default)])[1].starts_with("+0.233 ("));
        assert_eq!(figures(&[&outcome(Task::Target); 2])[0], "2.00 (2.00 to 2.00)");
        assert!(tables(&[outcome(Task::Target)]).contains("| target, chips | 1 | 2.00 ("));
    }
}
