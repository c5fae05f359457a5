//! Coordinates that are more than a number: angles in degrees, minutes and seconds, a pair in one
//! cell, and points in the OGC's well-known text (WKT).

use super::number::{is_number, parse, value};
use crate::{Column, DecimalMark};

/// A longer cell is prose or a shape, and is not tried as a position.
const MAX_CELL_BYTES: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Angle {
    pub degrees: f64,
    /// Latitude or longitude, if a letter says which.
    pub axis: Option<Column>,
    /// Whether a letter or a degree sign shows that it is an angle.
    pub is_marked: bool,
}

impl Angle {
    /// Parses forms such as `33°39'53"S`, `S 33 39.88`, `-33:39:53` and `33.66°S`.
    pub fn parse(cell: &str) -> Option<Self> {
        let cell = Some(cell.trim()).filter(|cell| cell.len() <= MAX_CELL_BYTES)?;
        let (hemisphere, rest) = split_hemisphere(cell);
        let (is_negative, mut rest) = match rest.strip_prefix(['-', '\u{2212}']) {
            Some(_) if hemisphere.is_some() => return None,
            Some(digits) => (true, digits),
            None => (matches!(hemisphere, Some('S' | 'W')), rest.strip_prefix('+').unwrap_or(rest)),
        };
        let mut size = 0.0;
        for part in 0..3 {
            let is_numeral = |c: char| c.is_ascii_digit() || c == '.' || c == ',';
            let (digits, after) =
                rest.split_at(rest.find(|c| !is_numeral(c)).unwrap_or(rest.len()));
            let (mark, after) = after.split_at(after.find(is_numeral).unwrap_or(after.len()));
            let number: f64 = digits.replace(',', ".").parse().ok()?;
            let is_whole = !digits.contains(['.', ',']);
            // Rounding may leave 60 seconds.
            let is_in_range = part == 0 || number < 60.0 || part == 2 && number == 60.0;
            if !may_follow(mark.trim(), part) || !is_in_range || !is_whole && !after.is_empty() {
                return None;
            }
            size += number / 60f64.powi(part);
            if after.is_empty() {
                let axis = hemisphere.map(|letter| match letter {
                    'N' | 'S' => Column::Latitude,
                    _ => Column::Longitude,
                });
                let is_marked = axis.is_some() || cell.contains(['°', 'º', '˚']);
                return Some(Self {
                    degrees: if is_negative { -size } else { size },
                    axis,
                    is_marked,
                });
            }
            rest = after;
        }
        None
    }

    fn marked(cell: &str) -> Option<Self> {
        Self::parse(cell).filter(|angle| angle.is_marked)
    }
}

/// Splits off a hemisphere's letter at either end. Returns it in upper case, and the rest of the
/// cell.
fn split_hemisphere(cell: &str) -> (Option<char>, &str) {
    let is_letter = |c: char| "NSEWnsew".contains(c);
    // In `33d39m53s`, the last letter marks the seconds.
    let ends_in_seconds = cell.contains('m')
        && cell.strip_suffix('s').is_some_and(|rest| rest.ends_with(|c: char| c.is_ascii_digit()));
    let (letter, rest) = if let Some(rest) = cell.strip_prefix(is_letter) {
        (cell.chars().next(), rest)
    } else if let Some(rest) = cell.strip_suffix(is_letter).filter(|_| !ends_in_seconds) {
        (cell.chars().next_back(), rest)
    } else {
        (None, cell)
    };
    (letter.map(|letter| letter.to_ascii_uppercase()), rest.trim())
}

/// Whether `mark` may follow the degrees (part 0), the minutes or the seconds.
fn may_follow(mark: &str, part: i32) -> bool {
    let own: &[&str] = match part {
        0 => &["°", "º", "˚", "d", "deg"],
        1 => &["'", "′", "’", "‘", "´", "m"],
        _ => &["\"", "″", "”", "“", "''", "′′", "’’", "´´", "s"],
    };
    ["", ":", "-"].contains(&mark) || own.contains(&mark)
}

