//! Version 1, which left out whatever release 0.1.0 could work out again.
//!
//! This module works those things out as that release did. Its rules and numbers are deliberate
//! copies, and are frozen: they must not follow the solver when that is changed or retuned.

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
