//! The members of an object that name the instance and its cities.

use super::lists::List;
use super::unused::Unused;
use super::values::text;
use crate::table::ids::distinct_numbers;
use crate::{Instance, InstanceError, ReadError};

/// Each field holds the member that has the field's name as its key.
#[derive(Debug)]
pub(super) struct Naming {
    pub name: Option<String>,
    pub labels: List<String>,
    pub names: List<String>,
    pub ids: List<String>,
}

impl Naming {
    pub fn new() -> Self {
        Self {
            name: None,
            labels: List::new("the labels", text),
            names: List::new("the labels", text),
            ids: List::new("the ids", text),
        }
    }

    /// Applies the names to `instance`. `listed_names` come from a key such as `cities` that has
    /// names or ids in place of points.
    pub fn give_to(
        mut self,
        mut instance: Instance,
        listed_names: Option<Vec<String>>,
        unused: &mut Unused,
    ) -> Result<Instance, ReadError> {
        let mut labels =
            if self.labels.is_given() { self.labels.take()? } else { self.names.take()? };
        if let Some(numbers) = listed_names.as_deref().and_then(as_numbers) {
            instance = instance.with_numbers(numbers)?;
        } else if instance.label(0).is_none() {
            labels = labels.or(listed_names);
        }
        match self.ids.take() {
            Ok(None) => {}
            Ok(Some(ids)) if ids.len() == instance.city_count() => match as_numbers(&ids) {
                Some(numbers) => instance = instance.with_numbers(numbers)?,
                None if labels.is_none() && instance.label(0).is_none() => labels = Some(ids),
                None => unused.add_key("ids"),
            },
            _ => unused.add_constraint("ids"),
        }
        if let Some(labels) = labels {
            instance = instance.with_labels(labels)?;
        }
        if let Some(name) = &self.name {
            instance = instance.with_name(name);
        }
        Ok(instance)
    }
}

/// Gives the cities these `names`: as their numbers if they can be, and otherwise as their labels.
pub(super) fn with_names(
    instance: Instance,
    names: Vec<String>,
) -> Result<Instance, InstanceError> {
    match as_numbers(&names) {
        Some(numbers) => instance.with_numbers(numbers),
        None => instance.with_labels(names),
    }
}

/// Parses the names as city numbers, if they are distinct integers.
pub(super) fn as_numbers(names: &[String]) -> Option<Vec<i64>> {
    distinct_numbers(names.iter().map(String::as_str))
}
