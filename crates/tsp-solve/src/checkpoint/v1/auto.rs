//! The snapshot of `auto` in version 1, which lacked the rounds to come and the layout of the regions.
//! The other searches' snapshots are the same in version 2.

use tsp_instance::{Random, Snapshot};

use super::layout::Layout;
use crate::{Instance, Interrupt};

const MAX_POPULATION_ENTRIES: usize = 6_000_000;
const REGION_CITIES: usize = 20_000;

/// Converts a version 1 `snapshot` of a search on `reduced` to version 2. Returns `None` if it is
/// damaged or `interrupt` fires first.
pub(crate) fn upgrade_auto(
    snapshot: &[u8],
    reduced: &Instance,
    seed: u64,
    interrupt: &Interrupt,
) -> Option<Vec<u8>> {
    let mut reader = Snapshot::read(snapshot);
    let _population = reader.number()?;
    let regions = reader.count(reduced.city_count().div_ceil(1000))?;
    let round_number = reader.count(usize::MAX)?;
    let has_ended = reader.number()? != 0;
    // Skip the round's time, the two work counters of the earlier rounds, and their best tour.
    for _ in 0..3 {
        reader.number()?;
    }
    reader.bytes()?;
    let has_search = reader.number()? != 0;

    let mut before = Snapshot::default();
    let rounds = standard_rounds(reduced);
    // In version 2, a round counts as pending until it has been set up.
    let begun = if has_search || has_ended { round_number } else { round_number.saturating_sub(1) };
    let to_come = rounds.get(begun..).unwrap_or_default();
    before.push(to_come.len() as u64);
    for round in to_come {
        before.push(round.population as u64);
        before.push(round.regions as u64);
    }

    let mut after = Snapshot::default();
    if has_search && regions > 1 {
        let round_seed = Random::stream(seed, round_number as u64, 0).bits();
        let layout = Layout::new(reduced, regions, round_seed, interrupt)?;
        after.push_lists(layout.regions.iter().map(Vec::as_slice));
        after.push(layout.seam_pieces as u64);
        // The batch has no finished regions.
        after.push(0);
    }
    Some([before.as_bytes(), snapshot, after.as_bytes()].concat())
}

struct Round {
    population: usize,
    regions: usize,
}

/// The rounds that followed the descent when no limit was given.
fn standard_rounds(reduced: &Instance) -> Vec<Round> {
    let cities = reduced.city_count();
    let members = (5_000_000 / cities).clamp(24, 400);
    let populations = if members >= 200 {
        vec![members / 5, members * 3 / 10, members / 2]
    } else {
        vec![members]
    };
    let round = |population: usize| {
        let wanted = cities / REGION_CITIES.max(400 * population);
        let needed = (cities * population).div_ceil(MAX_POPULATION_ENTRIES);
        let most = if reduced.points().is_some() { cities / REGION_CITIES } else { 1 };
        let regions = wanted.max(needed).min(most).max(1);
        Round {
            population: population.min(MAX_POPULATION_ENTRIES * regions / cities).max(6),
            regions,
        }
    };
    populations.into_iter().map(round).collect()
}
