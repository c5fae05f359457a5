//! Runs the first pass of the greedy construction in parallel, with the same result as on one
//! thread.
//!
//! A *part* is a range of consecutive cities, which are near each other if the cities are numbered
//! along a space-filling curve. Each part goes through its own edges, shortest first, and accepts
//! or rejects those that it can. It *defers* each edge that leaves the part, and each edge whose
//! outcome depends on a deferred one. A single thread then handles the few deferred edges.

use std::ops::Range;

use rayon::prelude::*;
use tsp_core::{Candidates, City, Instance, Interrupt, Interrupted};

use super::{Edge, edges_from};
use crate::fragments::Fragments;

/// At this size a part's edges fit in a core's cache, and about 3% of them are deferred.
pub(super) const CITIES_PER_PART: usize = 1 << 14;

/// Adds to `fragments` the edges that parts of `size` cities accept, and returns the deferred
/// edges. Returns `None` if the numbering of the cities leaves too many edges between parts.
pub(super) fn join_within_parts(
    instance: &Instance,
    candidates: &Candidates,
    size: usize,
    fragments: &mut Fragments,
    interrupt: &Interrupt,
) -> Result<Option<Vec<Edge>>, Interrupted> {
    let cities = instance.city_count();
    let part_of = |city: City| city as usize / size;
    let leaves_part =
        |&city: &City| candidates.cities(city).iter().any(|&other| part_of(other) != part_of(city));
    let border: Vec<City> = (0..cities as City).into_par_iter().filter(leaves_part).collect();
    if border.len() > cities / 2 {
        return Ok(None);
    }
    let mut deferred = Vec::new();
    let mut crossing = vec![Vec::new(); cities.div_ceil(size)];
    for edge in border.into_iter().flat_map(|city| edges_from(city, candidates, true)) {
        if part_of(edge.from) != part_of(edge.to) {
            crossing[part_of(edge.from)].push(edge);
            crossing[part_of(edge.to)].push(edge);
            deferred.push(edge);
        }
    }

    let decide = |(index, mut edges): (usize, Vec<Edge>)| {
        interrupt.check()?;
        let part = (index * size) as City..cities.min((index + 1) * size) as City;
        let own = part.clone().flat_map(|city| edges_from(city, candidates, true));
        edges.extend(own.filter(|edge| part.contains(&edge.to)));
        edges.sort_unstable();
        Ok(decide_within(instance, part, &edges))
    };
    let decisions: Result<Vec<_>, _> = crossing.into_par_iter().enumerate().map(decide).collect();
    for part in decisions? {
        for (from, to) in part.taken {
            fragments.try_join(from, to);
        }
        deferred.extend(part.deferred);
    }
    Ok(Some(deferred))
}

#[derive(Default)]
struct Decisions {
    taken: Vec<(City, City)>,
    /// The deferred edges that have both ends in the part.
    deferred: Vec<Edge>,
}

/// What a part knows of one of its cities.
#[derive(Clone, Copy)]
struct CityState {
    degree: u8,
    /// Whether the city has a deferred or a fixed edge, so that the part cannot decide its other
    /// edges.
    is_undecided: bool,
    /// If the city is the end of a path, this is the index of the other end within the part.
    other_end: usize,
}

/// Accepts, rejects or defers each of the `edges`, which are sorted and have an end in `part`.
fn decide_within(instance: &Instance, part: Range<City>, edges: &[Edge]) -> Decisions {
    let place_of = |city: City| (city - part.start) as usize;
    let initial_state = |city: City| CityState {
        degree: 0,
        is_undecided: instance.fixed_edges().partners(city).next().is_some(),
        other_end: place_of(city),
    };
    let mut states: Vec<CityState> = part.clone().map(initial_state).collect();
    let mut decisions = Decisions::default();
    for &edge in edges {
        if !part.contains(&edge.from) || !part.contains(&edge.to) {
            let own = if part.contains(&edge.from) { edge.from } else { edge.to };
            states[place_of(own)].is_undecided = true;
            continue;
        }
        let (a, b) = (place_of(edge.from), place_of(edge.to));
        let (beyond_a, beyond_b) = (states[a].other_end, states[b].other_end);
        if states[a].degree == 2 || states[b].degree == 2 || beyond_a == b {
            continue;
        }
        let may_close_cycle = states[beyond_a].is_undecided && states[beyond_b].is_undecided;
        if states[a].is_undecided || states[b].is_undecided || may_close_cycle {
            states[a].is_undecided = true;
            states[b].is_undecided = true;
            decisions.deferred.push(edge);
        } else {
            states[a].degree += 1;
            states[b].degree += 1;
            states[beyond_a].other_end = beyond_b;
            states[beyond_b].other_end = beyond_a;
            decisions.taken.push((edge.from, edge.to));
        }
    }
    decisions
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use tsp_core::{CandidateRule, Pattern, Tour};

    use super::super::join_paths;
    use super::*;
    use crate::hilbert_order;

    #[test]
    fn parts_give_the_tour_that_one_pass_does() {
        let never = &Interrupt::new();
        for (seed, &pattern) in (0..6).zip(Pattern::ALL.iter().cycle()) {
            let plain = pattern.generate(10_000, seed).unwrap();
            let plain = plain.select(hilbert_order(&plain).unwrap().cities());
            let fixed: Vec<_> =
                (0..seed as City).map(|it| (97 * it, 97 * it + 30 * it + 1)).collect();
            let instance = plain.with_fixed_edges(&fixed).unwrap();
            let candidates = Candidates::new(&instance, CandidateRule::default());
            let fragments = &mut Fragments::new(&instance);
            let deferred = join_within_parts(&instance, &candidates, 2500, fragments, never);
            assert!(deferred.unwrap().is_some());
            // A lattice has so many ties that one deferred edge can cause all others to be
            // deferred.
            assert!(pattern == Pattern::Lattice || fragments.count() < 4000);
            let edges = |size| {
                let tour: Tour = join_paths(&instance, &candidates, None, size, never).unwrap();
                tour.edges().map(|(a, b)| (a.min(b), a.max(b))).collect::<BTreeSet<_>>()
            };
            assert_eq!(edges(2500), edges(10_000));
        }
    }
}
