//! The partition crossovers, which cut the union of two tours where only two shared edges cross.
//!
//! When the edges that the parents share are removed, their union falls into connected
//! *components*. A *part* consists of one or more components in which a child can follow either
//! parent, regardless of what it does elsewhere:
//!
//! ```text
//! first      0   2   1   3 = 4 = 5   6   7   8 = 9 = (0)     = is a shared edge between parts
//! second     0   1   2   3 = 4 = 5   7   6   8 = 9 = (0)
//!            '- part 0 --'       '- part 1 --'
//! ```
//!
//! The first parent may visit two components in the order `a b a b`. No cut of two edges separates
//! them, so they are merged into one part. In the order `a b b a` they remain two parts, one nested
//! in the other.

use tsp_core::{City, Cost, Distance, Problem, Random};

use super::{Crossover, Parents};
use crate::{Gene, Links};

/// The label of a city whose edges are both shared. It is not a valid index of a component.
const SHARED: u32 = u32::MAX;

#[derive(Debug, Clone, Copy)]
struct Component {
    /// The place at which the first parent first visits the component.
    first_place: usize,
    /// The place at which the first parent last visits the component.
    last_place: usize,
    /// How many of the first parent's edges in the component the second parent lacks.
    edges: usize,
    /// How much shorter the second parent is within the component.
    gain: Cost,
    /// The label of the earlier component that this one has been merged into. A component that has
    /// its own label here represents a part, and its other fields describe the whole part.
    merged_into: u32,
}

/// Generalized partition crossover, GPX (Whitley, Hains and Howe 2010). It keeps every edge that the
/// parents share, adds none, and takes O(n).
///
/// The cuts that cross exactly two shared edges split the union of the parents into k parts. In
/// each part, a child can follow either parent. The greedy child is the shortest of those 2^k
/// tours.
///
/// ```
/// use tsp_core::{Pattern, Problem};
///
/// let problem = Problem::new(Pattern::Lattice.generate(100, 0)?.select(&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9]));
/// let parents = [&[0, 2, 1, 3, 4, 5, 6, 7, 8, 9][..], &[0, 1, 2, 3, 4, 5, 7, 6, 8, 9]];
/// let (mut operator, mut child) = (tsp_operators::crossover::GeneralizedPartition::default(), [0; 10]);
/// assert_eq!(operator.partition(&problem, parents), 2);
/// assert_eq!(operator.greedy_child(&mut child), 2000);
/// assert_eq!(problem.tour_cost(&child), 18_000);
/// # Ok::<(), tsp_core::InstanceError>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct GeneralizedPartition {
    links: [Links; 2],
    start: City,
    /// For each city, the label of its connected component in the graph of unshared edges.
    labels: Vec<u32>,
    /// The components, indexed by label. Labels are given in the order of the first parent.
    components: Vec<Component>,
    /// The labels of the components that represent parts, in the order of the first parent.
    parts: Vec<u32>,
    /// This stack holds cities while a component is labelled, and labels while components are
    /// merged.
    stack: Vec<u32>,
    /// For each component, whether the child follows the second parent in it.
    takes_second: Vec<bool>,
}

impl GeneralizedPartition {
    /// Finds the parts, and returns how many there are. With fewer than two, every child is a copy
    /// of a parent.
    pub fn partition<D: Distance>(&mut self, problem: &Problem<D>, parents: Parents<'_>) -> usize {
        let [first, second] = parents;
        self.links[0].assign(first);
        self.links[1].assign(second);
        self.start = first[0];
        self.labels.clear();
        self.labels.resize(first.len(), SHARED);
        self.components.clear();
        for (place, &city) in first.iter().enumerate() {
            if self.labels[city as usize] == SHARED && self.has_unshared_edge(city) {
                self.flood(problem, city, place);
            }
            if let Some(component) = self.components.get_mut(self.labels[city as usize] as usize) {
                component.last_place = place;
            }
        }
        self.merge_interleaved(first);
        self.list_parts();
        self.parts.len()
    }

    #[inline(always)]
    fn has_unshared_edge(&self, city: City) -> bool {
        self.links[0].neighbors(city).iter().any(|&other| !self.links[1].contains(city, other))
    }

    /// Labels the component of `city`, which the first parent first visits at `place`.
    fn flood<D: Distance>(&mut self, problem: &Problem<D>, city: City, place: usize) {
        let label = self.components.len() as u32;
        let mut component = Component {
            first_place: place,
            last_place: place,
            edges: 0,
            gain: 0,
            merged_into: label,
        };
        self.labels[city as usize] = label;
        self.stack.clear();
        self.stack.push(city);
        while let Some(city) = self.stack.pop() {
            for (parent, sign) in [(0, 1), (1, -1)] {
                for other in self.links[parent].neighbors(city) {
                    if self.links[1 - parent].contains(city, other) {
                        continue;
                    }
                    // Each edge is seen from both ends, so it is counted only from the lower one.
                    if city < other {
                        component.gain += sign * problem.cost(city, other);
                        component.edges += usize::from(parent == 0);
                    }
                    if self.labels[other as usize] == SHARED {
                        self.labels[other as usize] = label;
                        self.stack.push(other);
                    }
                }
            }
        }
        self.components.push(component);
    }

