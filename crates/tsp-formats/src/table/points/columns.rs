//! What each column of a table of points is for, once the coordinates are known.

use super::axes::Axes;
use crate::table::fit::Reading;
use crate::table::grid::{Origin, Row, column, sample};
use crate::table::header::Headed;
use crate::table::headings::{Heading, IdSign, Match, column_name, names, start_of_run};
use crate::table::ids::{self, Ids};
use crate::table::number::{is_number, whole};
use crate::table::remarks::Remarks;
use crate::{Choice, Column, ReadError, Warning};

#[derive(Debug)]
pub(in crate::table) struct Columns {
    pub(super) axes: Axes,
    pub(super) label: Option<usize>,
    pub(super) ids: Option<Ids>,
    pub(super) width: usize,
    /// There are none if there is no header.
    headings: Vec<Heading>,
}

impl Columns {
    fn new(axes: Axes, headed: &mut Headed<'_>) -> Result<Self, ReadError> {
        // A z that does not exist is an error, even where it would not be used.
        headed.chosen(Column::Z)?;
        let places = &axes.places;
        if let Some(twice) = (1..places.len()).find(|&axis| places[..axis].contains(&places[axis]))
        {
            let name = headed.name(places[twice]);
            return Err(ReadError::new(format!("{name} has been named for two coordinates")));
        }
        let mut free = headed.in_order();
        free.retain(|place| !places.contains(place));
        let label = headed.chosen(Column::Label)?;
        let headings = headed.headings.clone();
        let mut columns = Self { axes, label, ids: None, width: headed.width(), headings };
        let body = &headed.body;
        columns.ids = match headed.chosen(Column::Id)? {
            Some(place) => {
                Some(Ids::required(place, body.iter().map(|row| (row.line(), row.cell(place))))?)
            }
            None => columns.find_ids(&free, body, headed.table.origin, &mut headed.remarks),
        };
        columns.label = label.or_else(|| columns.find_label(&free, body));
        if let Some(z) = columns.axes.unused_z {
            let text = format!("{} is not used; if it is a coordinate, name it", columns.name(z));
            headed.remarks.warn(Warning::doubt(text).asking_for(Choice::ZColumn));
        }
        columns.describe(free, headed);
        Ok(columns)
    }

