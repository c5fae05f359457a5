//! Turns lists and objects into the rows of a table, so that one set of rules finds their columns.

use std::collections::HashMap;

use serde::de::{self, MapAccess, SeqAccess};
use serde_json::Value;

use super::naming::{as_numbers, with_names};
use super::stream::{Items, Node, Small, Visit, skip_items, skip_members};
use super::values::{normalized_key, not_a_list, shown, text};
use crate::common::{Options, quoted};
use crate::table::headings::Heading;
use crate::table::{Grid, MAX_COLUMNS, Origin, RowStart, Table};
use crate::{Column, Input, Instance, InstanceError, ReadError, Warning, memory};

/// Each object may have keys of its own. After this many, a new key becomes a column only if it is
/// a recognised heading.
const MAX_UNRECOGNISED_KEYS: usize = 1000;
/// A key that an object lacks becomes an empty cell. The limit on those is this many, plus some
/// more for each value.
const SPARE_EMPTY_CELLS: usize = 20_000_000;
const EMPTY_CELLS_PER_VALUE: usize = 32;

#[derive(Debug)]
pub(super) struct Points<'a> {
    options: &'a Options,
    /// What the rows are if they are lists.
    origin_of_lists: Origin,
    /// The table is created at the first item, which shows whether the items are lists or objects.
    table: Option<Table<'a>>,
    keys: Keys,
    /// The items, if they are all scalars: beside a matrix, those are the cities' names.
    names: Vec<String>,
    /// The key of each item, if they are the members of an object.
    item_keys: Vec<String>,
    items: usize,
    error: Option<ReadError>,
    /// Whether the list is the whole file, so that an error in it ends the reading.
    is_all: bool,
}

#[derive(Debug, Default)]
struct Keys {
    spelled: Vec<String>,
    /// The column of each key, both as it was spelled and in its normalised form.
    columns: HashMap<String, usize>,
    empty_cells: usize,
    values: usize,
}

impl<'a> Points<'a> {
    /// Creates a reader for a list that is the whole file. Such a list may also be a matrix.
    pub fn at_root(options: &'a Options) -> Self {
        Self { origin_of_lists: Origin::Lists, is_all: true, ..Self::under_key(options) }
    }

    pub fn of_edges(options: &'a Options) -> Self {
        Self { origin_of_lists: Origin::Lists, ..Self::under_key(options) }
    }

    pub fn under_key(options: &'a Options) -> Self {
        Self {
            options,
            origin_of_lists: Origin::Points,
            table: None,
            keys: Keys::default(),
            names: Vec::new(),
            item_keys: Vec::new(),
            items: 0,
            error: None,
            is_all: false,
        }
    }

    pub fn has_error(&self) -> bool {
        self.error.is_some()
    }

    pub fn item_count(&self) -> usize {
        self.items
    }

    pub fn has_rows(&self) -> bool {
        self.table.is_some()
    }

    pub fn into_names(self) -> Option<Vec<String>> {
        (self.names.len() == self.items).then_some(self.names)
    }

    pub fn finish(self) -> Result<Input, ReadError> {
        let options = self.options;
        self.finish_with(options)
    }

    pub fn finish_with(self, options: &'a Options) -> Result<Input, ReadError> {
        if let Some(error) = self.error {
            return Err(error);
        }
        let table = self.table.ok_or(InstanceError::NoCities)?.with_options(options);
        let mut header = Grid::default();
        for key in &self.keys.spelled {
            header.push_cell(1, if key.is_empty() { " " } else { key })?;
        }
        header.end_row(0, RowStart::Plain)?;
        let mut input = table.finish(Some(&header)).map_err(ReadError::line_as_item)?;
        input.warnings = input.warnings.into_iter().map(Warning::line_as_item).collect();
        if !self.item_keys.is_empty() {
            let is_label = |key: &String| Heading::new(key).is_one_of(&["name", "label", "title"]);
            let has_labels =
                options.chosen(Column::Label).is_some() || self.keys.spelled.iter().any(is_label);
            name_by_keys(&mut input, self.item_keys, has_labels, options)?;
        }
        Ok(input)
    }

    /// Adds the next item as a row of `cells`, unless an earlier item had an error.
    fn add_row(&mut self, origin: Origin, cells: &[String]) {
        self.items += 1;
        if self.error.is_some() {
            return;
        }
        let table = self.table.get_or_insert_with(|| Table::new(origin, self.options));
        let added = if table.origin() == origin {
            add_row(table, self.items, cells)
        } else {
            Err(ReadError::at(self.items, "expected a point of the same form as the first"))
        };
        if let Err(error) = added {
            self.fail(error.line_as_item());
        }
    }

    fn fail(&mut self, error: ReadError) {
        self.error.get_or_insert(error);
        self.table = None;
    }

