//! From the user's problem to the one that is searched, and back.
//!
//! A path becomes a tour through one more city that is free to reach. For the fast searches, one-way
//! costs then become symmetric ones on twice the cities, and points are renumbered along a Hilbert
//! curve, so that neighbours share cache lines. None of this changes what a tour costs.

use tsp_heuristics::{hilbert_order, with_fixed_edges};

use crate::crowds::places_to_keep;
use crate::{City, Instance, Length, Settings, SolveError, Tour};

/// The user's problem as a closed tour.
pub(crate) struct Closed {
    original: Instance,
    is_path: bool,
    start: Option<City>,
    end: Option<City>,
    instance: Instance,
}

impl Closed {
    pub fn new(original: &Instance, settings: &Settings) -> Result<Self, SolveError> {
        let (start, end, is_path) = (settings.start, settings.end, settings.is_path());
        let free = original.city_count() as City;
        for (setting, city) in [("start", start), ("end", end)] {
            if city.is_some_and(|city| city >= free) {
                return Err(SolveError::invalid(setting, "is not one of the instance's cities"));
            }
        }
        check_roads(original, is_path)?;
        let mut instance = original.clone();
        if is_path {
            let mut fixed = original.fixed_edges().edges().to_vec();
            fixed.extend(start.map(|start| (free, start)));
            fixed.extend(end.map(|end| (end, free)));
            instance = original.with_free_city().with_fixed_edges(&fixed).map_err(|_| {
                SolveError::invalid("open", "asks for a path that the fixed edges do not allow")
            })?;
        }
        Ok(Self { original: original.clone(), is_path, start, end, instance })
    }

    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The closed tour for one that the user gave.
    pub fn close(&self, tour: &Tour) -> Result<Tour, SolveError> {
        let invalid = |reason: &str| SolveError::invalid("initial-tour", reason);
        if tour.cities().len() != self.original.city_count() {
            return Err(invalid("has another number of cities than the instance"));
        }
        let free = self.is_path.then_some(self.original.city_count() as City);
        let closed = Tour::new(tour.cities().iter().copied().chain(free).collect());
        let closed = closed.expect("the free city is the next number");
        match self.instance.missing_fixed_edge(&closed) {
            Some(_) => Err(invalid("lacks a fixed edge, or does not have the ends asked for")),
            None => Ok(closed),
        }
    }

    /// The user's tour or path for a closed tour.
    pub fn answer(&self, mut tour: Tour) -> Tour {
        if !self.is_path {
            tour.rotate_to(self.start.unwrap_or(0));
            return tour;
        }
        tour.rotate_to(self.original.city_count() as City);
        let mut cities = tour.cities()[1..].to_vec();
        let is_backwards = self.start.is_some_and(|start| start != cities[0])
            || self.end.is_some_and(|end| Some(&end) != cities.last());
        if is_backwards {
            cities.reverse();
        }
        Tour::new(cities).expect("only the free city is left out")
    }

    /// The true length of an answer.
    pub fn length(&self, answer: &Tour) -> Length {
        if self.is_path {
            self.original.path_length(answer.cities())
        } else {
            self.original.length(answer)
        }
    }
}

/// Names a city that no tour can visit. A path needs only a road in or a road out.
fn check_roads(instance: &Instance, is_path: bool) -> Result<(), SolveError> {
    let cities = 0..instance.city_count() as City;
    for city in cities.clone().filter(|_| instance.has_missing_roads()) {
        let mut others = cities.clone().filter(|&other| other != city);
        let has_way_in = others.clone().any(|from| instance.leg(from, city).is_some());
        let has_way_out = others.any(|to| instance.leg(city, to).is_some());
        if usize::from(has_way_in) + usize::from(has_way_out) < if is_path { 1 } else { 2 } {
            let label = instance.label(city).map(|label| format!(" ({})", label.escape_debug()));
            let name = format!("{}{}", instance.number(city), label.unwrap_or_default());
            return Err(SolveError::CutOff { city, name, is_inward: !has_way_in });
        }
    }
    Ok(())
}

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
        Self::keeping(instance, |order| (0..order.cities().len()).collect())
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
            let numbers = new_numbers(&order, &places);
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
                    let end = places.get(city + 1).copied().unwrap_or(order.cities().len());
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
    let mut numbers = vec![None; order.cities().len()];
    for (new, &place) in (0..).zip(places) {
        numbers[order.cities()[place] as usize] = Some(new);
    }
    numbers
}
