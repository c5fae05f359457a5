//! A k-d tree for nearest-neighbour queries.
//!
//! The cities are split recursively at the median of their widest axis, down to small leaves. Each
//! city is an *entry* in a *slot* of one array, so a subtree is a range of slots. Each node stores
//! the bounding box of its cities.
//!
//! ```text
//! node    0
//!         |-----------------------.
//!         1                       4
//!         |-----------.           |-----------.
//!         2           3           5           6
//! slots   [0 .. 15]   [16 .. 31]  [32 .. 47]  [48 .. 63]
//! ```
//!
//! A query compares *reduced distances*, such as the squared Euclidean distance, which rank cities
//! like the true distance and need no square root. The query's *radius* is the reduced distance of
//! the farthest city that it would keep. A subtree is skipped if its bounding box lies outside that
//! radius.

use super::bounds::{Bounds, Point, by_axis, larger, smaller};
use crate::model::metric::Norm;
use crate::{City, Instance, Interrupt, Interrupted};

/// The maximum number of cities in a leaf. With 8 or 32, finding the neighbours of 300,000 points
/// took 8% longer.
const LEAF_SIZE: usize = 16;
/// Smaller subtrees are built on one thread, without checking the interrupt. This value is not
/// tuned.
const MIN_PARALLEL_SIZE: usize = 1 << 14;

/// A city that a query found.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Found {
    reduced_distance: f64,
    pub city: City,
}

#[derive(Debug, Clone, Copy)]
struct Entry {
    point: Point,
    city: City,
    present: bool,
}

#[derive(Debug, Clone, Copy)]
struct Node {
    bounds: Bounds,
    /// The number of cities in the subtree that have not been removed.
    present: u32,
}

/// A node and the entries below it. Nodes are stored in pre-order, in a full binary tree.
#[derive(Debug, Clone, Copy)]
struct Subtree {
    node: usize,
    /// The number of nodes in the subtree, including its root.
    nodes: usize,
    start: usize,
    end: usize,
}

impl Subtree {
    /// Returns the two children, starting with the one nearer to entry `slot`. A leaf has none.
    #[inline]
    fn children(self, slot: usize) -> Option<[Self; 2]> {
        let nodes = self.nodes / 2;
        if nodes == 0 {
            return None;
        }
        let middle = self.start + (self.end - self.start) / 2;
        let low = Self { node: self.node + 1, nodes, start: self.start, end: middle };
        let high = Self { node: self.node + 1 + nodes, nodes, start: middle, end: self.end };
        Some(if slot < middle { [low, high] } else { [high, low] })
    }
}

/// A k-d tree (Bentley 1990) over an instance's cities, from which cities can be removed.
///
/// It is built in O(n log n) time. It works for every metric, including across the date line.
///
/// ```
/// use tsp_core::{Instance, KdTree, Metric};
///
/// let places = [[0.0, 179.0], [0.0, 170.0], [0.0, -179.0]];
/// let instance = Instance::from_points(places, Metric::Haversine)?;
/// let mut tree = KdTree::new(&instance).expect("it has coordinates");
/// assert_eq!(tree.nearest(0), Some(2));
/// tree.remove(2);
/// assert_eq!(tree.nearest(0), Some(1));
/// # Ok::<(), tsp_core::InstanceError>(())
/// ```
#[derive(Debug, Clone)]
pub struct KdTree {
    entries: Vec<Entry>,
    nodes: Vec<Node>,
    /// Each city's index in `entries`.
    slots: Vec<u32>,
    norm: Norm,
}

/// A search for the `wanted` nearest cities inside `region`.
struct Query<'a> {
    point: Point,
    slot: usize,
    region: &'a Bounds,
    wanted: usize,
    /// The cities found so far, with the nearest first.
    found: &'a mut [Found],
    count: usize,
    /// Only a city with a smaller reduced distance than this can still be among the nearest.
    radius: f64,
}

