//! The values that a file's literals spell, whatever the spelling.

use crate::{Number, Outline};

/// Smaller values are too common to mean anything alone.
pub const SMALLEST_TELLING: u64 = 256;
/// In a long table of bytes, only a value near the start is likely to be meant as one.
const BYTES_READ_AS_NUMBERS: usize = 64;
/// A comma, indentation, a cast and a short comment fit between two members of a table.
const LONGEST_GAP: usize = 100;

/// A number that a file's literals spell, and where they do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Constant {
    pub value: u64,
    /// Where its spelling starts.
    pub at: u32,
}

/// A negative number is its two's complement: in 32 bits if it fits, else in 64.
pub fn value_of(magnitude: u64, negative: bool) -> u64 {
    match negative {
        false => magnitude,
        true if magnitude <= 1 << 31 => u64::from((magnitude as u32).wrapping_neg()),
        true => magnitude.wrapping_neg(),
    }
}

/// A member of a table may be a signed byte.
fn member_of(number: &Number) -> u64 {
    if number.negative && number.magnitude <= 128 {
        (256 - number.magnitude) % 256
    } else {
        value_of(number.magnitude, number.negative)
    }
}

/// Integer literals, and the numbers that runs of bytes spell in either order.
pub fn telling(text: &str, outline: &Outline) -> Vec<Constant> {
    let large = outline.numbers.iter().filter(|number| number.magnitude >= SMALLEST_TELLING);
    let mut found: Vec<_> =
        large.map(|it| Constant { value: value_of(it.magnitude, it.negative), at: it.span.start }).collect();
    for run in runs(text, outline) {
        let head = &run[..run.len().min(BYTES_READ_AS_NUMBERS)];
        for window in head.windows(4).chain(head.windows(8)).filter(|window| window.iter().all(|it| it.value < 256)) {
            let bytes: Vec<u64> = window.iter().map(|it| it.value).collect();
            found.extend(spelt_by(&bytes).map(|value| Constant { value, at: window[0].at }));
        }
    }
    found
}

/// The numbers that some bytes spell, in either order. Small ones would match any table of small numbers.
pub fn spelt_by(bytes: &[u64]) -> impl Iterator<Item = u64> + use<> {
    let append = |number: u64, byte: &u64| number << 8 | byte;
    let least = 1 << (8 * bytes.len().saturating_sub(1));
    [bytes.iter().fold(0, append), bytes.iter().rev().fold(0, append)].into_iter().filter(move |&value| value >= least)
}

/// Tables of four or more literals, and strings that spell bytes in escapes.
pub fn runs(text: &str, outline: &Outline) -> Vec<Vec<Constant>> {
    let are_neighbours = |a: &Number, b: &Number| {
        let gap = text.get(a.span.end as usize..b.span.start as usize).unwrap_or_default();
        gap.len() <= LONGEST_GAP && gap.contains(',') && !gap.contains([';', '='])
    };
    let tables = outline.numbers.chunk_by(are_neighbours).filter(|run| run.len() >= 4);
    let tables = tables
        .map(|run| run.iter().map(|number| Constant { value: member_of(number), at: number.span.start }).collect());
    tables.chain(outline.strings.iter().filter_map(|span| escaped_bytes(span.of(text), span.start))).collect()
}

/// `None` unless the string has a numeric escape.
fn escaped_bytes(literal: &str, start: u32) -> Option<Vec<Constant>> {
    let body = literal.contains('\\').then(|| literal.find(['"', '\'', '`']))??;
    let mut rest = literal.get(body + 1..literal.len() - 1)?;
    let mut bytes = Vec::new();
    let mut is_numeric = false;
    while let Some(first) = rest.bytes().next() {
        let digits = |from: usize, most: usize, radix: u32| {
            let count = rest.bytes().skip(from).take(most).take_while(|&byte| char::from(byte).is_digit(radix)).count();
            Some((u64::from_str_radix(rest.get(from..from + count)?, radix).ok()?, from + count))
        };
        let numeric = match (first, rest.as_bytes().get(1)) {
            (b'\\', Some(b'x')) => digits(2, 2, 16),
            (b'\\', Some(b'u')) => digits(2, 4, 16),
            (b'\\', _) => digits(1, 3, 8),
            _ => None,
        };
        is_numeric |= numeric.is_some();
        let (value, length) = numeric.unwrap_or(match (first, rest.as_bytes().get(1)) {
            (b'\\', Some(&next)) => {
                (b"abtnvfr".iter().position(|&it| it == next).map_or(next.into(), |at| 7 + at as u64), 2)
            }
            _ => (first.into(), 1),
        });
        bytes.push(Constant { value, at: start + (literal.len() - 1 - rest.len()) as u32 });
        rest = &rest[rest.ceil_char_boundary(length)..];
    }
    (is_numeric && bytes.len() >= 4).then_some(bytes)
}

/// A number as a person writes it: `0xCAFE_BABEL`, `-889275714`, `0o755`, `0755`, `0b101`.
pub fn parse(text: &str) -> Option<u64> {
    let lower = text.trim().to_lowercase().replace(['_', '\'', ','], "");
    let digits = lower.trim_start_matches('-').trim_end_matches(['u', 'l', 'n']);
    let prefixes = [("0x", 16), ("0b", 2), ("0o", 8), ("0", 8)];
    let prefixed =
        prefixes.iter().find_map(|(prefix, radix)| u64::from_str_radix(digits.strip_prefix(prefix)?, *radix).ok());
    Some(value_of(prefixed.or_else(|| digits.parse().ok())?, lower.starts_with('-')))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_number_is_one_value() {
        for text in [
            "0xCAFEBABE",
            "3405691582",
            "0xCAFE_BABEL",
            "-889275714",
            "031277535276",
            "0b11001010111111101011101010111110",
        ] {
            assert_eq!(parse(text), Some(0xCAFE_BABE), "{text}");
        }
        assert_eq!([parse("0"), parse("md5"), parse("")], [Some(0), None, None]);
    }

    #[test]
    fn escapes_spell_bytes() {
        let values =
            |literal| escaped_bytes(literal, 0).map(|bytes| bytes.iter().map(|it| it.value).collect::<Vec<_>>());
        assert_eq!(values(r#"b"\x89PNG\r\n\032\\""#), Some(vec![0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 92]));
        assert_eq!([values(r#""plain\n text""#), values(r#""\é\"#), values("\\\"")], [None, None, None]);
    }
}
