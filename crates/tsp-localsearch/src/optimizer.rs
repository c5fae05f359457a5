//! The local searches by name, and the memory that they reuse.

use tsp_instance::{City, Cost, Distance, Interrupt, Problem, Random, Tour};

use crate::descent::Descent;
use crate::kick::double_bridge;
use crate::tour::{ArrayTour, Reversible, TwoLevelTour};

/// Above this, a two-level list is faster than an array.
const LARGEST_ARRAY: usize = 8000;

tsp_instance::named_enum! {
    /// A way to make a tour shorter until it is a local optimum.
    ///
    /// Each tries only moves that join a city to one of its candidates, and looks at a city again
    /// only after one of its edges has changed.
    pub enum LocalSearch as "local search" {
        None = "none": "leave the tour as it is",
        TwoOpt = "two-opt": "replace two edges",
        OrOpt = "or-opt": "move a run of up to three cities elsewhere, or replace two edges",
        ThreeOpt = "three-opt": "replace two or three edges",
        Lk = "lk": "Lin-Kernighan: replace a chain of edges of any length, with backtracking",
    }
}

impl LocalSearch {
    /// Takes `tour` to a local optimum, and returns how much it gained.
    ///
    /// For many tours, an [`Optimizer`] saves the allocations.
    ///
    /// # Panics
    /// If the problem is asymmetric or has another number of cities.
    pub fn improve<D: Distance>(self, problem: &Problem<D>, tour: &mut Tour) -> Cost {
        let mut optimizer = Optimizer::new(self);
        optimizer.load(tour.cities());
        let gain = optimizer.descend(problem, &Interrupt::new());
        *tour = optimizer.tour();
        gain
    }
}

#[derive(Debug, Clone)]
enum Structure {
    Array(Descent<ArrayTour>),
    TwoLevel(Descent<TwoLevelTour>),
}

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
            active.into_iter().for_each(|city| descent.tour.activate(city));
        });
    }

    /// Takes the tour to a local optimum, and returns how much it gained. If `interrupt` ends it
    /// early, the next call goes on from there.
    ///
    /// # Panics
    /// If the problem is asymmetric or has another number of cities.
    pub fn descend<D: Distance>(&mut self, problem: &Problem<D>, interrupt: &Interrupt) -> Cost {
        self.check(problem);
        with_descent!(&mut self.structure, descent => descent.run(self.method, problem, interrupt, None))
    }

    /// The cities that are still to be looked at, in order.
    pub(crate) fn active(&self) -> Vec<City> {
        with_descent!(&self.structure, descent => descent.tour.active.iter().copied().collect())
    }

    /// Whether the last descent ran to its end.
    pub fn is_local_optimum(&self) -> bool {
        with_descent!(&self.structure, descent => descent.is_done())
    }

    /// Makes a local double bridge and descends again. A longer tour is undone, from a log of its
    /// flips. Returns the gain, which is never negative.
    ///
    /// # Panics
    /// If the problem is asymmetric or has another number of cities.
    pub fn kick<D: Distance>(&mut self, problem: &Problem<D>, random: &mut Random) -> Cost {
        self.check(problem);
        with_descent!(&mut self.structure, descent => {
            descent.tour.begin_trial();
            let kicked = double_bridge(problem, &mut descent.tour, random);
            let gain = kicked + descent.run(self.method, problem, &self.never, Some(-kicked));
            if gain < 0 {
                descent.tour.undo_trial();
            }
            gain.max(0)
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

    fn check<D: Distance>(&self, problem: &Problem<D>) {
        assert_eq!(problem.city_count(), self.city_count(), "the tour is for another problem");
        let applies = self.method == LocalSearch::None || problem.instance().is_symmetric();
        assert!(applies, "local search needs symmetric distances");
    }
}
