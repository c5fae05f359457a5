//! What to search with, and when to stop.

mod algorithm;
mod conflicts;

use std::ops::RangeInclusive;
use std::time::Duration;

use tsp_heuristics::Exact;

pub use self::algorithm::Algorithm;
pub(crate) use self::conflicts::HgaShares;
use crate::{
    City, Construction, CrossoverKind, Instance, LocalSearch, MutationKind, Representation,
    SelectionKind, SolveError, Survival,
};

/// It is a judgement, there to catch a slip of the keyboard.
const MAX_THREADS: usize = 4096;
/// The most members times cities. At the 16 bytes that `eax` takes for each, it is 8 GB.
const MAX_POPULATION_ENTRIES: usize = 500_000_000;

/// Defines [`Settings`]: those that every algorithm reads, and those that only some do.
macro_rules! settings {
    (
        common { $($(#[$common_doc:meta])* $common:ident: $common_type:ty,)+ }
        specific { $($(#[$doc:meta])* $field:ident = $name:literal: $type:ty,)+ }
    ) => {
        /// What to search with, and when to stop. What is not set has the algorithm's default.
        ///
        /// With serde, each key is the name of a method here with `-` for `_`, and `time-limit` is
        /// in seconds. A setting that the algorithm would ignore is an error when solving.
        ///
        /// ```
        /// use std::time::Duration;
        /// use tsp_solve::{Algorithm, Settings};
        ///
        /// let settings = Settings::new()
        ///     .algorithm(Algorithm::Eax)
        ///     .population(300)
        ///     .time_limit(Duration::from_secs(10));
        /// assert!(settings.check().is_ok());
        /// assert!(settings.algorithm(Algorithm::Clk).check().is_err());
        /// ```
        #[derive(Debug, Clone, Default, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
        pub struct Settings {
            #[serde(skip_serializing_if = "Option::is_none")]
            pub(crate) time_limit: Option<f64>,
            $(#[serde(skip_serializing_if = "Option::is_none")]
            pub(crate) $common: Option<$common_type>,)+
            $(#[serde(skip_serializing_if = "Option::is_none")]
            pub(crate) $field: Option<$type>,)+
        }

        impl Settings {
            $($(#[$common_doc])*
            #[must_use]
            pub fn $common(self, $common: $common_type) -> Self {
                Self { $common: Some($common), ..self }
            })+

            $($(#[$doc])*
            #[must_use]
            pub fn $field(self, $field: $type) -> Self {
                Self { $field: Some($field), ..self }
            })+

            fn specific_names(&self) -> impl Iterator<Item = &'static str> {
                [$(self.$field.map(|_| $name)),+].into_iter().flatten()
            }
        }
    };
}

settings! {
    common {
        /// The way to search. The default is [`Algorithm::Auto`].
        algorithm: Algorithm,
        /// One seed gives one tour on any number of threads, unless there is a time limit.
        /// The default is 0.
        seed: u64,
        /// How many threads to use. The default is every core, or the current rayon pool.
        threads: usize,
        /// Ends the search at a tour this short. `auto` and `clk` go on until they find one.
        target: f64,
        /// Also computes a lower bound, in up to half of any time limit. A tour that meets it ends
        /// the search.
        bound: bool,
        /// Goes on after the search, by branch and cut, until the tour is proven to be the shortest: see
        /// [`Solution::tolerance`](crate::Solution::tolerance). The search gets half of any time limit at most,
        /// and the other stop rules end only the search. A run that is cut short gives its best tour and bound.
        prove: bool,
        /// Asks for a path, which has no way back to its first city.
        open: bool,
        /// The city to begin at. For a tour, this only decides where it is written from.
        start: City,
        /// The city to finish at. It makes a path, unless it is the start, which makes a round trip.
        end: City,
    }
    specific {
        /// Ends the search after this many generations.
        generations = "generations": u64,
        /// Ends the search once it has evaluated this many tours, at the end of a generation.
        evaluations = "evaluations": u64,
        /// How many tours the population has.
        population = "population": usize,
        /// How many children a pair of parents has at most.
        children = "children": usize,
        /// How the first tours are made.
        init = "init": Construction,
        /// How tours are improved.
        local_search = "local-search": LocalSearch,
        /// Ends the search after this many generations in a row with no shorter tour.
        stall = "stall": u64,
        /// How parents are chosen.
        selection = "selection": SelectionKind,
        /// How many members a tournament has, in place of 2 to 10.
        tournament_size = "tournament-size": usize,
        /// How a child is made.
        crossover = "crossover": CrossoverKind,
        /// What the genes mean. Only `opx` has a choice: ordinal or random-key.
        representation = "representation": Representation,
        /// How a child is changed.
        mutation = "mutation": MutationKind,
        /// The share of the children that are mutated.
        mutation_rate = "mutation-rate": f64,
        /// How many times in a row a child is mutated, if it is.
        mutations = "mutations": usize,
        /// Who survives.
        survival = "survival": Survival,
        /// For `hga`, the share of the tours that undergo crossover.
        crossover_share = "crossover-share": f64,
        /// For `hga`, the share of the tours that undergo 2-opt.
        two_opt_share = "two-opt-share": f64,
        /// For `hga`, the share of the tours that undergo Or-opt.
        or_opt_share = "or-opt-share": f64,
        /// For `cleanup-ga`, whether children are repaired.
        cleanup = "cleanup": bool,
    }
}

impl Settings {
    /// The defaults: `auto`, with an effort that depends on the instance alone.
    pub fn new() -> Self {
        Self::default()
    }

    /// Ends the search within this time. `auto` plans for it, and `auto` and `clk` use all of it.
    #[must_use]
    pub fn time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit: Some(time_limit.as_secs_f64()), ..self }
    }

    /// Checks all that can be checked without an instance.
    ///
    /// # Errors
    /// If a setting makes no sense, or does not apply to the algorithm.
    pub fn check(&self) -> Result<(), SolveError> {
        let algorithm = self.chosen_algorithm();
        if let Some(setting) = self.specific_names().find(|s| !algorithm.reads(s)) {
            return Err(SolveError::SettingDoesNotApply { setting, algorithm });
        }
        self.check_values()
    }

    /// As [`Settings::check`], for a custom search. The driver's own settings are all that apply.
    pub(crate) fn check_for_custom_search(&self) -> Result<(), SolveError> {
        let unused = match self.algorithm {
            Some(_) => Some("algorithm"),
            None => {
                self.specific_names().find(|&name| !matches!(name, "generations" | "evaluations"))
            }
        };
        if let Some(setting) = unused {
            return Err(SolveError::invalid(setting, "does not apply to a custom search"));
        }
        self.check_values()
    }

    fn check_values(&self) -> Result<(), SolveError> {
        if self.time_limit.is_some_and(|seconds| Duration::try_from_secs_f64(seconds).is_err()) {
            return Err(SolveError::invalid(
                "time-limit",
                "must be a number of seconds, 0 or more",
            ));
        }
        if self.target.is_some_and(|target| !target.is_finite()) {
            return Err(SolveError::invalid("target", "must be a finite length"));
        }
        if self.end.is_some() && self.end == self.start && self.open == Some(true) {
            return Err(SolveError::invalid(
                "end",
                "is the same city as `start`, which makes a round trip, but `open` asks for a path; leave \
                 out one of the two",
            ));
        }
        if self.end_of_path().is_some() && self.open == Some(false) {
            return Err(SolveError::invalid("end", "makes a path, but `open` is false"));
        }
        within("threads", self.threads, 1..=MAX_THREADS)?;
        within("population", self.population, 2..=1_000_000)?;
        within("children", self.children, 1..=10_000)?;
        within("mutations", self.mutations, 1..=10_000)?;
        within("tournament-size", self.tournament_size, 1..=10_000)?;
        within("stall", self.stall, 1..=u64::MAX)?;
        within("mutation-rate", self.mutation_rate, 0.0..=1.0)?;
        within("crossover-share", self.crossover_share, 0.0..=1.0)?;
        within("two-opt-share", self.two_opt_share, 0.0..=1.0)?;
        within("or-opt-share", self.or_opt_share, 0.0..=1.0)?;
        conflicts::check(self)
    }

    pub(crate) fn chosen_algorithm(&self) -> Algorithm {
        self.algorithm.unwrap_or_default()
    }

    pub(crate) fn chosen_seed(&self) -> u64 {
        self.seed.unwrap_or(0)
    }

    pub(crate) fn is_open(&self) -> bool {
        self.open == Some(true) || self.end_of_path().is_some()
    }

    /// The city to finish at, unless it is the start. A round trip comes back there by itself.
    pub(crate) fn end_of_path(&self) -> Option<City> {
        self.end.filter(|&end| Some(end) != self.start)
    }

    /// Whether a proof follows the search, for a closed tour of so many `cities`.
    pub(crate) fn proves(&self, cities: usize) -> bool {
        let is_beyond_table =
            self.algorithm == Some(Algorithm::Exact) && cities > Exact::MAX_CITIES;
        self.prove == Some(true) || is_beyond_table
    }

    /// Whether the user has said when to stop.
    pub(crate) fn has_stop_rule(&self) -> bool {
        let has_budget = self.generations.is_some() || self.evaluations.is_some();
        has_budget || self.time_limit.is_some() || self.target.is_some()
    }
}

fn within<T: PartialOrd + std::fmt::Display>(
    setting: &'static str,
    value: Option<T>,
    range: RangeInclusive<T>,
) -> Result<(), SolveError> {
    match value {
        Some(value) if !range.contains(&value) => {
            let reason = format!("must be from {} to {}, not {value}", range.start(), range.end());
            Err(SolveError::invalid(setting, reason))
        }
        _ => Ok(()),
    }
}

/// Refuses a population that would not fit in the memory of most machines.
pub(crate) fn check_memory(population: usize, instance: &Instance) -> Result<(), SolveError> {
    let most = MAX_POPULATION_ENTRIES / instance.city_count();
    if population > most {
        let reason = format!("must be {most} at most for this many cities, not {population}");
        return Err(SolveError::invalid("population", reason));
    }
    Ok(())
}
