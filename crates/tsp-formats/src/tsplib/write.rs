//! Writing TSPLIB files.

use std::io::{self, BufWriter, Write};

use crate::{City, Instance, Metric, Tour};

/// Writes `instance` so that reading it back gives the same instance.
///
/// TSPLIB has no real metrics, so those get the types `EUCLIDEAN` and `HAVERSINE`, which other
/// programs will not know.
///
/// # Errors
/// If `sink` fails, or the instance has a missing road, which TSPLIB cannot express.
pub fn write_instance(instance: &Instance, mut sink: impl Write) -> io::Result<()> {
    write_instance_to(instance, &mut sink)
}

/// This function is not generic, so that it is compiled once, with this crate's optimisation level.
fn write_instance_to(instance: &Instance, sink: &mut dyn Write) -> io::Result<()> {
    let mut sink = BufWriter::new(sink);
    write_name(instance, &mut sink)?;
    writeln!(sink, "TYPE : {}", if instance.is_symmetric() { "TSP" } else { "ATSP" })?;
    writeln!(sink, "DIMENSION : {}", instance.city_count())?;
    match instance.points().zip(instance.metric()) {
        Some((points, metric)) => write_points(instance, points, metric, &mut sink)?,
        None => write_matrix(instance, &mut sink)?,
    }
    if !instance.fixed_edges().is_empty() {
        writeln!(sink, "FIXED_EDGES_SECTION")?;
        // A matrix has nowhere to state its cities' own numbers.
        let has_numbers = instance.points().is_some();
        let number = |city| if has_numbers { instance.number(city) } else { i64::from(city) + 1 };
        for &(a, b) in instance.fixed_edges().edges() {
            writeln!(sink, "{} {}", number(a), number(b))?;
        }
        writeln!(sink, "-1")?;
    }
    writeln!(sink, "EOF")?;
    sink.flush()
}

/// Writes `tour` with the instance's own city numbers.
///
/// # Errors
/// If `sink` fails.
pub fn write_tour(instance: &Instance, tour: &Tour, mut sink: impl Write) -> io::Result<()> {
    write_tour_to(instance, tour, &mut sink)
}

fn write_tour_to(instance: &Instance, tour: &Tour, sink: &mut dyn Write) -> io::Result<()> {
    let mut sink = BufWriter::new(sink);
    write_name(instance, &mut sink)?;
    writeln!(sink, "TYPE : TOUR\nDIMENSION : {}\nTOUR_SECTION", tour.city_count())?;
    for &city in tour.cities() {
        writeln!(sink, "{}", instance.number(city))?;
    }
    writeln!(sink, "-1\nEOF")?;
    sink.flush()
}

fn write_name(instance: &Instance, sink: &mut impl Write) -> io::Result<()> {
    match instance.name() {
        "" => Ok(()),
        name => writeln!(sink, "NAME : {}", name.replace(['\n', '\r'], " ")),
    }
}

fn write_points(
    instance: &Instance,
    points: &[[f64; 3]],
    metric: Metric,
    sink: &mut impl Write,
) -> io::Result<()> {
    let spatial = match metric {
        Metric::Euclidean => points.iter().any(|point| point[2] != 0.0),
        _ => metric.allows_three_dimensions(),
    };
    writeln!(sink, "EDGE_WEIGHT_TYPE : {}\nNODE_COORD_SECTION", metric.name().to_uppercase())?;
    for (city, [x, y, z]) in (0..).zip(points) {
        write!(sink, "{} {x} {y}", instance.number(city))?;
        if spatial {
            write!(sink, " {z}")?;
        }
        writeln!(sink)?;
    }
    Ok(())
}

fn write_matrix(instance: &Instance, sink: &mut impl Write) -> io::Result<()> {
    writeln!(sink, "EDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : FULL_MATRIX")?;
    writeln!(sink, "EDGE_WEIGHT_SECTION")?;
    let cities = instance.city_count() as City;
    for from in 0..cities {
        for to in 0..cities {
            let missing = || io::Error::other("TSPLIB cannot express a missing road");
            match instance.leg(from, to).ok_or_else(missing)? {
                crate::Length::Integer(length) => write!(sink, " {length}")?,
                crate::Length::Real(length) => write!(sink, " {length}")?,
            }
        }
        writeln!(sink)?;
    }
    Ok(())
}
