//! A JSON object that holds the points, the matrix or the edges under a key, among other things.
//!
//! The members come in any order and are read only once, so each is kept as it comes, and
//! [`Document::finish`] decides which of them are the cities.

use serde::de::MapAccess;

use super::graph::Graph;
use super::lists::UnlessNull;
use super::matrix::Matrix;
use super::measure::{Measure, missing_cost};
use super::naming::Naming;
use super::paging::Paging;
use super::points::Points;
use super::replies::{Reply, Summary, failed_pairs};
use super::stream::{Node, Skip, Small, Visit};
use super::unused::Unused;
use super::values::normalized_key;
use crate::common::{Kind, Options};
use crate::{Choice, Input, Instance, InstanceError, Layout, ReadError, Warning};

/// The keys in each of these two lists are in order of preference.
const MATRIX_KEYS: [&str; 8] = [
    "matrix",
    "durations",
    "distances",
    "cost_matrix",
    "duration_matrix",
    "time_matrix",
    "distance_matrix",
    "dist_matrix",
];
const POINT_KEYS: [&str; 6] = ["points", "places", "cities", "stops", "locations", "coordinates"];

/// Returns the index in [`MATRIX_KEYS`] of a normalised `key`, which may have been in camel case.
fn matrix_rank(key: &str) -> Option<usize> {
    MATRIX_KEYS.iter().position(|known| known.replace('_', "") == key.replace('_', ""))
}

/// Whether the cities of a document may be under this key.
pub(super) fn is_data_key(key: &str) -> bool {
    let plain = normalized_key(key);
    matrix_rank(&plain).is_some() || POINT_KEYS.contains(&&*plain)
}

/// The member with one of the [`POINT_KEYS`].
struct PointList<'a> {
    key: &'static str,
    points: Points<'a>,
}

#[derive(Debug)]
pub(super) struct Document<'a> {
    options: &'a Options,
    /// The cost that the user has chosen, if it is one that routing services provide.
    measure: Option<Measure>,
    matrix: Option<Matrix>,
    /// The key of another matrix that the user may have meant.
    other_matrix: Option<&'static str>,
    /// The list under each of the [`POINT_KEYS`], in the same order.
    points: [Option<Points<'a>>; 6],
    graph: Graph<'a>,
    naming: Naming,
    reply: Reply,
    is_geojson: bool,
    paging: Paging,
    unused: Unused,
}

impl<'a> Document<'a> {
    pub fn new(options: &'a Options) -> Self {
        let measure = options.cost.as_deref().and_then(Measure::named);
        Self {
            options,
            measure,
            graph: Graph::new(options),
            matrix: None,
            other_matrix: None,
            points: Default::default(),
            naming: Naming::new(),
            reply: Reply::new(measure),
            is_geojson: false,
            paging: Paging::default(),
            unused: Unused::default(),
        }
    }

    fn read_member<'de, A: MapAccess<'de>>(
        &mut self,
        key: &str,
        members: &mut A,
    ) -> Result<(), A::Error> {
        let plain = normalized_key(key);
        if let Some(rank) = matrix_rank(&plain) {
            return self.read_matrix(rank, members);
        }
        if let Some(rank) = POINT_KEYS.iter().position(|&known| known == plain) {
            let points = UnlessNull(&mut self.points[rank], || Points::under_key(self.options));
            return members.next_value_seed(Visit(points));
        }
        if self.reply.read_member(&plain, members)? {
            return Ok(());
        }
        if self.graph.read_member(&plain, members)? {
            return Ok(());
        }
        let mut string =
            || members.next_value().map(|Small(value)| value.as_str().map(str::to_owned));
        match plain.as_str() {
            "name" => self.naming.name = string()?,
            "type" => {
                self.is_geojson = string()?.is_some_and(|kind| super::geojson::is_kind(&kind))
            }
            "labels" => members.next_value_seed(Visit(&mut self.naming.labels))?,
            "names" => members.next_value_seed(Visit(&mut self.naming.names))?,
            "ids" => members.next_value_seed(Visit(&mut self.naming.ids))?,
            _ => {
                let Small(value) = members.next_value()?;
                self.paging.add_member(key, &value);
                self.unused.add_member(key, &value);
            }
        }
        Ok(())
    }

