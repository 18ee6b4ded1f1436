//! Keeps untrusted strings as text that a reader can see all of.

use unicode_width::UnicodeWidthChar;

/// The columns from one tab stop to the next.
pub const TAB: usize = 4;

/// One line, with whatever would hide or reorder text spelled as `<U+202E>`. Tabs stay.
pub fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_hidden(c) {
            shown.push_str(&spelt(c));
        } else {
            shown.push(c);
        }
    }
    shown
}

/// A character by its number, as in `<U+4E2D>`.
pub fn spelt(character: char) -> String {
    format!("<U+{:04X}>", u32::from(character))
}

/// The columns that a character fills in a fixed-width font: two for Chinese, and one for most others.
pub fn columns_of(character: char) -> usize {
    character.width().unwrap_or(1).max(1)
}

/// The columns that a line without tabs fills in a fixed-width font.
pub fn columns_in(line: &str) -> usize {
    line.chars().map(columns_of).sum()
}

/// For formats that have no tab stops. Each line break starts the count of columns again.
pub fn without_tabs(text: &str) -> String {
    let mut expanded = String::with_capacity(text.len());
    let mut column = 0;
    for character in text.chars() {
        if character == '\t' {
            let spaces = TAB - column % TAB;
            expanded += &" ".repeat(spaces);
            column += spaces;
        } else {
            expanded.push(character);
            column = if character == '\n' { 0 } else { column + columns_of(character) };
        }
    }
    expanded
}

/// The first and the last of each run of consecutive line numbers. A number may be repeated.
pub fn runs_of(lines: impl IntoIterator<Item = u32>) -> Vec<(u32, u32)> {
    let mut runs = Vec::<(u32, u32)>::new();
    for line in lines {
        match runs.last_mut() {
            Some((_, last)) if matches!(line.checked_sub(*last), Some(0 | 1)) => *last = line,
            _ => runs.push((line, line)),
        }
    }
    runs
}

/// Prose keeps its line breaks, written as the format's `line_break`; names and quotes have none to keep.
pub fn prose(text: &str, escape: fn(&str) -> String, line_break: &str) -> String {
    text.lines().map(escape).collect::<Vec<_>>().join(line_break)
}

/// Escapes a text as one line of HTML or XML character data.
pub fn markup(text: &str) -> String {
    visible(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Whether [`visible`] spells a character.
pub fn is_hidden(c: char) -> bool {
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
