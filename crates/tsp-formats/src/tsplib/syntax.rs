//! The shape of a TSPLIB file: keywords, each with a value and perhaps lines of data.

use crate::common::{Cells, MAX_EDGES, Text, leading_number, quoted};
use crate::{Instance, Length, ReadError, memory};

/// A keyword's line and the data that follows it.
#[derive(Debug, Clone)]
pub(super) struct Entry {
    /// In upper case.
    pub keyword: String,
    pub value: String,
    pub line: usize,
    /// The text from the end of the keyword to the next keyword, unless it is the weights.
    body: String,
}

/// A word of data and its line.
#[derive(Debug, Clone, Copy)]
pub(super) struct Word<'a> {
    pub text: &'a str,
    pub line: usize,
}

/// The entries of a file, up to `EOF`.
#[derive(Debug)]
pub(super) struct Entries {
    entries: Vec<Entry>,
    /// The weights are too many to keep as text. A fault in them waits for those in the keywords.
    weights: Result<Cells, ReadError>,
    /// How many numbers the `EDGE_DATA_SECTION` has.
    edge_words: usize,
}

/// Data may begin on its keyword's line, and is not kept twice.
const LONGEST_VALUE: usize = 10_000;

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

const LKH_KEYWORDS: [&str; 2] = ["SCALE", "GRID_SIZE"];

/// A line that begins with a word, which may be a keyword.
struct WordLine<'a> {
    /// In upper case.
    word: String,
    has_colon: bool,
    rest: &'a str,
}

impl<'a> WordLine<'a> {
    fn of(line: &'a str) -> Option<Self> {
        let line = line.trim_start();
        if !line.starts_with(|c: char| c.is_ascii_alphabetic()) {
            return None;
        }
        let end = line.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(line.len());
        let after = line[end..].trim_start();
        let after_colon = after.strip_prefix([':', '=']);
        Some(Self {
            word: line[..end].to_ascii_uppercase(),
            has_colon: after_colon.is_some(),
            rest: after_colon.unwrap_or(after),
        })
    }
}

/// Whether a line near the start has a keyword that no table's title or header would.
pub(crate) fn is_tsplib(text: &str) -> bool {
    let is_telling = |line: &str| {
        let Some(WordLine { word, has_colon, rest }) = WordLine::of(line) else { return false };
        let is_kind = word == "TYPE"
            && ["TSP", "ATSP", "HCP", "TOUR"].contains(&&*rest.trim().to_ascii_uppercase());
        let is_long = KEYWORDS.contains(&&*word) && word.contains('_');
        is_kind
            || is_long
            || word == "DIMENSION" && (has_colon || rest.trim().parse::<u64>().is_ok())
    };
    text.lines().filter(|line| !is_remark(line)).take(1000).any(is_telling)
}

/// Whether `text` has only comments so far, so that it does not yet show its format.
pub(crate) fn is_preamble(text: &str) -> bool {
    // The last line may be cut short.
    text.rsplit_once('\n').is_some_and(|(lines, _)| lines.lines().all(is_remark))
}

/// Whether a line is blank, a comment or the instance's name.
fn is_remark(line: &str) -> bool {
    match WordLine::of(line) {
        Some(WordLine { word, has_colon, .. }) => word == "COMMENT" || word == "NAME" && has_colon,
        None => without_comment(line).trim().is_empty(),
    }
}

pub(super) fn too_many_edges(line: usize) -> ReadError {
    ReadError::at(line, format!("there are more than the limit of {MAX_EDGES} edges"))
}

fn without_comment(line: &str) -> &str {
    line.split_once('#').map_or(line, |(data, _)| data)
}

