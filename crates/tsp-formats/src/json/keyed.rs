//! An object with a member for each city, whose key is the city's name.

use serde::de::{self, DeserializeSeed, MapAccess};
use serde_json::Value;

use super::document::is_data_key;
use super::matrix::Matrix;
use super::points::Points;
use super::stream::{Node, Small, Source, Visit};
use super::values::{member, number, text};
use crate::common::Options;
use crate::table::headings::Heading;
use crate::{Choice, Input, InstanceError, Layout, ReadError, Warning};

const SAMPLED_MEMBERS: usize = 50;
/// If only the start of an object can be seen, the sample needs this many members. Fewer might just
/// be settings above the data.
const MIN_MEMBERS_OF_PART: usize = 10;

/// The first members of the object that a text begins with.
#[derive(Debug, Default)]
pub(super) struct Sample {
    members: Vec<(String, Value)>,
    is_whole: bool,
}

impl Node for &mut Sample {
    fn object<'de, A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        while let Some((key, Small(value))) = members.next_entry::<String, Small>()? {
            self.members.push((key, value));
            if self.members.len() == SAMPLED_MEMBERS {
                return Err(de::Error::custom("the sample is full"));
            }
        }
        Ok(())
    }
}

impl Sample {
    pub fn of(head: &str) -> Self {
        let mut sample = Self::default();
        let mut source = serde_json::Deserializer::from_str(head);
        sample.is_whole = Visit(&mut sample).deserialize(&mut source).is_ok();
        sample
    }

    /// Returns the layout of the members if each of them is a city.
    pub fn layout(&self, options: &Options) -> Option<Layout> {
        let has_data_key = self.members.iter().any(|(key, value)| {
            is_data_key(key) && !is_list_of_costs(value) && !has_coordinates(value)
        });
        let least = if self.is_whole { 2 } else { MIN_MEMBERS_OF_PART };
        if has_data_key || self.members.len() < least {
            return None;
        }
        let is_said_to_be_points =
            options.layout == Some(Layout::Points) || !options.columns.is_empty();
        let layout = if self.are_most(is_list_of_costs) {
            self.layout_of_lists()?
        } else if self.are_most(is_object_of_costs) && self.do_rows_name_each_other() {
            Layout::Matrix
        } else if self.are_most(|it| has_coordinates(it) || it.is_object() && is_said_to_be_points)
        {
            Layout::Points
        } else {
            (!self.is_whole && self.are_most(is_object_of_costs)).then_some(Layout::Matrix)?
        };
        Some(options.layout.unwrap_or(layout))
    }

    /// Returns whether most members fit. The rest must look like cities that lack their values,
    /// which the reader reports later.
    fn are_most(&self, fits: impl Fn(&Value) -> bool) -> bool {
        let may_be_city = |value: &Value| {
            value.is_null() || value.is_object() || value.as_array().is_some_and(Vec::is_empty)
        };
        let values = || self.members.iter().map(|(_, value)| value);
        values().all(|value| fits(value) || may_be_city(value))
            && 2 * values().filter(|value| fits(value)).count() > self.members.len()
    }

    fn do_rows_name_each_other(&self) -> bool {
        let is_a_column = |name: &str| self.members.iter().any(|(_, row)| row.get(name).is_some());
        2 * self.members.iter().filter(|(name, _)| is_a_column(name)).count() >= self.members.len()
    }

    /// Whether every list holds only keys of other members, as in an adjacency list.
    fn do_lists_name_keys(&self) -> bool {
        let is_key = |item: &Value| self.members.iter().any(|(key, _)| *key == text(item.clone()));
        let names_others = |(own, list): &(String, Value)| {
            list.as_array()
                .is_some_and(|items| items.iter().all(|it| is_key(it) && text(it.clone()) != *own))
        };
        self.members.iter().all(names_others)
    }

    fn width(&self) -> usize {
        let lists = self.members.iter().filter_map(|(_, value)| value.as_array());
        lists.map(Vec::len).max().unwrap_or(0)
    }

    fn layout_of_lists(&self) -> Option<Layout> {
        let (rows, width) = (self.members.len(), self.width());
        let is_square = if self.is_whole { rows == width } else { rows <= width };
        let has_blank_diagonal = (0..)
            .zip(&self.members)
            .all(|(place, (_, row))| number(&row[place]).is_none_or(|cell| cell == 0.0));
        // In `{"x": [...], "y": [...]}` the lists are columns, though X and Y may be among many cities.
        let axes = self.members.iter().filter(|(key, _)| is_axis(key)).count();
        match width {
            _ if is_square && has_blank_diagonal => Some(Layout::Matrix),
            _ if axes >= 2 && rows <= 4 * axes => None,
            2..=3 => (rows >= width).then_some(Layout::Points),
            _ => is_square.then_some(Layout::Matrix),
        }
    }

    pub fn read(
        &self,
        source: Source<'_>,
        layout: Layout,
        options: &Options,
    ) -> Result<Input, ReadError> {
        match layout {
            Layout::Points => {
                let mut points = Points::under_key(options);
                source.read_value(&mut points)?;
                let mut input = points.finish()?;
                if options.layout.is_none() && self.do_lists_name_keys() {
                    let text = "the lists are taken for points, but may be each city's neighbours, which \
                                must be written as a list of edges; for points, choose that layout";
                    input.warnings.push(Warning::doubt(text).asking_for(Choice::Layout));
                }
                Ok(input)
            }
            Layout::Matrix if options.metric.is_some() => Err(InstanceError::NoCoordinates.into()),
            Layout::Matrix => {
                let mut matrix = Matrix::new("matrix");
                source.read_value(&mut matrix)?;
                let mut input = matrix.into_input()?;
                input.notes.push("a matrix, with a key for each city to leave from".to_owned());
                if options.layout.is_none() && (2..=3).contains(&self.width()) {
                    let text =
                        "the lists are taken for a matrix, but may be points; choose a layout";
                    input.warnings.push(Warning::doubt(text).asking_for(Choice::Layout));
                }
                Ok(input)
            }
            Layout::Edges => Err(ReadError::new(
                "the object has a key for each city, so it holds points or a matrix, and not edges",
            )),
        }
    }
}

fn is_axis(key: &str) -> bool {
    Heading::new(key).may_be_coordinate()
}

fn is_cost(value: &Value) -> bool {
    value.is_null() || number(member(value, "weight").unwrap_or(value)).is_some()
}

fn is_list_of_costs(value: &Value) -> bool {
    value.as_array().is_some_and(|items| items.len() >= 2 && items.iter().all(is_cost))
}

fn is_object_of_costs(value: &Value) -> bool {
    value.as_object().is_some_and(|members| members.values().all(is_cost))
}

fn has_coordinates(value: &Value) -> bool {
    let members = value.as_object().into_iter().flatten();
    members.filter(|(key, value)| (value.is_number() || value.is_string()) && is_axis(key)).count()
        >= 2
}