    /// Reads a matrix, but keeps only the most preferred one so far, since one may take most of the
    /// memory.
    fn read_matrix<'de, A: MapAccess<'de>>(
        &mut self,
        rank: usize,
        members: &mut A,
    ) -> Result<(), A::Error> {
        let key = MATRIX_KEYS[rank];
        let held = self.matrix.as_ref().map(|matrix| matrix.key);
        let is_unwanted = self.measure.is_some() && Measure::named(key) != self.measure;
        let is_outranked = held.is_some_and(|held| MATRIX_KEYS[..rank].contains(&held));
        if is_unwanted || is_outranked || self.options.layout.is_some_and(|it| it != Layout::Matrix)
        {
            self.pass_over_matrix(key);
            return members.next_value_seed(Visit(Skip));
        }
        members.next_value_seed(Visit(UnlessNull(&mut self.matrix, || Matrix::new(key))))?;
        if let Some(held) = held
            && self.matrix.as_ref().is_some_and(|matrix| matrix.key != held)
        {
            self.pass_over_matrix(held);
        }
        Ok(())
    }

    fn pass_over_matrix(&mut self, key: &'static str) {
        self.unused.add_key(key);
        // A service's `durations` are preferred to its `distances` by a documented rule. No such
        // rule covers a user's own matrices, so those get a warning.
        if key.ends_with("_matrix") && self.options.cost.is_none() {
            self.other_matrix = Some(key);
        }
    }

    pub fn finish(mut self) -> Result<Input, ReadError> {
        if self.is_geojson {
            return Err(ReadError::new(
                "a GeoJSON geometry of this size must begin with its `type`",
            ));
        }
        let mut lists = Vec::new();
        for (key, points) in POINT_KEYS.into_iter().zip(std::mem::take(&mut self.points)) {
            if let Some(points) = points {
                lists.push(PointList { key, points });
            }
        }
        let has_points = lists.iter().any(|list| list.points.has_rows());
        let chosen = self.options.layout;
        let may_be = |layout: Layout| chosen.is_none_or(|chosen| chosen == layout);
        let has_points = has_points && may_be(Layout::Points);
        let matrix = if may_be(Layout::Matrix) { self.take_matrix(has_points) } else { None };
        let has_own_names = matrix.as_ref().is_some_and(Matrix::has_names);
        let mut input = match matrix {
            Some(matrix) => self.input_from_matrix(matrix)?,
            None if may_be(Layout::Edges) && !has_points && self.graph.has_edges() => {
                self.graph.take_input()?
            }
            None if lists.is_empty() || !may_be(Layout::Points) => {
                self.graph.report_unused(&mut self.unused);
                lists.iter().for_each(|list| self.unused.add_key(list.key));
                return Err(self.nothing_to_solve());
            }
            None => {
                let preferred = lists.remove(0);
                let mut input = input_from_points(preferred, &lists)?;
                input.warnings.extend(self.doubt_points());
                input
            }
        };
        input.warnings.extend(self.paging.warning(input.instance.city_count()));
        self.graph.report_unused(&mut self.unused);
        self.reply.other_keys().for_each(|key| self.unused.add_key(key));
        let listed_names = self.names_among(lists, &input.instance).filter(|_| !has_own_names);
        input.instance = self.naming.give_to(input.instance, listed_names, &mut self.unused)?;
        self.unused.report_in(&mut input);
        Ok(input)
    }

    /// Takes the matrix under one of the [`MATRIX_KEYS`], unless a service's own key has a better
    /// one.
    fn take_matrix(&mut self, has_points: bool) -> Option<Matrix> {
        let own = self.matrix.take();
        if own.is_none() && has_points && self.measure.is_none() {
            return None;
        }
        let Some(own) = own else { return self.reply.take_matrix(self.measure) };
        if own.key == "distances"
            && self.measure.is_none()
            && let Some(times) = self.reply.take_matrix(Some(Measure::Duration))
            && times.is_valid()
        {
            self.unused.add_key(own.key);
            self.reply.has_passed_over_distances = true;
            return Some(times);
        }
        Some(own)
    }