impl Entries {
    pub fn parse(mut text: Text<'_>) -> Result<Self, ReadError> {
        let mut parsed = Self { entries: Vec::new(), weights: Ok(Cells::default()), edge_words: 0 };
        let mut in_section = false;
        while let Some((line, content)) = text.next_line()? {
            match WordLine::of(content) {
                Some(WordLine { word, .. }) if word == "EOF" => break,
                // Comments repeat, and nothing reads them.
                Some(WordLine { word, .. }) if word == "COMMENT" => in_section = false,
                // TSPLIB's own alb4000 has this.
                Some(WordLine { word, rest, .. }) if word == "FIXED_EDGES" => {
                    in_section = true;
                    parsed.begin_entry("FIXED_EDGES_SECTION".to_owned(), line, rest)?;
                }
                Some(WordLine { word, rest, .. })
                    if word.ends_with("_SECTION")
                        || KEYWORDS.contains(&&*word)
                        || LKH_KEYWORDS.contains(&&*word) =>
                {
                    in_section = word.ends_with("_SECTION");
                    parsed.begin_entry(word, line, rest)?;
                }
                _ if in_section => parsed.add_data(line, content)?,
                // Other tools add keywords of their own, such as `OPTIMUM: 7542`.
                Some(WordLine { has_colon: true, .. }) => {}
                _ if without_comment(content).trim().is_empty() => {}
                _ => {
                    let found = quoted(content.trim());
                    let cause = format!("expected a TSPLIB keyword or section, found {found}");
                    return Err(ReadError::at(line, cause));
                }
            }
        }
        Ok(parsed)
    }

    fn begin_entry(&mut self, keyword: String, line: usize, rest: &str) -> Result<(), ReadError> {
        check_is_new(&self.entries, &keyword, line)?;
        // A size that is past the limit is refused before its data fills the memory.
        if let Some(size) = self.get("DIMENSION") {
            match &*keyword {
                "EDGE_WEIGHT_SECTION" if self.is_explicit() => {
                    size.dimension(Instance::MAX_MATRIX_CITIES)?;
                }
                "NODE_COORD_SECTION" => drop(size.dimension(Instance::MAX_POINTS)?),
                _ => {}
            }
        }
        let value = rest.trim().chars().take(LONGEST_VALUE).collect();
        self.entries.push(Entry { keyword, value, line, body: String::new() });
        self.add_data(line, rest)
    }

    fn add_data(&mut self, line: usize, content: &str) -> Result<(), ReadError> {
        let entry = self.entries.last_mut().expect("an entry has begun");
        if entry.keyword == "EDGE_DATA_SECTION" {
            self.edge_words += without_comment(content).split_whitespace().count();
            // An edge has two ends at most, and marks end the list.
            if self.edge_words > 2 * (MAX_EDGES + 1) {
                return Err(too_many_edges(line));
            }
        }
        if entry.keyword != "EDGE_WEIGHT_SECTION" {
            memory::push_str(&mut entry.body, content)?;
            memory::push_str(&mut entry.body, "\n")?;
        } else if let Ok(weights) = &mut self.weights
            && let Err(fault) = add_weights(weights, line, content)
        {
            self.weights = Err(fault);
        }
        Ok(())
    }

    pub fn take_weights(&mut self) -> Result<Cells, ReadError> {
        std::mem::replace(&mut self.weights, Ok(Cells::default()))
    }

    pub fn is_explicit(&self) -> bool {
        self.get("EDGE_WEIGHT_TYPE").is_some_and(|entry| entry.choice() == "EXPLICIT")
    }

    pub fn get(&self, keyword: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.keyword == keyword)
    }

    pub fn require(&self, keyword: &str) -> Result<&Entry, ReadError> {
        self.get(keyword).ok_or_else(|| ReadError::new(format!("the file has no {keyword}")))
    }

    /// Refuses any section that is not `understood`, since it may change the problem.
    pub fn allow_sections(&self, understood: &[&str]) -> Result<(), ReadError> {
        let is_foreign = |entry: &&Entry| {
            entry.keyword.ends_with("_SECTION") && !understood.contains(&&*entry.keyword)
        };
        match self.entries.iter().find(is_foreign) {
            Some(entry) => {
                Err(entry.error(format!("{} is not supported here", quoted(&entry.keyword))))
            }
            None => Ok(()),
        }
    }
}

