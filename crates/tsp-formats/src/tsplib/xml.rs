//! The XML form of TSPLIB's instances: a `vertex` for each city, with an `edge` to each of the others.

use crate::common::{Cells, Kind, Options, Tag, Text, Xml, quoted};
use crate::{Input, Instance, InstanceError, Layout, Length, ReadError, Warning};

pub(crate) fn is_xml_instance(head: &str) -> bool {
    /// The root comes after a declaration, and perhaps some comments.
    const MAX_TAGS_BEFORE: usize = 100;
    let mut tags = head.split('<').take(MAX_TAGS_BEFORE);
    tags.any(|tag| tag.starts_with("travellingSalesmanProblemInstance"))
}

pub(crate) fn parse_xml_instance(text: Text<'_>, options: &Options) -> Result<Input, ReadError> {
    options.require_layout(Layout::Matrix, "TSPLIB's XML")?;
    if options.metric.is_some() {
        return Err(InstanceError::NoCoordinates.into());
    }
    let mut xml = Xml::new(text);
    let mut name = String::new();
    let mut cells = Cells::default();
    let mut spans = Vec::new();
    let mut row = Vec::new();
    while let Some(tag) = xml.next_tag()? {
        match (tag, xml.ancestor(1), xml.name()) {
            (Tag::End, "travellingSalesmanProblemInstance", "name") => name = xml.text().to_owned(),
            (Tag::End, "vertex", "edge") => add_edge(&xml, &mut row)?,
            (Tag::End, "graph", "vertex") if spans.len() == Instance::MAX_MATRIX_CITIES => {
                return Err(too_many(&xml));
            }
            (Tag::End, "graph", "vertex") => {
                spans.push(0..row.len());
                row.drain(..).try_for_each(|cost| cells.push(cost))?;
            }
            _ => {}
        }
    }
    let cities = spans.len();
    if let Some(span) = spans.iter().find(|span| span.end > cities) {
        let last = span.end - 1;
        let cause =
            format!("an edge leads to vertex {last}, but there are {cities}, counted from 0");
        return Err(ReadError::new(cause));
    }
    cells.spread(&spans)?;
    let is_mirrored = cities > 2 && cells.mirror_triangle(cities);
    let instance = cells.into_instance(cities)?.with_name(&name);
    let mut input = Input { kind: Kind::Tsplib { is_asymmetric: false }, ..Input::new(instance) };
    input.notes.push("a matrix from TSPLIB's XML; vertex 0 is city 1".to_owned());
    input.warnings.extend(is_mirrored.then_some(Warning::MirroredTriangle));
    Ok(input)
}

/// Puts the cost of the edge that has just ended in its column of `row`.
fn add_edge(xml: &Xml<'_>, row: &mut Vec<Option<Length>>) -> Result<(), ReadError> {
    let expected =
        |what: &str, found: &str| xml.error(format!("expected {what}, found {}", quoted(found)));
    let to: usize = xml.text().parse().map_err(|_| expected("a vertex's number", xml.text()))?;
    if to >= Instance::MAX_MATRIX_CITIES {
        return Err(too_many(xml));
    }
    let text = xml.attribute("cost")?.ok_or_else(|| xml.error("the edge has no `cost`"))?;
    let real = || text.trim().parse().ok().filter(|it: &f64| it.is_finite()).map(Length::Real);
    let cost = text.trim().parse().ok().map(Length::Integer).or_else(real);
    let cost = cost.ok_or_else(|| expected("a number for the cost", &text))?;
    row.resize(row.len().max(to + 1), None);
    match row[to].replace(cost.to_whole()) {
        Some(_) => Err(xml.error(format!("the vertex has two edges to vertex {to}"))),
        None => Ok(()),
    }
}

fn too_many(xml: &Xml<'_>) -> ReadError {
    xml.error(format!("there are more than the limit of {} cities", Instance::MAX_MATRIX_CITIES))
}
