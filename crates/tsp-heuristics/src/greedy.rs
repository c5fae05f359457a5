//! The constructions that join paths edge by edge: greedy, and savings.

use rayon::slice::ParallelSliceMut;
use tsp_instance::{CandidateRule, Candidates, City, Cost, Instance, Interrupt, Tour};

use crate::fragments::Fragments;

/// Takes the shortest edges first (Bentley 1992).
pub(crate) fn greedy(
    instance: &Instance,
    candidates: &Candidates,
    interrupt: &Interrupt,
) -> Option<Tour> {
    join_paths(instance, candidates, None, interrupt)
}

/// Takes first the edges that save most against going by way of `hub` (Clarke and Wright 1964).
pub(crate) fn savings(
    instance: &Instance,
    candidates: &Candidates,
    hub: City,
    interrupt: &Interrupt,
) -> Option<Tour> {
    join_paths(instance, candidates, Some(hub), interrupt)
}

/// Takes the candidate edges from the best down, as long as they can be part of one tour, and then
/// does the same among the ends of the paths, until one path is left.
fn join_paths(
    instance: &Instance,
    candidates: &Candidates,
    hub: Option<City>,
    interrupt: &Interrupt,
) -> Option<Tour> {
    let mut fragments = Fragments::new(instance);
    let mut ends = Vec::from(Tour::in_order(instance.city_count()));
    let mut candidates = candidates.clone();
    let mut width = 4;
    loop {
        let before = fragments.count();
        let mut edges = edges_among(&ends, &candidates, instance.is_symmetric());
        if let Some(hub) = hub {
            // The hub closes the last path.
            edges.retain(|&(_, from, to)| before <= 2 || from != hub && to != hub);
            for (cost, from, to) in &mut edges {
                *cost -= instance.cost(*from, hub) + instance.cost(hub, *to);
            }
        }
        join_cheapest_first(&mut fragments, &mut edges, interrupt)?;
        if fragments.count() == 1 {
            return Some(fragments.into_tour());
        }
        // In a table, every list may name the same few cities, which are soon used up.
        if fragments.count() * 4 > before * 3 {
            width *= 2;
        }
        ends.retain(|&city| fragments.is_end(city));
        let rule = CandidateRule::Nearest(width);
        candidates = Candidates::unless_interrupted(&instance.select(&ends), rule, interrupt)?;
    }
}

type Edge = (Cost, City, City);

fn edges_among(ends: &[City], candidates: &Candidates, symmetric: bool) -> Vec<Edge> {
    let mut edges = Vec::new();
    for from in 0..ends.len() as City {
        for (to, cost) in candidates.of(from) {
            let is_repeat = symmetric && to < from && candidates.cities(to).contains(&from);
            if !is_repeat {
                edges.push((cost, ends[from as usize], ends[to as usize]));
            }
        }
    }
    edges
}

/// Sorts in pieces, so that an interrupt is heard between them.
fn join_cheapest_first(
    fragments: &mut Fragments,
    edges: &mut [Edge],
    interrupt: &Interrupt,
) -> Option<()> {
    const PIECE: usize = 1 << 19;
    if interrupt.is_due() {
        return None;
    }
    if edges.len() > PIECE {
        let middle = edges.len() / 2;
        edges.select_nth_unstable(middle);
        let (cheap, dear) = edges.split_at_mut(middle);
        join_cheapest_first(fragments, cheap, interrupt)?;
        return join_cheapest_first(fragments, dear, interrupt);
    }
    edges.par_sort_unstable();
    edges.iter().for_each(|&(_, from, to)| fragments.try_join(from, to));
    Some(())
}
