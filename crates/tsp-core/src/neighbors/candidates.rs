//! Each city's promising neighbours.

use std::sync::Arc;

use rayon::prelude::*;

use super::kdtree::KdTree;
use super::rule::CandidateRule;
use crate::{City, Cost, Instance, Interrupt};

/// Cities for one parallel task, and between two looks at the interrupt. A judgement, not measured.
const BATCH_SIZE: usize = 256;
/// How many of a city's neighbours decide its step. A judgement, not measured.
const STEP_NEIGHBORS: usize = 6;

/// For each city, the same number of other cities that a short tour is likely to join it to.
///
/// Each list runs from the most promising, and the costs are kept with it. Building them
/// takes O(n log n) from coordinates and O(n²) from a table. Cloning is cheap.
///
/// ```
/// use tsp_core::{CandidateRule, Candidates, Instance, Metric};
///
/// let points = [[0.0, 0.0], [1.0, 0.0], [5.0, 0.0], [7.0, 0.0]];
/// let instance = Instance::from_points(points, Metric::Euc2d)?;
/// let candidates = Candidates::new(&instance, CandidateRule::Nearest(2));
/// assert_eq!(candidates.of(2).collect::<Vec<_>>(), [(3, 2), (1, 4)]);
/// # Ok::<(), tsp_core::InstanceError>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Candidates {
    city_count: usize,
    /// The length of each list. They lie end to end in `cities`, and likewise in `costs`.
    width: usize,
    cities: Arc<[City]>,
    costs: Arc<[Cost]>,
    /// One for each city, or none at all.
    penalties: Arc<[Cost]>,
}

impl Candidates {
    /// The neighbours that `rule` picks, or all other cities if there are fewer.
    pub fn new(instance: &Instance, rule: CandidateRule) -> Self {
        Self::unless_interrupted(instance, rule, &Interrupt::new()).expect("nothing interrupts")
    }

    /// As [`Candidates::new`], but gives up soon after `interrupt` is due.
    pub fn unless_interrupted(
        instance: &Instance,
        rule: CandidateRule,
        interrupt: &Interrupt,
    ) -> Option<Self> {
        if interrupt.is_due() {
            return None;
        }
        let tree = KdTree::unless_interrupted(instance, interrupt).ok()?;
        Self::from_fn(instance, rule.width(instance), interrupt, |city, list| {
            rule.choose(instance, tree.as_ref(), city, list)
        })
    }

    /// Lists of your own: for each city, `choose` pushes `width` different other cities. It gives up
    /// soon after `interrupt` is due.
    ///
    /// # Panics
    /// If `choose` pushes another number of them.
    pub fn from_fn(
        instance: &Instance,
        width: usize,
        interrupt: &Interrupt,
        choose: impl Fn(City, &mut Vec<City>) + Sync,
    ) -> Option<Self> {
        let city_count = instance.city_count();
        let mut cities: Arc<[City]> = std::iter::repeat_n(0, city_count * width).collect();
        let mut costs: Arc<[Cost]> = std::iter::repeat_n(0, city_count * width).collect();
        let batch = (BATCH_SIZE * width).max(1);
        let city_batches = Arc::make_mut(&mut cities).par_chunks_mut(batch);
        let batches = city_batches.zip(Arc::make_mut(&mut costs).par_chunks_mut(batch));
        batches.enumerate().try_for_each(|(index, (cities, costs))| {
            let mut list = Vec::new();
            let mut ranked = Vec::new();
            let rows = cities.chunks_mut(width).zip(costs.chunks_mut(width));
            for (city, (cities, costs)) in ((index * BATCH_SIZE) as City..).zip(rows) {
                list.clear();
                choose(city, &mut list);
                assert_eq!(list.len(), width, "every list has the same length");
                include_free_city(instance, city, &mut list);
                ranked.clear();
                ranked.extend(list.iter().map(|&other| (instance.cost(city, other), other)));
                ranked.sort_by_key(|&(cost, _)| cost);
                write_list(&ranked, cities, costs);
            }
            if interrupt.is_due() { None } else { Some(()) }
        })?;
        Some(Self { city_count, width, cities, costs, penalties: Arc::default() })
    }

