//! Maps the stops of a saved route, in any format, to the cities of an instance.
//!
//! A city's number is often just its row, and sorting the sheet changes that. So the numbers are
//! trusted only if the stops' labels and coordinates agree with them.

mod index;
mod labels;
mod matching;
mod positions;

pub(crate) use self::labels::Labels;
use self::matching::Matcher;
use super::{SavedRoute, quoted, tour_of};
use crate::{Input, ReadError, Warning};

/// What a route says of one stop.
#[derive(Debug, Clone, Default)]
pub(crate) struct Stop {
    pub line: usize,
    /// The stop's position in the route, if the file states one.
    pub order: Option<f64>,
    pub number: Option<i64>,
    pub label: String,
    /// The latitude and the longitude, or x and y.
    pub point: Option<[f64; 2]>,
    pub z: Option<f64>,
}

impl Stop {
    /// Returns whether the label is just the number, which is how a city with no label is written.
    fn is_named_by_number(&self) -> bool {
        self.number.is_some() && self.label.parse().ok() == self.number
    }

    /// Names the stop for a message.
    fn name(&self) -> String {
        match (self.label.as_str(), self.number) {
            ("", None) => "the stop".to_owned(),
            ("", Some(number)) => format!("the stop with the number {number}"),
            (label, _) => format!("the stop {}", quoted(label)),
        }
    }

    fn error(&self, cause: impl std::fmt::Display) -> ReadError {
        ReadError::at(self.line, format!("{} {cause}", self.name()))
    }
}

/// Returns the route through `stops`, and sorts them into the order of their visits. The route may
/// repeat its first stop at the end.
pub(crate) fn route_of(input: &Input, stops: &mut [Stop]) -> Result<SavedRoute, ReadError> {
    let mut warnings = Vec::from_iter(sort_by_order(stops)?);
    let tour = match Matcher::new(input, stops)? {
        Some(matcher) => matcher.into_tour(&mut warnings)?,
        None => tour_of(input.instance(), stops.iter().map(number_of))?,
    };
    Ok(SavedRoute { tour, is_open: false, warnings })
}

fn number_of(stop: &Stop) -> Result<(i64, usize), ReadError> {
    match stop.number.or_else(|| stop.label.trim().parse().ok()) {
        Some(number) => Ok((number, stop.line)),
        None => Err(stop.error(
            "has no city number, and the instance has no label or coordinates that match it",
        )),
    }
}

/// Sorts the stops by their `order`, in case the rows of the route's file have been rearranged.
fn sort_by_order(stops: &mut [Stop]) -> Result<Option<Warning>, ReadError> {
    if stops.iter().filter_map(|stop| stop.order).is_sorted() {
        return Ok(None);
    }
    let unclear = |stop: &Stop, cause: &str| {
        stop.error(format!("{cause}, and the stops are not listed by their `order`"))
    };
    if let Some(stop) = stops.iter().find(|stop| stop.order.is_none()) {
        return Err(unclear(stop, "has no `order`"));
    }
    stops.sort_by(|a, b| a.order.unwrap_or(0.0).total_cmp(&b.order.unwrap_or(0.0)));
    if let Some(pair) = stops.windows(2).find(|pair| pair[0].order == pair[1].order) {
        return Err(unclear(&pair[1], "has the same `order` as another"));
    }
    Ok(Some(Warning::doubt(
        "the route's stops are visited by their `order`, which is not how they are listed; to \
         visit them as listed, remove `order`",
    )))
}
