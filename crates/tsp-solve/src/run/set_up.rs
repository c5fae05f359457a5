//! Builds a search for a reduced problem, or restores one from a checkpoint.

use std::time::Instant;

use tsp_heuristics::Exact;
use tsp_instance::{Search, Snapshot};

use super::driver::Driver;
use crate::reduce::Reduction;
use crate::roads::{self, Attempt, Avoid};
use crate::strategy::{Prepared, Strategy};
use crate::{Checkpoint, SolveError, Tour};

/// The search that a checkpoint holds.
#[derive(Clone, Copy)]
pub(super) struct Saved<'a> {
    pub checkpoint: &'a Checkpoint,
    /// This is `None` if the saved city numbering could not be read.
    pub snapshot: Option<&'a [u8]>,
}

/// Where a search has come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    New,
    Restored,
    /// The saved search could not be restored, so this one begins from the saved best tour.
    BestTour,
}

pub(super) struct Ready {
    pub search: Box<dyn Search>,
    pub origin: Origin,
}

pub(super) struct SetUp<'a> {
    pub driver: &'a Driver<'a>,
    pub strategy: &'a Strategy<'a>,
    pub saved: Option<Saved<'a>>,
    pub deadline: Option<Instant>,
}

impl SetUp<'_> {
    /// Builds the search. Returns `None` if the run is interrupted first. `initial` uses the user's
    /// numbering.
    pub fn finish(&self, initial: Option<&Tour>) -> Result<Option<Ready>, SolveError> {
        let Self { driver, strategy, .. } = self;
        let instance = driver.form.instance();
        if strategy.is_exact() {
            return Ok(Some(Ready {
                search: Box::new(Exact::new(instance)?),
                origin: Origin::New,
            }));
        }
        let initial = initial.map(|tour| driver.reduce(tour)).transpose()?;
        let prepared = strategy.prepare(instance, initial, driver.interrupt)?;
        let on_roads = self.start_on_roads(prepared.as_ref());
        let Some(mut prepared) = prepared else { return Ok(None) };
        let mut origin = Origin::New;
        if on_roads.is_some() {
            // Any saved search is dropped here. Its best tour still used a missing road, so this
            // start is better.
            prepared.start = on_roads;
        } else if let Some(saved) = self.saved {
            let mut search = strategy.search(prepared.clone())?;
            if self.restore(search.as_mut(), saved) {
                return Ok(Some(Ready { search, origin: Origin::Restored }));
            }
            if driver.interrupt.is_due() {
                return Ok(None);
            }
            tracing::info!("the saved search cannot be restored");
            prepared.start = Some(driver.reduce(&saved.checkpoint.best)?);
            origin = Origin::BestTour;
        }
        Ok(Some(Ready { search: strategy.search(prepared)?, origin }))
    }

    /// Restores `search` from `saved`, and returns whether that succeeded.
    fn restore(&self, search: &mut dyn Search, saved: Saved<'_>) -> bool {
        let instance = self.driver.form.instance();
        let interrupt = self.driver.interrupt;
        let Some(snapshot) = saved.snapshot else { return false };
        let Some(snapshot) = saved.checkpoint.upgrade(snapshot, instance, interrupt) else {
            return false;
        };
        search.restore_unless_interrupted(&mut Snapshot::read(&snapshot), interrupt).is_some()
            && instance.missing_fixed_edge(&search.best_tour()).is_none()
    }

    /// Whether the road search applies. Only a distance table can have missing roads. Algorithms
    /// other than `auto`, `eax`, `clk` and `local` just treat them as very long.
    pub fn may_search_roads(&self) -> bool {
        self.strategy.is_fast() && self.driver.closed.instance().points().is_none()
    }

    /// If the prepared tour uses a missing road, looks for an initial tour that does not.
    ///
    /// The result may depend on timing, so the leader searches alone and sends it to the other
    /// ranks.
    fn start_on_roads(&self, prepared: Option<&Prepared>) -> Option<Tour> {
        let Driver { closed, ranks, .. } = self.driver;
        if !self.may_search_roads() {
            return None;
        }
        if let Some(saved) = self.saved
            && let Ok(best) = closed.close(&saved.checkpoint.best)
            && !Avoid::MissingRoads.rules_out_tour(closed, &best)
        {
            return None;
        }
        let found = match prepared {
            Some(prepared) if ranks.is_leader() => self.repair_start(prepared),
            _ => None,
        };
        ranks.leaders_value(found)
    }

    fn repair_start(&self, prepared: &Prepared) -> Option<Tour> {
        let Driver { closed, form, settings, interrupt, .. } = *self.driver;
        let takes_missing_road = |tour: &Tour| {
            Avoid::MissingRoadsAndStandIns.rules_out_tour(closed, &form.lift(tour.clone()))
        };
        let start = prepared.first_tour(interrupt)?;
        if !takes_missing_road(&start) {
            return None;
        }
        // Where few roads are missing, a local search is enough.
        let descended = self.strategy.descend(prepared, start, interrupt);
        if !takes_missing_road(&descended)
            || self.driver.meets_target(&self.driver.answer(descended.clone()))
        {
            return Some(descended);
        }
        let attempt = Attempt::first(settings.chosen_seed(), self.deadline);
        let found = roads::find_tour(closed, &form.lift(descended), attempt, interrupt)?;
        Some(form.reduce(&found))
    }
}