impl Query<'_> {
    #[inline]
    fn accept(&mut self, reduced_distance: f64, city: City) {
        self.count = self.wanted.min(self.count + 1);
        let mut place = self.count - 1;
        while place > 0 && self.found[place - 1].reduced_distance > reduced_distance {
            self.found[place] = self.found[place - 1];
            place -= 1;
        }
        self.found[place] = Found { reduced_distance, city };
        if self.count == self.wanted {
            self.radius = self.found[self.count - 1].reduced_distance;
        }
    }
}

impl KdTree {
    /// Builds the tree of all cities, or returns `None` if the instance has no coordinates.
    pub fn new(instance: &Instance) -> Option<Self> {
        Self::unless_interrupted(instance, &Interrupt::new()).expect("nothing interrupts")
    }

    pub(super) fn unless_interrupted(
        instance: &Instance,
        interrupt: &Interrupt,
    ) -> Result<Option<Self>, Interrupted> {
        let (Some(points), Some(metric)) = (instance.points(), instance.metric()) else {
            return Ok(None);
        };
        let entry = |(city, &point)| Entry { point: metric.embed(point), city, present: true };
        let mut entries: Vec<Entry> = (0..).zip(points).map(entry).collect();
        let leaves = entries.len().div_ceil(LEAF_SIZE).next_power_of_two();
        let mut nodes = vec![Node { bounds: Bounds::EVERYWHERE, present: 0 }; 2 * leaves - 1];
        build(&mut entries, &mut nodes, interrupt);
        interrupt.check()?;
        let mut slots = vec![0; entries.len()];
        for (slot, entry) in (0..).zip(&entries) {
            slots[entry.city as usize] = slot;
        }
        Ok(Some(Self { entries, nodes, slots, norm: metric.norm() }))
    }

    /// Returns the nearest other city that has not been removed. This also works if `city` itself
    /// has been removed.
    pub fn nearest(&self, city: City) -> Option<City> {
        let mut found = [Found::default()];
        self.nearest_within(city, &Bounds::EVERYWHERE, &mut found).first().map(|found| found.city)
    }

    /// Removes `city`, so that later queries do not return it.
    pub fn remove(&mut self, city: City) {
        let slot = self.slots[city as usize] as usize;
        if !self.entries[slot].present {
            return;
        }
        self.entries[slot].present = false;
        let mut next = Some(self.root());
        while let Some(subtree) = next {
            self.nodes[subtree.node].present -= 1;
            next = subtree.children(slot).map(|[near, _]| near);
        }
    }

    pub(super) fn point(&self, city: City) -> Point {
        self.entries[self.slots[city as usize] as usize].point
    }

    pub(super) fn is_flat(&self) -> bool {
        self.nodes[0].bounds.low[2] == self.nodes[0].bounds.high[2]
    }

