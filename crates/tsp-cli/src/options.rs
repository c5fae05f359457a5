//! The options of `solve`, from flags and from a settings file.

use std::path::{Path, PathBuf};
use std::time::Duration;

use tsp_solve::{
    Algorithm, Construction, CrossoverKind, LocalSearch, MutationKind, Representation,
    SelectionKind, Settings, Survival,
};

use crate::city_name::CityName;
use crate::failure::Failure;
use crate::input::InputOptions;
use crate::threads::MAX_CITIES_FOR_ONE_THREAD;

/// The newest version of the settings file. A file with no `version` is of version 1.
const VERSION: u32 = 1;

/// Defines [`Options`], each of which is both a flag and a key of the settings file.
macro_rules! options {
    (
        settings { $($(#[$setting_meta:meta])* $setting:ident: $setting_type:ty,)+ }
        others { $($(#[$other_meta:meta])* $other:ident: $other_type:ty,)+ }
    ) => {
        #[derive(Debug, Clone, Default, clap::Args, serde::Deserialize)]
        #[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
        pub struct Options {
            #[arg(skip)]
            version: Option<u32>,
            $($(#[$setting_meta])* #[arg(long)] $setting: Option<$setting_type>,)+
            $($(#[$other_meta])* #[arg(long)] pub $other: Option<$other_type>,)+
            #[command(flatten)]
            pub input: InputOptions,
        }

        impl Options {
            fn or(self, defaults: Self) -> Self {
                Self {
                    version: defaults.version,
                    $($setting: self.$setting.or(defaults.$setting),)+
                    $($other: self.$other.or(defaults.$other),)+
                    input: self.input.or(defaults.input),
                }
            }

            fn plain_settings(&self) -> Settings {
                let mut settings = Settings::new();
                $(if let Some(value) = self.$setting {
                    settings = settings.$setting(value);
                })+
                settings
            }
        }
    };
}

options! {
    settings {
        /// Stop on finding a tour of this length or shorter
        #[arg(value_name = "LENGTH", allow_negative_numbers = true, help_heading = "When to stop")]
        target: f64,
        /// Stop after this many generations
        #[arg(value_name = "N", help_heading = "When to stop")]
        generations: u64,
        /// Stop after evaluating this many tours
        #[arg(value_name = "N", help_heading = "When to stop")]
        evaluations: u64,
        /// Continue until the tour is proven optimal. With non-integer distances, the proof holds
        /// to within a reported tolerance
        #[arg(num_args = 0, default_missing_value = "true", help_heading = "When to stop")]
        prove: bool,
        /// The search algorithm. `tsp list` shows the names for this and the other options
        /// [default: auto]
        #[arg(value_name = "NAME", help_heading = "Search")]
        algorithm: Algorithm,
        /// The random seed. Without a time limit, the same seed gives the same tour on any number
        /// of threads [default: 0]
        #[arg(value_name = "N", help_heading = "Search")]
        seed: u64,
        /// The number of threads [default: one per core]
        #[arg(value_name = "N", help_heading = "Search")]
        threads: usize,
        /// The construction heuristic that builds the initial tours
        #[arg(value_name = "NAME", help_heading = "Parts of an algorithm")]
        init: Construction,
        /// The local search that improves tours
        #[arg(value_name = "NAME", help_heading = "Parts of an algorithm")]
        local_search: LocalSearch,
        /// The number of tours in the population
        #[arg(value_name = "N", help_heading = "Parts of an algorithm")]
        population: usize,
        /// The number of children per pair of parents
        #[arg(value_name = "N", help_heading = "Parts of an algorithm")]
        children: usize,
        /// Stop after this many consecutive generations without a shorter tour
        #[arg(value_name = "N", help_heading = "When to stop")]
        stall: u64,
        /// The selection method that chooses parents
        #[arg(value_name = "NAME", help_heading = "Parts of an algorithm")]
        selection: SelectionKind,
        /// The number of tours in each selection tournament [default: 2 to 10]
        #[arg(value_name = "N", help_heading = "Parts of an algorithm")]
        tournament_size: usize,
        /// The crossover operator that combines two parents into a child
        #[arg(value_name = "NAME", help_heading = "Parts of an algorithm")]
        crossover: CrossoverKind,
        /// How a tour is encoded as genes. Only the crossover `opx` offers a choice: ordinal or
        /// random-key
        #[arg(value_name = "NAME", help_heading = "Parts of an algorithm")]
        representation: Representation,
        /// The mutation operator that is applied to children
        #[arg(value_name = "NAME", help_heading = "Parts of an algorithm")]
        mutation: MutationKind,
        /// The fraction of children that are mutated, from 0 to 1
        #[arg(value_name = "SHARE", help_heading = "Parts of an algorithm")]
        mutation_rate: f64,
        /// The number of mutations applied to each mutated child
        #[arg(value_name = "N", help_heading = "Parts of an algorithm")]
        mutations: usize,
        /// The rule that chooses which tours survive to the next generation
        #[arg(value_name = "NAME", help_heading = "Parts of an algorithm")]
        survival: Survival,
        /// For `hga`: the fraction of tours that undergo crossover
        #[arg(value_name = "SHARE", help_heading = "Parts of an algorithm")]
        crossover_share: f64,
        /// For `hga`: the fraction of tours that undergo 2-opt
        #[arg(value_name = "SHARE", help_heading = "Parts of an algorithm")]
        two_opt_share: f64,
        /// For `hga`: the fraction of tours that undergo Or-opt
        #[arg(value_name = "SHARE", help_heading = "Parts of an algorithm")]
        or_opt_share: f64,
        /// For `cleanup-ga`: whether to repair children that repeat a city
        #[arg(value_name = "BOOL", help_heading = "Parts of an algorithm")]
        cleanup: bool,
        /// Find an open path, which does not return to its first city
        #[arg(num_args = 0, default_missing_value = "true", help_heading = "Problem")]
        open: bool,
        /// Also compute a lower bound, which shows how far above the optimum the tour can be
        #[arg(num_args = 0, default_missing_value = "true", help_heading = "Output")]
        bound: bool,
    }
    others {
        /// Stop within this many seconds, including the time to read the input
        #[arg(value_name = "SECONDS", allow_negative_numbers = true, help_heading = "When to stop")]
        time_limit: f64,
        /// Start at this city, given by number or label. Without --open or --end, this only changes
        /// where the round trip is listed from
        #[arg(value_name = "CITY", help_heading = "Problem")]
        start: CityName,
        /// End at this city. The result is an open path, or a round trip if this is also the
        /// --start city
        #[arg(value_name = "CITY", help_heading = "Problem")]
        end: CityName,
        /// Start the search from the tour in this file. The result is never longer than that tour
        #[arg(value_name = "FILE", help_heading = "Search")]
        initial_tour: PathBuf,
        /// Write the tour to this file, or to standard output for `-`. The extension selects CSV,
        /// TSV, JSON, GeoJSON, GPX or KML; the default is TSPLIB
        #[arg(short, value_name = "FILE", help_heading = "Output")]
        output: PathBuf,
        /// Write the best length, mean length and diversity of each generation to a CSV file
        #[arg(value_name = "FILE.csv", help_heading = "Output")]
        trace: PathBuf,
        /// Draw the tour in an SVG file
        #[arg(value_name = "FILE.svg", help_heading = "Output")]
        plot: PathBuf,
        /// Save the state of the search to this file, periodically and when it stops. An existing
        /// file is kept as FILE.1, FILE.2 and so on
        #[arg(value_name = "FILE", help_heading = "Checkpoints")]
        checkpoint: PathBuf,
        /// The time between checkpoints [default: 10]
        #[arg(value_name = "SECONDS", help_heading = "Checkpoints")]
        checkpoint_interval: f64,
        /// Continue the search from this checkpoint, using the settings saved in it
        #[arg(value_name = "FILE", help_heading = "Checkpoints")]
        resume: PathBuf,
    }
}

pub fn seconds(flag: &str, seconds: f64) -> Result<Duration, Failure> {
    let refuse =
        |_| Failure::BadInput(format!("--{flag} must be 0 seconds or more, not {seconds}"));
    Duration::try_from_secs_f64(seconds).map_err(refuse)
}

impl Options {
    /// Returns these options, with unset ones taken from the settings file at `path`.
    pub fn over_file(self, path: &Path) -> Result<Self, Failure> {
        let refuse = |cause: &dyn std::fmt::Display| {
            Failure::BadInput(format!("{}: {}", path.display(), cause.to_string().trim_end()))
        };
        let text = std::fs::read_to_string(path).map_err(|error| refuse(&error))?;
        let table: toml::Table = text.parse().map_err(|error| refuse(&error))?;
        if table.get("version").is_some_and(|version| *version != toml::Value::from(VERSION)) {
            return Err(refuse(&format!("this release reads settings of version {VERSION} only")));
        }
        Ok(self.or(toml::from_str(&text).map_err(|error| refuse(&error))?))
    }

    /// Returns the number of threads for a search of `cities` cities. `None` means one per core.
    pub fn threads_for(&self, cities: usize) -> Option<usize> {
        let is_default_search =
            self.algorithm.is_none_or(|it| it == Algorithm::Auto) && self.time_limit.is_none();
        let may_be_long = self.prove == Some(true) || self.resume.is_some();
        let is_brief = is_default_search && !may_be_long && cities <= MAX_CITIES_FOR_ONE_THREAD;
        self.threads.or(is_brief.then_some(1))
    }

    /// Returns the checked settings, except for the start and end cities, which need the instance.
    pub fn settings(&self) -> Result<Settings, Failure> {
        let mut settings = self.plain_settings();
        if let Some(limit) = self.time_limit {
            settings = settings.time_limit(seconds("time-limit", limit)?);
        }
        // A resumed run takes its algorithm from the checkpoint, so its settings are checked later.
        if self.resume.is_none() {
            settings.check()?;
        }
        Ok(settings)
    }
}
