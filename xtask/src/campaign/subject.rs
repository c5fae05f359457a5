//! The instances that a campaign runs on.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use anyhow::{Context, Result, bail};
use tsp_solve::{Instance, Reader, Settings, Tour};

use super::plan::Planned;
use super::suite::{OwnInstance, Suite};
use crate::tsplib::{Library, Sources, manifest};

#[derive(Debug)]
pub struct Subject {
    pub instance: Instance,
    pub optimum: Option<f64>,
    best_tour: OnceLock<Tour>,
}

impl Subject {
    /// An optimal tour if the optimum is known, or else the best that `auto` finds.
    pub fn best_tour(&self) -> &Tour {
        self.best_tour.get_or_init(|| {
            let settings =
                self.optimum.into_iter().fold(Settings::new().threads(1), Settings::target);
            tsp_solve::solve(&self.instance, &settings)
                .expect("`auto` solves any instance with a tour")
                .tour()
                .clone()
        })
    }
}

fn own_instance(own: &OwnInstance, suite: &Suite) -> Result<Instance> {
    Ok(match (&own.file, own.pattern.zip(own.cities)) {
        (Some(file), None) => {
            let reader = own.metric.into_iter().fold(Reader::new(), Reader::metric);
            reader.read_file(suite.path.with_file_name("").join(file))?.into_instance()
        }
        (None, Some((pattern, cities))) => own
            .metric
            .into_iter()
            .try_fold(pattern.generate(cities, own.seed)?, Instance::with_metric)?,
        _ => bail!("give either `file`, or `pattern` and `cities`"),
    })
}

/// The instances of some runs, by suite and name. Those of TSPLIB that cannot be had are left out.
#[derive(Debug)]
pub struct Subjects(BTreeMap<(String, String), Subject>);

impl Subjects {
    pub fn load(planned: &[Planned<'_>], sources: Option<&Sources>) -> Result<Self> {
        let needed: BTreeMap<_, _> = planned.iter().map(|p| (Self::key(p), p.suite)).collect();
        let from_tsplib =
            needed.iter().filter(|((_, name), suite)| !suite.instances.contains_key(name));
        let mut entries: Vec<_> =
            from_tsplib.map(|((_, name), _)| manifest::instance(name)).collect::<Result<_>>()?;
        entries.sort_by_key(|entry| &entry.file);
        entries.dedup();
        let library = Library::locate();
        let missing = match sources {
            Some(sources) => library.provide(entries, sources)?,
            None => entries,
        };
        let mut subjects = BTreeMap::new();
        for (key, suite) in needed {
            let (instance, optimum) = if let Some(own) = suite.instances.get(&key.1) {
                (
                    own_instance(own, suite).with_context(|| format!("instance `{}`", key.1))?,
                    own.optimum,
                )
            } else {
                let entry = manifest::instance(&key.1)?;
                if missing.contains(&entry) {
                    continue;
                }
                (
                    Reader::new().read_file(library.path(entry))?.into_instance(),
                    Some(entry.optimum as f64),
                )
            };
            subjects.insert(key, Subject { instance, optimum, best_tour: OnceLock::new() });
        }
        Ok(Self(subjects))
    }

    pub fn of(&self, planned: &Planned<'_>) -> Option<&Subject> {
        self.0.get(&Self::key(planned))
    }

    fn key(planned: &Planned<'_>) -> (String, String) {
        (planned.suite.name.clone(), planned.job.instance.clone())
    }
}
