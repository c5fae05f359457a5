//! Solves with a distance function, and is cancelled from another thread before its time limit.

use std::thread;
use std::time::Duration;

use tsp_solve::{Instance, Interrupt, Settings, Solver};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let cancel = Interrupt::new();
    let button = cancel.clone();
    thread::spawn(move || {
        thread::sleep(Duration::from_millis(200));
        button.request();
    });

    let instance = Instance::from_fn(200, |a, b| ((a * b + a + b) % 97) as f64)?;
    let settings = Settings::new().time_limit(Duration::from_secs(60));
    let solution = Solver::new(&instance, &settings).interrupt(cancel).run()?;
    println!("{} ({})", solution.length(), solution.stop_reason());
    Ok(())
}
