//! The size up to which the solvers treat an instance as small.

use tsp_core::Instance;

/// The maximum number of free (not fixed) edges in a tour of a small instance. This value is not
/// tuned.
const MAX_SMALL_INSTANCE: usize = 250;

/// Whether the instance is small enough that a search of it takes only moments.
///
/// On such an instance a long Held–Karp ascent would take as long as the search, and two tours
/// differ in only a few AB-cycles. Fixed edges do not count, so an asymmetric instance stays small
/// when it is made symmetric on twice the cities.
#[doc(hidden)]
pub fn is_small(instance: &Instance) -> bool {
    instance.free_edge_count() <= MAX_SMALL_INSTANCE
}
