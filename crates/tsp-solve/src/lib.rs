//! One call from a travelling salesman instance to a near-optimal tour.
