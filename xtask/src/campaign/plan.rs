//! From a suite to its list of runs.

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use tsp_solve::Settings;

use super::suite::{Experiment, Probe, Size, Suite, Values};
use crate::tsplib::manifest;

/// All that decides one run.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Job {
    pub experiment: String,
    pub instance: String,
    /// The label of its choice on each axis.
    pub variant: Vec<String>,
    pub seed: u64,
    pub settings: Values,
}

impl Job {
    /// The same for two jobs only if they are the same run.
    pub fn key(&self) -> String {
        serde_json::to_string(self).expect("a job is plain data")
    }

    pub fn name(&self) -> String {
        let parts: Vec<&str> = [&self.experiment, &self.instance]
            .into_iter()
            .chain(&self.variant)
            .map(String::as_str)
            .collect();
        format!("{}, seed {}", parts.join(", "), self.seed)
    }

    /// The settings for an instance of this many cities. A key that ends in `-per-city` is scaled.
    pub fn settings_for(&self, cities: usize) -> Result<Settings> {
        let mut values = Values::new();
        for (key, value) in &self.settings {
            if let Some(key) = key.strip_suffix("-per-city") {
                let each =
                    value.as_u64().with_context(|| format!("{key}-per-city is no whole number"))?;
                values.insert(key.to_owned(), each.saturating_mul(cities as u64).into());
            } else {
                values.insert(key.clone(), value.clone());
            }
        }
        ensure!(!values.contains_key("seed"), "each run gets its own seed, from 1 to `runs`");
        let settings: Settings = serde_json::from_value(values.into())?;
        settings.check()?;
        Ok(settings.seed(self.seed))
    }

    pub fn text(&self, setting: &str) -> Option<&str> {
        self.settings.get(setting)?.as_str()
    }

    pub fn number(&self, setting: &str, cities: usize) -> Option<f64> {
        let get = |key: &str| self.settings.get(key)?.as_f64();
        get(setting).or_else(|| Some(get(&format!("{setting}-per-city"))? * cities as f64))
    }
}

/// A job, and where in the suite it comes from.
#[derive(Debug)]
pub struct Planned<'a> {
    pub job: Job,
    pub suite: &'a Suite,
    pub experiment: &'a Experiment,
    pub group: Option<&'a str>,
    /// Unknown for a user's file, until it is read.
    pub cities: Option<usize>,
}

impl Planned<'_> {
    /// What tables and claims can pick it by.
    pub fn tags(&self) -> impl Iterator<Item = &str> {
        let Job { experiment, instance, variant, .. } = &self.job;
        [experiment, instance].into_iter().chain(variant).map(String::as_str).chain(self.group)
    }

    /// Rough seconds on one core, to order and share out the runs and to estimate their time.
    pub fn estimate(&self) -> f64 {
        let (job, count) = (&self.job, self.cities.unwrap_or(1000));
        let (cities, algorithm) = (count as f64, job.text("algorithm").unwrap_or("auto"));
        let population = job.number("population", count).unwrap_or(if algorithm == "brood-ga" {
            cities
        } else {
            100.0
        });
        let children = job.number("children", count).unwrap_or(if algorithm == "brood-ga" {
            20.0
        } else {
            1.0
        });
        let by_generations =
            job.number("generations", count).map(|generations| generations * population * children);
        let evaluations = job.number("evaluations", count).or(by_generations);
        let for_each_city = match (algorithm, job.text("crossover")) {
            (_, Some("erx" | "dpx" | "eax" | "opx")) | ("brood-ga", None) => 7e-8,
            _ => 1.5e-8,
        };
        let seconds = match (self.experiment.probe, algorithm) {
            (Probe::Constructions, _) => 2e-6 * cities * cities,
            (Probe::Parts, _) => 3e-5 * cities,
            (Probe::GlobalEdges, _) => 4e-4 * cities,
            (_, "hsga") => 4e-8 * cities.powi(2) * cities.min(2000.0),
            (_, "gpx-ga") => 5e-6 * cities * evaluations.unwrap_or(510.0),
            (_, "clk") => 4e-4 * evaluations.unwrap_or(cities),
            (_, "auto" | "eax" | "local" | "exact") => 1.5e-3 * cities,
            _ => for_each_city * cities * evaluations.unwrap_or(4e5),
        };
        job.number("time-limit", count).unwrap_or(seconds)
    }
}

/// Every combination of one choice from each axis: its labels and its settings.
fn variants(experiment: &Experiment, size: Size) -> Result<Vec<(Vec<String>, Values)>> {
    let overlay = |mut base: Values, top: &Values| {
        for (key, value) in top.iter().filter(|(key, _)| *key != "label") {
            base.retain(|old, _| {
                old.trim_end_matches("-per-city") != key.trim_end_matches("-per-city")
            });
            base.insert(key.clone(), value.clone());
        }
        base
    };
    let mut variants = vec![(Vec::new(), experiment.settings.clone())];
    for axis in &experiment.axes {
        let mut longer = Vec::new();
        for (labels, settings) in &variants {
            for choice in axis {
                let label = choice
                    .get("label")
                    .and_then(|label| label.as_str())
                    .context("a choice has no label")?;
                longer.push((
                    [&labels[..], &[label.to_owned()]].concat(),
                    overlay(settings.clone(), choice),
                ));
            }
        }
        variants = longer;
    }
    let for_size = experiment.sizes.get(&size).cloned().unwrap_or_default();
    Ok(variants
        .into_iter()
        .map(|(labels, settings)| (labels, overlay(settings, &for_size)))
        .collect())
}

fn plan_experiment<'a>(
    suite: &'a Suite,
    experiment: &'a Experiment,
    size: Size,
) -> Result<Vec<Planned<'a>>> {
    let (mut planned, variants) = (Vec::new(), variants(experiment, size)?);
    for name in experiment.instances.at(size) {
        let group = suite.groups.get(name).map(|group| group.at(size));
        for instance in group.map_or(std::slice::from_ref(name), Vec::as_slice) {
            let cities = match suite.instances.get(instance) {
                Some(own) => own.cities,
                None => Some(manifest::instance(instance)?.cities),
            };
            for (variant, settings) in variants.iter().cloned() {
                let job = Job {
                    experiment: experiment.name.clone(),
                    instance: instance.clone(),
                    variant,
                    seed: 0,
                    settings,
                };
                job.settings_for(cities.unwrap_or(100)).with_context(|| job.variant.join(", "))?;
                let group = group.map(|_| name.as_str());
                let with_seed = |seed| Planned {
                    job: Job { seed, ..job.clone() },
                    suite,
                    experiment,
                    group,
                    cities,
                };
                planned.extend((1..=*experiment.runs.at(size)).map(with_seed));
            }
        }
    }
    Ok(planned)
}

/// The suite's runs at this size, each checked as far as it can be without its instance.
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

/// Share `index` of `count`, from 0: each run, the dearest first, goes to the share with least so far.
pub fn shard(mut planned: Vec<Planned<'_>>, index: usize, count: usize) -> Vec<Planned<'_>> {
    planned.sort_by(|a, b| b.estimate().total_cmp(&a.estimate()));
    let mut loads = vec![0.0f64; count];
    planned.retain(|planned| {
        let lightest =
            (0..count).min_by(|&a, &b| loads[a].total_cmp(&loads[b])).expect("there is a share");
        loads[lightest] += planned.estimate().max(1e-3);
        lightest == index
    });
    planned
}
