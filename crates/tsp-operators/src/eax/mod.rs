//! Edge assembly crossover, EAX (Nagata and Kobayashi 1997, 2013), child by child.
//!
//! Use [`Brood`] to look at many children of two parents and keep the best. For one child at a time,
//! [`EdgeAssembly`](crate::crossover::EdgeAssembly) is simpler. Costs must be symmetric.
//!
//! # Terms
//!
//! ```text
//!   parent A            parent B
//!                     +-------------+
//! 0-----------5       0           5 |
//!  \         /        |          /| |
//!   1       4         | 1-------4 | |
//!  /         \        |/          | |
//! 2-----------3       2           3-+
//! ```
//!
//! An **AB-cycle** is a closed walk that takes an edge of A and an edge of B in turn. The edges that
//! the parents do not share always split into AB-cycles. Here they share 1-2 and 4-5, and the other
//! eight edges make two:
//!
//! ```text
//!   cycle X             cycle Y
//! 0-----A-----5       0-----A-----1
//! |           |       |           |
//! B           B       B           B
//! |           |       |           |
//! 2-----A-----3       3-----A-----4
//! ```
//!
//! An **E-set** is the set of AB-cycles that makes one child. [`CycleSet`] names the ways to choose it.
//!
//! The **intermediate solution** is A without its own edges in the E-set, and with B's. Every city
//! still has two edges, but they may form several closed loops, the **subtours**.
//!
//! **Merging** makes one tour of them. Again and again, the smallest subtour is joined to another by
//! the cheapest exchange of two edges. Only this step brings in edges that neither parent has.
//!
//! ```text
//! A with the E-set {X}      the child: 0-1 and 4-5
//! has two subtours          give way to 0-5 and 1-4
//!
//! 0           5             0-----------5
//! |\         /|             |           |
//! | 1       4 |             | 1-------4 |
//! |/         \|             |/         \|
//! 2           3             2           3
//! ```
//!
//! # Steps
//!
//! | Nagata and Kobayashi's step | method | source file |
//! | --- | --- | --- |
//! | split the union of A and B into AB-cycles | [`Brood::pair`] | `cycles.rs` |
//! | choose an E-set | [`Brood::begin_child`] | `blocks.rs`, for block2 |
//! | apply it to A | [`Brood::begin_child`] | |
//! | find the subtours and merge them | [`Brood::finish_child`] | `subtours.rs`, `merge.rs` |
//! | replace A by a child | [`Brood::adopt`] | `reorder.rs` |
//!
//! Most children are thrown away, so a child is only a [`Change`] to A: no tour is copied for it.
//! Which child to keep is the caller's choice. The genetic algorithm that makes it is in `tsp-ga`.
//!
//! # Example
//!
//! The parents in the drawings have a child that is shorter than both.
//!
//! ```
//! use tsp_instance::{Instance, Metric, Problem, Random};
//! use tsp_localsearch::ArrayTour;
//! use tsp_operators::crossover::CycleSet;
//! use tsp_operators::eax::Brood;
//! use tsp_operators::{Change, Links};
//!
//! let points = [[0., 0.], [40., 30.], [0., 60.], [120., 60.], [80., 30.], [120., 0.]];
//! let problem = Problem::new(Instance::from_points(points, Metric::Euc2d)?);
//! let a = [0, 1, 2, 3, 4, 5];
//! let b = [0, 2, 1, 4, 5, 3];
//! assert_eq!([problem.tour_cost(&a), problem.tour_cost(&b)], [440, 394]);
//!
//! let mut random = Random::new(0);
//! let mut order = ArrayTour::new(&a);
//! let mut brood = Brood::new();
//! brood.pair(&order, &Links::new(&a), &Links::new(&b), CycleSet::Single, &mut random);
//!
//! // One child for X and one for Y. Each must gain more than the best so far.
//! let mut best = Change::default();
//! while brood.begin_child(&problem, &mut random).is_some() {
//!     if let Some(child) = brood.finish_child(&problem, &order, Some(best.gain() + 1)) {
//!         best.assign(child);
//!     }
//! }
//! brood.adopt(&mut order, &best);
//!
//! assert_eq!(best.gain(), 60);
//! assert_eq!(problem.tour_cost(order.cities()), 380);
//! assert_eq!(Links::new(order.cities()), Links::new(&[0, 5, 3, 4, 1, 2]));
//! # Ok::<(), tsp_instance::InstanceError>(())
//! ```

mod blocks;
mod cut;
mod cycle_set;
mod cycles;
mod longer_edges;
mod merge;
mod reorder;
mod subtours;

use tsp_instance::{City, Cost, Distance, Problem, Random};
use tsp_localsearch::ArrayTour;

use self::blocks::Blocks;
pub use self::cycle_set::CycleSet;
use self::cycles::AbCycles;
use self::merge::{Join, JoinSearch};
use self::reorder::Reorder;
use self::subtours::Subtours;
use crate::{Change, Links};

/// A random E-set with this share of all edges comes from parents that are still far from good.
/// Ruling out joins by their edges' lengths then pays for measuring them. A judgement.
const SHARE_OF_EARLY_E_SET: f64 = 0.2;

