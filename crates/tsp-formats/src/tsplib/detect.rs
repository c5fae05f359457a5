//! Recognises a TSPLIB file from its first lines.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{value, verify};

use super::grammar::{
    Parsed, SECTION_KEYWORDS, SPECIFICATION_KEYWORDS, colon, identifier, keyword, remainder,
    without_comment,
};

/// Returns whether a line near the start has a keyword that a table's title or header would not.
pub(crate) fn is_tsplib(text: &str) -> bool {
    let lines = text.lines().filter(|line| !is_comment_or_name(line));
    lines.take(1000).any(|line| distinctive_line(line).is_ok())
}

/// Returns whether `text` has only comments so far, so that it does not yet show its format.
pub(crate) fn is_preamble(text: &str) -> bool {
    // The last line is ignored, because it may be incomplete.
    text.rsplit_once('\n').is_some_and(|(lines, _)| lines.lines().all(is_comment_or_name))
}

/// Matches a line that only a TSPLIB file would have.
fn distinctive_line(line: &str) -> Parsed<'_, ()> {
    let is_problem_type = |value: &str| {
        ["TSP", "ATSP", "HCP", "TOUR"].iter().any(|name| value.trim().eq_ignore_ascii_case(name))
    };
    let is_count = |value: &str| value.trim().parse::<u64>().is_ok();
    let is_compound_keyword = |name: &str| {
        SECTION_KEYWORDS.contains(&name)
            || SPECIFICATION_KEYWORDS.contains(&name) && name.contains('_')
    };
    alt((
        value((), (keyword("TYPE"), verify(remainder, is_problem_type))),
        value((), (keyword("DIMENSION"), colon)),
        value((), (keyword("DIMENSION"), verify(remainder, is_count))),
        value((), verify(identifier, is_compound_keyword)),
    ))
    .parse(line)
}

/// Returns whether a line is blank, a comment or the instance's name.
fn is_comment_or_name(line: &str) -> bool {
    keyword("COMMENT")(line).is_ok()
        || (keyword("NAME"), colon).parse(line).is_ok()
        || without_comment(line).trim().is_empty()
}
