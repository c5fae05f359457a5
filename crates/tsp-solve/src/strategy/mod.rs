//! Builds the search that the settings choose, specialised for the instance's metric.

mod custom;
mod head_start;

use std::time::{Duration, Instant};

use tsp_ga::EaxGa;
use tsp_heuristics::{Exact, alpha_candidates, with_fixed_edges};
use tsp_instance::{CandidateRule, Candidates, Problem, Random, Search};
use tsp_localsearch::LocalSearch;

pub(crate) use self::custom::CustomSearch;
use self::head_start::{HeadStart, Stage};
use crate::auto::{Auto, Budget, candidate_rule};
use crate::published::PublishedRun;
use crate::ranks::Ranks;
use crate::reduce::{Reduction, SearchForm};
use crate::searches::{ChainedRun, EaxRun};
use crate::settings::check_memory;
use crate::{Algorithm, Construction, Instance, Interrupt, Settings, SolveError, Tour};

/// Up to this many cities, the exact method takes only a few milliseconds.
const MAX_CITIES_FOR_QUICK_EXACT: usize = 17;
/// Some operators need at least this many cities. Smaller instances have at most two tours.
const MIN_CITIES_TO_SEARCH: usize = 4;
/// Without a stop rule, `clk` makes one kick per city, clamped to this range. These values are not
/// tuned; they estimate how long a user will wait.
const MIN_KICKS: u64 = 2000;
const MAX_KICKS: u64 = 100_000;
/// The population of `eax`.
pub(crate) const DEFAULT_POPULATION: usize = EaxGa::<Instance>::DEFAULT_POPULATION;

/// The inputs from which every search except the exact one is built.
#[derive(Clone)]
pub(crate) struct Prepared {
    pub problem: Problem,
    /// The initial tour. Population-based searches do not need one.
    pub start: Option<Tour>,
    /// This determines whether `clk` may replace the initial tour.
    first_stage: Stage,
    /// The time taken to build the candidates and the initial tour.
    time: Duration,
}

impl Prepared {
    /// Returns the initial tour, or else builds a greedy tour. Returns `None` if `interrupt` fires
    /// first.
    pub fn first_tour(&self, interrupt: &Interrupt) -> Option<Tour> {
        self.start.clone().or_else(|| greedy_tour(&self.problem, interrupt))
    }
}

fn greedy_tour(problem: &Problem, interrupt: &Interrupt) -> Option<Tour> {
    Construction::Greedy
        .build_unless_interrupted(problem, &mut Random::new(0), interrupt)
        .expect("it applies to every instance")
}

/// The algorithm that will run, with its settings.
pub(crate) struct Strategy<'a> {
    algorithm: Algorithm,
    settings: &'a Settings,
    deadline: Option<Instant>,
    ranks: &'a Ranks,
    /// If there is one, it runs in place of `algorithm`.
    custom: Option<&'a CustomSearch<'a>>,
    /// Whether a proof follows, so that the search must end by itself.
    proves: bool,
}

impl<'a> Strategy<'a> {
    pub fn new(
        instance: &Instance,
        settings: &'a Settings,
        deadline: Option<Instant>,
        ranks: &'a Ranks,
        mut custom: Option<&'a CustomSearch<'a>>,
    ) -> Result<Self, SolveError> {
        let mut algorithm = settings.chosen_algorithm();
        if ranks.count() > 1 && !matches!(algorithm, Algorithm::Auto | Algorithm::Eax) {
            let reason = "must be auto or eax to run on several ranks";
            return Err(SolveError::invalid("algorithm", reason));
        }
        if let Some(init) = settings.init {
            init.check(instance)?;
        }
        let is_auto = algorithm == Algorithm::Auto && custom.is_none();
        let cities = instance.city_count();
        if cities < MIN_CITIES_TO_SEARCH || is_auto && cities <= MAX_CITIES_FOR_QUICK_EXACT {
            algorithm = Algorithm::Exact;
            custom = None;
        } else if algorithm == Algorithm::Exact && cities > Exact::MAX_CITIES {
            // `auto` finds the tour from which the proof starts.
            algorithm = Algorithm::Auto;
        }
        Ok(Self { algorithm, settings, deadline, ranks, custom, proves: settings.proves(cities) })
    }

    pub fn is_exact(&self) -> bool {
        self.algorithm == Algorithm::Exact
    }

    pub fn is_auto(&self) -> bool {
        self.algorithm == Algorithm::Auto && self.custom.is_none()
    }

    /// Whether it is `auto`, `eax`, `clk` or `local`.
    pub fn is_fast(&self) -> bool {
        !self.is_exact() && !self.algorithm.is_published() && self.custom.is_none()
    }

    pub fn reduce(&self, instance: &Instance) -> SearchForm {
        if self.is_fast() {
            SearchForm::for_search(instance)
        } else {
            SearchForm::unchanged(instance)
        }
    }

    /// Whether the algorithm can search a `form` that a checkpoint names.
    pub fn can_search(&self, form: &SearchForm) -> bool {
        let instance = form.instance();
        if self.is_fast() {
            instance.is_symmetric() && instance.city_count() >= MIN_CITIES_TO_SEARCH
        } else {
            matches!(form, SearchForm::Unchanged(_))
        }
    }

