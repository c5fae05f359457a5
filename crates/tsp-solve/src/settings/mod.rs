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

/// This limit only exists to catch typing mistakes.
const MAX_THREADS: usize = 4096;
/// The limit on the population size times the number of cities. `eax` needs 16 bytes per entry, so
/// this is 8 GB.
const MAX_POPULATION_ENTRIES: usize = 500_000_000;

/// Defines [`Settings`]: those that every algorithm reads, and those that only some do.
macro_rules! settings {
    (
        common { $($(#[$common_doc:meta])* $common:ident: $common_type:ty,)+ }
        specific { $($(#[$doc:meta])* $field:ident = $name:literal: $type:ty,)+ }
    ) => {
        /// The algorithm, its parameters and the stop rules. Unset values take the algorithm's
        /// defaults.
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
        /// The search algorithm. The default is [`Algorithm::Auto`].
        algorithm: Algorithm,
        /// The random seed, which defaults to 0. Without a time limit, the same seed gives the same
        /// tour on any number of threads.
        seed: u64,
        /// How many threads to use. The default is every core, or the current rayon pool.
        threads: usize,
        /// Stops the search at a tour of this length or shorter. `auto` and `clk` continue until
        /// they find one.
        target: f64,
        /// Also computes a lower bound, using up to half of any time limit. The search stops if its
        /// tour meets the bound.
        bound: bool,
        /// Runs branch and cut after the search, until the tour is proven optimal to within
        /// [`Solution::tolerance`](crate::Solution::tolerance).
        ///
        /// The search gets at most half of any time limit, and the other stop rules apply only to
        /// the search. A run that is stopped early returns its best tour and bound.
        prove: bool,
        /// Asks for an open path, which does not return to its first city.
        open: bool,
        /// The city to start at. For a round trip, this only decides which city is listed first.
        start: City,
        /// The city to end at. The result is an open path, or a round trip if this is also the
        /// start.
        end: City,
    }
    specific {
        /// Ends the search after this many generations.
        generations = "generations": u64,
        /// Ends the search once it has evaluated this many tours, at the end of a generation.
        evaluations = "evaluations": u64,
        /// How many tours the population has.
        population = "population": usize,
        /// The maximum number of children per pair of parents.
        children = "children": usize,
        /// The construction heuristic that builds the initial tours.
        init = "init": Construction,
        /// The local search that improves tours.
        local_search = "local-search": LocalSearch,
        /// Ends the search after this many generations in a row with no shorter tour.
        stall = "stall": u64,
        /// The selection method that chooses parents.
        selection = "selection": SelectionKind,
        /// The number of tours in each selection tournament. By default it varies from 2 to 10.
        tournament_size = "tournament-size": usize,
        /// The crossover operator that combines two parents into a child.
        crossover = "crossover": CrossoverKind,
        /// How a tour is encoded as genes. Only the crossover `opx` offers a choice: ordinal or
        /// random-key.
        representation = "representation": Representation,
        /// The mutation operator that is applied to children.
        mutation = "mutation": MutationKind,
        /// The share of the children that are mutated.
        mutation_rate = "mutation-rate": f64,
        /// The number of mutations applied to each mutated child.
        mutations = "mutations": usize,
        /// The rule that chooses which tours survive to the next generation.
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
    /// Returns the default settings: `auto`, with an effort that depends only on the instance.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the search within this time. `auto` scales its effort to the limit, and both `auto`
    /// and `clk` use all of it.
    #[must_use]
    pub fn time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit: Some(time_limit.as_secs_f64()), ..self }
    }

    /// Checks all that can be checked without an instance.
    ///
    /// # Errors
    /// Fails if a setting is invalid, or does not apply to the algorithm.
    pub fn check(&self) -> Result<(), SolveError> {
        let algorithm = self.chosen_algorithm();
        if let Some(setting) = self.specific_names().find(|s| !algorithm.reads(s)) {
            return Err(SolveError::SettingDoesNotApply { setting, algorithm });
        }
        self.check_values()
    }

    /// Like [`Settings::check`], but for a custom search, to which only the driver's settings
    /// apply.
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

    /// Returns the last city of a path. It is `None` if the end is also the start, which means a
    /// round trip.
    pub(crate) fn end_of_path(&self) -> Option<City> {
        self.end.filter(|&end| Some(end) != self.start)
    }

    /// Whether a proof follows the search, when the closed problem has this many `cities`.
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
