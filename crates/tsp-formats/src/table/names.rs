//! The names along the top and down the side of a matrix.

use std::collections::HashMap;

use super::headings::{are_made_up, start_of_run};
use super::ids::distinct_numbers;
use super::number::whole;
use crate::common::quoted;
use crate::{Instance, InstanceError};

/// A name in a form in which its spellings agree. In a header, R writes `New York` as `New.York` and
/// `101` as `X101`, and pandas may write `7` as `7.0`.
pub(super) fn key(name: &str) -> String {
    // R prints a matrix with `[,7]` above a column and `[7,]` beside a row.
    let name = name.trim();
    let name = if name.starts_with('[') { name.trim_matches(['[', ',', ']']) } else { name };
    let name = match name.strip_prefix('X') {
        Some(rest) if rest.starts_with(|c: char| !c.is_alphabetic()) => rest,
        _ => name,
    };
    if let Some(number) = whole(name) {
        return number.to_string();
    }
    name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), ".")
}

/// What the names say of the cities, in the order of the rows.
#[derive(Debug, Default)]
pub(super) struct Names {
    /// For each row's city, its column. There are none if the two are in one order.
    pub columns: Option<Vec<usize>>,
    numbers: Option<Vec<i64>>,
    labels: Option<Vec<String>>,
}

/// How much a list of names tells, from the least.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Worth {
    /// As pandas makes up.
    CountFromZero,
    /// `V1, V2, V3`
    MadeUp,
    CountFromOne,
    Numbers,
    Text,
}

impl Worth {
    fn of(names: &[String]) -> Self {
        let names = || names.iter().map(String::as_str);
        match start_of_run(names()) {
            Some(0) => Self::CountFromZero,
            Some(1) => Self::CountFromOne,
            _ if are_made_up(names()) => Self::MadeUp,
            _ if distinct_numbers(names()).is_some() => Self::Numbers,
            _ => Self::Text,
        }
    }
}

impl Names {
    /// It is an error, in words, if the two lists name different cities.
    pub fn new(top: Option<Vec<String>>, side: Option<Vec<String>>) -> Result<Self, String> {
        let (top, side) = match (top, side) {
            (Some(top), Some(side)) => (top, side),
            (Some(names), None) | (None, Some(names)) => return Ok(Self::from_list(names)),
            (None, None) => return Ok(Self::default()),
        };
        if top.iter().zip(&side).all(|(above, beside)| key(above) == key(beside)) {
            return Ok(Self::from_list(side));
        }
        let mut places: HashMap<String, usize> = top.iter().map(|it| key(it)).zip(0..).collect();
        let columns: Result<Vec<usize>, &String> =
            side.iter().map(|name| places.remove(&key(name)).ok_or(name)).collect();
        let stranger = match columns {
            Ok(columns) => return Ok(Self { columns: Some(columns), ..Self::from_list(side) }),
            Err(name) => quoted(name),
        };
        // Names that a program has made up, or ids beside names, contradict nothing.
        match (Worth::of(&top), Worth::of(&side)) {
            (Worth::Text, Worth::Text) | (Worth::Numbers, Worth::Numbers) => Err(format!(
                "a matrix needs the same names across the top as down the side, but {stranger} has \
                 no column of its own"
            )),
            (Worth::Text, Worth::Numbers) => {
                Ok(Self { labels: Some(top), ..Self::from_list(side) })
            }
            (Worth::Numbers, Worth::Text) => {
                Ok(Self { labels: Some(side), ..Self::from_list(top) })
            }
            (above, beside) => Ok(Self::from_list(if above > beside { top } else { side })),
        }
    }

    pub fn from_list(names: Vec<String>) -> Self {
        match distinct_numbers(names.iter().map(String::as_str)) {
            Some(numbers) => Self { numbers: Some(numbers), ..Self::default() },
            None => Self { labels: Some(names), ..Self::default() },
        }
    }

    pub fn give_to(self, mut instance: Instance) -> Result<Instance, InstanceError> {
        if let Some(numbers) = self.numbers {
            instance = instance.with_numbers(numbers)?;
        }
        if let Some(labels) = self.labels {
            instance = instance.with_labels(labels)?;
        }
        Ok(instance)
    }
}