    /// Builds the candidate lists and the initial tour. Returns `None` if `interrupt` fires first.
    pub fn prepare(
        &self,
        instance: &Instance,
        initial: Option<Tour>,
        interrupt: &Interrupt,
    ) -> Result<Option<Prepared>, SolveError> {
        let settings = self.settings;
        if initial.is_some() && settings.init.is_some() && !self.algorithm.is_published() {
            return Err(SolveError::invalid("init", "has no use when there is an initial tour"));
        }
        let began = Instant::now();
        let candidates = match self.algorithm {
            Algorithm::Eax => alpha_candidates(instance, interrupt),
            _ if self.is_auto() => {
                let rule = candidate_rule(instance.city_count());
                Candidates::unless_interrupted(instance, rule, interrupt)
            }
            _ => Candidates::unless_interrupted(instance, CandidateRule::default(), interrupt),
        };
        let Some(candidates) = candidates else { return Ok(None) };
        tracing::info!("found each city's neighbours");
        let problem = Problem::with_candidates(instance.clone(), candidates);
        let is_own = initial.is_some() || settings.init.is_some();
        let first_stage = if is_own { Stage::OwnStart } else { Stage::DefaultStart };
        let mut start = initial;
        if start.is_none() && self.is_fast() && self.algorithm != Algorithm::Eax {
            let construction = settings.init.unwrap_or(Construction::Greedy);
            let random = &mut Random::new(settings.chosen_seed());
            start = construction.build_unless_interrupted(&problem, random, interrupt)?;
            if start.is_none() {
                return Ok(None);
            }
            // With nested clusters, the greedy tour can be longer than visiting the cities in index
            // order, which is the answer reported until now.
            if self.algorithm == Algorithm::Auto && settings.init.is_none() {
                let in_order = with_fixed_edges(instance, Tour::in_order(instance.city_count()));
                let tours = start.into_iter().chain([in_order]);
                start = tours.min_by_key(|tour| problem.tour_cost(tour.cities()));
            }
        }
        Ok(Some(Prepared { problem, start, first_stage, time: began.elapsed() }))
    }

    pub fn search(&self, prepared: Prepared) -> Result<Box<dyn Search>, SolveError> {
        if self.is_fast() && self.algorithm != Algorithm::Eax {
            return Ok(self.improve(prepared));
        }
        let Prepared { problem, start, .. } = prepared;
        let settings = self.settings;
        if let Some(custom) = self.custom {
            return custom.start(problem, settings.chosen_seed());
        }
        if self.algorithm == Algorithm::Eax {
            let population = settings.population.unwrap_or(DEFAULT_POPULATION);
            check_memory(population, problem.instance())?;
            return Ok(problem.specialize(EaxRun {
                seed: settings.chosen_seed(),
                population,
                children: settings.children,
                initial_tour: start,
                ranks: self.ranks.clone(),
                coarse_tours: None,
                initial_tour_cache: None,
                timetable: None,
            }));
        }
        problem.specialize_coarsely(PublishedRun { settings, initial_tour: start })
    }

    /// Checks the result of a custom `search` on `instance`. Built-in searches are not checked.
    pub fn check_result(&self, search: &dyn Search, instance: &Instance) -> Result<(), SolveError> {
        match self.custom {
            Some(_) => custom::check(search, instance),
            None => Ok(()),
        }
    }

    /// Improves `start` to a local optimum, or as far as the time allows.
    pub fn descend(&self, prepared: &Prepared, start: Tour, interrupt: &Interrupt) -> Tour {
        let run = ChainedRun::descent(self.local_search(), start);
        let mut search = prepared.problem.clone().specialize(run);
        search.step(interrupt);
        search.best_tour()
    }

    fn local_search(&self) -> LocalSearch {
        self.settings.local_search.unwrap_or(LocalSearch::Lk)
    }

    /// The search of `auto`, `clk` or `local`.
    fn improve(&self, prepared: Prepared) -> Box<dyn Search> {
        let Prepared { problem, start, first_stage, time: preparation } = prepared;
        let start = start.expect("one has been constructed");
        let seed = self.settings.chosen_seed();
        // A target may be unreachable, so the kicks must be limited if a proof is to follow.
        let may_never_stop =
            self.proves && self.deadline.is_none() && self.settings.evaluations.is_none();
        let kicks = match self.algorithm {
            Algorithm::Auto => {
                let budget = self.budget(preparation);
                return Box::new(Auto::new(problem, start, seed, self.ranks.clone(), budget));
            }
            Algorithm::Local => 0,
            _ if self.settings.has_stop_rule() && !may_never_stop => u64::MAX,
            _ => (problem.city_count() as u64).clamp(MIN_KICKS, MAX_KICKS),
        };
        let run = ChainedRun { method: self.local_search(), start, seed, kicks, descends: true };
        if self.algorithm == Algorithm::Clk && HeadStart::suits(problem.instance()) {
            return Box::new(HeadStart::new(problem, run, first_stage, self.deadline, preparation));
        }
        problem.specialize(run)
    }

    fn budget(&self, preparation: Duration) -> Budget {
        match (self.settings.target, self.deadline) {
            (None, Some(deadline)) => Budget::Until { deadline, preparation },
            _ if self.settings.has_stop_rule() && !self.proves => Budget::Open,
            _ => Budget::Standard,
        }
    }
}
