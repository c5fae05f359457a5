//! The partition crossovers, which cut the union of two tours where only two shared edges cross.

use tsp_instance::{City, Cost, Distance, Problem, Random};

use super::{Crossover, Parents};
use crate::{Gene, Links};

const SHARED: u32 = u32::MAX;

#[derive(Debug, Clone, Copy, Default)]
struct Part {
    /// Where the first parent first and last meets it.
    span: (usize, usize),
    /// How many of the first parent's edges in it the second lacks.
    edges: usize,
    /// How much shorter the second parent is in it.
    gain: Cost,
}

/// Generalized partition crossover, GPX (Whitley, Hains and Howe 2010). It keeps every edge that the
/// parents share, adds none, and takes O(n).
///
/// All cuts of two shared edges split the parents' union into k parts, in each of which a child can
/// follow either parent. The greedy child is the shortest of those 2^k tours.
///
/// ```
/// use tsp_instance::{Pattern, Problem};
///
/// let problem = Problem::new(Pattern::Lattice.generate(100, 0)?.select(&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9]));
/// let parents = [&[0, 2, 1, 3, 4, 5, 6, 7, 8, 9][..], &[0, 1, 2, 3, 4, 5, 7, 6, 8, 9]];
/// let (mut operator, mut child) = (tsp_operators::crossover::GeneralizedPartition::default(), [0; 10]);
/// assert_eq!(operator.partition(&problem, parents), 2);
/// assert_eq!(operator.greedy_child(&mut child), 2000);
/// assert_eq!(problem.tour_cost(&child), 18_000);
/// # Ok::<(), tsp_instance::InstanceError>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct GeneralizedPartition {
    links: [Links; 2],
    start: City,
    /// Each city's connected component of the edges that are not shared.
    labels: Vec<u32>,
    /// The components, and for each the one that it has been merged into, or itself.
    components: Vec<(Part, u32)>,
    /// The components that are parts, in the order in which the first parent meets them.
    parts: Vec<u32>,
    stack: Vec<u32>,
    takes_second: Vec<bool>,
}

impl GeneralizedPartition {
    /// Finds the parts, and returns how many there are. With fewer than two, every child is a parent.
    pub fn partition<D: Distance>(&mut self, problem: &Problem<D>, parents: Parents<'_>) -> usize {
        self.links.iter_mut().zip(parents).for_each(|(links, parent)| links.assign(parent));
        self.start = parents[0][0];
        self.labels.clear();
        self.labels.resize(parents[0].len(), SHARED);
        self.components.clear();
        for (place, &city) in parents[0].iter().enumerate() {
            if self.labels[city as usize] == SHARED
                && self.links[0]
                    .neighbors(city)
                    .iter()
                    .any(|&other| !self.links[1].contains(city, other))
            {
                self.flood(problem, city, place);
            }
            if let Some((part, _)) = self.components.get_mut(self.labels[city as usize] as usize) {
                part.span.1 = place;
            }
        }
        self.merge_interleaved(parents[0]);
        self.parts.len()
    }

    /// Labels the component of `city`, which the first parent first meets at `place`.
    fn flood<D: Distance>(&mut self, problem: &Problem<D>, city: City, place: usize) {
        let (label, mut part) =
            (self.components.len() as u32, Part { span: (place, place), ..Part::default() });
        self.labels[city as usize] = label;
        self.stack.clear();
        self.stack.push(city);
        while let Some(city) = self.stack.pop() {
            for (parent, sign) in [(0, 1), (1, -1)] {
                for other in self.links[parent].neighbors(city) {
                    if self.links[1 - parent].contains(city, other) {
                        continue;
                    }
                    if city < other {
                        part.gain += sign * problem.cost(city, other);
                        part.edges += 1 - parent;
                    }
                    if std::mem::replace(&mut self.labels[other as usize], label) == SHARED {
                        self.stack.push(other);
                    }
                }
            }
        }
        self.components.push((part, label));
    }