/// The children of one pair of parents under edge assembly crossover, and the memory to make them.
///
/// Call [`pair`](Self::pair) once for two parents. Then, for each child, call
/// [`begin_child`](Self::begin_child) and at most once [`finish_child`](Self::finish_child).
/// [`adopt`](Self::adopt) keeps a child. The [module](self) has the terms and an example.
///
/// Every `order` must be parent A as it is now, with the children that it has adopted. Another tour,
/// or calls in another sequence, may cause a panic or a change that gives no tour.
#[derive(Debug, Clone, Default)]
pub struct Brood {
    kind: CycleSet,
    cycles: AbCycles,
    /// The cycles that have yet to be the start of a child, the next one last.
    waiting: Vec<u32>,
    blocks: Blocks,
    /// The cycles of the current child.
    e_set: Vec<u32>,
    /// From parent A to the current child.
    change: Change,
    /// Parent A. It is the child while subtours are being merged.
    links: Links,
    /// Whether A has adopted a child since the cycles were traced.
    has_changed: bool,
    /// Whether there is no parent B, as in neighbour-join mutation.
    is_alone: bool,
    subtours: Subtours,
    joins: JoinSearch,
    reorder: Reorder,
}

impl Brood {
    /// A brood with no parents yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Splits the edges that parents `a` and `b` do not share into AB-cycles, and forgets the last pair.
    ///
    /// `order` is the same tour as `a`, and `kind` is the way to choose each child's E-set.
    pub fn pair(
        &mut self,
        order: &ArrayTour,
        a: &Links,
        b: &Links,
        kind: CycleSet,
        random: &mut Random,
    ) {
        self.cycles.trace(a, b, random);
        self.links.copy_from(a);
        self.kind = kind;
        self.has_changed = false;
        self.is_alone = false;
        self.waiting.clear();
        self.waiting.extend(0..self.cycles.count() as u32);
        random.shuffle(&mut self.waiting);
        if kind == CycleSet::Block2 {
            // The largest cycle is the centre of the first block.
            self.waiting.sort_by_key(|&cycle| self.cycles.get(cycle as usize).len());
            self.blocks.prepare(&self.cycles, order);
        }
    }

    /// Parent A, with the children that it has adopted.
    ///
    /// A city's two neighbours may be in either order here. So compare it with another tour by
    /// [`Links::shared_edges`] or [`Change::between`], and not by `==`.
    pub fn parent(&self) -> &Links {
        &self.links
    }

    /// How many edges of one parent the other lacked when they were paired.
    pub fn parent_distance(&self) -> usize {
        self.cycles.edge_count()
    }

