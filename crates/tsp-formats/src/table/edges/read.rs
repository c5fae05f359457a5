//! From the rows of a list of edges to a graph.

use std::collections::{HashMap, HashSet};

use super::columns::Columns;
use crate::common::{Kind, Options, quoted};
use crate::table::decimal_mark::find_decimal_mark;
use crate::table::grid::{Origin, Row, check_width};
use crate::table::number::{is_blank, parse, seconds, whole};
use crate::table::remarks::Remarks;
use crate::{
    Choice, City, DecimalMark, Input, Instance, InstanceError, Length, ReadError, Warning, memory,
};
use tsp_core::internal::check_size;

type Edge = (City, City, Length);

pub(in crate::table) fn read(
    body: &[Row<'_>],
    columns: Columns,
    options: &Options,
    origin: Origin,
    remarks: &mut Remarks,
) -> Result<Input, ReadError> {
    if options.metric.is_some() {
        return Err(InstanceError::NoCoordinates.into());
    }
    remarks.edge_count = Some(body.len());
    let cities = Cities::of(body, columns)?;
    let costs = body.iter().flat_map(|row| {
        let places = columns.cost.into_iter().chain(columns.reverse_cost);
        places.map(|place| (row.line(), row.cell(place)))
    });
    let mark = find_decimal_mark(costs, options.decimal_mark, origin, remarks)?;

    let mut edges = Vec::new();
    for &row in body {
        let [from, to] = columns.ends.map(|place| cities.find(row.cell(place)));
        let cost = |place: usize| cost(row, place, mark.unwrap_or(DecimalMark::Point));
        let there = columns.cost.map_or(Ok(Length::Integer(1)), cost)?;
        if let Some(place) = columns.reverse_cost {
            for (from, to, cost) in [(from, to, there), (to, from, cost(place)?)] {
                // pgRouting marks a direction that is closed with a negative cost.
                memory::push(
                    &mut edges,
                    (from, to, if cost.as_f64() < 0.0 { NO_ROAD } else { cost }),
                )?;
            }
        } else {
            memory::push(&mut edges, (from, to, there))?;
        }
    }
    // No tour takes a loop, but the loops of a matrix in long form are its diagonal, which is checked.
    let loops: Vec<_> = edges.extract_if(.., |(from, to, _)| from == to).collect();
    edges.sort_unstable_by(|a, b| a.partial_cmp(b).expect("each cost is a number"));

    let known = options.is_directed.or(columns.reverse_cost.map(|_| true));
    let is_directed = known.unwrap_or_else(|| guess_direction(&edges, &cities, remarks));
    remarks.notes.push(if is_directed { "each is one-way" } else { "each holds both ways" }.into());
    remarks.warnings.extend(doubt_repeats(&edges, is_directed, &cities));
    remarks.warnings.extend(doubt_minus_one(&edges));
    remarks.warnings.extend(cities.doubt_spellings());
    let instance =
        Instance::from_edges(cities.count(), edges.into_iter().chain(loops), is_directed)?;
    Ok(Input { kind: Kind::Edges, ..Input::new(cities.give_to(instance)?) })
}

const NO_ROAD: Length = Length::Real(f64::INFINITY);

fn cost(row: Row<'_>, place: usize, mark: DecimalMark) -> Result<Length, ReadError> {
    let cell = row.cell(place);
    if place >= row.written_width() {
        return Err(ReadError::at(row.line(), "the cost is missing; for no road, write null"));
    }
    let whole = cell.trim().parse().ok().or_else(|| seconds(cell));
    let cost = whole.map(Length::Integer).or_else(|| parse(cell, mark).map(Length::Real));
    cost.or(is_blank(cell).then_some(NO_ROAD)).ok_or_else(|| {
        ReadError::at(row.line(), format!("expected a cost, found {}", quoted(cell)))
    })
}

/// The cities that the edges name.
enum Cities<'a> {
    /// In rising order.
    Numbers(Vec<i64>),
    /// In the order in which they are first met.
    Names { names: Vec<&'a str>, places: HashMap<&'a str, City> },
}

