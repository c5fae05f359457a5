//! Stores an input as JSON, so that a binding can send it to another process of the same release.

use serde::{Deserialize, Serialize};

use super::{Input, OtherColumns, ReadError};
use crate::Instance;

const UNITS: [&str; 4] = ["km", "m", "mi", "s"];

/// The parts of an input that are needed to write a tour.
#[derive(Serialize, Deserialize)]
struct Stored {
    instance: Instance,
    notes: Vec<String>,
    unit: Option<String>,
    is_latitude_first: bool,
    places: Option<Vec<[f64; 2]>>,
    drawing: Option<Vec<[f64; 2]>>,
    crs: Option<String>,
    coordinate_headings: Vec<String>,
    other_headings: Vec<String>,
    other_cells: Vec<String>,
}

impl Input {
    /// Serialises the input without its warnings.
    #[doc(hidden)]
    pub fn to_json(&self) -> Vec<u8> {
        let cities = 0..self.instance.city_count() as crate::City;
        let other_cells = cities.flat_map(|city| self.other_columns.cells_of(city));
        let stored = Stored {
            instance: self.instance.clone(),
            notes: self.notes.clone(),
            unit: self.unit.map(str::to_owned),
            is_latitude_first: self.is_latitude_first,
            places: self.places.clone(),
            drawing: self.drawing.clone(),
            crs: self.crs.clone(),
            coordinate_headings: self.coordinate_headings.clone(),
            other_headings: self.other_columns.headings.clone(),
            other_cells: other_cells.map(str::to_owned).collect(),
        };
        serde_json::to_vec(&stored).expect("every key is a string")
    }

    /// Reads back what [`Input::to_json`] gave.
    #[doc(hidden)]
    pub fn from_json(json: &[u8]) -> Result<Self, ReadError> {
        let stored: Stored = serde_json::from_slice(json).map_err(ReadError::new)?;
        let cities = stored.instance.city_count();
        let max_headings = if stored.instance.points().is_some() { 3 } else { 0 };
        let fits = stored.places.iter().chain(&stored.drawing).all(|points| points.len() == cities)
            && stored.other_cells.len() == cities * stored.other_headings.len()
            && stored.coordinate_headings.len() <= max_headings;
        if !fits {
            return Err(ReadError::new("the stored input is damaged"));
        }
        let other_cells = stored.other_cells.iter().map(String::as_str);
        Ok(Self {
            notes: stored.notes,
            unit: UNITS.into_iter().find(|&unit| stored.unit.as_deref() == Some(unit)),
            is_latitude_first: stored.is_latitude_first,
            places: stored.places,
            drawing: stored.drawing,
            crs: stored.crs,
            coordinate_headings: stored.coordinate_headings,
            other_columns: OtherColumns::new(stored.other_headings, other_cells)?.into(),
            ..Self::new(stored.instance)
        })
    }
}
