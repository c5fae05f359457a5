//! The constructions that join paths edge by edge: greedy, and savings.

mod parts;

use rayon::slice::ParallelSliceMut;
use tsp_instance::{CandidateRule, Candidates, City, Cost, Instance, Interrupt, Interrupted, Tour};

use self::parts::{CITIES_IN_PART, join_within_parts};
use crate::fragments::Fragments;

/// How many neighbours each end of a path has in the second pass. A judgement, not measured.
const FIRST_WIDTH: usize = 4;
/// With fewer parts, one pass is as quick. A judgement, not measured.
const FEWEST_PARTS: usize = 4;
/// The most edges that are sorted with no look at the interrupt. A judgement, not measured.
const SORTED_AT_ONCE: usize = 1 << 19;

/// Edges sort by their cost, and ties by their cities.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    cost: Cost,
    from: City,
    to: City,
}

/// Takes the shortest edges first (Bentley 1992).
pub(crate) fn greedy(
    instance: &Instance,
    candidates: &Candidates,
    interrupt: &Interrupt,
) -> Result<Tour, Interrupted> {
    join_paths(instance, candidates, None, CITIES_IN_PART, interrupt)
}

/// Takes first the edges that save most against going by way of `hub` (Clarke and Wright 1964).
pub(crate) fn savings(
    instance: &Instance,
    candidates: &Candidates,
    hub: City,
    interrupt: &Interrupt,
) -> Result<Tour, Interrupted> {
    join_paths(instance, candidates, Some(hub), usize::MAX, interrupt)
}

/// Takes the candidate edges from the best down, as long as they can be part of one tour, and then
/// does the same among the ends of the paths, until one path is left. A pass over several times
/// `part_size` cities is shared among the threads.
fn join_paths(
    instance: &Instance,
    candidates: &Candidates,
    hub: Option<City>,
    part_size: usize,
    interrupt: &Interrupt,
) -> Result<Tour, Interrupted> {
    let mut fragments = Fragments::new(instance);
    let mut ends = Vec::from(Tour::in_order(instance.city_count()));
    let mut candidates = candidates.clone();
    let mut width = FIRST_WIDTH;
    let mut is_first_pass = true;
    loop {
        let before = fragments.count();
        let has_parts =
            ends.len() / part_size >= FEWEST_PARTS && instance.is_symmetric() && is_first_pass;
        let deferred = if has_parts {
            join_within_parts(instance, &candidates, part_size, &mut fragments, interrupt)?
        } else {
            None
        };
        let mut edges =
            deferred.unwrap_or_else(|| edges_among(&ends, &candidates, instance.is_symmetric()));
        is_first_pass = false;
        if let Some(hub) = hub {
            // The hub closes the last path.
            edges.retain(|edge| before <= 2 || (edge.from != hub && edge.to != hub));
            for edge in &mut edges {
                edge.cost -= instance.cost(edge.from, hub) + instance.cost(hub, edge.to);
            }
        }
        join_cheapest_first(&mut fragments, &mut edges, interrupt)?;
        if fragments.count() == 1 {
            return Ok(fragments.into_tour());
        }
        // In a distance matrix, every list may name the same few cities, which are soon used up. So
        // a pass that leaves over three quarters of the paths is followed by a wider one.
        if fragments.count() * 4 > before * 3 {
            width *= 2;
        }
        ends.retain(|&city| fragments.is_end(city));
        let rule = CandidateRule::Nearest(width);
        candidates = Candidates::unless_interrupted(&instance.select(&ends), rule, interrupt)
            .ok_or(Interrupted)?;
    }
}

/// The candidate edges, each once. The `candidates` number the cities by their place in `ends`.
fn edges_among(ends: &[City], candidates: &Candidates, symmetric: bool) -> Vec<Edge> {
    let edges = (0..ends.len() as City).flat_map(|from| edges_from(from, candidates, symmetric));
    edges
        .map(|edge| Edge { from: ends[edge.from as usize], to: ends[edge.to as usize], ..edge })
        .collect()
}

/// The edges that `from` lists, but for those that a lower city lists too.
#[inline]
fn edges_from(from: City, candidates: &Candidates, symmetric: bool) -> impl Iterator<Item = Edge> {
    let is_repeat = move |to: City| symmetric && to < from && candidates.cities(to).contains(&from);
    candidates.of(from).filter(move |&(to, _)| !is_repeat(to)).map(move |(to, cost)| Edge {
        cost,
        from,
        to,
    })
}

/// Sorts in pieces, so that an interrupt is heard between them.
fn join_cheapest_first(
    fragments: &mut Fragments,
    edges: &mut [Edge],
    interrupt: &Interrupt,
) -> Result<(), Interrupted> {
    interrupt.check()?;
    if edges.len() > SORTED_AT_ONCE {
        let middle = edges.len() / 2;
        edges.select_nth_unstable(middle);
        let (cheap, expensive) = edges.split_at_mut(middle);
        join_cheapest_first(fragments, cheap, interrupt)?;
        return join_cheapest_first(fragments, expensive, interrupt);
    }
    edges.par_sort_unstable();
    for edge in edges {
        fragments.try_join(edge.from, edge.to);
    }
    Ok(())
}
