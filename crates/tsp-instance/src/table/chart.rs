//! From the rows of a table to a chart of distances.

use std::collections::HashMap;

use super::grid::Row;
use super::number::{is_number, parse};
use crate::input::quoted;
use crate::instance::check_size;
use crate::{DecimalMark, Input, Instance, ReadError, Warning};

const NO_ROAD: [&str; 11] =
    ["", "-", "\u{2013}", "\u{2014}", "inf", "infinity", "\u{221e}", "na", "n/a", "#n/a", "null"];

fn is_no_road(cell: &str) -> bool {
    NO_ROAD.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

/// A square table, with a row for each city to leave from.
#[derive(Debug)]
pub(super) struct Chart<'a> {
    rows: &'a [Row<'a>],
    labels: Option<Vec<&'a str>>,
    /// For each row's city, the column of the distances to it.
    columns: Vec<usize>,
}

impl<'a> Chart<'a> {
    /// The chart whose `header` names the same cities as the first cells of the `rows` do, in any order.
    pub fn labelled(header: Row<'a>, rows: &'a [Row<'a>]) -> Option<Self> {
        // Some programs leave out the corner cell.
        let corner = header
            .width()
            .checked_sub(rows.len())
            .filter(|&corner| corner <= 1 && rows.len() > 1)?;
        (corner == 0 || !is_number(header.cell(0))).then_some(())?;
        let labels: Vec<&str> = rows.iter().map(|row| row.cell(0)).collect();
        let names = || header.cells().skip(corner).map(str::to_lowercase);
        let columns = if names().eq(labels.iter().map(|label| label.to_lowercase())) {
            (1..=rows.len()).collect()
        } else {
            let mut places: HashMap<String, usize> = names().zip(1..).collect();
            labels
                .iter()
                .map(|label| places.remove(&label.to_lowercase()))
                .collect::<Option<_>>()?
        };
        Some(Self { rows, labels: Some(labels), columns })
    }

    /// The chart that is all of `rows`, if they are square, with names above, to the left, or nowhere.
    pub fn plain(header: Option<Row<'a>>, rows: &'a [Row<'a>]) -> Option<Self> {
        let is_label = |cell: &str| !is_number(cell) && !is_no_road(cell);
        let offset = usize::from(rows.iter().all(|row| is_label(row.cell(0))));
        let width = rows.iter().map(Row::width).max()? - offset;
        let has_blank_diagonal = (offset..).zip(rows).all(|(column, row)| {
            is_no_road(row.cell(column))
                || parse(&row.cell(column).replace(',', "."), DecimalMark::Point) == Some(0.0)
        });
        // Up to four columns, the rows may as well be points.
        let is_square = width == rows.len() && (has_blank_diagonal || width > 4)
            || width + 1 == rows.len() && has_blank_diagonal && width > 2;
        let above = header.filter(|header| header.width() == rows.len());
        // Names on both sides that disagree are a fault, which is not to be passed over.
        (is_square && (offset == 0 || header.is_none_or(|header| header.width() < rows.len())))
            .then(|| {
                let labels = if offset == 1 {
                    Some(rows.iter().map(|row| row.cell(0)).collect())
                } else {
                    above.map(|row| row.cells().collect())
                };
                Self { rows, labels, columns: (offset..offset + rows.len()).collect() }
            })
    }

    pub fn read(&self, mark: DecimalMark) -> Result<Input, ReadError> {
        let cities = self.rows.len();
        check_size(cities, Instance::MAX_MATRIX_CITIES)?;
        let width = self.columns.iter().max().map_or(0, |last| last + 1);
        let mut distances = Vec::new();
        for (from, row) in self.rows.iter().enumerate() {
            if row.width() > width {
                return Err(ReadError::at(
                    row.line,
                    format!("the row has more cells than the {cities} cities need"),
                ));
            }
            for (to, cell) in self.columns.iter().map(|&column| row.cell(column)).enumerate() {
                let unreadable = || {
                    ReadError::at(
                        row.line,
                        format!("expected a distance or an empty cell, found {}", quoted(cell)),
                    )
                };
                let distance = if from == to {
                    Some(0.0)
                } else {
                    parse(cell, mark).or_else(|| is_no_road(cell).then_some(f64::INFINITY))
                };
                distances.push(distance.ok_or_else(unreadable)?);
            }
        }
        let warnings = mirror_triangle(cities, &mut distances)
            .then_some(Warning::MirroredTriangle)
            .into_iter()
            .collect();
        let mut instance = Instance::from_real_matrix(cities, &distances)?;
        if let Some(labels) = &self.labels {
            let numbers: Option<Vec<i64>> = labels.iter().map(|label| label.parse().ok()).collect();
            instance =
                match numbers.and_then(|numbers| instance.clone().with_numbers(numbers).ok()) {
                    Some(numbered) => numbered,
                    None => instance
                        .with_labels(labels.iter().map(|&label| label.to_owned()).collect())?,
                };
        }
        Ok(Input { warnings, ..Input::new(instance) })
    }
}

/// An atlas prints only one triangle. As one-way roads, those would allow no round trip.
fn mirror_triangle(cities: usize, distances: &mut [f64]) -> bool {
    let pairs = || (0..cities).flat_map(|a| (0..a).map(move |b| [a * cities + b, b * cities + a]));
    let Some(blank) =
        (0..2).find(|&side| cities > 2 && pairs().all(|pair| distances[pair[side]].is_infinite()))
    else {
        return false;
    };
    pairs().for_each(|pair| distances[pair[blank]] = distances[pair[1 - blank]]);
    true
}
