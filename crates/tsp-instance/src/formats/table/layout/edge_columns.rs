//! What each column of a list of edges is for, once its two ends are known.

use super::chosen::find_chosen;
use super::{Evidence, sample};
use crate::formats::common::quoted;
use crate::formats::table::grid::{Row, width_of};
use crate::formats::table::headings::{Heading, column_name, count_up};
use crate::formats::table::number::{is_number, is_text};
use crate::formats::table::remarks::{Remarks, list};
use crate::{Choice, ReadError, Warning};

/// What costs are called, in order of preference. Each list begins with the word that chooses it.
const COSTS: [&[&str]; 4] = [
    &["aggcost"],
    &["cost", "weight", "w"],
    &["duration", "time", "traveltime", "seconds", "secs", "minutes", "mins", "min", "hours"],
    &["distance", "dist", "length", "km", "miles", "mi", "metres", "meters", "m"],
];
const NO_COSTS: [&str; 10] =
    ["seq", "key", "edge", "x1", "y1", "x2", "y2", "rank", "class", "type"];
const REVERSE: [&str; 3] = ["reverse", "rcost", "rev"];
const DIRECTIONS: [&str; 5] = ["oneway", "twoway", "directed", "direction", "bidirectional"];

/// Whether the heading has a word for a cost that could hardly mean anything else.
pub(super) fn is_a_cost(heading: &Heading) -> bool {
    let words =
        COSTS.iter().flat_map(|words| words.iter()).filter(|word| word.len() > 3 || **word == "km");
    heading.id_sign().is_none() && words.into_iter().any(|word| heading.mentions(&[word]))
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct EdgeColumns {
    pub ends: [usize; 2],
    /// Without one, each edge costs 1.
    pub cost: Option<usize>,
    /// pgRouting's cost of the way back.
    pub reverse_cost: Option<usize>,
    pub width: usize,
}

impl EdgeColumns {
    pub(super) fn new(
        ends: [usize; 2],
        headings: &[Heading],
        body: &[Row<'_>],
        evidence: Evidence<'_>,
        remarks: &mut Remarks,
    ) -> Result<Self, ReadError> {
        let width = if headings.is_empty() { width_of(sample(body)) } else { headings.len() };
        let others =
            Others { headings, free: (0..width).filter(|it| !ends.contains(it)).collect() };
        let cost = match &evidence.options.cost {
            Some(name) => Some(others.chosen_cost(name, width, evidence)?),
            None => others.likely_cost(sample(body), remarks)?,
        };
        let is_reverse = |&place: &usize| {
            let both = headings.get(place).zip(cost.and_then(|cost| headings.get(cost)));
            both.is_some_and(|(reverse, cost)| reverse.is_reverse_of(cost, &REVERSE))
        };
        let reverse_cost = others.free.iter().copied().find(is_reverse);
        let columns = Self { ends, cost, reverse_cost, width };
        if reverse_cost.is_none() && evidence.options.is_directed.is_none() {
            others.doubt_directions(remarks);
        }
        columns.describe(&others, remarks);
        Ok(columns)
    }

    fn describe(self, others: &Others<'_>, remarks: &mut Remarks) {
        let [from, to] = self.ends.map(|place| others.name(place));
        let cost = match (self.cost, self.reverse_cost) {
            (Some(cost), Some(back)) => {
                format!("{}, and {} back", others.name(cost), others.name(back))
            }
            (Some(cost), None) => others.name(cost),
            (None, _) => "1".to_owned(),
        };
        remarks.notes.push(format!("edges from {from} to {to}, which cost {cost}"));
        let is_unused = |&place: &usize| ![self.cost, self.reverse_cost].contains(&Some(place));
        let unused: Vec<usize> = others.free.iter().copied().filter(is_unused).collect();
        if !unused.is_empty() {
            remarks.notes.push(format!("not used: {}", others.names(&unused)));
        }
    }
}

/// The columns beside the ends.
struct Others<'a> {
    headings: &'a [Heading],
    free: Vec<usize>,
}

impl Others<'_> {
    fn name(&self, place: usize) -> String {
        column_name(self.headings, place)
    }

    fn names(&self, places: &[usize]) -> String {
        list(&places.iter().map(|&place| self.name(place)).collect::<Vec<_>>(), places.len())
    }

    /// The columns whose headings have one of the `words`, the best fit first.
    fn called(&self, words: &[&str]) -> Vec<usize> {
        let fit = |&place: &usize| {
            let heading = self.headings.get(place).filter(|it| !it.mentions(&REVERSE))?;
            Some((heading.fit(words)?, place))
        };
        let mut fits: Vec<_> = self.free.iter().filter_map(fit).collect();
        fits.sort_unstable();
        fits.into_iter().map(|(_, place)| place).collect()
    }

    fn chosen_cost(
        &self,
        name: &str,
        width: usize,
        evidence: Evidence<'_>,
    ) -> Result<usize, ReadError> {
        let by_kind = || {
            let words = COSTS.iter().find(|words| words[0].eq_ignore_ascii_case(name))?;
            <[usize; 1]>::try_from(self.called(words)).ok().map(|[place]| place)
        };
        let place = find_chosen(name, self.headings, width, evidence).or_else(by_kind);
        place.filter(|place| self.free.contains(place)).ok_or_else(|| {
            let others =
                if self.free.is_empty() { "none".to_owned() } else { self.names(&self.free) };
            ReadError::new(format!(
                "there is no column of costs {}; there is {others}",
                quoted(name)
            ))
        })
    }

    fn likely_cost(
        &self,
        rows: &[Row<'_>],
        remarks: &mut Remarks,
    ) -> Result<Option<usize>, ReadError> {
        let cells = |place: usize| rows.iter().map(move |row| row.cell(place));
        let is_no_cost = |place: usize| match self.headings.get(place) {
            Some(it) if is_a_cost(it) => false,
            Some(it) => it.id_sign().is_some() || it.may_be_coordinate() || it.mentions(&NO_COSTS),
            None => place == 0 && self.free.len() > 1 && count_up(cells(place)),
        };
        let is_numeric = |&place: &usize| {
            let count = |is_one: fn(&str) -> bool| cells(place).filter(|it| is_one(it)).count();
            count(is_number) > count(is_text)
        };
        let possible: Vec<usize> =
            self.free.iter().copied().filter(|&it| !is_no_cost(it)).collect();
        let mut costs: Vec<usize> = Vec::new();
        for place in COSTS.iter().flat_map(|words| self.called(words)) {
            if possible.contains(&place) && !costs.contains(&place) {
                costs.push(place);
            }
        }
        // Services give a text such as `12 mins` beside the number.
        if costs.iter().any(is_numeric) {
            costs.retain(is_numeric);
        }
        let are_named = !costs.is_empty();
        if !are_named {
            costs = possible.iter().copied().filter(is_numeric).collect();
        }
        let doubt = match costs[..] {
            [] if self.free.is_empty() => return Ok(None),
            [] => format!("each edge costs 1, and not {}", self.names(&self.free)),
            [only] => return Ok(Some(only)),
            [first, ..] if are_named => {
                format!("the cost is {}, and not {}", self.name(first), self.names(&costs[1..]))
            }
            _ => {
                let cause = format!(
                    "the cost of an edge could be any of {}; choose one",
                    self.names(&costs)
                );
                return Err(ReadError::new(cause).asking_for(Choice::Cost));
            }
        };
        remarks.warn(Warning::doubt(format!("{doubt}; choose a cost")).asking_for(Choice::Cost));
        Ok(costs.first().copied())
    }

    fn doubt_directions(&self, remarks: &mut Remarks) {
        let is_reverse =
            |place: &usize| self.headings.get(*place).is_some_and(|it| it.mentions(&REVERSE));
        let reverse = self.free.iter().copied().find(is_reverse);
        if let Some(place) = reverse.or(self.called(&DIRECTIONS).first().copied()) {
            let text = format!(
                "{} is not used; give a row for each direction that is open, and say that the edges \
                 are directed",
                self.name(place)
            );
            remarks.warn(Warning::doubt(text).asking_for(Choice::Direction));
        }
    }
}
