//! From a closed problem to the one that is searched, and back.
//!
//! For the fast searches, one-way costs become symmetric ones on twice the cities, and points are
//! renumbered along a Hilbert curve, so that neighbours share cache lines. Neither changes what a
//! tour costs.

use std::cell::LazyCell;

use tsp_heuristics::{hilbert_order, with_fixed_edges};

use crate::crowds::places_to_keep;
use crate::{City, Instance, Tour};

/// A closed problem in the form that suits a search.
pub(crate) struct Reduction {
    form: Form,
    instance: Instance,
}

enum Form {
    Unchanged,
    /// City `c` stands for the old cities from `order[places[c]]` up to the next city's.
    Renumbered {
        order: Tour,
        places: Vec<usize>,
    },
    Doubled,
}

impl Reduction {
    pub fn none(instance: &Instance) -> Self {
        Self { form: Form::Unchanged, instance: instance.clone() }
    }

    /// A symmetric form with every city, laid out for speed.
    pub fn symmetric(instance: &Instance) -> Self {
        Self::keeping(instance, |order| (0..order.city_count()).collect())
    }

    /// The same, less the cities that only crowd a point.
    pub fn for_search(instance: &Instance) -> Self {
        Self::keeping(instance, |order| places_to_keep(instance, order))
    }

    fn keeping(instance: &Instance, places_in: impl FnOnce(&Tour) -> Vec<usize>) -> Self {
        let fixed = instance.fixed_edges().edges().iter();
        let (form, reduced, fixed): (_, _, Vec<_>) = if !instance.is_symmetric() {
            let inner = (0..instance.city_count() as City).map(|city| (2 * city, 2 * city + 1));
            let fixed = inner.chain(fixed.map(|&(from, to)| (2 * from + 1, 2 * to))).collect();
            (Form::Doubled, instance.doubled(), fixed)
        } else if let Some(order) = hilbert_order(instance) {
            let places = places_in(&order);
            let kept: Vec<City> = places.iter().map(|&place| order.cities()[place]).collect();
            let numbers = LazyCell::new(|| new_numbers(&order, &places));
            let new = |city: City| numbers[city as usize].expect("a fixed edge's ends are kept");
            let fixed = fixed.map(|&(a, b)| (new(a), new(b))).collect();
            (Form::Renumbered { order, places }, instance.select(&kept), fixed)
        } else {
            return Self::none(instance);
        };
        Self { form, instance: reduced.with_fixed_edges(&fixed).expect("they were valid before") }
    }

    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// A tour that takes no time to make. After renumbering, it follows the Hilbert curve.
    pub fn quickest_tour(&self) -> Tour {
        with_fixed_edges(&self.instance, Tour::in_order(self.instance.city_count()))
    }

    pub fn reduce(&self, tour: &Tour) -> Tour {
        let cities = tour.cities().iter();
        let reduced = match &self.form {
            Form::Unchanged => return tour.clone(),
            Form::Renumbered { order, places } => {
                let numbers = new_numbers(order, places);
                cities.filter_map(|&city| numbers[city as usize]).collect()
            }
            Form::Doubled => cities.flat_map(|&city| [2 * city, 2 * city + 1]).collect(),
        };
        Tour::new(reduced).expect("each city has its own new number")
    }

    pub fn restore(&self, mut tour: Tour) -> Tour {
        let restored = match &self.form {
            Form::Unchanged => return tour,
            Form::Renumbered { order, places } => {
                let old = |city: usize| {
                    let end = places.get(city + 1).copied().unwrap_or(order.city_count());
                    &order.cities()[places[city]..end]
                };
                tour.cities().iter().flat_map(|&city| old(city as usize)).copied().collect()
            }
            Form::Doubled => {
                tour.rotate_to(0);
                let entries = tour.cities().iter().filter(|&&city| city % 2 == 0);
                let mut cities: Vec<City> = entries.map(|&city| city / 2).collect();
                if tour.cities()[1] != 1 {
                    cities.reverse();
                }
                cities
            }
        };
        Tour::new(restored).expect("each city has its own old number")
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
