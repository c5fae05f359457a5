//! Which columns hold the coordinates and the labels.

use super::grid::Row;
use super::number::is_number;
use crate::input::quoted;
use crate::{Choice, Column, ReadError};

/// The error for a `doubt` about which columns are the coordinates.
pub(super) fn ask_for_columns(line: usize, doubt: &str) -> ReadError {
    ReadError::at(line, format!("{doubt}; name the columns")).asking_for(Choice::Columns)
}

fn names(column: Column) -> &'static [&'static str] {
    match column {
        Column::X => &["x", "xcoord", "easting"],
        Column::Y => &["y", "ycoord", "northing"],
        Column::Z => &["z", "zcoord"],
        Column::Latitude => &["lat", "latitude", "latitud", "breitengrad"],
        Column::Longitude => &["lon", "lng", "long", "longitude", "longitud", "längengrad"],
        Column::Label => {
            &["name", "label", "title", "stop", "place", "city", "location", "address"]
        }
    }
}

const ID_NAMES: [&str; 6] = ["id", "no", "nr", "number", "node", "index"];

/// The words of a heading, in lower case.
fn words(heading: &str) -> Vec<String> {
    let words = heading.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

#[derive(Debug, Clone, Default)]
pub(super) struct Columns {
    /// x, y and perhaps z, or latitude and longitude.
    pub axes: Vec<usize>,
    pub is_geographic: bool,
    /// Whether the axes have the names x and y, and not only places.
    pub is_named: bool,
    pub label: Option<usize>,
    pub id: Option<usize>,
    pub width: usize,
}

/// The columns that the user has named.
#[derive(Debug, Clone, Copy)]
pub(super) struct Choices<'a>(pub &'a [(Column, String)]);

impl Choices<'_> {
    fn get(&self, column: Column) -> Option<&str> {
        self.0.iter().rfind(|(chosen, _)| *chosen == column).map(|(_, name)| name.as_str())
    }

    fn has(&self, columns: [Column; 2]) -> bool {
        columns.into_iter().any(|column| self.get(column).is_some())
    }

    /// The chosen column, by its heading or its place from 1.
    fn find(&self, column: Column, header: Option<Row<'_>>) -> Option<usize> {
        let name = self.get(column)?;
        let by_name =
            header.and_then(|row| row.cells().position(|cell| words(cell) == words(name)));
        by_name.or_else(|| name.parse::<usize>().ok()?.checked_sub(1))
    }

    pub fn check(&self, header: Option<Row<'_>>, width: usize) -> Result<(), ReadError> {
        if self.has([Column::X, Column::Y]) && self.has([Column::Latitude, Column::Longitude]) {
            return Err(ReadError::new(
                "name either x and y, or latitude and longitude, but not both",
            ));
        }
        let absent = self
            .0
            .iter()
            .find(|(column, _)| self.find(*column, header).is_none_or(|place| place >= width));
        absent.map_or(Ok(()), |(_, name)| {
            Err(ReadError::new(format!("there is no column {}", quoted(name))))
        })
    }
}

/// The columns whose heading is one of `names`, or failing that has one among its words.
fn matching(header: Row<'_>, names: &[&str]) -> Vec<usize> {
    let having = |test: &dyn Fn(&[String]) -> bool| -> Vec<usize> {
        (0..header.width()).filter(|&column| test(&words(header.cell(column)))).collect()
    };
    let exact = having(&|words| names.contains(&&*words.concat()));
    if exact.is_empty() {
        having(&|words| words.iter().any(|word| names.contains(&&**word)))
    } else {
        exact
    }
}

