//! Streams through JSON without building a tree, so that only the cities take memory.
//!
//! A [`Node`] says what to do with the value that comes next: a list, an object or a scalar. What
//! is small enough to hold, such as one point, is read as a [`Small`] value.

use std::fmt;
use std::io::{self, BufReader, Cursor, Read};

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use crate::ReadError;
use crate::common::Text;

/// Strings are limited because serde_json buffers each one whole, and aborts if the memory runs
/// out.
const MAX_STRING_BYTES: usize = 64 << 20;
/// Numbers are limited because serde_json buffers their digits too.
const MAX_DIGITS: usize = 1 << 20;
/// A [`Small`] value keeps this many items and members, at any depth, and drops the rest.
const MAX_PARTS: usize = 2000;

/// A handler for one JSON value. The default methods skip the value.
pub(super) trait Node: Sized {
    fn scalar(self, _: Value) {}

    fn list<'de, A: SeqAccess<'de>>(self, items: A) -> Result<(), A::Error> {
        skip_items(items)
    }

    fn object<'de, A: MapAccess<'de>>(self, members: A) -> Result<(), A::Error> {
        skip_members(members)
    }
}

/// Skips a value. Unlike serde's `IgnoredAny`, this respects the limit on depth.
pub(super) struct Skip;

impl Node for Skip {}

pub(super) fn skip_items<'de, A: SeqAccess<'de>>(mut items: A) -> Result<(), A::Error> {
    while items.next_element_seed(Visit(Skip))?.is_some() {}
    Ok(())
}

pub(super) fn skip_members<'de, A: MapAccess<'de>>(mut members: A) -> Result<(), A::Error> {
    while members.next_entry_seed(Visit(Skip), Visit(Skip))?.is_some() {}
    Ok(())
}

/// Hands the next value to a node.
pub(super) struct Visit<N>(pub N);

impl<'de, N: Node> DeserializeSeed<'de> for Visit<N> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, source: D) -> Result<(), D::Error> {
        source.deserialize_any(self)
    }
}

impl<N: Node> Visit<N> {
    fn scalar<E>(self, value: impl Into<Value>) -> Result<(), E> {
        self.0.scalar(value.into());
        Ok(())
    }
}

impl<'de, N: Node> Visitor<'de> for Visit<N> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        self.scalar(())
    }

    fn visit_bool<E>(self, value: bool) -> Result<(), E> {
        self.scalar(value)
    }

    fn visit_i64<E>(self, value: i64) -> Result<(), E> {
        self.scalar(value)
    }

    fn visit_u64<E>(self, value: u64) -> Result<(), E> {
        self.scalar(value)
    }

    fn visit_f64<E>(self, value: f64) -> Result<(), E> {
        self.scalar(value)
    }

    fn visit_str<E>(self, value: &str) -> Result<(), E> {
        self.scalar(value)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<(), A::Error> {
        self.0.list(items)
    }

    fn visit_map<A: MapAccess<'de>>(self, members: A) -> Result<(), A::Error> {
        self.0.object(members)
    }
}

/// A value that is truncated to its first [`MAX_PARTS`] items and members.
#[derive(Debug)]
pub(super) struct Small(pub Value);

impl<'de> de::Deserialize<'de> for Small {
    #[inline]
    fn deserialize<D: de::Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        let mut value = Value::Null;
        let mut parts_left = MAX_PARTS;
        Visit(Keep { value: &mut value, parts_left: &mut parts_left }).deserialize(source)?;
        Ok(Self(value))
    }
}

struct Keep<'a> {
    value: &'a mut Value,
    parts_left: &'a mut usize,
}

impl Node for Keep<'_> {
    fn scalar(self, value: Value) {
        *self.value = value;
    }

    fn list<'de, A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let mut kept = Vec::new();
        loop {
            if *self.parts_left == 0 {
                skip_items(items)?;
                break;
            }
            *self.parts_left -= 1;
            let mut item = Value::Null;
            let keep = Keep { value: &mut item, parts_left: self.parts_left };
            if items.next_element_seed(Visit(keep))?.is_none() {
                break;
            }
            kept.push(item);
        }
        *self.value = Value::Array(kept);
        Ok(())
    }

    fn object<'de, A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let mut kept = Map::new();
        while let Some(key) = members.next_key::<String>()? {
            if *self.parts_left == 0 {
                members.next_value_seed(Visit(Skip))?;
                continue;
            }
            *self.parts_left -= 1;
            let mut member = Value::Null;
            members
                .next_value_seed(Visit(Keep { value: &mut member, parts_left: self.parts_left }))?;
            kept.insert(key, member);
        }
        *self.value = Value::Object(kept);
        Ok(())
    }
}

