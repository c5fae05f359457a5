//! The interface and the support types that all searches share.

mod problem;
mod snapshot;
mod team;
mod timetable;

pub use self::problem::{Problem, ProblemVisitor};
pub use self::snapshot::{Snapshot, SnapshotReader};
pub use self::team::{Exchange, Team};
pub use self::timetable::Timetable;
use crate::{Cost, Interrupt, Tour};

/// A search for a short tour that advances one step at a time. It can return its best tour at any
/// time.
///
/// A search does not deal with limits, logs or files, so the caller decides when to stop. The same
/// seed gives the same steps on any number of threads.
pub trait Search: Send {
    /// Does the next unit of work, such as a generation. The first population is also built in
    /// steps, so creating a search is quick.
    ///
    /// It returns within a fraction of a second once `interrupt` is due.
    fn step(&mut self, interrupt: &Interrupt) -> Status;

    /// Steps until the search ends by itself or `observer` returns false. The observer is called
    /// after every step.
    fn run_while(&mut self, mut observer: impl FnMut(&Self) -> bool) -> Status
    where
        Self: Sized,
    {
        let never = Interrupt::new();
        loop {
            let status = self.step(&never);
            if !observer(self) || status != Status::Running {
                return status;
            }
        }
    }

    /// Returns the cost of the best tour so far.
    fn best_cost(&self) -> Cost;

    /// Returns the best tour so far.
    fn best_tour(&self) -> Tour;

    /// Returns the work done so far. This is much cheaper than a step.
    fn statistics(&self) -> Statistics;

    /// Appends the search's mutable state to the snapshot. This also works after an interrupted
    /// step. In a [`Team`](crate::Team), every process must call it.
    #[doc(hidden)]
    fn save(&self, _: &mut Snapshot) {}

    /// Restores saved state into a search that was created in the same way and has not been
    /// stepped. The search then takes the same steps as the saved one would have.
    ///
    /// Returns `None` if the snapshot does not match the search, which must then be discarded.
    #[doc(hidden)]
    fn restore(&mut self, _: &mut SnapshotReader<'_>) -> Option<()> {
        None
    }

    /// Works like [`Search::restore`], but also gives up soon after `interrupt` is due.
    #[doc(hidden)]
    fn restore_unless_interrupted(
        &mut self,
        reader: &mut SnapshotReader<'_>,
        _: &Interrupt,
    ) -> Option<()> {
        self.restore(reader)
    }

    /// Returns whether the next step can pause almost at once, without leaving any thread idle.
    #[doc(hidden)]
    fn pauses_freely(&self) -> bool {
        false
    }

    /// Returns the entropy of the population's edges per city, which is 0 when all tours are the
    /// same. This may take a pass over the population.
    fn diversity(&self) -> Option<f64> {
        None
    }
}

/// Whether a search has more to do.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// More steps may find a shorter tour.
    Running,
    /// The search has met its own stop rule.
    Finished,
    /// The best tour is proven to be the shortest.
    Optimal,
    /// The step has paused, and the next call resumes it. The point at which it paused depends on
    /// the clock, so no stop rule may depend on this state.
    #[doc(hidden)]
    Paused,
}

/// The work that a search has done.
#[derive(Debug, Clone, Copy, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Statistics {
    /// The number of completed generations, or of rounds if the search has no population.
    pub generations: u64,
    /// The number of tours evaluated. Depending on the algorithm, these are children, trials or
    /// calls of local search.
    pub evaluations: u64,
    /// The mean cost of the population, if there is one.
    pub mean_cost: Option<f64>,
}

impl Statistics {
    /// Creates the statistics of a search with no population.
    pub fn new(generations: u64, evaluations: u64) -> Self {
        Self { generations, evaluations, mean_cost: None }
    }

    /// Appends the generations and the evaluations.
    #[doc(hidden)]
    pub fn save(&self, snapshot: &mut Snapshot) {
        snapshot.push(self.generations);
        snapshot.push(self.evaluations);
    }

    /// Reads back what [`Statistics::save`] appended.
    #[doc(hidden)]
    pub fn restore(reader: &mut SnapshotReader<'_>) -> Option<Self> {
        Some(Self::new(reader.number()?, reader.number()?))
    }

    /// Sets the mean cost from a population's `costs`. An empty population has no mean.
    #[must_use]
    pub fn with_population(self, costs: impl IntoIterator<Item = Cost>) -> Self {
        let mut sum = 0.0;
        let mut count = 0.0;
        for cost in costs {
            sum += cost as f64;
            count += 1.0;
        }
        Self { mean_cost: (count > 0.0).then(|| sum / count), ..self }
    }
}
