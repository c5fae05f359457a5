//! What every search has in common.

mod problem;
mod snapshot;
mod team;
mod timetable;

pub use self::problem::{Problem, ProblemVisitor};
pub use self::snapshot::{Snapshot, SnapshotReader};
pub use self::team::{Exchange, Team};
pub use self::timetable::Timetable;
use crate::{Cost, Interrupt, Tour};

/// A search for a short tour, as a state that is stepped. It has an answer at all times.
///
/// A search knows nothing of limits, logs or files: whoever steps it decides when to stop. The
/// same seed gives the same steps on any number of threads.
pub trait Search: Send {
    /// Does the next piece of work, such as a generation. Making a first population is work too,
    /// so that creating a search is quick.
    ///
    /// It returns within a fraction of a second once `interrupt` is due.
    fn step(&mut self, interrupt: &Interrupt) -> Status;

    /// Steps until the search ends by itself, or `observer` returns false. It sees every step.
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

    /// The cost of the best tour so far.
    fn best_cost(&self) -> Cost;

    /// The best tour so far.
    fn best_tour(&self) -> Tour;

    /// The work done so far. It takes little time next to a step.
    fn statistics(&self) -> Statistics;

    /// Appends all that changes as the search goes on, even after an interrupted step. In a
    /// [`Team`](crate::Team), every process must call it.
    #[doc(hidden)]
    fn save(&self, _: &mut Snapshot) {}

    /// Takes up what was saved, in a search that was made in the same way and has not been stepped.
    /// From there it takes the same steps as the saved one would have.
    ///
    /// It returns nothing if the snapshot does not fit, and the search is then of no further use.
    #[doc(hidden)]
    fn restore(&mut self, _: &mut SnapshotReader<'_>) -> Option<()> {
        None
    }

    /// As [`Search::restore`], but it also gives up soon after `interrupt` is due.
    #[doc(hidden)]
    fn restore_unless_interrupted(
        &mut self,
        reader: &mut SnapshotReader<'_>,
        _: &Interrupt,
    ) -> Option<()> {
        self.restore(reader)
    }

    /// Whether the next step heeds a pause within moments, and no thread waits for that.
    #[doc(hidden)]
    fn pauses_freely(&self) -> bool {
        false
    }

    /// The entropy of the population's edges for each city: 0 when all tours are the same. It may
    /// take a pass over the population.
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
    /// The step has paused, and the next call goes on with it. The clock decided where, so no stop
    /// rule may depend on this state.
    #[doc(hidden)]
    Paused,
}

/// The work that a search has done.
#[derive(Debug, Clone, Copy, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Statistics {
    /// Generations completed, or rounds of a search with no population.
    pub generations: u64,
    /// Tours evaluated: children, trials or local search calls, as the algorithm counts them.
    pub evaluations: u64,
    /// The mean cost of the population, if there is one.
    pub mean_cost: Option<f64>,
}

impl Statistics {
    /// The work of a search with no population.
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

    /// Adds the mean of a population's costs, unless it is empty.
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
