//! *Separation*: finding cuts that the linear programme's solution violates.
//!
//! Separation works in floating point, so it may miss a violated cut or return a useless one. It
//! cannot return an invalid one, because `cut` checks each.

mod blossoms;
mod combs;
mod cut;
mod dominoes;
mod embedding;
mod paths;
mod planarity;
mod pool;
mod subtours;
mod support;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::sync::Arc;

use tsp_core::{Interrupt, Random};

pub use self::cut::{Cut, Place, Places};
pub use self::pool::Pool;
use self::support::Skeleton;
pub use self::support::{EPSILON, Support};

const MIN_VIOLATION: f64 = 1e-3;
/// The search for combs assumes that the subtour cuts hold, so it is skipped while one of them is
/// violated by more than this.
const MAX_SUBTOUR_VIOLATION: f64 = 0.2;
/// A round adds at most this many cuts, plus one for every [`VERTICES_PER_CUT`] vertices. Three
/// times as many gained nothing.
const BASE_CUTS_PER_ROUND: usize = 20;
const VERTICES_PER_CUT: usize = 10;

/// One search for cuts.
pub struct Separation<'a> {
    support: &'a Support,
    places: Places,
    /// The violated cuts that have been found, each with the score by which it is ranked.
    found: Vec<(f64, Arc<Cut>)>,
    worst_violation: f64,
    /// Whether some subtour cut is violated by more than [`MAX_SUBTOUR_VIOLATION`].
    pub has_large_subtour_violation: bool,
    pub work: u64,
}

impl<'a> Separation<'a> {
    pub fn new(support: &'a Support) -> Self {
        let places = Places::new(support.vertex_count());
        Self {
            support,
            places,
            found: Vec::new(),
            worst_violation: 0.0,
            has_large_subtour_violation: false,
            work: 0,
        }
    }

    /// Returns violated cuts, best first.
    pub fn run(
        &mut self,
        pools: [&Pool; 2],
        random: &mut Random,
        interrupt: &Interrupt,
    ) -> Vec<Arc<Cut>> {
        let vertices = self.support.vertex_count();
        self.work += 1000 * vertices as u64;
        self.offer_new(subtours::separate(self.support, random, interrupt));
        self.has_large_subtour_violation = self.worst_violation > MAX_SUBTOUR_VIOLATION;
        for cut in pools.iter().flat_map(|pool| pool.cuts()) {
            self.offer(cut);
        }
        let skeleton = &Skeleton::new(self.support);
        self.offer_new(blossoms::separate(skeleton));
        if !self.has_large_subtour_violation {
            let (combs, work) = combs::separate(skeleton, random, interrupt);
            self.offer_new(combs);
            self.work += work;
        }
        self.found.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut seen = HashSet::new();
        let cuts = self.found.drain(..).map(|(_, cut)| cut);
        cuts.filter(|cut| seen.insert(Arc::clone(cut)))
            .take(BASE_CUTS_PER_ROUND + vertices / VERTICES_PER_CUT)
            .collect()
    }

    fn offer_new(&mut self, cuts: Vec<Cut>) {
        for cut in cuts {
            self.offer(&Arc::new(cut));
        }
    }

    fn offer(&mut self, cut: &Arc<Cut>) {
        self.work += 10 * cut.members().len() as u64;
        let violation = self.support.violation(cut, &mut self.places);
        if violation >= MIN_VIOLATION {
            self.worst_violation = self.worst_violation.max(violation);
            self.found.push((violation / f64::from(cut.right_side()).sqrt(), Arc::clone(cut)));
        }
    }
}
