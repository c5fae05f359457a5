//! The shape of a TSPLIB file: keywords, each with a value and perhaps lines of data.

use nom::bytes::complete::take_while;
use nom::character::complete::{i64 as integer, one_of, satisfy};
use nom::combinator::{all_consuming, opt, recognize};
use nom::{IResult, Parser};

use crate::ReadError;
use crate::input::quoted;

/// A keyword's line and the data that follows it.
#[derive(Debug, Clone)]
pub(super) struct Entry<'a> {
    /// In upper case.
    pub keyword: String,
    pub value: &'a str,
    pub line: usize,
    /// The text from the end of the keyword to the next keyword.
    body: &'a str,
}

/// A word of data and its line.
#[derive(Debug, Clone, Copy)]
pub(super) struct Word<'a> {
    pub text: &'a str,
    pub line: usize,
}

/// The entries of a file, up to `EOF`.
#[derive(Debug)]
pub(super) struct Entries<'a>(Vec<Entry<'a>>);

const KEYWORDS: [&str; 18] = [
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
    "NODE_COORD_SECTION",
    "DEPOT_SECTION",
    "DEMAND_SECTION",
    "EDGE_DATA_SECTION",
    "FIXED_EDGES_SECTION",
    "DISPLAY_DATA_SECTION",
    "TOUR_SECTION",
    "EDGE_WEIGHT_SECTION",
];

/// A word at the start of a line, and the colon after it, if any.
fn keyword(line: &str) -> IResult<&str, (&str, Option<char>)> {
    let space = || take_while(|c: char| c.is_whitespace() && c != '\n');
    let rest_of_word = take_while(|c: char| c.is_ascii_alphanumeric() || c == '_');
    let word = recognize((satisfy(|c| c.is_ascii_alphabetic()), rest_of_word));
    (space(), word, space(), opt(one_of(":="))).map(|(_, word, _, colon)| (word, colon)).parse(line)
}

/// Whether a line near the start has a keyword that no table's title or header would.
pub(crate) fn is_tsplib(text: &str) -> bool {
    let is_telling = |line: &str| {
        let Ok((rest, (word, colon))) = keyword(line) else { return false };
        let word = word.to_ascii_uppercase();
        let is_kind =
            word == "TYPE" && ["TSP", "ATSP", "TOUR"].contains(&&*rest.trim().to_ascii_uppercase());
        let is_long = KEYWORDS.contains(&&*word) && word.contains('_');
        is_kind
            || is_long
            || word == "DIMENSION" && (colon.is_some() || rest.trim().parse::<u64>().is_ok())
    };
    text.lines().take(1000).any(is_telling)
}

fn without_comment(line: &str) -> &str {
    line.split_once('#').map_or(line, |(data, _)| data)
}

impl<'a> Entries<'a> {
    pub fn parse(text: &'a str) -> Result<Self, ReadError> {
        let mut entries: Vec<Entry<'a>> = Vec::new();
        let (mut end, mut body_start) = (0, 0);
        let mut in_section = false;
        for (line, content) in (1..).zip(text.split_inclusive('\n')) {
            end += content.len();
            let found = keyword(content).ok();
            let found = found.map(|(rest, (word, colon))| (word.to_ascii_uppercase(), colon, rest));
            match found {
                Some((word, ..)) if word == "EOF" => break,
                Some((word, _, rest))
                    if word.ends_with("_SECTION") || KEYWORDS.contains(&&*word) =>
                {
                    in_section = word.ends_with("_SECTION");
                    body_start = end - rest.len();
                    // Comments repeat, and nothing reads them.
                    if word != "COMMENT" {
                        check_is_new(&entries, &word, line)?;
                        entries.push(Entry { keyword: word, value: rest.trim(), line, body: rest });
                    }
                }
                _ if in_section => {
                    let section = entries.last_mut().expect("a section has begun");
                    section.body = &text[body_start..end];
                }
                // Other tools add keywords of their own, such as `OPTIMUM: 7542`.
                Some((_, Some(_), _)) => {}
                _ if without_comment(content).trim().is_empty() => {}
                _ => {
                    let found = quoted(content.trim());
                    let cause = format!("expected a TSPLIB keyword or section, found {found}");
                    return Err(ReadError::at(line, cause));
                }
            }
        }
        Ok(Self(entries))
    }

    pub fn get(&self, keyword: &str) -> Option<&Entry<'a>> {
        self.0.iter().find(|entry| entry.keyword == keyword)
    }

    pub fn require(&self, keyword: &str) -> Result<&Entry<'a>, ReadError> {
        self.get(keyword).ok_or_else(|| ReadError::new(format!("the file has no {keyword}")))
    }

    /// Refuses any section that is not `understood`, since it may change the problem.
    pub fn allow_sections(&self, understood: &[&str]) -> Result<(), ReadError> {
        let is_foreign = |entry: &&Entry<'_>| {
            entry.keyword.ends_with("_SECTION") && !understood.contains(&&*entry.keyword)
        };
        self.0.iter().find(is_foreign).map_or(Ok(()), |entry| {
            Err(entry.error(format!("{} is not supported here", quoted(&entry.keyword))))
        })
    }
}

fn check_is_new(entries: &[Entry<'_>], keyword: &str, line: usize) -> Result<(), ReadError> {
    if let Some(first) = entries.iter().find(|entry| entry.keyword == keyword) {
        let cause = format!("{} was already given on line {}", quoted(keyword), first.line);
        return Err(ReadError::at(line, cause));
    }
    if entries.len() > KEYWORDS.len() {
        return Err(ReadError::at(line, "there are more sections than TSPLIB knows"));
    }
    Ok(())
}

impl<'a> Entry<'a> {
    /// The first word of the value, in upper case. Some files add a remark after it.
    pub fn choice(&self) -> String {
        self.value.split_whitespace().next().unwrap_or_default().to_ascii_uppercase()
    }

    /// The lines of data that are not blank, with their numbers.
    pub fn rows(&self) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        let rows = (self.line..).zip(self.body.lines().map(without_comment));
        rows.filter(|(_, row)| !row.trim_start().is_empty())
    }

    /// The words of data, however they are spread over lines.
    pub fn words(&self) -> impl Iterator<Item = Word<'a>> + use<'a> {
        self.rows().flat_map(|(line, row)| words(line, row))
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> ReadError {
        ReadError::at(self.line, cause)
    }
}

pub(super) fn words(line: usize, row: &str) -> impl Iterator<Item = Word<'_>> {
    row.split_whitespace().map(move |text| Word { text, line })
}

impl Word<'_> {
    pub fn as_integer(self) -> Option<i64> {
        let parsed: IResult<&str, i64, ()> = all_consuming(integer).parse(self.text);
        parsed.ok().map(|(_, value)| value)
    }

    /// A whole number, which may be written as a real one, such as `7.0`.
    pub fn integer(self) -> Result<i64, ReadError> {
        let is_whole = |value: &f64| value.fract() == 0.0 && value.abs() < 2f64.powi(53);
        let whole = || self.real().ok().filter(is_whole).map(|value| value as i64);
        self.as_integer().or_else(whole).ok_or_else(|| self.expected("a whole number"))
    }

    pub fn real(self) -> Result<f64, ReadError> {
        let value = self.text.parse().ok();
        value.filter(|value: &f64| value.is_finite()).ok_or_else(|| self.expected("a number"))
    }

    fn expected(self, what: &str) -> ReadError {
        let hint = if self.text.contains(',') { "; TSPLIB numbers have no commas" } else { "" };
        ReadError::at(self.line, format!("expected {what}, found {}{hint}", quoted(self.text)))
    }
}
