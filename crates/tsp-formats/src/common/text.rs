//! The text of a file as a stream, so that no reader needs all of it in memory.

use super::decode::Decoder;
use super::{Bytes, ReadError};
use crate::{InstanceError, memory};

pub(crate) struct Text<'a> {
    decoder: Decoder<'a>,
    buffer: String,
    /// Where the text that has not been handed out begins in `buffer`.
    start: usize,
    lines_read: usize,
    max_line_bytes: usize,
}

impl<'a> Text<'a> {
    /// Starts to decode `bytes`, and fails if they have no text.
    pub fn of(bytes: Bytes<'a>) -> Result<Self, ReadError> {
        let mut decoder = Decoder::new(bytes);
        let buffer = decoder.next_piece()?;
        if decoder.has_ended() && buffer.trim().is_empty() {
            return Err(ReadError::new("the file is empty"));
        }
        Ok(Self { decoder, buffer, start: 0, lines_read: 0, max_line_bytes: usize::MAX })
    }

    /// Returns the text that is buffered and not yet consumed. At first, that is a few megabytes or
    /// the whole file.
    pub fn head(&self) -> &str {
        &self.buffer[self.start..]
    }

    /// Makes the head longer for as long as it `is_too_short`, within a limit.
    pub fn lengthen_head(&mut self, is_too_short: fn(&str) -> bool) -> Result<(), ReadError> {
        const MAX_HEAD_BYTES: usize = 64 << 20;
        while !self.decoder.has_ended()
            && self.head().len() < MAX_HEAD_BYTES
            && is_too_short(self.head())
        {
            self.read_on()?;
        }
        Ok(())
    }

    #[cfg(feature = "tables")]
    pub fn limit_lines(&mut self, bytes: usize) {
        self.max_line_bytes = bytes;
    }

    /// Returns the next line without its line end, and its number, counted from 1.
    pub fn next_line(&mut self) -> Result<Option<(usize, &str)>, ReadError> {
        let mut searched = 0;
        let length = loop {
            if let Some(place) = self.head()[searched..].find('\n') {
                break searched + place;
            }
            searched = self.head().len();
            if self.decoder.has_ended() {
                if searched == 0 {
                    return Ok(None);
                }
                break searched;
            }
            if searched > self.max_line_bytes {
                let cause = format!(
                    "the row is longer than the limit of {} MiB",
                    self.max_line_bytes >> 20
                );
                return Err(ReadError::at(self.lines_read + 1, cause));
            }
            self.read_on()?;
        };
        let line = self.start..self.start + length;
        self.start = self.buffer.len().min(line.end + 1);
        self.lines_read += 1;
        Ok(Some((self.lines_read, &self.buffer[line])))
    }

    /// Drops the text that has been handed out, and adds a piece to the rest.
    fn read_on(&mut self) -> Result<(), ReadError> {
        let start = std::mem::take(&mut self.start);
        // A line that fills most of the buffer must not be copied again for each piece.
        if self.buffer.len() - start > start {
            self.buffer.drain(..start);
            return Ok(memory::push_str(&mut self.buffer, &self.decoder.next_piece()?)?);
        }
        let mut rest = String::new();
        memory::push_str(&mut rest, &self.buffer[start..])?;
        self.buffer = self.decoder.next_piece_in(std::mem::take(&mut self.buffer))?;
        self.buffer.try_reserve_exact(rest.len()).map_err(|_| InstanceError::OutOfMemory)?;
        self.buffer.insert_str(0, &rest);
        Ok(())
    }

    /// Returns the next piece of text, for a reader that does not work by lines.
    #[cfg(feature = "tables")]
    pub fn next_piece(&mut self) -> Result<Option<String>, ReadError> {
        if !self.head().is_empty() {
            return Ok(Some(self.buffer.split_off(self.start)));
        }
        if self.decoder.has_ended() { Ok(None) } else { self.decoder.next_piece().map(Some) }
    }
}
