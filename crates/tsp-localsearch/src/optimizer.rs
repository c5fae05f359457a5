//! Runs a local search in memory that is reused from tour to tour.

use tsp_core::{City, Cost, Distance, Instance, Interrupt, Problem, Random, Tour};

use crate::descent::Descent;
use crate::error::LocalSearchError;
use crate::kick::double_bridge;
use crate::method::LocalSearch;
use crate::tour::{ArrayTour, Reversible, TwoLevelTour, TwoOptMove};

/// Above this many cities, the tour is a two-level list. Its queries are slower than an array's,
/// but its reversals take O(√n) time instead of O(n). This value is not tuned.
const MAX_CITIES_FOR_ARRAY: usize = 8000;

impl LocalSearch {
    /// Improves `tour` until it is a local optimum, and returns how much its cost fell.
    ///
    /// To improve many tours, use an [`Optimizer`], which reuses its memory.
    ///
    /// # Panics
    /// Panics if the problem is asymmetric, or if it and the tour have different numbers of cities.
    /// To get an error instead, load the tour into an [`Optimizer`] and call [`Optimizer::check`].
    pub fn improve<D: Distance>(self, problem: &Problem<D>, tour: &mut Tour) -> Cost {
        let mut optimizer = Optimizer::new(self);
        optimizer.load(tour.cities());
        let gain = optimizer.descend(problem, &Interrupt::new());
        *tour = optimizer.tour();
        gain
    }
}

/// The result of a kick and the descent after it.
#[derive(Debug, Clone)]
pub(crate) struct Trial {
    pub gain: Cost,
    pub moves: Vec<TwoOptMove>,
}

#[derive(Debug, Clone)]
enum Structure {
    Array(Descent<ArrayTour>),
    TwoLevel(Descent<TwoLevelTour>),
}

/// Runs `$body` on the descent, whichever structure it has. A closure could not take both types.
macro_rules! with_descent {
    ($structure:expr, $descent:ident => $body:expr) => {
        match $structure {
            Structure::Array($descent) => $body,
            Structure::TwoLevel($descent) => $body,
        }
    };
}

/// A local search and the tour that it works on. The tour is stored in the data structure that
/// suits its size.
///
/// ```
/// use tsp_core::{Interrupt, Pattern, Problem, Random, Tour};
/// use tsp_localsearch::{LocalSearch, Optimizer};
///
/// let problem = Problem::new(Pattern::Lattice.generate(36, 0)?);
/// let (never, mut random) = (Interrupt::new(), Random::new(0));
/// let mut optimizer = Optimizer::new(LocalSearch::Lk);
/// optimizer.load(Tour::in_order(36).cities());
/// optimizer.descend(&problem, &never);
/// for _ in 0..100 {
///     optimizer.kick(&problem, &mut random);
/// }
/// assert_eq!(problem.tour_cost(optimizer.tour().cities()), 36_000);
/// # Ok::<(), tsp_core::InstanceError>(())
/// ```
#[derive(Debug, Clone)]
pub struct Optimizer {
    method: LocalSearch,
    structure: Structure,
    /// An interrupt that is never due, for the descent after a kick. That descent is short, and
    /// interrupting it would change the course of the search.
    never: Interrupt,
}

impl Optimizer {
    /// Creates an optimizer that has no tour yet.
    pub fn new(method: LocalSearch) -> Self {
        Self { method, structure: Structure::Array(Descent::default()), never: Interrupt::new() }
    }

    /// Loads the tour that visits `cities`. The next descent examines every city.
    pub fn load(&mut self, cities: &[City]) {
        self.load_around(cities, 0..cities.len() as City);
    }

    /// Loads a tour that is known to be locally optimal, except around the `active` cities.
    pub fn load_around(&mut self, cities: &[City], active: impl IntoIterator<Item = City>) {
        if cities.len() > MAX_CITIES_FOR_ARRAY && matches!(self.structure, Structure::Array(_)) {
            self.structure = Structure::TwoLevel(Descent::default());
        }
        with_descent!(&mut self.structure, descent => {
            descent.tour.load(cities);
            for city in active {
                descent.tour.active.push(city);
            }
        });
    }

