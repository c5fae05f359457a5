//! Every documented item of `tsp-solve` in release 9dded15, with its signature and its traits.
//! If this file stops compiling, a user's program would too: mend the library, and not this file.
#![allow(dead_code, reason = "most of the checks are made by compiling")]
#![allow(clippy::type_complexity, reason = "a signature is spelled out in full")]
#![allow(clippy::extra_unused_lifetimes, reason = "the lifetimes are for the checks inside")]

#[path = "../../tsp-instance/tests/released_api/checks.rs"]
#[macro_use]
mod checks;

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::time::{Duration, Instant};

use serde::Serialize;
use serde::de::DeserializeOwned;
use tsp_solve::{
    Algorithm, Checkpoint, CheckpointError, Choice, City, Column, Construction, Cost, Crossover,
    CrossoverKind, DecimalMark, Distance, Doubt, Evolution, Exchange, FormatError, Ga, GaError,
    Gene, HeuristicError, Individual, Input, Instance, InstanceError, Interrupt, Length,
    LocalSearch, Metric, Mutation, MutationKind, NoBound, Parents, ParseNameError, Pattern,
    Problem, Progress, Random, ReadError, Reader, Representation, Search, Selection, SelectionKind,
    Settings, Solution, SolveError, SolveWarning, Solver, Statistics, Status, StopReason, Survival,
    Team, Tour, TourFormat, TourWriter, Warning,
};

use crate::checks::Plain;

fn free_items() {
    let _: fn(Team, Interrupt) -> Result<(), SolveError> = tsp_solve::assist;
    let _: fn(&Team) = tsp_solve::dismiss;
    let _: fn(&Instance, &Settings) -> Result<Solution, SolveError> = tsp_solve::solve;
    let _: fn(&[Instance], &Settings) -> Vec<Result<Solution, SolveError>> = tsp_solve::solve_many;
}

fn algorithm() {
    implements!(Algorithm: Default);
}

fn checkpoint() {
    implements!(Checkpoint: Plain + Clone + PartialEq);
    let _: fn(&Checkpoint) -> Vec<u8> = Checkpoint::to_bytes;
    let _: fn(&[u8]) -> Result<Checkpoint, CheckpointError> = Checkpoint::from_bytes;
}

fn checkpoint_error() {
    implements!(CheckpointError: Plain + Clone + Eq + Error);
    let _: fn(u64) -> CheckpointError = CheckpointError::Version;
    let _: fn(String) -> CheckpointError = CheckpointError::OtherSetting;
    let _ =
        [CheckpointError::NotACheckpoint, CheckpointError::Damaged, CheckpointError::OtherInstance];
}

fn no_bound() {
    implements!(NoBound: Plain + Copy + Eq + Hash + DeserializeOwned + Error + Serialize);
    let _ = [NoBound::NotAsked, NoBound::TooLarge, NoBound::OutOfTime];
}