    /// Returns the column for `key`, or `None` if it is not recognised and there are too many keys.
    fn column(&mut self, key: &str) -> Option<usize> {
        let keys = &mut self.keys;
        if let Some(&column) =
            keys.columns.get(key).or_else(|| keys.columns.get(&normalized_key(key)))
        {
            return Some(column);
        }
        let is_chosen = || {
            self.options.columns.iter().any(|(_, name)| normalized_key(name) == normalized_key(key))
        };
        let is_wanted = self.items == 0
            || keys.spelled.len() < MAX_UNRECOGNISED_KEYS
            || Heading::new(key).has_meaning()
            || is_chosen();
        if !is_wanted {
            return None;
        }
        let column = keys.spelled.len();
        if column == MAX_COLUMNS {
            self.fail(ReadError::new(format!("the objects have more than {MAX_COLUMNS} keys")));
            return None;
        }
        keys.spelled.push(key.to_owned());
        keys.columns.extend([(key.to_owned(), column), (normalized_key(key), column)]);
        Some(column)
    }
}

/// Uses the `keys` as the cities' numbers or labels, unless the cities already have their own.
fn name_by_keys(
    input: &mut Input,
    keys: Vec<String>,
    has_labels: bool,
    options: &Options,
) -> Result<(), ReadError> {
    let (what, has_own) = match as_numbers(&keys) {
        Some(_) => ("numbers", options.chosen(Column::Id).is_some()),
        None => ("labels", has_labels),
    };
    if has_own {
        input.notes.push("a key for each city, which is not used".to_owned());
    } else {
        input.instance = with_names(input.instance.clone(), keys)?;
        input.notes.push(format!("the keys are the cities' {what}"));
    }
    Ok(())
}

fn add_row(table: &mut Table<'_>, item: usize, cells: &[String]) -> Result<(), ReadError> {
    for cell in cells {
        table.grid.push_cell(item, cell)?;
    }
    if !table.grid.end_row(item, RowStart::Plain)? {
        return Err(ReadError::at(item, "expected a point, found nothing in it"));
    }
    table.row_added()
}

impl Items for Points<'_> {
    fn next_node(&mut self) -> impl Node {
        Item(self)
    }

    fn fatal_error(&self) -> Option<&ReadError> {
        self.error.as_ref().filter(|_| self.is_all)
    }
}

/// The list of points.
impl Node for &mut Points<'_> {
    fn scalar(self, value: Value) {
        self.fail(not_a_list("the points", &shown(&value)));
    }

    fn list<'de, A: SeqAccess<'de>>(self, items: A) -> Result<(), A::Error> {
        self.read_all(items)
    }

    fn object<'de, A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        while let Some(key) = members.next_key::<String>()? {
            members.next_value_seed(Visit(Item(self)))?;
            if let Some(error) = self.error.take() {
                self.error =
                    Some(ReadError::new(format!("under the key {}: {error}", quoted(&key))));
                self.names.clear();
                return skip_members(members);
            }
            memory::push(&mut self.item_keys, key).map_err(de::Error::custom)?;
        }
        Ok(())
    }
}

struct Item<'p, 'a>(&'p mut Points<'a>);

impl Node for Item<'_, '_> {
    fn scalar(self, value: Value) {
        let points = self.0;
        points.items += 1;
        if points.error.is_none() {
            let cause = format!("item {}: expected a point, found {}", points.items, shown(&value));
            points.fail(ReadError::new(cause));
        }
        if points.names.len() < Instance::MAX_MATRIX_CITIES {
            points.names.push(text(value));
        }
    }

    fn list<'de, A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let mut cells = Vec::new();
        while let Some(Small(value)) = items.next_element()? {
            // A matrix's row of nothing but nulls is still a row.
            let is_gap = value.is_null() && self.0.origin_of_lists == Origin::Lists;
            cells.push(if is_gap { "null".to_owned() } else { text(value) });
            if cells.len() > MAX_COLUMNS {
                // The table refuses such a row.
                self.0.add_row(self.0.origin_of_lists, &cells);
                return match self.0.fatal_error() {
                    Some(error) => Err(de::Error::custom(error)),
                    None => skip_items(items),
                };
            }
        }
        self.0.add_row(self.0.origin_of_lists, &cells);
        Ok(())
    }

    fn object<'de, A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let points = self.0;
        if points.error.is_some() {
            points.items += 1;
            return skip_members(members);
        }
        let mut cells: Vec<String> = Vec::new();
        while let Some((key, Small(value))) = members.next_entry::<String, Small>()? {
            let Some(column) = points.column(&key) else { continue };
            cells.resize(cells.len().max(column + 1), String::new());
            points.keys.values += 1;
            if cells[column].is_empty() {
                cells[column] = text(value);
            } else if Heading::new(&key).may_be_coordinate() {
                let item = points.items + 1;
                points
                    .fail(ReadError::new(format!("item {item}: {} is given twice", quoted(&key))));
            }
        }
        let keys = &mut points.keys;
        keys.empty_cells += cells.iter().filter(|cell| cell.is_empty()).count();
        if keys.empty_cells > SPARE_EMPTY_CELLS + EMPTY_CELLS_PER_VALUE * keys.values {
            points.fail(ReadError::new("the objects have too few keys in common to make a table"));
        }
        points.add_row(Origin::Objects, &cells);
        Ok(())
    }
}
