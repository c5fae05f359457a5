//! Genetic algorithms for the travelling salesman problem.
