//! From the entries of a TSPLIB file to an instance.

use super::layout::Layout;
use super::syntax::{Entries, Entry, Word, words};
use crate::input::quoted;
use crate::metric::geo_degrees;
use crate::numbering::Numbering;
use crate::{Choice, Input, Instance, InstanceError, Metric, ReadError, Warning};

pub(crate) fn parse_instance(text: &str, metric: Option<Metric>) -> Result<Input, ReadError> {
    let entries = Entries::parse(text)?;
    let kind = entries.get("TYPE").map(|entry| (entry, entry.choice()));
    if let Some((entry, kind)) = kind.as_ref().filter(|(_, kind)| kind != "TSP" && kind != "ATSP") {
        return Err(entry.error(format!("TYPE is {}; only TSP and ATSP are read", quoted(kind))));
    }
    entries.allow_sections(&[
        "NODE_COORD_SECTION",
        "EDGE_WEIGHT_SECTION",
        "FIXED_EDGES_SECTION",
        "DISPLAY_DATA_SECTION",
    ])?;
    let is_explicit = entries.get("EDGE_WEIGHT_TYPE").is_some_and(|e| e.choice() == "EXPLICIT");
    let mut instance = match metric {
        None if is_explicit => explicit(&entries)?,
        Some(_) if is_explicit && entries.get("NODE_COORD_SECTION").is_none() => {
            return Err(InstanceError::NoCoordinates.into());
        }
        _ => with_coordinates(&entries, metric)?,
    };
    if let Some(section) = entries.get("FIXED_EDGES_SECTION") {
        instance = fix_edges(instance, section)?;
    }
    let mislabelled = kind.is_some_and(|(_, kind)| kind == "TSP") && !instance.is_symmetric();
    let instance = instance.with_name(entries.get("NAME").map_or("", |entry| entry.value));
    let warnings = mislabelled.then_some(Warning::Asymmetric).into_iter().collect();
    // Points that are only for a picture are no reason to refuse a file.
    let section =
        ["DISPLAY_DATA_SECTION", "NODE_COORD_SECTION"].iter().find_map(|name| entries.get(name));
    let nodes = section
        .filter(|_| is_explicit)
        .and_then(|section| Nodes::parse(section, instance.city_count(), Some(2)).ok());
    let drawing = nodes.map(|nodes| nodes.points.iter().map(|&[x, y, _]| [x, y]).collect());
    Ok(Input { warnings, drawing, ..Input::new(instance) })
}

pub(super) fn dimension(entry: &Entry<'_>, limit: usize) -> Result<usize, ReadError> {
    let value = entry.words().next().and_then(|word| word.integer().ok());
    let cities = value.and_then(|value| usize::try_from(value).ok());
    cities.filter(|cities| (1..=limit).contains(cities)).ok_or_else(|| {
        entry.error(format!("DIMENSION must be from 1 to {limit}, not {}", quoted(entry.value)))
    })
}

fn declared_metric(entries: &Entries<'_>) -> Result<Metric, ReadError> {
    let entry = entries.get("EDGE_WEIGHT_TYPE").ok_or_else(|| {
        ReadError::new(
            "the file has no EDGE_WEIGHT_TYPE; add one, such as EUC_2D, or choose a metric",
        )
        .asking_for(Choice::Metric)
    })?;
    entry.choice().parse().map_err(|_| {
        entry.error(format!("EDGE_WEIGHT_TYPE {} is not supported", quoted(entry.value)))
    })
}

