//! Warnings about an input that is suspicious, but could still be read.

use std::fmt;

use super::Choice;
use crate::Metric;

/// Something suspicious about an input that could still be read.
#[derive(Debug, Clone, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Warning {
    /// The file claims to be symmetric, but its distances are not.
    Asymmetric,
    /// The metric rounds to whole numbers, and many cities are less than 1 apart.
    RoundingRuinsDistances(Metric),
    /// Only one triangle of a matrix is filled in, so it is taken to hold both ways.
    MirroredTriangle,
    /// This line begins as a comment does, but has coordinates, so it is taken for a city.
    CommentReadAsCity(usize),
    /// This many of a map's shapes are not points.
    IgnoredShapes(usize),
    /// The file may mean another problem than the one that was read.
    Doubt(Doubt),
}

/// A way in which a file may have been misunderstood. Its text says which reading was taken.
#[derive(Debug, Clone, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct Doubt {
    line: Option<usize>,
    text: String,
    choice: Option<Choice>,
}

#[cfg(feature = "tables")]
impl Warning {
    pub(crate) fn doubt_at(line: usize, text: impl fmt::Display) -> Self {
        Self::Doubt(Doubt { line: Some(line), text: text.to_string(), choice: None })
    }

    /// Records that the warning's text ends by asking for `choice`.
    pub(crate) fn asking_for(mut self, choice: Choice) -> Self {
        if let Self::Doubt(doubt) = &mut self {
            doubt.choice = Some(choice);
        }
        self
    }

    /// Rewrites "line N" as "item N", for a list whose items were read as the rows of a table.
    pub(crate) fn line_as_item(mut self) -> Self {
        if let Self::Doubt(doubt) = &mut self
            && let Some(item) = doubt.line.take()
        {
            doubt.text = format!("item {item}: {}", doubt.text);
        }
        self
    }
}

impl Warning {
    pub(crate) fn doubt(text: impl fmt::Display) -> Self {
        Self::Doubt(Doubt { line: None, text: text.to_string(), choice: None })
    }

    /// Returns the option that the message asks for, if any, so that a program can add how to set
    /// it.
    pub fn choice(&self) -> Option<Choice> {
        match self {
            Self::RoundingRuinsDistances(_) => Some(Choice::Metric),
            Self::Doubt(doubt) => doubt.choice,
            _ => None,
        }
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(formatter, "line {line}: ")?;
        }
        formatter.write_str(&self.text)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MirroredTriangle => {
                formatter.write_str("half of the matrix is empty or is zero, so each distance in the other triangle holds \
                 both ways")
            }
            Self::CommentReadAsCity(line) => write!(
                formatter,
                "line {line} begins with # but has coordinates, so it is a city; a comment needs a \
                 space after the #"
            ),
            Self::IgnoredShapes(count) => {
                write!(formatter, "shapes that are not points are left out: {count}")
            }
            Self::Asymmetric => formatter.write_str(
                "the file says TYPE: TSP, but its matrix is asymmetric, and is used as it stands",
            ),
            Self::RoundingRuinsDistances(metric) => write!(
                formatter,
                "{metric} rounds to whole numbers, but most neighbours are less than 1 apart; scale \
                 the coordinates, or choose `euclidean`"
            ),
            Self::Doubt(doubt) => doubt.fmt(formatter),
        }
    }
}
