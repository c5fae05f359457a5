//! Reads the replies of routing services.
//!
//! | service | its matrix | its places |
//! | --- | --- | --- |
//! | OSRM, and those like it | `durations`, `distances` | `sources`, `destinations` |
//! | Google's Distance Matrix | `rows` of `elements` | `origin_addresses`, `destination_addresses` |
//! | Google's Routes | a list of its own: [`routes`] | |
//! | Valhalla | `sources_to_targets`: rows of elements, or an object as OSRM's | `sources`, `targets` |
//! | GraphHopper | `times`, `distances`, `weights`, perhaps within `solution` | |

mod routes;
mod waypoints;

use serde::de::{MapAccess, SeqAccess};

pub(super) use self::routes::{is_routes_member, read_routes};
use self::waypoints::Waypoints;
use super::lists::List;
use super::matrix::{Cell, Matrix};
use super::measure::Measure;
use super::stream::{Node, Skip, Small, Visit};
use super::values::normalized_key;
use crate::common::quoted;
use crate::{Choice, Input, ReadError, Warning};

/// The keys of plain matrices, in order of preference.
const KEYS: [&str; 4] = ["durations", "times", "distances", "weights"];

#[derive(Debug)]
pub(super) struct Reply {
    /// The cost that is read from each element.
    measure: Measure,
    /// The matrices that were found. Other files have these keys too, so a member that is not a
    /// matrix is ignored.
    matrices: Vec<Matrix>,
    waypoints: Waypoints,
    /// OSRM's `code` is `Ok` or the name of an error. Google has the same in `status`.
    pub code: Option<String>,
    status: Option<String>,
    /// The unit of distance that Valhalla states.
    units: Option<String>,
    is_valhalla: bool,
    is_graphhopper: bool,
    /// Whether `times` has been taken in place of `distances`.
    pub has_passed_over_distances: bool,
    /// An item for each cell that has no route, and was worked out from a straight line instead.
    guessed_cells: List<()>,
}

impl Reply {
    pub fn new(measure: Option<Measure>) -> Self {
        Self {
            measure: measure.unwrap_or(Measure::Duration),
            matrices: Vec::new(),
            waypoints: Waypoints::new(),
            code: None,
            status: None,
            units: None,
            is_valhalla: false,
            is_graphhopper: false,
            has_passed_over_distances: false,
            guessed_cells: List::new("`fallback_speed_cells`", drop),
        }
    }

    /// Reads the member with this normalised `key` if it belongs to a reply, and returns whether it
    /// did.
    pub fn read_member<'de, A: MapAccess<'de>>(
        &mut self,
        key: &str,
        members: &mut A,
    ) -> Result<bool, A::Error> {
        let mut string =
            || members.next_value().map(|Small(value)| value.as_str().map(str::to_owned));
        match key {
            "code" => self.code = string()?,
            "status" => self.status = string()?,
            "units" => self.units = string()?,
            "info" => {
                self.is_graphhopper = members.next_value::<Small>()?.0.get("copyrights").is_some()
            }
            "times" => self.read_matrix(Matrix::new("times"), members)?,
            "weights" => self.read_matrix(Matrix::new("weights"), members)?,
            "rows" => self.read_matrix(Matrix::of("rows", Cell::Google(self.measure)), members)?,
            "sources_to_targets" | "solution" => {
                self.is_valhalla |= key != "solution";
                members.next_value_seed(Visit(&mut *self))?;
            }
            "sources" | "origin_addresses" => {
                members.next_value_seed(Visit(&mut self.waypoints.sources))?;
            }
            "destinations" | "targets" | "destination_addresses" => {
                members.next_value_seed(Visit(&mut self.waypoints.destinations))?;
            }
            "fallback_speed_cells" => members.next_value_seed(Visit(&mut self.guessed_cells))?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn read_matrix<'de, A: MapAccess<'de>>(
        &mut self,
        mut matrix: Matrix,
        members: &mut A,
    ) -> Result<(), A::Error> {
        members.next_value_seed(Visit(&mut matrix))?;
        self.keep(matrix);
        Ok(())
    }

    fn keep(&mut self, matrix: Matrix) {
        if matrix.has_cells() {
            self.matrices.retain(|other| other.key != matrix.key);
            self.matrices.push(matrix);
        }
    }

    /// Removes and returns the matrix of the `chosen` measure, or else the most preferred one.
    pub fn take_matrix(&mut self, chosen: Option<Measure>) -> Option<Matrix> {
        self.matrices.sort_by_key(|matrix| KEYS.iter().position(|&key| key == matrix.key));
        let is_wanted = |matrix: &Matrix| chosen.is_none() || matrix.measure() == chosen;
        Some(self.matrices.remove(self.matrices.iter().position(is_wanted)?))
    }

    /// The keys of the matrices that have not been taken.
    pub fn other_keys(&self) -> impl Iterator<Item = &'static str> {
        self.matrices.iter().map(|matrix| matrix.key)
    }

    /// Returns the key of a valid matrix that has not been taken.
    pub fn valid_matrix_key(&self) -> Option<&'static str> {
        self.matrices.iter().find(|matrix| matrix.is_valid()).map(|matrix| matrix.key)
    }

