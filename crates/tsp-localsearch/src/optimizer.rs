//! Running a local search, in memory that is reused from tour to tour.

use tsp_instance::{City, Cost, Distance, Instance, Interrupt, Problem, Random, Tour};

use crate::descent::Descent;
use crate::error::LocalSearchError;
use crate::kick::double_bridge;
use crate::method::LocalSearch;
use crate::tour::{ArrayTour, Exchange, Reversible, TwoLevelTour};

/// Above this many cities, a two-level list is used: its queries are slower than an array's, but its
/// reversals take O(√n) and not O(n). The size is a judgement, with no measurement on record.
const LARGEST_ARRAY: usize = 8000;

impl LocalSearch {
    /// Takes `tour` to a local optimum, and returns how much it gained.
    ///
    /// For many tours, an [`Optimizer`] saves the allocations.
    ///
    /// # Panics
    /// If the problem is asymmetric or has another number of cities. To get an error instead, load the
    /// tour into an [`Optimizer`] and call [`Optimizer::check`].
    pub fn improve<D: Distance>(self, problem: &Problem<D>, tour: &mut Tour) -> Cost {
        let mut optimizer = Optimizer::new(self);
        optimizer.load(tour.cities());
        let gain = optimizer.descend(problem, &Interrupt::new());
        *tour = optimizer.tour();
        gain
    }
}

/// A kick with its descent.
#[derive(Debug, Clone)]
pub(crate) struct Trial {
    pub gain: Cost,
    pub exchanges: Vec<Exchange>,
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

/// A local search with a tour loaded into it, in the structure that suits its size.
///
/// ```
/// use tsp_instance::{Interrupt, Pattern, Problem, Random, Tour};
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
/// # Ok::<(), tsp_instance::InstanceError>(())
/// ```
#[derive(Debug, Clone)]
pub struct Optimizer {
    method: LocalSearch,
    structure: Structure,
    /// The descent after a kick is short, and cutting it would change where the search goes.
    never: Interrupt,
}

impl Optimizer {
    /// An optimizer with no tour yet.
    pub fn new(method: LocalSearch) -> Self {
        Self { method, structure: Structure::Array(Descent::default()), never: Interrupt::new() }
    }

    /// Loads the tour that visits `cities`, with every city still to be looked at.
    pub fn load(&mut self, cities: &[City]) {
        self.load_around(cities, 0..cities.len() as City);
    }

    /// Loads a tour that is known to be locally optimal, except around the `active` cities.
    pub fn load_around(&mut self, cities: &[City], active: impl IntoIterator<Item = City>) {
        if cities.len() > LARGEST_ARRAY && matches!(self.structure, Structure::Array(_)) {
            self.structure = Structure::TwoLevel(Descent::default());
        }
        with_descent!(&mut self.structure, descent => {
            descent.tour.load(cities);
            for city in active {
                descent.tour.active.push(city);
            }
        });
    }

    /// Checks that [`Optimizer::descend`] and [`Optimizer::kick`] will work on the loaded tour, for a
    /// problem made from `instance`.
    ///
    /// ```
    /// use tsp_instance::Instance;
    /// use tsp_localsearch::{LocalSearch, LocalSearchError, Optimizer};
    ///
    /// let asymmetric = Instance::from_matrix(3, &[0, 9, 1, 1, 0, 9, 9, 1, 0])?;
    /// let mut optimizer = Optimizer::new(LocalSearch::Lk);
    /// optimizer.load(&[0, 1, 2]);
    /// assert_eq!(optimizer.check(&asymmetric), Err(LocalSearchError::NeedsSymmetry));
    /// # Ok::<(), tsp_instance::InstanceError>(())
    /// ```
    ///
    /// # Errors
    /// If the instance has another number of cities than the tour, or is asymmetric and the method is
    /// not [`LocalSearch::None`].
    pub fn check(&self, instance: &Instance) -> Result<(), LocalSearchError> {
        self.method.check(instance, self.city_count())
    }

    /// Takes the tour to a local optimum, and returns how much it gained. If `interrupt` ends it
    /// early, the next call goes on from there.
    ///
    /// # Panics
    /// If the problem is asymmetric or has another number of cities. [`Optimizer::check`] gives
    /// those as errors.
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

    /// Makes a local double bridge and descends again. A longer tour is undone, from a log of its
    /// exchanges. Returns the gain, which is never negative.
    ///
    /// # Panics
    /// If the problem is asymmetric or has another number of cities. [`Optimizer::check`] gives
    /// those as errors.
    pub fn kick<D: Distance>(&mut self, problem: &Problem<D>, random: &mut Random) -> Cost {
        self.assert_applies(problem.instance());
        let gain = self.kick_and_descend(problem, random);
        if gain < 0 {
            with_descent!(&mut self.structure, descent => descent.tour.undo_trial(problem));
        }
        gain.max(0)
    }

    /// What [`Self::kick`] would keep. The tour is left as it was.
    pub(crate) fn try_kick<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        random: &mut Random,
    ) -> Trial {
        let gain = self.kick_and_descend(problem, random);
        with_descent!(&mut self.structure, descent => {
            let exchanges = if gain < 0 { &[] } else { descent.tour.trial() }.to_vec();
            descent.tour.undo_trial(problem);
            Trial { gain: if exchanges.is_empty() { 0 } else { gain }, exchanges }
        })
    }

    /// See [`WorkingTour::repeat`](crate::tour::WorkingTour::repeat).
    pub(crate) fn repeat<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        exchanges: &[Exchange],
    ) -> bool {
        with_descent!(&mut self.structure, descent => {
            descent.tour.costs.measure(problem, &descent.tour.order);
            descent.tour.repeat(problem, exchanges)
        })
    }

    fn kick_and_descend<D: Distance>(&mut self, problem: &Problem<D>, random: &mut Random) -> Cost {
        with_descent!(&mut self.structure, descent => {
            descent.tour.costs.measure(problem, &descent.tour.order);
            descent.tour.begin_trial();
            let kicked = double_bridge(problem, &mut descent.tour, random);
            kicked + descent.run(self.method, problem, &self.never, Some(-kicked))
        })
    }

    /// Writes the tour into `cities`.
    ///
    /// # Panics
    /// If that has another length.
    pub fn store(&self, cities: &mut [City]) {
        assert_eq!(cities.len(), self.city_count(), "the tour has another number of cities");
        with_descent!(&self.structure, descent => descent.tour.order.store(cities));
    }

    /// The tour.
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
