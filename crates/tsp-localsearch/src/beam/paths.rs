//! The search for one alternating cycle.
//!
//! An *alternating path* begins by removing an edge at the *anchor*. Each step adds an edge from
//! its loose end to a candidate, the *pivot*, and removes either of the pivot's edges. Its *gain*
//! is the weight removed less the weight added. A *layer* holds the paths with the same number of
//! steps.
//!
//! Two rules keep the layers small. A path is extended only if no other path has reached its loose
//! end with as much gain, as in a search for shortest paths. And only the `width` paths with the
//! most gain in each layer are extended.

use tsp_core::{Candidates, City, Cost};

use super::k_opt::{KOptMove, Subtours};
use super::tour::{Link, LinkedTour, Weights};

/// After finding a cycle that gains, the search looks for a better one in this many more layers.
/// This value is not tuned.
const LAYERS_AFTER_GAIN: usize = 3;
const NO_PARENT: u32 = u32::MAX;

/// A path, stored as its last step and the index of the path before that step.
#[derive(Debug, Clone, Copy)]
struct Path {
    parent: u32,
    pivot: City,
    end: City,
    gain: f32,
    /// A Bloom filter of the removed edges, with one bit for each. Edges share bits, so it can only
    /// show that an edge was not removed.
    removed: u64,
}

fn bit_of(a: City, b: City) -> u64 {
    1 << ((a + b) % u64::BITS)
}

/// The conditions that a cycle must meet.
#[derive(Debug, Clone, Copy)]
pub(super) struct Goal<'a> {
    /// The cycles that are already in the move. They leave subtours, which the new cycle should
    /// join.
    pub earlier: &'a KOptMove,
    pub max_subtours: usize,
    /// The minimum gain of the new cycle alone.
    pub min_gain: Cost,
    /// A path is dropped if its gain after adding an edge is no more than this. Lin and Kernighan
    /// use 0.
    pub floor: f32,
    pub beam: Beam,
}

/// The limits that decide which paths are extended.
#[derive(Debug, Clone, Copy)]
pub(super) struct Beam {
    /// The maximum number of paths that are extended in each layer.
    pub width: usize,
    /// The maximum number of steps in a path.
    pub steps: usize,
    /// How much less gain a path may have than another that has reached the same city.
    pub tolerance: f32,
}

/// What the current search knows of a city.
#[derive(Debug, Clone, Copy)]
struct Label {
    /// The highest gain of any path that has ended here. `path` is the index of such a path.
    gain: f32,
    path: u32,
    /// The weight of the edge to the anchor, if that may be added.
    closing: f32,
}

const NO_LABEL: Label = Label { gain: f32::MIN, path: 0, closing: f32::INFINITY };

/// The candidates with their weights, and the memory that searches reuse.
#[derive(Debug, Clone)]
pub(super) struct Paths {
    /// Each city's list, lightest first.
    candidates: Vec<Vec<Link>>,
    paths: Vec<Path>,
    labels: Vec<Label>,
    gains: Vec<f32>,
    cycle: Vec<City>,
    trial: KOptMove,
    subtours: Subtours,
    /// The best move of the current search.
    best: KOptMove,
    /// The number of paths that all searches so far have built, as a measure of work.
    pub paths_built: u64,
}

impl Paths {
    pub fn new(candidates: &Candidates, weights: &Weights) -> Self {
        let cities = weights.instance.city_count();
        let mut lists = vec![Vec::new(); cities];
        for city in 0..cities as City {
            for &other in candidates.cities(city) {
                lists[city as usize].push(weights.link(city, other));
                // With symmetric lists, a cycle can be found from any of its edges.
                if !candidates.cities(other).contains(&city) {
                    lists[other as usize].push(weights.link(other, city));
                }
            }
        }
        for list in &mut lists {
            list.retain(|link| link.weight.is_finite());
            list.sort_by(|a, b| a.weight.total_cmp(&b.weight));
        }
        Self {
            candidates: lists,
            paths: Vec::new(),
            labels: vec![NO_LABEL; cities],
            gains: Vec::new(),
            cycle: Vec::new(),
            trial: KOptMove::default(),
            subtours: Subtours::default(),
            best: KOptMove::default(),
            paths_built: 0,
        }
    }

