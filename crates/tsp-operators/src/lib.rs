//! Genetic operators for the travelling salesman problem.
