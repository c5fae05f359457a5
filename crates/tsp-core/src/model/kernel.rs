//! Chooses the distance formula for an instance.
//!
//! A *kernel* is a distance formula together with its data. Every search is compiled once for each
//! variant of [`Kernel`], so a new variant adds build time. Make a new formula a [`General`] unless
//! that is measurably slower.

use std::borrow::Cow;
use std::sync::Arc;

use crate::model::distance::{AlongAxes, Distance, Doubled, Rounded, RoundedBy, RoundedUp, Table};
use crate::model::general::General;
use crate::model::globe::{Ellipsoid, Geo, GeoMetres, GreatCircle};
use crate::model::metric::{Norm, geo_radians};
use crate::{City, Cost, Metric};

/// Above this many points, the kernel shares the instance's coordinates where it can, and makes no
/// copy. That is slower, but such large instances are searched in regions, which have their own
/// kernels.
const MAX_COPIED_POINTS: usize = 4_000_000;

#[derive(Debug, Clone)]
pub(crate) enum Kernel {
    Rounded(Rounded),
    RoundedUp(RoundedUp),
    NarrowTable(Table<i32>),
    WideTable(Table<i64>),
    Doubled(Doubled<Table<i64>>),
    General(General),
}

/// Evaluates `$body` with `$distance` bound to the formula inside a [`Kernel`].
macro_rules! with_distance {
    ($kernel:expr, $distance:ident => $body:expr) => {
        match $kernel {
            Kernel::Rounded($distance) => $body,
            Kernel::RoundedUp($distance) => $body,
            Kernel::NarrowTable($distance) => $body,
            Kernel::WideTable($distance) => $body,
            Kernel::Doubled($distance) => $body,
            Kernel::General($distance) => $body,
        }
    };
}
pub(crate) use with_distance;

impl Kernel {
    /// Builds the kernel for `points`. `scale` is the cost of one unit of length, which is 1 unless
    /// the metric is real.
    pub fn for_points(
        points: &Arc<[[f64; 3]]>,
        metric: Metric,
        scale: f64,
        free: Option<City>,
    ) -> Self {
        let is_as_given = matches!(metric, Metric::Euc2d | Metric::Euc3d) && free.is_none();
        if is_as_given && points.len() > MAX_COPIED_POINTS {
            return Self::General(General::Spatial(Arc::clone(points)));
        }
        let mut points = Cow::Borrowed(&points[..]);
        if let Some(free) = free {
            points.to_mut()[free as usize] = [f64::NAN, f64::NAN, 0.0];
        }
        let planar = |convert: &dyn Fn(f64) -> f64| -> Arc<[[f64; 2]]> {
            points.iter().map(|point| [convert(point[0]), convert(point[1])]).collect()
        };
        let flat = points.iter().all(|point| point[2] == 0.0);
        let embedded = || points.iter().map(|&point| metric.embed(point)).collect();
        match metric {
            Metric::Euc2d | Metric::Euc3d | Metric::Euclidean if flat => {
                Self::Rounded(Rounded(planar(&|value| value * scale)))
            }
            Metric::Ceil2d | Metric::Att => Self::RoundedUp(RoundedUp {
                points: planar(&|value| value),
                divisor: if metric == Metric::Att { 10.0 } else { 1.0 },
            }),
            Metric::Geo => Self::General(General::from_distance(Geo(planar(&geo_radians)))),
            Metric::Haversine => {
                Self::General(General::Globe(GreatCircle { points: embedded(), scale }))
            }
            Metric::Geom => Self::General(General::from_distance(GeoMetres(embedded()))),
            Metric::GeoMeeus | Metric::GeomMeeus => {
                Self::General(General::from_distance(Ellipsoid {
                    points: planar(&|value| metric.degrees(value).to_radians()),
                    units_per_km: metric.units_per_km(),
                }))
            }
            Metric::Ceil3d | Metric::Floor2d | Metric::Floor3d => {
                let round = if metric == Metric::Ceil3d { f64::ceil } else { f64::floor };
                Self::General(General::from_distance(RoundedBy { points: embedded(), round }))
            }
            _ => {
                let points = points.iter().map(|point| point.map(|value| value * scale)).collect();
                Self::General(match metric.norm() {
                    Norm::Euclidean => General::Spatial(points),
                    norm => General::from_distance(AlongAxes {
                        points,
                        takes_largest: norm == Norm::Chebyshev,
                    }),
                })
            }
        }
    }

