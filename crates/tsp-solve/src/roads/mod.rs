//! The road search, which finds a tour when most roads are missing.
//!
//! This is the Hamiltonian cycle problem. A local search that penalises missing roads does poorly
//! on it, because the moves that it needs are long and gain nothing until they are complete. This
//! search uses only existing roads, and instead allows its solution to consist of several cycles.
//!
//! A *cover* gives every vertex two edges, and so consists of cycles. A *trail* adds and removes
//! edges in turn, and makes one cover into another. Here two cycles become one by the trail that
//! adds b-c, removes c-f, adds f-e and removes e-b:
//!
//! ```text
//!   a - b   c - d        a - b - c - d
//!    \  |   |  /          \         /
//!       e   f                e - f
//! ```
//!
//! The search first builds a cover with augmenting trails, as in a matching algorithm. It then
//! applies random trails, seldom accepting one that adds cycles, until a single cycle remains. This
//! is cycle patching with trails of any length. Finally, it applies trails that shorten the tour
//! without splitting it.

mod avoid;
mod cover;
mod effort;
mod graph;
mod reach;
mod trails;
mod weights;

use tsp_instance::Random;

pub(crate) use self::avoid::Avoid;
use self::cover::{Cover, Cycles, Trail};
pub(crate) use self::effort::Attempt;
use self::effort::Effort;
use self::graph::{Graph, NoGraph, Vertex};
pub(crate) use self::reach::has_walk;
use self::trails::{Aim, Trails};
use self::weights::Weights;
use crate::reduce::{Closed, Reduction};
use crate::{City, Interrupt, Tour};

/// The fraction of trails that begin with an edge to another cycle. The others perturb the cover at
/// random. Every value tried from 0.3 to 0.9 found tours in sparse asymmetric tables of 200 and 500
/// cities.
const JOINING_SHARE: f64 = 0.7;
/// The probability of accepting each unit of weight that a trail adds, which gives 6% for one extra
/// cycle. With 2% or 10%, the number of steps on directed nearest-neighbour graphs of 2,000 cities
/// changed by less than a tenth.
const UPHILL_CHANCE: f64 = 0.75;

/// Whether a quick check proves that every tour uses a missing road, for example because of a dead
/// end.
pub(crate) fn is_trivially_infeasible(closed: &Closed, interrupt: &Interrupt) -> bool {
    let instance = closed.instance();
    let has_few_roads = |city: City| {
        let ways_out = instance.possible_successors(city).filter_map(|to| instance.leg(city, to));
        let ways_in = instance.possible_predecessors(city).filter_map(|it| instance.leg(it, city));
        ways_out.take(3).count() < 3 || ways_in.take(3).count() < 3
    };
    // A tour of two cities uses the same road twice, which the graph cannot represent.
    let cities = instance.city_count() as City;
    if cities > 2 && (0..cities).any(has_few_roads) {
        return Graph::new(closed, Avoid::MissingRoads, interrupt).err() == Some(NoGraph::NoTour);
    }
    !has_walk(closed, Avoid::MissingRoads)
}

/// Looks for a tour of the closed instance that avoids both missing roads and stand-ins. If that
/// fails and `start` uses a missing road, looks for a tour that may use stand-ins.
pub(crate) fn find_tour(
    closed: &Closed,
    start: &Tour,
    attempt: Attempt,
    interrupt: &Interrupt,
) -> Option<Tour> {
    let may_settle =
        closed.instance().has_stand_ins() && Avoid::MissingRoads.rules_out_tour(closed, start);
    if !may_settle {
        return search_from(closed, start, Avoid::MissingRoadsAndStandIns, attempt, interrupt);
    }
    search_from(
        closed,
        start,
        Avoid::MissingRoadsAndStandIns,
        attempt.in_half_the_time(),
        interrupt,
    )
    .or_else(|| search_from(closed, start, Avoid::MissingRoads, attempt, interrupt))
}

/// Runs one search, starting from the roads that `start` uses.
fn search_from(
    closed: &Closed,
    start: &Tour,
    avoid: Avoid,
    attempt: Attempt,
    interrupt: &Interrupt,
) -> Option<Tour> {
    let graph = &Graph::new(closed, avoid, interrupt).ok()?;
    let mut search = RoadSearch {
        graph,
        cover: Cover::along(graph, start),
        trails: Trails::new(graph),
        random: attempt.random(),
        effort: attempt.effort(start.city_count(), interrupt),
    };
    let is_found = search.complete_cover() && search.join_cycles();
    tracing::info!(is_found, steps = search.effort.spent(), "looked for a tour along the roads");
    if !is_found {
        return None;
    }
    search.effort = attempt.effort_to_shorten(start.city_count(), interrupt);
    search.shorten();
    Some(graph.tour(search.cover.cycle(0).collect()))
}

