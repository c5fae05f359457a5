//! Solves a list of points within a time limit.

use std::time::Duration;

use tsp_solve::{Instance, Metric, Settings, solve};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let points = (0..300).map(|i| [f64::from(i * 37 % 101), f64::from(i * i % 103)]);
    let instance = Instance::from_points(points, Metric::Euclidean)?;
    let solution = solve(&instance, &Settings::new().time_limit(Duration::from_millis(200)))?;
    println!("{}: {:?}", solution.length(), solution.tour().cities());
    Ok(())
}
