//! A descent: improving moves, one after another, until the tour is a local optimum.

use tsp_instance::{Cost, Distance, Interrupt, Problem};

use crate::kick::is_large;
use crate::method::LocalSearch;
use crate::moves::{Depths, LinKernighan, or_opt, strict_three_opt, three_opt, two_opt};
use crate::tour::{NEXT, Reversible, WorkingTour};

/// Enough to make reading the clock cheap beside the moves. A judgement, not measured.
const CITIES_PER_INTERRUPT_CHECK: u32 = 256;

/// A tour and the means to take it down to a local optimum.
#[derive(Debug, Clone, Default)]
pub(crate) struct Descent<T> {
    pub tour: WorkingTour<T>,
    lin_kernighan: LinKernighan,
}

impl<T: Reversible> Descent<T> {
    /// Makes improving moves until no city is active or `interrupt` is due. Returns their gain.
    ///
    /// A gain of exactly `restored_at` ends it too. That is nearly always the local optimum from
    /// before a kick, in which there is nothing more to find.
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
        tour.costs.measure(problem, &tour.order);
        let is_brief = restored_at.is_some() && is_large(problem.city_count());
        let depths = if is_brief { Depths::BRIEF } else { Depths::FULL };
        let mut gain = 0;
        let mut looks = 0;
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
            looks = (looks + 1) % CITIES_PER_INTERRUPT_CHECK;
            if looks == 0 && interrupt.is_due() {
                break;
            }
        }
        gain
    }

    pub fn is_done(&self) -> bool {
        self.tour.active.is_empty()
    }
}
