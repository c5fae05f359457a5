//! The numbers by which the user knows the cities.

use super::headings::{Heading, IdSign};
use super::number::whole;
use crate::common::quoted;
use crate::{Choice, ReadError, Warning};

/// A column of distinct integers.
#[derive(Debug)]
pub(crate) struct Ids {
    pub place: usize,
    pub numbers: Vec<i64>,
}

impl Ids {
    /// Reads the ids in the column that the user has chosen. Each of the `cells` comes with its
    /// line.
    pub fn required<'a>(
        place: usize,
        cells: impl Iterator<Item = (usize, &'a str)> + Clone,
    ) -> Result<Self, ReadError> {
        let number = |(line, cell): (usize, &str)| {
            let cause = || format!("expected a whole number for the id, found {}", quoted(cell));
            whole(cell).ok_or_else(|| ReadError::at(line, cause()))
        };
        let numbers = cells.clone().map(number).collect::<Result<Vec<i64>, _>>()?;
        if let Some(repeated) = first_repeated(&numbers) {
            let uses = cells.filter(|(_, cell)| whole(cell) == Some(repeated));
            let line = uses.map(|(line, _)| line).nth(1).expect("it is repeated");
            return Err(ReadError::at(line, format!("id {repeated} is used twice")));
        }
        Ok(Self { place, numbers })
    }
}

pub(super) fn whole_numbers<'a>(cells: impl Iterator<Item = &'a str>) -> Option<Vec<i64>> {
    cells.map(whole).collect()
}

pub(crate) fn distinct_numbers<'a>(cells: impl Iterator<Item = &'a str>) -> Option<Vec<i64>> {
    whole_numbers(cells).filter(|numbers| first_repeated(numbers).is_none())
}

/// Returns the smallest number that occurs twice.
pub(crate) fn first_repeated(numbers: &[i64]) -> Option<i64> {
    if numbers.is_sorted_by(|a, b| a < b) {
        return None;
    }
    let mut sorted = numbers.to_vec();
    sorted.sort_unstable();
    sorted.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| pair[0])
}

/// Among the columns of distinct integers, chooses the one whose heading most clearly says "id".
/// `numbers_at` returns a column's numbers if they are all integers.
pub(crate) fn choose<'a>(
    headings: impl Iterator<Item = (usize, &'a Heading)>,
    numbers_at: impl Fn(usize) -> Option<Vec<i64>>,
    warnings: &mut Vec<Warning>,
) -> Option<Ids> {
    let mut candidates: Vec<(IdSign, usize, &Heading)> = headings
        .filter_map(|(place, heading)| Some((heading.id_sign()?, place, heading)))
        .collect();
    candidates.sort_by_key(|&(sign, ..)| sign);
    let mut doubt = |text: String| {
        warnings.push(Warning::doubt(format!("{text}; name the ids")).asking_for(Choice::IdColumn));
    };

    let mut chosen: Option<(IdSign, &Heading, Ids)> = None;
    for (sign, place, heading) in candidates {
        if chosen.as_ref().is_some_and(|(best, ..)| *best < sign) {
            break;
        }
        let Some(numbers) = numbers_at(place) else { continue };
        let name = quoted(&heading.text);
        match (&chosen, first_repeated(&numbers)) {
            (None, None) => chosen = Some((sign, heading, Ids { place, numbers })),
            (None, Some(repeated)) if heading.is_surely_of_ids() => {
                doubt(format!("{name} has {repeated} twice, so it does not number the cities"));
            }
            (Some((_, first, ids)), None) if ids.numbers != numbers => {
                doubt(format!("the cities are numbered by {}, not by {name}", quoted(&first.text)));
                break;
            }
            _ => {}
        }
    }
    chosen.map(|(.., ids)| ids)
}
