//! An ascent in phases, on graphs that follow its penalties.
//!
//! A round over all edges would take O(n²). So each *phase* climbs on the few edges that have the least
//! alpha when it begins. Penalties are quick to exploit the edges that such a graph lacks, so now and
//! then it is *priced*: it gets the edges of the 1-tree over all that are considered, for good.

use tsp_instance::{
    CandidateRule, Candidates, City, Cost, Instance, Interrupt, Interrupted, Problem, Timetable,
};

use super::ascent::Ascent;
use super::bottlenecks::{Bottlenecks, Row};
use super::clusters::Clusters;
use super::dense::dense_one_tree;
use super::effort::{Effort, Purpose};
use super::gaps::has_long_edges;
use super::one_tree::{Edge, Graph};
use super::{KEPT, alpha, table};
use crate::greedy::greedy;

/// The neighbours of each point that are considered at all. A judgement, not measured.
const POOL: usize = 32;
/// The same in a brief ascent, and the neighbours that the tour which connects the graph is made from.
const BRIEF_POOL: usize = 16;
const FOR_TOUR: usize = 5;
/// The neighbours in a matrix that the first tour and the typical step come from. A judgement too.
const LIGHTEST: usize = 8;

/// Penalties have run away if the edges that the graph lacked are worth this many typical steps for each
/// city, and the ascent goes back to its best. Going back for any loss left rbg358's bound 6% lower.
const RUNAWAY: f64 = 0.5;

/// An ascent with the graphs that it works on.
pub(super) struct Relaxation<'a> {
    instance: &'a Instance,
    interrupt: &'a Interrupt,
    effort: Effort,
    /// The edges that are considered among points and in a sparse graph. In a matrix, all are.
    pool: Option<Graph>,
    /// The edges that every phase has: those of a tour, and those that pricing has added.
    kept: Vec<(City, City)>,
    ascent: Ascent,
    /// The minimum 1-tree under the best penalties, over the edges that are considered.
    tree: Vec<Edge>,
    rounds_between_pricings: usize,
    pub is_clustered: bool,
    /// The share of the cities that are at the same point as another.
    pub duplicates: f64,
}

impl<'a> Relaxation<'a> {
    pub fn new(
        instance: &'a Instance,
        purpose: Purpose,
        timetable: Option<Timetable>,
        interrupt: &'a Interrupt,
    ) -> Result<Self, Interrupted> {
        let pool_rule = pool_rule(instance, purpose);
        let (mut penalties, near) = if let Some(rule) = pool_rule {
            let near = Candidates::unless_interrupted(instance, rule, interrupt);
            (first_penalties(instance), near.ok_or(Interrupted)?)
        } else {
            let penalties = table::balanced_penalties(instance, interrupt)?;
            let near = table::most_promising(instance, &penalties, None, LIGHTEST, interrupt)?;
            let near = near.with_penalties(rounded(&penalties));
            (penalties, near)
        };
        let kept: Vec<_> = if instance.points().is_some() {
            // Sorting the whole pool would take a tenth of the time.
            let width = near.cities(0).len().min(FOR_TOUR);
            let first = |city: City, list: &mut Vec<City>| list.extend(&near.cities(city)[..width]);
            let nearest =
                Candidates::from_fn(instance, width, interrupt, first).ok_or(Interrupted)?;
            greedy(instance, &nearest, interrupt)?.edges().collect()
        } else {
            greedy(instance, &near, interrupt)?.edges().collect()
        };
        let mut pool = pool_rule.map(|_| Graph::new(instance, &near, &kept));
        let mut tree = full_tree(instance, pool.as_mut(), &penalties, interrupt)?;
        if let (Some(free), Some(pool)) = (instance.free_city(), &mut pool) {
            // A path leaves out about its longest edge, so that is what the free city is worth.
            penalties[free as usize] = tree.iter().map(|edge| edge.cost).fold(0.0, f32::max);
            pool.one_tree(&penalties, &mut tree);
        }
        let is_clustered = instance.points().is_some() && has_long_edges(&tree);
        let effort = Effort::new(instance, purpose, is_clustered);
        let unit = near.typical_step(instance) as f32;
        let mut ascent = Ascent::new(penalties, unit, effort, timetable);
        ascent.consider(instance, &tree);
        let duplicates = share_of_duplicates(instance, &near);
        let rounds_between_pricings = effort.pricing;
        Ok(Self {
            instance,
            interrupt,
            effort,
            pool,
            kept,
            ascent,
            tree,
            rounds_between_pricings,
            is_clustered,
            duplicates,
        })
    }

    pub fn is_over(&self) -> bool {
        self.ascent.round() >= self.effort.all_rounds()
    }

    /// The penalties that gave the best bound.
    pub fn penalties(&self) -> &[f32] {
        self.ascent.best_penalties()
    }

    /// The best bound, as far as floating point and the edges that are considered can tell.
    pub fn estimate(&self) -> f64 {
        self.ascent.best_bound()
    }

