//! Edges that every tour must have.

use std::sync::Arc;

use crate::{City, InstanceError};

const NONE: City = City::MAX;

/// Edges that every tour must have. They form disjoint paths, or one whole tour.
///
/// In an asymmetric instance, each edge runs from its first city to its second.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct FixedEdges {
    edges: Arc<[(City, City)]>,
    /// Each city's neighbours along fixed edges. This is empty if there are no such edges, so that
    /// the common case reads no memory.
    partners: Arc<[[City; 2]]>,
}

impl FixedEdges {
    pub(crate) fn new(
        cities: usize,
        edges: &[(City, City)],
        directed: bool,
    ) -> Result<Self, InstanceError> {
        if edges.is_empty() {
            return Ok(Self::default());
        }
        let mut partners = vec![[NONE; 2]; cities];
        // This maps each end of a path of fixed edges to the other end.
        let mut other_end: Vec<City> = (0..cities as City).collect();
        let mut next = vec![NONE; cities];
        let mut is_entered = vec![false; cities];
        let mut kept = Vec::with_capacity(edges.len());
        for &(a, b) in edges {
            if a.max(b) as usize >= cities {
                return Err(InstanceError::NoSuchCity(a.max(b)));
            }
            let is_repeat = next[a as usize] == b || !directed && partners[a as usize].contains(&b);
            if is_repeat {
                continue;
            }
            if directed && next[a as usize] != NONE {
                return Err(InstanceError::ImpossibleFixedEdges(a));
            }
            if directed && is_entered[b as usize] {
                return Err(InstanceError::ImpossibleFixedEdges(b));
            }
            next[a as usize] = b;
            is_entered[b as usize] = true;
            for (city, partner) in [(a, b), (b, a)] {
                let free = partners[city as usize].iter_mut().find(|slot| **slot == NONE);
                *free.ok_or(InstanceError::ImpossibleFixedEdges(city))? = partner;
            }
            kept.push((a, b));

            let end_a = other_end[a as usize];
            let end_b = other_end[b as usize];
            let closes_too_soon = end_a == b && kept.len() < cities;
            if closes_too_soon {
                return Err(InstanceError::ImpossibleFixedEdges(a));
            }
            other_end[end_a as usize] = end_b;
            other_end[end_b as usize] = end_a;
        }
        Ok(Self { edges: kept.into(), partners: partners.into() })
    }

    /// Returns the edges as they were given, without repeats.
    pub fn edges(&self) -> &[(City, City)] {
        &self.edges
    }

    /// Returns whether no edge is fixed.
    pub fn is_empty(&self) -> bool {
        self.edges.is_empty()
    }

    /// Returns whether the edge between `a` and `b` is fixed, in either direction.
    #[inline(always)]
    pub fn contains(&self, a: City, b: City) -> bool {
        // `|` tests both with no branch.
        self.partners.get(a as usize).is_some_and(|&[first, second]| (first == b) | (second == b))
    }

    /// Returns the cities to which `city` has a fixed edge. There are at most two.
    pub fn partners(&self, city: City) -> impl Iterator<Item = City> + '_ {
        self.partners.get(city as usize).into_iter().flatten().copied().filter(|&c| c != NONE)
    }
}
