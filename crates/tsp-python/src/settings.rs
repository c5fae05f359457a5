//! Converts keyword arguments to settings, using the settings' serde names.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyString};
use serde_json::{Map, Value};
use tsp_solve::Settings;

use crate::errors::{invalid, settings_error};

/// Converts and checks the keyword arguments.
pub fn from_keywords(keywords: &Bound<'_, PyDict>) -> PyResult<Settings> {
    let mut members = Map::new();
    for (keyword, value) in keywords.iter().filter(|(_, value)| !value.is_none()) {
        let keyword: String = keyword.extract()?;
        let member = (keyword.replace('_', "-"), to_json_value(&keyword, &value)?);
        // Each keyword is first parsed alone, so that an error can name it.
        let alone = Value::Object(Map::from_iter([member.clone()]));
        if let Err(error) = serde_json::from_value::<Settings>(alone) {
            return Err(invalid(format!("{keyword}={value:?}: {error}")));
        }
        members.extend([member]);
    }
    let settings: Settings = serde_json::from_value(Value::Object(members)).map_err(invalid)?;
    settings.check().map_err(settings_error)?;
    Ok(settings)
}

fn to_json_value(keyword: &str, value: &Bound<'_, PyAny>) -> PyResult<Value> {
    if value.is_instance_of::<PyString>() {
        return Ok(value.extract::<String>()?.into());
    }
    let is_numpy_bool =
        || value.get_type().name().is_ok_and(|name| name.to_string().starts_with("bool"));
    if value.is_instance_of::<PyBool>() || is_numpy_bool() {
        return Ok(value.is_truthy()?.into());
    }
    if let Ok(whole) = value.extract::<u64>() {
        return Ok(whole.into());
    }
    if let Ok(whole) = value.extract::<i64>() {
        return Ok(whole.into());
    }
    match value.extract::<f64>() {
        // People write `generations=1e4`.
        Ok(real) if real == real as u64 as f64 => Ok((real as u64).into()),
        Ok(real) if real.is_finite() => Ok(real.into()),
        Ok(real) => Err(invalid(format!("{keyword} must be finite, not {real}"))),
        Err(_) => Err(PyTypeError::new_err(format!("{keyword} cannot be {value:?}"))),
    }
}
