//! The constructions that join paths edge by edge: greedy, and savings.

mod parts;

use rayon::slice::ParallelSliceMut;
use tsp_core::{CandidateRule, Candidates, City, Cost, Instance, Interrupt, Interrupted, Tour};

use self::parts::{CITIES_PER_PART, join_within_parts};
use crate::fragments::Fragments;

// These values are not tuned.

/// The number of neighbours that each end of a path has in the second pass.
const INITIAL_WIDTH: usize = 4;
/// The first pass runs in parallel only with at least this many parts. With fewer, one thread is as
/// fast.
const MIN_PARTS: usize = 4;
/// The maximum number of edges that are sorted between two checks of the interrupt.
const MAX_EDGES_PER_SORT: usize = 1 << 19;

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
    join_paths(instance, candidates, None, CITIES_PER_PART, interrupt)
}

/// Takes edges in order of how much they save over a detour through `hub` (Clarke and Wright 1964).
pub(crate) fn savings(
    instance: &Instance,
    candidates: &Candidates,
    hub: City,
    interrupt: &Interrupt,
) -> Result<Tour, Interrupted> {
    join_paths(instance, candidates, Some(hub), usize::MAX, interrupt)
}

/// Joins paths in passes until one path is left. The first pass takes the candidate edges, best
/// first, and skips those that cannot be part of one tour. Each later pass does the same among the
/// ends of the paths. The first pass runs in parallel if there are several times `part_size`
/// cities.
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
    let mut width = INITIAL_WIDTH;
    let mut is_first_pass = true;
    loop {
        let before = fragments.count();
        let has_parts =
            ends.len() / part_size >= MIN_PARTS && instance.is_symmetric() && is_first_pass;
        let deferred = if has_parts {
            join_within_parts(instance, &candidates, part_size, &mut fragments, interrupt)?
        } else {
            None
        };
        let mut edges =
            deferred.unwrap_or_else(|| edges_among(&ends, &candidates, instance.is_symmetric()));
        is_first_pass = false;
        if let Some(hub) = hub {
            // The hub is left out until only one other path remains.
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

/// Lists each candidate edge once. `candidates` numbers the cities by their index in `ends`.
fn edges_among(ends: &[City], candidates: &Candidates, symmetric: bool) -> Vec<Edge> {
    let edges = (0..ends.len() as City).flat_map(|from| edges_from(from, candidates, symmetric));
    edges
        .map(|edge| Edge { from: ends[edge.from as usize], to: ends[edge.to as usize], ..edge })
        .collect()
}

/// Returns the candidate edges of `from`. If costs are symmetric, it skips those that a
/// lower-numbered city also lists.
#[inline]
fn edges_from(from: City, candidates: &Candidates, symmetric: bool) -> impl Iterator<Item = Edge> {
    let is_repeat = move |to: City| symmetric && to < from && candidates.cities(to).contains(&from);
    candidates.of(from).filter(move |&(to, _)| !is_repeat(to)).map(move |(to, cost)| Edge {
        cost,
        from,
        to,
    })
}

/// Offers the edges to `fragments`, cheapest first. They are sorted in chunks, so that the
/// interrupt can be checked in between.
fn join_cheapest_first(
    fragments: &mut Fragments,
    edges: &mut [Edge],
    interrupt: &Interrupt,
) -> Result<(), Interrupted> {
    interrupt.check()?;
    if edges.len() > MAX_EDGES_PER_SORT {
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
