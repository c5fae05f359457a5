//! Renumbering points along a curve, and leaving out duplicates.
//!
//! Along a Hilbert curve, neighbouring cities share cache lines, and cities at one point are next to
//! each other. Many such duplicates would fill each other's candidate lists, so a search sees only two.

use std::cell::LazyCell;

use super::Reduction;
use crate::{City, Instance, Tour};

/// A rounded distance can be shorter by way of a second visit to a point, so two cities are kept there.
const KEPT_AT_A_POINT: usize = 2;
/// Every search must have enough cities to work on. This value is not tuned.
const MIN_KEPT: usize = 24;

/// The new city `c` stands for the old cities `order[places[c]..places[c + 1]]`.
pub(crate) struct Renumbered {
    pub order: Tour,
    pub places: Vec<usize>,
    instance: Instance,
}

impl Renumbered {
    /// Keeps the cities at these `places` in `order`.
    pub fn new(original: &Instance, order: Tour, places: Vec<usize>) -> Self {
        let kept: Vec<City> = places.iter().map(|&place| order.cities()[place]).collect();
        let numbers = LazyCell::new(|| new_numbers(&order, &places));
        let new = |city: City| numbers[city as usize].expect("a fixed edge's ends are kept");
        let fixed = original.fixed_edges().edges().iter().map(|&(a, b)| (new(a), new(b)));
        let instance = original.select(&kept).with_fixed_edges(&fixed.collect::<Vec<_>>());
        Self { order, places, instance: instance.expect("they were valid before") }
    }
}

impl Reduction for Renumbered {
    fn instance(&self) -> &Instance {
        &self.instance
    }

    fn reduce(&self, tour: &Tour) -> Tour {
        let numbers = new_numbers(&self.order, &self.places);
        let kept = tour.cities().iter().filter_map(|&city| numbers[city as usize]);
        Tour::new(kept.collect()).expect("each city has its own new number")
    }

    fn lift(&self, tour: Tour) -> Tour {
        let Self { order, places, .. } = self;
        let old_cities = |city: usize| {
            let end = places.get(city + 1).copied().unwrap_or(order.city_count());
            &order.cities()[places[city]..end]
        };
        let cities = tour.cities().iter().flat_map(|&city| old_cities(city as usize));
        Tour::new(cities.copied().collect()).expect("each city has its own old number")
    }
}

/// For each old city, its new number if it is at one of the `places` in `order`.
fn new_numbers(order: &Tour, places: &[usize]) -> Vec<Option<City>> {
    let mut numbers = vec![None; order.city_count()];
    for (new, &place) in (0..).zip(places) {
        numbers[order.cities()[place] as usize] = Some(new);
    }
    numbers
}

/// The places in `order` of the cities to keep. Each other city can follow the one before it at no
/// cost. Cities at one point must be next to each other in `order`.
pub(super) fn places_to_keep(instance: &Instance, order: &Tour) -> Vec<usize> {
    let order = order.cities();
    let mut spare = order.len().saturating_sub(MIN_KEPT);
    let mut places = Vec::with_capacity(order.len());
    for (place, &city) in order.iter().enumerate() {
        let is_extra = place >= KEPT_AT_A_POINT
            && order[place - KEPT_AT_A_POINT..place]
                .iter()
                .all(|&it| are_duplicates(instance, it, city));
        if is_extra && spare > 0 {
            spare -= 1;
        } else {
            places.push(place);
        }
    }
    places
}

/// Whether `b` can follow `a` in any tour, at no cost and without breaking a fixed edge.
pub(super) fn are_duplicates(instance: &Instance, a: City, b: City) -> bool {
    let points = instance.points().unwrap_or_default();
    // The last city may be a path's free city, which is not where its point says.
    let is_plain = |city: City| {
        (city as usize) + 1 < points.len() && instance.fixed_edges().partners(city).next().is_none()
    };
    is_plain(a)
        && is_plain(b)
        && points[a as usize] == points[b as usize]
        && instance.cost(a, b) == 0
}
