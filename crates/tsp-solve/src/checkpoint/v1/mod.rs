//! Reads version 1 checkpoints, which omit everything that release 0.1.0 could recompute.
//!
//! This module recomputes those values exactly as that release did. Its rules and constants are
//! deliberate copies and are frozen: do not update them when the solver is changed or retuned.

mod auto;
mod fingerprint;
mod layout;
mod numbering;

pub(super) use self::auto::upgrade_auto;
pub(super) use self::fingerprint::fingerprint;
pub(super) use self::numbering::numbering;
use crate::{Algorithm, Settings, Survival};

/// The saved `settings`, with the defaults that the saved search depends on.
pub(super) fn with_defaults(mut settings: Settings) -> Settings {
    if settings.chosen_algorithm() == Algorithm::Eax {
        settings.population.get_or_insert(100);
    }
    if settings.chosen_algorithm() == Algorithm::Ga {
        settings.survival.get_or_insert(Survival::Elitism);
    }
    settings
}
