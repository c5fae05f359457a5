//! The heuristic GA of Jog, Suh and Van Gucht (1989).
//!
//! - A GA is *heuristic* if its operators look at the distances. The *heuristic crossover* leaves
//!   each city by the shorter of the parents' edges.
//! - *Local improvement* is a few *attempts* at a 2-opt or Or-opt move, made only if it gains.
//! - A *trial* is the evaluation of a tour that an operator has worked on.
//!
//! The loop is the paper's figure 2:
//!
//! ```text
//! select     as many tours as there are members, and shuffle them
//! cross      the first x% of them
//! improve    the next y% by 2-opt
//! improve    the next z% by Or-opt, and copy any that are left
//! replace    the members by those tours
//! ```
//!
//! The paper leaves some details open. This implementation selects by stochastic universal
//! sampling, and a tour's weight is how much shorter it is than the longest tour. A tour's mate is
//! the next tour after the shuffle, and the survival rule is elitism.

use tsp_core::{City, Distance, Interrupt, Interrupted, Problem, Status};
use tsp_operators::Individual;
use tsp_operators::crossover::Heuristic;
use tsp_operators::mutation::{Mutation, SampledOrOpt, SampledTwoOpt};
use tsp_operators::selection::{Roulette, Selection, UniversalSampling};
use tsp_operators::survival::Survival;

use super::breeder::Breeder;
use crate::evolution::{AnyProblem, Family, Population, Scheme};
use crate::workspaces::Workspaces;
use crate::{Evolution, GaError};

/// This is the largest of the paper's four population sizes, and the best when all three operators
/// are used (tables 7 and 8).
const POPULATION: usize = 100;
/// The number of attempts for each tour that is picked for local improvement (section 3).
const ATTEMPTS: usize = 10;
/// Parents are crossed only if at least this share of their edges differ (section 2).
const MIN_DIFFERENCE: f64 = 0.3;

/// The heuristic GA of Jog, Suh and Van Gucht (1989), with 100 tours.
///
/// After selection, fixed shares of the population undergo heuristic crossover, 2-opt and Or-opt.
/// Each tour that undergoes an operator is a trial, and counts as one evaluation. The paper's four
/// variants have the shares (0, 0.5, 0), (0.5, 0.5, 0), (0, 0.25, 0.25) and (0.5, 0.25, 0.25). The
/// last is the default.
///
/// ```
/// use tsp_core::{Pattern, Problem, Search};
///
/// let mut search = tsp_ga::Hga::new().start(Problem::new(Pattern::Lattice.generate(16, 0)?), 0)?;
/// search.run_while(|search| search.statistics().evaluations < 5000);
/// assert_eq!(search.best_cost(), 16_000);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Hga {
    crossover_share: f64,
    two_opt_share: f64,
    or_opt_share: f64,
}

impl Hga {
    /// Creates the variant with all three operators.
    pub fn new() -> Self {
        Self::with_shares(0.5, 0.25, 0.25)
    }

    /// Creates the variant in which these shares of the population undergo each operator. If the
    /// shares add up to more than 1, the excess is ignored.
    pub fn with_shares(crossover: f64, two_opt: f64, or_opt: f64) -> Self {
        Self { crossover_share: crossover, two_opt_share: two_opt, or_opt_share: or_opt }
    }

    /// Starts a run, which the caller advances step by step.
    ///
    /// # Errors
    /// Fails if the problem has fixed edges or too few cities.
    pub fn start<D: Distance>(
        self,
        problem: Problem<D>,
        seed: u64,
    ) -> Result<Evolution<D>, GaError> {
        let workspaces = Workspaces::new(|| Workspace {
            breeder: Breeder::new(Box::new(Heuristic::jog())),
            cities: Vec::new(),
        });
        let pool = UniversalSampling::new(Roulette::windowed());
        let run = Run { problem, ga: self, pool, workspaces };
        Evolution::new(Box::new(run), seed, POPULATION)
    }
}

impl Default for Hga {
    fn default() -> Self {
        Self::new()
    }
}

struct Run<D> {
    problem: Problem<D>,
    ga: Hga,
    /// The mating pool. It is shuffled, so every selected tour has the same chance of each
    /// operator.
    pool: UniversalSampling,
    workspaces: Workspaces<Workspace<D>>,
}

struct Workspace<D> {
    breeder: Breeder<D>,
    cities: Vec<City>,
}

impl<D: Distance> Scheme for Run<D> {
    fn next_generation(
        &mut self,
        population: &mut Population,
        interrupt: &Interrupt,
    ) -> Result<Status, Interrupted> {
        let Self { problem, ga, pool, workspaces } = self;
        let ends = ShareEnds::new(ga, population.members.len());

        // Select.
        pool.prepare(&population.members, &mut population.random());

        population.breed(workspaces, interrupt, |family, Workspace { breeder, cities }| {
            let Family { number, members, random, child } = family;
            let [parent, mate] = pool.parents(number, members, random).map(|place| &members[place]);
            parent.cities().clone_into(cities);
            let mut cost = parent.cost();
            let mut trials = 0;

            if number < ends.crossover {
                // Cross.
                if differ_enough(parent, mate) {
                    cost = breeder.best_child(problem, [parent, mate], 1, cities, random);
                    trials = 1;
                }
            } else if number < ends.two_opt {
                // Improve by 2-opt.
                cost -= SampledTwoOpt.mutate_repeatedly(problem, cities, &[], ATTEMPTS, random);
                trials = 1;
            } else if number < ends.or_opt {
                // Improve by Or-opt.
                cost -= SampledOrOpt.mutate_repeatedly(problem, cities, &[], ATTEMPTS, random);
                trials = 1;
            }
            child.assign(cities, cost);
            trials
        })?;

        // Replace.
        population.replace(Survival::Elitism);
        if has_run_out_of_trials(&ends, &population.members) {
            return Ok(Status::Finished);
        }
        Ok(Status::Running)
    }

    fn problem(&self) -> &dyn AnyProblem {
        &self.problem
    }
}

/// The places in the mating pool at which each operator's share ends.
struct ShareEnds {
    crossover: usize,
    two_opt: usize,
    or_opt: usize,
}

impl ShareEnds {
    fn new(ga: &Hga, size: usize) -> Self {
        let place = |share: f64| (share * size as f64).ceil() as usize;
        Self {
            crossover: place(ga.crossover_share),
            two_opt: place(ga.crossover_share + ga.two_opt_share),
            or_opt: place(ga.crossover_share + ga.two_opt_share + ga.or_opt_share),
        }
    }
}

/// Returns whether no further trial is possible. With crossover as the only operator, a converged
/// population makes no more trials, so a budget of trials would never be used up. The paper has no
/// stop rule, so this one is ours.
fn has_run_out_of_trials(ends: &ShareEnds, members: &[Individual]) -> bool {
    let only_crosses = ends.crossover == ends.or_opt;
    only_crosses && members.iter().all(|member| !differ_enough(member, &members[0]))
}

/// Returns whether two tours differ enough to be crossed. Like the crossover, it treats edges as
/// directed.
fn differ_enough(one: &Individual, other: &Individual) -> bool {
    let successor = |tour: &Individual, city: City| tour.neighbors(city)[1];
    let cities = one.cities();
    let different = cities.iter().filter(|&&city| successor(one, city) != successor(other, city));
    different.count() as f64 >= MIN_DIFFERENCE * cities.len() as f64
}
