//! First tours and exact answers for the travelling salesman problem.
