//! The grammar of a TSPLIB file, as nom parsers.
//!
//! ```text
//! file          = { specification | section | comment } [ "EOF" ]
//! specification = keyword [ ":" | "=" ] value
//! section       = keyword-that-ends-in-"_SECTION" [ ":" | "=" ] data
//!
//! NODE_COORD_SECTION, DISPLAY_DATA_SECTION  data = { integer real real [ real ] newline }
//! EDGE_WEIGHT_SECTION                       data = { weight }
//! TOUR_SECTION                              data = list
//! FIXED_EDGES_SECTION                       data = list, with two items for each edge
//! EDGE_DATA_SECTION as an EDGE_LIST         data = list, with two items for each edge
//! EDGE_DATA_SECTION as an ADJ_LIST          data = { integer list } [ "-1" ]
//!
//! list          = { integer } [ "-1" ]
//! weight        = integer | real
//! ```
//!
//! This is more lenient than Reinelt's specification, because real files are. Keywords may be in
//! any case and order, and `#` begins a comment in the data.
//!
//! The text of a matrix may be larger than the memory, so each parser reads one line or one item. The callers
//! write the repetitions as loops, which lets them enforce the size limits as they go.

use nom::branch::alt;
use nom::bytes::complete::{take_till1, take_while, take_while1};
use nom::character::complete::{one_of, satisfy};
use nom::combinator::{cond, eof, map_opt, not, opt, peek, rest, value, verify};
use nom::error::{ContextError, ErrorKind, ParseError, context};
use nom::multi::many0_count;
use nom::sequence::{preceded, terminated};
use nom::{IResult, Parser};

use crate::common::{leading_number, quoted};
use crate::{Length, ReadError};

pub(super) type Parsed<'a, T> = IResult<&'a str, T, SyntaxError<'a>>;

/// The keywords of the specification part.
pub(super) const SPECIFICATION_KEYWORDS: [&str; 10] = [
    "NAME",
    "TYPE",
    "COMMENT",
    "DIMENSION",
    "CAPACITY",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "EDGE_DATA_FORMAT",
    "NODE_COORD_TYPE",
    "DISPLAY_DATA_TYPE",
];

/// The keywords that LKH adds to the specification part.
const LKH_KEYWORDS: [&str; 2] = ["SCALE", "GRID_SIZE"];

/// The keywords of the data part.
pub(super) const SECTION_KEYWORDS: [&str; 8] = [
    "NODE_COORD_SECTION",
    "DEPOT_SECTION",
    "DEMAND_SECTION",
    "EDGE_DATA_SECTION",
    "FIXED_EDGES_SECTION",
    "DISPLAY_DATA_SECTION",
    "TOUR_SECTION",
    "EDGE_WEIGHT_SECTION",
];

// Lines that begin with a keyword.

/// A line that begins with a keyword. Keywords are returned in upper case.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum KeywordLine<'a> {
    Eof,
    Comment,
    /// The start of a section, with any data that follows on the same line.
    Section(String, &'a str),
    /// An entry of the specification part, with its value.
    Specification(String, &'a str),
    /// An entry that another tool has added, such as `OPTIMUM: 7542`.
    Unknown,
}

pub(super) fn keyword_line(line: &str) -> Parsed<'_, KeywordLine<'_>> {
    // Nearly all lines are data, and this rejects them without trying each alternative.
    let (line, _) = terminated(space, peek(letter)).parse(line)?;
    alt((
        value(KeywordLine::Eof, keyword("EOF")),
        value(KeywordLine::Comment, keyword("COMMENT")),
        (section_keyword, remainder).map(|(name, data)| KeywordLine::Section(name, data)),
        (specification_keyword, remainder)
            .map(|(name, value)| KeywordLine::Specification(name, value)),
        value(KeywordLine::Unknown, (identifier, colon)),
    ))
    .parse(line)
}

/// Accepts unknown sections too, so that they can be refused by name.
fn section_keyword(input: &str) -> Parsed<'_, String> {
    alt((
        verify(identifier, |name: &str| name.ends_with("_SECTION")),
        // TSPLIB's own file alb4000 has this spelling.
        keyword("FIXED_EDGES").map(|name| name + "_SECTION"),
    ))
    .parse(input)
}

fn specification_keyword(input: &str) -> Parsed<'_, String> {
    let is_known =
        |name: &str| SPECIFICATION_KEYWORDS.contains(&name) || LKH_KEYWORDS.contains(&name);
    verify(identifier, is_known).parse(input)
}

/// Matches the keyword `name` as a whole word, in any case.
pub(super) fn keyword<'a>(name: &'static str) -> impl Fn(&'a str) -> Parsed<'a, String> {
    move |input| verify(identifier, |found: &str| found == name).parse(input)
}

/// Parses a word that has the form of a keyword, and returns it in upper case.
pub(super) fn identifier(input: &str) -> Parsed<'_, String> {
    let name = take_while1(|c: char| c.is_ascii_alphanumeric() || c == '_');
    preceded((space, peek(letter)), name).map(str::to_ascii_uppercase).parse(input)
}

