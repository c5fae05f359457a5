//! Keeps escape codes in labels and names from reaching a terminal.
//!
//! An escape code is here any character that a terminal obeys rather than shows: the C0 and C1
//! controls, DEL, and those that override the direction of text. Each is spelled out as `\uXXXX`,
//! which a person can see, and which a JSON string reads as the character itself.

use std::io::{self, Write};

fn is_escape_code(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn spell_out(code: char) -> String {
    format!("\\u{:04x}", u32::from(code))
}

/// Returns `text` as one line that is safe to show. Tabs and line breaks become spaces, and other
/// escape codes are spelled out.
pub fn printable(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\t' | '\n' | '\r' => line.push(' '),
            code if is_escape_code(code) => line.push_str(&spell_out(code)),
            _ => line.push(character),
        }
    }
    line
}

/// Forwards the output of `write` to `sink`, spelling out every escape code except tab and line
/// feed.
pub fn escaping(
    sink: &mut dyn Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    write(&mut Escaping { sink, pending: Vec::new() })
}

struct Escaping<'a> {
    sink: &'a mut dyn Write,
    /// The leading bytes of a UTF-8 character that was split between two writes.
    pending: Vec<u8>,
}

impl Write for Escaping<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pending.extend_from_slice(bytes);
        let whole = match std::str::from_utf8(&self.pending) {
            Err(error) if error.error_len().is_none() => error.valid_up_to(),
            _ => self.pending.len(),
        };
        let text = String::from_utf8_lossy(&self.pending[..whole]);
        let mut written = 0;
        for (at, character) in text.char_indices() {
            if is_escape_code(character) && !matches!(character, '\t' | '\n') {
                write!(self.sink, "{}{}", &text[written..at], spell_out(character))?;
                written = at + character.len_utf8();
            }
        }
        self.sink.write_all(text[written..].as_bytes())?;
        self.pending.drain(..whole);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::{escaping, printable};

    const TEXT: &str = "Mühle\t\u{1b}[2J\u{7f}\u{9b}\u{202e}\u{2066}東京\n";

    #[test]
    fn printable_text_is_one_line_with_no_escape_codes() {
        assert_eq!(printable(TEXT), r"Mühle \u001b[2J\u007f\u009b\u202e\u2066東京 ");
    }

    #[test]
    fn an_escape_code_is_found_wherever_the_writes_are_cut() {
        for size in 1..=TEXT.len() {
            let mut shown = Vec::new();
            let mut pieces = TEXT.as_bytes().chunks(size);
            escaping(&mut shown, |sink| pieces.try_for_each(|piece| sink.write_all(piece)))
                .unwrap();
            let expected = "Mühle\t\\u001b[2J\\u007f\\u009b\\u202e\\u2066東京\n";
            assert_eq!(String::from_utf8(shown).unwrap(), expected);
        }
    }
}
