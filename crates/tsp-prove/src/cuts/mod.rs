//! *Separation*: finding cuts that the linear programme's solution violates.
//!
//! All of this works in floating point, and may miss a cut or find a useless one. It cannot make a false one.

mod blossoms;
mod combs;
mod cut;
mod dominoes;
mod drawing;
mod paths;
mod planarity;
mod pool;
mod subtours;
mod support;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::sync::Arc;

use tsp_instance::{Interrupt, Random};

pub use self::cut::{Cut, Place, Places};
pub use self::pool::Pool;
use self::support::Skeleton;
pub use self::support::{NEAR, Support};

const LEAST_VIOLATION: f64 = 1e-3;
/// The search for combs assumes that every border carries 2, so it waits while one lacks more than this.
const THIN_BORDER: f64 = 0.2;
/// A round adds the few cuts, and one more for so many vertices. Three times as many gained nothing.
const FEW_CUTS: usize = 20;
const VERTICES_FOR_CUT: usize = 10;

/// One search for cuts.
pub struct Separation<'a> {
    support: &'a Support,
    places: Places,
    /// Each with its merit.
    found: Vec<(f64, Arc<Cut>)>,
    worst_violation: f64,
    /// Whether some subtour cut is violated by much.
    pub has_thin_border: bool,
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
            has_thin_border: false,
            work: 0,
        }
    }

    /// The violated cuts, the best first.
    pub fn run(
        &mut self,
        pools: [&Pool; 2],
        random: &mut Random,
        interrupt: &Interrupt,
    ) -> Vec<Arc<Cut>> {
        let vertices = self.support.vertex_count();
        self.work += 1000 * vertices as u64;
        self.offer_new(subtours::separate(self.support, random, interrupt));
        self.has_thin_border = self.worst_violation > THIN_BORDER;
        for cut in pools.iter().flat_map(|pool| pool.cuts()) {
            self.offer(cut);
        }
        let skeleton = &Skeleton::new(self.support);
        self.offer_new(blossoms::separate(skeleton));
        if !self.has_thin_border {
            let (combs, work) = combs::separate(skeleton, random, interrupt);
            self.offer_new(combs);
            self.work += work;
        }
        self.found.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut seen = HashSet::new();
        let cuts = self.found.drain(..).map(|(_, cut)| cut);
        cuts.filter(|cut| seen.insert(Arc::clone(cut)))
            .take(FEW_CUTS + vertices / VERTICES_FOR_CUT)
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
        if violation >= LEAST_VIOLATION {
            self.worst_violation = self.worst_violation.max(violation);
            self.found.push((violation / f64::from(cut.least()).sqrt(), Arc::clone(cut)));
        }
    }
}
