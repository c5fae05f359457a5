//! `regress`: quality and work at fixed seeds on generated instances, against a baseline.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::campaign::plan::{Planned, plan};
use crate::campaign::record::{self, Log, Record};
use crate::campaign::runner;
use crate::campaign::subject::Subjects;
use crate::campaign::suite::{Size, Suite};
use crate::markdown::Table;
use crate::project;
use crate::report::results::percent_above;
use crate::report::statistics::{deviation, mean};

/// A change of random choices alone moves a mean by about one standard error, so that many are allowed.
const STANDARD_ERRORS: f64 = 3.0;
/// The least tolerances, in percent, for cases whose seeds agree closely.
const LENGTH_TOLERANCE: f64 = 0.02;
const WORK_TOLERANCE: f64 = 10.0;

#[derive(Debug, clap::Args)]
pub struct Regress {
    /// Make this run the new baseline
    #[arg(long)]
    update: bool,
    /// The records to compare with [default: data/regress.jsonl]
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Append this run's records to a history, for `dashboard`
    #[arg(long, value_name = "FILE")]
    history: Option<PathBuf>,
}

impl Regress {
    pub fn run(self) -> Result<()> {
        let baseline_path =
            self.baseline.unwrap_or_else(|| project::root().join("data/regress.jsonl"));
        let (baseline, history) =
            (record::read(&baseline_path)?, self.history.as_deref().map(Log::open).transpose()?);
        ensure!(
            self.update || !baseline.is_empty(),
            "{} holds no baseline",
            baseline_path.display()
        );
        let records =
            measure(&plan(&Suite::read(&Suite::built_in_path("regress"))?, Size::Default)?)?;
        if let Some(mut history) = history {
            records.iter().try_for_each(|record| history.append(record))?;
        }
        if self.update {
            return record::write_all(&baseline_path, &records);
        }
        check(&Case::gather(&baseline), &Case::gather(&records))
    }
}

fn measure(planned: &[Planned<'_>]) -> Result<Vec<Record>> {
    let mut records = Vec::new();
    runner::run_all(planned, &Subjects::load(planned, None)?, runner::cores(), |_, record| {
        records.push(record);
        Ok(())
    })?;
    ensure!(records.len() == planned.len(), "the suite may use generated instances only");
    records.sort_by_key(|record| record.job.key());
    Ok(records)
}

/// The runs of one setting on one instance.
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

    /// For length and for work: the change from `before` and the tolerance, in percent.
    pub fn changes(&self, before: &Self) -> [(f64, f64); 2] {
        [
            (&self.lengths, &before.lengths, LENGTH_TOLERANCE),
            (&self.work, &before.work, WORK_TOLERANCE),
        ]
        .map(|(now, before, least)| {
            let error = deviation(before).unwrap_or(0.0) * (2.0 / before.len() as f64).sqrt();
            (
                percent_above(mean(now), mean(before)),
                percent_above(mean(before) + STANDARD_ERRORS * error, mean(before)).max(least),
            )
        })
    }

    pub fn is_worse_than(&self, before: &Self) -> bool {
        self.changes(before).iter().any(|(change, tolerance)| change > tolerance)
    }
}

fn check(baseline: &Cases, cases: &Cases) -> Result<()> {
    ensure!(
        baseline.keys().eq(cases.keys()),
        "the suite and the baseline have different cases; use --update"
    );
    let mut table = Table::new(["case", "length (tolerance)", "work (tolerance)", ""]);
    let mut worse = Vec::new();
    for ((name, case), before) in cases.iter().zip(baseline.values()) {
        let [length, work] = case
            .changes(before)
            .map(|(change, tolerance)| format!("{change:+.2}% ({tolerance:.2}%)"));
        worse.extend(case.is_worse_than(before).then_some(name.as_str()));
        table.row([
            name.as_str(),
            &length,
            &work,
            if case.is_worse_than(before) { "WORSE" } else { "ok" },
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
        planned
            .iter_mut()
            .for_each(|planned| planned.job.settings["local-search"] = "three-opt".into());
        assert_eq!(
            against_baseline(&planned).unwrap_err().to_string(),
            "worse than the baseline: lk uniform"
        );
    }
}
