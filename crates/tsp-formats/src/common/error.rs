//! Why a file could not be read.

use std::fmt;
use std::path::{Path, PathBuf};

use super::Choice;
use crate::InstanceError;

/// Why an instance or a tour could not be read: the file, the line and the cause.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub struct ReadError {
    file: Option<PathBuf>,
    line: Option<usize>,
    cause: String,
    choice: Option<Choice>,
}

impl ReadError {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self { file: None, line: None, cause: cause.to_string(), choice: None }
    }

    pub(crate) fn at(line: usize, cause: impl fmt::Display) -> Self {
        Self { line: Some(line), ..Self::new(cause) }
    }

    /// Records that the message ends by asking for `choice`.
    pub(crate) fn asking_for(self, choice: Choice) -> Self {
        Self { choice: Some(choice), ..self }
    }

    /// Returns the option that the message asks for, if any, so that a program can add how to set
    /// it.
    pub fn choice(&self) -> Option<Choice> {
        self.choice
    }

    /// Names the line of the city that `error` is about, given each city's line.
    pub(crate) fn about_city(error: InstanceError, lines: &[usize]) -> Self {
        use InstanceError::{NotFinite, OffTheGlobe, RepeatedCity};
        let line = match error {
            NotFinite(city) | OffTheGlobe(city) | RepeatedCity(city) => lines.get(city as usize),
            _ => None,
        };
        Self { line: line.copied(), ..Self::new(error) }
    }

    /// Rewrites "line N" as "item N", for a list whose items were read as the rows of a table.
    #[cfg(feature = "tables")]
    pub(crate) fn line_as_item(self) -> Self {
        match self.line {
            // Line 0 is the header that was made from the objects' keys, so it is not an item.
            None | Some(0) => Self { line: None, ..self },
            Some(item) => {
                Self { line: None, cause: format!("item {item}: {}", self.cause), ..self }
            }
        }
    }

    #[cfg(feature = "workbooks")]
    pub(crate) fn in_sheet(self, name: &str) -> Self {
        Self { cause: format!("in sheet {}: {}", quoted(name), self.cause), ..self }
    }

    /// Puts a likely reason before the cause, so that any request for a choice stays at the end.
    #[cfg(feature = "workbooks")]
    pub(crate) fn after(self, reason: impl fmt::Display) -> Self {
        Self { cause: format!("{reason}. As it stands, {}", self.cause), ..self }
    }

    /// Names the file that was being read.
    #[must_use]
    pub fn in_file(self, file: impl Into<PathBuf>) -> Self {
        Self { file: Some(file.into()), ..self }
    }

    /// The file, if the input was one.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// The line at fault, counted from 1, if there is one.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(formatter, "{}: ", file.display())?;
        }
        if let Some(line) = self.line {
            write!(formatter, "line {line}: ")?;
        }
        formatter.write_str(&self.cause)
    }
}

impl From<InstanceError> for ReadError {
    fn from(error: InstanceError) -> Self {
        Self::new(error)
    }
}

/// Quotes a piece of the input for a message, shortened and without control characters.
pub(crate) fn quoted(text: &str) -> String {
    const MAX_CHARS: usize = 40;
    let printable = |c: char| if c.is_control() { ' ' } else { c };
    let start: String = text.chars().take(MAX_CHARS).map(printable).collect();
    format!("`{start}{}`", if text.chars().nth(MAX_CHARS).is_some() { "..." } else { "" })
}
