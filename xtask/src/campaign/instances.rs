//! The instances that a campaign runs on.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use anyhow::{Context, Result, bail};
use tsp_instance::{City, Problem};
use tsp_solve::{Construction, Instance, Reader, Settings, Tour};

use super::plan::Planned;
use super::suite::{OwnInstance, Suite};
use crate::tsplib::manifest::{self, Entry};
use crate::tsplib::{Library, Sources};

const CONSTRUCTIONS: [Construction; 4] = [
    Construction::NearestNeighbor,
    Construction::DoubleNearestNeighbor,
    Construction::NearestInsertion,
    Construction::FarthestInsertion,
];
/// Up to this many cities, the constructions start from every city. Larger instances use
/// `SAMPLED_STARTS` evenly spaced cities, to save time. These values are not tuned.
const MAX_CITIES_FOR_ALL_STARTS: usize = 500;
const SAMPLED_STARTS: usize = 100;

/// An instance in memory, and what is known of its optimum.
#[derive(Debug)]
pub struct Loaded {
    pub instance: Instance,
    pub optimum: Option<f64>,
    best_tour: OnceLock<Tour>,
    constructed_tours: OnceLock<Vec<Tour>>,
}

impl Loaded {
    fn new(instance: Instance, optimum: Option<f64>) -> Self {
        Self { instance, optimum, best_tour: OnceLock::new(), constructed_tours: OnceLock::new() }
    }

    /// Returns an optimal tour if the optimal length is known, and otherwise the best tour that
    /// `auto` finds.
    pub fn best_tour(&self) -> &Tour {
        self.best_tour.get_or_init(|| {
            let mut settings = Settings::new().threads(1);
            if let Some(optimum) = self.optimum {
                settings = settings.target(optimum);
            }
            let solution = tsp_solve::solve(&self.instance, &settings);
            solution.expect("`auto` solves any instance with a tour").tour().clone()
        })
    }

    /// Returns the distinct tours that Bechberger's four constructions build from the starting
    /// cities.
    pub fn constructed_tours(&self) -> &[Tour] {
        self.constructed_tours.get_or_init(|| {
            let problem = Problem::new(self.instance.clone());
            let cities = problem.city_count();
            let step = if cities <= MAX_CITIES_FOR_ALL_STARTS {
                1
            } else {
                cities.div_ceil(SAMPLED_STARTS)
            };
            let mut seen = BTreeSet::new();
            let mut tours = Vec::new();
            for first in (0..cities as City).step_by(step) {
                for construction in CONSTRUCTIONS {
                    let tour = construction.build_from(&problem, first);
                    let tour = tour.expect("these constructions take any distances");
                    let mut from_zero = tour.clone();
                    from_zero.rotate_to(0);
                    if seen.insert(Vec::from(from_zero)) {
                        tours.push(tour);
                    }
                }
            }
            tours
        })
    }
}

/// The key includes the suite, because two suites may use the same name for different instances.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    suite: String,
    instance: String,
}

impl Key {
    fn of(planned: &Planned<'_>) -> Self {
        Self { suite: planned.suite.name.clone(), instance: planned.job.instance.clone() }
    }
}

/// The instances that a list of runs needs. TSPLIB instances that are unavailable are left out.
#[derive(Debug)]
pub struct Instances(BTreeMap<Key, Loaded>);

impl Instances {
    /// If `sources` is `None`, all TSPLIB instances are left out.
    pub fn load(planned: &[Planned<'_>], sources: Option<&Sources>) -> Result<Self> {
        let library = Library::locate();
        let from_tsplib = tsplib_entries(planned)?;
        let missing = match sources {
            Some(sources) => library.provide(from_tsplib, sources)?,
            None => from_tsplib,
        };
        let needed: BTreeMap<Key, &Suite> =
            planned.iter().map(|planned| (Key::of(planned), planned.suite)).collect();
        let mut loaded = BTreeMap::new();
        for (key, suite) in needed {
            if let Some(own) = suite.instances.get(&key.instance) {
                let instance = own_instance(own, suite)
                    .with_context(|| format!("instance `{}`", key.instance))?;
                loaded.insert(key, Loaded::new(instance, own.optimum));
                continue;
            }
            let entry = manifest::instance(&key.instance)?;
            if !missing.contains(&entry) {
                let instance = Reader::new().read_file(library.path(entry))?.into_instance();
                loaded.insert(key, Loaded::new(instance, Some(entry.optimum as f64)));
            }
        }
        Ok(Self(loaded))
    }

    pub fn of(&self, planned: &Planned<'_>) -> Option<&Loaded> {
        self.0.get(&Key::of(planned))
    }
}

/// Lists the TSPLIB files that the runs need, without duplicates.
fn tsplib_entries(planned: &[Planned<'_>]) -> Result<Vec<&'static Entry>> {
    let mut entries = Vec::new();
    for Planned { job, suite, .. } in planned {
        if !suite.instances.contains_key(&job.instance) {
            entries.push(manifest::instance(&job.instance)?);
        }
    }
    entries.sort_by_key(|entry| &entry.file);
    entries.dedup();
    Ok(entries)
}

fn own_instance(own: &OwnInstance, suite: &Suite) -> Result<Instance> {
    match (&own.file, own.pattern.zip(own.cities)) {
        (Some(file), None) => {
            let mut reader = Reader::new();
            if let Some(metric) = own.metric {
                reader = reader.metric(metric);
            }
            Ok(reader.read_file(suite.path.with_file_name("").join(file))?.into_instance())
        }
        (None, Some((pattern, cities))) => {
            let mut instance = pattern.generate(cities, own.seed)?;
            if let Some(metric) = own.metric {
                instance = instance.with_metric(metric)?;
            }
            Ok(instance)
        }
        _ => bail!("give either `file`, or `pattern` and `cities`"),
    }
}
