//! The human-readable summary that `tsp solve` prints.

use std::io::{self, Write};
use std::path::Path;

use tsp_solve::{City, Instance, Length, NoBound};

use super::answer::Answer;
use crate::input::{describe, write_notes};
use crate::output::printable;

/// Tours with more cities are not printed, since they would fill the screen.
const MAX_CITIES_SHOWN: usize = 100;

/// Writes the summary. `output` is the file that the tour was written to, if any.
pub fn summarize(
    answer: &Answer<'_>,
    output: Option<&Path>,
    sink: &mut dyn Write,
) -> io::Result<()> {
    let Answer { input, solution, .. } = *answer;
    let unit = input.unit().map_or(String::new(), |unit| format!(" {unit}"));
    let length = solution.length();
    writeln!(sink, "instance  {}", describe(input.instance()))?;
    write_notes(input, "instance  ".len(), sink)?;
    writeln!(sink, "length    {length}{unit}")?;
    match solution.lower_bound() {
        Ok(bound) => {
            writeln!(sink, "bound     {bound}{unit}{}", gap(length, bound, solution.tolerance()))?
        }
        Err(NoBound::NotAsked) => {}
        Err(reason) => writeln!(sink, "bound     none: {reason}")?,
    }
    let seconds = solution.elapsed().as_secs_f64();
    writeln!(
        sink,
        "time      {seconds:.2} s ({}, seed {})",
        solution.algorithm(),
        solution.seed()
    )?;
    writeln!(sink, "ended     {}", solution.stop_reason().summary())?;
    let cities = solution.tour().cities();
    let route = match output {
        Some(path) => format!("written to {}", path.display()),
        None if cities.len() > MAX_CITIES_SHOWN => "use --output or --json to get it".to_owned(),
        None => list_stops(input.instance(), cities),
    };
    writeln!(sink, "{}      {route}", if solution.is_open() { "path" } else { "tour" })?;
    if input.instance().allows_revisits() && cities.len() <= MAX_CITIES_SHOWN {
        let way_back = &cities[..usize::from(!solution.is_open())];
        let walk = input.instance().walk(&[cities, way_back].concat());
        writeln!(sink, "walk      {}", list_stops(input.instance(), &walk))?;
    }
    Ok(())
}

fn list_stops(instance: &Instance, cities: &[City]) -> String {
    let name = |&city: &City| match instance.label(city) {
        Some(label) if !label.is_empty() => printable(label),
        _ => instance.number(city).to_string(),
    };
    let names: Vec<String> = cities.iter().map(name).collect();
    names.join(if instance.label(0).is_some() { " > " } else { " " })
}

fn gap(length: Length, bound: Length, tolerance: f64) -> String {
    if tolerance > 0.0 {
        // The factor makes the two printed digits round up, so the claim remains true.
        format!(", so this is the optimum, to within {:.1e}", 1.05 * tolerance)
    } else if length <= bound {
        ", so this is the optimum".to_owned()
    } else if bound.as_f64() > 0.0 {
        let excess = length.as_f64() / bound.as_f64() - 1.0;
        // The gap is rounded up to a hundredth of a percent, so the claim remains true.
        let percent = (1e4 * excess).ceil().max(1.0) / 100.0;
        format!(", so at most {percent:.2}% above the optimum")
    } else {
        String::new()
    }
}
