//! An instance that has been prepared for searching.

use crate::model::general::General;
use crate::model::kernel::{Kernel, with_distance};
use crate::{CandidateRule, Candidates, City, Cost, Distance, Instance, InstanceError, Metric};

/// Instances with at most this many points have their costs cached in a table. A lookup is faster
/// than a square root only while the table fits in the processor's cache, and above this size it
/// gave no gain.
const MAX_CACHED_CITIES: usize = 256;
/// The limit for metrics that need trigonometry, where a table pays off for longer. This value is
/// not tuned.
const MAX_CACHED_CITIES_IF_SLOW: usize = 1500;

/// An instance that has been prepared for searching. It holds the distances and each city's
/// promising neighbours.
///
/// Every search is generic over `D`. `Problem::new` is enough to run one;
/// [`Problem::specialize`] runs it faster. Cloning is cheap: the data is shared.
///
/// ```
/// use tsp_core::{Instance, Metric, Problem};
///
/// let points = [[0.0, 0.0], [3.0, 0.0], [3.0, 4.0], [0.0, 9.0]];
/// let problem = Problem::new(Instance::from_points(points, Metric::Euc2d)?);
/// assert_eq!(problem.candidates().cities(0), [1, 2, 3]);
/// assert_eq!(problem.tour_cost(&[0, 1, 2, 3]), 22);
/// # Ok::<(), tsp_core::InstanceError>(())
/// ```
#[derive(Debug, Clone)]
pub struct Problem<D = Instance> {
    distance: D,
    instance: Instance,
    candidates: Candidates,
}

/// A computation that is compiled separately for each kind of distance. See
/// [`Problem::specialize`].
pub trait ProblemVisitor {
    /// The result of the computation.
    type Output;

    /// Runs the computation.
    fn visit<D: Distance>(self, problem: Problem<D>) -> Self::Output;
}

impl Problem {
    /// Prepares `instance` with the default [`CandidateRule`].
    pub fn new(instance: Instance) -> Self {
        let candidates = Candidates::new(&instance, CandidateRule::default());
        Self::with_candidates(instance, candidates)
    }

    /// Prepares `instance` with the given neighbours.
    ///
    /// # Panics
    /// Panics if `candidates` were built for a different number of cities.
    pub fn with_candidates(instance: Instance, candidates: Candidates) -> Self {
        assert_eq!(instance.city_count(), candidates.city_count(), "candidates do not match");
        Self { distance: instance.clone(), instance, candidates }
    }

    /// Dispatches on the metric once, and calls `visitor` with a problem whose distance has a
    /// concrete type.
    ///
    /// ```
    /// use tsp_core::{Cost, Distance, Instance, Metric, Problem, ProblemVisitor};
    ///
    /// struct FirstLeg;
    /// impl ProblemVisitor for FirstLeg {
    ///     type Output = Cost;
    ///     fn visit<D: Distance>(self, problem: Problem<D>) -> Cost {
    ///         problem.cost(0, 1)
    ///     }
    /// }
    ///
    /// let instance = Instance::from_points([[0.0, 0.0], [3.0, 4.0]], Metric::Man2d)?;
    /// assert_eq!(Problem::new(instance).specialize(FirstLeg), 7);
    /// # Ok::<(), tsp_core::InstanceError>(())
    /// ```
    pub fn specialize<V: ProblemVisitor>(self, visitor: V) -> V::Output {
        let Self { instance, candidates, .. } = self;
        let is_slow = instance.metric().is_some_and(Metric::is_on_globe);
        let max_cached = if is_slow { MAX_CACHED_CITIES_IF_SLOW } else { MAX_CACHED_CITIES };
        let cities = instance.city_count();
        let kernel = if instance.points().is_some() && cities <= max_cached {
            Kernel::table(cities, instance.largest_cost(), |from, to| instance.cost(from, to))
        } else {
            instance.kernel().clone()
        };
        with_distance!(kernel, distance => visitor.visit(Problem { distance, instance, candidates }))
    }

    /// Works like [`Problem::specialize`], but compiles `visitor` for three kinds of distance
    /// instead of six. That saves build time for a large visitor that mostly runs on small
    /// instances. It is just as fast up to 1,500 cities, and at any size for rounded or real
    /// Euclidean distances in the plane.
    pub fn specialize_coarsely<V: ProblemVisitor>(self, visitor: V) -> V::Output {
        let Self { instance, candidates, .. } = self;
        let cities = instance.city_count();
        match instance.kernel().clone() {
            Kernel::Rounded(distance) if cities > MAX_CACHED_CITIES => {
                visitor.visit(Problem { distance, instance, candidates })
            }
            kernel
                if cities <= MAX_CACHED_CITIES_IF_SLOW
                    || matches!(kernel, Kernel::WideTable(_)) =>
            {
                visitor.visit(Problem {
                    distance: kernel.to_wide_table(cities),
                    instance,
                    candidates,
                })
            }
            Kernel::General(distance) => visitor.visit(Problem { distance, instance, candidates }),
            kernel => {
                let distance = with_distance!(kernel, distance => General::from_distance(distance));
                visitor.visit(Problem { distance, instance, candidates })
            }
        }
    }
}

impl<D: Distance> Problem<D> {
    /// Prepares `cities` cities whose costs come from `distance`, as [`Instance::from_distance`]
    /// does. Searches of this problem are compiled for `D` and call it directly. `distance` must
    /// return 0 from a city to itself.
    ///
    /// # Errors
    /// Fails as [`Instance::from_distance`] does.
    pub fn from_distance(cities: usize, distance: D) -> Result<Self, InstanceError> {
        let Problem { instance, candidates, .. } =
            Problem::new(Instance::from_distance(cities, distance.clone())?);
        Ok(Self { distance, instance, candidates })
    }

    /// Returns the instance.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Returns each city's promising neighbours.
    #[inline(always)]
    pub fn candidates(&self) -> &Candidates {
        &self.candidates
    }

    /// Returns the number of cities.
    #[inline(always)]
    pub fn city_count(&self) -> usize {
        self.instance.city_count()
    }

    /// Returns the cost of going from `from` to `to`.
    #[inline(always)]
    pub fn cost(&self, from: City, to: City) -> Cost {
        self.distance.cost(from, to)
    }

    /// Returns false only if the cost from `from` to `to` is `limit` or more. This is faster than
    /// computing the cost.
    #[doc(hidden)]
    #[inline(always)]
    pub fn may_cost_under(&self, from: City, to: City, limit: Cost) -> bool {
        self.distance.may_cost_under(from, to, limit)
    }

    /// Returns whether every tour must have the edge between `a` and `b`.
    #[inline(always)]
    pub fn is_fixed(&self, a: City, b: City) -> bool {
        self.instance.fixed_edges().contains(a, b)
    }

    /// Returns the cost of visiting `cities` in order and going back to the first.
    pub fn tour_cost(&self, cities: &[City]) -> Cost {
        let [first, .., last] = *cities else { return 0 };
        let legs: Cost = cities.windows(2).map(|leg| self.cost(leg[0], leg[1])).sum();
        legs + self.cost(last, first)
    }
}
