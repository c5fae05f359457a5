//! Reports the members of an object that are not used, and warns of those that ask for more than a
//! tour.

use serde_json::Value;

use crate::common::checks::city_name;
use crate::common::quoted;
use crate::foreign;
use crate::table::headings::Heading;
use crate::table::list;
use crate::{City, Input, ReadError, Warning};

/// A key with one of these words asks a routing tool for more than a tour of all the cities.
const CONSTRAINT_WORDS: [&str; 24] = [
    "jobs",
    "shipments",
    "services",
    "orders",
    "visits",
    "tasks",
    "vehicle",
    "vehicles",
    "fleet",
    "depot",
    "depots",
    "demand",
    "demands",
    "capacity",
    "capacities",
    "window",
    "windows",
    "pickups",
    "deliveries",
    "constraints",
    "precedences",
    "fixed",
    "forbidden",
    "optional",
];
/// These words are constraints only as a whole key, and not within one such as `start_date`.
const CONSTRAINT_KEYS: [&str; 15] = [
    "start",
    "starts",
    "startindex",
    "startcity",
    "end",
    "ends",
    "endindex",
    "endcity",
    "open",
    "roundtrip",
    "metric",
    "edges",
    "edgeweighttype",
    "crs",
    "z",
];
/// Only so many of the keys that are not used are kept for a message.
const MAX_KEYS_KEPT: usize = 100;

#[derive(Debug, Default)]
pub(super) struct Unused {
    /// The unused keys, which are listed in a note.
    keys: Vec<String>,
    /// The unused keys that would change the problem, which are listed in a warning.
    constraints: Vec<String>,
    /// OR-Tools' `num_vehicles`, and its `depot`, which is an index from 0.
    vehicles: Option<u64>,
    depot: Option<u64>,
}

impl Unused {
    pub fn add_key(&mut self, key: &str) {
        if self.keys.len() < MAX_KEYS_KEPT {
            self.keys.push(quoted(key));
        }
    }

    pub fn add_constraint(&mut self, key: &str) {
        self.constraints.push(quoted(key));
    }

    /// Records a member that the reader does not know.
    pub fn add_member(&mut self, key: &str, value: &Value) {
        let heading = Heading::new(key);
        if heading.is_one_of(&["numvehicles", "vehiclecount", "vehicles"]) {
            self.vehicles = value.as_u64();
        } else if key == "depot" {
            self.depot = value.as_u64();
        }
        let is_one_vehicle = heading.mentions(&["vehicle", "vehicles"]) && value == 1;
        if !is_one_vehicle && asks_for_more(key, value) && self.constraints.len() < MAX_KEYS_KEPT {
            self.add_constraint(key);
        }
        self.add_key(key);
    }

    /// The keys as a list for a message, if there are any.
    pub fn listed_keys(&self) -> Option<String> {
        if self.keys.is_empty() { None } else { Some(list(&self.keys, self.keys.len())) }
    }

    /// For a file with no readable cities, returns an error that names its kind of problem, if the
    /// keys show it.
    pub fn other_problem(&self) -> Option<ReadError> {
        const OF_VEHICLES: [&str; 6] =
            ["jobs", "shipments", "services", "vehicles", "fleet", "model"];
        let sign = |words: &[&str]| {
            let key = self.constraints.iter().find(|key| Heading::new(key).mentions(words))?;
            Some(format!("it has {key}"))
        };
        let vehicles = sign(&OF_VEHICLES).map(|sign| foreign::vehicle_routing(&sign));
        vehicles.or_else(|| Some(foreign::precedence(&sign(&["precedences"])?)))
    }

    /// Returns an error if the file asks for several vehicles.
    pub fn fleet(&self) -> Option<ReadError> {
        let count = self.vehicles.filter(|&count| count > 1)?;
        Some(foreign::vehicle_routing(&format!("it has {count} vehicles")))
    }

    pub fn report_in(mut self, input: &mut Input) {
        let is_city = |&place: &u64| place < input.instance.city_count() as u64;
        if let Some(depot) = self.depot.filter(is_city).filter(|_| self.vehicles == Some(1)) {
            // With one vehicle, the tour has the same length from any start, and it begins at the
            // first city by default.
            self.constraints.retain(|key| *key != quoted("depot"));
            if depot > 0 {
                input.warnings.push(Warning::doubt(format!(
                    "`depot` is {}, and the tour begins there only if that is chosen as its start",
                    city_name(&input.instance, depot as City)
                )));
            }
        }
        if !self.constraints.is_empty() {
            input.warnings.push(Warning::doubt(format!(
                "the tour visits all {} cities, and takes no account of {}",
                input.instance.city_count(),
                list(&self.constraints, self.constraints.len())
            )));
        }
        if let Some(keys) = self.listed_keys() {
            input.notes.push(format!("keys not used: {keys}"));
        }
    }
}

/// Whether a member, or one inside it, would change the problem.
fn asks_for_more(key: &str, value: &Value) -> bool {
    let heading = Heading::new(key);
    let is_constraint = heading.mentions(&CONSTRAINT_WORDS) || heading.is_one_of(&CONSTRAINT_KEYS);
    let is_idle =
        value.is_null() || value.as_array().is_some_and(Vec::is_empty) || value == "euclidean";
    if is_constraint && !is_idle {
        return true;
    }
    let Some(members) = value.as_object() else { return false };
    members.iter().any(|(key, value)| asks_for_more(key, value))
}