    /// Finds the best cycle that removes the edge `first` at `anchor` and meets the `goal`. Returns
    /// the move that consists of that cycle and the goal's earlier ones.
    pub fn search(
        &mut self,
        tour: &LinkedTour,
        weights: &Weights,
        (anchor, first): (City, Link),
        mut goal: Goal<'_>,
    ) -> Option<KOptMove> {
        if !first.weight.is_finite() {
            return None;
        }
        for link in &self.candidates[anchor as usize] {
            if !tour.contains(anchor, link.city) {
                self.labels[link.city as usize].closing = link.weight;
            }
        }
        let Link { city: end, weight: gain } = first;
        self.paths.clear();
        let removed = bit_of(anchor, end);
        self.paths.push(Path { parent: NO_PARENT, pivot: anchor, end, gain, removed });

        let mut has_found = false;
        let mut layer = 0..1;
        let mut layers_left = goal.beam.steps;
        while !layer.is_empty() && layers_left > 0 {
            layers_left -= 1;
            let least = self.min_gain_to_extend(layer.clone(), goal.beam.width);
            let mut room = goal.beam.width;
            for index in layer.clone() {
                if self.paths[index].gain < least || room == 0 {
                    continue;
                }
                room -= 1;
                if let Some(gain) = self.extend(tour, weights, index, layer.end, goal) {
                    has_found = true;
                    goal.min_gain = gain + 1;
                    if self.best.gain > 0 {
                        layers_left = layers_left.min(LAYERS_AFTER_GAIN);
                    }
                }
            }
            layer = layer.end..self.paths.len();
        }

        self.paths_built += self.paths.len() as u64;
        let ends = self.paths.iter().map(|path| path.end);
        for city in ends.chain(self.candidates[anchor as usize].iter().map(|link| link.city)) {
            self.labels[city as usize] = NO_LABEL;
        }
        has_found.then(|| self.best.clone())
    }

    fn min_gain_to_extend(&mut self, layer: std::ops::Range<usize>, width: usize) -> f32 {
        if layer.len() <= width {
            return f32::MIN;
        }
        let dropped = layer.len() - width;
        self.gains.clear();
        self.gains.extend(self.paths[layer].iter().map(|path| path.gain));
        *self.gains.select_nth_unstable_by(dropped, f32::total_cmp).1
    }

    /// Extends the path at `index` by every possible step, and adds the results to the layer that
    /// begins at `next_layer`. Returns the gain of the best cycle that one of them closes, if that
    /// meets the `goal`.
    fn extend(
        &mut self,
        tour: &LinkedTour,
        weights: &Weights,
        index: usize,
        next_layer: usize,
        mut goal: Goal<'_>,
    ) -> Option<Cost> {
        let Self { candidates, paths, labels, cycle, trial, subtours, best, .. } = self;
        let path = paths[index];
        let anchor = paths[0].pivot;
        let [one, other] = tour.links[path.end as usize];
        let mut found = None;
        for &Link { city: pivot, weight } in &candidates[path.end as usize] {
            if path.gain - weight <= goal.floor {
                break;
            }
            if pivot == one.city || pivot == other.city || pivot == anchor {
                continue;
            }
            for freed in tour.links[pivot as usize] {
                // A fixed edge's weight fails both tests.
                let gain = path.gain - weight + freed.weight;
                let label = &mut labels[freed.city as usize];
                let may_close = gain - label.closing > goal.min_gain as f32 - 0.5;
                let may_extend = gain > label.gain - goal.beam.tolerance && freed.city != anchor;
                if !(may_close || may_extend) || removes(paths, index, pivot, freed.city) {
                    continue;
                }
                let removed = path.removed | bit_of(pivot, freed.city);
                let step = Path { parent: index as u32, pivot, end: freed.city, gain, removed };
                if may_close {
                    cycle.clear();
                    cycle.extend(steps_back(paths, step).flat_map(|step| [step.end, step.pivot]));
                    let exact = weights.gain(cycle);
                    if exact >= goal.min_gain {
                        trial.assign(goal.earlier, cycle, exact);
                        let count = subtours.find(&tour.order, trial);
                        if count.is_some_and(|count| count <= goal.max_subtours) {
                            std::mem::swap(best, trial);
                            found = Some(exact);
                            goal.min_gain = exact + 1;
                        }
                    }
                }
                if may_extend {
                    let is_replaced = label.path as usize >= next_layer
                        && gain >= label.gain + goal.beam.tolerance;
                    label.gain = gain.max(label.gain);
                    if is_replaced {
                        paths[label.path as usize] = step;
                    } else {
                        label.path = paths.len() as u32;
                        paths.push(step);
                    }
                }
            }
        }
        found
    }
}

/// Iterates over the steps of a path, backwards from its `last` one.
fn steps_back(paths: &[Path], last: Path) -> impl Iterator<Item = Path> {
    std::iter::successors(Some(last), |step| paths.get(step.parent as usize).copied())
}

/// Whether the path at `index` has removed the edge between `a` and `b`.
#[inline]
fn removes(paths: &[Path], index: usize, a: City, b: City) -> bool {
    let is_edge = |step: Path| (step.pivot, step.end) == (a, b) || (step.pivot, step.end) == (b, a);
    paths[index].removed & bit_of(a, b) != 0 && steps_back(paths, paths[index]).any(is_edge)
}