    /// Fills `found` with the nearest other cities in `region`, and returns the filled part, with
    /// the nearest first.
    pub(super) fn nearest_within<'a>(
        &self,
        city: City,
        region: &Bounds,
        found: &'a mut [Found],
    ) -> &'a [Found] {
        let slot = self.slots[city as usize] as usize;
        let point = self.entries[slot].point;
        let wanted = found.len();
        let mut query =
            Query { point, slot, region, wanted, found, count: 0, radius: f64::INFINITY };
        if wanted > 0 {
            self.search_outwards(self.root(), &mut query);
        }
        let count = query.count;
        &found[..count]
    }

    fn root(&self) -> Subtree {
        Subtree { node: 0, nodes: self.nodes.len(), start: 0, end: self.entries.len() }
    }

    /// Searches a `subtree` that contains the query's own city, from that city's leaf outwards
    /// (Bentley 1990). Returns true if no city outside the subtree can be within the radius.
    fn search_outwards(&self, subtree: Subtree, query: &mut Query<'_>) -> bool {
        if let Some([own, other]) = subtree.children(query.slot) {
            if self.search_outwards(own, query) {
                return true;
            }
            if self.min_distance(&self.nodes[other.node], query) < query.radius {
                self.search(other, query);
            }
        } else {
            self.scan_leaf(subtree, query);
        }
        // Every city outside the subtree is at least as far away as the nearest side of its box.
        let Bounds { low, high } = self.nodes[subtree.node].bounds;
        let point = query.point;
        let [x, y, z] = by_axis(|i| smaller(point[i] - low[i], high[i] - point[i]));
        let margin = if self.is_flat() { smaller(x, y) } else { smaller(smaller(x, y), z) };
        self.reduced_distance([margin, 0.0, 0.0]) >= query.radius
    }

    /// Searches a `subtree` from its root down, the nearer half first.
    fn search(&self, subtree: Subtree, query: &mut Query<'_>) {
        let Some([mut first, mut second]) = subtree.children(query.slot) else {
            return self.scan_leaf(subtree, query);
        };
        let mut first_distance = self.min_distance(&self.nodes[first.node], query);
        let mut second_distance = self.min_distance(&self.nodes[second.node], query);
        if second_distance < first_distance {
            std::mem::swap(&mut first, &mut second);
            std::mem::swap(&mut first_distance, &mut second_distance);
        }
        // The comparisons are strict. Otherwise a large group of identical points would be searched
        // in full.
        if first_distance < query.radius {
            self.search(first, query);
        }
        if second_distance < query.radius {
            self.search(second, query);
        }
    }

    fn scan_leaf(&self, leaf: Subtree, query: &mut Query<'_>) {
        for (slot, entry) in (leaf.start..).zip(&self.entries[leaf.start..leaf.end]) {
            let offsets = by_axis(|i| (entry.point[i] - query.point[i]).abs());
            let reduced_distance = self.reduced_distance(offsets);
            if reduced_distance < query.radius
                && entry.present
                && slot != query.slot
                && query.region.contains(entry.point)
            {
                query.accept(reduced_distance, entry.city);
            }
        }
    }

    /// Returns a lower bound on the reduced distance of any city below `node` that the query could
    /// accept.
    #[inline(always)]
    fn min_distance(&self, node: &Node, query: &Query<'_>) -> f64 {
        if node.present == 0 || !node.bounds.intersects(query.region) {
            return f64::INFINITY;
        }
        let Bounds { low, high } = node.bounds;
        let point = query.point;
        self.reduced_distance(by_axis(|i| {
            larger(larger(low[i] - point[i], point[i] - high[i]), 0.0)
        }))
    }

    /// Converts offsets along the axes to a number that grows with the distance.
    #[inline(always)]
    fn reduced_distance(&self, [x, y, z]: Point) -> f64 {
        match self.norm {
            Norm::Euclidean => x * x + y * y + z * z,
            Norm::Manhattan => x + y + z,
            Norm::Chebyshev => larger(larger(x, y), z),
        }
    }
}

/// Reorders `entries` and fills in the `nodes` of their subtree. If interrupted, it leaves the tree
/// unfinished.
fn build(entries: &mut [Entry], nodes: &mut [Node], interrupt: &Interrupt) {
    let (root, below) = nodes.split_first_mut().expect("a tree has a root");
    let bounds = Bounds::around(entries.iter().map(|entry| entry.point));
    *root = Node { bounds, present: entries.len() as u32 };
    if below.is_empty() || (entries.len() >= MIN_PARALLEL_SIZE && interrupt.is_due()) {
        return;
    }
    let axis = bounds.widest_axis();
    let middle = entries.len() / 2;
    // The order is total and leaves are sorted below, so the tree does not depend on how the
    // standard library selects.
    entries.select_nth_unstable_by(middle, |a, b| {
        a.point[axis].total_cmp(&b.point[axis]).then(a.city.cmp(&b.city))
    });
    let (low, high) = entries.split_at_mut(middle);
    let (low_nodes, high_nodes) = below.split_at_mut(below.len() / 2);
    if low_nodes.len() == 1 {
        for leaf in [&mut *low, &mut *high] {
            leaf.sort_unstable_by_key(|entry| entry.city);
        }
    }
    if middle >= MIN_PARALLEL_SIZE {
        rayon::join(|| build(low, low_nodes, interrupt), || build(high, high_nodes, interrupt));
    } else {
        build(low, low_nodes, interrupt);
        build(high, high_nodes, interrupt);
    }
}
