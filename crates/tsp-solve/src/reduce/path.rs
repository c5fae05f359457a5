//! From the user's tour or path to a closed tour, and back.
//!
//! A path becomes a tour through one more city that is free to reach. Fixed edges to that
//! *free city* hold the ends that were asked for, and cutting it out gives the path back.

use super::Reduction;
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
        let (start, end) = (settings.start, settings.end_of_path());
        let is_path = settings.is_open();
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

    /// Reduces a tour that the user gave, after checking that it is a valid answer.
    pub fn close(&self, tour: &Tour) -> Result<Tour, SolveError> {
        let invalid = |reason: &str| SolveError::invalid("initial-tour", reason);
        if tour.city_count() != self.original.city_count() {
            return Err(invalid("has another number of cities than the instance"));
        }
        let closed = self.reduce(tour);
        match self.instance.missing_fixed_edge(&closed) {
            Some(_) => Err(invalid("lacks a fixed edge, or does not have the ends asked for")),
            None => Ok(closed),
        }
    }

    pub fn is_path(&self) -> bool {
        self.is_path
    }

    pub fn start(&self) -> Option<City> {
        self.start
    }

    pub fn end(&self) -> Option<City> {
        self.end
    }

    pub fn original(&self) -> &Instance {
        &self.original
    }

    /// The user's cities, which do not include a path's free one.
    pub fn original_city_count(&self) -> usize {
        self.original.city_count()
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

impl Reduction for Closed {
    fn instance(&self) -> &Instance {
        &self.instance
    }

    fn reduce(&self, tour: &Tour) -> Tour {
        let free_city = self.is_path.then_some(self.original.city_count() as City);
        Tour::new(tour.cities().iter().copied().chain(free_city).collect())
            .expect("the free city is the next number")
    }

    fn lift(&self, mut tour: Tour) -> Tour {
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
}

/// Names a city that no tour can visit. A path needs only a road in or a road out.
fn check_roads(instance: &Instance, is_path: bool) -> Result<(), SolveError> {
    if !instance.has_missing_roads() {
        return Ok(());
    }
    let is_road = |from: City, to: City| instance.leg(from, to).is_some();
    for city in 0..instance.city_count() as City {
        let has_way_in = instance.possible_predecessors(city).any(|from| is_road(from, city));
        let has_way_out = instance.possible_successors(city).any(|to| is_road(city, to));
        let can_visit = if is_path { has_way_in || has_way_out } else { has_way_in && has_way_out };
        if !can_visit {
            let number = instance.number(city);
            let name = match instance.label(city) {
                Some(label) if !label.is_empty() => format!("{number} ({})", label.escape_debug()),
                _ => number.to_string(),
            };
            return Err(SolveError::CutOff { city, name, is_inward: !has_way_in });
        }
    }
    Ok(())
}
