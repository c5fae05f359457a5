//! Parses short integers eight bytes at a time (SWAR). They make up nearly all of a large matrix.

/// Multiplying a byte by this copies it into all eight bytes of a word.
const EACH: u64 = 0x0101_0101_0101_0101;
const POWERS_OF_TEN: [u64; 8] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000];

/// Returns the number at the start of `text`, and how many digits it has.
///
/// This is only a fast path. It returns `None` for a sign, for more than 15 digits, and for a
/// number too near the end of `text`. So any number that it returns is followed by a byte that is
/// not a digit.
#[inline]
pub(crate) fn leading_number(text: &[u8]) -> Option<(i64, usize)> {
    let (value, count) = leading_digits(text.first_chunk()?);
    match count {
        0 => None,
        1..8 => Some((value as i64, count)),
        _ => {
            let (low, more) = leading_digits(text[8..].first_chunk()?);
            Some(((value * POWERS_OF_TEN.get(more)? + low) as i64, 8 + more))
        }
    }
}

/// Returns the value and the count of the digits at the start of `bytes`. No branch depends on the
/// count, which the processor could not predict.
#[inline]
fn leading_digits(bytes: &[u8; 8]) -> (u64, usize) {
    // The first byte is the lowest, and a digit becomes its value.
    let values = u64::from_le_bytes(*bytes) ^ (EACH * u64::from(b'0'));
    // Adding 118 sets the top bit of any byte above 9. A carry can only corrupt bytes after the
    // first such byte, and those are discarded.
    let others = (values | values.wrapping_add(EACH * 118)) & (EACH * 0x80);
    let count = others.trailing_zeros() / 8;
    // Shifting drops what follows the digits, and puts zeros before them.
    let digits = values.unbounded_shl(64 - 8 * count);
    // Each step combines adjacent groups, into numbers of two, then four, then eight digits.
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    ((fours & 0xffff_ffff) * 10_000 + (fours >> 32), count as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_standard_library_whatever_byte_follows() {
        for digits in ["9999999999999999999", "0012345678909876543", "8070605040302010000"] {
            for count in 0..=digits.len() {
                let number = &digits[..count];
                let expected = number.parse().ok().filter(|_| count <= 15).map(|it| (it, count));
                for next in (0..=u8::MAX).filter(|byte| !byte.is_ascii_digit()) {
                    let text = [number.as_bytes(), &[next], b"12345678"].concat();
                    assert_eq!(leading_number(&text), expected, "{number} before {next}");
                }
            }
        }
    }

    #[test]
    fn it_declines_a_number_near_the_end() {
        assert_eq!(leading_number(b"12 4567"), None);
        assert_eq!(leading_number(b"12345678"), None);
        assert_eq!(leading_number(b"1234567 "), Some((1_234_567, 7)));
    }
}
