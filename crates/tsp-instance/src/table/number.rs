//! Numbers as people write them.

use crate::DecimalMark;

/// The value of `cell` if `mark` is the decimal mark. The other mark, a space or an apostrophe may
/// stand between thousands.
pub(crate) fn parse(cell: &str, mark: DecimalMark) -> Option<f64> {
    let finite = |text: &str| text.parse().ok().filter(|value: &f64| value.is_finite());
    if mark == DecimalMark::Point
        && let Some(value) = finite(cell)
    {
        return Some(value);
    }
    let (decimal, thousands) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let (sign, digits) =
        cell.strip_prefix(['-', '\u{2212}']).map_or((1.0, cell), |rest| (-1.0, rest));
    let (whole, fraction) =
        digits.split_once(decimal).map_or((digits, None), |(whole, rest)| (whole, Some(rest)));
    let groups: Vec<&str> =
        whole.split([thousands, ' ', '\'', '\u{a0}', '\u{202f}', '\u{2019}']).collect();
    let is_grouped = (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|g| g.len() == 3);
    if groups.len() > 1 && !is_grouped || whole.starts_with('-') {
        return None;
    }
    Some(
        sign * finite(
            &[groups.concat().as_str()].into_iter().chain(fraction).collect::<Vec<_>>().join("."),
        )?,
    )
}

/// Whether it is a number under either mark.
pub(crate) fn is_number(cell: &str) -> bool {
    parse(cell, DecimalMark::Point).or_else(|| parse(cell, DecimalMark::Comma)).is_some()
}
