//! Solves a matrix of one-way distances, with progress reports.

use tsp_solve::{Instance, Settings, Solver};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let rows = [[0, 1, 9, 7], [9, 0, 1, 8], [6, 9, 0, 1], [1, 5, 9, 0]];
    let instance = Instance::from_matrix(rows.len(), &rows.concat())?;
    let report = |progress: &tsp_solve::Progress<'_>| println!("{}", progress.best_length());
    let solution = Solver::new(&instance, &Settings::new()).on_progress(report).run()?;
    println!("{}: {:?}", solution.length(), solution.tour().cities());
    Ok(())
}
