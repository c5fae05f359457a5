//! A streaming XML reader with size limits. It resolves only XML's predefined entities.

use std::borrow::Cow;
use std::io::{self, BufRead, Cursor, Read};

use quick_xml::XmlVersion;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::{ReadError, Text, quoted};
use crate::memory;

const MAX_DEPTH: usize = 128;
/// The limit on the bytes between two tags, and on the start tags of all open elements together.
const MAX_TEXT_BYTES: usize = 64 << 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tag {
    Start,
    End,
}

pub(crate) struct Xml<'a> {
    reader: quick_xml::Reader<Source<'a>>,
    buffer: Vec<u8>,
    /// The open elements, starting at the root. At an end tag, the element that it closes is still
    /// the last.
    path: Vec<BytesStart<'static>>,
    text: String,
    last_tag: Tag,
}

impl<'a> Xml<'a> {
    pub fn new(text: Text<'a>) -> Self {
        let source = Source { text, piece: Cursor::default(), line: 1, since_tag: 0 };
        let mut reader = quick_xml::Reader::from_reader(source);
        reader.config_mut().expand_empty_elements = true;
        let last_tag = Tag::Start;
        Self { reader, buffer: Vec::new(), path: Vec::new(), text: String::new(), last_tag }
    }

    /// Advances to the next tag, or returns `None` at the end of the document.
    pub fn next_tag(&mut self) -> Result<Option<Tag>, ReadError> {
        if self.last_tag == Tag::End {
            self.path.pop();
        }
        self.text.clear();
        self.reader.get_mut().since_tag = 0;
        let tag = self.read_to_tag().map_err(|cause| ReadError::at(self.line(), cause))?;
        self.last_tag = tag.unwrap_or(Tag::Start);
        Ok(tag)
    }

    fn read_to_tag(&mut self) -> Result<Option<Tag>, String> {
        loop {
            self.buffer.clear();
            let mut character = [0; 4];
            let event = self.reader.read_event_into(&mut self.buffer).map_err(explain)?;
            let text: &str = match &event {
                Event::Start(_) if self.path.len() == MAX_DEPTH => {
                    return Err(format!("the XML is deeper than the limit of {MAX_DEPTH}"));
                }
                Event::Start(start) => {
                    if self.path.iter().chain([start]).map(|it| it.len()).sum::<usize>()
                        > MAX_TEXT_BYTES
                    {
                        let limit = MAX_TEXT_BYTES >> 20;
                        return Err(format!(
                            "nested tags are longer than the limit of {limit} MiB"
                        ));
                    }
                    self.path.push(start.to_owned());
                    return Ok(Some(Tag::Start));
                }
                Event::End(_) => return Ok(Some(Tag::End)),
                Event::Eof if self.path.is_empty() => return Ok(None),
                Event::Eof => return Err("the XML ends before its last element does".to_owned()),
                Event::DocType(rules) if rules.contains("<!ENTITY") => {
                    return Err("the XML declares entities, which are not read".to_owned());
                }
                Event::Text(text) => text,
                Event::CData(text) => text,
                Event::GeneralRef(reference) => resolve(reference, &mut character)?,
                _ => "",
            };
            memory::push_str(&mut self.text, text).map_err(|error| error.to_string())?;
        }
    }

    /// The name of the element at this tag, without its prefix.
    pub fn name(&self) -> &str {
        self.ancestor(0)
    }

    /// The name of the element this many levels up. Above the root it is empty.
    pub fn ancestor(&self, levels: usize) -> &str {
        self.path.iter().rev().nth(levels).map_or("", |it| it.local_name().into_inner())
    }

    /// An attribute of the element at this tag, by its name without a prefix.
    pub fn attribute(&self, name: &str) -> Result<Option<String>, ReadError> {
        let found = self.attributes().find(|it| !matches!(it, Ok((own, _)) if *own != name));
        Ok(found.transpose()?.map(|(_, value)| value.into_owned()))
    }

    /// Each attribute's name without a prefix, and its value.
    pub fn attributes(&self) -> impl Iterator<Item = Result<(&str, Cow<'_, str>), ReadError>> {
        let all = self.path.last().into_iter().flat_map(|element| {
            let mut attributes = element.attributes();
            // The check for repeated names takes quadratic time.
            attributes.with_checks(false);
            attributes
        });
        all.map(|attribute| {
            let attribute = attribute.map_err(|error| self.error(explain(error.into())))?;
            let name = attribute.key.local_name().into_inner();
            // A value with an unknown entity stays as it is written, since most are never used.
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            Ok((name, value.unwrap_or(attribute.value)))
        })
    }

    /// Returns how many elements are open, including the one at this tag.
    #[cfg(feature = "workbooks")]
    pub fn depth(&self) -> usize {
        self.path.len()
    }

    /// Returns the length in bytes of the current element's start tag.
    #[cfg(feature = "workbooks")]
    pub fn tag_length(&self) -> usize {
        self.path.last().map_or(0, |element| element.len())
    }

    #[cfg(feature = "workbooks")]
    pub fn untrimmed_text(&self) -> &str {
        &self.text
    }

    /// The text before this tag, trimmed.
    pub fn text(&self) -> &str {
        self.text.trim()
    }

    pub fn line(&self) -> usize {
        self.reader.get_ref().line
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> ReadError {
        ReadError::at(self.line(), cause)
    }
}

fn resolve<'a>(reference: &BytesRef<'_>, room: &'a mut [u8; 4]) -> Result<&'a str, String> {
    if let Some(character) = reference.resolve_char_ref().map_err(explain)? {
        return Ok(character.encode_utf8(room));
    }
    let unknown = || format!("this is not valid XML: there is no entity {}", quoted(reference));
    resolve_xml_entity(reference).ok_or_else(unknown)
}

fn explain(error: quick_xml::Error) -> String {
    /// The parser's message is cut to this length, because it may quote a tag of any length.
    const MAX_MESSAGE_CHARS: usize = 200;
    match error {
        quick_xml::Error::Io(cause) => cause.to_string(),
        _ => format!("this is not valid XML: {:.MAX_MESSAGE_CHARS$}", error.to_string()),
    }
}

/// Presents the text as bytes to the XML parser, and counts its lines.
struct Source<'a> {
    text: Text<'a>,
    piece: Cursor<String>,
    line: usize,
    since_tag: usize,
}

impl BufRead for Source<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.since_tag > MAX_TEXT_BYTES {
            let limit = MAX_TEXT_BYTES >> 20;
            return Err(io::Error::other(format!(
                "a text is longer than the limit of {limit} MiB"
            )));
        }
        while self.piece.fill_buf()?.is_empty() {
            let Some(piece) = self.text.next_piece().map_err(io::Error::other)? else { break };
            self.piece = Cursor::new(piece);
        }
        self.piece.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        let passed = &self.piece.get_ref().as_bytes()[self.piece.position() as usize..][..count];
        self.line += passed.iter().filter(|&&byte| byte == b'\n').count();
        self.since_tag += count;
        self.piece.consume(count);
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
