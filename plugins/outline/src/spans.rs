//! Parts of a text.

/// A part of the text. It is empty where the range is not one of the text's.
pub fn slice(text: &str, start: u32, end: u32) -> &str {
    text.get(start as usize..end as usize).unwrap_or("")
}
