//! Alpha-nearness (Helsgaun 2000): how much dearer the minimum 1-tree gets if it must have an edge.

use tsp_instance::{Candidates, City, Instance, Interrupt};

use super::one_tree::{Edge, Graph, SPECIAL};

/// For each city, the `width` edges of `graph` with the least alpha under `penalties`.
pub(super) fn most_promising(
    instance: &Instance,
    graph: &mut Graph,
    penalties: &[f32],
    width: usize,
    interrupt: &Interrupt,
) -> Option<Candidates> {
    let width = width.min(instance.city_count() - 1);
    let mut tree = Vec::new();
    graph.one_tree(penalties, &mut tree);
    let bottlenecks = Bottlenecks::new(&tree, penalties);
    let mut lists = vec![(f32::INFINITY, 0); instance.city_count() * width];
    for (index, edge @ &Edge { ends: [a, b], cost }) in graph.edges().enumerate() {
        // A fixed edge is never added, so it comes last.
        let alpha = if cost.is_finite() {
            (edge.weight(penalties) - bottlenecks.displaced_by(a, b)).clamp(0.0, f32::MAX)
        } else {
            f32::MAX
        };
        for (from, to) in [(a, b), (b, a)] {
            let list = &mut lists[from as usize * width..][..width];
            let mut place = width;
            while place > 0 && alpha < list[place - 1].0 {
                place -= 1;
                let displaced = std::mem::replace(&mut list[place], (alpha, to));
                list.get_mut(place + 1).into_iter().for_each(|next| *next = displaced);
            }
        }
        (index % 4096 > 0 || !interrupt.is_due()).then_some(())?;
    }
    Candidates::from_fn(instance, width, interrupt, |city, list| {
        list.extend(lists[city as usize * width..][..width].iter().map(|&(_, other)| other));
    })
}

/// Finds the dearest edge on the tree's path between two cities, in O(1).
///
/// Kruskal's method lines the cities up, by joining two rows end to end for each edge. The dearest
/// edge between two cities is then the dearest joint between their places in the final row.
struct Bottlenecks {
    places: Vec<u32>,
    /// `maxima[k][i]` is the dearest of the 2^k joints from place `i` on.
    maxima: Vec<Vec<f32>>,
    at_special: f32,
}

impl Bottlenecks {
    pub fn new(one_tree: &[Edge], penalties: &[f32]) -> Self {
        let count = penalties.len();
        let mut edges: Vec<_> =
            one_tree[2..].iter().map(|edge| (edge.weight(penalties), edge.ends)).collect();
        edges.sort_by(|a, b| a.0.total_cmp(&b.0));
        // A row is known by its first city, which is the root of its union-find tree.
        let mut parents: Vec<usize> = (0..count).collect();
        let mut lasts = parents.clone();
        let mut joints = vec![None; count];
        for (weight, [a, b]) in edges {
            let (a, b) = (root(&mut parents, a as usize), root(&mut parents, b as usize));
            joints[lasts[a]] = Some((weight, b));
            (parents[b], lasts[a]) = (a, lasts[b]);
        }
        let (mut places, mut row) = (vec![0; count], Vec::with_capacity(count));
        let mut city = root(&mut parents, SPECIAL as usize + 1);
        while let Some((weight, next)) = joints[city] {
            row.push(weight);
            (places[next], city) = (row.len() as u32, next);
        }
        let mut maxima = vec![row];
        for span in (0..count.ilog2()).map(|level| 1 << level) {
            let row = &maxima[maxima.len() - 1];
            maxima.push(row.iter().zip(row.iter().skip(span)).map(|(a, b)| a.max(*b)).collect());
        }
        Self { places, maxima, at_special: one_tree[1].weight(penalties) }
    }

    /// The weight of the edge that would leave the 1-tree to make room for (a, b).
    #[inline]
    pub fn displaced_by(&self, a: City, b: City) -> f32 {
        if a == SPECIAL || b == SPECIAL {
            return self.at_special;
        }
        let (a, b) = (self.places[a as usize] as usize, self.places[b as usize] as usize);
        let level = a.abs_diff(b).ilog2();
        let row = &self.maxima[level as usize];
        row[a.min(b)].max(row[a.max(b) - (1 << level)])
    }
}

fn root(parents: &mut [usize], mut city: usize) -> usize {
    while parents[city] != city {
        parents[city] = parents[parents[city]];
        city = parents[city];
    }
    city
}