impl Columns {
    /// The columns that `header` names, if it names a pair of coordinates.
    pub fn named(header: Row<'_>, choices: Choices<'_>) -> Result<Option<Self>, ReadError> {
        if header.cells().filter(|cell| is_number(cell)).count() * 2 > header.width() {
            return Ok(None);
        }
        let find = |column| match choices.get(column) {
            Some(_) => choices.find(column, Some(header)).into_iter().collect(),
            None => matching(header, names(column)),
        };
        let pairs = [[Column::X, Column::Y], [Column::Latitude, Column::Longitude]];
        let is_complete = |pair: &[Column; 2]| {
            pair.iter().all(|&column| !find(column).is_empty()) && find(pair[0]) != find(pair[1])
        };
        let wanted = pairs
            .into_iter()
            .filter(|&pair| choices.has(pair) || !pairs.iter().any(|&any| choices.has(any)));
        let complete: Vec<[Column; 2]> = wanted.filter(is_complete).collect();
        let found: Vec<usize> =
            complete.iter().flatten().flat_map(|&column| find(column)).collect();
        if found.len() > 2 {
            let headings: Vec<String> =
                found.iter().take(8).map(|&column| quoted(header.cell(column))).collect();
            let cause = format!("the coordinates could be any of {}", headings.join(", "));
            return Err(ask_for_columns(header.line, &cause));
        }
        let Some(&[first, _]) = complete.first() else { return Ok(None) };
        choices.check(Some(header), header.width())?;
        let is_geographic = first == Column::Latitude;
        // A height that was not asked for counts only beside a plain x and y.
        let third = find(Column::Z).into_iter().filter(|_| {
            !is_geographic && (choices.get(Column::Z).is_some() || !choices.has(pairs[0]))
        });
        let axes: Vec<usize> = found.into_iter().chain(third.take(1)).collect();
        let is_free = |column: &usize| !axes.contains(column);
        let by_preference =
            || names(Column::Label).iter().flat_map(|name| matching(header, &[name])).find(is_free);
        let label = choices.find(Column::Label, Some(header)).or_else(by_preference);
        let id = (0..header.width())
            .filter(is_free)
            .find(|&column| ID_NAMES.contains(&&*words(header.cell(column)).concat()));
        Ok(Some(Self { axes, is_geographic, is_named: true, label, id, width: header.width() }))
    }

    /// For a header whose first cell is only the mark of a comment.
    pub fn without_first(self) -> Self {
        let shift = |column: usize| column.saturating_sub(1);
        let (axes, label, id) =
            (self.axes.into_iter().map(shift).collect(), self.label.map(shift), self.id.map(shift));
        Self { axes, label, id, width: shift(self.width), ..self }
    }

    /// The columns of `rows` that have no header.
    pub fn unnamed(rows: &[Row<'_>], choices: Choices<'_>) -> Result<Self, ReadError> {
        let width = rows.iter().take(20).map(Row::width).max().unwrap_or(0);
        choices.check(None, width)?;
        let label = choices.find(Column::Label, None);
        let chosen = |columns: &[Column]| -> Vec<usize> {
            columns.iter().map_while(|&c| choices.find(c, None)).collect()
        };
        let (flat, globe) = (
            chosen(&[Column::X, Column::Y, Column::Z]),
            chosen(&[Column::Latitude, Column::Longitude]),
        );
        if let Some(axes) = [&flat, &globe].into_iter().find(|axes| axes.len() >= 2) {
            return Ok(Self {
                axes: axes.clone(),
                is_geographic: globe.len() == 2,
                is_named: true,
                label,
                id: None,
                width,
            });
        }
        // With two columns there is no doubt, and a cell that is no number gets its own message.
        let is_numeric = |&column: &usize| {
            width == 2
                || 2 * rows.iter().take(20).filter(|row| is_number(row.cell(column))).count()
                    > rows.len().min(20)
        };
        let mut axes: Vec<usize> =
            (0..width).filter(|&column| Some(column) != label).filter(is_numeric).collect();
        let wholes = |column: usize| -> Option<Vec<i64>> {
            rows.iter().map(|row| row.cell(column).parse().ok()).collect()
        };
        let first = axes.first().filter(|_| axes.len() > 2).and_then(|&column| wholes(column));
        let counts_up = first.as_ref().is_some_and(|ids| {
            (0..=1).contains(&ids[0]) && (ids[0]..).zip(ids).all(|(a, &b)| a == b)
        });
        let id = counts_up.then(|| axes.remove(0));
        // Whole numbers in the first of three columns may be names or may be x.
        if !(2..=3).contains(&axes.len())
            || first.is_some() && !counts_up
            || !flat.is_empty()
            || !globe.is_empty()
        {
            let doubt = "there is no header, and it is not clear which columns are the coordinates";
            return Err(ask_for_columns(rows[0].line, doubt));
        }
        Ok(Self { axes, label, id, width, ..Self::default() })
    }
}
