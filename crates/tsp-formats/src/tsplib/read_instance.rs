//! Builds an instance from the entries of a TSPLIB file.

use super::coordinates::{display_data, unscaled, with_coordinates};
use super::entries::{Entries, Entry};
use super::grammar;
use super::graph::parse_graph;
use super::layout::Layout;
use crate::common::{Cells, Kind, Numbering, Options, Text, quoted};
use crate::foreign;
use crate::{Input, Instance, InstanceError, ReadError, Warning};

pub(crate) fn parse_instance(text: Text<'_>, options: &Options) -> Result<Input, ReadError> {
    let mut entries = Entries::parse(text)?;
    let weights = entries.take_weights();
    let kind = problem_type(&entries)?;
    let is_graph = kind == "HCP";
    entries.allow_sections(&[
        if is_graph { "EDGE_DATA_SECTION" } else { "EDGE_WEIGHT_SECTION" },
        "NODE_COORD_SECTION",
        "FIXED_EDGES_SECTION",
        "DISPLAY_DATA_SECTION",
        "TOUR_SECTION",
    ])?;
    let has_distances = is_graph || entries.is_explicit();
    let (layout, what) = match options.metric {
        None if is_graph => (crate::Layout::Edges, "a TSPLIB file of TYPE HCP"),
        None if has_distances => (crate::Layout::Matrix, "a TSPLIB file with EXPLICIT weights"),
        _ => (crate::Layout::Points, "a TSPLIB file of coordinates"),
    };
    options.require_layout(layout, what)?;
    let mut input = match options.metric {
        None if is_graph => {
            let graph = parse_graph(&entries, options.is_directed == Some(true))?;
            let notes = vec!["edges from TSPLIB's EDGE_DATA_SECTION, which each cost 1".to_owned()];
            Input { kind: Kind::Graph, notes, ..Input::new(graph) }
        }
        None if has_distances => {
            let mut input = Input::new(explicit(&entries, weights)?);
            let format = entries.require("EDGE_WEIGHT_FORMAT")?.choice();
            input.notes.push(format!("a matrix from TSPLIB's EDGE_WEIGHT_SECTION, as {format}"));
            input
                .warnings
                .extend(entries.get("SCALE").filter(|it| it.value != "1").map(|_| unscaled()));
            input
        }
        Some(_) if has_distances && entries.get("NODE_COORD_SECTION").is_none() => {
            return Err(InstanceError::NoCoordinates.into());
        }
        _ => with_coordinates(&entries, options.metric)?,
    };
    if input.kind != Kind::Graph {
        input.kind = Kind::Tsplib { is_asymmetric: kind == "ATSP" };
    }
    if let Some(section) = entries.get("FIXED_EDGES_SECTION") {
        input.instance = fix_edges(input.instance, section)?;
    }
    input.instance = input.instance.with_name(entries.get("NAME").map_or("", |entry| &entry.value));
    if kind == "TSP" && !input.instance.is_symmetric() {
        input.warnings.push(Warning::Asymmetric);
    }
    if entries.get("TOUR_SECTION").is_some() {
        input.notes.push("TOUR_SECTION is read only where the file is given as a tour".to_owned());
    }
    let section = entries.get("DISPLAY_DATA_SECTION").or(entries.get("NODE_COORD_SECTION"));
    if let Some(section) = section
        && input.instance.points().is_none()
        && input.drawing.is_none()
    {
        match display_data(section, input.instance.city_count()) {
            Ok(points) => input.drawing = Some(points),
            Err(error) => input.notes.push(format!("{} is not drawn: {error}", section.keyword)),
        }
    }
    Ok(input)
}

/// Returns the file's `TYPE`, or an empty string if it has none. Unsupported problems are refused
/// with a message that names them.
fn problem_type(entries: &Entries) -> Result<String, ReadError> {
    let Some(entry) = entries.get("TYPE") else { return Ok(String::new()) };
    let kind = entry.choice();
    let sign = format!("TYPE is {}", quoted(&kind));
    match kind.as_str() {
        "TSP" | "ATSP" | "HCP" => Ok(kind),
        "SOP" | "PDTSP" | "PDTSPF" | "PDTSPL" => Err(entry.error(foreign::precedence(&sign))),
        _ if kind.contains("VRP") => Err(entry.error(foreign::vehicle_routing(&sign))),
        _ => Err(entry.error(format!("{sign}; only TSP, ATSP and HCP are read"))),
    }
}

fn explicit(entries: &Entries, weights: Result<Cells, ReadError>) -> Result<Instance, ReadError> {
    let cities = entries.require("DIMENSION")?.dimension(Instance::MAX_MATRIX_CITIES)?;
    let format = entries.require("EDGE_WEIGHT_FORMAT")?;
    let layout = Layout::named(&format.choice()).ok_or_else(|| {
        format.error(format!("EDGE_WEIGHT_FORMAT {} is no matrix layout", quoted(&format.value)))
    })?;
    let section = entries.require("EDGE_WEIGHT_SECTION")?;
    let mut weights = weights?;
    let expected = layout.cell_count(cities);
    if weights.len() != expected {
        return Err(section.error(format!(
            "a {} of DIMENSION {cities} has {expected} numbers, but the section has {}",
            format.choice(),
            weights.len()
        )));
    }
    layout.unfold(cities, &mut weights)?;
    Ok(weights.into_instance(cities)?)
}

fn fix_edges(instance: Instance, section: &Entry) -> Result<Instance, ReadError> {
    let numbering = Numbering::of(&instance);
    // Each edge may be listed both ways.
    let max_ends = 4 * instance.city_count();
    if section.data().read(grammar::list_length)? > max_ends.max(1000) {
        return Err(section.error("there are more fixed edges than a tour has"));
    }
    let ends: Vec<_> = section
        .data()
        .list()
        .map(|end| end.and_then(|(number, line)| numbering.city(number, line)))
        .collect::<Result<_, _>>()?;
    if ends.len() % 2 == 1 {
        return Err(section.error("the last fixed edge has only one end"));
    }
    let edges: Vec<_> = ends.chunks(2).map(|pair| (pair[0], pair[1])).collect();
    instance.with_fixed_edges(&edges).map_err(|error| section.error(error))
}