    /// Tabulates `cost`, in 32 bits if the `largest` magnitude fits. The diagonal is zero.
    pub fn table(cities: usize, largest: Cost, cost: impl Fn(City, City) -> Cost) -> Self {
        if Self::bytes_per_cell(largest) == size_of::<i32>() {
            Self::NarrowTable(Table::new(cities, |from, to| cost(from, to) as i32))
        } else {
            Self::WideTable(Table::new(cities, cost))
        }
    }

    /// Returns the size of a cell in a table whose costs go up to `largest`.
    pub fn bytes_per_cell(largest: Cost) -> usize {
        if i32::try_from(largest).is_ok() { size_of::<i32>() } else { size_of::<i64>() }
    }

    /// Returns the costs between the first `cities` cities as a 64-bit table.
    pub fn to_wide_table(&self, cities: usize) -> Table<i64> {
        match self {
            Self::WideTable(table) => table.clone(),
            _ => Table::new(cities, |from, to| self.cost(from, to)),
        }
    }

    /// Converts asymmetric costs to their symmetric form. See [`Doubled`].
    pub fn doubled(&self, cities: usize, forbidden: Cost) -> Self {
        if let Self::General(own) = self {
            return Self::General(General::from_distance(Doubled {
                asymmetric: own.clone(),
                forbidden,
            }));
        }
        Self::Doubled(Doubled { asymmetric: self.to_wide_table(cities), forbidden })
    }

    /// Writes the costs from `from` to every city, after applying `convert`. It matches on the
    /// kernel once for the whole row if the kernel is a table.
    #[inline]
    pub fn write_row<T: Copy>(&self, from: City, row: &mut [T], convert: impl Fn(Cost) -> T) {
        match self {
            Self::NarrowTable(table) => {
                for (cell, &cost) in row.iter_mut().zip(table.row(from)) {
                    *cell = convert(cost.into());
                }
            }
            Self::WideTable(table) => {
                for (cell, &cost) in row.iter_mut().zip(table.row(from)) {
                    *cell = convert(cost);
                }
            }
            Self::Doubled(Doubled { asymmetric: table, forbidden }) => {
                let forbidden = convert(*forbidden);
                let pairs = row.as_chunks_mut().0.iter_mut();
                if from % 2 == 1 {
                    for (pair, &cost) in pairs.zip(table.row(from / 2)) {
                        *pair = [convert(cost), forbidden];
                    }
                } else {
                    for (pair, &cost) in pairs.zip(table.column(from / 2)) {
                        *pair = [forbidden, convert(cost)];
                    }
                }
            }
            _ => {
                for (to, cell) in (0..).zip(row) {
                    *cell = convert(self.cost(from, to));
                }
            }
        }
    }

    /// Works like [`Self::write_row`], and subtracts `base` from each cost.
    pub fn write_approximate_row(&self, from: City, row: &mut [f32], base: Cost) {
        let Self::NarrowTable(table) = self else {
            return self.write_row(from, row, |cost| (cost - base) as f32);
        };
        // Subtracting in `f64` gives the same result. It is faster, because AVX2 cannot convert
        // 64-bit integers to floats.
        crate::vectorized(
            #[inline(always)]
            || {
                for (cell, &cost) in row.iter_mut().zip(table.row(from)) {
                    *cell = (f64::from(cost) - base as f64) as f32;
                }
            },
        );
    }

    #[inline]
    pub fn cost(&self, from: City, to: City) -> Cost {
        with_distance!(self, distance => distance.cost(from, to))
    }
}
