//! The header of a `.npy` file, as `numpy.lib.format` specifies it: a Python dictionary, in text.

use crate::common::{Bytes, quoted};
use crate::{Length, ReadError};

const MAGIC_BYTES: usize = 6;
/// This limit on the header's length is well above NumPy's own, which is 10,000.
const MAX_HEADER_BYTES: u64 = 1 << 16;

#[derive(Debug)]
pub(super) struct Header {
    pub element: Element,
    /// Whether the first index changes fastest.
    pub is_fortran_order: bool,
    pub shape: Vec<usize>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Element {
    kind: Kind,
    pub size: usize,
    is_big_endian: bool,
}

#[derive(Debug, Clone, Copy)]
enum Kind {
    Signed,
    Unsigned,
    Float,
}

fn damaged() -> ReadError {
    ReadError::new("the header of the NumPy array is damaged")
}

impl Header {
    pub fn read(bytes: &mut Bytes<'_>) -> Result<Self, ReadError> {
        let mut take = |count: u64| {
            let mut part = Vec::new();
            if bytes.read(count, &mut part)? as u64 == count { Ok(part) } else { Err(damaged()) }
        };
        let length = match take(MAGIC_BYTES as u64 + 2)?[MAGIC_BYTES] {
            1 => take(2)?,
            2 | 3 => take(4)?,
            other => return Err(ReadError::new(format!("version {other} of .npy is not known"))),
        };
        let length = length.iter().rev().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
        if length > MAX_HEADER_BYTES {
            return Err(damaged());
        }
        Self::parse(&String::from_utf8_lossy(&take(length)?).replace('"', "'"))
    }

    fn parse(text: &str) -> Result<Self, ReadError> {
        let after = |key: &str| {
            let (_, rest) = text.split_once(&format!("'{key}'"))?;
            Some(rest.trim_start().strip_prefix(':')?.trim_start())
        };
        let within = |key: &str, open: char, close: char| {
            Some(after(key)?.strip_prefix(open)?.split_once(close)?.0)
        };
        if after("descr").is_some_and(|rest| rest.starts_with('[')) {
            return Err(ReadError::new("the array has named fields; save one of plain numbers"));
        }
        let sizes = within("shape", '(', ')').ok_or_else(damaged)?.split(',').map(str::trim);
        // Python 2 wrote an L after a number.
        let shape = sizes.filter(|it| !it.is_empty()).map(|it| it.trim_end_matches('L').parse());
        Ok(Self {
            element: Element::named(within("descr", '\'', '\'').ok_or_else(damaged)?)?,
            is_fortran_order: match after("fortran_order") {
                Some(rest) if rest.starts_with("True") => true,
                Some(rest) if rest.starts_with("False") => false,
                _ => return Err(damaged()),
            },
            shape: shape.collect::<Result<_, _>>().map_err(|_| damaged())?,
        })
    }
}

impl Element {
    fn named(name: &str) -> Result<Self, ReadError> {
        let code = name.trim_start_matches(['<', '>', '|', '=']);
        let kind = match code {
            "i1" | "i2" | "i4" | "i8" => Kind::Signed,
            "u1" | "u2" | "u4" | "u8" | "b1" => Kind::Unsigned,
            "f2" | "f4" | "f8" => Kind::Float,
            _ => {
                return Err(ReadError::new(format!(
                    "the array's type is {}; save it as integers or floats of up to 64 bits",
                    quoted(name)
                )));
            }
        };
        let size = code[1..].parse().expect("each code ends in its size");
        Ok(Self { kind, size, is_big_endian: name.starts_with('>') })
    }

    /// Decodes one number from its `size` bytes.
    #[inline]
    pub fn number(self, bytes: &[u8]) -> Length {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if self.is_big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rev().fold(0, append)
        };
        // Shifting left and then right extends the sign into the unused bits.
        let unused = 64 - 8 * self.size;
        match (self.kind, self.size) {
            (Kind::Signed, _) => Length::Integer((bits << unused).cast_signed() >> unused),
            (Kind::Unsigned, _) => {
                i64::try_from(bits).map_or(Length::Real(bits as f64), Length::Integer)
            }
            (Kind::Float, 2) => Length::Real(half_precision(bits)),
            (Kind::Float, 4) => Length::Real(f32::from_bits(bits as u32).into()),
            (Kind::Float, _) => Length::Real(f64::from_bits(bits)),
        }
    }
}

/// Decodes IEEE 754 binary16, which has a sign, five bits of exponent and ten of fraction.
fn half_precision(bits: u64) -> f64 {
    let fraction = (bits & 0x3ff) as f64 / 1024.0;
    let size = match (bits >> 10 & 0x1f) as i32 {
        0 => fraction * 2f64.powi(-14),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        exponent => (1.0 + fraction) * 2f64.powi(exponent - 15),
    };
    if bits >> 15 == 1 { -size } else { size }
}
