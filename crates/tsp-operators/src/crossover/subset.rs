//! Syswerda's two crossovers, which take a random half of the cities from the first parent.

use std::hint::select_unpredictable;

use tsp_core::{City, Random};

use super::{Parents, blind_crossover};
use crate::scratch::Marks;

/// A subset of the cities, with a buffer for reordering them.
#[derive(Debug, Clone, Default)]
struct Subset {
    cities: Marks,
    ordered: Vec<City>,
}

impl Subset {
    /// Includes each of `count` cities with probability 1/2.
    fn draw(&mut self, count: usize, random: &mut Random) {
        self.cities.toss_coins(count, random);
    }

    /// Copies `base` to `child`, but puts the subset's cities in the order that they have in
    /// `other`.
    ///
    /// A branch on membership could not be predicted, so each loop writes unconditionally and
    /// advances only for members.
    fn reorder(&mut self, base: &[City], other: &[City], child: &mut [City]) {
        self.ordered.resize(base.len() + 1, 0);
        let mut count = 0;
        for &city in other {
            self.ordered[count] = city;
            count += usize::from(self.cities.contains(city));
        }
        let mut next = 0;
        for (slot, &city) in child.iter_mut().zip(base) {
            let is_in = self.cities.contains(city);
            *slot = select_unpredictable(is_in, self.ordered[next], city);
            next += usize::from(is_in);
        }
    }
}

/// Order-based crossover, OBX (Syswerda 1991). The child is the second parent, with some cities put
/// in the order that they have in the first. It takes O(n).
///
/// ```
/// let mut child = [0; 6];
/// let mut operator = tsp_operators::crossover::OrderBased::default();
/// operator.cross_at([&[0, 5, 1, 2, 4, 3], &[1, 3, 2, 4, 0, 5]], [3, 4, 5], &mut child);
/// assert_eq!(child, [1, 5, 2, 4, 0, 3]);
/// ```
#[derive(Debug, Clone, Default)]
pub struct OrderBased(Subset);

impl OrderBased {
    /// Makes the child in which these `cities` have the first parent's order.
    pub fn cross_at(
        &mut self,
        [first, second]: Parents<'_>,
        cities: impl IntoIterator<Item = City>,
        child: &mut [City],
    ) {
        self.0.cities.reset(child.len(), cities);
        self.0.reorder(second, first, child);
    }
}

blind_crossover!(OrderBased, |self, parents, child, random| {
    self.0.draw(child.len(), random);
    self.0.reorder(parents[1], parents[0], child);
});

/// Position-based crossover, PBX (Syswerda 1991). Some cities keep their positions in the first
/// parent, and the others fill the remaining places in the second parent's order. It takes O(n).
///
/// ```
/// let mut child = [0; 6];
/// let mut operator = tsp_operators::crossover::PositionBased::default();
/// operator.cross_at([&[1, 5, 0, 2, 4, 3], &[1, 3, 2, 0, 5, 4]], [1, 3, 4], &mut child);
/// assert_eq!(child, [1, 5, 3, 2, 4, 0]);
/// ```
#[derive(Debug, Clone, Default)]
pub struct PositionBased(Subset);

impl PositionBased {
    /// Makes the child that has the first parent's cities at these `places`.
    pub fn cross_at(
        &mut self,
        [first, second]: Parents<'_>,
        places: impl IntoIterator<Item = usize>,
        child: &mut [City],
    ) {
        self.0.cities.reset(child.len(), places.into_iter().map(|place| first[place]));
        self.0.cities.invert();
        self.0.reorder(first, second, child);
    }
}

blind_crossover!(PositionBased, |self, parents, child, random| {
    self.0.draw(child.len(), random);
    self.0.reorder(parents[0], parents[1], child);
});