    /// Chooses the next E-set, and returns the change from A to its intermediate solution, which may
    /// have subtours. Its gain tells cheaply whether the child is worth finishing.
    ///
    /// Returns `None` when there are no more children. Those of [`CycleSet::Random`] do not run out
    /// unless the parents are the same tour or A has adopted a child, so the caller must count them.
    pub fn begin_child<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        random: &mut Random,
    ) -> Option<&Change> {
        while self.choose_e_set(random) {
            if self.record_e_set(problem) {
                return Some(&self.change);
            }
            // Random sets never run out, so looking for one that fits might never end.
            if self.kind == CycleSet::Random {
                break;
            }
        }
        None
    }

    /// Returns whether there was an E-set left to choose.
    fn choose_e_set(&mut self, random: &mut Random) -> bool {
        self.e_set.clear();
        match self.kind {
            CycleSet::Single => {
                let Some(cycle) = self.waiting.pop() else { return false };
                self.e_set.push(cycle);
            }
            CycleSet::Block2 => {
                let Some(centre) = self.waiting.pop() else { return false };
                self.blocks.grow(&self.cycles, centre as usize, random, &mut self.e_set);
            }
            CycleSet::All => self.e_set.append(&mut self.waiting),
            CycleSet::Random => {
                let drawn = random.below(self.waiting.len());
                let Some(&fallback) = self.waiting.get(drawn) else { return false };
                self.e_set.extend(self.waiting.iter().filter(|_| random.below(2) == 0));
                if self.e_set.is_empty() {
                    self.e_set.push(fallback);
                }
            }
        }
        !self.e_set.is_empty()
    }

    /// Makes `change` the exchange of the E-set's edges. Returns whether that still fits A, which may
    /// have lost an edge to be removed, or gained one to be added, by adopting a child.
    #[inline(always)]
    fn record_e_set<D: Distance>(&mut self, problem: &Problem<D>) -> bool {
        self.change.clear();
        let mut still_fits = true;
        for &cycle in &self.e_set {
            let edges_of_a = self.cycles.get(cycle as usize).as_chunks().0;
            let mut before = edges_of_a[edges_of_a.len() - 1][1];
            for &[from, to] in edges_of_a {
                // B's edge leads from `before` to `from`, and A's goes on to `to`.
                let gain = problem.cost(from, to) - problem.cost(before, from);
                self.change.push((from, to), (before, from), gain);
                still_fits &= !self.has_changed
                    || self.links.contains(from, to) & !self.links.contains(from, before);
                before = to;
            }
        }
        still_fits
    }

    /// Merges the subtours of the child just begun, and returns its whole change to A.
    /// Merging removes no fixed edge.
    ///
    /// With a `least_gain`, it returns `None` as soon as a merge leaves the child short of that gain,
    /// or if the finished child is. It also does if fixed edges leave no way to merge a subtour.
    pub fn finish_child<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        order: &ArrayTour,
        least_gain: Option<Cost>,
    ) -> Option<&Change> {
        self.find_subtours(order);
        self.close_child(problem, order, least_gain)
    }

    fn find_subtours(&mut self, order: &ArrayTour) {
        self.subtours.find(order, self.e_set.iter().map(|&cycle| self.cycles.get(cycle as usize)));
    }

    /// Makes one tour of the subtours that were found, and leaves `links` as parent A.
    fn close_child<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        order: &ArrayTour,
        least_gain: Option<Cost>,
    ) -> Option<&Change> {
        if self.subtours.count() > 1 {
            self.links.swap_edges(self.change.removed(), self.change.added());
            self.measure_longer_edges(problem);
            let is_tour = self.merge_subtours(problem, order, least_gain);
            self.links.swap_edges(self.change.added(), self.change.removed());
            if self.is_alone {
                self.joins.longer_edges.update(problem, &self.links, self.change.removed());
            }
            if !is_tour {
                return None;
            }
        }
        match least_gain {
            Some(least) if self.change.gain() < least => None,
            _ => Some(&self.change),
        }
    }

    /// Tells the search for joins about the intermediate solution's edges, where that pays.
    #[inline]
    fn measure_longer_edges<D: Distance>(&mut self, problem: &Problem<D>) {
        let is_early = || {
            let share = self.change.added().len() as f64 / problem.city_count() as f64;
            self.kind == CycleSet::Random && share >= SHARE_OF_EARLY_E_SET
        };
        if self.is_alone {
            self.joins.longer_edges.update(problem, &self.links, self.change.added());
        } else if is_early() {
            self.joins.longer_edges.measure(problem, &self.links);
        } else {
            self.joins.longer_edges.forget();
        }
    }

    /// Joins the smallest subtour to another until one is left. Returns whether it got that far.
    fn merge_subtours<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        order: &ArrayTour,
        least_gain: Option<Cost>,
    ) -> bool {
        while self.subtours.count() > 1 {
            let smallest = self.subtours.smallest();
            self.joins.members.clear();
            self.subtours.list(order, smallest, &mut self.joins.members);
            // A join that costs this much or more leaves less than the least gain.
            let limit = least_gain.map(|least| self.change.gain() - least + 1);
            let Some(join) = self.joins.cheapest(problem, &self.links, limit) else {
                return false;
            };
            self.make_join(order, smallest, join);
            let [a, b, c, d] = join.cities;
            self.joins.longer_edges.update(problem, &self.links, &[(a, c), (b, d)]);
        }
        true
    }

    /// Makes `join` in the child, which ends the subtour with this `label`.
    #[inline]
    fn make_join(&mut self, order: &ArrayTour, label: u32, join: Join) {
        let Join { cities: [a, b, c, d], cost } = join;
        self.links.swap_edges(&[(a, b), (c, d)], &[(a, c), (b, d)]);
        self.change.replace((a, b), (a, c), -cost);
        self.change.replace((c, d), (b, d), 0);
        self.subtours.merge_into(order, label, c);
    }

    /// Starts on changes to one tour, which stands for parent A. Neighbour-join mutation has no B.
    pub(crate) fn begin_alone<D: Distance>(&mut self, problem: &Problem<D>, cities: &[City]) {
        self.is_alone = true;
        self.links.assign(cities);
        self.joins.longer_edges.measure(problem, &self.links);
    }

    /// As [`Self::adopt`], for the tour that was begun alone.
    pub(crate) fn adopt_alone<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        order: &mut ArrayTour,
        change: &Change,
    ) {
        self.adopt(order, change);
        self.joins.longer_edges.update(problem, &self.links, change.added());
    }

    /// The child of one cycle that removes (a, b) and (c, d), and adds (b, c) and (d, a).
    pub(crate) fn try_cycle<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        order: &ArrayTour,
        cycle: [City; 4],
        least_gain: Cost,
    ) -> Option<&Change> {
        let [a, b, c, d] = cycle;
        self.change.clear();
        self.change.push((a, b), (b, c), problem.cost(a, b) - problem.cost(b, c));
        self.change.push((c, d), (d, a), problem.cost(c, d) - problem.cost(d, a));
        self.subtours.find(order, std::iter::once(&cycle[..]));
        self.close_child(problem, order, Some(least_gain))
    }

    /// Turns parent A, whose `order` this is, into the child that `change` describes. That is an
    /// empty change, or one that [`Self::finish_child`] returned since A last changed.
    ///
    /// Later children are changes to that child, and cycles that no longer fit it are passed over.
    pub fn adopt(&mut self, order: &mut ArrayTour, change: &Change) {
        self.links.apply(change);
        self.reorder.apply(order, &self.links, change);
        self.has_changed = true;
    }
}
