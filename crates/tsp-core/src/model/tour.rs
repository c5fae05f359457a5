//! An order in which to visit the cities.

use crate::{City, InstanceError};

/// An order in which to visit every city once. The last city leads back to the first.
///
/// ```
/// use tsp_core::Tour;
///
/// let tour = Tour::new(vec![2, 0, 1])?;
/// assert_eq!(tour.edges().collect::<Vec<_>>(), [(2, 0), (0, 1), (1, 2)]);
/// assert!(Tour::new(vec![0, 0, 1]).is_err());
/// # Ok::<(), tsp_core::InstanceError>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(try_from = "Vec<City>")]
pub struct Tour(Vec<City>);

impl Tour {
    /// The tour that visits `cities` in order.
    ///
    /// # Errors
    /// If they are not each of `0..cities.len()` once.
    pub fn new(cities: Vec<City>) -> Result<Self, InstanceError> {
        let mut seen = vec![false; cities.len()];
        for &city in &cities {
            let seen = seen.get_mut(city as usize).ok_or(InstanceError::NoSuchCity(city))?;
            if *seen {
                return Err(InstanceError::RepeatedCity(city));
            }
            *seen = true;
        }
        Ok(Self(cities))
    }

    /// The tour 0, 1, 2 and so on.
    pub fn in_order(cities: usize) -> Self {
        Self((0..cities as City).collect())
    }

    /// The cities, in the order of their visits.
    pub fn cities(&self) -> &[City] {
        &self.0
    }

    /// How many cities it visits.
    pub fn city_count(&self) -> usize {
        self.0.len()
    }

    /// Each leg as (from, to), ending with the way back to the first city.
    pub fn edges(&self) -> impl Iterator<Item = (City, City)> + '_ {
        let following = self.0.iter().skip(1).chain(self.0.first());
        self.0.iter().copied().zip(following.copied())
    }

    /// For each city, its place in the tour.
    pub fn positions(&self) -> Vec<u32> {
        let mut positions = vec![0; self.0.len()];
        for (position, &city) in (0..).zip(&self.0) {
            positions[city as usize] = position;
        }
        positions
    }

    /// Makes `city` the first, keeping the direction.
    ///
    /// # Panics
    /// If the tour has no such city.
    pub fn rotate_to(&mut self, city: City) {
        let position = self.0.iter().position(|&other| other == city);
        self.0.rotate_left(position.expect("the city is in the tour"));
    }
}

impl TryFrom<Vec<City>> for Tour {
    type Error = InstanceError;

    fn try_from(cities: Vec<City>) -> Result<Self, InstanceError> {
        Self::new(cities)
    }
}

impl From<Tour> for Vec<City> {
    fn from(tour: Tour) -> Self {
        tour.0
    }
}

impl AsRef<[City]> for Tour {
    fn as_ref(&self) -> &[City] {
        &self.0
    }
}
