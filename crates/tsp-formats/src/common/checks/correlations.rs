//! A matrix of correlations whose diagonal has been left out.

use super::{row, sample};
use crate::{Instance, Warning};

const SAMPLED_ROWS: usize = 50;

/// Correlations are symmetric and lie between -1 and 1. Unlike distances, some are usually negative.
pub(super) fn check(instance: &Instance) -> Option<Warning> {
    let cells = || sample(instance, SAMPLED_ROWS).flat_map(|city| row(instance, city));
    let are_correlations = instance.is_symmetric()
        && cells().all(|cell| cell.abs() <= 1.0)
        && cells().any(|cell| cell < 0.0 && cell != -1.0)
        && cells().any(|cell| cell > 0.0);
    are_correlations.then(|| {
        Warning::doubt(
            "the cells lie between -1 and 1, as correlations do, so the shortest tour may put unlike \
             rows side by side; give distances, such as 1 minus the correlation",
        )
    })
}
