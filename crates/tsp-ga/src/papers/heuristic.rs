//! The heuristic GA of Jog, Suh and Van Gucht (1989).

use tsp_instance::{City, Distance, Interrupt, Problem, Status};
use tsp_operators::Individual;
use tsp_operators::crossover::Heuristic;
use tsp_operators::mutation::{Mutation, SampledOrOpt, SampledTwoOpt};
use tsp_operators::selection::{Roulette, Selection};
use tsp_operators::survival::{Survival, Survivors};

use super::breeder::Breeder;
use crate::evolution::Scheme;
use crate::population::Population;
use crate::workspaces::Workspaces;
use crate::{Evolution, Unsuitable};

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
/// use tsp_instance::{Interrupt, Pattern, Problem, Search};
///
/// let mut search = tsp_ga::Hga::new().start(Problem::new(Pattern::Lattice.generate(16, 0)?), 0)?;
/// while search.statistics().evaluations < 5000 {
///     search.step(&Interrupt::new());
/// }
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
    ) -> Result<Evolution<D>, Unsuitable> {
        let (roulette, benches, survivors) =
            (Roulette::windowed(), Workspaces::default(), Survivors::default());
        Evolution::new(
            Run { hga: self, roulette, selected: Vec::new(), benches, survivors },
            problem,
            seed,
            100,
        )
    }
}

impl Default for Hga {
    fn default() -> Self {
        Self::new()
    }
}

struct Run<D> {
    hga: Hga,
    roulette: Roulette,
    selected: Vec<usize>,
    benches: Workspaces<(Breeder<D>, Vec<City>)>,
    survivors: Survivors,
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
}

impl<D: Distance> Scheme<D> for Run<D> {
    fn next_generation(
        &mut self,
        population: &mut Population<D>,
        interrupt: &Interrupt,
    ) -> Option<Status> {
        self.select(population);
        let (selected, size) = (&self.selected, self.selected.len());
        let [crossed, two_opted, or_opted] = [1, 2, 3].map(|count| {
            (self.hga.shares[..count].iter().sum::<f64>() * size as f64).ceil() as usize
        });
        let benches = (&self.benches, || (Breeder::new(Box::new(Heuristic::jog())), Vec::new()));
        population.breed(size, interrupt, benches, |family, (breeder, cities), child| {
            let (number, problem, random) = (family.number, family.problem, &mut family.random);
            let [own, mate] =
                [number, (number + 1) % size].map(|place| &family.members[selected[place]]);
            own.cities().clone_into(cities);
            let trial = if number < crossed {
                differ_enough(own, mate)
                    .then(|| breeder.best_child(problem, [own, mate], 1, cities, random))
            } else if number < two_opted {
                Some(
                    own.cost()
                        - SampledTwoOpt.mutate_repeatedly(problem, cities, &[], ATTEMPTS, random),
                )
            } else if number < or_opted {
                Some(
                    own.cost()
                        - SampledOrOpt.mutate_repeatedly(problem, cities, &[], ATTEMPTS, random),
                )
            } else {
                None
            };
            child.assign(cities, trial.unwrap_or(own.cost()));
            u64::from(trial.is_some())
        })?;
        self.survivors.replace(
            Survival::Elitism,
            &mut population.members,
            &mut population.children,
        );
        // With crossover alone, a population that has grown alike has no trials left to count.
        let is_spent = crossed == or_opted
            && population.members.iter().all(|m| !differ_enough(m, &population.members[0]));
        Some(if is_spent { Status::Finished } else { Status::Running })
    }
}

/// Like the crossover, this takes each edge in the direction of its tour.
fn differ_enough(one: &Individual, other: &Individual) -> bool {
    let differs = |&&city: &&City| one.neighbors(city)[1] != other.neighbors(city)[1];
    one.cities().iter().filter(differs).count() as f64
        >= LEAST_DIFFERENCE * one.cities().len() as f64
}