/// The two or three coordinates in one cell, in its own order.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Position {
    pub values: [f64; 3],
    pub form: Form,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// `POINT (10.6 59.8)`
    Wkt,
    /// `SRID=4326;POINT (10.6 59.8)`, as PostGIS writes degrees
    WktInDegrees,
    /// `59.8, 10.6`
    Pair,
    /// `59.8 10.6`
    SpacedPair,
    /// `59°48'N 10°36'E`. The latitude has been put first.
    Compass,
}

impl Position {
    pub fn parse(cell: &str) -> Option<Self> {
        let cell = cell.trim();
        if cell.len() > MAX_CELL_BYTES || is_number(cell) {
            return None;
        }
        let inside = cell.trim_start_matches(['(', '[']).trim_end_matches([')', ']']).trim();
        Self::wkt(cell).or_else(|| Self::pair(inside)).or_else(|| Self::compass(inside))
    }

    fn wkt(cell: &str) -> Option<Self> {
        let (head, numbers) = cell.strip_suffix(')')?.split_once('(')?;
        let head = head.to_ascii_uppercase().replace(' ', "");
        let (system, kind) = head.split_once(';').unwrap_or(("", &head));
        let numbers = numbers.split_whitespace().map(|it| parse(it, DecimalMark::Point));
        let values = match (kind, &numbers.collect::<Option<Vec<f64>>>()?[..]) {
            ("POINT", &[x, y]) | ("POINTM", &[x, y, _]) => [x, y, 0.0],
            ("POINT" | "POINTZ", &[x, y, z]) | ("POINT" | "POINTZM", &[x, y, z, _]) => [x, y, z],
            _ => return None,
        };
        let form = if system == "SRID=4326" { Form::WktInDegrees } else { Form::Wkt };
        Some(Self { values, form })
    }

    fn pair(text: &str) -> Option<Self> {
        let number = |text: &str| value(text).or_else(|| Some(Angle::marked(text)?.degrees));
        // Neither number may have a comma as a thousands separator, or else 1,234 could be read in
        // two ways.
        let is_plain =
            |text: &str| !text.contains(',') || parse(text, DecimalMark::Point).is_none();
        let is_lettered = |text: &str| Angle::parse(text).is_some_and(|it| it.axis.is_some());
        [";", ", ", ",", " "].into_iter().find_map(|separator| {
            let (first, second) = text.split_once(separator)?;
            let parts = [first.trim(), second.trim()];
            let is_spaced = separator == " ";
            let is_clear = |part: &str| {
                is_plain(part) && !is_lettered(part) && (!is_spaced || part.contains('.'))
            };
            let values = [number(parts[0])?, number(parts[1])?, 0.0];
            let form = if is_spaced { Form::SpacedPair } else { Form::Pair };
            parts.into_iter().all(is_clear).then_some(Self { values, form })
        })
    }

    fn compass(text: &str) -> Option<Self> {
        let mut cuts = text.char_indices().filter(|&(_, c)| " ,;/NSEW".contains(c));
        cuts.find_map(|(place, _)| {
            let (first, second) = text.split_at(place);
            let second = second.trim_start_matches([' ', ',', ';', '/']);
            let (first, second) = (Angle::parse(first)?, Angle::parse(second)?);
            let values = match (first.axis?, second.axis?) {
                (Column::Latitude, Column::Longitude) => [first.degrees, second.degrees, 0.0],
                (Column::Longitude, Column::Latitude) => [second.degrees, first.degrees, 0.0],
                _ => return None,
            };
            Some(Self { values, form: Form::Compass })
        })
    }
}

/// Returns whether a cell that is not a plain number is an angle or a whole position.
pub(super) fn is_position_or_angle(cell: &str) -> bool {
    Angle::marked(cell).is_some() || Position::parse(cell).is_some()
}
