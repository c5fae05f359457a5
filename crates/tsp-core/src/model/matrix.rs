//! The user's own distances, stored as a square matrix or as the edges of a sparse graph.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use crate::model::roads::Roads;
use crate::{City, InstanceError, Length};

/// Marks a missing road in a matrix of integers, as infinity does in a matrix of real numbers.
#[doc(hidden)]
pub const MISSING: i64 = i64::MIN;

/// The cells of a matrix. Integers have their own variant, because an `f64` would round those above
/// 2^53.
#[derive(Debug, Clone)]
#[doc(hidden)]
pub enum Numbers<'a> {
    Whole(Cow<'a, [i64]>),
    Real(Cow<'a, [f64]>),
}

impl Numbers<'_> {
    /// Creates `count` numbers, with each of the `cells` at its index and missing roads everywhere
    /// else.
    pub fn scattered(count: usize, cells: impl Iterator<Item = (usize, Length)> + Clone) -> Self {
        if cells.clone().any(|(_, distance)| matches!(distance, Length::Real(_))) {
            let mut numbers = vec![f64::INFINITY; count];
            cells.for_each(|(index, distance)| numbers[index] = distance.as_f64());
            return Self::Real(numbers.into());
        }
        let mut numbers = vec![MISSING; count];
        for (index, distance) in cells {
            if let Length::Integer(whole) = distance {
                numbers[index] = whole;
            }
        }
        Self::Whole(numbers.into())
    }
}

/// The distances as the user gave them, row by row. The diagonal is ignored.
#[derive(Debug, Clone)]
pub(crate) struct Distances<'a> {
    cities: usize,
    numbers: Numbers<'a>,
    /// The roads, if this is a sparse graph. `numbers` then has one entry for each road.
    sparse: Option<Arc<Roads>>,
}

impl<'a> Distances<'a> {
    pub fn new(cities: usize, numbers: Numbers<'a>) -> Result<Self, InstanceError> {
        let found = match &numbers {
            Numbers::Whole(cells) => cells.len(),
            Numbers::Real(cells) => cells.len(),
        };
        if found != cities * cities {
            let expected = cities * cities;
            return Err(InstanceError::WrongCount { what: "distances", expected, found });
        }
        if let Numbers::Real(cells) = &numbers
            && let Some(index) = cells.iter().position(|&d| d.is_nan() || d == f64::NEG_INFINITY)
        {
            return Err(InstanceError::NotFinite((index / cities) as City));
        }
        Ok(Self { cities, numbers, sparse: None })
    }

    pub fn sparse(roads: Arc<Roads>, numbers: Numbers<'a>) -> Self {
        Self { cities: roads.city_count(), numbers, sparse: Some(roads) }
    }

    pub fn sparse_roads(&self) -> Option<&Arc<Roads>> {
        self.sparse.as_ref()
    }

    pub fn city_count(&self) -> usize {
        self.cities
    }

    /// Returns the distance, or `None` if there is no road.
    #[inline]
    pub fn get(&self, from: usize, to: usize) -> Option<Length> {
        let index = match &self.sparse {
            Some(roads) => roads.index(from as City, to as City)?,
            None => from * self.cities + to,
        };
        match &self.numbers {
            Numbers::Whole(cells) if cells[index] == MISSING => None,
            Numbers::Whole(cells) => Some(Length::Integer(cells[index])),
            Numbers::Real(cells) if cells[index] == f64::INFINITY => None,
            Numbers::Real(cells) => Some(Length::Real(cells[index])),
        }
    }

    /// Returns the length of each road that leaves `from`.
    pub fn roads_from(&self, from: usize) -> impl Iterator<Item = Length> {
        let (listed, unlisted) = match &self.sparse {
            Some(roads) => (roads.successors(from as City), 0),
            None => (&[][..], self.cities),
        };
        let ends = listed.iter().map(|&to| to as usize).chain(0..unlisted);
        ends.filter(move |&to| to != from).filter_map(move |to| self.get(from, to))
    }

    /// Returns the length of every road.
    pub fn roads(&self) -> impl Iterator<Item = Length> {
        (0..self.cities).flat_map(|from| self.roads_from(from))
    }

    /// Calls `visit` with the length of every road. This is faster than iterating over
    /// [`Self::roads`].
    #[inline]
    pub fn for_each_road(&self, mut visit: impl FnMut(f64)) {
        match &self.numbers {
            _ if self.sparse.is_some() => self.roads().map(Length::as_f64).for_each(visit),
            Numbers::Whole(cells) => {
                for run in self.off_diagonal_runs(cells) {
                    run.iter().filter(|&&it| it != MISSING).for_each(|&it| visit(it as f64));
                }
            }
            Numbers::Real(cells) => {
                for run in self.off_diagonal_runs(cells) {
                    run.iter().filter(|&&it| it != f64::INFINITY).for_each(|&it| visit(it));
                }
            }
        }
    }

