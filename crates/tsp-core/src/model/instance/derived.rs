//! Instances that the solver derives from other instances.

use std::sync::Arc;

use super::Instance;
use crate::model::costs::Costs;
use crate::model::general::General;
use crate::model::kernel::Kernel;
use crate::model::roads::Roads;
use crate::{City, Cost};

impl Instance {
    /// Returns the instance whose city `i` is `cities[i]` of this one, with the same costs.
    ///
    /// Use it to renumber an instance or to extract a part of it. The result has no fixed edges.
    ///
    /// # Panics
    /// Panics if `cities` is empty or names a city that is not in the instance.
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

    /// Returns this instance with one more city, the *free city*, which costs nothing to reach or
    /// leave. Removing that city from a tour leaves a path of the same cost. The result has no
    /// fixed edges.
    #[doc(hidden)]
    #[must_use]
    pub fn with_free_city(&self) -> Self {
        let free = self.cities as City;
        self.gather(&(0..free).chain([0]).collect::<Vec<City>>(), Some(free))
    }

    /// Returns the symmetric instance in which city `c` is entered at `2c` and left from `2c + 1`.
    /// The result has no fixed edges, so the caller must fix the edge within each such pair. Only
    /// its costs are meaningful, and not its lengths.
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

    /// Converts a [doubled](Self::doubled) instance back to the original cities. Each cost is the
    /// mean of the two directions. The result has no fixed edges, and only its costs are
    /// meaningful.
    #[doc(hidden)]
    #[must_use]
    pub fn undoubled(&self) -> Self {
        let kernel = self.costs.kernel.clone();
        let mean = move |a: City, b: City| {
            kernel.cost(2 * a + 1, 2 * b).midpoint(kernel.cost(2 * b + 1, 2 * a))
        };
        let cities = self.cities / 2;
        // This inverts the formula by which `doubled` derived the forbidden cost from the largest
        // cost.
        let largest = self.costs.largest / self.cities as Cost;
        self.symmetric_with(cities, largest, |(a, b)| (a / 2, b / 2), mean)
    }

    /// Makes an instance symmetric if only the edges of `city` are asymmetric. In the result,
    /// `city` keeps its outgoing costs, and a new last city gets its incoming costs. The result has
    /// no fixed edges, so the caller must fix the edge between those two. Only its costs are
    /// meaningful.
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

    /// Builds a symmetric instance from `cost`. In a sparse graph, `road` maps each old road to its
    /// new pair of cities.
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

    /// Returns the city that [`Self::with_free_city`] added.
    #[doc(hidden)]
    pub fn free_city(&self) -> Option<City> {
        self.free_city
    }

    /// Builds the instance of `cities`. The result shares this instance's unrounded distances, so
    /// the caller must replace them if any city is renumbered.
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

    /// Builds a kernel for `cost`. If this instance has a table, the costs are copied into a new
    /// table. If it has a formula or a sparse graph, `cost` is only wrapped.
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