    /// Checks that [`Optimizer::descend`] and [`Optimizer::kick`] will work on the loaded tour, for
    /// a problem made from `instance`.
    ///
    /// ```
    /// use tsp_core::Instance;
    /// use tsp_localsearch::{LocalSearch, LocalSearchError, Optimizer};
    ///
    /// let asymmetric = Instance::from_matrix(3, &[0, 9, 1, 1, 0, 9, 9, 1, 0])?;
    /// let mut optimizer = Optimizer::new(LocalSearch::Lk);
    /// optimizer.load(&[0, 1, 2]);
    /// assert_eq!(optimizer.check(&asymmetric), Err(LocalSearchError::NeedsSymmetry));
    /// # Ok::<(), tsp_core::InstanceError>(())
    /// ```
    ///
    /// # Errors
    /// Returns an error if the instance and the tour have different numbers of cities, or if the
    /// instance is asymmetric and the method is not [`LocalSearch::None`].
    pub fn check(&self, instance: &Instance) -> Result<(), LocalSearchError> {
        self.method.check(instance, self.city_count())
    }

    /// Improves the tour until it is a local optimum, and returns how much its cost fell. If
    /// `interrupt` ends the descent early, the next call continues it.
    ///
    /// # Panics
    /// Panics if the problem is asymmetric, or if it and the tour have different numbers of cities.
    /// [`Optimizer::check`] returns an error instead.
    pub fn descend<D: Distance>(&mut self, problem: &Problem<D>, interrupt: &Interrupt) -> Cost {
        self.assert_applies(problem.instance());
        with_descent!(&mut self.structure, descent => descent.run(self.method, problem, interrupt, None))
    }

    /// The cities that are still to be looked at, in order.
    pub(crate) fn active(&self) -> Vec<City> {
        with_descent!(&self.structure, descent => descent.tour.active.to_vec())
    }

    /// Whether the last descent ran to its end.
    pub fn is_local_optimum(&self) -> bool {
        with_descent!(&self.structure, descent => descent.is_done())
    }

    /// Makes a random double-bridge move on four nearby edges, and then descends again. If the tour
    /// is then longer, all of these changes are undone. Returns how much the cost fell, which is
    /// never negative.
    ///
    /// # Panics
    /// Panics if the problem is asymmetric, or if it and the tour have different numbers of cities.
    /// [`Optimizer::check`] returns an error instead.
    pub fn kick<D: Distance>(&mut self, problem: &Problem<D>, random: &mut Random) -> Cost {
        self.assert_applies(problem.instance());
        let gain = self.kick_and_descend(problem, random);
        if gain < 0 {
            with_descent!(&mut self.structure, descent => descent.tour.undo_trial(problem));
        }
        gain.max(0)
    }

    /// Returns the moves that [`Self::kick`] would keep, and leaves the tour unchanged.
    pub(crate) fn try_kick<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        random: &mut Random,
    ) -> Trial {
        let gain = self.kick_and_descend(problem, random);
        with_descent!(&mut self.structure, descent => {
            let moves = if gain < 0 { &[] } else { descent.tour.trial() }.to_vec();
            descent.tour.undo_trial(problem);
            Trial { gain: if moves.is_empty() { 0 } else { gain }, moves }
        })
    }

    /// See [`WorkingTour::replay`](crate::tour::WorkingTour::replay).
    pub(crate) fn replay<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        moves: &[TwoOptMove],
    ) -> bool {
        with_descent!(&mut self.structure, descent => {
            descent.tour.costs.ensure_cached(problem, &descent.tour.order);
            descent.tour.replay(problem, moves)
        })
    }

    fn kick_and_descend<D: Distance>(&mut self, problem: &Problem<D>, random: &mut Random) -> Cost {
        with_descent!(&mut self.structure, descent => {
            descent.tour.costs.ensure_cached(problem, &descent.tour.order);
            descent.tour.begin_trial();
            let kicked = double_bridge(problem, &mut descent.tour, random);
            kicked + descent.run(self.method, problem, &self.never, Some(-kicked))
        })
    }

    /// Writes the tour into `cities`.
    ///
    /// # Panics
    /// Panics if the length of `cities` is not the tour's number of cities.
    pub fn store(&self, cities: &mut [City]) {
        assert_eq!(cities.len(), self.city_count(), "the slice and the tour differ in length");
        with_descent!(&self.structure, descent => descent.tour.order.store(cities));
    }

    /// Returns a copy of the current tour.
    pub fn tour(&self) -> Tour {
        let mut cities = vec![0; self.city_count()];
        self.store(&mut cities);
        Tour::new(cities).expect("a tour was loaded, and moves keep it one")
    }

    fn city_count(&self) -> usize {
        with_descent!(&self.structure, descent => descent.tour.order.city_count())
    }

    fn assert_applies(&self, instance: &Instance) {
        if let Err(error) = self.check(instance) {
            panic!("{error}");
        }
    }
}