    /// No cut of two edges can separate components that the first parent meets as `a b a b`.
    fn merge_interleaved(&mut self, first: &[City]) {
        self.stack.clear();
        for (place, &city) in first.iter().enumerate() {
            let label = self.labels[city as usize];
            let Some(&(Part { span, .. }, _)) = self.components.get(label as usize) else {
                continue;
            };
            if span.0 == place {
                self.stack.push(label);
            }
            // Labels rise along the stack, so what is above this one's part began inside it.
            while let [.., below, top] = self.stack[..]
                && top > label
            {
                let inner = self.components[top as usize].0;
                let outer = &mut self.components[below as usize].0;
                (outer.edges, outer.gain) = (outer.edges + inner.edges, outer.gain + inner.gain);
                outer.span.1 = outer.span.1.max(inner.span.1);
                self.components[top as usize].1 = below;
                self.stack.pop();
            }
            self.stack.pop_if(|top| self.components[*top as usize].0.span.1 == place);
        }
        self.parts.clear();
        self.parts.extend(
            (0..)
                .zip(&self.components)
                .filter(|(label, (_, into))| label == into)
                .map(|(label, _)| label),
        );
    }

    fn part(&self, part: usize) -> Part {
        self.components[self.parts[part] as usize].0
    }

    /// The part with the most edges that are not shared.
    pub fn largest_part(&self) -> Option<usize> {
        (0..self.parts.len()).max_by_key(|&part| self.part(part).edges)
    }

    /// The part that `city` is in, unless both its edges are shared.
    pub fn part_of(&self, city: City) -> Option<usize> {
        let mut label = Some(self.labels[city as usize]).filter(|&label| label != SHARED)?;
        while self.components[label as usize].1 != label {
            label = self.components[label as usize].1;
        }
        self.parts.binary_search(&label).ok()
    }

    /// Writes the child that follows the second parent in the parts that `takes_second` picks, and
    /// returns how much shorter it is than the first parent.
    pub fn child(&mut self, takes_second: impl Fn(usize) -> bool, child: &mut [City]) -> Cost {
        self.assemble(|index, _| takes_second(index), child)
    }

    /// As [`Self::child`], following the shorter parent in every part.
    pub fn greedy_child(&mut self, child: &mut [City]) -> Cost {
        self.assemble(|_, part| part.gain > 0, child)
    }

    /// As [`Self::greedy_child`], but following the other parent in the largest part.
    pub fn second_child(&mut self, child: &mut [City]) -> Cost {
        let largest = self.largest_part();
        self.assemble(|index, part| (part.gain > 0) != (Some(index) == largest), child)
    }

    fn assemble(&mut self, takes_second: impl Fn(usize, Part) -> bool, child: &mut [City]) -> Cost {
        self.takes_second.clear();
        let (mut index, mut gain) = (0, 0);
        for (label, &(part, into)) in (0..).zip(&self.components) {
            let choice = if into == label {
                takes_second(index, part)
            } else {
                self.takes_second[into as usize]
            };
            index += usize::from(into == label);
            gain += if into == label && choice { part.gain } else { 0 };
            self.takes_second.push(choice);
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
/// use tsp_instance::{Pattern, Problem, Random};
/// use tsp_operators::crossover::{Crossover, Partition};
///
/// let problem = Problem::new(Pattern::Lattice.generate(100, 0)?.select(&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9]));
/// let parents = [&[0, 2, 1, 3, 4, 5, 6, 7, 8, 9][..], &[0, 1, 2, 3, 4, 5, 7, 6, 8, 9]];
/// let gain = Partition::default().cross(&problem, parents, &mut [0; 10], &mut Random::new(0));
/// assert_eq!(gain, Some(2000));
/// # Ok::<(), tsp_instance::InstanceError>(())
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
        // A part and those nested in it are one side of a cut. The first part may hold all.
        let (start, end) = self.0.part(1 + random.below(parts - 1)).span;
        let is_inside = |part: Part| (start..=end).contains(&part.span.0);
        let signed = |part: Part| if is_inside(part) { part.gain } else { -part.gain };
        let prefers_inside = (0..parts).map(|part| signed(self.0.part(part))).sum::<Cost>() > 0;
        Some(self.0.assemble(|_, part| is_inside(part) == prefers_inside, child))
    }

    fn needs_symmetry(&self) -> bool {
        true
    }
}
