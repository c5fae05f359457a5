//! One distance type for all the less common formulas.

use std::fmt::Debug;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use super::distance::{Distance, euclidean_distance, has_root_within, squared_distance_3d};
use super::globe::GreatCircle;
use crate::{City, Cost};

/// The less common formulas, which share one compiled copy of each search.
pub(crate) enum General {
    /// Euclidean distance in three dimensions, rounded to the nearest integer. It has its own
    /// variant because the formula is too cheap to be worth an indirect call.
    Spatial(Arc<[[f64; 3]]>),
    Globe(GreatCircle),
    /// Any other formula, behind an indirect call. A formula only reads its data, so an instance
    /// stays safe to use after a panic.
    Dynamic(AssertUnwindSafe<Arc<dyn Fn(City, City) -> Cost + Send + Sync>>),
}

impl General {
    pub fn from_fn(cost: impl Fn(City, City) -> Cost + Send + Sync + 'static) -> Self {
        Self::Dynamic(AssertUnwindSafe(Arc::new(cost)))
    }

    pub fn from_distance(distance: impl Distance) -> Self {
        Self::from_fn(move |from, to| distance.cost(from, to))
    }
}

impl Clone for General {
    fn clone(&self) -> Self {
        match self {
            Self::Spatial(points) => Self::Spatial(points.clone()),
            Self::Globe(globe) => Self::Globe(globe.clone()),
            Self::Dynamic(cost) => Self::Dynamic(AssertUnwindSafe(Arc::clone(cost))),
        }
    }
}

impl Debug for General {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("General")
    }
}

impl Distance for General {
    #[inline(always)]
    fn cost(&self, from: City, to: City) -> Cost {
        match self {
            Self::Spatial(points) => {
                (euclidean_distance(points[from as usize], points[to as usize]) + 0.5) as Cost
            }
            Self::Globe(globe) => globe.cost(from, to),
            Self::Dynamic(cost) => cost.0(from, to),
        }
    }

    #[inline(always)]
    fn may_cost_under(&self, from: City, to: City, limit: Cost) -> bool {
        match self {
            Self::Spatial(points) => has_root_within(
                squared_distance_3d(points[from as usize], points[to as usize]),
                limit,
            ),
            Self::Globe(globe) => globe.may_cost_under(from, to, limit),
            // The caller computes the cost whenever this returns true, so a test here would only
            // add a second indirect call.
            Self::Dynamic(_) => true,
        }
    }
}
