//! The sections that have a row of coordinates for each city.

use nom::Finish;

use super::entries::{Entries, Entry};
use super::grammar::{coordinate_line, word_count};
use super::weight_type::{Rule, WeightType, Wrapping, WrappingDistance};
use crate::common::quoted;
use crate::{Input, Instance, InstanceError, Metric, ReadError, Warning, memory};

/// Reads the cities of `NODE_COORD_SECTION`. The file's weight type applies unless a metric is
/// `chosen`.
pub(super) fn with_coordinates(
    entries: &Entries,
    chosen: Option<Metric>,
) -> Result<Input, ReadError> {
    let declared = WeightType::of(entries);
    let weights = match chosen {
        Some(metric) => WeightType { rule: Rule::Metric(metric), scale: 1.0 },
        None => declared.clone()?,
    };
    if let (None, Some(section)) = (chosen, entries.get("EDGE_WEIGHT_SECTION")) {
        return Err(section.error("an EDGE_WEIGHT_SECTION needs EDGE_WEIGHT_TYPE: EXPLICIT"));
    }
    let limit = match weights.rule {
        Rule::Metric(_) => Instance::MAX_POINTS,
        Rule::Wrapping(_) => Instance::MAX_MATRIX_CITIES,
    };
    let cities = entries.require("DIMENSION")?.dimension(limit)?;
    let declared = declared.unwrap_or(weights);
    let section = entries.require("NODE_COORD_SECTION")?;
    let Nodes { numbers, mut points, lines } = Nodes::parse(section, cities, declared.axes())?;
    if let (Rule::Metric(old), Rule::Metric(new)) = (declared.rule, weights.rule)
        && new.is_on_globe()
        && !new.has_minutes()
    {
        for point in &mut points {
            *point = point.map(|value| old.degrees(value));
        }
    }

    let mut input =
        measure(points, weights).map_err(|error| ReadError::about_city(error, &lines))?;
    input.notes.insert(0, "points from TSPLIB's NODE_COORD_SECTION".to_owned());
    input.instance = input.instance.with_numbers(numbers.clone()).map_err(|error| match error {
        InstanceError::RepeatedCity(city) => {
            let number = numbers[city as usize];
            ReadError::at(lines[city as usize], format!("city number {number} is used twice"))
        }
        other => other.into(),
    })?;
    Ok(input)
}

fn measure(points: Vec<[f64; 3]>, weights: WeightType) -> Result<Input, InstanceError> {
    let WeightType { rule, scale } = weights;
    match rule {
        Rule::Wrapping(wrapping) => {
            let drawing = Some(points.iter().map(|point| [point[0], point[1]]).collect());
            let cities = points.len();
            let distance = WrappingDistance { points: points.into(), wrapping, scale };
            let mut input = Input::new(Instance::from_distance(cities, distance)?);
            if matches!(wrapping, Wrapping::Diffractometer { .. }) && scale != 1.0 {
                let text =
                    "SCALE is not applied to XRAY1 and XRAY2, though some versions of LKH apply it";
                input.warnings.push(Warning::doubt(text));
            }
            Ok(Input { drawing, ..input })
        }
        Rule::Metric(metric) if scale == 1.0 || metric.is_on_globe() => {
            let mut input = Input::new(Instance::from_points(points, metric)?);
            input.warnings.extend((scale != 1.0).then(unscaled));
            Ok(input)
        }
        Rule::Metric(metric) => {
            let scaled = points.into_iter().map(|point| point.map(|value| value * scale));
            let mut input = Input::new(Instance::from_points(scaled, metric)?);
            input.notes.push(format!("the coordinates are multiplied by the SCALE of {scale}"));
            Ok(input)
        }
    }
}

pub(super) fn unscaled() -> Warning {
    Warning::doubt("SCALE is not applied to these weights, so lengths differ from LKH's")
}

/// Reads the points at which to draw the cities of a matrix, in the order of the cities' numbers.
/// They are used only for pictures, so an error in them is no reason to refuse the file.
pub(super) fn display_data(section: &Entry, cities: usize) -> Result<Vec<[f64; 2]>, ReadError> {
    let Nodes { numbers, points, lines } = Nodes::parse(section, cities, Some(2))?;
    let mut order: Vec<usize> = (0..cities).collect();
    order.sort_by_key(|&row| numbers[row]);
    if let Some(pair) = order.windows(2).find(|pair| numbers[pair[0]] == numbers[pair[1]]) {
        let cause = format!("city number {} is used twice", numbers[pair[1]]);
        return Err(ReadError::at(lines[pair[1]], cause));
    }
    // Unless the numbers count the matrix's rows from 0 or 1, they are only names, and the points
    // keep the order of the file.
    let [lowest, highest] = [0, cities - 1].map(|place| numbers[order[place]]);
    if !(0..=1).contains(&lowest) || highest - lowest != cities as i64 - 1 {
        order.sort_unstable();
    }
    Ok(order.iter().map(|&row| [points[row][0], points[row][1]]).collect())
}

/// The rows of a section of coordinates.
#[derive(Default)]
struct Nodes {
    numbers: Vec<i64>,
    points: Vec<[f64; 3]>,
    lines: Vec<usize>,
}

impl Nodes {
    /// Without `axes`, the first row says whether there are two or three.
    fn parse(section: &Entry, cities: usize, mut axes: Option<usize>) -> Result<Self, ReadError> {
        let mut nodes = Self::default();
        for (line, row) in section.rows() {
            if nodes.points.len() == cities {
                let cause = format!("DIMENSION is {cities}, but the section goes on");
                return Err(ReadError::at(line, format!("{cause} with {}", quoted(row.trim()))));
            }
            let axes = *axes.get_or_insert_with(|| word_count(row).clamp(3, 4) - 1);
            let (_, (number, point)) = coordinate_line(row, axes).finish().map_err(|error| {
                if word_count(row) == 1 + axes {
                    return error.on_line(line);
                }
                let expected = format!("expected a city's number and {axes} coordinates");
                ReadError::at(line, format!("{expected}, found {}", quoted(row.trim())))
            })?;
            memory::push(&mut nodes.numbers, number)?;
            memory::push(&mut nodes.points, point)?;
            memory::push(&mut nodes.lines, line)?;
        }
        if nodes.points.len() < cities {
            let keyword = &section.keyword;
            let found = nodes.points.len();
            return Err(section.error(format!("DIMENSION is {cities}, but {keyword} has {found}")));
        }
        Ok(nodes)
    }
}
