//! What each column of a list of edges is for, once its two ends are known.

use crate::common::quoted;
use crate::table::grid::column;
use crate::table::header::Headed;
use crate::table::headings::{Heading, count_up};
use crate::table::number::{is_number, is_text, seconds};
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
pub(in crate::table) struct Columns {
    pub(super) ends: [usize; 2],
    /// Without one, each edge costs 1.
    pub(super) cost: Option<usize>,
    /// pgRouting's cost of the way back.
    pub(super) reverse_cost: Option<usize>,
    pub(super) width: usize,
}

impl Columns {
    pub(super) fn new(ends: [usize; 2], headed: &mut Headed<'_>) -> Result<Self, ReadError> {
        let options = headed.table.options;
        let width = headed.width();
        let mut free: Vec<usize> = (0..width).filter(|place| !ends.contains(place)).collect();
        let others = Others { headed, free: &free };
        let mut warnings = Vec::new();
        let cost = match &options.cost {
            Some(name) => Some(others.chosen_cost(name)?),
            None => others.likely_cost(&mut warnings)?,
        };
        let is_reverse = |&place: &usize| {
            let both = headed.headings.get(place).zip(cost.and_then(|it| headed.headings.get(it)));
            both.is_some_and(|(reverse, cost)| reverse.is_reverse_of(cost, &REVERSE))
        };
        let reverse_cost = free.iter().copied().find(is_reverse);
        if reverse_cost.is_none() && options.is_directed.is_none() {
            warnings.extend(others.doubt_directions());
        }
        headed.remarks.warnings.append(&mut warnings);

        let [from, to] = ends.map(|place| headed.name(place));
        let there = cost.map_or("1".to_owned(), |place| headed.name(place));
        let back = reverse_cost.map(|place| format!(", and {} back", headed.name(place)));
        let note =
            format!("edges from {from} to {to}, which cost {there}{}", back.unwrap_or_default());
        headed.remarks.notes.push(note);
        free.retain(|&place| ![cost, reverse_cost].contains(&Some(place)));
        headed.note_unused(&free);
        Ok(Self { ends, cost, reverse_cost, width })
    }
}

/// The columns beside the ends.
struct Others<'h, 'a> {
    headed: &'h Headed<'a>,
    free: &'h [usize],
}

impl Others<'_, '_> {
    /// The columns whose headings have one of the `words`, the best fit first.
    fn called(&self, words: &[&str]) -> Vec<usize> {
        let fit = |&place: &usize| {
            let heading = self.headed.headings.get(place).filter(|it| !it.mentions(&REVERSE))?;
            Some((heading.fit(words)?, place))
        };
        let mut fits: Vec<_> = self.free.iter().filter_map(fit).collect();
        fits.sort_unstable();
        fits.into_iter().map(|(_, place)| place).collect()
    }

    fn chosen_cost(&self, name: &str) -> Result<usize, ReadError> {
        let by_kind = || {
            let words = COSTS.iter().find(|words| words[0].eq_ignore_ascii_case(name))?;
            <[usize; 1]>::try_from(self.called(words)).ok().map(|[place]| place)
        };
        let place = self.headed.find(name).or_else(by_kind);
        place.filter(|place| self.free.contains(place)).ok_or_else(|| {
            let others =
                if self.free.is_empty() { "none".to_owned() } else { self.headed.names(self.free) };
            ReadError::new(format!(
                "there is no column of costs {}; there is {others}",
                quoted(name)
            ))
        })
    }

    fn likely_cost(&self, warnings: &mut Vec<Warning>) -> Result<Option<usize>, ReadError> {
        let cells = |place: usize| column(self.headed.sample(), place);
        let is_no_cost = |place: usize| match self.headed.headings.get(place) {
            Some(it) if is_a_cost(it) => false,
            Some(it) => it.id_sign().is_some() || it.may_be_coordinate() || it.mentions(&NO_COSTS),
            None => place == 0 && self.free.len() > 1 && count_up(cells(place)),
        };
        let is_numeric = |&place: &usize| {
            let count = |is_one: fn(&str) -> bool| cells(place).filter(|it| is_one(it)).count();
            count(is_number) > count(is_text)
                || self.headed.headings.is_empty() && count(|it| seconds(it).is_some()) > 0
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
            [] => format!("each edge costs 1, and not {}", self.headed.names(self.free)),
            [only] => return Ok(Some(only)),
            [first, ..] if are_named => {
                format!(
                    "the cost is {}, and not {}",
                    self.headed.name(first),
                    self.headed.names(&costs[1..])
                )
            }
            _ => {
                let cause = format!(
                    "the cost of an edge could be any of {}; choose one",
                    self.headed.names(&costs)
                );
                return Err(ReadError::new(cause).asking_for(Choice::Cost));
            }
        };
        warnings.push(Warning::doubt(format!("{doubt}; choose a cost")).asking_for(Choice::Cost));
        Ok(costs.first().copied())
    }

    fn doubt_directions(&self) -> Option<Warning> {
        let is_reverse = |place: &usize| {
            self.headed.headings.get(*place).is_some_and(|it| it.mentions(&REVERSE))
        };
        let reverse = self.free.iter().copied().find(is_reverse);
        let name = self.headed.name(reverse.or(self.called(&DIRECTIONS).first().copied())?);
        let text = format!(
            "{name} is not used; give a row for each direction that is open, and say that the edges \
             are directed"
        );
        Some(Warning::doubt(text).asking_for(Choice::Direction))
    }
}
