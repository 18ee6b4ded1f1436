//! Names the characters that a word processor or a web page slips into a file of settings.

use std::fmt::Display;
use std::ops::Range;

/// What a parser says of a fault at `place`, and what to mend if such a character is the likely cause.
pub fn explain_fault(error: impl Display, text: &str, place: Option<Range<usize>>) -> String {
    let said = error.to_string().trim_end().to_owned();
    match place.and_then(|place| stray_character(text, place.start)) {
        Some(advice) => format!("{said}\n{advice}"),
        None => said,
    }
}

/// The first such character on the line of `offset` that is not inside a string or a comment.
fn stray_character(text: &str, offset: usize) -> Option<String> {
    let before = &text[..text.floor_char_boundary(offset)];
    let number = before.matches('\n').count() + 1;
    let line = text.lines().nth(number - 1)?;
    let mut open_quote = None;
    let mut unclosed_at = None;
    let advice = |character: char| {
        let (name, remedy) = describe(character)?;
        Some(format!("Line {number} has {name} (U+{:04X}); {remedy}.", u32::from(character)))
    };
    for character in line.chars() {
        match (open_quote, character) {
            (None, '#') => break,
            (None, '"' | '\'') => open_quote = Some(character),
            (None, _) if describe(character).is_some() => return advice(character),
            (Some(quote), _) if quote == character => (open_quote, unclosed_at) = (None, None),
            (Some(_), '“' | '”' | '‘' | '’') => unclosed_at = Some(character),
            _ => {}
        }
    }
    advice(unclosed_at?)
}

fn describe(character: char) -> Option<(&'static str, &'static str)> {
    Some(match character {
        '\u{a0}' | '\u{202f}' | '\u{2007}' => ("a no-break space", "type a plain space in its place"),
        '\u{2000}'..='\u{200a}' | '\u{3000}' => ("a typographic space", "type a plain space in its place"),
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' => ("an invisible character", "delete it"),
        '“' | '”' | '„' | '«' | '»' | '＂' => ("a curly quote", "type a straight \" in its place"),
        '‘' | '’' | '‚' => ("a curly quote", "type a straight ' in its place"),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => ("a typographic dash", "type a plain - in its place"),
        '＝' | '，' | '［' | '］' => ("a full-width sign", "type the plain one in its place"),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_is_blamed_only_where_it_does_harm() {
        let advice = |line: &str| stray_character(&format!("# “fine”\n{line}\n"), 14).unwrap_or_default();
        assert_eq!(advice("a\u{a0}= 1"), "Line 2 has a no-break space (U+00A0); type a plain space in its place.");
        assert!(advice("a = “b”").contains("a curly quote (U+201C)"));
        assert!(advice("a = \"b”").contains("a curly quote (U+201D)"));
        assert_eq!(advice("a = \"the user’s\u{a0}b\" c # it’s"), "");
    }
}
