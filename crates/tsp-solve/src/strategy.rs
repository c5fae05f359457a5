//! From settings to a search that is compiled for the instance's metric.

use std::time::{Duration, Instant};

use tsp_ga::EaxGa;
use tsp_heuristics::{Exact, alpha_candidates};
use tsp_instance::{
    CandidateRule, Candidates, Distance, Problem, ProblemVisitor, Random, Search, Team,
};
use tsp_localsearch::{ChainedSearch, LocalSearch};

use crate::auto::{Auto, Budget};
use crate::published::PublishedRun;
use crate::reduction::Reduction;
use crate::{Algorithm, Construction, Instance, Interrupt, Settings, SolveError, Tour};

/// Up to here, the exact method takes a few milliseconds.
const LARGEST_QUICKLY_EXACT: usize = 17;
/// Fewer cities are too few for some operators, and have two tours at most.
const FEWEST_TO_SEARCH: usize = 4;
/// What `clk` does when nothing else tells it when to stop.
const KICKS_FOR_EACH_CITY: u64 = 1;
const DEFAULT_KICKS: [u64; 2] = [2000, 100_000];

/// The algorithm that will run, with its settings.
pub(crate) struct Strategy<'a> {
    algorithm: Algorithm,
    settings: &'a Settings,
    deadline: Option<Instant>,
    team: &'a Team,
}

impl<'a> Strategy<'a> {
    pub fn new(
        instance: &Instance,
        settings: &'a Settings,
        deadline: Option<Instant>,
        team: &'a Team,
    ) -> Result<Self, SolveError> {
        if team.size() > 1
            && !matches!(settings.chosen_algorithm(), Algorithm::Auto | Algorithm::Eax)
        {
            return Err(SolveError::invalid(
                "algorithm",
                "must be auto or eax to be shared by ranks",
            ));
        }
        let algorithm = match settings.chosen_algorithm() {
            Algorithm::Auto if instance.city_count() <= LARGEST_QUICKLY_EXACT => Algorithm::Exact,
            _ if instance.city_count() < FEWEST_TO_SEARCH => Algorithm::Exact,
            chosen => chosen,
        };
        settings.init.map_or(Ok(()), |init| init.check(instance))?;
        Ok(Self { algorithm, settings, deadline, team })
    }

    pub fn reduce(&self, instance: &Instance) -> Reduction {
        match self.algorithm {
            Algorithm::Auto | Algorithm::Eax | Algorithm::Clk | Algorithm::Local => {
                Reduction::for_search(instance)
            }
            _ => Reduction::none(instance),
        }
    }

    /// The search, unless `interrupt` came while it was being prepared.
    pub fn search(
        &self,
        reduction: &Reduction,
        initial: Option<&Tour>,
        interrupt: &Interrupt,
    ) -> Result<Option<Box<dyn Search>>, SolveError> {
        let (instance, settings) = (reduction.instance(), self.settings);
        if self.algorithm == Algorithm::Exact {
            return Ok(Some(Box::new(Exact::new(instance)?)));
        }
        if initial.is_some() && settings.init.is_some() && !self.algorithm.is_published() {
            return Err(SolveError::invalid("init", "has no use when there is an initial tour"));
        }
        let began = Instant::now();
        let candidates = match self.algorithm {
            Algorithm::Eax => alpha_candidates(instance, interrupt),
            _ => Candidates::unless_interrupted(instance, CandidateRule::default(), interrupt),
        };
        let Some(candidates) = candidates else { return Ok(None) };
        tracing::info!("found each city's neighbours");
        let problem = Problem::with_candidates(instance.clone(), candidates);
        let seed = settings.chosen_seed();
        if self.algorithm == Algorithm::Eax {
            let (population, children, initial_tour) =
                (settings.population, settings.children, initial.cloned());
            check_memory(population.unwrap_or(EaxGa::<Instance>::DEFAULT_POPULATION), instance)?;
            return Ok(Some(problem.specialize(EaxRun {
                seed,
                population,
                children,
                initial_tour,
                team: self.team.clone(),
            })));
        }
        if self.algorithm.is_published() {
            return problem
                .specialize(PublishedRun { settings, initial_tour: initial.cloned() })
                .map(Some);
        }
        let construction = settings.init.unwrap_or(Construction::Greedy);
        let start = match initial {
            Some(tour) => Some(tour.clone()),
            None => construction.build_unless_interrupted(
                &problem,
                &mut Random::new(seed),
                interrupt,
            )?,
        };
        Ok(start.map(|start| self.improve(problem, start, began.elapsed())))
    }

    fn improve(&self, problem: Problem, start: Tour, preparation: Duration) -> Box<dyn Search> {
        let (settings, seed) = (self.settings, self.settings.chosen_seed());
        let kicks = match self.algorithm {
            Algorithm::Auto => {
                let budget = self.budget(preparation);
                return Box::new(Auto::new(problem, start, seed, self.team.clone(), budget));
            }
            Algorithm::Local => 0,
            _ if settings.has_stop_rule() => u64::MAX,
            _ => (KICKS_FOR_EACH_CITY * problem.city_count() as u64)
                .clamp(DEFAULT_KICKS[0], DEFAULT_KICKS[1]),
        };
        let method = settings.local_search.unwrap_or(LocalSearch::Lk);
        problem.specialize(ChainedRun { method, start, seed, kicks })
    }

    fn budget(&self, preparation: Duration) -> Budget {
        match (self.settings.target, self.deadline) {
            (None, Some(deadline)) => Budget::Until { deadline, preparation },
            _ if self.settings.has_stop_rule() => Budget::Open,
            _ => Budget::Standard,
        }
    }
}

/// Refuses a population that would take more than about 16 GB.
pub(crate) fn check_memory(population: usize, instance: &Instance) -> Result<(), SolveError> {
    let most = 500_000_000 / instance.city_count();
    if population > most {
        let reason = format!("must be {most} at most for this many cities, not {population}");
        return Err(SolveError::invalid("population", reason));
    }
    Ok(())
}

pub(crate) struct EaxRun {
    pub seed: u64,
    pub population: Option<usize>,
    pub children: Option<usize>,
    pub initial_tour: Option<Tour>,
    pub team: Team,
}

impl ProblemVisitor for EaxRun {
    type Output = Box<dyn Search>;

    fn visit<D: Distance>(self, problem: Problem<D>) -> Self::Output {
        let search =
            EaxGa::new(problem, self.seed).expect("it has been reduced to suit").team(self.team);
        let search = self.population.into_iter().fold(search, EaxGa::population);
        let search = self.children.into_iter().fold(search, EaxGa::children);
        Box::new(self.initial_tour.into_iter().fold(search, EaxGa::initial_tour))
    }
}

pub(crate) struct ChainedRun {
    pub method: LocalSearch,
    pub start: Tour,
    pub seed: u64,
    pub kicks: u64,
}

impl ProblemVisitor for ChainedRun {
    type Output = Box<dyn Search>;

    fn visit<D: Distance>(self, problem: Problem<D>) -> Self::Output {
        Box::new(ChainedSearch::new(problem, self.method, &self.start, self.seed).kicks(self.kicks))
    }
}
