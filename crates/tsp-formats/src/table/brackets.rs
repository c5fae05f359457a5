//! Arrays as programs print them or declare them, which are not quite JSON:
//!
//! ```text
//! [[0 5]     {{0, 5},     d = [0 5; 5 0];     array([[0., 5.],
//!  [5 0]]     {5, 0}}                                [5., 0.]])
//! ```

use serde::de::IgnoredAny;

use super::builder::Table;
use super::grid::{Origin, RowStart};
use super::number::{is_blank, is_number};
use crate::common::{Options, Text, quoted};
use crate::{DecimalMark, Input, ReadError};

const OPENING: [char; 3] = ['[', '{', '('];
const CLOSING: [char; 3] = [']', '}', ')'];

fn without_comment(line: &str) -> &str {
    let line = line.split(['#', '%']).next().unwrap_or_default();
    line.split("//").next().unwrap_or_default().trim()
}

/// The first line of an array, from its first bracket on. A name such as `d =` or `array(` may
/// stand before that.
fn without_name(line: &str) -> &str {
    let is_in_name = |c: char| c.is_alphanumeric() || "_.".contains(c);
    let value = line.split_once('=').map_or(line, |(_, value)| value).trim_start();
    let call = value.strip_prefix(char::is_alphabetic).map(|it| it.trim_start_matches(is_in_name));
    call.and_then(|it| it.strip_prefix('(')).unwrap_or(value)
}

fn is_mark(c: char) -> bool {
    OPENING.contains(&c) || CLOSING.contains(&c) || c == ',' || c == ';' || c.is_whitespace()
}

/// Whether a line above the array has only its size, as in `4` or `const int n = 4;`.
fn is_size(line: &str) -> bool {
    let value = line.rsplit('=').next().unwrap_or_default();
    value.trim().trim_end_matches(';').parse::<usize>().is_ok()
}

/// A number without the suffix of its type, or a blank for a language's name for infinity.
fn plain_cell(cell: &str) -> &str {
    const INFINITIES: [&str; 7] =
        ["int_max", "np.inf", "math.inf", "'inf'", "\"inf\"", "integer.max_value", "sys.maxsize"];
    let number = cell.trim_end_matches(['f', 'F', 'L']);
    if INFINITIES.iter().any(|name| cell.eq_ignore_ascii_case(name)) {
        "inf"
    } else if is_number(number) {
        number
    } else {
        cell
    }
}

pub(crate) fn is_printed_array(head: &str) -> bool {
    let lines = head.lines().map(without_comment).filter(|line| !line.is_empty());
    let mut lines = lines
        .enumerate()
        .skip_while(|&(index, line)| index == 0 && is_size(line))
        .map(|(_, line)| line);
    let first = lines.next().map_or("", without_name);
    let mut lines = std::iter::once(first).chain(lines).filter(|line| !line.is_empty()).peekable();
    let is_bracketed =
        lines.peek().is_some_and(|line| line.starts_with(['[', '{']) && !line.starts_with("[,"));
    let cells =
        lines.flat_map(|line| line.split(is_mark)).filter(|cell| !["", "float"].contains(cell));
    let mut cells = cells.map(plain_cell).take(3);
    // The head may end anywhere, so only another fault shows that it is not JSON.
    let mut values = serde_json::Deserializer::from_str(head).into_iter::<IgnoredAny>();
    is_bracketed
        && cells.all(|cell| is_number(cell) || is_blank(cell))
        && values.any(|value| value.is_err_and(|error| !error.is_eof()))
}

/// A row ends at a closing bracket or a semicolon. In MATLAB's single pair of brackets, it ends with
/// the line too.
pub(super) fn read(mut text: Text<'_>, options: &Options) -> Result<Input, ReadError> {
    let options = &Options { decimal_mark: Some(DecimalMark::Point), ..options.clone() };
    let mut table = Table::new(Origin::Lists, options);
    let mut depth: usize = 0;
    let mut is_first = true;
    while let Some((line, content)) = text.next_line()? {
        let content = without_comment(content)
            .replace("float('inf')", "inf")
            .replace("float(\"inf\")", "inf");
        let mut content = content.as_str();
        if is_first && is_size(content) {
            continue;
        }
        if !content.is_empty() && std::mem::take(&mut is_first) {
            content = without_name(content);
        }
        for piece in content.split_inclusive(is_mark) {
            let cell = plain_cell(piece.trim_end_matches(is_mark));
            if ["...", "\u{2026}"].contains(&cell) {
                let cause =
                    "the array was printed with `...` in place of some numbers; save all of it";
                return Err(ReadError::at(line, cause));
            } else if depth == 0 && is_number(cell) {
                return Err(ReadError::at(
                    line,
                    format!("{} is outside the brackets", quoted(cell)),
                ));
            } else if depth > 0 && !cell.is_empty() {
                table.grid.push_cell(line, cell)?;
            }
            depth += usize::from(piece.ends_with(OPENING));
            depth = depth.saturating_sub(usize::from(piece.ends_with(CLOSING)));
            if piece.ends_with(CLOSING) || piece.ends_with(';') {
                end_row(&mut table, line)?;
            }
        }
        if depth == 1 && !content.ends_with(',') {
            end_row(&mut table, line)?;
        }
    }
    if depth > 0 {
        return Err(ReadError::new("a bracket is never closed, so the array may be cut short"));
    }
    table.finish(None)
}

fn end_row(table: &mut Table<'_>, line: usize) -> Result<(), ReadError> {
    if table.grid.end_row(line, RowStart::Plain)? { table.row_added() } else { Ok(()) }
}
