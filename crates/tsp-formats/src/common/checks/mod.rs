//! Checks every instance for likely mistakes: input that is valid, but probably does not say what
//! its author meant.
//!
//! The thresholds in this folder are not tuned.

mod correlations;
#[cfg(feature = "tables")]
mod degrees;
mod diagonal;
mod far;
mod globe;
mod no_road;
mod rounding;
mod triangle;

#[cfg(feature = "tables")]
pub(crate) use self::degrees::{could_be_degrees, degrees_as_plane, look_like_degrees};
use super::{Kind, quoted};
use crate::{City, Input, Instance, InstanceError, Length};

#[cfg(feature = "tables")]
impl Input {
    /// Wraps an instance from a caller's array, and adds the warnings that a file would get.
    #[doc(hidden)]
    pub fn checked(instance: Instance, is_metric_chosen: bool) -> Result<Self, InstanceError> {
        check(Self::of_array(instance, is_metric_chosen))
    }

    /// Works like [`Input::checked`] for a caller's list of edges, where a zero is a real cost.
    #[doc(hidden)]
    pub fn checked_edges(instance: Instance) -> Result<Self, InstanceError> {
        check(Self { kind: Kind::Edges, ..Self::new(instance) })
    }

    /// Wraps an array, and warns if its points look like degrees, since it has no headings to say
    /// so.
    pub(crate) fn of_array(instance: Instance, is_metric_chosen: bool) -> Self {
        let may_be_degrees = !is_metric_chosen && instance.points().is_some_and(look_like_degrees);
        let warnings = may_be_degrees.then(|| degrees_as_plane(false));
        Self { warnings: warnings.into_iter().collect(), ..Self::new(instance) }
    }
}

/// Adds a warning for each likely mistake. Only a triangle of zeros is also repaired.
pub(crate) fn check(mut input: Input) -> Result<Input, InstanceError> {
    if input.instance.points().is_some() {
        input.warnings.extend(rounding::check(&input.instance));
    } else if input.instance.sparse_road_count().is_none() {
        input = check_matrix(input)?;
    }
    let misplaced = globe::check(&input).or_else(|| far::check(&input));
    input.warnings.extend(misplaced);
    Ok(input)
}

fn check_matrix(mut input: Input) -> Result<Input, InstanceError> {
    let zeros = triangle::of_zeros(&input.instance);
    if let Some(zeros) = zeros {
        input = triangle::repair(input, zeros)?;
    }
    let instance = &input.instance;
    input.warnings.extend(diagonal::check(instance).or_else(|| correlations::check(instance)));
    if matches!(input.kind, Kind::Reply | Kind::Other) {
        // TSPLIB cannot express a missing road, and a list of edges just omits it, so zeros in
        // those formats are intended.
        input.warnings.extend(no_road::check(&input.instance));
    }
    Ok(input)
}

/// Names a city for a message, by its number and by its label if it has one.
pub(crate) fn city_name(instance: &Instance, city: City) -> String {
    let number = instance.number(city);
    match instance.label(city).filter(|label| !label.is_empty()) {
        Some(label) => format!("city {number} ({})", quoted(label)),
        None => format!("city {number}"),
    }
}

/// Up to `count` cities, spread evenly over the instance.
fn sample(instance: &Instance, count: usize) -> impl Iterator<Item = City> + Clone + use<> {
    let cities = instance.city_count();
    (0..cities as City).step_by(cities.div_ceil(count))
}

/// The lengths of the roads that leave `from`.
fn row(instance: &Instance, from: City) -> impl Iterator<Item = f64> {
    let legs = instance.possible_successors(from).filter_map(move |to| instance.leg(from, to));
    legs.map(Length::as_f64)
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}