fn add_weights(weights: &mut Cells, line: usize, content: &str) -> Result<(), ReadError> {
    let mut rest = content;
    // A line has fewer numbers than bytes, so this one cannot pass the limit.
    if let Cells::Whole(cells) = weights
        && cells.len() + rest.len() <= Instance::MAX_MATRIX_CITIES.pow(2)
    {
        rest = add_plain_weights(cells, rest)?;
    }
    for word in words(line, without_comment(rest)) {
        if weights.len() == Instance::MAX_MATRIX_CITIES.pow(2) {
            let limit = Instance::MAX_MATRIX_CITIES;
            let cause = format!("the weights are for more than the limit of {limit} cities");
            return Err(ReadError::at(line, cause));
        }
        weights.push(Some(match word.as_integer() {
            Some(whole) => Length::Integer(whole),
            None => Length::Real(word.real()?),
        }))?;
    }
    Ok(())
}

/// Adds the short whole numbers with which `row` begins, and returns the rest of it.
fn add_plain_weights<'a>(cells: &mut Vec<i64>, row: &'a str) -> Result<&'a str, ReadError> {
    let is_space = |byte: u8| byte == b' ' || byte == b'\t';
    let mut rest = row.as_bytes();
    loop {
        // The sign is a branch of its own, so that the next number's place does not wait for it.
        if let Some((size, count)) = leading_number(rest)
            && is_space(rest[count])
        {
            memory::push(cells, size)?;
            rest = &rest[count + 1..];
        } else if let [first, after @ ..] = rest
            && is_space(*first)
        {
            rest = after;
        } else if let [b'-', digits @ ..] = rest
            && let Some((size, count)) = leading_number(digits)
            && is_space(digits[count])
        {
            memory::push(cells, -size)?;
            rest = &digits[count + 1..];
        } else {
            break;
        }
    }
    Ok(&row[row.len() - rest.len()..])
}

fn check_is_new(entries: &[Entry], keyword: &str, line: usize) -> Result<(), ReadError> {
    if let Some(first) = entries.iter().find(|entry| entry.keyword == keyword) {
        let cause = format!("{} was already given on line {}", quoted(keyword), first.line);
        return Err(ReadError::at(line, cause));
    }
    if entries.len() > KEYWORDS.len() {
        return Err(ReadError::at(line, "there are more sections than TSPLIB knows"));
    }
    Ok(())
}

impl Entry {
    /// The first word of the value, in upper case. Some files add a remark after it.
    pub fn choice(&self) -> String {
        self.value.split_whitespace().next().unwrap_or_default().to_ascii_uppercase()
    }

    /// The value as a number of cities, up to `limit`.
    pub fn dimension(&self, limit: usize) -> Result<usize, ReadError> {
        let value = self.words().next().and_then(|word| word.integer().ok());
        let cities = value.and_then(|value| usize::try_from(value).ok());
        cities.filter(|cities| (1..=limit).contains(cities)).ok_or_else(|| {
            self.error(format!("DIMENSION must be from 1 to {limit}, not {}", quoted(&self.value)))
        })
    }

    /// The lines of data that are not blank, with their numbers.
    pub fn rows(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        let rows = (self.line..).zip(self.body.lines().map(without_comment));
        rows.filter(|(_, row)| !row.trim_start().is_empty())
    }

    /// The words of data, however they are spread over lines.
    pub fn words(&self) -> impl Iterator<Item = Word<'_>> + Clone {
        self.rows().flat_map(|(line, row)| words(line, row))
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> ReadError {
        ReadError::at(self.line, cause)
    }
}

pub(super) fn words(line: usize, row: &str) -> impl Iterator<Item = Word<'_>> + Clone {
    row.split_whitespace().map(move |text| Word { text, line })
}

impl Word<'_> {
    pub fn as_integer(self) -> Option<i64> {
        self.text.parse().ok()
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
