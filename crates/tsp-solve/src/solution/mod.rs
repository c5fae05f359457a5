//! The solution that a run returns, with its stop reason, bound and warnings.

pub(crate) mod bound;
pub(crate) mod precision;

use std::fmt;
use std::time::Duration;

pub(crate) use self::bound::Bound;
pub use self::bound::NoBound;
use crate::{Algorithm, Input, Length, Tour, TourWriter};

tsp_instance::named_enum! {
    /// Why a search ended.
    pub enum StopReason as "stop reason" {
        Optimal = "optimal": "the tour is proven to be the shortest",
        Target = "target": "the target was reached",
        Finished = "finished": "the algorithm finished",
        TimeLimit = "time_limit": "the time limit was reached",
        Generations = "generations": "the limit of generations was reached",
        Evaluations = "evaluations": "the limit of evaluations was reached",
        Interrupted = "interrupted": "the search was interrupted",
    }
}

/// A warning about a [`Solution`], which should be shown to the user.
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum SolveWarning {
    /// The checkpoint's search could not be restored, so a new one began from its best tour.
    SearchNotRestored,
    /// The tour uses a distance so large that it is probably a placeholder for a missing road.
    TakesStandIn,
    /// The distances span so many orders of magnitude that the search saw this tour's legs with
    /// little precision.
    CoarseCosts,
    /// Reading and setting up took all or nearly all of the time limit, so the tour is hardly improved.
    NoTimeToSearch,
}

impl fmt::Display for SolveWarning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SearchNotRestored => formatter.write_str(
                "the checkpoint's search could not be restored, so a new one began from its best tour",
            ),
            Self::TakesStandIn => formatter.write_str(
                "the tour takes a distance so huge that it is probably a placeholder for a missing road; no \
                 tour was found without one",
            ),
            Self::CoarseCosts => formatter.write_str(
                "the distances differ so much in size that precision was lost in the search, and it \
                 may have missed a shorter tour; the reported length is still correct",
            ),
            Self::NoTimeToSearch => formatter.write_str(
                "the time limit left no time to search after reading and setting up, so the tour \
                 may be far longer than the shortest; use a longer limit",
            ),
        }
    }
}

/// The best tour found, and how it was found.
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Solution {
    pub(crate) tour: Tour,
    pub(crate) is_open: bool,
    pub(crate) length: Length,
    pub(crate) lower_bound: Result<Length, NoBound>,
    pub(crate) stop_reason: StopReason,
    pub(crate) algorithm: Algorithm,
    pub(crate) seed: u64,
    pub(crate) elapsed: Duration,
    pub(crate) generations: u64,
    pub(crate) evaluations: u64,
    #[serde(default)]
    pub(crate) warnings: Vec<SolveWarning>,
    #[serde(default)]
    pub(crate) tolerance: f64,
}

impl Solution {
    /// The tour. It begins at the requested start, or else at the instance's first city.
    pub fn tour(&self) -> &Tour {
        &self.tour
    }

    /// Returns a writer for this tour or path. `input` must be the input that was solved.
    ///
    /// ```
    /// use tsp_solve::{Input, Pattern, Settings, TourFormat, solve};
    ///
    /// let input = Input::from(Pattern::Uniform.generate(5, 0)?);
    /// let path = solve(input.instance(), &Settings::new().open(true))?;
    /// let mut picture = Vec::new();
    /// path.writer(&input).write(TourFormat::Svg, &mut picture)?;
    /// assert!(String::from_utf8(picture)?.contains(&path.length().to_string()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn writer<'a>(&'a self, input: &'a Input) -> TourWriter<'a> {
        TourWriter::new(input, &self.tour).open(self.is_open)
    }

    /// Whether this is an open path, which does not return from the last city to the first.
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    /// The length of the tour, recomputed from the instance's own distances.
    pub fn length(&self) -> Length {
        self.length
    }

    /// A lower bound on the length of any tour, if [`Settings::bound`](crate::Settings::bound) or
    /// [`Settings::prove`](crate::Settings::prove) asked for one.
    ///
    /// # Errors
    /// Returns the reason if there is no bound.
    pub fn lower_bound(&self) -> Result<Length, NoBound> {
        self.lower_bound
    }

    /// If the tour is [optimal](StopReason::Optimal), no other is shorter by more than this length. It is
    /// 0, except after branch and cut on real distances.
    ///
    /// In that case it is at most 10⁻⁹ times the tour's length. If some distances are negative, it
    /// is at most 10⁻⁹ times the larger of two values: the sum of the absolute lengths of the
    /// tour's legs, and the absolute value of the most negative distance.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// Why the search ended.
    pub fn stop_reason(&self) -> StopReason {
        self.stop_reason
    }

    /// The algorithm that was asked for. It is the default if none was, as with a
    /// [custom search](crate::Solver::custom_search).
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// The seed that was used.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The wall time that it took.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// The number of generations completed, or of rounds for a search without a population.
    pub fn generations(&self) -> u64 {
        self.generations
    }

    /// The number of tours evaluated. Each algorithm has its own way of counting them.
    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }

    /// The warnings to show to the user. Usually there are none.
    pub fn warnings(&self) -> &[SolveWarning] {
        &self.warnings
    }
}
