//! Interprets `EDGE_WEIGHT_TYPE`, including the types and keywords that LKH and Concorde add.

use std::sync::Arc;

use super::entries::Entries;
use super::grammar;
use crate::common::quoted;
use crate::{Choice, City, Cost, Distance, Metric, ReadError};

// These are LKH's defaults.
const EXACT_SCALE: f64 = 1000.0;
const GRID_SIZE: f64 = 1_000_000.0;

#[derive(Debug, Clone, Copy)]
pub(super) struct WeightType {
    pub rule: Rule,
    /// Each distance is multiplied by this before it is rounded.
    pub scale: f64,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Rule {
    Metric(Metric),
    /// An axis wraps round, so no k-d tree can find the neighbours.
    Wrapping(Wrapping),
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Wrapping {
    /// The distance is Euclidean on a torus.
    Torus { axes: usize, side: f64 },
    /// The time that the slowest of a diffractometer's three motors takes, in hundredths.
    Diffractometer { speeds: [f64; 3] },
}

impl WeightType {
    pub fn of(entries: &Entries) -> Result<Self, ReadError> {
        let entry = entries.get("EDGE_WEIGHT_TYPE").ok_or_else(|| {
            ReadError::new(
                "the file has no EDGE_WEIGHT_TYPE; add one, such as EUC_2D, or choose a metric",
            )
            .asking_for(Choice::Metric)
        })?;
        let name = entry.choice();
        let side = positive(entries, "GRID_SIZE")?.unwrap_or(GRID_SIZE);
        let refuse = |why: &str| {
            entry.error(format!("EDGE_WEIGHT_TYPE {} is not supported{why}", quoted(&entry.value)))
        };
        let rule = match name.as_str() {
            "EXACT_2D" => Rule::Metric(Metric::Euc2d),
            "EXACT_3D" => Rule::Metric(Metric::Euc3d),
            "TOR_2D" => Rule::Wrapping(Wrapping::Torus { axes: 2, side }),
            "TOR_3D" => Rule::Wrapping(Wrapping::Torus { axes: 3, side }),
            "XRAY1" => Rule::Wrapping(Wrapping::Diffractometer { speeds: [1.0; 3] }),
            "XRAY2" => Rule::Wrapping(Wrapping::Diffractometer { speeds: [1.25, 1.5, 1.15] }),
            "SPECIAL" | "DSJRAND" => {
                return Err(refuse(", since its distances are not in the file; give a matrix"));
            }
            _ => Rule::Metric(name.parse().map_err(|_| refuse(""))?),
        };
        let usual_scale = if name.starts_with("EXACT") { EXACT_SCALE } else { 1.0 };
        Ok(Self { rule, scale: positive(entries, "SCALE")?.unwrap_or(usual_scale) })
    }

    /// Returns how many coordinates a city has, or `None` if it may have two or three.
    pub fn axes(self) -> Option<usize> {
        match self.rule {
            Rule::Metric(Metric::Euclidean) => None,
            Rule::Metric(metric) => Some(if metric.allows_three_dimensions() { 3 } else { 2 }),
            Rule::Wrapping(Wrapping::Torus { axes, .. }) => Some(axes),
            Rule::Wrapping(Wrapping::Diffractometer { .. }) => Some(3),
        }
    }
}

fn positive(entries: &Entries, keyword: &str) -> Result<Option<f64>, ReadError> {
    let Some(entry) = entries.get(keyword) else { return Ok(None) };
    let value = entry.data().read(grammar::real).ok().filter(|&it| it > 0.0);
    value.map(Some).ok_or_else(|| entry.error(format!("{keyword} must be a number above 0")))
}

#[derive(Debug, Clone)]
pub(super) struct WrappingDistance {
    pub points: Arc<[[f64; 3]]>,
    pub wrapping: Wrapping,
    /// The scale applies only to a torus.
    pub scale: f64,
}

impl Distance for WrappingDistance {
    fn cost(&self, from: City, to: City) -> Cost {
        let (a, b) = (self.points[from as usize], self.points[to as usize]);
        let mut gaps = [0, 1, 2].map(|axis| (a[axis] - b[axis]).abs());
        let shorter_way = |gap: f64, full_turn: f64| gap.min((full_turn - gap).abs());
        let exact = match self.wrapping {
            Wrapping::Torus { side, .. } => {
                let squares = gaps.map(|gap| shorter_way(gap, side).powi(2));
                self.scale * squares.iter().sum::<f64>().sqrt()
            }
            Wrapping::Diffractometer { speeds } => {
                gaps[0] = shorter_way(gaps[0], 360.0);
                let times = gaps.into_iter().zip(speeds).map(|(gap, speed)| gap / speed);
                100.0 * times.fold(0.0, f64::max)
            }
        };
        (exact + 0.5) as Cost
    }
}
