//! Keeps untrusted strings as text that a reader can see all of.

/// One line, with whatever would hide or reorder text spelled as `<U+202E>`. Tabs stay.
pub fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_hidden(c) {
            shown.push_str(&format!("<U+{:04X}>", u32::from(c)));
        } else {
            shown.push(c);
        }
    }
    shown
}

/// Prose keeps its line breaks, written as the format's `line_break`; names and quotes have none to keep.
pub fn prose(text: &str, escape: fn(&str) -> String, line_break: &str) -> String {
    text.lines().map(escape).collect::<Vec<_>>().join(line_break)
}

/// Escapes a text as one line of HTML or XML character data.
pub fn markup(text: &str) -> String {
    visible(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn is_hidden(c: char) -> bool {
    let code = u32::from(c);
    // XML 1.0 forbids two of the noncharacters, and no font draws the others.
    let noncharacter = code & 0xFFFE == 0xFFFE || (0xFDD0..=0xFDEF).contains(&code);
    let reorders = matches!(code, 0x061C | 0x200E | 0x200F | 0x2028..=0x202E | 0x2066..=0x2069);
    let zero_width = matches!(code, 0xAD | 0x034F | 0x180E | 0x200B..=0x200D | 0x2060..=0x206F | 0xFEFF);
    let blank_letter = matches!(code, 0x115F | 0x1160 | 0x3164 | 0xFFA0);
    let tag = matches!(code, 0xFFF9..=0xFFFB | 0xE0000..=0xE0FFF);
    (c.is_control() && c != '\t') || noncharacter || reorders || zero_width || blank_letter || tag
}

/// A spreadsheet's cell. Puts an apostrophe before what a spreadsheet might run, even after trimming it or folding full-width signs.
/// A cell that starts with an apostrophe gets one too, so that dropping the first always restores the text.
pub fn inert(cell: &str) -> String {
    let formula = cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if formula || cell.starts_with(['\t', '\'']) { format!("'{cell}") } else { cell.to_owned() }
}
