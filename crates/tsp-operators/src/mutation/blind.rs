//! The mutations that rearrange a tour regardless of what that costs.
//!
//! Each has a method `at` that takes its random choices as arguments, with places in ascending
//! order, and returns the gain.

use tsp_core::{City, Cost, Distance, Problem};

use super::impl_mutation;
use super::splice::{cost_around, exchange_spans, reversal_gain};
use crate::scratch::distinct;

/// Exchanges two cities, which changes four edges. It takes O(1).
///
/// ```
/// # use tsp_core::{Pattern, Problem};
/// # let problem = Problem::new(Pattern::Uniform.generate(6, 0).unwrap());
/// let mut tour = [0, 1, 4, 5, 3, 2];
/// tsp_operators::mutation::Swap::at(&problem, &mut tour, [1, 4]);
/// assert_eq!(tour, [0, 3, 4, 5, 1, 2]);
/// ```
#[derive(Debug, Clone, Copy, Default)]
pub struct Swap;

impl Swap {
    /// Exchanges the cities at two places.
    pub fn at<D: Distance>(
        problem: &Problem<D>,
        tour: &mut [City],
        [first, last]: [usize; 2],
    ) -> Cost {
        // Changing one place at a time means that adjacent cities need no special case.
        let mut gain = 0;
        for (place, city) in [(first, tour[last]), (last, tour[first])] {
            gain += cost_around(problem, tour, place, place);
            tour[place] = city;
            gain -= cost_around(problem, tour, place, place);
        }
        gain
    }
}

impl_mutation!(Swap, |problem, tour, random| {
    let places = distinct(tour.len(), random);
    Self::at(problem, tour, places)
});

/// Shuffles a span, which changes nearly all its edges. It takes time in proportion to the span.
///
/// ```
/// # use tsp_core::{Pattern, Problem};
/// # let problem = Problem::new(Pattern::Uniform.generate(6, 0).unwrap());
/// let mut tour = [0, 1, 4, 5, 3, 2];
/// tsp_operators::mutation::Scramble::at(&problem, &mut tour, [1, 4], |span| span.copy_from_slice(&[3, 5, 1, 4]));
/// assert_eq!(tour, [0, 3, 5, 1, 4, 2]);
/// ```
#[derive(Debug, Clone, Copy, Default)]
pub struct Scramble;

impl Scramble {
    /// Calls `shuffle` to reorder the places from `first` to `last`.
    pub fn at<D: Distance>(
        problem: &Problem<D>,
        tour: &mut [City],
        [first, last]: [usize; 2],
        shuffle: impl FnOnce(&mut [City]),
    ) -> Cost {
        let before = cost_around(problem, tour, first, last);
        shuffle(&mut tour[first..=last]);
        before - cost_around(problem, tour, first, last)
    }
}

impl_mutation!(Scramble, |problem, tour, random| {
    let places = distinct(tour.len(), random);
    Self::at(problem, tour, places, |span| random.shuffle(span))
});

/// Moves a city some places to the right, wrapping around the end if necessary. This changes three
/// edges.
///
/// ```
/// # use tsp_core::{Pattern, Problem};
/// # let problem = Problem::new(Pattern::Uniform.generate(6, 0).unwrap());
/// let mut tour = [0, 1, 4, 5, 3, 2];
/// tsp_operators::mutation::Shift::at(&problem, &mut tour, 1, 3);
/// assert_eq!(tour, [0, 4, 5, 3, 1, 2]);
/// ```
#[derive(Debug, Clone, Copy, Default)]
pub struct Shift;

impl Shift {
    /// Moves the city at `place` to `steps` places further on. The others keep their order.
    pub fn at<D: Distance>(
        problem: &Problem<D>,
        tour: &mut [City],
        place: usize,
        steps: usize,
    ) -> Cost {
        let target = (place + steps) % tour.len();
        if target < place {
            exchange_spans(problem, tour, target, place - 1, place)
        } else {
            exchange_spans(problem, tour, place, place, target)
        }
    }
}

impl_mutation!(Shift, |problem, tour, random| {
    let place = random.below(tour.len());
    let steps = 1 + random.below(tour.len() - 1);
    Self::at(problem, tour, place, steps)
});

