//! Expands a suite into its list of runs.

use std::collections::BTreeSet;
use std::str::FromStr;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tsp_solve::Settings;

use super::suite::{Experiment, Probe, Size, Suite, Values};
use crate::tsplib::manifest;

/// A user's file is not read until its runs start, so these sizes are assumed when estimating times
/// and when first checking the settings. These values are not tuned.
const CITIES_FOR_ESTIMATE: usize = 1000;
const CITIES_FOR_CHECK: usize = 100;

/// Everything that determines the result of one run.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Job {
    pub experiment: String,
    pub instance: String,
    /// The label of the job's choice on each axis.
    pub variant: Vec<String>,
    pub seed: u64,
    pub settings: Values,
}

impl Job {
    /// Returns a key that two jobs share only if they describe the same run.
    pub fn key(&self) -> String {
        serde_json::to_string(self).expect("a job is plain data")
    }

    pub fn name(&self) -> String {
        let mut parts = vec![self.experiment.as_str(), self.instance.as_str()];
        parts.extend(self.variant.iter().map(String::as_str));
        format!("{}, seed {}", parts.join(", "), self.seed)
    }

    /// Returns the settings for an instance with this many cities. A value whose key ends in
    /// `-per-city` is multiplied by the number of cities.
    pub fn settings_for(&self, cities: usize) -> Result<Settings> {
        let mut values = Values::new();
        for (key, value) in &self.settings {
            if let Some(key) = key.strip_suffix("-per-city") {
                let each = value
                    .as_u64()
                    .with_context(|| format!("{key}-per-city must be a non-negative integer"))?;
                values.insert(key.to_owned(), each.saturating_mul(cities as u64).into());
            } else {
                values.insert(key.clone(), value.clone());
            }
        }
        ensure!(
            !values.contains_key("seed"),
            "a suite cannot set `seed`, because the runs use the seeds from 1 to `runs`"
        );
        let settings: Settings = serde_json::from_value(values.into())?;
        settings.check()?;
        Ok(settings.seed(self.seed))
    }

    pub fn text(&self, setting: &str) -> Option<&str> {
        self.settings.get(setting)?.as_str()
    }

    /// A setting whose value is a name, such as a crossover's.
    pub fn named<T: FromStr<Err: Into<anyhow::Error>>>(&self, setting: &str) -> Result<Option<T>> {
        self.text(setting).map(|name| name.parse().map_err(Into::into)).transpose()
    }

    /// A numeric setting, scaled if it was given as `-per-city`.
    pub fn number(&self, setting: &str, cities: usize) -> Option<f64> {
        if let Some(number) = self.settings.get(setting).and_then(Value::as_f64) {
            return Some(number);
        }
        let each = self.settings.get(&format!("{setting}-per-city"))?.as_f64()?;
        Some(each * cities as f64)
    }
}

/// A job, and where in the suite it comes from.
#[derive(Debug)]
pub struct Planned<'a> {
    pub job: Job,
    pub suite: &'a Suite,
    pub experiment: &'a Experiment,
    pub group: Option<&'a str>,
    /// The number of cities. It is unknown for a user's file, which has not been read yet.
    pub cities: Option<usize>,
}

impl Planned<'_> {
    /// The tags by which tables, plots and claims can select this run.
    pub fn tags(&self) -> impl Iterator<Item = &str> {
        let Job { experiment, instance, variant, .. } = &self.job;
        [experiment, instance].into_iter().chain(variant).map(String::as_str).chain(self.group)
    }

    /// Roughly estimates the run's time on one core, in seconds. The estimate is used to order the
    /// runs, to divide them among shards and to report progress.
    ///
    /// These rates are not tuned. No run's result depends on them.
    pub fn estimate(&self) -> f64 {
        let count = self.cities.unwrap_or(CITIES_FOR_ESTIMATE);
        if let Some(limit) = self.job.number("time-limit", count) {
            return limit;
        }
        let cities = count as f64;
        let algorithm = self.job.text("algorithm").unwrap_or("auto");
        let evaluations = self.evaluation_limit(algorithm, count);
        let seconds_per_city = match (algorithm, self.job.text("crossover")) {
            (_, Some("erx" | "eax" | "opx" | "hx-tsai")) | ("brood-ga", None) => 3e-8,
            _ => 8e-9,
        };
        match (self.experiment.probe, algorithm) {
            (Probe::Constructions, _) => 2e-6 * cities * cities,
            (Probe::Parts, _) => 3e-5 * cities,
            (Probe::GlobalEdges, _) => 4e-4 * cities,
            (_, "hsga") => 3e-8 * cities.powi(2) * cities.min(2000.0),
            (_, "gpx-ga") => 2e-6 * cities * evaluations.unwrap_or(510.0),
            (_, "clk") => 4e-4 * evaluations.unwrap_or(cities),
            (_, "auto" | "eax" | "local" | "exact") => 1.5e-3 * cities,
            _ => seconds_per_city * cities * evaluations.unwrap_or(4e5),
        }
    }

    /// Estimates how many evaluations the settings allow, if they limit evaluations or generations.
    fn evaluation_limit(&self, algorithm: &str, cities: usize) -> Option<f64> {
        let setting = |name| self.job.number(name, cities);
        if let Some(evaluations) = setting("evaluations") {
            return Some(evaluations);
        }
        let is_brood = algorithm == "brood-ga";
        let population =
            setting("population").unwrap_or(if is_brood { cities as f64 } else { 100.0 });
        let children = setting("children").unwrap_or(if is_brood { 20.0 } else { 1.0 });
        Some(setting("generations")? * population * children)
    }
}