    /// Merges components that the first parent visits in the order `a b a b`. The stack holds the
    /// parts that it has visited and will visit again.
    fn merge_interleaved(&mut self, first: &[City]) {
        self.stack.clear();
        for (place, &city) in first.iter().enumerate() {
            let label = self.labels[city as usize];
            let Some(component) = self.components.get(label as usize) else { continue };
            if component.first_place == place {
                self.stack.push(label);
            }
            // Labels increase along the stack, so every part above the current one began inside it.
            while let [.., below, top] = self.stack[..]
                && top > label
            {
                let inner = self.components[top as usize];
                let outer = &mut self.components[below as usize];
                outer.edges += inner.edges;
                outer.gain += inner.gain;
                outer.last_place = outer.last_place.max(inner.last_place);
                self.components[top as usize].merged_into = below;
                self.stack.pop();
            }
            self.stack.pop_if(|top| self.components[*top as usize].last_place == place);
        }
    }

    fn list_parts(&mut self) {
        self.parts.clear();
        for (label, component) in (0..).zip(&self.components) {
            if component.merged_into == label {
                self.parts.push(label);
            }
        }
    }

    fn part(&self, part: usize) -> Component {
        self.components[self.parts[part] as usize]
    }

    /// Returns the part with the most unshared edges.
    pub fn largest_part(&self) -> Option<usize> {
        (0..self.parts.len()).max_by_key(|&part| self.part(part).edges)
    }

    /// Returns the part that `city` is in, or `None` if both of its edges are shared.
    pub fn part_of(&self, city: City) -> Option<usize> {
        let mut label = self.labels[city as usize];
        if label == SHARED {
            return None;
        }
        while self.components[label as usize].merged_into != label {
            label = self.components[label as usize].merged_into;
        }
        self.parts.binary_search(&label).ok()
    }

    /// Writes the child that follows the second parent in the parts that `takes_second` picks, and
    /// returns how much shorter it is than the first parent.
    pub fn child(&mut self, takes_second: impl Fn(usize) -> bool, child: &mut [City]) -> Cost {
        self.assemble(|index, _| takes_second(index), child)
    }

    /// Works like [`Self::child`], and follows the shorter parent in every part.
    pub fn greedy_child(&mut self, child: &mut [City]) -> Cost {
        self.assemble(|_, part| part.gain > 0, child)
    }

    /// Works like [`Self::greedy_child`], but follows the other parent in the largest part.
    pub fn second_child(&mut self, child: &mut [City]) -> Cost {
        let largest = self.largest_part();
        self.assemble(|index, part| (part.gain > 0) != (Some(index) == largest), child)
    }

    /// Works like [`Self::child`], but `takes_second` receives each part as well as its index.
    fn assemble(
        &mut self,
        takes_second: impl Fn(usize, Component) -> bool,
        child: &mut [City],
    ) -> Cost {
        self.takes_second.clear();
        let mut part = 0;
        let mut gain = 0;
        for (label, &component) in (0..).zip(&self.components) {
            if component.merged_into != label {
                self.takes_second.push(self.takes_second[component.merged_into as usize]);
                continue;
            }
            let choice = takes_second(part, component);
            if choice {
                gain += component.gain;
            }
            self.takes_second.push(choice);
            part += 1;
        }
        Links::follow(self.start, child, |city| {
            let is_second =
                self.takes_second.get(self.labels[city as usize] as usize) == Some(&true);
            self.links[usize::from(is_second)].neighbors(city)
        });
        gain
    }
}

impl<D: Distance> Crossover<D> for GeneralizedPartition {
    fn cross(
        &mut self,
        problem: &Problem<D>,
        parents: Parents<'_>,
        child: &mut [Gene],
        _: &mut Random,
    ) -> Option<Cost> {
        self.partition(problem, parents);
        Some(self.greedy_child(child))
    }

    fn cross_again(
        &mut self,
        _: &Problem<D>,
        _: Parents<'_>,
        child: &mut [Gene],
        _: &mut Random,
    ) -> Option<Cost> {
        Some(self.second_child(child))
    }

    fn needs_symmetry(&self) -> bool {
        true
    }
}

/// Partition crossover, PX (Whitley, Hains and Howe 2009). It takes one random cut of two shared
/// edges, and follows one parent on each side, whichever way is shorter. It keeps every shared edge,
/// adds none, and takes O(n). If there is no such cut, the child is the first parent.
///
/// ```
/// use tsp_core::{Pattern, Problem, Random};
/// use tsp_operators::crossover::{Crossover, Partition};
///
/// let problem = Problem::new(Pattern::Lattice.generate(100, 0)?.select(&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9]));
/// let parents = [&[0, 2, 1, 3, 4, 5, 6, 7, 8, 9][..], &[0, 1, 2, 3, 4, 5, 7, 6, 8, 9]];
/// let gain = Partition::default().cross(&problem, parents, &mut [0; 10], &mut Random::new(0));
/// assert_eq!(gain, Some(2000));
/// # Ok::<(), tsp_core::InstanceError>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Partition(GeneralizedPartition);

impl<D: Distance> Crossover<D> for Partition {
    fn cross(
        &mut self,
        problem: &Problem<D>,
        parents: Parents<'_>,
        child: &mut [Gene],
        random: &mut Random,
    ) -> Option<Cost> {
        let parts = self.0.partition(problem, parents);
        if parts < 2 {
            return Some(self.0.child(|_| false, child));
        }
        // A part and those nested in it form one side of a cut. The first part is never chosen,
        // because it may contain all the others.
        let side = self.0.part(1 + random.below(parts - 1));
        let is_inside =
            |part: Component| (side.first_place..=side.last_place).contains(&part.first_place);
        let signed = |part: Component| if is_inside(part) { part.gain } else { -part.gain };
        let prefers_inside = (0..parts).map(|part| signed(self.0.part(part))).sum::<Cost>() > 0;
        Some(self.0.assemble(|_, part| is_inside(part) == prefers_inside, child))
    }

    fn needs_symmetry(&self) -> bool {
        true
    }
}