/// Reverses a span, which changes two edges.
///
/// ```
/// # use tsp_core::{Pattern, Problem};
/// # let problem = Problem::new(Pattern::Uniform.generate(6, 0).unwrap());
/// let mut tour = [0, 1, 4, 5, 3, 2];
/// tsp_operators::mutation::Inversion::at(&problem, &mut tour, [1, 4]);
/// assert_eq!(tour, [0, 3, 5, 4, 1, 2]);
/// ```
#[derive(Debug, Clone, Copy, Default)]
pub struct Inversion;

impl Inversion {
    /// Reverses the places from `first` to `last`.
    pub fn at<D: Distance>(
        problem: &Problem<D>,
        tour: &mut [City],
        [first, last]: [usize; 2],
    ) -> Cost {
        let gain = reversal_gain(problem, tour, first, last);
        tour[first..=last].reverse();
        gain
    }
}

impl_mutation!(Inversion, |problem, tour, random| {
    let places = distinct(tour.len(), random);
    Self::at(problem, tour, places)
});

/// Moves a city to a later place, which changes three edges.
///
/// ```
/// # use tsp_core::{Pattern, Problem};
/// # let problem = Problem::new(Pattern::Uniform.generate(6, 0).unwrap());
/// let mut tour = [0, 1, 4, 5, 3, 2];
/// tsp_operators::mutation::Insertion::at(&problem, &mut tour, [1, 4]);
/// assert_eq!(tour, [0, 4, 5, 3, 1, 2]);
/// ```
#[derive(Debug, Clone, Copy, Default)]
pub struct Insertion;

impl Insertion {
    /// Moves the city at `first` to `last`.
    pub fn at<D: Distance>(
        problem: &Problem<D>,
        tour: &mut [City],
        [first, last]: [usize; 2],
    ) -> Cost {
        exchange_spans(problem, tour, first, first, last)
    }
}

impl_mutation!(Insertion, |problem, tour, random| {
    let places = distinct(tour.len(), random);
    Self::at(problem, tour, places)
});

/// Moves a span to a later place, which changes three edges.
///
/// ```
/// # use tsp_core::{Pattern, Problem};
/// # let problem = Problem::new(Pattern::Uniform.generate(8, 0).unwrap());
/// let mut tour = [0, 1, 4, 5, 3, 2, 7, 6];
/// tsp_operators::mutation::Displacement::at(&problem, &mut tour, [1, 4, 6]);
/// assert_eq!(tour, [0, 2, 7, 1, 4, 5, 3, 6]);
/// ```
#[derive(Debug, Clone, Copy, Default)]
pub struct Displacement;

impl Displacement {
    /// Moves the places from `first` to `middle` to just after `last`.
    pub fn at<D: Distance>(
        problem: &Problem<D>,
        tour: &mut [City],
        [first, middle, last]: [usize; 3],
    ) -> Cost {
        exchange_spans(problem, tour, first, middle, last)
    }
}

impl_mutation!(Displacement, |problem, tour, random| {
    let places = distinct(tour.len(), random);
    Self::at(problem, tour, places)
});

/// The double bridge (Martin, Otto and Felten 1991): parts A B C D become A D C B, which changes
/// four edges and reverses nothing.
///
/// ```
/// # use tsp_core::{Pattern, Problem};
/// # let problem = Problem::new(Pattern::Uniform.generate(8, 0).unwrap());
/// let mut tour = [0, 1, 2, 3, 4, 5, 6, 7];
/// tsp_operators::mutation::DoubleBridge::at(&problem, &mut tour, [0, 2, 4, 6]);
/// assert_eq!(tour, [0, 5, 6, 3, 4, 1, 2, 7]);
/// ```
#[derive(Debug, Clone, Copy, Default)]
pub struct DoubleBridge;

impl DoubleBridge {
    /// Applies the double bridge that cuts the edge after each of four places.
    pub fn at<D: Distance>(
        problem: &Problem<D>,
        tour: &mut [City],
        [a, b, c, d]: [usize; 4],
    ) -> Cost {
        // A B C D becomes A C D B, and then A D C B.
        exchange_spans(problem, tour, a + 1, b, d)
            + exchange_spans(problem, tour, a + 1, a + c - b, a + d - b)
    }
}

impl_mutation!(DoubleBridge, |problem, tour, random| {
    let places = distinct(tour.len(), random);
    Self::at(problem, tour, places)
});
