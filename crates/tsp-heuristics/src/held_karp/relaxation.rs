//! Runs an ascent in phases, on sparse graphs that are rebuilt as the penalties change.
//!
//! A round over all edges would take O(n²) time. So each *phase* works on the few edges that have
//! the lowest alpha when it begins. The penalties soon exploit the edges that such a graph lacks,
//! so from time to time the graph is *priced*: the 1-tree is computed over all edges under
//! consideration, and its edges are added to the graph permanently.

use tsp_core::{
    CandidateRule, Candidates, City, Cost, Instance, Interrupt, Interrupted, Problem, Timetable,
};

use super::ascent::Ascent;
use super::bottlenecks::{Bottlenecks, Row};
use super::clusters::Clusters;
use super::dense::dense_one_tree;
use super::effort::{Effort, Purpose};
use super::long_edges::has_long_edges;
use super::one_tree::{Edge, Graph, initial_penalties};
use super::{CANDIDATES_PER_CITY, alpha, matrix};
use crate::greedy::greedy;

// These values are not tuned.

/// The number of neighbours of each point that are considered at all.
const POOL_WIDTH: usize = 32;
/// The number of neighbours that are considered for [`Purpose::ShortSearch`].
const BRIEF_POOL_WIDTH: usize = 16;
/// The number of neighbours for the greedy tour that keeps the graph connected.
const TOUR_WIDTH: usize = 5;
/// For a matrix, the number of neighbours from which that tour and the unit of step sizes are
/// computed.
const MATRIX_WIDTH: usize = 8;

/// If pricing lowers the bound by more than this many step units per city, the penalties have
/// diverged, and the ascent restores its best ones. Restoring them after every loss makes the bound
/// of rbg358 6% lower.
const MAX_PRICING_LOSS: f64 = 0.5;

/// An ascent with the graphs that it works on.
pub(super) struct Relaxation<'a> {
    instance: &'a Instance,
    interrupt: &'a Interrupt,
    effort: Effort,
    /// The edges under consideration, for points and for a sparse graph. It is `None` for a matrix,
    /// where all edges are considered.
    pool: Option<Graph>,
    /// The edges that every phase has: those of a tour, and those that pricing has added.
    kept: Vec<(City, City)>,
    ascent: Ascent,
    /// The minimum 1-tree under the best penalties, over the edges that are considered.
    tree: Vec<Edge>,
    rounds_between_pricings: usize,
    pub is_clustered: bool,
    /// The share of the cities that are at the same point as another.
    pub duplicate_share: f64,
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
            (initial_penalties(instance), near.ok_or(Interrupted)?)
        } else {
            let penalties = matrix::balanced_penalties(instance, interrupt)?;
            let near = matrix::most_promising(instance, &penalties, None, MATRIX_WIDTH, interrupt)?;
            let near = near.with_penalties(rounded(&penalties));
            (penalties, near)
        };
        let kept: Vec<_> = if instance.points().is_some() {
            // Sorting the whole pool would take a tenth of the time.
            let width = near.cities(0).len().min(TOUR_WIDTH);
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
            // A path is roughly a tour without its longest edge, so that edge's cost is a good
            // penalty for the free city.
            penalties[free as usize] = tree.iter().map(|edge| edge.cost).fold(0.0, f32::max);
            pool.one_tree(&penalties, &mut tree);
        }
        let is_clustered = instance.points().is_some() && has_long_edges(&tree);
        let effort = Effort::new(instance, purpose, is_clustered);
        let unit = near.typical_step(instance) as f32;
        let mut ascent = Ascent::new(penalties, unit, effort, timetable);
        ascent.consider(instance, &tree);
        let duplicate_share = share_of_duplicates(instance, &near);
        let rounds_between_pricings = effort.rounds_before_pricing;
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
            duplicate_share,
        })
    }

    pub fn is_finished(&self) -> bool {
        self.ascent.round() >= self.effort.total_rounds()
    }

    /// The penalties that gave the best bound.
    pub fn penalties(&self) -> &[f32] {
        self.ascent.best_penalties()
    }

    /// The best bound so far. It is only an estimate, because it is computed in floating point and
    /// may not cover all edges.
    pub fn estimate(&self) -> f64 {
        self.ascent.best_bound()
    }

    /// Returns, for each city, the `width` edges with the lowest alpha.
    pub fn candidates(&self, width: usize) -> Result<Candidates, Interrupted> {
        let Self { instance, interrupt, .. } = *self;
        let penalties = self.penalties();
        let bottlenecks = &Bottlenecks::new(&self.tree, penalties);
        match &self.pool {
            Some(pool) => {
                alpha::most_promising(instance, pool, penalties, bottlenecks, width, interrupt)
            }
            None => {
                matrix::most_promising(instance, penalties, Some(bottlenecks), width, interrupt)
            }
        }
    }

    /// Runs one phase of the ascent, and returns the candidate edges that the phase began with.
    pub fn run_phase(&mut self) -> Result<Candidates, Interrupted> {
        let Self { instance, interrupt, .. } = *self;
        let candidates = self.candidates(self.effort.graph_width)?;
        let mut graph = Graph::new(instance, &candidates, &self.kept);
        let mut clusters =
            Clusters::new(Row::new(&self.tree, self.penalties()), self.ascent.unit());
        let unit = f64::from(self.ascent.unit());
        let end = (self.ascent.round() + 1).next_multiple_of(self.effort.rounds);
        while self.ascent.round() < end {
            let last = end.min(self.ascent.round() + self.rounds_between_pricings);
            let sparse =
                self.ascent.run_rounds(instance, &mut graph, &mut clusters, last, interrupt)?;
            let penalties = self.ascent.latest_penalties();
            let tree = full_tree(instance, self.pool.as_mut(), penalties, interrupt)?;
            let added =
                graph.extend(instance, tree.iter().map(|edge| (edge.ends[0], edge.ends[1])));
            let before = self.ascent.best_bound();
            let full = self.ascent.consider(instance, &tree);
            if full > before {
                self.tree = tree;
            } else if sparse - full > MAX_PRICING_LOSS * unit * instance.city_count() as f64 {
                self.ascent.restore_best();
            }
            // Pricing is slow, and is done less often while it makes no difference.
            if sparse - full < unit {
                self.rounds_between_pricings = end.min(2 * self.rounds_between_pricings);
            }
            self.kept.extend(added);
        }
        Ok(candidates)
    }

    /// Runs one phase, and returns the bound that its penalties prove over all edges.
    pub fn run_phase_and_prove(&mut self) -> Result<Cost, Interrupted> {
        let problem = Problem::with_candidates(self.instance.clone(), self.run_phase()?);
        let tree = dense_one_tree(&problem, self.penalties(), self.interrupt)?;
        // Penalties that suit the pool may make other edges cheap, so the next phase gets those
        // too.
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

/// Returns the rule that picks the edges under consideration, or `None` if all edges are
/// considered.
fn pool_rule(instance: &Instance, purpose: Purpose) -> Option<CandidateRule> {
    if instance.points().is_some() {
        let width = if purpose == Purpose::ShortSearch { BRIEF_POOL_WIDTH } else { POOL_WIDTH };
        return Some(CandidateRule::Quadrant(width));
    }
    // Most cities have under twice the mean number of roads.
    let width = 2 * instance.sparse_road_count()? / instance.city_count();
    Some(CandidateRule::Nearest(width.clamp(CANDIDATES_PER_CITY, POOL_WIDTH)))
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
            let mut edges = matrix::lightest_tree(instance, penalties, interrupt)?;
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