    /// Returns a warning if the points were used although the file also has a matrix.
    fn doubt_points(&self) -> Option<Warning> {
        let key = self.reply.valid_matrix_key().filter(|_| self.options.layout.is_none())?;
        let text =
            format!("the points are measured, and the matrix `{key}` is not used; choose a layout");
        Some(Warning::doubt(text).asking_for(Choice::Layout))
    }

    /// Returns the first of the remaining `lists` that has a name for each city, and records the
    /// others as unused.
    fn names_among(
        &mut self,
        lists: Vec<PointList<'_>>,
        instance: &Instance,
    ) -> Option<Vec<String>> {
        let cities = instance.city_count();
        let is_matrix = instance.points().is_none();
        let mut found = None;
        for PointList { key, points } in lists {
            // Beside a matrix, a list of another length says which of its cities to visit.
            if is_matrix && points.item_count() != 0 && points.item_count() != cities {
                self.unused.add_constraint(key);
            }
            match points.into_names() {
                Some(names) if found.is_none() && names.len() == cities => found = Some(names),
                _ => self.unused.add_key(key),
            }
        }
        found
    }

    fn input_from_matrix(&mut self, matrix: Matrix) -> Result<Input, ReadError> {
        if self.options.metric.is_some() {
            return Err(InstanceError::NoCoordinates.into());
        }
        if let (Some(name), None) = (&self.options.cost, self.measure) {
            return Err(missing_cost(name));
        }
        let Matrix { key, has_negative_cells, has_traffic, failures, .. } = matrix;
        let measure = matrix.measure();
        // All of OR-Tools' examples have such a key, and most of them are for a fleet of vehicles.
        if let Some(error) = self.unused.fleet().filter(|_| key.ends_with("_matrix")) {
            return Err(error);
        }
        let mut input = Input { kind: Kind::Reply, ..matrix.into_input()? };
        if let Some(other) = self.other_matrix {
            let text = format!("the cost is `{key}`, and not `{other}`; choose a cost");
            input.warnings.push(Warning::doubt(text).asking_for(Choice::Cost));
        }
        let what = match measure.filter(|_| Measure::named(key).is_none()) {
            Some(measure) => format!("each {} in `{key}`", measure.name()),
            None => format!("`{key}`"),
        };
        input.notes.push(format!("a matrix from {what}, with a row for each city to leave from"));
        input.warnings.extend(failed_pairs(failures));
        let has_traffic = has_traffic && self.measure.is_none();
        self.reply.add_to(&mut input, &Summary { key, measure, has_traffic })?;
        // A travel time cannot be negative, although other costs can.
        if has_negative_cells && (self.reply.code.is_some() || measure == Some(Measure::Duration)) {
            input.warnings.push(Warning::doubt(format!(
                "`{key}` has negative cells, which no road can have; they are \
                 used as they stand, so write null for a missing road"
            )));
        }
        Ok(input)
    }

    fn nothing_to_solve(&self) -> ReadError {
        if let Some(name) = &self.options.cost {
            return missing_cost(name);
        }
        if let Some(error) = self.unused.other_problem().or_else(|| self.reply.failure())
            && self.options.layout.is_none()
        {
            return error;
        }
        let mut cause = match self.options.layout {
            Some(layout) => format!("expected the key `{layout}`, since that layout was chosen"),
            None => "expected `points`, `matrix`, `edges`, a routing service's matrix or GeoJSON"
                .to_owned(),
        };
        if let Some(keys) = self.unused.listed_keys() {
            cause += &format!(", but found only {keys}");
        }
        ReadError::new(cause)
    }
}

fn input_from_points(list: PointList<'_>, others: &[PointList<'_>]) -> Result<Input, ReadError> {
    let PointList { key, points } = list;
    let mut input = points.finish()?;
    input.notes.insert(0, format!("points from `{key}`"));
    for other in others.iter().filter(|other| other.points.has_rows()) {
        let text = format!("the cities are those in `{key}`, and `{}` is left out", other.key);
        input.warnings.push(Warning::doubt(text));
    }
    Ok(input)
}

impl Node for &mut Document<'_> {
    fn object<'de, A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        while let Some(key) = members.next_key::<String>()? {
            self.read_member(&key, &mut members)?;
        }
        Ok(())
    }
}
