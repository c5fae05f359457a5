//! Instances made from other instances, for a solver's own use.

use std::sync::Arc;

use super::Instance;
use crate::model::costs::Costs;
use crate::model::general::General;
use crate::model::kernel::Kernel;
use crate::model::roads::Roads;
use crate::{City, Cost};

impl Instance {
    /// The instance whose city `i` is `cities[i]` of this one, with the same costs.
    ///
    /// It serves to renumber an instance or cut a part from it, and has no fixed edges.
    ///
    /// # Panics
    /// If `cities` is empty or names a city that is not in the instance.
    #[must_use]
    pub fn select(&self, cities: &[City]) -> Self {
        let place_of = |free: City| cities.iter().position(|&city| city == free);
        let free_city = self.free_city.and_then(place_of).map(|place| place as City);
        let mut selected = self.gather(cities, free_city);
        if let Some(distances) = &self.costs.unrounded {
            selected.costs.unrounded = Some(Arc::new(distances.select(cities)));
        }
        selected
    }

    /// This instance and one more city, which costs nothing to reach or leave, so that a tour of
    /// it is a path here. It has no fixed edges.
    #[doc(hidden)]
    #[must_use]
    pub fn with_free_city(&self) -> Self {
        let free = self.cities as City;
        self.gather(&(0..free).chain([0]).collect::<Vec<City>>(), Some(free))
    }

    /// The symmetric instance in which city `c` is entered at `2c` and left from `2c + 1`. It has
    /// no fixed edges, though those pairs must be, and only its costs have a meaning.
    #[doc(hidden)]
    #[must_use]
    pub fn doubled(&self) -> Self {
        let forbidden = 2 * self.cities as Cost * self.costs.largest + 1;
        let roads = self.costs.roads.as_ref().map(|roads| {
            let inner = (0..self.cities as City).map(|city| (city, city));
            let pairs = roads.pairs().chain(inner).map(|(from, to)| (2 * from + 1, 2 * to));
            Arc::new(Roads::both_ways(2 * self.cities, pairs))
        });
        let costs = Costs {
            roads,
            kernel: self.costs.kernel.doubled(self.cities, forbidden),
            largest: forbidden,
            symmetric: true,
            no_road: self.costs.no_road.or(Some(forbidden)),
            unrounded: None,
            ..self.costs
        };
        Self::with_costs(2 * self.cities, costs)
    }

    /// For a [doubled](Self::doubled) instance, the cities that it was made from, with the mean of
    /// the costs there and back. It has no fixed edges, and only its costs have a meaning.
    #[doc(hidden)]
    #[must_use]
    pub fn undoubled(&self) -> Self {
        let kernel = self.costs.kernel.clone();
        let mean = move |a: City, b: City| {
            kernel.cost(2 * a + 1, 2 * b).midpoint(kernel.cost(2 * b + 1, 2 * a))
        };
        let cities = self.cities / 2;
        // The forbidden cost was made from the largest.
        let largest = self.costs.largest / self.cities as Cost;
        self.symmetric_with(cities, largest, |(a, b)| (a / 2, b / 2), mean)
    }

    /// For an instance that is symmetric but for `city`, the symmetric one in which that is only left,
    /// and one more city is where it is entered. It has no fixed edges, though that pair must be, and
    /// only its costs have a meaning.
    #[doc(hidden)]
    #[must_use]
    pub fn with_entry_of(&self, city: City) -> Self {
        let kernel = self.costs.kernel.clone();
        let entry = self.cities as City;
        let cost = move |a: City, b: City| match (a.min(b), a.max(b)) {
            _ if a == b => 0,
            (from, to) if to == entry => kernel.cost(from, city),
            _ if b == city => kernel.cost(b, a),
            _ => kernel.cost(a, b),
        };
        let road = |(from, to): (City, City)| (from, if to == city { entry } else { to });
        self.symmetric_with(self.cities + 1, self.costs.largest, road, cost)
    }

    /// `road` gives the new pair for each road of a sparse graph.
    fn symmetric_with(
        &self,
        cities: usize,
        largest: Cost,
        road: impl Fn((City, City)) -> (City, City),
        cost: impl Fn(City, City) -> Cost + Send + Sync + 'static,
    ) -> Self {
        let kernel = self.kernel_like_own(cities, largest, cost);
        let roads = self.costs.roads.as_ref();
        let roads = roads.map(|roads| Arc::new(Roads::both_ways(cities, roads.pairs().map(road))));
        let costs =
            Costs { kernel, largest, symmetric: true, unrounded: None, roads, ..self.costs };
        Self::with_costs(cities, costs)
    }

    /// The city that [`Self::with_free_city`] added.
    #[doc(hidden)]
    pub fn free_city(&self) -> Option<City> {
        self.free_city
    }

    /// It shares this instance's unrounded distances, which are right if no city is renumbered.
    fn gather(&self, cities: &[City], free_city: Option<City>) -> Self {
        assert!(!cities.is_empty(), "an instance has at least one city");
        let coordinates = self.coordinates.as_ref().map(|(points, metric)| {
            let chosen: Arc<[[f64; 3]]> = cities.iter().map(|&c| points[c as usize]).collect();
            (chosen, *metric)
        });
        let kernel = match &coordinates {
            Some((points, metric)) => {
                Kernel::for_points(points, *metric, self.costs.scale, free_city)
            }
            None => self.renumbered_kernel(cities, free_city),
        };
        let unrounded = self.costs.unrounded.clone();
        let roads = self.costs.roads.as_ref().map(|it| Arc::new(it.select(cities, free_city)));
        let plain =
            Self::with_costs(cities.len(), Costs { kernel, unrounded, roads, ..self.costs });
        Self { name: self.name.clone(), coordinates, free_city, ..plain }
    }

    fn renumbered_kernel(&self, cities: &[City], free_city: Option<City>) -> Kernel {
        let kernel = self.costs.kernel.clone();
        let old_numbers = cities.to_vec();
        let cost = move |from: City, to: City| {
            if free_city == Some(from) || free_city == Some(to) {
                return 0;
            }
            kernel.cost(old_numbers[from as usize], old_numbers[to as usize])
        };
        self.kernel_like_own(cities.len(), self.costs.largest, cost)
    }

    /// A matrix is copied, but a formula or a sparse graph is only wrapped.
    fn kernel_like_own(
        &self,
        cities: usize,
        largest: Cost,
        cost: impl Fn(City, City) -> Cost + Send + Sync + 'static,
    ) -> Kernel {
        match self.costs.kernel {
            Kernel::General(_) => Kernel::General(General::from_fn(cost)),
            _ => Kernel::table(cities, largest, cost),
        }
    }
}
