//! The tsp command: short tours for the travelling salesman problem.

fn main() {}