impl<'a> Cities<'a> {
    fn of(body: &[Row<'a>], columns: Columns) -> Result<Self, ReadError> {
        let mut names = Vec::new();
        let mut places = HashMap::new();
        for &row in body {
            check_width(row, body, columns.width)?;
            for name in columns.ends.map(|place| row.cell(place).trim()) {
                if name.is_empty() {
                    return Err(ReadError::at(row.line(), "an end of the edge is missing"));
                }
                if !places.contains_key(name) {
                    check_size(names.len() + 1, Instance::MAX_GRAPH_CITIES)?;
                    places.insert(name, names.len() as City);
                    names.push(name);
                }
            }
        }
        // A number would lose the zeros of `007`.
        let is_padded = |name: &str| matches!(name.as_bytes(), [b'0', b'0'..=b'9', ..]);
        let numbers = names.iter().map(|name| whole(name).filter(|_| !is_padded(name)));
        let Some(mut numbers) = numbers.collect::<Option<Vec<i64>>>() else {
            return Ok(Self::Names { names, places });
        };
        numbers.sort_unstable();
        numbers.dedup();
        Ok(Self::Numbers(numbers))
    }

    fn count(&self) -> usize {
        match self {
            Self::Numbers(numbers) => numbers.len(),
            Self::Names { names, .. } => names.len(),
        }
    }

    fn find(&self, cell: &str) -> City {
        match self {
            Self::Numbers(numbers) => numbers.partition_point(|&it| Some(it) < whole(cell)) as City,
            Self::Names { places, .. } => places[cell.trim()],
        }
    }

    fn name(&self, city: City) -> String {
        match self {
            Self::Numbers(numbers) => numbers[city as usize].to_string(),
            Self::Names { names, .. } => quoted(names[city as usize]),
        }
    }

    fn doubt_spellings(&self) -> Option<Warning> {
        let Self::Names { names, .. } = self else { return None };
        let mut seen = HashMap::new();
        let (one, other) = names.iter().find_map(|name| {
            let plain = name.to_lowercase().replace(char::is_whitespace, "");
            Some((seen.insert(plain, name)?, name))
        })?;
        Some(Warning::doubt(format!(
            "{} and {} are taken for two cities",
            quoted(one),
            quoted(other)
        )))
    }

    fn give_to(self, instance: Instance) -> Result<Instance, InstanceError> {
        match self {
            Self::Numbers(numbers) => instance.with_numbers(numbers),
            Self::Names { names, .. } => {
                instance.with_labels(names.into_iter().map(Into::into).collect())
            }
        }
    }
}

/// The sorted `edges` are one-way if some pair is given in both directions.
fn guess_direction(edges: &[Edge], cities: &Cities<'_>, remarks: &mut Remarks) -> bool {
    let has_way_back = |&&(from, to, _): &&Edge| {
        edges.binary_search_by_key(&(to, from), |&(from, to, _)| (from, to)).is_ok()
    };
    let is_directed = edges.iter().any(|edge| has_way_back(&edge));
    let Some(&(from, to, _)) = edges.iter().find(|edge| !has_way_back(edge)) else { return true };
    let reading = if is_directed {
        let [from, to] = [from, to].map(|city| cities.name(city));
        format!(
            "some pairs are given in both directions, so the others, such as {from} to {to}, are one-way"
        )
    } else {
        "no pair is given in both directions, so each edge holds both ways".to_owned()
    };
    let text = format!("{reading}; say whether the edges are directed");
    remarks.warn(Warning::doubt(text).asking_for(Choice::Direction));
    is_directed
}

/// Two roads between the same cities may be real, or else a list of several days or vehicles.
fn doubt_repeats(edges: &[Edge], is_directed: bool, cities: &Cities<'_>) -> Option<Warning> {
    let pair =
        |&(from, to, _): &Edge| if is_directed || from < to { (from, to) } else { (to, from) };
    let mut roads: Vec<_> = edges.iter().filter(|edge| edge.2 != NO_ROAD).collect();
    roads.sort_by_key(|edge| pair(edge));
    let differ = |two: &&[&Edge]| pair(two[0]) == pair(two[1]) && two[0].2 != two[1].2;
    let repeated: HashSet<_> = roads.windows(2).filter(differ).map(|two| pair(two[0])).collect();
    let &(from, to) = repeated.iter().min()?;
    Some(Warning::doubt(format!(
        "the least cost counts for pairs that have several ({}), such as {} to {}",
        repeated.len(),
        cities.name(from),
        cities.name(to)
    )))
}

fn doubt_minus_one(edges: &[Edge]) -> Option<Warning> {
    let mut negative = edges.iter().map(|edge| edge.2.as_f64()).filter(|&it| it < 0.0).peekable();
    negative.peek()?;
    let text = "the only negative cost is -1, which is used as it stands; if it means that there is \
                no road, leave the row out";
    negative.all(|cost| cost == -1.0).then(|| Warning::doubt(text))
}
