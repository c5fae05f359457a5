//! Edge assembly crossover (Nagata and Kobayashi 1997, 2013), child by child.
//!
//! The edges that parents A and B do not share fall into AB-cycles, which take an edge from each in
//! turn. A child is A with the edges of some cycles exchanged for B's, and the subtours that this
//! leaves merged, smallest first, by the cheapest exchange of two edges. Here a child is only a
//! [`Change`] to A, found on segments of A's order, so that no tour is copied for it.

mod blocks;
mod cycles;
mod merge;
mod reorder;
mod subtours;

use tsp_instance::{City, Cost, Distance, Problem, Random};
use tsp_localsearch::ArrayTour;

use self::blocks::Blocks;
use self::cycles::AbCycles;
use self::merge::{Join, Members};
use self::reorder::Reorder;
use self::subtours::Subtours;
use crate::crossover::CycleSet;
use crate::{Change, Links};

/// The children of one pair of parents under edge assembly crossover, and the memory to make them.
///
/// ```
/// use tsp_instance::{Pattern, Problem, Random};
/// use tsp_localsearch::ArrayTour;
/// use tsp_operators::Links;
/// use tsp_operators::crossover::CycleSet;
/// use tsp_operators::eax::Brood;
///
/// let (problem, random) = (Problem::new(Pattern::Uniform.generate(6, 0)?), &mut Random::new(0));
/// let (a, b) = ([0, 1, 2, 3, 4, 5], [0, 2, 4, 1, 5, 3]);
/// let (mut brood, mut order) = (Brood::new(), ArrayTour::new(&a));
/// brood.pair(&order, &Links::new(&a), &Links::new(&b), CycleSet::Single, random);
/// brood.begin_child(&problem, random);
/// let change = brood.finish_child(&problem, &order, None).unwrap().clone();
/// brood.adopt(&mut order, &change);
/// assert_eq!(problem.tour_cost(order.cities()), problem.tour_cost(&a) - change.gain());
/// # Ok::<(), tsp_instance::InstanceError>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Brood {
    kind: CycleSet,
    cycles: AbCycles,
    /// The cycles that have yet to be the start of a child, the next one last.
    waiting: Vec<u32>,
    blocks: Blocks,
    /// The cycles of the current child.
    set: Vec<u32>,
    change: Change,
    /// Parent A. It is the child while subtours are being merged.
    links: Links,
    /// Whether A has adopted a child since the cycles were traced.
    has_changed: bool,
    subtours: Subtours,
    members: Members,
    reorder: Reorder,
}

impl Brood {
    /// A brood with no parents yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts on the children of parents `a` and `b`. `order` is `a` again.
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
        (self.kind, self.has_changed) = (kind, false);
        self.waiting.clear();
        self.waiting.extend(0..self.cycles.count() as u32);
        random.shuffle(&mut self.waiting);
        if kind == CycleSet::Block2 {
            self.waiting.sort_by_key(|&cycle| self.cycles.get(cycle as usize).len());
            self.blocks.prepare(&self.cycles, order);
        }
    }

    /// Parent A, with the children that it has adopted.
    pub fn parent(&self) -> &Links {
        &self.links
    }

    /// How many edges of one parent the other lacks.
    pub fn parent_distance(&self) -> usize {
        self.cycles.edge_count()
    }

    /// Chooses the cycles of the next child, and returns the change that they alone make to A.
    /// It returns nothing when there are no more children.
    pub fn begin_child<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        random: &mut Random,
    ) -> Option<&Change> {
        loop {
            self.choose_set(random)?;
            self.change.clear();
            let mut still_fits = true;
            for &cycle in &self.set {
                let edges = self.cycles.get(cycle as usize).as_chunks().0;
                let mut before = edges[edges.len() - 1][1];
                for &[a, b] in edges {
                    self.change.push(
                        (a, b),
                        (before, a),
                        problem.cost(a, b) - problem.cost(before, a),
                    );
                    still_fits &= !self.has_changed
                        || self.links.contains(a, b) & !self.links.contains(a, before);
                    before = b;
                }
            }
            if still_fits {
                return Some(&self.change);
            }
            // Random sets never run out.
            (self.kind != CycleSet::Random).then_some(())?;
        }
    }

    fn choose_set(&mut self, random: &mut Random) -> Option<()> {
        self.set.clear();
        match self.kind {
            CycleSet::Single => self.set.push(self.waiting.pop()?),
            CycleSet::Block2 => {
                self.blocks.grow(&self.cycles, self.waiting.pop()? as usize, random, &mut self.set);
            }
            CycleSet::All => {
                self.waiting.last()?;
                self.set.append(&mut self.waiting);
            }
            CycleSet::Random => {
                let any = *self.waiting.get(random.below(self.waiting.len()))?;
                self.set.extend(self.waiting.iter().filter(|_| random.below(2) == 0));
                if self.set.is_empty() {
                    self.set.push(any);
                }
            }
        }
        Some(())
    }

    /// Merges the subtours of the child just begun, and returns its whole change to A.
    /// With a `least_gain`, it gives up as soon as the child falls short of that.
    pub fn finish_child<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        order: &ArrayTour,
        least_gain: Option<Cost>,
    ) -> Option<&Change> {
        self.subtours.find(order, self.set.iter().map(|&cycle| self.cycles.get(cycle as usize)));
        self.close_child(problem, order, least_gain)
    }

    fn close_child<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        order: &ArrayTour,
        least_gain: Option<Cost>,
    ) -> Option<&Change> {
        if self.subtours.count() > 1 {
            self.links.swap_edges(self.change.removed(), self.change.added());
            let merged = self.merge_subtours(problem, order, least_gain);
            self.links.swap_edges(self.change.added(), self.change.removed());
            merged?;
        }
        least_gain.is_none_or(|least| self.change.gain() >= least).then_some(&self.change)
    }

    fn merge_subtours<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        order: &ArrayTour,
        least_gain: Option<Cost>,
    ) -> Option<()> {
        while self.subtours.count() > 1 {
            let (_, label) = self.subtours.smallest();
            self.members.cities.clear();
            self.subtours.list(order, label, &mut self.members.cities);
            let limit = least_gain.map(|least| self.change.gain() - least + 1);
            let Join { cities: [a, b, c, d], cost } =
                self.members.cheapest_join(problem, &self.links, limit)?;
            self.links.swap_edges(&[(a, b), (c, d)], &[(a, c), (b, d)]);
            self.change.replace((a, b), (a, c), -cost);
            self.change.replace((c, d), (b, d), 0);
            self.subtours.merge_into(order, label, c);
        }
        Some(())
    }

    /// Starts on changes to one tour, which stands for parent A.
    pub(crate) fn begin_alone(&mut self, cities: &[City]) {
        self.links.assign(cities);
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

    /// Turns parent A, whose `order` this is, into the child that `change` describes.
    /// Later children are changes to that child, and cycles that no longer fit it are passed over.
    pub fn adopt(&mut self, order: &mut ArrayTour, change: &Change) {
        self.links.apply(change);
        self.reorder.apply(order, &self.links, change);
        self.has_changed = true;
    }
}
