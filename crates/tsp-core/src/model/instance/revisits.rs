//! Instances in which a leg may pass through other cities.
//!
//! The distances of such an instance are the lengths of shortest paths. A tour is then the order of
//! the *stops*, and its *walk* also lists the cities that are passed between the stops.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Instance, check_size};
use crate::model::matrix::{Numbers, lower_strips};
use crate::model::memory::check_available;
use crate::model::shortest_paths::Network;
use crate::{City, InstanceError, Interrupt, Tour};

/// Sums of integers are exact in an `f64` below this value.
const EXACT_SUM_LIMIT: f64 = (1u64 << 53) as f64;

#[derive(Debug)]
pub(super) struct Revisits {
    /// The instance as it was given.
    pub direct: Instance,
    network: Network,
}

impl Instance {
    /// Returns an instance of the same cities in which each leg is a shortest path, which may pass
    /// through other cities.
    ///
    /// A road network with dead ends has a tour only if revisits are allowed. This function builds
    /// a full matrix, and runs a shortest-path search from each city.
    ///
    /// ```
    /// use tsp_core::{Instance, Length, Tour};
    ///
    /// let edges = [(0, 1, Length::Integer(5)), (1, 2, Length::Integer(7))];
    /// let line = Instance::from_edges(3, edges, false)?.with_revisits()?;
    /// assert_eq!(line.length(&Tour::in_order(3)), Length::Integer(24));
    /// assert_eq!(line.walk(&[0, 1, 2, 0]), [0, 1, 2, 1, 0]);
    /// # Ok::<(), tsp_core::InstanceError>(())
    /// ```
    ///
    /// # Errors
    /// Fails if the instance has coordinates, fixed edges, a negative distance, or more cities than
    /// a matrix may have.
    pub fn with_revisits(self) -> Result<Self, InstanceError> {
        Ok(self.with_revisits_unless_interrupted(&Interrupt::new())?.expect("nothing interrupts"))
    }

    /// Works like [`Instance::with_revisits`], but returns `None` soon after `interrupt` is due.
    #[doc(hidden)]
    pub fn with_revisits_unless_interrupted(
        self,
        interrupt: &Interrupt,
    ) -> Result<Option<Self>, InstanceError> {
        if self.allows_revisits() {
            return Ok(Some(self));
        }
        let network = self.network()?;
        let cities = self.cities;
        check_available(cities * cities * size_of::<f64>())?;
        let mut cells = vec![0.0; cities * cities];
        let filled = cells.par_chunks_mut(cities).enumerate().try_for_each_init(
            || network.search(),
            |search, (from, row)| {
                row.copy_from_slice(search.distances_from(from as City));
                (!interrupt.is_due()).then_some(())
            },
        );
        if filled.is_none() {
            return Ok(None);
        }
        if self.is_symmetric() {
            // A floating-point sum depends on the order of its terms, so the two directions may
            // differ slightly. Copying one triangle keeps the matrix symmetric.
            for (column, rows) in lower_strips(cities) {
                rows.for_each(|row| cells[row * cities + column] = cells[column * cities + row]);
            }
        }
        if self.costs.is_whole && cells.iter().any(|&it| it.is_finite() && it >= EXACT_SUM_LIMIT) {
            return Err(InstanceError::Overflow);
        }
        let costs = Self::from_numbers(cities, Numbers::Real(cells.into()))?.costs;
        let revisits = Some(Arc::new(Revisits { direct: self.clone(), network }));
        Ok(Some(Self { costs, revisits, ..self }))
    }

    /// Returns whether the instance does not allow revisits yet, and [`Instance::with_revisits`]
    /// would accept it.
    #[doc(hidden)]
    pub fn could_allow_revisits(&self) -> bool {
        !self.allows_revisits() && self.network().is_ok()
    }

    fn network(&self) -> Result<Network, InstanceError> {
        if self.points().is_some() {
            return Err(InstanceError::CannotRevisit("coordinates in place of roads"));
        }
        if !self.fixed_edges.is_empty() {
            return Err(InstanceError::CannotRevisit("fixed edges"));
        }
        check_size(self.cities, Self::MAX_MATRIX_CITIES)?;
        Network::new(self.cities, self.roads().map(|(from, to, leg)| (from, to, leg.as_f64())))
    }

    /// Returns whether this instance has come from [`Instance::with_revisits`].
    pub fn allows_revisits(&self) -> bool {
        self.revisits.is_some()
    }

    /// Returns the `stops` together with the cities that are passed between them. If revisits are
    /// not allowed, it returns only the stops.
    pub fn walk(&self, stops: &[City]) -> Vec<City> {
        let Some(revisits) = &self.revisits else { return stops.to_vec() };
        let mut search = revisits.network.search();
        let mut walk: Vec<City> = stops.first().copied().into_iter().collect();
        for leg in stops.windows(2) {
            walk.extend(search.path(leg[0], leg[1]));
        }
        walk
    }

    /// Reorders `tour` so that its walk never passes through a city before stopping there. The
    /// result is no longer than `tour`. The first city stays first, and if `keeps_last` is true,
    /// the last stays last.
    #[doc(hidden)]
    pub fn in_order_of_first_visits(&self, tour: Tour, keeps_last: bool) -> Tour {
        let Some(revisits) = self.revisits.as_ref().filter(|_| self.fixed_edges.is_empty()) else {
            return tour;
        };
        let mut search = revisits.network.search();
        let cities = tour.cities();
        let last = cities.last().copied().filter(|_| keeps_last);
        let mut is_visited = vec![false; cities.len()];
        is_visited[cities[0] as usize] = true;
        let mut stops = vec![cities[0]];
        for &goal in cities {
            while !is_visited[goal as usize] {
                let mut path = search.path(stops[stops.len() - 1], goal).into_iter();
                let is_new = |&city: &City| !is_visited[city as usize] && Some(city) != last;
                let next = path.find(is_new).unwrap_or(goal);
                is_visited[next as usize] = true;
                stops.push(next);
            }
        }
        Tour::new(stops).expect("each city has one first visit")
    }
}
