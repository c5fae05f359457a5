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
    /// Creates the tour that visits `cities` in order.
    ///
    /// # Errors
    /// Fails unless `cities` is a permutation of `0..cities.len()`.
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

    /// Creates the tour 0, 1, 2 and so on.
    pub fn in_order(cities: usize) -> Self {
        Self((0..cities as City).collect())
    }

    /// Returns the cities in the order in which they are visited.
    pub fn cities(&self) -> &[City] {
        &self.0
    }

    /// Returns the number of cities.
    pub fn city_count(&self) -> usize {
        self.0.len()
    }

    /// Returns each edge as `(from, to)`, ending with the edge back to the first city.
    pub fn edges(&self) -> impl Iterator<Item = (City, City)> + '_ {
        let following = self.0.iter().skip(1).chain(self.0.first());
        self.0.iter().copied().zip(following.copied())
    }

    /// Returns each city's position in the tour.
    pub fn positions(&self) -> Vec<u32> {
        let mut positions = vec![0; self.0.len()];
        for (position, &city) in (0..).zip(&self.0) {
            positions[city as usize] = position;
        }
        positions
    }

    /// Rotates the tour so that `city` is first. The direction stays the same.
    ///
    /// # Panics
    /// Panics if the tour has no such city.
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