fn progress<'a>() {
    implements!(Progress<'a>: Debug + Unpin);
    let _: fn(&Progress<'a>) -> Duration = Progress::elapsed;
    let _: fn(&Progress<'a>) -> f64 = Progress::best_length;
    let _: fn(&Progress<'a>) -> Tour = Progress::best_tour;
    let _: fn(&Progress<'a>) -> Option<f64> = Progress::lower_bound;
    let _: fn(&Progress<'a>) -> Option<f64> = Progress::mean_length;
    let _: fn(&Progress<'a>) -> Option<f64> = Progress::diversity;
    let _: fn(&Progress<'a>) -> u64 = Progress::generations;
    let _: fn(&Progress<'a>) -> u64 = Progress::evaluations;
}

fn settings() {
    implements!(Settings: Plain + Clone + Default + PartialEq + DeserializeOwned + Serialize);
    let _: fn(Settings, Algorithm) -> Settings = Settings::algorithm;
    let _: fn(Settings, u64) -> Settings = Settings::seed;
    let _: fn(Settings, usize) -> Settings = Settings::threads;
    let _: fn(Settings, f64) -> Settings = Settings::target;
    let _: fn(Settings, bool) -> Settings = Settings::bound;
    let _: fn(Settings, bool) -> Settings = Settings::prove;
    let _: fn(Settings, bool) -> Settings = Settings::open;
    let _: fn(Settings, City) -> Settings = Settings::start;
    let _: fn(Settings, City) -> Settings = Settings::end;
    let _: fn(Settings, u64) -> Settings = Settings::generations;
    let _: fn(Settings, u64) -> Settings = Settings::evaluations;
    let _: fn(Settings, usize) -> Settings = Settings::population;
    let _: fn(Settings, usize) -> Settings = Settings::children;
    let _: fn(Settings, Construction) -> Settings = Settings::init;
    let _: fn(Settings, LocalSearch) -> Settings = Settings::local_search;
    let _: fn(Settings, u64) -> Settings = Settings::stall;
    let _: fn(Settings, SelectionKind) -> Settings = Settings::selection;
    let _: fn(Settings, usize) -> Settings = Settings::tournament_size;
    let _: fn(Settings, CrossoverKind) -> Settings = Settings::crossover;
    let _: fn(Settings, Representation) -> Settings = Settings::representation;
    let _: fn(Settings, MutationKind) -> Settings = Settings::mutation;
    let _: fn(Settings, f64) -> Settings = Settings::mutation_rate;
    let _: fn(Settings, usize) -> Settings = Settings::mutations;
    let _: fn(Settings, Survival) -> Settings = Settings::survival;
    let _: fn(Settings, f64) -> Settings = Settings::crossover_share;
    let _: fn(Settings, f64) -> Settings = Settings::two_opt_share;
    let _: fn(Settings, f64) -> Settings = Settings::or_opt_share;
    let _: fn(Settings, bool) -> Settings = Settings::cleanup;
    let _: fn() -> Settings = Settings::new;
    let _: fn(Settings, Duration) -> Settings = Settings::time_limit;
    let _: fn(&Settings) -> Result<(), SolveError> = Settings::check;
}

fn solution() {
    implements!(Solution: Plain + Clone + PartialEq + DeserializeOwned + Serialize);
    let _: fn(&Solution) -> &Tour = Solution::tour;
    let _: for<'a> fn(&'a Solution, &'a Input) -> TourWriter<'a> = Solution::writer;
    let _: fn(&Solution) -> bool = Solution::is_open;
    let _: fn(&Solution) -> Length = Solution::length;
    let _: fn(&Solution) -> Result<Length, NoBound> = Solution::lower_bound;
    let _: fn(&Solution) -> f64 = Solution::tolerance;
    let _: fn(&Solution) -> StopReason = Solution::stop_reason;
    let _: fn(&Solution) -> Algorithm = Solution::algorithm;
    let _: fn(&Solution) -> u64 = Solution::seed;
    let _: fn(&Solution) -> Duration = Solution::elapsed;
    let _: fn(&Solution) -> u64 = Solution::generations;
    let _: fn(&Solution) -> u64 = Solution::evaluations;
    let _: fn(&Solution) -> &[SolveWarning] = Solution::warnings;
}

fn solve_error() {
    implements!(SolveError: Plain + Clone + Eq + Error + From<CheckpointError> + From<HeuristicError>);
    let _: fn(&'static str, Algorithm) -> SolveError =
        |setting, algorithm| SolveError::SettingDoesNotApply { setting, algorithm };
    let _: fn(&'static str, String) -> SolveError =
        |setting, reason| SolveError::InvalidSetting { setting, reason };
    let _: fn(HeuristicError) -> SolveError = SolveError::Heuristic;
    let _: fn(Algorithm, GaError) -> SolveError =
        |algorithm, reason| SolveError::Genetic { algorithm, reason };
    let _: fn(City, String, bool) -> SolveError =
        |city, name, is_inward| SolveError::CutOff { city, name, is_inward };
    let _: fn(CheckpointError) -> SolveError = SolveError::Checkpoint;
    let _: fn(String) -> SolveError = SolveError::CustomSearch;
    let _: fn(String) -> SolveError = SolveError::Threads;
    let _ = [SolveError::NoTour, SolveError::LengthOverflow];
}

fn solve_warning() {
    implements!(SolveWarning: Plain + Clone + PartialEq + Display + DeserializeOwned + Serialize);
    let _ =
        [SolveWarning::SearchNotRestored, SolveWarning::TakesStandIn, SolveWarning::CoarseCosts];
}

fn solver<'a>() {
    implements!(Solver<'a>: Debug + Send + Unpin);
    let _: fn(&'a Instance, &'a Settings) -> Solver<'a> = Solver::new;
    let _: fn(Solver<'a>, Tour) -> Solver<'a> = Solver::initial_tour;
    let _: fn(Solver<'a>, Checkpoint) -> Solver<'a> = Solver::resume;
    let _: fn(Solver<'a>, Interrupt) -> Solver<'a> = Solver::interrupt;
    fn on_progress<'a>(
        it: Solver<'a>,
        observer: impl FnMut(&Progress<'_>) + Send + 'a,
    ) -> Solver<'a> {
        Solver::on_progress(it, observer)
    }
    fn on_checkpoint<'a>(
        it: Solver<'a>,
        interval: Duration,
        keep: impl FnMut(&Checkpoint) + Send + 'a,
    ) -> Solver<'a> {
        Solver::on_checkpoint(it, interval, keep)
    }
    let _: fn(Solver<'a>, Team) -> Solver<'a> = Solver::team;
    fn custom_search<'a>(
        it: Solver<'a>,
        start: impl FnOnce(Problem, u64) -> Result<Box<dyn Search>, Box<dyn Error>> + Send + 'a,
    ) -> Solver<'a> {
        Solver::custom_search(it, start)
    }
    let _: fn(Solver<'a>, Instant) -> Solver<'a> = Solver::started_at;
    let _: fn(Solver<'a>) -> Result<Solution, SolveError> = Solver::run;
}

fn re_exports() {
    let _: Option<Choice> = None::<tsp_instance::Choice>;
    let _: Option<City> = None::<tsp_instance::City>;
    let _: Option<Column> = None::<tsp_instance::Column>;
    let _: Option<Construction> = None::<tsp_heuristics::Construction>;
    let _: Option<Cost> = None::<tsp_instance::Cost>;
    let _: Option<CrossoverKind> = None::<tsp_operators::crossover::CrossoverKind>;
    let _: Option<DecimalMark> = None::<tsp_instance::DecimalMark>;
    let _: Option<Doubt> = None::<tsp_instance::Doubt>;
    let _: Option<Evolution<Instance>> = None::<tsp_ga::Evolution<Instance>>;
    let _: Option<FormatError> = None::<tsp_instance::FormatError>;
    let _: Option<Ga<Instance>> = None::<tsp_ga::Ga<Instance>>;
    let _: Option<GaError> = None::<tsp_ga::GaError>;
    let _: Option<Gene> = None::<tsp_operators::Gene>;
    let _: Option<HeuristicError> = None::<tsp_heuristics::HeuristicError>;
    let _: Option<Individual> = None::<tsp_operators::Individual>;
    let _: Option<Input> = None::<tsp_instance::Input>;
    let _: Option<Instance> = None::<tsp_instance::Instance>;
    let _: Option<InstanceError> = None::<tsp_instance::InstanceError>;
    let _: Option<Interrupt> = None::<tsp_instance::Interrupt>;
    let _: Option<Length> = None::<tsp_instance::Length>;
    let _: Option<LocalSearch> = None::<tsp_localsearch::LocalSearch>;
    let _: Option<Metric> = None::<tsp_instance::Metric>;
    let _: Option<MutationKind> = None::<tsp_operators::mutation::MutationKind>;
    let _: Option<Parents<'_>> = None::<tsp_operators::crossover::Parents<'_>>;
    let _: Option<ParseNameError> = None::<tsp_instance::ParseNameError>;
    let _: Option<Pattern> = None::<tsp_instance::Pattern>;
    let _: Option<Problem<Instance>> = None::<tsp_instance::Problem<Instance>>;
    let _: Option<Random> = None::<tsp_instance::Random>;
    let _: Option<ReadError> = None::<tsp_instance::ReadError>;
    let _: Option<Reader> = None::<tsp_instance::Reader>;
    let _: Option<Representation> = None::<tsp_operators::Representation>;
    let _: Option<SelectionKind> = None::<tsp_operators::selection::SelectionKind>;
    let _: Option<Statistics> = None::<tsp_instance::Statistics>;
    let _: Option<Status> = None::<tsp_instance::Status>;
    let _: Option<Survival> = None::<tsp_operators::survival::Survival>;
    let _: Option<Team> = None::<tsp_instance::Team>;
    let _: Option<Tour> = None::<tsp_instance::Tour>;
    let _: Option<TourFormat> = None::<tsp_instance::TourFormat>;
    let _: Option<TourWriter<'_>> = None::<tsp_instance::TourWriter<'_>>;
    let _: Option<Warning> = None::<tsp_instance::Warning>;
    fn crossover(
        it: impl Crossover<Instance>,
    ) -> impl tsp_operators::crossover::Crossover<Instance> {
        it
    }
    fn distance(it: impl Distance) -> impl tsp_instance::Distance {
        it
    }
    fn exchange(it: impl Exchange) -> impl tsp_instance::Exchange {
        it
    }
    fn mutation(it: impl Mutation<Instance>) -> impl tsp_operators::mutation::Mutation<Instance> {
        it
    }
    fn search(it: impl Search) -> impl tsp_instance::Search {
        it
    }
    fn selection(it: impl Selection) -> impl tsp_operators::selection::Selection {
        it
    }
}

#[test]
fn algorithm_keeps_its_names() {
    named! { Algorithm:
        Auto = "auto", Eax = "eax", Clk = "clk", Exact = "exact", Local = "local", Ga = "ga",
        Hga = "hga", BroodGa = "brood-ga", Hsga = "hsga", GpxGa = "gpx-ga",
        CleanupGa = "cleanup-ga", Fogel = "fogel", InverOver = "inver-over",
    }
}

#[test]
fn stop_reason_keeps_its_names() {
    named! { StopReason:
        Optimal = "optimal", Target = "target", Finished = "finished", TimeLimit = "time_limit",
        Generations = "generations", Evaluations = "evaluations", Interrupted = "interrupted",
    }
}
