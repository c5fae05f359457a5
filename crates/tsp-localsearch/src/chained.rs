//! Chained local search.

use tsp_core::{
    Cost, Distance, Interrupt, Problem, Random, Search, Snapshot, SnapshotReader, Statistics,
    Status, Tour,
};

use crate::batch::{BATCH_SIZE, Batches};
use crate::kick::is_large;
use crate::{LocalSearch, LocalSearchError, Optimizer};

/// Chained local search (Martin, Otto and Felten 1991). It repeatedly makes a small random change
/// to the tour (a *kick*), runs a local search around that change (a *descent*), and keeps the
/// result unless it is longer. With [`LocalSearch::Lk`] this is chained Lin-Kernighan.
///
/// Each descent is one evaluation. Above 5,000 cities, the kicks are tried in parallel on rayon's
/// current pool, with the same result on any number of threads.
///
/// ```
/// use tsp_core::{Pattern, Problem, Search, Tour};
/// use tsp_localsearch::{ChainedSearch, LocalSearch};
///
/// let problem = Problem::new(Pattern::Lattice.generate(100, 0)?);
/// let start = Tour::in_order(100);
/// let mut search = ChainedSearch::new(problem, LocalSearch::Lk, &start, 0).kicks(500);
/// search.run_while(|_| true);
/// assert_eq!(search.best_cost(), 100_000);
/// # Ok::<(), tsp_core::InstanceError>(())
/// ```
#[derive(Debug, Clone)]
pub struct ChainedSearch<D> {
    problem: Problem<D>,
    optimizer: Optimizer,
    /// This is `None` unless the instance is large.
    batches: Option<Batches>,
    cost: Cost,
    seed: u64,
    kicks: u64,
    kick_limit: u64,
    has_descended: bool,
}

impl<D: Distance> ChainedSearch<D> {
    /// Creates a search from `start`. It never finishes, unless [`ChainedSearch::kicks`] sets a
    /// limit.
    ///
    /// # Panics
    /// This function or a later step panics if the problem is asymmetric, or if it and `start` have
    /// different numbers of cities. [`ChainedSearch::try_new`] returns an error instead.
    pub fn new(problem: Problem<D>, method: LocalSearch, start: &Tour, seed: u64) -> Self {
        let mut optimizer = Optimizer::new(method);
        optimizer.load(start.cities());
        let cost = problem.tour_cost(start.cities());
        Self {
            batches: is_large(problem.city_count()).then(Batches::default),
            problem,
            optimizer,
            cost,
            seed,
            kicks: 0,
            kick_limit: u64::MAX,
            has_descended: false,
        }
    }

    /// Like [`ChainedSearch::new`], but checks first that the search will work.
    ///
    /// ```
    /// use tsp_core::{Instance, Problem, Tour};
    /// use tsp_localsearch::{ChainedSearch, LocalSearch, LocalSearchError};
    ///
    /// let asymmetric = Problem::new(Instance::from_matrix(3, &[0, 9, 1, 1, 0, 9, 9, 1, 0])?);
    /// let search = ChainedSearch::try_new(asymmetric, LocalSearch::Lk, &Tour::in_order(3), 0);
    /// assert_eq!(search.err(), Some(LocalSearchError::NeedsSymmetry));
    /// # Ok::<(), tsp_core::InstanceError>(())
    /// ```
    ///
    /// # Errors
    /// Returns the same errors as [`Optimizer::check`].
    pub fn try_new(
        problem: Problem<D>,
        method: LocalSearch,
        start: &Tour,
        seed: u64,
    ) -> Result<Self, LocalSearchError> {
        method.check(problem.instance(), start.cities().len())?;
        Ok(Self::new(problem, method, start, seed))
    }

    /// Assumes that the starting tour is a local optimum, so that the search begins with a kick.
    #[doc(hidden)]
    #[must_use]
    pub fn without_descent(mut self) -> Self {
        self.optimizer.load_around(self.optimizer.tour().cities(), []);
        self
    }

    /// Finishes after this many kicks.
    #[must_use]
    pub fn kicks(self, kick_limit: u64) -> Self {
        Self { kick_limit, ..self }
    }

    fn kick(&mut self, interrupt: &Interrupt) {
        let Self { problem, optimizer, seed, kicks, .. } = self;
        let gain = match &mut self.batches {
            Some(batches) => batches.kick(optimizer, problem, *seed, *kicks, interrupt),
            None => Some(optimizer.kick(problem, &mut Random::stream(*seed, *kicks, 0))),
        };
        if let Some(gain) = gain {
            self.cost -= gain;
            self.kicks += 1;
        }
    }
}

impl<D: Distance> Search for ChainedSearch<D> {
    fn step(&mut self, interrupt: &Interrupt) -> Status {
        if !self.has_descended {
            // An interrupted descent loses no work, so a pause can be treated as a deadline.
            let mut until = interrupt.clone();
            if let Some(pause) = interrupt.pause() {
                until = until.with_deadline(pause);
            }
            self.cost -= self.optimizer.descend(&self.problem, &until);
            self.has_descended = self.optimizer.is_local_optimum();
            if !self.has_descended && interrupt.is_pause_due() {
                return Status::Paused;
            }
        } else if self.kicks < self.kick_limit {
            self.kick(interrupt);
        }
        let is_done = self.has_descended && self.kicks >= self.kick_limit;
        if is_done { Status::Finished } else { Status::Running }
    }

    fn best_cost(&self) -> Cost {
        self.cost
    }

    fn best_tour(&self) -> Tour {
        self.optimizer.tour()
    }

    fn statistics(&self) -> Statistics {
        Statistics::new(self.kicks, self.kicks + u64::from(self.has_descended))
    }

    fn pauses_freely(&self) -> bool {
        true
    }

    fn save(&self, snapshot: &mut Snapshot) {
        snapshot.push(self.kicks);
        // In the middle of a batch, save the tour that the batch began with. Restoring replays its
        // kicks.
        let first = self
            .batches
            .as_ref()
            .and_then(|it| it.tour_before_batch(&self.optimizer, &self.problem));
        snapshot.push_cities(first.unwrap_or_else(|| self.best_tour()).cities());
        snapshot.push_cities(&self.optimizer.active());
    }

    fn restore(&mut self, reader: &mut SnapshotReader<'_>) -> Option<()> {
        let cities = self.problem.city_count();
        let kicks = reader.number()?;
        let tour = reader.tour(cities)?;
        let active = reader.cities(cities)?;
        self.kicks = kicks;
        self.has_descended = active.is_empty();
        self.cost = self.problem.tour_cost(tour.cities());
        self.optimizer.load_around(tour.cities(), active);
        if let Some(batches) = &mut self.batches {
            *batches = Batches::default();
            self.kicks -= kicks % BATCH_SIZE;
            for _ in 0..kicks % BATCH_SIZE {
                self.kick(&Interrupt::new());
            }
        }
        Some(())
    }
}