fn with_coordinates(entries: &Entries<'_>, chosen: Option<Metric>) -> Result<Instance, ReadError> {
    let declared = declared_metric(entries);
    let metric = chosen.map_or_else(|| declared.clone(), Ok)?;
    if let (None, Some(section)) = (chosen, entries.get("EDGE_WEIGHT_SECTION")) {
        return Err(section.error("an EDGE_WEIGHT_SECTION needs EDGE_WEIGHT_TYPE: EXPLICIT"));
    }
    let cities = dimension(entries.require("DIMENSION")?, Instance::MAX_POINTS)?;
    let axes = match declared.as_ref().unwrap_or(&metric) {
        Metric::Euclidean => None,
        declared if declared.allows_three_dimensions() => Some(3),
        _ => Some(2),
    };
    let mut nodes = Nodes::parse(entries.require("NODE_COORD_SECTION")?, cities, axes)?;
    if declared == Ok(Metric::Geo) && metric == Metric::Haversine {
        nodes.points.iter_mut().for_each(|point| *point = point.map(geo_degrees));
    }
    let Nodes { numbers, points, lines } = nodes;
    let instance = Instance::from_points(points, metric);
    let instance = instance.map_err(|error| ReadError::about_city(error, &lines))?;
    instance.with_numbers(numbers.clone()).map_err(|error| match error {
        InstanceError::RepeatedCity(city) => {
            let number = numbers[city as usize];
            ReadError::at(lines[city as usize], format!("city number {number} is used twice"))
        }
        other => other.into(),
    })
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
    fn parse(
        section: &Entry<'_>,
        cities: usize,
        mut axes: Option<usize>,
    ) -> Result<Self, ReadError> {
        let mut nodes = Self::default();
        let mut row_words = Vec::new();
        for (line, row) in section.rows() {
            if nodes.points.len() == cities {
                let cause = format!("DIMENSION is {cities}, but the section goes on");
                return Err(ReadError::at(line, format!("{cause} with {}", quoted(row.trim()))));
            }
            row_words.clear();
            row_words.extend(words(line, row).take(5));
            let axes = *axes.get_or_insert(row_words.len().clamp(3, 4) - 1);
            if row_words.len() != 1 + axes {
                let expected = format!("expected a city's number and {axes} coordinates");
                return Err(ReadError::at(
                    line,
                    format!("{expected}, found {}", quoted(row.trim())),
                ));
            }
            let mut point = [0.0; 3];
            for (value, word) in point.iter_mut().zip(&row_words[1..]) {
                *value = word.real()?;
            }
            nodes.numbers.push(row_words[0].integer()?);
            nodes.points.push(point);
            nodes.lines.push(line);
        }
        if nodes.points.len() < cities {
            let (keyword, found) = (&section.keyword, nodes.points.len());
            return Err(section.error(format!("DIMENSION is {cities}, but {keyword} has {found}")));
        }
        Ok(nodes)
    }
}

fn explicit(entries: &Entries<'_>) -> Result<Instance, ReadError> {
    let cities = dimension(entries.require("DIMENSION")?, Instance::MAX_MATRIX_CITIES)?;
    let format = entries.require("EDGE_WEIGHT_FORMAT")?;
    let layout = Layout::named(&format.choice()).ok_or_else(|| {
        format.error(format!("EDGE_WEIGHT_FORMAT {} is no matrix layout", quoted(format.value)))
    })?;
    let section = entries.require("EDGE_WEIGHT_SECTION")?;
    let check_count = |found: usize| match layout.cell_count(cities) {
        expected if expected == found => Ok(()),
        expected => Err(section.error(format!(
            "a {} of DIMENSION {cities} has {expected} numbers, but the section has {found}",
            format.choice()
        ))),
    };
    let whole: Option<Vec<i64>> = section.words().map(Word::as_integer).collect();
    if let Some(values) = whole {
        check_count(values.len())?;
        return Ok(Instance::from_matrix(cities, &layout.unfold(cities, values))?);
    }
    let values: Vec<f64> = section.words().map(Word::real).collect::<Result<_, _>>()?;
    check_count(values.len())?;
    Ok(Instance::from_real_matrix(cities, &layout.unfold(cities, values))?)
}

fn fix_edges(instance: Instance, section: &Entry<'_>) -> Result<Instance, ReadError> {
    let numbering = Numbering::of(&instance);
    let ends = section.words().take_while(|word| word.text != "-1");
    let ends: Vec<_> =
        ends.map(|word| numbering.city(word.integer()?, word.line)).collect::<Result<_, _>>()?;
    if ends.len() % 2 == 1 {
        return Err(section.error("the last fixed edge has only one end"));
    }
    let edges: Vec<_> = ends.chunks(2).map(|pair| (pair[0], pair[1])).collect();
    instance.with_fixed_edges(&edges).map_err(|error| section.error(error))
}