/// A node that is handed each item of a list in turn.
pub(super) trait Items {
    fn next_node(&mut self) -> impl Node;

    /// Returns the error that makes further reading pointless, if there is one.
    fn fatal_error(&self) -> Option<&ReadError>;

    fn read_all<'de, A: SeqAccess<'de>>(&mut self, mut items: A) -> Result<(), A::Error> {
        while items.next_element_seed(Visit(self.next_node()))?.is_some() {
            if let Some(error) = self.fatal_error() {
                return Err(de::Error::custom(error));
            }
        }
        Ok(())
    }
}

/// A JSON text that is being read.
pub(super) struct Source<'a>(
    serde_json::Deserializer<serde_json::de::IoRead<BufReader<Bytes<'a>>>>,
);

impl<'a> Source<'a> {
    pub fn new(text: Text<'a>) -> Self {
        let bytes = Bytes {
            text,
            piece: Cursor::default(),
            string_length: None,
            is_escaped: false,
            digits: 0,
        };
        Self(serde_json::Deserializer::from_reader(BufReader::new(bytes)))
    }

    /// Hands the one value that the text has to `node`.
    pub fn read_value(mut self, node: impl Node) -> Result<(), ReadError> {
        Visit(node).deserialize(&mut self.0).and_then(|()| self.0.end()).map_err(explain)
    }

    /// Hands each of the text's values to `items`.
    pub fn read_lines(mut self, items: &mut impl Items) -> Result<(), ReadError> {
        while items.fatal_error().is_none() {
            match self.0.end() {
                Ok(()) => break,
                Err(error) if error.is_io() => return Err(explain(error)),
                Err(_) => Visit(items.next_node()).deserialize(&mut self.0).map_err(explain)?,
            }
        }
        Ok(())
    }
}

fn explain(error: serde_json::Error) -> ReadError {
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
    if error.is_io() || error.is_data() {
        return ReadError::new(cause);
    }
    let cause = format!("this is not valid JSON: {cause}, in column {}", error.column());
    ReadError::at(error.line(), cause)
}

/// Presents the text as bytes to serde_json, and limits the length of its strings and numbers.
struct Bytes<'a> {
    text: Text<'a>,
    piece: Cursor<String>,
    /// The length so far of the string in which the last piece ended, if it ended in one.
    string_length: Option<usize>,
    is_escaped: bool,
    /// How many digits the last piece ended in, outside a string.
    digits: usize,
}

impl Bytes<'_> {
    fn limit_numbers(&mut self, piece: &str) -> io::Result<()> {
        let last = piece.bytes().rev().take_while(u8::is_ascii_digit).count();
        self.digits = match self.string_length {
            Some(_) => 0,
            None if last == piece.len() => self.digits + last,
            None => last,
        };
        if self.digits > MAX_DIGITS {
            let cause = format!("a number is longer than the limit of {MAX_DIGITS} digits");
            return Err(io::Error::other(cause));
        }
        Ok(())
    }

    fn limit_strings(&mut self, piece: &str) -> io::Result<()> {
        if self.string_length.is_none() && !piece.contains('"') {
            return Ok(());
        }
        for byte in piece.bytes() {
            let is_quote = byte == b'"' && !self.is_escaped;
            self.is_escaped = byte == b'\\' && !self.is_escaped;
            self.string_length = match self.string_length {
                None if is_quote => Some(0),
                Some(length) if !is_quote => Some(length + 1),
                _ => None,
            };
        }
        if self.string_length.is_some_and(|length| length > MAX_STRING_BYTES) {
            let limit = MAX_STRING_BYTES >> 20;
            return Err(io::Error::other(format!(
                "a string is longer than the limit of {limit} MiB"
            )));
        }
        Ok(())
    }
}

impl Read for Bytes<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.piece.read(buffer)?;
            if count > 0 {
                return Ok(count);
            }
            let Some(piece) = self.text.next_piece().map_err(io::Error::other)? else {
                return Ok(0);
            };
            self.limit_strings(&piece)?;
            self.limit_numbers(&piece)?;
            self.piece = Cursor::new(piece);
        }
    }
}
