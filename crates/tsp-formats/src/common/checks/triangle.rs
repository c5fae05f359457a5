//! Detects a matrix with zeros on one side of the diagonal, whose author gave each distance only
//! once.

use crate::common::Kind;
use crate::{City, Input, Instance, InstanceError, Warning};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Triangle {
    Upper,
    Lower,
}

impl Triangle {
    /// Yields, for each cell of this triangle, whether it is zero.
    fn zeros(self, instance: &Instance) -> impl Iterator<Item = bool> {
        let cities = instance.city_count() as City;
        (0..cities).flat_map(move |from| {
            let columns = if self == Self::Upper { from + 1..cities } else { 0..from };
            columns.map(move |to| instance.leg(from, to).is_some_and(|leg| leg.as_f64() == 0.0))
        })
    }
}

/// Returns the triangle that is all zeros, provided that most of the other triangle is not.
pub(super) fn of_zeros(instance: &Instance) -> Option<Triangle> {
    let cities = instance.city_count();
    if cities < 3 || instance.is_symmetric() {
        return None;
    }
    let is_mostly_filled = |triangle: Triangle| {
        4 * triangle.zeros(instance).filter(|&is_zero| is_zero).count() < cities * (cities - 1)
    };
    [(Triangle::Lower, Triangle::Upper), (Triangle::Upper, Triangle::Lower)]
        .into_iter()
        .find(|&(one, other)| one.zeros(instance).all(|is_zero| is_zero) && is_mostly_filled(other))
        .map(|(zeros, _)| zeros)
}

/// Mirrors the other triangle over the `zeros`, unless the file says that each direction is meant.
pub(super) fn repair(mut input: Input, zeros: Triangle) -> Result<Input, InstanceError> {
    if matches!(input.kind, Kind::Tsplib { is_asymmetric: true } | Kind::Edges) {
        let name = if zeros == Triangle::Upper { "upper" } else { "lower" };
        input.warnings.push(Warning::doubt(format!(
            "the {name} triangle of the matrix is all zeros, which are taken for free roads; if each \
             distance holds both ways, give only the other triangle"
        )));
        return Ok(input);
    }
    input.instance = input.instance.mirrored(zeros == Triangle::Lower)?;
    input.warnings.retain(|warning| *warning != Warning::Asymmetric);
    input.warnings.push(Warning::MirroredTriangle);
    Ok(input)
}
