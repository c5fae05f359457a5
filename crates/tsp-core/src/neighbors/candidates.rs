//! The candidate lists, which hold each city's promising neighbours.

use std::sync::Arc;

use rayon::prelude::*;

use super::kdtree::KdTree;
use super::rule::CandidateRule;
use crate::{City, Cost, Instance, Interrupt};

/// The number of cities in one parallel task, and so between two checks of the interrupt. This
/// constant and the next are not tuned.
const BATCH_SIZE: usize = 256;
/// The number of neighbours from which [`Candidates::step`] is computed.
const STEP_NEIGHBORS: usize = 6;

/// A list for each city of the other cities that a short tour is likely to join it to. All the
/// lists have the same length.
///
/// Each list starts with the most promising neighbour, and stores the cost of each edge. Building
/// the lists takes O(n log n) time from coordinates and O(n²) from a matrix. Cloning is cheap.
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
    /// The length of each list. The lists are concatenated in `cities`, and their costs in `costs`.
    width: usize,
    cities: Arc<[City]>,
    costs: Arc<[Cost]>,
    /// Each city's penalty. This is empty if no penalties were set.
    penalties: Arc<[Cost]>,
}

impl Candidates {
    /// Builds the lists with `rule`. If the instance has too few cities for the rule, each list
    /// holds all the other cities.
    pub fn new(instance: &Instance, rule: CandidateRule) -> Self {
        Self::unless_interrupted(instance, rule, &Interrupt::new()).expect("nothing interrupts")
    }

    /// Works like [`Candidates::new`], but returns `None` soon after `interrupt` is due.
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

    /// Builds lists with your own rule. For each city, `choose` must push `width` distinct other
    /// cities. Returns `None` soon after `interrupt` is due.
    ///
    /// # Panics
    /// Panics if `choose` does not push exactly `width` cities.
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
    /// Adding the penalties of both ends to every edge adds the same amount to every tour. Good
    /// penalties make the edges of a short tour the cheapest ones, so local search tries those
    /// first. The costs that [`Candidates::of`] returns do not change.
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
    /// Panics if there is not one penalty for each city.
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

    /// Returns how much the costs of the edges at `city` vary. This is the largest difference
    /// between the cost of its first neighbour and the costs of the next few, or `None` if they are
    /// all equal. Missing roads, and huge values that stand in for them, are left out. In a
    /// distance matrix, the costs include the neighbours' penalties.
    ///
    /// The step is a unit for the size of noise or of penalties. Unlike a cost, it does not change
    /// when a constant is added to all costs. `instance` must be the one that the lists were built
    /// for.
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

    /// Returns the median of the cities' [steps](Candidates::step), or 1 if no city has one.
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

    /// Returns the penalty that [`Candidates::with_penalties`] gave to `city`, or 0 if none were
    /// set.
    #[inline(always)]
    pub fn penalty(&self, city: City) -> Cost {
        self.penalties.get(city as usize).copied().unwrap_or(0)
    }

    /// Returns whether `self` and `other` share their storage, which implies that they hold the
    /// same costs.
    #[doc(hidden)]
    #[inline]
    pub fn is_clone_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.costs, &other.costs)
    }

    pub(crate) fn city_count(&self) -> usize {
        self.city_count
    }

    /// Returns the neighbours of `city`, with the most promising first.
    #[inline(always)]
    pub fn cities(&self, city: City) -> &[City] {
        &self.cities[city as usize * self.width..][..self.width]
    }

    /// Returns the neighbours of `city`, each with the cost of going there.
    #[inline(always)]
    pub fn of(&self, city: City) -> impl Iterator<Item = (City, Cost)> + '_ {
        let costs = &self.costs[city as usize * self.width..][..self.width];
        self.cities(city).iter().copied().zip(costs.iter().copied())
    }
}

/// Puts the free city in the last position of a list that lacks it. The free city closes a path
/// into a tour and costs nothing to reach, which the k-d tree cannot know. Every list needs it,
/// because any city may end the path.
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
