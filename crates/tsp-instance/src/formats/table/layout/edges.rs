//! A list of edges whose header, if it has one, does not name their ends.

use super::chosen::require_chosen;
use super::edge_columns::EdgeColumns;
use super::frame::Frame;
use super::graph_signs::{Verdict, judge};
use super::header::headings_of;
use super::{Evidence, Layout, sample};
use crate::formats::table::grid::{Row, width_of};
use crate::formats::table::headings::Heading;
use crate::formats::table::number::{is_number, is_text};
use crate::formats::table::remarks::Remarks;
use crate::{Choice, Column, ReadError, Warning};

pub(super) const ENDS: [Column; 2] = [Column::From, Column::To];

/// Edges between names, with no costs and no header that says so.
pub(super) fn without_numbers<'a>(
    evidence: Evidence<'a>,
    remarks: &mut Remarks,
) -> Result<Option<Layout<'a>>, ReadError> {
    let rows = evidence.rows.iter().copied().filter(|row| !row.is_comment());
    let is_two_names = |row: Row<'_>| row.width() == 2 && row.cells().all(is_text);
    if !evidence.may_be_edges() || !evidence.is_text_file() || !rows.clone().all(is_two_names) {
        return Ok(None);
    }
    let mut body: Vec<Row<'a>> = rows.collect();
    let Some((first, rest)) = body.split_first() else { return Ok(None) };
    let is_met_again = |name: &str| rest.iter().any(|row| row.cells().any(|cell| cell == name));
    let mut headings = Vec::new();
    if evidence.options.has_header.unwrap_or_else(|| !first.cells().any(is_met_again)) {
        headings = first.cells().map(Heading::new).collect();
        remarks.header_line = Some(body.remove(0).line());
    }
    if body.is_empty()
        || judge(&body, false).0 == Verdict::Points && !evidence.is_said_to_be_edges()
    {
        remarks.header_line = None;
        return Ok(None);
    }
    layout(
        chosen_ends(&headings, 2, evidence)?.unwrap_or([0, 1]),
        &headings,
        body,
        evidence,
        remarks,
    )
    .map(Some)
}

/// Edges that only their cells, or the user, show to be edges.
pub(super) fn by_cells<'a>(
    frame: &Frame<'a>,
    evidence: Evidence<'a>,
    remarks: &mut Remarks,
) -> Result<Option<Layout<'a>>, ReadError> {
    if !evidence.may_be_edges() {
        return Ok(None);
    }
    let mut if_edges = remarks.clone();
    let headings = headings_of(frame, evidence, &mut if_edges);
    let width = width_of(sample(&frame.body)).max(headings.len());
    let has_index = headings.first().is_some_and(|heading| heading.text.is_empty());
    let (verdict, first) = judge(&frame.body, has_index);
    // Names that a person has given to the columns, and that are no coordinates', rule points out.
    let has_own_header =
        headings.iter().any(|heading| is_text(&heading.text)) && if_edges.header_line.is_some();
    // Points have no roads to pass along again.
    let is_said = evidence.is_said_to_be_edges() || evidence.options.revisits;
    let ends = match (chosen_ends(&headings, width, evidence)?, verdict) {
        (Some(ends), _) => ends,
        (None, Verdict::Points)
            if is_said && width <= 3 && !has_own_header && has_cities(frame) =>
        {
            [0, 1]
        }
        (None, Verdict::Points)
            if width == 3 && has_cities(frame) && is_text(frame.body[0].cell(0)) =>
        {
            let cause =
                "the rows have no coordinates, and join few cities; for edges, name the columns";
            return Err(ReadError::at(frame.body[0].line(), cause).asking_for(Choice::EdgeColumns));
        }
        (None, Verdict::Points) => return Ok(None),
        (None, Verdict::MayBeEdges) if !is_said && !has_own_header => {
            let text =
                "the rows are taken for points, but may be edges; for edges, name the columns";
            remarks.warn(Warning::doubt(text).asking_for(Choice::EdgeColumns));
            return Ok(None);
        }
        (None, Verdict::LikelyEdges) if !is_said && !has_own_header => {
            let text =
                "the rows are taken for edges, but may be points; for points, name the columns";
            if_edges.warn(Warning::doubt(text).asking_for(Choice::Columns));
            [first, first + 1]
        }
        (None, _) => [first, first + 1],
    };
    *remarks = if_edges;
    let mut body = frame.body.clone();
    // An edge between names that has no cost looks like a header.
    let is_an_end = |name: &str| body.iter().any(|row| ends.iter().any(|&at| row.cell(at) == name));
    if let Some(above) = frame.above.filter(|row| ends.iter().all(|&at| is_an_end(row.cell(at)))) {
        remarks.header_line = None;
        body.insert(0, above);
        return layout(ends, &[], body, evidence, remarks).map(Some);
    }
    layout(ends, &headings, body, evidence, remarks).map(Some)
}

/// Whether the first two columns could be names or numbers of cities.
fn has_cities(frame: &Frame<'_>) -> bool {
    let mut cells = sample(&frame.body).iter().flat_map(|row| [row.cell(0), row.cell(1)]);
    cells.clone().all(is_text) || cells.all(|cell| cell.parse::<i64>().is_ok())
}

fn chosen_ends(
    headings: &[Heading],
    width: usize,
    evidence: Evidence<'_>,
) -> Result<Option<[usize; 2]>, ReadError> {
    let [from, to] = ENDS.map(|end| require_chosen(end, headings, width, evidence));
    match (from?, to?) {
        (None, None) => Ok(None),
        (Some(from), Some(to)) if from != to => Ok(Some([from, to])),
        _ => Err(ReadError::new("an edge has two ends; name a column for each")
            .asking_for(Choice::EdgeColumns)),
    }
}

pub(super) fn layout<'a>(
    ends: [usize; 2],
    headings: &[Heading],
    body: Vec<Row<'a>>,
    evidence: Evidence<'_>,
    remarks: &mut Remarks,
) -> Result<Layout<'a>, ReadError> {
    if evidence.options.columns.iter().any(|(column, _)| !ENDS.contains(column)) {
        return Err(ReadError::new(
            "a list of edges names its cities in the columns of its two ends",
        ));
    }
    let columns = EdgeColumns::new(ends, headings, &body, evidence, remarks)?;
    let is_lost = |row: &&Row<'_>| {
        row.is_comment()
            && row.width() == columns.width
            && columns.cost.is_some_and(|place| is_number(row.cell(place)))
    };
    if let Some(row) = evidence.rows.iter().find(is_lost) {
        let text = "this row has a cost, but is left out as a comment; if it is an edge, put its \
                    first name in quotation marks";
        remarks.warn(Warning::doubt_at(row.line(), text));
    }
    Ok(Layout::Edges { body, columns })
}