struct RoadSearch<'a> {
    graph: &'a Graph,
    cover: Cover,
    trails: Trails<'a>,
    random: Random,
    effort: Effort,
}

impl RoadSearch<'_> {
    /// Gives every vertex two edges. Returns whether it succeeded.
    fn complete_cover(&mut self) -> bool {
        let mut open: Vec<Vertex> = self.graph.vertices().collect();
        loop {
            open.retain(|&vertex| self.cover.is_open(vertex));
            if open.is_empty() || self.effort.is_used_up() {
                return open.is_empty();
            }
            self.effort.spend(open.len());
            let vertex = open[self.random.below(open.len())];
            self.trails.begin_at_gap(vertex);
            if let Some(trail) = self.next_trail(Aim::Any) {
                self.cover.follow(&trail);
            } else if self.graph.is_doubled() {
                // In a bipartite graph the search finds an augmenting trail if there is one, so no
                // cover exists.
                return false;
            } else {
                // An odd cycle can hide an augmenting trail, so move the gap and try from another
                // vertex.
                open.extend(self.cover.move_gap(self.graph, vertex, &mut self.random));
            }
        }
    }

    /// Merges the cover's cycles into one. Returns whether it succeeded.
    fn join_cycles(&mut self) -> bool {
        let mut cycles = Cycles::default();
        let mut trial = Cycles::default();
        cycles.find(&self.cover);
        let mut weights = Weights::default();
        while cycles.count() > 1 {
            if self.effort.is_used_up() {
                return false;
            }
            let cycle = self.random.below(cycles.count());
            let Some(trail) = self.random_trail(&cycles, cycle) else { continue };
            self.cover.follow(&trail);
            trial.find(&self.cover);
            self.effort.spend(self.graph.vertex_count());

            let (old, new) = (weights.total(&cycles), weights.total(&trial));
            if new >= old && cycle != cycles.longest() {
                weights.raise(cycles.vertices(cycle));
            }
            // Each added unit of weight needs one successful draw, so an improvement is always
            // accepted.
            if (old..new).all(|_| self.random.chance(UPHILL_CHANCE)) {
                std::mem::swap(&mut cycles, &mut trial);
            } else {
                self.cover.undo(&trail);
            }
        }
        true
    }

    /// A trail from a random vertex of `cycle`.
    fn random_trail(&mut self, cycles: &Cycles, cycle: usize) -> Option<Trail> {
        let must_join = self.random.chance(JOINING_SHARE);
        let cycle = cycles.vertices(cycle);
        let (before, after) = cycle.split_at(self.random.below(cycle.len()));
        for &vertex in after.iter().chain(before) {
            self.effort.spend(1);
            let optional = self.graph.optional(vertex);
            if optional.is_empty() {
                continue;
            }
            let to = optional[self.random.below(optional.len())];
            let is_wanted = !must_join || cycles.are_apart(vertex, to);
            if is_wanted && !self.cover.contains(vertex, to) {
                let from = self.cover.random_optional(self.graph, vertex, &mut self.random)?;
                self.trails.begin_by_removing(from, vertex, Some(to));
                return self.next_trail(Aim::Any);
            }
        }
        None
    }

    /// Follows trails that make the tour shorter, until there are none or the effort is used up.
    fn shorten(&mut self) {
        let mut has_improved = true;
        while has_improved {
            has_improved = false;
            for vertex in self.graph.vertices() {
                for side in 0..2 {
                    if self.effort.is_used_up() {
                        return;
                    }
                    let from = self.cover.neighbors(vertex)[side];
                    if !self.graph.forced(vertex).contains(&from) {
                        has_improved |= self.shorten_by_removing(from, vertex);
                    }
                }
            }
        }
    }

    fn shorten_by_removing(&mut self, from: Vertex, vertex: Vertex) -> bool {
        self.trails.begin_by_removing(from, vertex, None);
        while let Some(trail) = self.next_trail(Aim::Shorter) {
            self.cover.follow(&trail);
            let length = self.cover.cycle(vertex).count();
            self.effort.spend(length);
            if length == self.graph.vertex_count() {
                return true;
            }
            self.cover.undo(&trail);
        }
        false
    }

    fn next_trail(&mut self, aim: Aim) -> Option<Trail> {
        self.trails.next(&self.cover, aim, &mut self.random, &mut self.effort)
    }
}