    /// Returns the runs of cells that lie between one diagonal cell and the next.
    fn off_diagonal_runs<'c, T>(&self, cells: &'c [T]) -> impl Iterator<Item = &'c [T]> {
        cells.chunks(self.cities + 1).map(|run| &run[1..])
    }

    pub fn numbers(&self) -> &Numbers<'a> {
        &self.numbers
    }

    /// Returns all the cells, if they were given as integers.
    pub fn whole_cells(&self) -> Option<&[i64]> {
        match &self.numbers {
            Numbers::Whole(cells) => Some(cells),
            Numbers::Real(_) => None,
        }
    }

    pub fn is_symmetric(&self) -> bool {
        if let Some(roads) = &self.sparse {
            let mut pairs = roads.pairs().map(|(from, to)| (from as usize, to as usize));
            return pairs.all(|(from, to)| self.get(from, to) == self.get(to, from));
        }
        match &self.numbers {
            Numbers::Whole(cells) => equals_transpose(cells, self.cities),
            Numbers::Real(cells) => equals_transpose(cells, self.cities),
        }
    }

    pub fn into_owned(self) -> Distances<'static> {
        let numbers = match self.numbers {
            Numbers::Whole(cells) => Numbers::Whole(cells.into_owned().into()),
            Numbers::Real(cells) => Numbers::Real(cells.into_owned().into()),
        };
        Distances { cities: self.cities, numbers, sparse: self.sparse }
    }

    /// Returns the distances between `cities`. An index beyond the last city means the free city of
    /// a path, whose distances are all 0.
    pub fn select(&self, cities: &[City]) -> Distances<'static> {
        if let Some(roads) = &self.sparse {
            return self.select_roads(roads, cities);
        }
        let numbers = match &self.numbers {
            Numbers::Whole(cells) => Numbers::Whole(self.pick(cells, cities).into()),
            Numbers::Real(cells) => Numbers::Real(self.pick(cells, cities).into()),
        };
        Distances { cities: cities.len(), numbers, sparse: None }
    }

    fn select_roads(&self, roads: &Roads, cities: &[City]) -> Distances<'static> {
        let free = cities.iter().position(|&city| city as usize >= self.cities);
        let roads = roads.select(cities, free.map(|place| place as City));
        let distance = |(from, to): (City, City)| {
            let [from, to] = [from, to].map(|place| cities[place as usize] as usize);
            let is_free = from.max(to) >= self.cities;
            if is_free { Some(Length::Integer(0)) } else { self.get(from, to) }
        };
        let cells: Vec<Length> = roads.pairs().filter_map(distance).collect();
        let numbers = Numbers::scattered(cells.len(), cells.iter().copied().enumerate());
        Distances::sparse(Arc::new(roads), numbers)
    }

    fn pick<T: Copy + Default>(&self, cells: &[T], cities: &[City]) -> Vec<T> {
        let mut picked = Vec::with_capacity(cities.len() * cities.len());
        for from in cities.iter().map(|&city| city as usize) {
            for to in cities.iter().map(|&city| city as usize) {
                let is_free = from.max(to) >= self.cities;
                picked.push(if is_free { T::default() } else { cells[from * self.cities + to] });
            }
        }
        picked
    }
}

fn equals_transpose<T: PartialEq>(cells: &[T], cities: usize) -> bool {
    lower_strips(cities).all(|(column, rows)| {
        let upper = &cells[column * cities..][rows.clone()];
        rows.zip(upper).all(|(row, upper)| cells[row * cities + column] == *upper)
    })
}

/// Iterates over the cells below the diagonal of a square matrix. Each item is a column and a range
/// of its rows.
///
/// The items come in bands of rows, so the cache lines that are fetched for one column are still
/// cached for the next.
#[doc(hidden)]
pub fn lower_strips(cities: usize) -> impl Iterator<Item = (usize, Range<usize>)> {
    /// One cache line and one page for each row of a band must stay cached. This value is not
    /// tuned.
    const ROWS_PER_BAND: usize = 64;
    (0..cities).step_by(ROWS_PER_BAND).flat_map(move |top| {
        let end = cities.min(top + ROWS_PER_BAND);
        (0..end).map(move |column| (column, top.max(column + 1)..end))
    })
}