/// One choice from each axis.
#[derive(Clone)]
struct Variant {
    labels: Vec<String>,
    settings: Values,
}

impl Variant {
    /// Overrides the variant's settings with those in `top`. A key and its `-per-city` form count
    /// as the same setting.
    fn overlay(&mut self, top: &Values) {
        for (key, value) in top.iter().filter(|(key, _)| *key != "label") {
            let setting = key.trim_end_matches("-per-city");
            self.settings.retain(|old, _| old.trim_end_matches("-per-city") != setting);
            self.settings.insert(key.clone(), value.clone());
        }
    }
}

/// Returns every combination of one choice from each axis. The `group`'s settings are the defaults.
fn variants(experiment: &Experiment, group: Option<&Values>, size: Size) -> Result<Vec<Variant>> {
    let mut base = Variant { labels: Vec::new(), settings: group.cloned().unwrap_or_default() };
    base.overlay(&experiment.settings);
    let mut variants = vec![base];
    for axis in &experiment.axes {
        let mut longer = Vec::new();
        for variant in &variants {
            for choice in axis {
                let label = choice.get("label").and_then(Value::as_str);
                let mut variant = variant.clone();
                variant.labels.push(label.context("a choice has no label")?.to_owned());
                variant.overlay(choice);
                longer.push(variant);
            }
        }
        variants = longer;
    }
    if let Some(for_size) = experiment.sizes.get(&size) {
        for variant in &mut variants {
            variant.overlay(for_size);
        }
    }
    Ok(variants)
}

/// An instance that an experiment names, either directly or through a group.
struct Named<'a> {
    instance: &'a str,
    group: Option<&'a str>,
}

fn instances<'a>(suite: &'a Suite, experiment: &'a Experiment, size: Size) -> Vec<Named<'a>> {
    let mut named = Vec::new();
    for name in experiment.instances.at(size) {
        if let Some(members) = suite.groups.get(name) {
            for instance in members.at(size) {
                named.push(Named { instance, group: Some(name) });
            }
        } else {
            named.push(Named { instance: name, group: None });
        }
    }
    named
}

fn plan_experiment<'a>(
    suite: &'a Suite,
    experiment: &'a Experiment,
    size: Size,
) -> Result<Vec<Planned<'a>>> {
    let mut planned = Vec::new();
    for Named { instance, group } in instances(suite, experiment, size) {
        let cities = match suite.instances.get(instance) {
            Some(own) => own.cities,
            None => Some(manifest::instance(instance)?.cities),
        };
        let of_group = group.and_then(|name| suite.group_settings.get(name));
        for variant in &variants(experiment, of_group, size)? {
            let job = Job {
                experiment: experiment.name.clone(),
                instance: instance.to_owned(),
                variant: variant.labels.clone(),
                seed: 0,
                settings: variant.settings.clone(),
            };
            job.settings_for(cities.unwrap_or(CITIES_FOR_CHECK))
                .with_context(|| job.variant.join(", "))?;
            for seed in 1..=*experiment.runs.at(size) {
                let job = Job { seed, ..job.clone() };
                planned.push(Planned { job, suite, experiment, group, cities });
            }
        }
    }
    Ok(planned)
}

/// Lists the suite's runs at this size, and checks their settings as far as is possible without
/// loading the instances.
pub fn plan(suite: &Suite, size: Size) -> Result<Vec<Planned<'_>>> {
    let mut planned = Vec::new();
    for experiment in &suite.experiments {
        let place = || format!("in {}, experiment `{}`", suite.path.display(), experiment.name);
        planned.extend(plan_experiment(suite, experiment, size).with_context(place)?);
    }
    let mut names = BTreeSet::new();
    for name in planned.iter().map(|planned| planned.job.name()) {
        ensure!(names.insert(name.clone()), "{} has this run twice: {name}", suite.path.display());
    }
    Ok(planned)
}
