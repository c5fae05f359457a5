//! The answer as one JSON object.

use std::io::{self, Write};

use tsp_solve::{Algorithm, Length, StopReason};

use super::Answer;

#[derive(serde::Serialize)]
struct Report<'a> {
    length: Length,
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower_bound: Option<Length>,
    seconds: f64,
    stop_reason: StopReason,
    algorithm: Algorithm,
    seed: u64,
    generations: u64,
    evaluations: u64,
    open: bool,
    tour: Vec<i64>,
    /// In the order of the tour.
    #[serde(skip_serializing_if = "Option::is_none")]
    labels: Option<Vec<&'a str>>,
}

pub fn write(answer: &Answer<'_>, sink: &mut dyn Write) -> io::Result<()> {
    let (instance, solution, cities) = (answer.instance(), answer.solution, answer.cities().iter());
    let report = Report {
        length: solution.length(),
        unit: answer.input.unit(),
        lower_bound: solution.lower_bound().ok(),
        seconds: answer.started.elapsed().as_secs_f64(),
        stop_reason: solution.stop_reason(),
        algorithm: solution.algorithm(),
        seed: solution.seed(),
        generations: solution.generations(),
        evaluations: solution.evaluations(),
        open: solution.is_open(),
        tour: cities.clone().map(|&city| instance.number(city)).collect(),
        labels: cities.map(|&city| instance.label(city)).collect(),
    };
    serde_json::to_writer(&mut *sink, &report)?;
    writeln!(sink)
}
