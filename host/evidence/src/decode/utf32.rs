//! UTF-32, which encoding_rs does not have. So few bytes are valid in it that it cannot be mistaken.

use super::{SAMPLE, is_text};

/// A text in UTF-32, without its byte-order mark.
pub struct Utf32 {
    pub text: String,
    pub encoding: &'static str,
    pub lossy: bool,
}

pub fn decode(bytes: &[u8]) -> Option<Utf32> {
    let (encoding, number): (_, fn([u8; 4]) -> u32) = match bytes {
        [_, _, _, 0, ..] if !bytes.starts_with(&[0, 0]) => ("UTF-32LE", u32::from_le_bytes),
        [0, _, _, _, ..] => ("UTF-32BE", u32::from_be_bytes),
        _ => return None,
    };
    let (units, rest) = bytes.as_chunks::<4>();
    let characters = || units.iter().map(|&unit| char::from_u32(number(unit)));
    let sample: Vec<_> = characters().take(SAMPLE / 4).collect();
    let is_marked = sample.first() == Some(&Some('\u{feff}'));
    let invalid = sample.iter().filter(|it| it.is_none()).count();
    let legible = sample.iter().filter(|it| matches!(it, Some('\t'..='\r' | ' '..='~'))).count();
    let could_be = if is_marked {
        invalid * 10 <= sample.len()
    } else {
        invalid * 100 <= sample.len() && legible * 4 > sample.len()
    };
    if !could_be || !is_text(String::from_iter(sample.iter().flatten()).as_bytes()) {
        return None;
    }
    let mut text: String =
        characters().skip(is_marked.into()).map(|it| it.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
    // DOS's end-of-file mark is one byte in any encoding.
    let is_cut = rest.iter().any(|byte| ![0, 0x1a].contains(byte));
    if is_cut {
        text.push(char::REPLACEMENT_CHARACTER);
    }
    Some(Utf32 { text, encoding, lossy: is_cut || characters().any(|it| it.is_none()) })
}
