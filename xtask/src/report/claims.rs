//! Tests a paper's claim against the recorded runs.
//!
//! A claim consists of one or more *tests*. Each test either compares two sets of runs, or checks
//! one set against a bound. The claim is reproduced if every test holds, and not reproduced if any
//! test fails.

use std::collections::{BTreeMap, BTreeSet};

use super::results::Results;
use crate::campaign::layout::{Claim, Pick};
use crate::campaign::record::Record;
use crate::statistics::{
    Interval, Stratum, confidence_interval, mean, proportion_interval, rank_test,
};

/// The significance level in each direction, which makes 5% for a two-sided test.
const SIGNIFICANCE: f64 = 0.025;

/// The variants are ordered from the least to the most favourable to the claim.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// The paper's data are unavailable, so runs on substitute instances cannot decide the claim.
    NotTestable,
    NotReproduced,
    Undecided,
    Reproduced,
}

impl Verdict {
    pub const ALL: [Self; 4] =
        [Self::Reproduced, Self::NotReproduced, Self::NotTestable, Self::Undecided];

    pub fn name(self) -> &'static str {
        match self {
            Self::NotTestable => "not testable as published",
            Self::NotReproduced => "not reproduced",
            Self::Undecided => "undecided",
            Self::Reproduced => "reproduced",
        }
    }

    fn of(holds: bool, fails: bool) -> Self {
        if holds {
            Self::Reproduced
        } else if fails {
            Self::NotReproduced
        } else {
            Self::Undecided
        }
    }
}

/// A verdict, and the evidence for it in words.
pub struct Finding {
    pub verdict: Verdict,
    pub evidence: String,
}

struct Test {
    verdict: Verdict,
    /// How strongly the runs support the claim. It is used to find the claim's weakest test.
    support: f64,
    evidence: String,
}

impl Test {
    fn too_few_runs() -> Self {
        Self { verdict: Verdict::Undecided, support: f64::MIN, evidence: "too few runs".to_owned() }
    }
}

pub fn judge(claim: &Claim, results: &Results<'_>) -> Finding {
    let tests = tests(claim, results);
    let holding = tests.iter().filter(|test| test.verdict == Verdict::Reproduced).count();
    let weakest = tests
        .iter()
        .min_by(|a, b| a.verdict.cmp(&b.verdict).then(a.support.total_cmp(&b.support)))
        .expect("a claim has a test");
    let mut evidence = weakest.evidence.clone();
    if tests.len() > 1 {
        evidence = format!("{holding} of {} tests hold. Weakest: {evidence}", tests.len());
    }
    if claim.testable {
        Finding { verdict: weakest.verdict, evidence }
    } else {
        Finding {
            verdict: Verdict::NotTestable,
            evidence: format!("On substitute instances: {evidence}"),
        }
    }
}

fn tests(claim: &Claim, results: &Results<'_>) -> Vec<Test> {
    let everywhere = [Pick::default()];
    let cases = if claim.each.is_empty() { &everywhere[..] } else { &claim.each };
    let comparison = Comparison {
        results,
        factor: claim.factor.unwrap_or(1.0),
        test_count: cases.len() * claim.lower.len() * claim.than.len(),
    };
    let mut tests = Vec::new();
    for case in cases {
        let runs = claim.of.and(case);
        let first = tests.len();
        for lower in &claim.lower {
            for other in &claim.than {
                tests.push(comparison.test(&runs.and(lower), &runs.and(other)));
            }
        }
        if claim.lower.is_empty() {
            tests.push(test_bound(claim, &runs, results));
        }
        if !case.label.is_empty() {
            for test in &mut tests[first..] {
                test.evidence = format!("{}, {}", case.label, test.evidence);
            }
        }
    }
    tests
}

struct Comparison<'a> {
    results: &'a Results<'a>,
    /// The values of the second set of runs are multiplied by this factor.
    factor: f64,
    test_count: usize,
}

