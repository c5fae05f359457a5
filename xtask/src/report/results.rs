//! A suite's records, and the measures that can be taken from them.

use std::collections::BTreeMap;

use super::layout::Pick;
use crate::campaign::plan::Planned;
use crate::campaign::record::Record;

pub struct Results<'a> {
    /// Each planned run, with its record if it was made.
    pub runs: Vec<(&'a Planned<'a>, Option<&'a Record>)>,
    /// For each experiment and instance, the shortest and the longest final length.
    ranges: BTreeMap<(&'a str, &'a str), (f64, f64)>,
}

impl<'a> Results<'a> {
    pub fn new(planned: &'a [Planned<'a>], records: &'a BTreeMap<String, Record>) -> Self {
        let runs: Vec<_> =
            planned.iter().map(|planned| (planned, records.get(&planned.job.key()))).collect();
        let mut ranges = BTreeMap::new();
        for Record { job, outcome, .. } in runs.iter().filter_map(|&(_, record)| record) {
            let range =
                ranges.entry((&*job.experiment, &*job.instance)).or_insert((f64::MAX, f64::MIN));
            *range = (outcome.length.min(range.0), outcome.length.max(range.1));
        }
        Self { runs, ranges }
    }

    /// The picked runs that were planned, each with its record if it was made.
    pub fn picked(&self, pick: &Pick) -> Vec<Option<&'a Record>> {
        let is_picked = |planned: &Planned<'_>| {
            pick.tags.iter().all(|tag| planned.tags().any(|own| own == tag))
        };
        self.runs
            .iter()
            .filter(|(planned, _)| is_picked(planned))
            .map(|&(_, record)| record)
            .collect()
    }

    pub fn records(&self, pick: &Pick) -> impl Iterator<Item = &'a Record> + use<'a> {
        self.picked(pick).into_iter().flatten()
    }

    /// The optimum, or else the shortest tour in the suite's records.
    fn reference(&self, record: &Record) -> f64 {
        let on_instance =
            self.ranges.iter().filter(|((_, instance), _)| *instance == record.job.instance);
        record
            .optimum
            .unwrap_or_else(|| on_instance.map(|(_, range)| range.0).fold(f64::MAX, f64::min))
    }

    /// A curve of one run. `gap` is its curve of lengths, in percent above the reference.
    pub fn curve(&self, record: &Record, name: &str) -> Vec<(u64, f64)> {
        let stored = |name: &str| record.outcome.curves.get(name).cloned().unwrap_or_default();
        if name != "gap" {
            return stored(name);
        }
        stored("length")
            .into_iter()
            .map(|(x, length)| (x, percent_above(length, self.reference(record))))
            .collect()
    }

    /// One number from one run. `docs/experiments.md` lists the names.
    pub fn measure(&self, record: &Record, name: &str) -> Option<f64> {
        let (job, outcome) = (&record.job, &record.outcome);
        if let Some((curve, x)) = name.split_once('@') {
            return Some(
                self.curve(record, curve).into_iter().find(|point| x.parse() == Ok(point.0))?.1,
            );
        }
        if let Some(experiment) = name.strip_prefix("gap-to-") {
            return Some(percent_above(
                outcome.length,
                self.ranges.get(&(experiment, &*job.instance))?.0,
            ));
        }
        if let Some(experiment) = name.strip_prefix("gain-on-") {
            return Some(-self.measure(record, &format!("gap-to-{experiment}"))?);
        }
        let common_length = || self.ranges[&(&*job.experiment, &*job.instance)].1;
        let to_common = || {
            Some(
                self.curve(record, "length").iter().find(|point| point.1 <= common_length())?.0
                    as f64,
            )
        };
        let gap = percent_above(outcome.length, self.reference(record));
        match name {
            "length" => Some(outcome.length),
            "gap" => Some(gap),
            "optimal" => Some(f64::from(gap < 1e-7)),
            "generations" => Some(outcome.generations as f64),
            "evaluations" => Some(outcome.evaluations as f64),
            "seconds" => Some(record.seconds),
            "evaluations-to-common" => to_common(),
            "generations-to-common" => Some(
                to_common()? * (outcome.generations + 1) as f64 / outcome.evaluations as f64 - 1.0,
            ),
            _ => outcome.measures.get(name).copied(),
        }
    }
}

pub fn percent_above(value: f64, reference: f64) -> f64 {
    if value == reference { 0.0 } else { 100.0 * (value - reference) / reference.abs() }
}
