//! Compares one thread with two, and extrapolates the speed-up to many threads.

use anyhow::{Result, ensure};

use super::BenchPeers;
use super::instance::RaceInstance;
use super::ours::Ours;
use super::process::Transcript;
use crate::markdown::Table;

const MANY_WORKERS: f64 = 64.0;

pub fn race(bench: &BenchPeers, ours: &Ours, instances: &[RaceInstance]) -> Result<String> {
    let mut table = Table::new([
        "instance",
        "one thread, s",
        "two threads, s",
        "ratio",
        "serial, %",
        "on 64, at most",
    ]);
    for instance in instances {
        let mut on_one = 0.0;
        let mut on_two = 0.0;
        let mut work = 0.0;
        for seed in 1..=bench.runs {
            let one = Transcript::of(&mut ours.command(instance, 1, seed))?;
            let two = Transcript::with_usage(&ours.command(instance, 2, seed))?;
            ensure!(
                tour(&one)? == tour(&two)?,
                "{}: one thread and two threads gave different tours",
                instance.name
            );
            on_one += one.time.as_secs_f64() / bench.runs as f64;
            on_two += two.time.as_secs_f64() / bench.runs as f64;
            work += two.usage()?.processor_seconds / bench.runs as f64;
        }
        let serial = serial_share(on_two, work);
        let figures = [on_one, on_two, on_one / on_two, 100.0 * serial, on_many_workers(serial)];
        table.row([instance.name.clone()].into_iter().chain(figures.map(|it| format!("{it:.2}"))));
    }
    Ok(format!("Means of {} seeds, each with the same tour on both:\n\n{table}", bench.runs))
}

/// Returns the fraction of the `work` that one thread did while the other was idle.
fn serial_share(on_two: f64, work: f64) -> f64 {
    (2.0 * on_two - work) / work
}

/// Returns the speed-up over one worker by Amdahl's law. It is an upper bound, because there may be
/// too few tasks to keep so many workers busy.
fn on_many_workers(serial: f64) -> f64 {
    1.0 / (serial + (1.0 - serial) / MANY_WORKERS)
}

/// The tour in the JSON that `tsp solve` printed.
fn tour(transcript: &Transcript) -> Result<serde_json::Value> {
    let output: String = transcript.lines.iter().map(|line| line.text.as_str()).collect();
    let tour = serde_json::from_str::<serde_json::Value>(&output)?["tour"].take();
    ensure!(tour.is_array(), "tsp printed no tour");
    Ok(tour)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_seconds_alone_and_eight_shared_are_a_fifth_serial() {
        assert_eq!(serial_share(2.0 + 8.0 / 2.0, 10.0), 0.2);
        assert_eq!([0.0, 1.0].map(on_many_workers), [64.0, 1.0]);
    }
}
