//! Numbers as people write them.

use crate::DecimalMark;

/// What programs and people write in a cell that has no value.
const BLANKS: [&str; 17] = [
    "", "-", "\u{2013}", "\u{2014}", "inf", "+inf", "infinity", "\u{221e}", "na", "n/a", "#n/a",
    "<na>", "nan", "-nan", "null", "none", "\\N",
];
const THOUSANDS_MARKS: [char; 5] = [' ', '\'', '\u{a0}', '\u{202f}', '\u{2019}'];

/// The value of `cell` if `mark` is the decimal mark. The other mark, a space or an apostrophe may
/// stand between thousands.
pub(super) fn parse(cell: &str, mark: DecimalMark) -> Option<f64> {
    let finite = |text: &str| text.parse().ok().filter(|value: &f64| value.is_finite());
    let cell = cell.trim();
    if !cell.ends_with(|c: char| c.is_ascii_digit() || c == '.' || c == ',') {
        return None;
    }
    if mark == DecimalMark::Point
        && let Some(value) = finite(cell)
    {
        return Some(value);
    }
    let (decimal, thousands) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let (sign, digits) = match cell.strip_prefix(['-', '\u{2212}']) {
        Some(digits) => (-1.0, digits),
        None => (1.0, cell),
    };
    if digits.starts_with(|c: char| c == '-' || c.is_alphabetic()) || digits.len() > 1000 {
        return None;
    }
    let (whole, fraction) = match digits.split_once(decimal) {
        Some((whole, fraction)) => (whole, Some(fraction)),
        None => (digits, None),
    };
    let groups: Vec<&str> =
        whole.split(|c: char| c == thousands || THOUSANDS_MARKS.contains(&c)).collect();
    let is_grouped = (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    if groups.len() > 1 && !is_grouped {
        return None;
    }
    let mut plain = groups.concat();
    if let Some(fraction) = fraction {
        plain.push('.');
        plain.push_str(fraction);
    }
    Some(sign * finite(&plain)?)
}

/// Parses a number with either decimal mark, which is enough to tell what a cell is for.
pub(super) fn value(cell: &str) -> Option<f64> {
    parse(cell, DecimalMark::Point).or_else(|| parse(cell, DecimalMark::Comma))
}

pub(super) fn is_number(cell: &str) -> bool {
    value(cell).is_some()
}

#[cfg(feature = "workbooks")]
pub(crate) fn is_number_with(cell: &str, mark: DecimalMark) -> bool {
    parse(cell, mark).is_some()
}

pub(super) fn is_blank(cell: &str) -> bool {
    let cell = cell.trim();
    BLANKS.iter().any(|blank| cell.eq_ignore_ascii_case(blank))
}

/// Whether it is neither a number nor a blank.
pub(super) fn is_text(cell: &str) -> bool {
    !is_blank(cell) && !is_number(cell)
}

/// Whether it is a whole number with no decimals written, as in `7` but not in `7.0`.
pub(super) fn is_integer(cell: &str) -> bool {
    cell.trim().parse::<i64>().is_ok()
}

/// A whole number, which may be written as a real one, as NumPy does.
pub(crate) fn whole(cell: &str) -> Option<i64> {
    let cell = cell.trim();
    if let Ok(whole) = cell.parse() {
        return Some(whole);
    }
    // A comma is never a thousands separator here, because 14,168 is far more often a decimal than
    // an id.
    let real: f64 = cell.parse().or_else(|_| cell.replacen(',', ".", 1).parse()).ok()?;
    (real.fract() == 0.0 && real.abs() < 2f64.powi(53)).then_some(real as i64)
}

/// The seconds in a duration such as `1:05:30`.
pub(super) fn seconds(cell: &str) -> Option<i64> {
    let mut parts = cell.trim().split(':').map(|part| part.parse::<u32>().ok());
    let (hours, minutes, seconds) = (parts.next()??, parts.next()??, parts.next()??);
    let is_valid = minutes < 60 && seconds < 60 && parts.next().is_none();
    is_valid.then(|| 3600 * i64::from(hours) + i64::from(60 * minutes + seconds))
}
