//! The code that the published algorithms share: it makes the initial population, keeps the best
//! tour, and counts generations and evaluations.
//!
//! Every paper's GA follows this loop, and [`Search::step`] runs one iteration of it:
//!
//! ```text
//! make the initial population           initial.rs
//! repeat
//!     make the next generation          the paper's `Scheme`, in papers/
//!     keep the best tour                state.rs
//! until the paper's stop rule holds, the search stalls, or the caller stops stepping
//! ```
//!
//! Code that is generic over the metric `D` is compiled once for every metric. Therefore only the
//! loops that compute distances are generic, and the rest sees the problem as a `dyn`
//! [`AnyProblem`].

mod any_problem;
mod initial;
mod population;
mod scheme;
mod state;

use std::marker::PhantomData;

use tsp_core::{
    Cost, Distance, Interrupt, Search, Snapshot, SnapshotReader, Statistics, Status, Tour,
};
use tsp_heuristics::Construction;
use tsp_operators::Individual;
use tsp_operators::measures::Tally;

pub(crate) use self::any_problem::AnyProblem;
pub(crate) use self::population::{Family, Population, Turn};
pub(crate) use self::scheme::Scheme;
use self::state::State;
use crate::GaError;

/// A run of one of the published algorithms. Its first step makes the initial population.
///
/// Most of the algorithms never finish by themselves. Give [`Search::run_while`] a limit, or set
/// [`Evolution::stall`].
pub struct Evolution<D> {
    state: State,
    /// The metric of the problem that the state's scheme holds.
    metric: PhantomData<D>,
}

impl<D: Distance> Evolution<D> {
    pub(crate) fn new(scheme: Box<dyn Scheme>, seed: u64, size: usize) -> Result<Self, GaError> {
        Ok(Self { state: State::new(scheme, seed, size)?, metric: PhantomData })
    }

    /// Sets how many tours the population starts with, instead of the paper's number. The minimum
    /// is two.
    #[must_use]
    pub fn population(mut self, size: usize) -> Self {
        self.state.initial.size = size.max(2);
        self
    }

    /// Returns how many tours the population starts with.
    pub fn population_size(&self) -> usize {
        self.state.initial.size
    }

    /// Sets how the initial tours are built. By default they are random. Duplicate tours are
    /// replaced by random ones.
    ///
    /// # Errors
    /// Fails if the construction does not apply to the problem.
    pub fn init(mut self, construction: Construction) -> Result<Self, GaError> {
        construction.check(self.state.scheme.problem().instance())?;
        self.state.initial.construction = construction;
        Ok(self)
    }

    /// Puts `tour`, which must visit the problem's cities, into the initial population.
    #[must_use]
    pub fn initial_tour(mut self, tour: Tour) -> Self {
        self.state.initial.given_tours = vec![tour];
        self
    }

    /// Puts all the `tours` into the initial population, which grows to hold them.
    #[doc(hidden)]
    #[must_use]
    pub fn initial_tours(mut self, tours: Vec<Tour>) -> Self {
        self.state.initial.size = self.state.initial.size.max(tours.len());
        self.state.initial.given_tours = tours;
        self
    }

    /// Makes the run finish after this many consecutive generations without a shorter tour.
    #[must_use]
    pub fn stall(mut self, generations: u64) -> Self {
        self.state.stall_limit = Some(generations);
        self
    }

    /// Returns the members of the population.
    pub fn members(&self) -> &[Individual] {
        &self.state.population.members
    }

    /// Returns the statistics as they were when the best tour was found.
    pub fn last_improvement(&self) -> Statistics {
        self.state.last_improvement
    }

    /// Returns how many edges of the optimal tour the last generation's children had. See
    /// [`Ga::watch`](crate::Ga::watch).
    pub fn tally(&self) -> Option<Tally> {
        self.state.scheme.tally()
    }
}

impl<D: Distance> Search for Evolution<D> {
    fn step(&mut self, interrupt: &Interrupt) -> Status {
        self.state.step(interrupt)
    }

    fn best_cost(&self) -> Cost {
        self.state.best_cost()
    }

    fn best_tour(&self) -> Tour {
        self.state.best_tour()
    }

    fn statistics(&self) -> Statistics {
        self.state.population.statistics()
    }

    fn save(&self, snapshot: &mut Snapshot) {
        self.state.save(snapshot);
    }

    fn restore(&mut self, reader: &mut SnapshotReader<'_>) -> Option<()> {
        self.state.restore(reader)
    }

    fn diversity(&self) -> Option<f64> {
        Some(self.state.population.entropy_per_city())
    }
}

impl<D> std::fmt::Debug for Evolution<D> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Evolution")
            .field("size", &self.state.initial.size)
            .field("generation", &self.state.population.generation)
            .finish_non_exhaustive()
    }
}
