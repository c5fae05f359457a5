//! Turning a problem into an easier one, and the easier one's tours back.
//!
//! Every such step has the same three parts: *reduce* the problem, *solve* the reduced instance with
//! any search, and *lift* the result. The steps nest, so a search may see the mean costs of the doubled
//! cities of a path.
//!
//! | reduction | the problem | the reduced instance |
//! | --- | --- | --- |
//! | [`Closed`] | a path | a tour with one more city, which is free to reach |
//! | [`asymmetry::Doubled`], [`asymmetry::Split`] | asymmetric costs | symmetric costs between more cities |
//! | [`MeanCosts`] | doubled cities whose costs are nearly symmetric | the cities themselves, with mean costs |
//! | [`duplicates::Renumbered`] | points in any order | points along a curve, without most duplicates |
//! | [`Coarsened`] | many points | one point for each small group |
//! | [`Region`] | many points and a tour | some of the points, with the rest of the tour held fixed |

mod asymmetry;
mod coarsen;
mod duplicates;
mod path;
mod region;
mod search_form;

pub(crate) use self::asymmetry::{MeanCosts, is_doubled};
pub(crate) use self::coarsen::Coarsened;
pub(crate) use self::path::Closed;
pub(crate) use self::region::Region;
pub(crate) use self::search_form::{Numbering, SearchForm};
use crate::{Instance, Tour};

/// A problem in a form that is easier to solve.
///
/// `Given` is the type of a tour of the original problem, and `Lifted` is what a tour of the reduced
/// instance means for the original problem.
pub(crate) trait Reduction<Given = Tour, Lifted = Tour> {
    /// The instance to solve in place of the original.
    fn instance(&self) -> &Instance;

    /// Converts a tour of the original problem into one of the reduced instance, to start a search from.
    fn reduce(&self, tour: &Given) -> Tour;

    /// Converts a tour of the reduced instance back.
    fn lift(&self, tour: Tour) -> Lifted;
}