    /// Gives each city a penalty, and sorts each list by cost plus the neighbour's penalty.
    ///
    /// Adding its cities' penalties to every edge adds the same to every tour. Good ones make a
    /// tour's edges the cheapest, so local search looks in the right places.
    /// The costs that [`Candidates::of`] gives stay as they are.
    ///
    /// ```
    /// use tsp_core::{CandidateRule, Candidates, Instance, Metric};
    ///
    /// let instance = Instance::from_points([[0.0, 0.0], [1.0, 0.0], [3.0, 0.0]], Metric::Euc2d)?;
    /// let nearest = Candidates::new(&instance, CandidateRule::Nearest(2));
    /// let candidates = nearest.with_penalties(vec![0, 5, 0]);
    /// assert_eq!(candidates.of(0).collect::<Vec<_>>(), [(2, 3), (1, 1)]);
    /// assert_eq!(candidates.penalty(1), 5);
    /// # Ok::<(), tsp_core::InstanceError>(())
    /// ```
    ///
    /// # Panics
    /// If there is not one penalty for each city.
    #[must_use]
    pub fn with_penalties(mut self, penalties: Vec<Cost>) -> Self {
        assert_eq!(penalties.len(), self.city_count, "each city has one penalty");
        let width = self.width.max(1);
        let city_rows = Arc::make_mut(&mut self.cities).chunks_mut(width);
        let mut ranked = Vec::new();
        for (cities, costs) in city_rows.zip(Arc::make_mut(&mut self.costs).chunks_mut(width)) {
            ranked.clear();
            ranked.extend(costs.iter().copied().zip(cities.iter().copied()));
            ranked.sort_by_key(|&(cost, city)| cost + penalties[city as usize]);
            write_list(&ranked, cities, costs);
        }
        Self { penalties: penalties.into(), ..self }
    }

    /// The scale of the choices at `city`: the most by which the costs of its first few neighbours
    /// differ from the first one's, unless they are all the same. Missing roads and their stand-ins
    /// are left out.
    /// In a distance matrix, the costs are taken with the neighbours' penalties.
    ///
    /// It is a unit for the size of noise or of penalties. Unlike a cost, it does not change when a
    /// constant is added to all costs. `instance` is the one that the lists were made for.
    ///
    /// ```
    /// use tsp_core::{CandidateRule, Candidates, Instance, Metric};
    ///
    /// let instance = Instance::from_points([[0.0, 0.0], [4.0, 0.0], [8.0, 0.0]], Metric::Euc2d)?;
    /// let candidates = Candidates::new(&instance, CandidateRule::Nearest(2));
    /// assert_eq!(candidates.step(&instance, 0), Some(8 - 4));
    /// assert_eq!(candidates.step(&instance, 1), None);
    /// assert_eq!(candidates.typical_step(&instance), 4);
    /// # Ok::<(), tsp_core::InstanceError>(())
    /// ```
    pub fn step(&self, instance: &Instance, city: City) -> Option<Cost> {
        let roads = self
            .of(city)
            .take(STEP_NEIGHBORS)
            .filter(|&(other, _)| !instance.is_missing_or_stand_in(city, other));
        let is_table = instance.points().is_none();
        let mut roads =
            roads.map(|(other, cost)| cost + if is_table { self.penalty(other) } else { 0 });
        let first = roads.next()?;
        let step = roads.map(|cost| (cost - first).abs()).max()?;
        if step > 0 { Some(step) } else { None }
    }

    /// The median of the cities' [steps](Candidates::step), or 1 if no city has one.
    pub fn typical_step(&self, instance: &Instance) -> Cost {
        let cities = 0..self.city_count as City;
        let mut steps: Vec<Cost> = cities.filter_map(|city| self.step(instance, city)).collect();
        if steps.is_empty() {
            return 1;
        }
        let middle = steps.len() / 2;
        let (_, median, _) = steps.select_nth_unstable(middle);
        *median
    }

    /// The penalty that [`Candidates::with_penalties`] gave to `city`, or else 0.
    #[inline(always)]
    pub fn penalty(&self, city: City) -> Cost {
        self.penalties.get(city as usize).copied().unwrap_or(0)
    }

    /// Whether the two share their lists, and so are for the same costs.
    #[doc(hidden)]
    #[inline]
    pub fn is_clone_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.costs, &other.costs)
    }

    pub(crate) fn city_count(&self) -> usize {
        self.city_count
    }

    /// The neighbours of `city`, the most promising first.
    #[inline(always)]
    pub fn cities(&self, city: City) -> &[City] {
        &self.cities[city as usize * self.width..][..self.width]
    }

    /// The neighbours of `city`, each with the cost of going there.
    #[inline(always)]
    pub fn of(&self, city: City) -> impl Iterator<Item = (City, Cost)> + '_ {
        let costs = &self.costs[city as usize * self.width..][..self.width];
        self.cities(city).iter().copied().zip(costs.iter().copied())
    }
}

/// The city that closes a path into a tour is free to reach, which the k-d tree cannot know.
/// Any city may end the path, so it takes the last place of a list that lacks it.
#[inline]
fn include_free_city(instance: &Instance, city: City, list: &mut [City]) {
    if let Some(free) = instance.free_city()
        && free != city
        && !list.contains(&free)
        && let Some(last) = list.last_mut()
    {
        *last = free;
    }
}

#[inline]
fn write_list(ranked: &[(Cost, City)], cities: &mut [City], costs: &mut [Cost]) {
    for (place, &(cost, city)) in ranked.iter().enumerate() {
        cities[place] = city;
        costs[place] = cost;
    }
}
