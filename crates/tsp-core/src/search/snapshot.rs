//! The state of a search as plain numbers, for checkpoints.

use crate::{City, Tour};

/// The serialised state of a [`Search`](crate::Search). It holds numbers and lists of cities, which
/// are read in the order in which they were written.
///
/// ```
/// use tsp_core::{Snapshot, Tour};
///
/// let mut snapshot = Snapshot::default();
/// snapshot.push(7);
/// snapshot.push_cities(&[1, 0, 2]);
/// let mut reader = Snapshot::read(snapshot.as_bytes());
/// assert_eq!((reader.number(), reader.tour(3)), (Some(7), Tour::new(vec![1, 0, 2]).ok()));
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Snapshot(Vec<u8>);

impl Snapshot {
    /// Appends a number as eight little-endian bytes.
    pub fn push(&mut self, number: u64) {
        self.0.extend(number.to_le_bytes());
    }

    /// Appends an optional number, which must be less than `u64::MAX`.
    pub fn push_optional(&mut self, number: Option<u64>) {
        self.push(number.map_or(0, |number| number + 1));
    }

    /// Appends the number of bytes, and then the bytes.
    pub fn push_bytes(&mut self, bytes: &[u8]) {
        self.push(bytes.len() as u64);
        self.0.extend_from_slice(bytes);
    }

    /// Appends a list of cities, with four bytes for each.
    pub fn push_cities(&mut self, cities: &[City]) {
        self.push(4 * cities.len() as u64);
        self.0.extend(cities.iter().flat_map(|city| city.to_le_bytes()));
    }

    /// Appends the number of lists, and then each list.
    pub fn push_lists<'a>(&mut self, lists: impl ExactSizeIterator<Item = &'a [City]>) {
        self.push(lists.len() as u64);
        for cities in lists {
            self.push_cities(cities);
        }
    }

    /// Returns everything that has been appended.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    /// Creates a reader for `bytes`.
    pub fn read(bytes: &[u8]) -> SnapshotReader<'_> {
        SnapshotReader(bytes)
    }
}

impl From<Snapshot> for Vec<u8> {
    fn from(snapshot: Snapshot) -> Self {
        snapshot.0
    }
}

/// Reads a [`Snapshot`] back. Each method returns `None` if the bytes are not what it expects.
#[derive(Debug, Clone)]
pub struct SnapshotReader<'a>(&'a [u8]);

impl<'a> SnapshotReader<'a> {
    /// Reads a number.
    pub fn number(&mut self) -> Option<u64> {
        Some(u64::from_le_bytes(self.0.split_off(..8)?.try_into().ok()?))
    }

    /// Reads an optional number.
    pub fn optional(&mut self) -> Option<Option<u64>> {
        Some(self.number()?.checked_sub(1))
    }

    /// Reads a number, which must be at most `max`.
    pub fn count(&mut self, max: usize) -> Option<usize> {
        usize::try_from(self.number()?).ok().filter(|&count| count <= max)
    }

    /// Reads bytes that were written by [`Snapshot::push_bytes`].
    pub fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = self.count(usize::MAX)?;
        self.0.split_off(..length)
    }

    /// Reads a list of cities, all of which must be less than `city_count`.
    pub fn cities(&mut self, city_count: usize) -> Option<Vec<City>> {
        let cities: Vec<City> =
            self.bytes()?.as_chunks().0.iter().map(|&bytes| City::from_le_bytes(bytes)).collect();
        cities.iter().all(|&city| (city as usize) < city_count).then_some(cities)
    }

    /// Reads a tour, which must have `city_count` cities.
    pub fn tour(&mut self, city_count: usize) -> Option<Tour> {
        Tour::new(self.cities(city_count)?).ok().filter(|tour| tour.city_count() == city_count)
    }

    /// Returns the bytes that have not been read yet.
    #[doc(hidden)]
    pub fn rest(&self) -> &'a [u8] {
        self.0
    }

    /// Reads a list of tours, each of which must have `city_count` cities.
    pub fn tours(&mut self, city_count: usize) -> Option<Vec<Tour>> {
        (0..self.number()?).map(|_| self.tour(city_count)).collect()
    }
}
