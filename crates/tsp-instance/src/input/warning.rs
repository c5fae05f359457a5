//! What is odd about an input that could be read all the same.

use std::fmt;

use crate::{Instance, KdTree, Metric};

/// Something odd about an input that could be read all the same.
#[derive(Debug, Clone, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Warning {
    /// The file claims to be symmetric, but its distances are not.
    Asymmetric,
    /// The metric rounds to whole numbers, and many cities are less than 1 apart.
    RoundingRuinsDistances(Metric),
    /// Only one triangle of a chart is filled in, so it is taken to hold both ways.
    MirroredTriangle,
    /// This line begins as a comment does, but has coordinates, so it is taken for a city.
    CommentReadAsCity(usize),
    /// This many of the GeoJSON's shapes are not points.
    IgnoredShapes(usize),
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MirroredTriangle => {
                formatter.write_str("half of the chart is empty, so each distance holds both ways")
            }
            Self::CommentReadAsCity(line) => {
                write!(
                    formatter,
                    "line {line} begins with # but has coordinates, so it is a city"
                )?;
                formatter.write_str("; a comment needs a space after the #")
            }
            Self::IgnoredShapes(count) => {
                write!(formatter, "shapes that are not points are left out: {count}")
            }
            Self::Asymmetric => {
                write!(formatter, "the file says TYPE: TSP, but its matrix is asymmetric")?;
                write!(formatter, ", and is used as it stands")
            }
            Self::RoundingRuinsDistances(metric) => {
                write!(
                    formatter,
                    "{metric} rounds to whole numbers, but most neighbours are less"
                )?;
                write!(formatter, " than 1 apart; scale the coordinates, or choose `euclidean`")
            }
        }
    }
}

/// Warns if most of a sample of cities are less than 1 from their nearest distinct neighbour.
pub(crate) fn check_rounding(instance: &Instance) -> Option<Warning> {
    const SAMPLE: usize = 1000;
    let metric = instance.metric().filter(|metric| !metric.is_real() && *metric != Metric::Geo)?;
    let mut points = instance.points()?.to_vec();
    if points.iter().flatten().all(|value| value.fract() == 0.0) {
        return None;
    }
    points.sort_unstable_by(|a, b| a.partial_cmp(b).expect("coordinates are finite"));
    points.dedup();
    // A strip of the plane has the density of the whole, which a scattered sample has not.
    let start = points.len().saturating_sub(100 * SAMPLE) / 2;
    let strip = points[start..points.len() - start].iter().copied();
    let exact = Instance::from_points(strip, Metric::Euclidean).ok()?;
    let tree = KdTree::new(&exact)?;
    let sample = (0..exact.city_count() as u32).step_by(exact.city_count().div_ceil(SAMPLE));
    let is_crowded = |&city: &u32| {
        tree.nearest(city)
            .is_some_and(|near| (exact.cost(city, near) as f64) < exact.cost_per_unit())
    };
    (2 * sample.clone().filter(is_crowded).count() > sample.len())
        .then_some(Warning::RoundingRuinsDistances(metric))
}