    /// The reading of `headed` with these `axes`.
    pub(super) fn reading(
        axes: Axes,
        mut headed: Headed<'_>,
    ) -> Result<Reading<'_, Self>, ReadError> {
        let columns = Self::new(axes, &mut headed)?;
        Ok(headed.into_reading(columns))
    }

    fn find_ids(
        &self,
        free: &[usize],
        body: &[Row<'_>],
        origin: Origin,
        remarks: &mut Remarks,
    ) -> Option<Ids> {
        let cells = |place: usize| column(body, place);
        let at = |place: usize| Some(Ids { place, numbers: ids::distinct_numbers(cells(place))? });
        if let Some(ids) = self.axes.id.and_then(at) {
            return Some(ids);
        }
        // Only above the first column does an empty heading mean an index.
        let headed = free.iter().filter_map(|&place| Some((place, self.headings.get(place)?)));
        let headed = headed.filter(|&(place, heading)| place == 0 || !heading.text.is_empty());
        let numbers = |place: usize| ids::whole_numbers(cells(place));
        if let Some(ids) = ids::choose(headed, numbers, &mut remarks.warnings) {
            return Some(ids);
        }
        let is_patchy = |&place: &usize| {
            let whole_cells = cells(place).filter(|cell| whole(cell).is_some()).count();
            whole_cells < body.len() && 2 * whole_cells > body.len()
        };
        let are_called_ids =
            |place: &usize| self.headings.get(*place).is_some_and(Heading::is_surely_of_ids);
        if let Some(place) = free.iter().copied().filter(are_called_ids).find(is_patchy) {
            let text = format!(
                "{} is not a whole number in every row, so it does not number the cities",
                self.name(place)
            );
            remarks.warn(Warning::doubt(text));
        }
        if self.headings.is_empty()
            && self.axes.is_named
            && free.first() == Some(&0)
            && self.label != Some(0)
        {
            return at(0);
        }
        // Whatever it is called, a column that counts from 0 would put every number off by one.
        let first_column =
            free.first().copied().filter(|&place| place == 0 && origin != Origin::Objects);
        let likely = [first_column, self.label.or(self.label_by_heading(free))];
        likely
            .into_iter()
            .flatten()
            .find(|&place| start_of_run(cells(place)) == Some(0) && body.len() > 2)
            .and_then(at)
    }

    fn label_by_heading(&self, free: &[usize]) -> Option<usize> {
        // A column called `city` is a label even when it has the cities' numbers, but `city_id` is not.
        let is_only_ids = |place: usize| {
            self.ids.as_ref().is_some_and(|ids| ids.place == place)
                && self.headings[place].id_sign().is_some_and(|sign| sign != IdSign::Thing)
        };
        for name in names(Column::Label) {
            let fits = free
                .iter()
                .filter_map(|&place| Some((self.headings.get(place)?.fit(&[name])?, place)));
            let usable = fits.filter(|&(fit, place)| fit != Match::Part && !is_only_ids(place));
            if let Some((_, place)) = usable.min_by_key(|&(fit, _)| fit) {
                return Some(place);
            }
        }
        None
    }

    fn find_label(&self, free: &[usize], body: &[Row<'_>]) -> Option<usize> {
        let sample = sample(body);
        let id_place = self.ids.as_ref().map(|ids| ids.place);
        let is_word = |cell: &str| cell.contains(char::is_alphabetic) && !is_number(cell);
        let is_called_id = |&place: &usize| {
            self.headings.get(place).and_then(Heading::id_sign) == Some(IdSign::Alone)
        };
        let begins_with_names = |&place: &usize| match sample {
            [] => false,
            [only] => is_word(only.cell(place)),
            [first, second, ..] => {
                is_word(first.cell(place)) && first.cell(place) != second.cell(place)
            }
        };
        let is_mostly_names = |&place: &usize| {
            let cells = sample.iter().map(|row| row.cell(place));
            2 * cells.clone().filter(|cell| is_word(cell)).count() > sample.len()
                && cells.into_iter().any(|cell| cell != sample[0].cell(place))
        };
        // A number would lose the zeros of `007`.
        let is_padded = |&place: &usize| {
            let mut cells = body.iter().map(|row| row.cell(place).as_bytes());
            cells.any(|cell| matches!(cell, [b'0', b'0'..=b'9', ..]))
        };
        let free_places = || free.iter().copied();
        self.label_by_heading(free)
            .or_else(|| free_places().find(is_called_id).filter(|&place| Some(place) != id_place))
            .or_else(|| free_places().find(begins_with_names))
            .or_else(|| free_places().find(is_mostly_names))
            .or_else(|| id_place.filter(is_padded))
    }

    /// Whether the headings say that the coordinates are lengths.
    pub fn are_lengths(&self) -> bool {
        self.headings.get(self.axes.places[0]).is_some_and(Heading::is_a_length)
    }

    /// What a message calls the column at `place`.
    pub fn name(&self, place: usize) -> String {
        column_name(&self.headings, place)
    }

    /// What a route calls the column at `place`, unless there is no header.
    pub fn heading(&self, place: usize) -> Option<&str> {
        self.headings
            .get(place)
            .map(|it| it.text.as_str())
            .filter(|it| it.contains(char::is_alphabetic))
    }

    fn describe(&self, mut free: Vec<usize>, headed: &mut Headed<'_>) {
        let id_place = self.ids.as_ref().map(|ids| ids.place);
        let mut others = Vec::new();
        others.extend(id_place.map(|place| format!("numbers from {}", self.name(place))));
        others.extend(self.label.map(|place| format!("labels from {}", self.name(place))));
        if !others.is_empty() {
            headed.remarks.notes.push(others.join(", "));
        }
        free.retain(|&place| Some(place) != id_place && Some(place) != self.label);
        headed.note_unused(&free);
    }
}
