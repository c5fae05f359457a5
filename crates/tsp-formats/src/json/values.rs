//! Lenient accessors for small JSON values.

use serde_json::Value;

use crate::common::quoted;
use crate::{Length, ReadError};

/// Normalises a key, since its letter case and surrounding spaces do not matter.
pub(super) fn normalized_key(key: &str) -> String {
    key.trim().to_lowercase()
}

/// Returns the member with this `key` in any letter case, unless it is null.
pub(super) fn member<'a>(value: &'a Value, key: &str) -> Option<&'a Value> {
    let found = value.as_object()?.iter().find(|(own, _)| own.trim().eq_ignore_ascii_case(key));
    found.map(|(_, value)| value).filter(|value| !value.is_null())
}

/// Reads a number, which may be written as a string. An integer stays exact.
#[inline]
pub(super) fn length(value: &Value) -> Option<Length> {
    let whole = value.as_i64().or_else(|| value.as_str()?.trim().parse().ok());
    whole.map(Length::Integer).or_else(|| number(value).map(Length::Real))
}

#[inline]
pub(super) fn number(value: &Value) -> Option<f64> {
    let number = value.as_f64().or_else(|| value.as_str()?.trim().parse().ok());
    number.filter(|number| number.is_finite())
}

/// Returns a string's content, an empty string for null, and any other value as JSON.
pub(super) fn text(value: Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text,
        other => other.to_string(),
    }
}

pub(super) fn shown(value: &Value) -> String {
    quoted(&value.to_string())
}

pub(super) fn not_a_list(what: &str, found: &str) -> ReadError {
    ReadError::new(format!("{what} must be a list, not {found}"))
}