impl Comparison<'_> {
    /// Tests whether the statistic is lower for the `first` runs than for the `second`.
    fn test(&self, first: &Pick, second: &Pick) -> Test {
        let mut strata = self.strata(first, second);
        if strata.is_empty() {
            return Test::too_few_runs();
        }
        let ours = describe(first, strata.iter().flat_map(|stratum| &stratum.first));
        let theirs = describe(second, strata.iter().flat_map(|stratum| &stratum.second));
        for value in strata.iter_mut().flat_map(|stratum| &mut stratum.second) {
            *value *= self.factor;
        }
        let outcome = rank_test(&strata);
        let two_sided = (2.0 * outcome.p_lower.min(outcome.p_higher)).min(1.0);
        let two_sided =
            if two_sided < 0.001 { "p < 0.001".to_owned() } else { format!("p = {two_sided:.3}") };
        // Any single test can refute the claim, so the significance level is divided among them
        // (the Bonferroni correction).
        let fails = outcome.p_higher < SIGNIFICANCE / self.test_count as f64;
        Test {
            verdict: Verdict::of(outcome.p_lower < SIGNIFICANCE, fails),
            support: -outcome.z,
            evidence: format!("mean {} {ours}, {theirs}; {two_sided}", first.statistic()),
        }
    }

    /// Groups the values of both picks by instance and by their choices on all other axes. Groups
    /// that lack runs from either pick are dropped.
    fn strata(&self, first: &Pick, second: &Pick) -> Vec<Stratum> {
        let results = self.results;
        let labels = |pick: &Pick| -> BTreeSet<&String> {
            results.records(pick).flat_map(|record| &record.job.variant).collect()
        };
        let on_both_sides = &labels(first) & &labels(second);
        let key = |record: &Record| {
            let choices = record.job.variant.iter().filter(|label| on_both_sides.contains(label));
            (record.job.instance.clone(), choices.cloned().collect::<BTreeSet<_>>())
        };
        let mut strata: BTreeMap<_, Stratum> = BTreeMap::new();
        for record in results.records(first) {
            let stratum = strata.entry(key(record)).or_default();
            stratum.first.extend(results.measure(record, first.statistic()));
        }
        for record in results.records(second) {
            let stratum = strata.entry(key(record)).or_default();
            stratum.second.extend(results.measure(record, second.statistic()));
        }
        strata.retain(|_, stratum| !stratum.first.is_empty() && !stratum.second.is_empty());
        strata.into_values().collect()
    }
}

fn describe<'a>(pick: &Pick, values: impl Iterator<Item = &'a f64>) -> String {
    let values: Vec<f64> = values.copied().collect();
    format!("{} for {} ({} runs)", figure(mean(&values)), pick.label, values.len())
}

/// Tests whether the mean of the statistic is within the claim's bound.
fn test_bound(claim: &Claim, pick: &Pick, results: &Results<'_>) -> Test {
    let values = results.values(pick, pick.statistic());
    let is_proportion = pick.statistic() == "optimal";
    let interval =
        if is_proportion { proportion_interval(&values) } else { confidence_interval(&values) };
    let Some(Interval { low, high }) = interval else {
        return Test::too_few_runs();
    };
    let (bound, verdict, support) = match (claim.at_most, claim.at_least) {
        (Some(most), _) => (most, Verdict::of(high <= most, low > most), most - high),
        (_, Some(least)) => (least, Verdict::of(low >= least, high < least), low - least),
        (None, None) => unreachable!("the suite was checked"),
    };
    let evidence = format!(
        "mean {} {} ({} runs); 95% interval {} to {}, against {bound}",
        pick.statistic(),
        figure(mean(&values)),
        values.len(),
        figure(low),
        figure(high),
    );
    Test { verdict, support, evidence }
}

/// Three significant digits, or all before the point, but four decimals at most.
fn figure(value: f64) -> String {
    let decimals = match value.abs() {
        0.0 => 0,
        ..0.1 => 4,
        ..1.0 => 3,
        ..10.0 => 2,
        ..100.0 => 1,
        _ => 0,
    };
    format!("{value:.decimals$}")
}
