//! A suite's records, and the measures that can be taken from them.

use std::collections::{BTreeMap, BTreeSet};

use crate::campaign::layout::Pick;
use crate::campaign::plan::Planned;
use crate::campaign::record::Record;
use crate::statistics::percent_above;

/// A gap below this many percent is only rounding error, so the tour counts as optimal.
const MAX_OPTIMAL_GAP: f64 = 1e-7;

/// A planned run, with its record if it was made.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub planned: &'a Planned<'a>,
    pub record: Option<&'a Record>,
}

/// The range of the final tour lengths of one experiment on one instance.
struct Range {
    shortest: f64,
    longest: f64,
}

pub struct Results<'a> {
    pub runs: Vec<Run<'a>>,
    /// For each tag, the runs that have it.
    tagged: BTreeMap<&'a str, Vec<Run<'a>>>,
    /// The key is the experiment's name and the instance's name.
    ranges: BTreeMap<(&'a str, &'a str), Range>,
}

impl<'a> Results<'a> {
    pub fn new(planned: &'a [Planned<'a>], records: &'a BTreeMap<String, Record>) -> Self {
        let runs: Vec<_> = planned
            .iter()
            .map(|planned| Run { planned, record: records.get(&planned.job.key()) })
            .collect();
        let mut ranges = BTreeMap::new();
        for Record { job, outcome, .. } in runs.iter().filter_map(|run| run.record) {
            let length = outcome.length;
            let range = ranges
                .entry((job.experiment.as_str(), job.instance.as_str()))
                .or_insert(Range { shortest: length, longest: length });
            range.shortest = range.shortest.min(length);
            range.longest = range.longest.max(length);
        }
        let mut tagged: BTreeMap<&str, Vec<Run<'a>>> = BTreeMap::new();
        for run in &runs {
            for tag in BTreeSet::from_iter(run.planned.tags()) {
                tagged.entry(tag).or_default().push(*run);
            }
        }
        Self { runs, tagged, ranges }
    }

    pub fn all_records(&self) -> impl Iterator<Item = &'a Record> {
        self.runs.iter().filter_map(|run| run.record)
    }

    /// The planned runs that have all the tags of `pick`.
    pub fn picked(&self, pick: &Pick) -> Vec<Run<'a>> {
        let has_tag = |run: &Run<'_>, tag: &str| run.planned.tags().any(|own| own == tag);
        let with_tag = |tag: &String| self.tagged.get(tag.as_str()).map_or(&[][..], Vec::as_slice);
        let shortest_list = pick.tags.iter().map(with_tag).min_by_key(|runs| runs.len());
        let mut runs = shortest_list.unwrap_or(&self.runs).to_vec();
        for tag in &pick.tags {
            runs.retain(|run| has_tag(run, tag));
        }
        runs
    }

    pub fn records(&self, pick: &Pick) -> impl Iterator<Item = &'a Record> + use<'a> {
        self.picked(pick).into_iter().filter_map(|run| run.record)
    }

    /// Returns the `measure` of each picked record that has it.
    pub fn values(&self, pick: &Pick, measure: &str) -> Vec<f64> {
        self.records(pick).filter_map(|record| self.measure(record, measure)).collect()
    }

    /// Returns the length that gaps are measured from: the optimum if it is known, and otherwise
    /// the shortest tour in the suite's records.
    fn reference(&self, record: &Record) -> f64 {
        if let Some(optimum) = record.optimum {
            return optimum;
        }
        let mut shortest = f64::MAX;
        for (&(_, instance), range) in &self.ranges {
            if instance == record.job.instance {
                shortest = shortest.min(range.shortest);
            }
        }
        shortest
    }

    /// Returns a named curve of one run. The curve `gap` is the curve `length`, converted to
    /// percent above the reference length.
    pub fn curve(&self, record: &Record, name: &str) -> Vec<(u64, f64)> {
        let stored = |name: &str| record.outcome.curves.get(name).cloned().unwrap_or_default();
        if name != "gap" {
            return stored(name);
        }
        let reference = self.reference(record);
        let lengths = stored("length");
        lengths.into_iter().map(|(x, length)| (x, percent_above(length, reference))).collect()
    }

    /// Returns a named measure of one run. `docs/experiments.md` lists the names.
    pub fn measure(&self, record: &Record, name: &str) -> Option<f64> {
        if let Some((curve, checkpoint)) = name.split_once('@') {
            let checkpoint: u64 = checkpoint.parse().ok()?;
            let (_, value) =
                self.curve(record, curve).into_iter().find(|&(x, _)| x == checkpoint)?;
            return Some(value);
        }
        if let Some(experiment) = name.strip_prefix("gap-to-") {
            return self.gap_to(record, experiment);
        }
        if let Some(experiment) = name.strip_prefix("gain-on-") {
            return Some(-self.gap_to(record, experiment)?);
        }
        let outcome = &record.outcome;
        let gap = percent_above(outcome.length, self.reference(record));
        match name {
            "length" => Some(outcome.length),
            "gap" => Some(gap),
            "optimal" => Some(if gap < MAX_OPTIMAL_GAP { 1.0 } else { 0.0 }),
            "generations" => Some(outcome.generations as f64),
            "evaluations" => Some(outcome.evaluations as f64),
            "seconds" => Some(record.seconds),
            "evaluations-to-common" => self.evaluations_to_common(record),
            "generations-to-common" => {
                // This assumes that all generations use equally many evaluations. The initial
                // population is generation 0.
                let evaluations = self.evaluations_to_common(record)?;
                let populations = (outcome.generations + 1) as f64;
                Some(evaluations * populations / outcome.evaluations as f64 - 1.0)
            }
            _ => outcome.measures.get(name).copied(),
        }
    }

    /// Percent above the shortest tour that `experiment` found on the same instance.
    fn gap_to(&self, record: &Record, experiment: &str) -> Option<f64> {
        let range = self.ranges.get(&(experiment, record.job.instance.as_str()))?;
        Some(percent_above(record.outcome.length, range.shortest))
    }

    /// Returns how many evaluations the run needed to reach the common length, which is the longest
    /// final length of the experiment's runs on this instance.
    fn evaluations_to_common(&self, record: &Record) -> Option<f64> {
        let job = &record.job;
        let common = self.ranges[&(job.experiment.as_str(), job.instance.as_str())].longest;
        let curve = self.curve(record, "length");
        let (evaluations, _) = curve.into_iter().find(|&(_, length)| length <= common)?;
        Some(evaluations as f64)
    }
}
