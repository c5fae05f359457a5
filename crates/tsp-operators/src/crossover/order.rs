//! The crossovers that keep a span of the first parent, and the order of the second for the rest.
//! They differ in where the span lies and where the rest begins. Each takes O(n).

use std::ops::RangeInclusive;

use tsp_core::City;

use super::{Parents, blind_crossover};
use crate::scratch::{Marks, random_span};

/// The minimum length of MPX's span, as credited to Mühlenbein et al. (1988). The maximum is half
/// the tour.
const MIN_PRESERVED: usize = 10;

/// Fills `child` with `kept`, followed by the other cities in the sequence that they have in
/// `order`.
fn keep_then_follow(taken: &mut Marks, kept: &[City], order: [&[City]; 2], child: &mut [City]) {
    taken.reset(child.len(), kept.iter().copied());
    child[..kept.len()].copy_from_slice(kept);
    let mut place = kept.len();
    for &city in order.into_iter().flatten() {
        // Writing first and counting after avoids a branch that cannot be predicted.
        let Some(slot) = child.get_mut(place) else { return };
        *slot = city;
        place += usize::from(!taken.contains(city));
    }
}

/// Order crossover, OX (Davis 1985; Oliver, Smith and Holland 1987). The child keeps a span of the
/// first parent in place. The other cities follow in the second parent's cyclic order, starting
/// after the span. It takes O(n).
///
/// ```
/// let mut child = [0; 6];
/// let mut operator = tsp_operators::crossover::Order::default();
/// operator.cross_at([&[1, 5, 0, 2, 4, 3], &[1, 3, 2, 0, 5, 4]], 2..=4, &mut child);
/// assert_eq!(child, [3, 5, 0, 2, 4, 1]);
/// ```
#[derive(Debug, Clone, Default)]
pub struct Order(Marks);

impl Order {
    /// Makes the child that keeps the first parent's `span`.
    pub fn cross_at(
        &mut self,
        [first, second]: Parents<'_>,
        span: RangeInclusive<usize>,
        child: &mut [City],
    ) {
        let (early, late) = second.split_at(span.end() + 1);
        keep_then_follow(&mut self.0, &first[span.clone()], [late, early], child);
        child.rotate_right(*span.start());
    }
}

blind_crossover!(Order, |self, parents, child, random| {
    self.cross_at(parents, random_span(child.len(), random), child);
});

/// Linear order crossover, LOX (Falkenauer and Bouffouix 1991). The child keeps a span of the first
/// parent in place. The other cities fill the remaining places from left to right, in the second
/// parent's order. It takes O(n).
///
/// ```
/// let mut child = [0; 6];
/// let mut operator = tsp_operators::crossover::LinearOrder::default();
/// operator.cross_at([&[1, 5, 0, 2, 4, 3], &[1, 3, 2, 0, 5, 4]], 2..=4, &mut child);
/// assert_eq!(child, [1, 3, 0, 2, 4, 5]);
/// ```
#[derive(Debug, Clone, Default)]
pub struct LinearOrder(Marks);

impl LinearOrder {
    /// Makes the child that keeps the first parent's `span`.
    pub fn cross_at(
        &mut self,
        [first, second]: Parents<'_>,
        span: RangeInclusive<usize>,
        child: &mut [City],
    ) {
        keep_then_follow(&mut self.0, &first[span.clone()], [second, &[]], child);
        child[..=*span.end()].rotate_right(*span.start());
    }
}

blind_crossover!(LinearOrder, |self, parents, child, random| {
    self.cross_at(parents, random_span(child.len(), random), child);
});

/// Modified crossover, MX (Davis 1985). The child keeps the start of the first parent, and the
/// other cities follow in the second parent's order. It takes O(n).
///
/// ```
/// let mut child = [0; 6];
/// let mut operator = tsp_operators::crossover::Modified::default();
/// operator.cross_at([&[0, 5, 1, 2, 4, 3], &[1, 3, 2, 0, 4, 5]], 1, &mut child);
/// assert_eq!(child, [0, 5, 1, 3, 2, 4]);
/// ```
#[derive(Debug, Clone, Default)]
pub struct Modified(Marks);

impl Modified {
    /// Makes the child that has the first parent's cities up to and including the place `cut`.
    pub fn cross_at(&mut self, [first, second]: Parents<'_>, cut: usize, child: &mut [City]) {
        keep_then_follow(&mut self.0, &first[..=cut], [second, &[]], child);
    }
}

blind_crossover!(Modified, |self, parents, child, random| {
    self.cross_at(parents, random.below(child.len() - 1), child);
});

/// Maximal preservative crossover, MPX (Mühlenbein, Gorges-Schleuter and Krämer 1988). The child
/// begins with a span of the first parent, whose length is between ten cities and half the tour.
/// The other cities follow in the second parent's order. It takes O(n).
///
/// ```
/// let mut child = [0; 6];
/// let mut operator = tsp_operators::crossover::MaximalPreservative::default();
/// operator.cross_at([&[1, 5, 0, 2, 4, 3], &[1, 3, 2, 0, 5, 4]], 2..=4, &mut child);
/// assert_eq!(child, [0, 2, 4, 1, 3, 5]);
/// ```
#[derive(Debug, Clone, Default)]
pub struct MaximalPreservative(Marks);

impl MaximalPreservative {
    /// Makes the child that begins with the first parent's `span`.
    pub fn cross_at(
        &mut self,
        [first, second]: Parents<'_>,
        span: RangeInclusive<usize>,
        child: &mut [City],
    ) {
        keep_then_follow(&mut self.0, &first[span], [second, &[]], child);
    }
}

blind_crossover!(MaximalPreservative, |self, parents, child, random| {
    let longest = (child.len() / 2).max(1);
    let length = longest - random.below(longest.saturating_sub(MIN_PRESERVED) + 1);
    let start = random.below(child.len() - length + 1);
    self.cross_at(parents, start..=start + length - 1, child);
});