fn letter(input: &str) -> Parsed<'_, char> {
    satisfy(|c| c.is_ascii_alphabetic()).parse(input)
}

/// Parses the separator after a keyword. LKH also accepts `=`.
pub(super) fn colon(input: &str) -> Parsed<'_, char> {
    preceded(space, one_of(":=")).parse(input)
}

/// Parses all that follows a keyword and its optional colon.
pub(super) fn remainder(input: &str) -> Parsed<'_, &str> {
    preceded((space, opt(colon)), rest).parse(input)
}

pub(super) fn without_comment(line: &str) -> &str {
    line.split_once('#').map_or(line, |(data, _)| data)
}

// The data of sections, from which comments have been removed.

/// Parses a whole line of coordinates: a city's number and its point, which has 2 or 3 `axes`.
pub(super) fn coordinate_line(line: &str, axes: usize) -> Parsed<'_, (i64, [f64; 3])> {
    let point = (real, real, cond(axes == 3, real)).map(|(x, y, z)| [x, y, z.unwrap_or(0.0)]);
    let (rest, (number, point)) = terminated((word, point), end).parse(line)?;
    let (_, number) = integer(number)?;
    Ok((rest, (number, point)))
}

/// Parses the next city of a tour or of the fixed edges, or returns `None` at the end of the list.
pub(super) fn list_item(input: &str) -> Parsed<'_, Option<i64>> {
    alt((value(None, alt((terminator, end))), integer.map(Some))).parse(input)
}

/// Counts the items of a list, without checking that they are numbers.
pub(super) fn list_length(input: &str) -> Parsed<'_, usize> {
    many0_count(preceded(not(terminator), word)).parse(input)
}

/// Parses the `-1` that ends a list.
pub(super) fn terminator(input: &str) -> Parsed<'_, ()> {
    value((), verify(word, |word: &str| word == "-1")).parse(input)
}

/// Parses the next city of an `EDGE_DATA_SECTION`, or returns `None` at the end of a list. The
/// terminator may be written like any other integer here, for example as `-1.0`.
pub(super) fn edge_data_item(input: &str) -> Parsed<'_, Option<i64>> {
    alt((value(None, end), integer.map(|city| (city != -1).then_some(city)))).parse(input)
}

/// Matches a line of exactly three numbers apart from terminators: an edge with a weight.
pub(super) fn weighted_edge_line(line: &str) -> Parsed<'_, ()> {
    let terminators = || many0_count(terminator);
    let item = || preceded(terminators(), word);
    value((), (item(), item(), item(), terminators(), end)).parse(line)
}

/// Skips any repeated terminators after a list, and returns the word that follows them, if any.
pub(super) fn word_after_list(input: &str) -> Parsed<'_, Option<&str>> {
    preceded(many0_count(verify(plain_integer, |&number| number == -1)), opt(word)).parse(input)
}

/// Parses the next weight of a matrix, or returns `None` at the end of the input.
#[inline]
pub(super) fn weight(input: &str) -> Parsed<'_, Option<Length>> {
    let (rest, Some(word)) = opt(word).parse(input)? else { return Ok((input, None)) };
    // The word is scanned only once, since a matrix may have hundreds of millions of them.
    let weight = word.parse().ok().map(Length::Integer).or_else(|| finite(word).map(Length::Real));
    let error = nom::Err::Error(SyntaxError { expected: "a number", input });
    Ok((rest, Some(weight.ok_or(error)?)))
}

/// Parses a short integer and the blank after it. This is the fast path for [`weight`], which
/// reads whatever this parser declines.
///
/// It is written without combinators, because the compiler does not inline them, and it runs for
/// each number of a matrix.
#[inline(always)]
pub(super) fn short_weight(input: &[u8]) -> IResult<&[u8], i64, ()> {
    // The usual case comes first, so that finding the next number does not wait for the others.
    if let Some(parsed) = short_digits(input) {
        return Ok(parsed);
    }
    let mut input = input;
    while let [first, rest @ ..] = input
        && is_blank(*first)
    {
        input = rest;
    }
    let parsed = match input {
        [b'-', digits @ ..] => short_digits(digits).map(|(rest, size)| (rest, -size)),
        digits => short_digits(digits),
    };
    parsed.ok_or(nom::Err::Error(()))
}

#[inline(always)]
fn short_digits(input: &[u8]) -> Option<(&[u8], i64)> {
    let (number, digits) = leading_number(input)?;
    is_blank(input[digits]).then(|| (&input[digits + 1..], number))
}

fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

// Numbers and words. Each of these parsers skips the white space before it.

/// Parses an integer, which may be written as a real number, such as `7.0`.
pub(super) fn integer(input: &str) -> Parsed<'_, i64> {
    let is_whole = |number: &f64| number.fract() == 0.0 && number.abs() < 2f64.powi(53);
    let whole_real = verify(real, is_whole).map(|number| number as i64);
    context("a whole number", alt((plain_integer, whole_real))).parse(input)
}

