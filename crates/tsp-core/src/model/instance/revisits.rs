//! Instances in which a leg may pass through other cities.
//!
//! Their distances are those of the shortest paths. A tour is then the order of the *stops*, and its
//! *walk* has the cities that are passed between them too.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Instance, check_size};
use crate::model::matrix::{Numbers, lower_strips};
use crate::model::memory::check_available;
use crate::model::shortest_paths::Network;
use crate::{City, InstanceError, Interrupt, Tour};

/// Sums of whole numbers are exact in an `f64` below this.
const EXACT_SUM_LIMIT: f64 = (1u64 << 53) as f64;

#[derive(Debug)]
pub(super) struct Revisits {
    /// The instance as it was given.
    pub direct: Instance,
    network: Network,
}

impl Instance {
    /// The same cities, where each leg is a shortest path that may pass through others.
    ///
    /// A road network with dead ends has a tour only in this way. It takes a matrix, and a search
    /// for paths from each city.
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
    /// If the instance has coordinates, fixed edges, a negative distance, or more cities than a
    /// matrix may have.
    pub fn with_revisits(self) -> Result<Self, InstanceError> {
        Ok(self.with_revisits_unless_interrupted(&Interrupt::new())?.expect("nothing interrupts"))
    }

    /// As [`Instance::with_revisits`], but gives up soon after `interrupt` is due.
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
            // A sum of real numbers depends on the end that it begins from.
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

    /// Whether [`Instance::with_revisits`] would take this instance, and make another of it.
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

    /// Whether this instance has come from [`Instance::with_revisits`].
    pub fn allows_revisits(&self) -> bool {
        self.revisits.is_some()
    }

    /// The `stops`, with the cities that are passed between them. Without revisits there are none.
    pub fn walk(&self, stops: &[City]) -> Vec<City> {
        let Some(revisits) = &self.revisits else { return stops.to_vec() };
        let mut search = revisits.network.search();
        let mut walk: Vec<City> = stops.first().copied().into_iter().collect();
        for leg in stops.windows(2) {
            walk.extend(search.path(leg[0], leg[1]));
        }
        walk
    }

    /// A tour no longer than `tour`, whose walk passes no city before its stop. The first city stays
    /// first, and with `keeps_last` the last stays last.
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
