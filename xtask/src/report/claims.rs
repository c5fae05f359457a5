//! Judging a paper's claim by the records.

use std::collections::BTreeMap;

use super::layout::{Claim, Pick};
use super::results::Results;
use super::statistics::{confidence_interval, mean, rank_test};

/// For each of the two directions, which makes 5% in all.
const SIGNIFICANCE: f64 = 0.025;

/// From the worst for the claim to the best.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    NotReproduced,
    Inconclusive,
    Reproduced,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        ["not reproduced", "inconclusive", "reproduced"][self as usize]
    }

    fn of(holds: bool, fails: bool) -> Self {
        match (holds, fails) {
            (true, _) => Self::Reproduced,
            (_, true) => Self::NotReproduced,
            _ => Self::Inconclusive,
        }
    }
}

/// The verdict, and the evidence for it in words.
pub fn judge(claim: &Claim, results: &Results<'_>) -> (Verdict, String) {
    let findings: Vec<_> = match (&claim.lower, claim.at_most) {
        (Some(lower), _) => claim
            .than
            .iter()
            .map(|other| compare([lower, other].map(|pick| claim.of.and(pick)), results))
            .collect(),
        (None, bound) => {
            bound.into_iter().map(|bound| bounded(&claim.of, bound, results)).collect()
        }
    };
    let findings = findings
        .into_iter()
        .map(|finding| finding.unwrap_or((Verdict::Inconclusive, "too few runs".to_owned())));
    // The claim stands or falls with its weakest comparison.
    findings.min_by_key(|&(verdict, _)| verdict).unwrap_or((Verdict::Inconclusive, String::new()))
}

fn compare(picks: [Pick; 2], results: &Results<'_>) -> Option<(Verdict, String)> {
    let mut by_instance: BTreeMap<&str, [Vec<f64>; 2]> = BTreeMap::new();
    for (side, pick) in picks.iter().enumerate() {
        for record in results.records(pick) {
            by_instance.entry(&record.job.instance).or_default()[side]
                .extend(results.measure(record, pick.statistic()));
        }
    }
    let strata: Vec<_> = by_instance
        .into_values()
        .filter(|samples| samples.iter().all(|sample| !sample.is_empty()))
        .collect();
    strata.first()?;
    let (lower, higher) = rank_test(&strata);
    let [one, other] = [0, 1].map(|side| {
        let values: Vec<f64> = strata.iter().flat_map(|samples| samples[side].clone()).collect();
        format!("{} for {} ({} runs)", figure(mean(&values)), picks[side].label, values.len())
    });
    let p = (2.0 * lower.min(higher)).min(1.0);
    let p = if p < 0.001 { "p < 0.001".to_owned() } else { format!("p = {p:.3}") };
    Some((
        Verdict::of(lower < SIGNIFICANCE, higher < SIGNIFICANCE),
        format!("mean {} {one}, {other}; {p}", picks[0].statistic()),
    ))
}

fn bounded(pick: &Pick, bound: f64, results: &Results<'_>) -> Option<(Verdict, String)> {
    let values: Vec<f64> = results
        .records(pick)
        .filter_map(|record| results.measure(record, pick.statistic()))
        .collect();
    let (low, high) = confidence_interval(&values)?;
    let [mean, from, to] = [mean(&values), low, high].map(figure);
    let evidence = format!(
        "mean {} {mean} ({} runs); 95% interval {from} to {to}, against {bound}",
        pick.statistic(),
        values.len()
    );
    Some((Verdict::of(high <= bound, low > bound), evidence))
}

/// Three significant digits, or all before the point.
fn figure(value: f64) -> String {
    let decimals =
        [100.0, 10.0, 1.0, 0.1].iter().filter(|&&size| value != 0.0 && value.abs() < size).count();
    format!("{value:.decimals$}")
}