/// Parses an integer that is written with digits and an optional sign.
pub(super) fn plain_integer(input: &str) -> Parsed<'_, i64> {
    map_opt(word, |word| word.parse().ok()).parse(input)
}

/// Parses a finite real number.
pub(super) fn real(input: &str) -> Parsed<'_, f64> {
    context("a number", map_opt(word, finite)).parse(input)
}

fn finite(word: &str) -> Option<f64> {
    word.parse().ok().filter(|number: &f64| number.is_finite())
}

/// Parses a run of characters other than white space.
#[inline]
pub(super) fn word(input: &str) -> Parsed<'_, &str> {
    ascii_word(input).or_else(|_| preceded(space, take_till1(char::is_whitespace)).parse(input))
}

/// This is the fast path for [`word`]. It scans bytes, and declines a word that is not plain ASCII.
#[inline]
fn ascii_word(input: &str) -> Parsed<'_, &str> {
    let text = input.trim_ascii_start();
    let length = text.bytes().take_while(u8::is_ascii_graphic).count();
    if length == 0 || text.as_bytes().get(length).is_some_and(|next| !next.is_ascii_whitespace()) {
        return Err(nom::Err::Error(SyntaxError::from_error_kind(input, ErrorKind::TakeTill1)));
    }
    let (word, rest) = text.split_at(length);
    Ok((rest, word))
}

pub(super) fn word_count(input: &str) -> usize {
    many0_count(word).parse(input).map_or(0, |(_, count)| count)
}

/// Matches the end of the input.
pub(super) fn end(input: &str) -> Parsed<'_, ()> {
    value((), (space, eof)).parse(input)
}

#[inline]
fn space(input: &str) -> Parsed<'_, &str> {
    take_while(char::is_whitespace).parse(input)
}

/// What a parser expected, and the input at which it failed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct SyntaxError<'a> {
    expected: &'static str,
    pub input: &'a str,
}

impl SyntaxError<'_> {
    pub fn on_line(self, line: usize) -> ReadError {
        let found = word(self.input).map_or("", |(_, word)| word);
        let hint = if found.contains(',') { "; TSPLIB numbers have no commas" } else { "" };
        ReadError::at(line, format!("expected {}, found {}{hint}", self.expected, quoted(found)))
    }
}

impl<'a> ParseError<&'a str> for SyntaxError<'a> {
    fn from_error_kind(input: &'a str, _: ErrorKind) -> Self {
        Self { expected: "TSPLIB data", input }
    }

    fn append(_: &'a str, _: ErrorKind, inner: Self) -> Self {
        inner
    }
}

impl<'a> ContextError<&'a str> for SyntaxError<'a> {
    fn add_context(input: &'a str, expected: &'static str, _: Self) -> Self {
        Self { expected, input }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_keyword_is_a_whole_word_in_any_case() {
        let parse = |line| keyword_line(line).ok().map(|(_, parsed)| parsed);
        let dimension = KeywordLine::Specification("DIMENSION".into(), "5");
        assert_eq!(parse(" dimension =5"), Some(dimension.clone()));
        assert_eq!(parse("DIMENSION 5"), Some(dimension));
        let fixed_edges = KeywordLine::Section("FIXED_EDGES_SECTION".into(), " 1 2");
        assert_eq!(parse("FIXED_EDGES : 1 2"), Some(fixed_edges));
        assert_eq!(parse("eof"), Some(KeywordLine::Eof));
        assert_eq!(parse("EOFS: 1"), Some(KeywordLine::Unknown));
        assert_eq!(parse("EOFS"), None);
    }

    #[test]
    fn the_fast_path_agrees_with_the_general_parser_or_declines() {
        for (text, is_short) in
            [("12", true), (" \t-7", true), ("+3", false), ("1.5", false), ("1-2", false)]
        {
            let line = format!("{text} 0 0 0 0 0");
            let short = short_weight(line.as_bytes()).ok().map(|(_, it)| Length::Integer(it));
            assert_eq!(short.is_some(), is_short, "{text}");
            assert!(!is_short || short == weight(&line).unwrap().1, "{text}");
        }
    }

    #[test]
    fn any_unicode_white_space_separates_words() {
        assert_eq!(word("\t12 3"), Ok((" 3", "12")));
        assert_eq!(word("\u{a0}12\u{b}3"), Ok(("\u{b}3", "12")));
        assert_eq!(word(" 12\u{b0} 3"), Ok((" 3", "12\u{b0}")));
        assert!(word(" \n").is_err());
    }

    #[test]
    fn a_list_ends_at_its_terminator_or_with_the_data() {
        assert_eq!(list_item("\n 7.0 -1"), Ok((" -1", Some(7))));
        assert_eq!(list_item(" -1 4"), Ok((" 4", None)));
        assert_eq!(list_item(" \n"), Ok(("", None)));
        assert_eq!(list_item("-12"), Ok(("", Some(-12))));
        assert!(list_item("1.5").is_err());
    }
}
