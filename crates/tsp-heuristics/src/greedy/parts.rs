//! Greedy's first pass in parallel, with the same result.
//!
//! A *part* is a run of cities, which are near each other if they are numbered along a curve. Each part
//! goes through its own edges from the shortest, and decides those that it can. It *defers* an edge that
//! leaves it, and then any whose fate depends on a deferred one. Only those few are left for one thread.

use std::ops::Range;

use rayon::prelude::*;
use tsp_instance::{Candidates, City, Instance, Interrupt, Interrupted};

use super::{Edge, edges_from};
use crate::fragments::Fragments;

/// A part's edges fit in a core's cache, and about 3% of them are deferred.
pub(super) const CITIES_IN_PART: usize = 1 << 14;

/// Makes the joins that parts of this `size` can decide, and returns the edges that they defer.
/// It gives nothing if the numbering leaves too many edges between parts.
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
    /// Only those within the part.
    deferred: Vec<Edge>,
}

/// What a part knows of one of its cities.
#[derive(Clone, Copy)]
struct Known {
    degree: u8,
    /// Whether it has a deferred or a fixed edge.
    is_in_doubt: bool,
    /// If it is the end of a path, the place of the other end.
    other_end: usize,
}

/// Goes through the sorted `edges` that have an end in `part`.
fn decide_within(instance: &Instance, part: Range<City>, edges: &[Edge]) -> Decisions {
    let place_of = |city: City| (city - part.start) as usize;
    let at_first = |city: City| Known {
        degree: 0,
        is_in_doubt: instance.fixed_edges().partners(city).next().is_some(),
        other_end: place_of(city),
    };
    let mut known: Vec<Known> = part.clone().map(at_first).collect();
    let mut decisions = Decisions::default();
    for &edge in edges {
        if !part.contains(&edge.from) || !part.contains(&edge.to) {
            let own = if part.contains(&edge.from) { edge.from } else { edge.to };
            known[place_of(own)].is_in_doubt = true;
            continue;
        }
        let (a, b) = (place_of(edge.from), place_of(edge.to));
        let (beyond_a, beyond_b) = (known[a].other_end, known[b].other_end);
        if known[a].degree == 2 || known[b].degree == 2 || beyond_a == b {
            continue;
        }
        let may_close_cycle = known[beyond_a].is_in_doubt && known[beyond_b].is_in_doubt;
        if known[a].is_in_doubt || known[b].is_in_doubt || may_close_cycle {
            known[a].is_in_doubt = true;
            known[b].is_in_doubt = true;
            decisions.deferred.push(edge);
        } else {
            known[a].degree += 1;
            known[b].degree += 1;
            known[beyond_a].other_end = beyond_b;
            known[beyond_b].other_end = beyond_a;
            decisions.taken.push((edge.from, edge.to));
        }
    }
    decisions
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use tsp_instance::{CandidateRule, Pattern, Tour};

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
            // Among the ties of a lattice, one edge in doubt can leave all in doubt.
            assert!(pattern == Pattern::Lattice || fragments.count() < 4000);
            let edges = |size| {
                let tour: Tour = join_paths(&instance, &candidates, None, size, never).unwrap();
                tour.edges().map(|(a, b)| (a.min(b), a.max(b))).collect::<BTreeSet<_>>()
            };
            assert_eq!(edges(2500), edges(10_000));
        }
    }
}
