//! The route that every format writes: a tour or a path, together with its input.

use crate::{City, Input, Instance, Length, Tour};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Route<'a> {
    pub input: &'a Input,
    pub tour: &'a Tour,
    /// Whether it is a path, with no way back.
    pub is_open: bool,
}

impl<'a> Route<'a> {
    pub fn instance(self) -> &'a Instance {
        self.input.instance()
    }

    pub fn cities(self) -> &'a [City] {
        self.tour.cities()
    }

    /// Returns the cities in the order of their visits. A closed tour repeats its first at the end.
    pub fn stops(self) -> impl Iterator<Item = City> + 'a {
        let way_back = if self.is_open { None } else { self.cities().first() };
        self.cities().iter().chain(way_back).copied()
    }

    /// Returns the stops and, if revisits are allowed, the cities that are passed between them.
    pub fn walk(self) -> Vec<City> {
        self.instance().walk(&self.stops().collect::<Vec<_>>())
    }

    pub fn length(self) -> Length {
        if self.is_open {
            self.instance().path_length(self.cities())
        } else {
            self.instance().length(self.tour)
        }
    }

    /// The city's label, or else its number.
    pub fn name(self, city: City) -> String {
        match self.instance().label(city) {
            Some(label) if !label.is_empty() => label.to_owned(),
            _ => self.instance().number(city).to_string(),
        }
    }

    /// The user's numbers for the cities, in the order of their visits.
    #[cfg(feature = "tables")]
    pub fn numbers(self) -> Vec<i64> {
        self.cities().iter().map(|&city| self.instance().number(city)).collect()
    }
}

/// Returns the same place with its longitude wrapped into the range from -180 to 180.
pub(crate) fn within_date_line([longitude, latitude]: [f64; 2]) -> [f64; 2] {
    if longitude.abs() > 180.0 {
        [(longitude + 180.0).rem_euclid(360.0) - 180.0, latitude]
    } else {
        [longitude, latitude]
    }
}
