//! Improves a tour of your own with Lin-Kernighan.

use tsp_core::{Instance, Metric, Problem, Tour};
use tsp_localsearch::LocalSearch;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let points = [[0.0, 0.0], [4.0, 0.0], [8.0, 0.0], [8.0, 3.0], [4.0, 3.0], [0.0, 3.0]];
    let instance = Instance::from_points(points, Metric::Euclidean)?;
    let mut tour = Tour::new(vec![0, 3, 1, 4, 2, 5])?;
    LocalSearch::Lk.improve(&Problem::new(instance.clone()), &mut tour);
    println!("{:?}: {}", tour.cities(), instance.length(&tour));
    Ok(())
}
