//! Finds violated blossoms, with a quick heuristic that does not need a planar graph.
//!
//! For a given handle, the best teeth are the edges in its boundary whose values are above a half,
//! with one added or removed to make their number odd. The cut is violated if the boundary's values
//! differ from 1 on the teeth and from 0 elsewhere by less than 1 in total (Letchford, Reinelt and
//! Theis 2008). The handles that are tried are the components that form as edges are added, the
//! most fractional first.

use super::MIN_VIOLATION;
use super::cut::Cut;
use super::support::{EPSILON, Skeleton};
use crate::graph::{Edge, Vertex, adjacency};

pub fn separate(skeleton: &Skeleton) -> Vec<Cut> {
    let Skeleton { edges, values, .. } = skeleton;
    let vertices = skeleton.vertex_count();
    let neighbors = adjacency(vertices, edges);
    let fraction = |edge: usize| values[edge].min(1.0 - values[edge]);
    let mut order: Vec<usize> = (0..edges.len()).filter(|&edge| fraction(edge) > EPSILON).collect();
    order.sort_by(|&a, &b| fraction(b).total_cmp(&fraction(a)));

    let mut cluster_of: Vec<usize> = (0..vertices).collect();
    let mut clusters: Vec<Vec<Vertex>> = (0..vertices as Vertex).map(|it| vec![it]).collect();
    let mut boundaries: Vec<Vec<usize>> =
        neighbors.iter().map(|ends| ends.iter().map(|end| end.1 as usize).collect()).collect();
    let mut cuts = Vec::new();
    for edge in order {
        let mut pair = [edges[edge].0, edges[edge].1].map(|end| cluster_of[end as usize]);
        pair.sort_by_key(|&cluster| clusters[cluster].len());
        let [gone, kept] = pair;
        if gone == kept {
            continue;
        }
        for vertex in std::mem::take(&mut clusters[gone]) {
            cluster_of[vertex as usize] = kept;
            clusters[kept].push(vertex);
        }
        let boundary = std::mem::take(&mut boundaries[gone]);
        boundaries[kept].extend(boundary);
        boundaries[kept]
            .retain(|&it| cluster_of[edges[it].0 as usize] != cluster_of[edges[it].1 as usize]);
        if let Some(teeth) = violated_teeth(&boundaries[kept], values) {
            let ends: Vec<_> = teeth.iter().map(|&tooth| edges[tooth]).collect();
            let halves = ends.iter().map(|Edge(a, b)| [a, b].map(std::slice::from_ref));
            cuts.extend(skeleton.cut(&clusters[kept], &halves.collect::<Vec<_>>()));
        }
    }
    cuts
}

fn violated_teeth(boundary: &[usize], values: &[f64]) -> Option<Vec<usize>> {
    let fraction = |edge: usize| values[edge].min(1.0 - values[edge]);
    let mut distance: f64 = boundary.iter().map(|&edge| fraction(edge)).sum();
    if distance >= 1.0 {
        return None;
    }
    let mut teeth: Vec<usize> = boundary.iter().copied().filter(|&it| values[it] > 0.5).collect();
    if teeth.len().is_multiple_of(2) {
        let &nearest = boundary.iter().max_by(|&&a, &&b| fraction(a).total_cmp(&fraction(b)))?;
        distance += 1.0 - 2.0 * fraction(nearest);
        match teeth.iter().position(|&tooth| tooth == nearest) {
            Some(place) => _ = teeth.remove(place),
            None => teeth.push(nearest),
        }
    }
    (teeth.len() >= 3 && distance < 1.0 - MIN_VIOLATION).then_some(teeth)
}
