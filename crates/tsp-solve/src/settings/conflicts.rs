//! Checks for combinations of settings that conflict, in the published algorithms.

use crate::{
    Algorithm, CrossoverKind, Instance, MutationKind, Representation, SelectionKind, Settings,
    SolveError, Survival,
};

/// The shares of `hga`'s population that undergo each operator.
pub(crate) struct HgaShares {
    pub crossover: f64,
    pub two_opt: f64,
    pub or_opt: f64,
}

impl HgaShares {
    /// Unset shares default to those of the paper's variant with all three operators.
    pub fn new(settings: &Settings) -> Self {
        Self {
            crossover: settings.crossover_share.unwrap_or(0.5),
            two_opt: settings.two_opt_share.unwrap_or(0.25),
            or_opt: settings.or_opt_share.unwrap_or(0.25),
        }
    }
}

/// Refuses settings that are each in range but make no sense together.
pub(super) fn check(settings: &Settings) -> Result<(), SolveError> {
    check_shares(settings)?;
    check_mutation_kind(settings)?;
    check_mutation_amounts(settings)?;
    check_tournament_size(settings)?;
    check_survival(settings)?;
    check_representation(settings)
}

fn check_shares(settings: &Settings) -> Result<(), SolveError> {
    /// Decimal shares that add up to 1 may give a little more in binary.
    const ROUNDING: f64 = 1e-9;
    let shares = HgaShares::new(settings);
    let total = shares.crossover + shares.two_opt + shares.or_opt;
    if total <= 0.0 || total > 1.0 + ROUNDING {
        let reason = format!(
            "and the other two shares must add up to more than 0 and at most 1, not {total}"
        );
        return Err(SolveError::invalid("crossover-share", reason));
    }
    Ok(())
}

/// For two algorithms, the mutation chooses between the paper's two variants.
fn check_mutation_kind(settings: &Settings) -> Result<(), SolveError> {
    let Some(mutation) = settings.mutation else { return Ok(()) };
    let algorithm = settings.chosen_algorithm();
    let [usual, other] = match algorithm {
        Algorithm::GpxGa => [MutationKind::DoubleBridge, MutationKind::None],
        Algorithm::Fogel => [MutationKind::Inversion, MutationKind::Swap],
        _ => return Ok(()),
    };
    if mutation != usual && mutation != other {
        let reason = format!("must be {usual} or {other} for `{algorithm}`");
        return Err(SolveError::invalid("mutation", reason));
    }
    Ok(())
}

fn check_mutation_amounts(settings: &Settings) -> Result<(), SolveError> {
    let mutates = match settings.mutation {
        Some(kind) => kind != MutationKind::None,
        None => settings.chosen_algorithm() != Algorithm::BroodGa,
    };
    let reason = "has no use without a mutation";
    if !mutates && settings.mutation_rate.is_some() {
        return Err(SolveError::invalid("mutation-rate", reason));
    }
    if !mutates && settings.mutations.is_some() {
        return Err(SolveError::invalid("mutations", reason));
    }
    Ok(())
}

fn check_tournament_size(settings: &Settings) -> Result<(), SolveError> {
    let has_tournaments = match settings.selection {
        Some(kind) => kind == SelectionKind::Tournament,
        None => settings.chosen_algorithm() == Algorithm::Ga,
    };
    if settings.tournament_size.is_some() && !has_tournaments {
        return Err(SolveError::invalid("tournament-size", "needs the selection `tournament`"));
    }
    Ok(())
}

/// `gpx-ga` supports only the two survival rules that its paper tried.
fn check_survival(settings: &Settings) -> Result<(), SolveError> {
    let is_tried =
        matches!(settings.survival, None | Some(Survival::Diversity | Survival::Truncation));
    if settings.chosen_algorithm() == Algorithm::GpxGa && !is_tried {
        return Err(SolveError::invalid(
            "survival",
            "must be diversity or truncation for `gpx-ga`",
        ));
    }
    Ok(())
}

/// The crossover decides the representation. Only the one-point crossover has a choice.
fn check_representation(settings: &Settings) -> Result<(), SolveError> {
    let Some(wanted) = settings.representation else { return Ok(()) };
    let crossover = match settings.crossover {
        Some(kind) => kind,
        None if settings.chosen_algorithm() == Algorithm::Ga => CrossoverKind::Hx,
        None => CrossoverKind::Eax,
    };
    let needed = crossover.create::<Instance>().representation();
    let takes_keys = crossover == CrossoverKind::Opx;
    if wanted == needed || (takes_keys && wanted == Representation::RandomKey) {
        return Ok(());
    }
    let also = if takes_keys { " or random-key" } else { "" };
    let reason = format!("must be {needed}{also} for the crossover `{crossover}`");
    Err(SolveError::invalid("representation", reason))
}
