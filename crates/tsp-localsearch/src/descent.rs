//! A *descent* makes improving moves until the tour is a local optimum.

use tsp_core::{Cost, Distance, Interrupt, Problem};

use crate::kick::is_large;
use crate::method::LocalSearch;
use crate::moves::{Depths, LinKernighan, or_opt, strict_three_opt, three_opt, two_opt};
use crate::tour::{NEXT, Reversible, WorkingTour};

/// Checking this seldom makes reading the clock cheap compared with the moves. This value is not
/// tuned.
const CITIES_PER_INTERRUPT_CHECK: u32 = 256;

/// A tour, and the scratch space that a descent on it needs.
#[derive(Debug, Clone, Default)]
pub(crate) struct Descent<T> {
    pub tour: WorkingTour<T>,
    lin_kernighan: LinKernighan,
}

impl<T: Reversible> Descent<T> {
    /// Makes improving moves until no city is active or `interrupt` is due. Returns their gain.
    ///
    /// The descent also ends if its gain is exactly `restored_at`. It has then nearly always
    /// returned to the local optimum from before a kick, in which there is nothing more to find.
    pub fn run<D: Distance>(
        &mut self,
        method: LocalSearch,
        problem: &Problem<D>,
        interrupt: &Interrupt,
        restored_at: Option<Cost>,
    ) -> Cost {
        if self.is_done() {
            return 0;
        }
        let tour = &mut self.tour;
        tour.costs.ensure_cached(problem, &tour.order);
        let is_brief = restored_at.is_some() && is_large(problem.city_count());
        let depths = if is_brief { Depths::BRIEF } else { Depths::FULL };
        let mut gain = 0;
        let mut examined = 0;
        while let Some(city) = tour.active.pop() {
            let found = match method {
                LocalSearch::None => None,
                LocalSearch::TwoOpt => two_opt(problem, tour, city),
                LocalSearch::OrOpt => {
                    two_opt(problem, tour, city).or_else(|| or_opt(problem, tour, city))
                }
                LocalSearch::ThreeOpt => three_opt(problem, tour, city),
                LocalSearch::StrictThreeOpt => strict_three_opt(problem, tour, city),
                LocalSearch::Lk | LocalSearch::ForwardLk => {
                    let first_side = if method == LocalSearch::Lk { 0 } else { NEXT };
                    self.lin_kernighan.improve(problem, tour, city, first_side, depths)
                }
            };
            gain += found.unwrap_or(0);
            if restored_at == Some(gain) {
                tour.active.clear();
            }
            examined = (examined + 1) % CITIES_PER_INTERRUPT_CHECK;
            if examined == 0 && interrupt.is_due() {
                break;
            }
        }
        gain
    }

    pub fn is_done(&self) -> bool {
        self.tour.active.is_empty()
    }
}
