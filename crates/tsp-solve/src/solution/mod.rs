//! The answer, and what can be said of it.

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

/// Something about a [`Solution`] that its user should be told.
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum SolveWarning {
    /// The checkpoint's search could not be restored, so a new one began from its best tour.
    SearchNotRestored,
    /// The tour takes a distance so huge that it seems to stand for a missing road.
    TakesStandIn,
    /// The distances differ so much in size that the search saw those of this tour only roughly.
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
    /// The tour, from the start that was asked for, or else from the instance's first city.
    pub fn tour(&self) -> &Tour {
        &self.tour
    }

    /// A writer of this tour or path, which was found for `input`.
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

    /// Whether it is a path, with no way back from the last city to the first.
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    /// The length, computed afresh from the instance.
    pub fn length(&self) -> Length {
        self.length
    }

    /// A length that no tour is below, if [`Settings::bound`](crate::Settings::bound) or
    /// [`Settings::prove`](crate::Settings::prove) asked for one.
    ///
    /// # Errors
    /// If there is none, with the reason.
    pub fn lower_bound(&self) -> Result<Length, NoBound> {
        self.lower_bound
    }

    /// If the tour is [optimal](StopReason::Optimal), no other is shorter by more than this length. It is
    /// 0, except after branch and cut on real distances.
    ///
    /// Then it is at most 10⁻⁹ of the tour's length. If some distances are negative, it is that share of
    /// the sum of the sizes of the tour's legs, or of the size of the most negative distance if that is more.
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

    /// Generations completed, or rounds of a search with no population.
    pub fn generations(&self) -> u64 {
        self.generations
    }

    /// Tours evaluated, as the algorithm counts them.
    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }

    /// What the user should be told about it. Mostly there is nothing.
    pub fn warnings(&self) -> &[SolveWarning] {
        &self.warnings
    }
}
