//! Recognises a service's error reply that was saved in place of the data.

use serde_json::Value;

use super::values::{member, text};
use crate::ReadError;
use crate::common::quoted;
use crate::table::headings::Heading;

/// A longer text is not an error reply, even allowing for a stack trace.
const MAX_BYTES: usize = 1 << 18;
const MAX_MESSAGE_CHARS: usize = 300;

/// Words in the keys under which services put an error.
const ERROR_WORDS: [&str; 6] =
    ["error", "errors", "fault", "faultstring", "exception", "exceptions"];
/// Words in the keys of a message, in order of preference.
const MESSAGE_WORDS: [&str; 5] = ["message", "msg", "errormessage", "detail", "details"];
/// Other files have these too, so they count only within an error or beside a code.
const TEXT_WORDS: [&str; 6] = ["description", "text", "cause", "reason", "title", "info"];

/// If the text is an error reply, returns an error that quotes the service's own message.
pub(super) fn find(head: &str) -> Option<ReadError> {
    let reply: Value = serde_json::from_str(Some(head).filter(|it| it.len() <= MAX_BYTES)?).ok()?;
    if has_data(&reply) {
        return None;
    }
    let printable = |c: char| if c.is_control() { ' ' } else { c };
    let message: String =
        message(&reply, false)?.chars().take(MAX_MESSAGE_CHARS).map(printable).collect();
    let what = code(&reply).map_or("an error".to_owned(), |code| quoted(&code));
    Some(ReadError::new(format!("the service replied {what} in place of the data: \"{message}\"")))
}

/// Returns whether there are rows or coordinates. If so, the file is not an error reply.
fn has_data(value: &Value) -> bool {
    match value {
        Value::Array(items) => {
            items.first().is_some_and(|item| item.is_number() || item.is_array())
                || items.iter().any(has_data)
        }
        Value::Object(members) => members.iter().any(|(key, value)| {
            let key = Heading::new(key);
            let is_cost = key.is_one_of(&["cost", "weight", "duration", "distance"]);
            !key.mentions(&ERROR_WORDS)
                && (value.is_number() && key.may_be_coordinate() || is_cost || has_data(value))
        }),
        _ => false,
    }
}

/// Finds the error message in `value`. `is_error` says whether an enclosing key marks it as an
/// error.
fn message(value: &Value, is_error: bool) -> Option<String> {
    let members = match value {
        // A gateway passes a reply on as a string.
        Value::String(text) => match serde_json::from_str(text) {
            Ok(inner @ Value::Object(_)) => return message(&inner, is_error),
            _ => return (is_error && !text.trim().is_empty()).then(|| text.trim().to_owned()),
        },
        Value::Array(items) => return items.iter().find_map(|item| message(item, is_error)),
        other => other.as_object()?,
    };
    let under = |words: &[&str]| {
        let mut found = members.iter().filter(|(key, _)| {
            let key = Heading::new(key);
            key.mentions(words) && !key.mentions(&["code", "type", "id"])
        });
        found.find_map(|(_, value)| message(value, true))
    };
    let has_code = is_error || own_code(value).is_some();
    let own_text = || TEXT_WORDS.iter().find_map(|&word| under(&[word]));
    let description = || message(member(value, "error_description")?, true);
    (MESSAGE_WORDS.iter().find_map(|&word| under(&[word])))
        .or_else(description)
        .or_else(|| under(&ERROR_WORDS))
        .or_else(|| has_code.then(own_text)?)
        .or_else(|| members.values().find_map(|value| message(value, false)))
}

fn own_code(value: &Value) -> Option<String> {
    let keys = ["code", "error_code", "status", "statuscode", "status_code"];
    let mut codes = keys.into_iter().filter_map(|key| member(value, key));
    codes.find(|code| code.is_string() || code.is_number()).cloned().map(text)
}

fn code(value: &Value) -> Option<String> {
    match value {
        Value::Array(items) => code(items.first()?),
        Value::Object(members) => own_code(value).or_else(|| members.values().find_map(code)),
        _ => None,
    }
}
