//! The `regress` command solves generated instances with fixed seeds, and compares the results with
//! a baseline.
//!
//! A *case* is one variant on one instance, over all its seeds, and its *work* is its number of
//! evaluations. Any change to the solver's random choices moves a case's means a little, so each
//! case has a *tolerance*, which is derived from the spread of the baseline's runs.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::campaign::instances::Instances;
use crate::campaign::plan::{Planned, plan};
use crate::campaign::record::{self, Log, Record};
use crate::campaign::runner;
use crate::campaign::suite::{Size, Suite};
use crate::markdown::Table;
use crate::project;
use crate::statistics::{deviation, mean, percent_above};

/// Different random choices alone move a mean by about one standard error. Allowing three is
/// conventional.
const STANDARD_ERRORS: f64 = 3.0;
/// The minimum tolerances, in percent, for cases whose runs barely vary. These values are not
/// tuned.
const MIN_LENGTH_TOLERANCE: f64 = 0.02;
const MIN_WORK_TOLERANCE: f64 = 10.0;

#[derive(Debug, clap::Args)]
pub struct Regress {
    /// Make this run the new baseline
    #[arg(long)]
    update: bool,
    /// The records to compare with [default: data/regress.jsonl]
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Append this run's records to a history file, which `dashboard` can chart
    #[arg(long, value_name = "FILE")]
    history: Option<PathBuf>,
}

impl Regress {
    pub fn run(self) -> Result<()> {
        let baseline_path =
            self.baseline.unwrap_or_else(|| project::root().join("data/regress.jsonl"));
        let baseline = record::read(&baseline_path)?;
        let history = self.history.as_deref().map(Log::open).transpose()?;
        ensure!(
            self.update || !baseline.is_empty(),
            "{} contains no baseline; pass --update to create one",
            baseline_path.display()
        );
        let suite = Suite::read(&Suite::built_in_path("regress"))?;
        let records = measure(&plan(&suite, Size::Default)?)?;
        if let Some(mut history) = history {
            for record in &records {
                history.append(record)?;
            }
        }
        if self.update {
            return record::write_all(&baseline_path, &records);
        }
        check(&Case::gather(&baseline), &Case::gather(&records))
    }
}

fn measure(planned: &[Planned<'_>]) -> Result<Vec<Record>> {
    let mut records = Vec::new();
    let instances = Instances::load(planned, None)?;
    runner::run_all(planned, &instances, runner::cores(), |_, record| {
        records.push(record);
        Ok(())
    })?;
    ensure!(
        records.len() == planned.len(),
        "the regression suite must use only generated instances"
    );
    records.sort_by_key(|record| record.job.key());
    Ok(records)
}

/// How much a mean has grown since the baseline, and how much it is allowed to grow, both in
/// percent.
struct Growth {
    percent: f64,
    tolerance: f64,
}

impl Growth {
    fn between(before: &[f64], now: &[f64], min_tolerance: f64) -> Self {
        // The standard error of the difference of two means that have the baseline's spread.
        let error = deviation(before).unwrap_or(0.0) * (2.0 / before.len() as f64).sqrt();
        let highest_allowed = mean(before) + STANDARD_ERRORS * error;
        Self {
            percent: percent_above(mean(now), mean(before)),
            tolerance: percent_above(highest_allowed, mean(before)).max(min_tolerance),
        }
    }

    fn exceeds_tolerance(&self) -> bool {
        self.percent > self.tolerance
    }

    fn describe(&self) -> String {
        format!("{:+.2}% ({:.2}%)", self.percent, self.tolerance)
    }
}

/// The runs of one variant on one instance.
#[derive(Debug, Default)]
pub struct Case {
    pub experiment: String,
    pub lengths: Vec<f64>,
    pub work: Vec<f64>,
    pub seconds: Vec<f64>,
}

pub type Cases = BTreeMap<String, Case>;

impl Case {
    pub fn gather<'a>(records: impl IntoIterator<Item = &'a Record>) -> Cases {
        let mut cases = Cases::new();
        for Record { job, outcome, seconds, .. } in records {
            let case =
                cases.entry(format!("{} {}", job.variant.join(" "), job.instance)).or_default();
            case.experiment.clone_from(&job.experiment);
            case.lengths.push(outcome.length);
            case.work.push(outcome.evaluations as f64);
            case.seconds.push(*seconds);
        }
        cases
    }

    fn length_growth(&self, before: &Self) -> Growth {
        Growth::between(&before.lengths, &self.lengths, MIN_LENGTH_TOLERANCE)
    }

    fn work_growth(&self, before: &Self) -> Growth {
        Growth::between(&before.work, &self.work, MIN_WORK_TOLERANCE)
    }

    pub fn is_worse_than(&self, before: &Self) -> bool {
        self.length_growth(before).exceeds_tolerance()
            || self.work_growth(before).exceeds_tolerance()
    }
}

fn check(baseline: &Cases, cases: &Cases) -> Result<()> {
    ensure!(
        baseline.keys().eq(cases.keys()),
        "the suite and the baseline have different cases; pass --update to write a new baseline"
    );
    let mut table = Table::new(["case", "length (tolerance)", "work (tolerance)", ""]);
    let mut worse = Vec::new();
    for ((name, case), before) in cases.iter().zip(baseline.values()) {
        let is_worse = case.is_worse_than(before);
        if is_worse {
            worse.push(name.as_str());
        }
        table.row([
            name.as_str(),
            &case.length_growth(before).describe(),
            &case.work_growth(before).describe(),
            if is_worse { "WORSE" } else { "ok" },
        ]);
    }
    println!("{table}");
    ensure!(worse.is_empty(), "worse than the baseline: {}", worse.join("; "));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_weakened_search_fails_against_the_committed_baseline() {
        let suite = Suite::read(&Suite::built_in_path("regress")).unwrap();
        let mut planned = plan(&suite, Size::Default).unwrap();
        planned
            .retain(|planned| planned.job.variant == ["lk"] && planned.job.instance == "uniform");
        let mut baseline = record::read(&project::root().join("data/regress.jsonl")).unwrap();
        baseline.retain(|record| planned.iter().any(|planned| planned.job == record.job));
        let against_baseline = |planned: &[Planned<'_>]| {
            check(&Case::gather(&baseline), &Case::gather(&measure(planned).unwrap()))
        };

        against_baseline(&planned).unwrap();
        for planned in &mut planned {
            planned.job.settings["local-search"] = "three-opt".into();
        }
        assert_eq!(
            against_baseline(&planned).unwrap_err().to_string(),
            "worse than the baseline: lk uniform"
        );
    }
}
