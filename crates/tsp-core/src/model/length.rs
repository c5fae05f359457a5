//! A length in the user's own unit.

use std::cmp::Ordering;
use std::fmt;

/// The length of a tour or a leg, in the instance's own unit.
///
/// It is serialised as a plain number, so integer lengths stay exact in JSON.
#[derive(Debug, Clone, Copy, serde::Serialize, serde::Deserialize)]
#[serde(untagged)]
pub enum Length {
    /// A length that comes from integer distances.
    Integer(i64),
    /// A length that comes from real distances, or from integers whose sum does not fit in 64 bits.
    Real(f64),
}

impl Length {
    /// Returns the length as a real number, whichever variant it is.
    pub fn as_f64(self) -> f64 {
        match self {
            Self::Integer(length) => length as f64,
            Self::Real(length) => length,
        }
    }

    /// Converts the length to `Integer` if it is a whole number that fits in 64 bits.
    #[doc(hidden)]
    pub fn to_whole(self) -> Self {
        match self {
            Self::Real(length) if length.fract() == 0.0 && length.abs() < i64::MAX as f64 => {
                Self::Integer(length as i64)
            }
            other => other,
        }
    }
}

impl PartialEq for Length {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Length {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => a.partial_cmp(b),
            _ => self.as_f64().partial_cmp(&other.as_f64()),
        }
    }
}

impl std::ops::Add for Length {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        if let (Self::Integer(a), Self::Integer(b)) = (self, other)
            && let Some(sum) = a.checked_add(b)
        {
            return Self::Integer(sum);
        }
        Self::Real(self.as_f64() + other.as_f64())
    }
}

impl fmt::Display for Length {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Integer(length) => length.fmt(formatter),
            Self::Real(length) if length != 0.0 && !(0.01..1e18).contains(&length.abs()) => {
                write!(formatter, "{length:.6e}")
            }
            Self::Real(length) => write!(formatter, "{length:.6}"),
        }
    }
}
