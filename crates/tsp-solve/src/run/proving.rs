//! Proofs of optimality: the full proof after a search, and the quick proof that replaces the
//! search on small instances.

use std::time::{Duration, Instant};

use tsp_prove::{Proof, Prover};

use super::observers::Observers;
use super::pipeline::{Ending, Pipeline};
use super::proof_limits::ProofLimits;
use crate::reduce::Reduction;
use crate::solution::bound::{for_half_of_time, held_karp_bound};
use crate::{Instance, Interrupt, Length, StopReason, Tour};

/// On uniform points, a proof without an initial tour takes half as long as `auto` at 50 and 75
/// cities, and equally long at 100. With asymmetric costs it takes longer.
const MAX_CITIES_FOR_QUICK_PROOF: usize = 80;
/// The work allowed per pair of cities. It makes a quick proof give up after about as long as the
/// search would take.
const QUICK_WORK_PER_PAIR: u64 = 800;
/// The work limit shrinks only linearly below this many cities, because the search's time also
/// falls more slowly there.
const MIN_CITIES_FOR_WORK_LIMIT: usize = 50;
/// The Held-Karp bound is computed first if there are at least this many cities, or less than
/// `FIRST_CUTS_TIME_PER_CITY` per city is left. It is reported until the cutting planes exceed it.
/// These values are not tuned.
const MIN_CITIES_FOR_HELD_KARP: usize = 1500;
const FIRST_CUTS_TIME_PER_CITY: Duration = Duration::from_millis(10);

/// The result of a proof, in terms of the user's problem.
pub(super) struct ProofOutcome {
    /// The proof's own best answer, if it has one.
    pub answer: Option<Tour>,
    pub bound: Option<Length>,
    pub reason: StopReason,
    pub tolerance: f64,
}

impl Pipeline<'_> {
    /// Tries to solve a small instance by proof alone, in about the time that `auto` would search.
    /// It needs no initial tour.
    ///
    /// This is done only with exact integer costs. A proof with a tolerance could accept a longer
    /// tour than the search would find.
    pub fn quick_proof(&self, observers: &Observers<'_, '_>) -> Option<ProofOutcome> {
        let driver = self.set_up.driver;
        let instance = driver.closed.instance();
        let cities = instance.city_count();
        let is_exact = instance.is_whole() && !instance.is_rounded();
        let is_wanted = is_exact && (self.proving.is_some() || !driver.settings.has_stop_rule());
        let is_quick = cities <= MAX_CITIES_FOR_QUICK_PROOF && instance.is_symmetric();
        if !(is_wanted && is_quick && self.set_up.strategy.is_auto() && driver.ranks.is_leader()) {
            return None;
        }
        let mut prover = Prover::new(instance).interrupt(driver.interrupt.clone()).max_work(
            QUICK_WORK_PER_PAIR * (cities * cities.max(MIN_CITIES_FOR_WORK_LIMIT)) as u64,
        );
        if let Some(initial) = self.initial_tour() {
            prover = prover.initial_tour(driver.closed.close(initial).ok()?);
        }
        let proof = prover.run().ok().filter(Proof::is_complete)?;
        self.report(&proof, None, observers);
        Some(self.verdict(&proof, None, StopReason::Optimal))
    }

    /// Runs the requested proof, starting from the search's `answer`. Only the leader rank runs it.
    pub fn full_proof(
        &self,
        answer: &Tour,
        ending: &Ending,
        observers: &Observers<'_, '_>,
    ) -> Option<ProofOutcome> {
        let ProofLimits { interrupt, deadline, .. } = self.proving.as_ref()?;
        let driver = self.set_up.driver;
        let is_over = matches!(ending.reason, StopReason::Optimal | StopReason::Interrupted);
        if is_over || !driver.ranks.is_leader() {
            return None;
        }
        if let Some(search) = &ending.search {
            observers.cache_state(search.as_ref());
        }
        let instance = driver.closed.instance();
        let floor = quick_bound(instance, interrupt, *deadline);
        observers.observe_proof(floor, Some(answer));
        if matches!(floor, Some(Length::Integer(_))) && floor == Some(driver.closed.length(answer))
        {
            let reason = StopReason::Optimal;
            return Some(ProofOutcome { answer: None, bound: floor, reason, tolerance: 0.0 });
        }
        let proof = Prover::new(instance)
            .initial_tour(driver.closed.close(answer).ok()?)
            .interrupt(interrupt.clone())
            .on_progress(|proof| self.report(proof, floor, observers))
            .run()
            .ok()?;
        self.report(&proof, floor, observers);
        Some(self.verdict(&proof, floor, driver.why_interrupted()))
    }

    fn report(&self, proof: &Proof, floor: Option<Length>, observers: &Observers<'_, '_>) {
        let answer = proof.tour().map(|tour| self.set_up.driver.closed.lift(tour.clone()));
        observers.observe_proof(higher(floor, proof.lower_bound()), answer.as_ref());
    }

    /// Converts `proof` to the user's problem. `floor` is a lower bound that was already known.
    fn verdict(
        &self,
        proof: &Proof,
        floor: Option<Length>,
        reason_if_incomplete: StopReason,
    ) -> ProofOutcome {
        let closed = self.set_up.driver.closed;
        let answer = proof.tour().map(|tour| self.in_order(closed.lift(tour.clone())));
        let bound = higher(floor, proof.lower_bound());
        if !proof.is_complete() {
            return ProofOutcome { answer, bound, reason: reason_if_incomplete, tolerance: 0.0 };
        }
        ProofOutcome { answer, bound, reason: StopReason::Optimal, tolerance: proof.tolerance() }
    }
}

fn higher(one: Option<Length>, other: Option<Length>) -> Option<Length> {
    if one > other { one } else { other }
}

/// Computes the Held-Karp bound, if the proof may take long to exceed it.
fn quick_bound(
    instance: &Instance,
    interrupt: &Interrupt,
    deadline: Option<Instant>,
) -> Option<Length> {
    let cities = instance.city_count();
    let first_cuts_end = Instant::now() + FIRST_CUTS_TIME_PER_CITY * cities as u32;
    if cities < MIN_CITIES_FOR_HELD_KARP
        && deadline.is_none_or(|deadline| deadline > first_cuts_end)
    {
        return None;
    }
    Some(held_karp_bound(instance, &for_half_of_time(interrupt, deadline)).ok()?.length)
}