    /// For each city, the `width` edges with the least alpha.
    pub fn candidates(&self, width: usize) -> Result<Candidates, Interrupted> {
        let Self { instance, interrupt, .. } = *self;
        let penalties = self.penalties();
        let bottlenecks = &Bottlenecks::new(&self.tree, penalties);
        match &self.pool {
            Some(pool) => {
                alpha::most_promising(instance, pool, penalties, bottlenecks, width, interrupt)
            }
            None => table::most_promising(instance, penalties, Some(bottlenecks), width, interrupt),
        }
    }

    /// Returns the edges that it began on.
    pub fn climb_one_phase(&mut self) -> Result<Candidates, Interrupted> {
        let Self { instance, interrupt, .. } = *self;
        let candidates = self.candidates(self.effort.climbing)?;
        let mut graph = Graph::new(instance, &candidates, &self.kept);
        let mut clusters =
            Clusters::new(Row::new(&self.tree, self.penalties()), self.ascent.unit());
        let unit = f64::from(self.ascent.unit());
        let end = (self.ascent.round() + 1).next_multiple_of(self.effort.rounds);
        while self.ascent.round() < end {
            let last = end.min(self.ascent.round() + self.rounds_between_pricings);
            let sparse = self.ascent.climb(instance, &mut graph, &mut clusters, last, interrupt)?;
            let penalties = self.ascent.latest_penalties();
            let tree = full_tree(instance, self.pool.as_mut(), penalties, interrupt)?;
            let added =
                graph.extend(instance, tree.iter().map(|edge| (edge.ends[0], edge.ends[1])));
            let before = self.ascent.best_bound();
            let full = self.ascent.consider(instance, &tree);
            if full > before {
                self.tree = tree;
            } else if sparse - full > RUNAWAY * unit * instance.city_count() as f64 {
                self.ascent.go_back_to_best();
            }
            // Pricing is slow, and is done less often while it makes no difference.
            if sparse - full < unit {
                self.rounds_between_pricings = end.min(2 * self.rounds_between_pricings);
            }
            self.kept.extend(added);
        }
        Ok(candidates)
    }

    /// Climbs one phase, and returns the bound that its penalties give over all edges.
    pub fn climb_and_prove(&mut self) -> Result<Cost, Interrupted> {
        let problem = Problem::with_candidates(self.instance.clone(), self.climb_one_phase()?);
        let tree = dense_one_tree(&problem, self.penalties(), self.interrupt)?;
        // Penalties that suit the pool may make other edges cheap, so the next phase gets those too.
        if let Some(pool) = &mut self.pool {
            let added = pool.extend(self.instance, tree.edges.into_iter());
            if !added.is_empty() {
                self.kept.extend(added);
                self.ascent.forget_best_bound();
            }
        }
        Ok(tree.bound)
    }
}

/// What picks the edges that are considered, unless all are.
fn pool_rule(instance: &Instance, purpose: Purpose) -> Option<CandidateRule> {
    if instance.points().is_some() {
        let width = if purpose == Purpose::ShortSearch { BRIEF_POOL } else { POOL };
        return Some(CandidateRule::Quadrant(width));
    }
    // Most cities have under twice the mean number of roads.
    let most_roads = 2 * instance.sparse_road_count()? / instance.city_count();
    Some(CandidateRule::Nearest(most_roads.clamp(KEPT, POOL)))
}

/// None for points, but one that keeps a path's free city from taking every edge of the tree.
pub(super) fn first_penalties(instance: &Instance) -> Vec<f32> {
    let mut penalties = vec![0.0; instance.city_count()];
    if let Some(free) = instance.free_city() {
        penalties[free as usize] = instance.largest_cost() as f32;
    }
    penalties
}

/// The minimum 1-tree over the `pool`, or else over all edges.
fn full_tree(
    instance: &Instance,
    pool: Option<&mut Graph>,
    penalties: &[f32],
    interrupt: &Interrupt,
) -> Result<Vec<Edge>, Interrupted> {
    let mut tree = Vec::new();
    match pool {
        Some(pool) => pool.one_tree(penalties, &mut tree),
        None => {
            let mut edges = table::lightest_tree(instance, penalties, interrupt)?;
            edges.extend(instance.fixed_edges().edges());
            Graph::of(instance, edges).one_tree(penalties, &mut tree);
        }
    }
    Ok(tree)
}

fn share_of_duplicates(instance: &Instance, near: &Candidates) -> f64 {
    let Some(points) = instance.points() else { return 0.0 };
    let has_duplicate = |&city: &usize| {
        let nearest = near.cities(city as City).iter().take(2);
        nearest.into_iter().any(|&other| points[other as usize] == points[city])
    };
    (0..points.len()).filter(has_duplicate).count() as f64 / points.len() as f64
}

pub(super) fn rounded(penalties: &[f32]) -> Vec<Cost> {
    penalties.iter().map(|penalty| penalty.round() as Cost).collect()
}
