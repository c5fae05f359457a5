//! The heuristic GA of Jog, Suh and Van Gucht (1989).

use tsp_instance::{City, Distance, Interrupt, Problem, Status};
use tsp_operators::Individual;
use tsp_operators::crossover::Heuristic;
use tsp_operators::mutation::{Mutation, SampledOrOpt, SampledTwoOpt};
use tsp_operators::selection::{Roulette, Selection};
use tsp_operators::survival::Survival;

use super::breeder::Breeder;
use crate::evolution::Scheme;
use crate::population::{Family, Population};
use crate::workspaces::Workspaces;
use crate::{Evolution, GaError};

/// Attempts for each tour that is picked for local improvement.
const ATTEMPTS: usize = 10;
/// Parents are crossed only if this share of their edges differ.
const LEAST_DIFFERENCE: f64 = 0.3;

/// The heuristic GA of Jog, Suh and Van Gucht (1989), with 100 tours.
///
/// After selection, set shares of the population undergo heuristic crossover, 2-opt and Or-opt.
/// Each tour that does is a trial, and counts as an evaluation. The paper's four variants are these
/// shares: (0, 0.5, 0), (0.5, 0.5, 0), (0, 0.25, 0.25) and the default, (0.5, 0.25, 0.25).
///
/// ```
/// use tsp_instance::{Pattern, Problem, Search};
///
/// let mut search = tsp_ga::Hga::new().start(Problem::new(Pattern::Lattice.generate(16, 0)?), 0)?;
/// search.run_while(|search| search.statistics().evaluations < 5000);
/// assert_eq!(search.best_cost(), 16_000);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Hga {
    shares: [f64; 3],
}

impl Hga {
    /// The variant with all three operators.
    pub fn new() -> Self {
        Self::with_shares(0.5, 0.25, 0.25)
    }

    /// The variant with these shares of the population. What they add up to beyond 1 is not used.
    pub fn with_shares(crossover: f64, two_opt: f64, or_opt: f64) -> Self {
        Self { shares: [crossover, two_opt, or_opt] }
    }

    /// The run, to be stepped.
    ///
    /// # Errors
    /// If the problem has fixed edges or too few cities.
    pub fn start<D: Distance>(
        self,
        problem: Problem<D>,
        seed: u64,
    ) -> Result<Evolution<D>, GaError> {
        let benches = Workspaces::new(|| (Breeder::new(Box::new(Heuristic::jog())), Vec::new()));
        let run = Run { ga: self, roulette: Roulette::windowed(), selected: Vec::new(), benches };
        Evolution::new(run, problem, seed, 100)
    }
}

impl Default for Hga {
    fn default() -> Self {
        Self::new()
    }
}

struct Run<D> {
    ga: Hga,
    roulette: Roulette,
    selected: Vec<usize>,
    benches: Workspaces<Bench<D>>,
}

type Bench<D> = (Breeder<D>, Vec<City>);

impl<D: Distance> Scheme<D> for Run<D> {
    fn next_generation(
        &mut self,
        population: &mut Population<D>,
        interrupt: &Interrupt,
    ) -> Option<Status> {
        self.select(population);
        population.breed(&self.benches, interrupt, |family, bench| self.make(family, bench))?;
        population.replace(Survival::Elitism);
        Some(if self.is_spent(&population.members) { Status::Finished } else { Status::Running })
    }
}

impl<D: Distance> Run<D> {
    /// Stochastic universal sampling (Baker 1987), and then the shuffle that the paper asks for.
    fn select(&mut self, population: &Population<D>) {
        let (size, random) = (population.members.len(), &mut population.random());
        self.roulette.prepare(&population.members, random);
        let (wheel, offset) = (self.roulette.wheel(), 1.0 - random.unit());
        self.selected.clear();
        self.selected
            .extend((0..size).map(|pointer| wheel.at((pointer as f64 + offset) / size as f64)));
        random.shuffle(&mut self.selected);
    }

    /// The places among the selected at which crossover, 2-opt and Or-opt end.
    fn ends(&self) -> [usize; 3] {
        let size = self.selected.len() as f64;
        [1, 2, 3].map(|count| (self.ga.shares[..count].iter().sum::<f64>() * size).ceil() as usize)
    }

    fn make(&self, family: Family<'_, D>, (breeder, cities): &mut Bench<D>) -> u64 {
        let Family { number, problem, members, random, child, .. } = family;
        let [own, mate] =
            [number, (number + 1) % members.len()].map(|it| &members[self.selected[it]]);
        own.cities().clone_into(cities);
        let mut improve = |operator: &mut dyn Mutation<D>| {
            Some(own.cost() - operator.mutate_repeatedly(problem, cities, &[], ATTEMPTS, random))
        };
        let trial = match self.ends().iter().position(|&end| number < end) {
            Some(0) if differ_enough(own, mate) => {
                Some(breeder.best_child(problem, [own, mate], 1, cities, random))
            }
            Some(1) => improve(&mut SampledTwoOpt),
            Some(2) => improve(&mut SampledOrOpt),
            _ => None,
        };
        child.assign(cities, trial.unwrap_or(own.cost()));
        u64::from(trial.is_some())
    }

    /// With crossover alone, a population that has grown alike has no trials left to count.
    fn is_spent(&self, members: &[Individual]) -> bool {
        let [crossed, _, improved] = self.ends();
        crossed == improved && members.iter().all(|member| !differ_enough(member, &members[0]))
    }
}

/// Like the crossover, this takes each edge in the direction of its tour.
fn differ_enough(one: &Individual, other: &Individual) -> bool {
    let differs = |&&city: &&City| one.neighbors(city)[1] != other.neighbors(city)[1];
    one.cities().iter().filter(differs).count() as f64
        >= LEAST_DIFFERENCE * one.cities().len() as f64
}