    /// Returns an error with the service's own code for why there is no matrix.
    pub fn failure(&self) -> Option<ReadError> {
        let code = self.code.as_ref().or(self.status.as_ref())?;
        Some(ReadError::new(format!("the routing service replied {}, with no table", quoted(code))))
    }

    /// Adds what the reply says to the `input` that was made from one of its matrices.
    pub fn add_to(&mut self, input: &mut Input, matrix: &Summary) -> Result<(), ReadError> {
        let is_reply = self.code.is_some() || self.is_graphhopper || matrix.key == "rows";
        input.unit = match (matrix.measure, self.units.as_deref()) {
            (Some(Measure::Distance), Some("miles" | "mi")) if self.is_valhalla => Some("mi"),
            (Some(Measure::Distance), _) if self.is_valhalla => Some("km"),
            (Some(measure), _) if is_reply || self.is_valhalla => measure.unit(),
            _ => None,
        };
        if let Some(guessed) = self.guessed_cells.take()?.filter(|cells| !cells.is_empty()) {
            input.warnings.push(Warning::doubt(format!(
                "the routing service found no road for the cells in `fallback_speed_cells` ({}), \
                 and its guesses are used as they stand",
                guessed.len()
            )));
        }
        if matrix.has_traffic {
            let text = "the cost is `duration`, and not `duration_in_traffic`; choose a cost";
            input.warnings.push(Warning::doubt(text).asking_for(Choice::Cost));
        }
        if self.has_passed_over_distances && !is_reply {
            let text = "the cost is `times`, and not `distances`; choose a cost";
            input.warnings.push(Warning::doubt(text).asking_for(Choice::Cost));
        }
        self.waypoints.add_to(input)
    }
}

/// The warning for this many elements that have an error in place of an answer.
pub(super) fn failed_pairs(count: usize) -> Option<Warning> {
    let text = format!(
        "the routing service failed for some pairs ({count}), which are taken to have no road"
    );
    (count > 0).then(|| Warning::doubt(text))
}

/// The facts about a matrix that are still needed once it has become an instance.
#[derive(Debug, Clone, Copy)]
pub(super) struct Summary {
    pub key: &'static str,
    pub measure: Option<Measure>,
    /// Whether the reply had durations in traffic that were ignored without the user choosing so.
    pub has_traffic: bool,
}

/// The value of `sources_to_targets` or of `solution`.
impl Node for &mut Reply {
    fn list<'de, A: SeqAccess<'de>>(self, rows: A) -> Result<(), A::Error> {
        let mut matrix = Matrix::of("sources_to_targets", Cell::Valhalla(self.measure));
        (&mut matrix).list(rows)?;
        if self.is_valhalla {
            self.keep(matrix);
        }
        Ok(())
    }

    fn object<'de, A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        while let Some(key) = members.next_key::<String>()? {
            match KEYS.into_iter().find(|&known| known == normalized_key(&key)) {
                Some(key) => self.read_matrix(Matrix::new(key), &mut members)?,
                None => members.next_value_seed(Visit(Skip))?,
            }
        }
        Ok(())
    }
}
