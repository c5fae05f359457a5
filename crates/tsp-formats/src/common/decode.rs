//! Decodes bytes in any supported encoding into pieces of text with `\n` line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Bytes, ReadError};

/// The format and the separator are detected from the first piece, so it must hold several of the
/// longest rows that a matrix can have.
const BYTES_IN_PIECE: usize = 4 << 20;

fn not_text() -> ReadError {
    ReadError::new("this is not text in UTF-8, UTF-16 or a Windows code page")
}

pub(super) struct Decoder<'a> {
    source: Bytes<'a>,
    has_begun: bool,
    has_ended: bool,
    utf16: Option<encoding_rs::Decoder>,
    /// Bytes and characters from the end of the last piece, whose meaning depends on what follows.
    held_bytes: Vec<u8>,
    held_text: String,
    /// How many characters beyond ASCII have been valid UTF-8, and how many have not.
    valid: usize,
    invalid: usize,
}

impl<'a> Decoder<'a> {
    pub fn new(source: Bytes<'a>) -> Self {
        Self {
            source,
            has_begun: false,
            has_ended: false,
            utf16: None,
            held_bytes: Vec::new(),
            held_text: String::new(),
            valid: 0,
            invalid: 0,
        }
    }

    pub fn has_ended(&self) -> bool {
        self.has_ended
    }

    pub fn next_piece(&mut self) -> Result<String, ReadError> {
        self.next_piece_in(String::new())
    }

    /// Returns the next piece, reusing the buffer of a `spent` one. Allocating fresh memory takes
    /// longer than filling it.
    pub fn next_piece_in(&mut self, spent: String) -> Result<String, ReadError> {
        let is_first = !self.has_begun;
        self.has_begun = true;
        let bytes = self.read_bytes(spent.into_bytes())?;
        if is_first {
            let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
            let encoding = marked.or_else(|| unmarked_utf16(&bytes));
            self.utf16 = encoding.filter(|&it| it != UTF_8).map(Encoding::new_decoder);
        }
        let text = match &mut self.utf16 {
            Some(decoder) => {
                let room = decoder.max_utf8_buffer_length(bytes.len()).expect("a piece is small");
                let mut text = String::with_capacity(room);
                // With that much room, the decoder consumes every byte.
                let _ = decoder.decode_to_string(&bytes, &mut text, self.has_ended);
                text
            }
            None => self.utf8_or_code_page(bytes),
        };
        self.tidy(text)
    }

    fn read_bytes(&mut self, mut bytes: Vec<u8>) -> Result<Vec<u8>, ReadError> {
        bytes.clear();
        bytes.append(&mut self.held_bytes);
        self.has_ended = self.source.read(BYTES_IN_PIECE as u64, &mut bytes)? < BYTES_IN_PIECE;
        Ok(bytes)
    }

    /// Decodes the bytes as UTF-8 if most of their non-ASCII characters are valid UTF-8, and
    /// otherwise as Windows-1252. Guessing the wrong code page can only affect labels and comments,
    /// never a number.
    fn utf8_or_code_page(&mut self, mut bytes: Vec<u8>) -> String {
        if bytes.is_ascii() {
            return String::from_utf8(bytes).expect("ASCII is UTF-8");
        }
        // The piece may end inside a character. In UTF-8 one has up to four bytes, of which only the
        // first is 0xc0 or more.
        let starts_character = |&place: &usize| bytes[place] >= 0xc0;
        if !self.has_ended
            && let Some(cut) = (bytes.len() - 3..bytes.len()).rfind(starts_character)
        {
            self.held_bytes = bytes.split_off(cut);
        }
        for chunk in bytes.utf8_chunks() {
            self.valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
            self.invalid += usize::from(!chunk.invalid().is_empty());
        }
        if self.valid > self.invalid {
            String::from_utf8_lossy(&bytes).into_owned()
        } else {
            WINDOWS_1252.decode(&bytes).0.into_owned()
        }
    }

    fn tidy(&mut self, mut text: String) -> Result<String, ReadError> {
        text.insert_str(0, &self.held_text);
        let end = if self.has_ended {
            text.trim_end_matches(is_padding).len()
        } else {
            text.trim_end_matches(|c| is_padding(c) || c == '\r').len()
        };
        self.held_text = text.split_off(end);
        // A fold has no early exit, so the compiler can vectorise it.
        let has = |wanted: u8| text.bytes().fold(false, |has, byte| has | (byte == wanted));
        if has(b'\0') || self.held_text.len() > BYTES_IN_PIECE {
            return Err(not_text());
        }
        if has(b'\r') {
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
        }
        if !text.is_ascii() {
            text = text.replace('\u{feff}', "");
        }
        Ok(text)
    }
}

/// Detects UTF-16 without a byte order mark, by the zero byte in each digit and Latin letter.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(400)];
    let zeros = |offset: usize| sample.iter().skip(offset).step_by(2).filter(|&&b| b == 0).count();
    match [0, 1].map(|offset| zeros(offset) * 4 > sample.len()) {
        [false, true] => Some(UTF_16LE),
        [true, false] => Some(UTF_16BE),
        _ => None,
    }
}

/// Returns whether `character` is padding that old systems leave after the last line.
fn is_padding(character: char) -> bool {
    matches!(character, '\0' | '\u{1a}')
}
