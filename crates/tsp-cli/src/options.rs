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
use crate::threads::MOST_CITIES_FOR_ONE_THREAD;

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
        /// End at a tour this short
        #[arg(value_name = "LENGTH", allow_negative_numbers = true, help_heading = "When to stop")]
        target: f64,
        /// End after this many generations
        #[arg(value_name = "N", help_heading = "When to stop")]
        generations: u64,
        /// End after this many tours have been evaluated
        #[arg(value_name = "N", help_heading = "When to stop")]
        evaluations: u64,
        /// Go on until the tour is proven optimal; for real distances, to within a stated tolerance
        #[arg(num_args = 0, default_missing_value = "true", help_heading = "When to stop")]
        prove: bool,
        /// The way to search; see `tsp list` for all names [default: auto]
        #[arg(value_name = "NAME", help_heading = "Search")]
        algorithm: Algorithm,
        /// One seed gives one tour, on any number of threads [default: 0]
        #[arg(value_name = "N", help_heading = "Search")]
        seed: u64,
        /// How many threads to use [default: every core]
        #[arg(value_name = "N", help_heading = "Search")]
        threads: usize,
        /// How the first tours are made
        #[arg(value_name = "NAME", help_heading = "Parts of an algorithm")]
        init: Construction,
        /// How tours are improved
        #[arg(value_name = "NAME", help_heading = "Parts of an algorithm")]
        local_search: LocalSearch,
        /// How many tours the population has
        #[arg(value_name = "N", help_heading = "Parts of an algorithm")]
        population: usize,
        /// How many children a pair of parents has
        #[arg(value_name = "N", help_heading = "Parts of an algorithm")]
        children: usize,
        /// End the search after this many generations in a row with no shorter tour
        #[arg(value_name = "N", help_heading = "When to stop")]
        stall: u64,
        /// How parents are chosen
        #[arg(value_name = "NAME", help_heading = "Parts of an algorithm")]
        selection: SelectionKind,
        /// How many members a tournament has [default: 2 to 10]
        #[arg(value_name = "N", help_heading = "Parts of an algorithm")]
        tournament_size: usize,
        /// How a child is made
        #[arg(value_name = "NAME", help_heading = "Parts of an algorithm")]
        crossover: CrossoverKind,
        /// What the genes mean. Only `opx` has a choice: ordinal or random-key
        #[arg(value_name = "NAME", help_heading = "Parts of an algorithm")]
        representation: Representation,
        /// How a child is changed
        #[arg(value_name = "NAME", help_heading = "Parts of an algorithm")]
        mutation: MutationKind,
        /// The share of the children that are mutated
        #[arg(value_name = "SHARE", help_heading = "Parts of an algorithm")]
        mutation_rate: f64,
        /// How many times in a row a child is mutated, if it is
        #[arg(value_name = "N", help_heading = "Parts of an algorithm")]
        mutations: usize,
        /// Who survives
        #[arg(value_name = "NAME", help_heading = "Parts of an algorithm")]
        survival: Survival,
        /// For `hga`, the share of the tours that undergo crossover
        #[arg(value_name = "SHARE", help_heading = "Parts of an algorithm")]
        crossover_share: f64,
        /// For `hga`, the share of the tours that undergo 2-opt
        #[arg(value_name = "SHARE", help_heading = "Parts of an algorithm")]
        two_opt_share: f64,
        /// For `hga`, the share of the tours that undergo Or-opt
        #[arg(value_name = "SHARE", help_heading = "Parts of an algorithm")]
        or_opt_share: f64,
        /// For `cleanup-ga`, whether children are repaired
        #[arg(value_name = "BOOL", help_heading = "Parts of an algorithm")]
        cleanup: bool,
        /// Find a path, with no way back
        #[arg(num_args = 0, default_missing_value = "true", help_heading = "Problem")]
        open: bool,
        /// Also compute a lower bound, and so a proven gap
        #[arg(num_args = 0, default_missing_value = "true", help_heading = "Output")]
        bound: bool,
    }
    others {
        /// End within this time from start-up
        #[arg(value_name = "SECONDS", allow_negative_numbers = true, help_heading = "When to stop")]
        time_limit: f64,
        /// Begin at this city, by number or label. Without --open or --end, it only rotates the tour
        #[arg(value_name = "CITY", help_heading = "Problem")]
        start: CityName,
        /// Finish at this city. It makes a path, or a round trip if it is the start
        #[arg(value_name = "CITY", help_heading = "Problem")]
        end: CityName,
        /// Start from this tour; the answer is never longer
        #[arg(value_name = "FILE", help_heading = "Search")]
        initial_tour: PathBuf,
        /// Write the tour: as CSV, TSV, JSON, GeoJSON, GPX or KML by the extension, or else as TSPLIB; `-` is standard output
        #[arg(short, value_name = "FILE", help_heading = "Output")]
        output: PathBuf,
        /// Write best length, mean length and diversity by generation
        #[arg(value_name = "FILE.csv", help_heading = "Output")]
        trace: PathBuf,
        /// Draw the tour
        #[arg(value_name = "FILE.svg", help_heading = "Output")]
        plot: PathBuf,
        /// Save the search as it goes, and when it stops. An earlier one is kept as FILE.1, FILE.2 and so on
        #[arg(value_name = "FILE", help_heading = "Checkpoints")]
        checkpoint: PathBuf,
        /// How often to save it [default: 10]
        #[arg(value_name = "SECONDS", help_heading = "Checkpoints")]
        checkpoint_interval: f64,
        /// Go on from a checkpoint, with its settings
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
    /// These options, with those of the settings file at `path` for what they leave out.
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

    /// How many threads a search of `cities` gets, unless that is one for each core.
    pub fn threads_for(&self, cities: usize) -> Option<usize> {
        let is_default_search =
            self.algorithm.is_none_or(|it| it == Algorithm::Auto) && self.time_limit.is_none();
        let may_be_long = self.prove == Some(true) || self.resume.is_some();
        let is_brief = is_default_search && !may_be_long && cities <= MOST_CITIES_FOR_ONE_THREAD;
        self.threads.or(is_brief.then_some(1))
    }

    /// The settings that need no instance to make sense, checked.
    pub fn settings(&self) -> Result<Settings, Failure> {
        let mut settings = self.plain_settings();
        if let Some(limit) = self.time_limit {
            settings = settings.time_limit(seconds("time-limit", limit)?);
        }
        // A checkpoint brings the algorithm that the rest must suit.
        if self.resume.is_none() {
            settings.check()?;
        }
        Ok(settings)
    }
}
