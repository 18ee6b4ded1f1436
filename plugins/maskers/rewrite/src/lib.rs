//! What every masker does: check the tokens of each piece, and replace those of one class.

use inquest_plugin::masking::Piece;
use inquest_plugin::text::{Span, Token, TokenClass};

/// A token, or with no class the text between two tokens.
pub struct Part<'a> {
    pub start: usize,
    pub text: &'a str,
    pub class: Option<TokenClass>,
}

/// Each piece cut into parts that cover it, none of them empty.
///
/// A bad token of any class is an error: the others from that parser cannot be trusted to cover what must be hidden.
pub fn parts(pieces: &[Piece]) -> Result<Vec<Vec<Part<'_>>>, String> {
    let mut all = Vec::with_capacity(pieces.len());
    for (number, piece) in (1..).zip(pieces) {
        let mut parts = Vec::new();
        let mut done = 0;
        for token in &piece.tokens {
            let start = token.span.start as usize;
            let end = token.span.end as usize;
            if let Some(fault) = fault(&piece.text, done, start, end) {
                return Err(format!(
                    "token {start}..{end} of piece {number} {fault}; report this to the author of the language's parser"
                ));
            }
            parts.push(Part { start: done, text: &piece.text[done..start], class: None });
            parts.push(Part { start, text: &piece.text[start..end], class: Some(token.class) });
            done = end;
        }
        parts.push(Part { start: done, text: &piece.text[done..], class: None });
        parts.retain(|part| !part.text.is_empty());
        all.push(parts);
    }
    Ok(all)
}

/// The text of each piece, with every token of `class` replaced by what `replace` makes of its text.
pub fn rewrite(
    pieces: &[Piece],
    class: TokenClass,
    mut replace: impl FnMut(&str) -> String,
) -> Result<Vec<String>, String> {
    let mut masked = |part: &Part| if part.class == Some(class) { replace(part.text) } else { part.text.to_owned() };
    Ok(parts(pieces)?.iter().map(|parts| parts.iter().map(&mut masked).collect()).collect())
}

/// Whether a name can hold this character. Combining accents count, so that a name is never cut before one.
pub fn in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\u{300}'..='\u{36f}')
}

/// The longest runs of characters that `belongs` accepts, each with its offset.
pub fn runs(text: &str, belongs: fn(char) -> bool) -> impl Iterator<Item = (usize, &str)> {
    let mut done = 0;
    std::iter::from_fn(move || {
        let start = done + text[done..].find(belongs)?;
        done = text[start..].find(|c| !belongs(c)).map_or(text.len(), |length| start + length);
        Some((start, &text[start..done]))
    })
}

/// Whether a backslash that is not itself escaped ends `text`.
pub fn escapes_next(text: &str) -> bool {
    text.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1
}

/// How much of `word`, which follows a backslash, belongs to the escape sequence.
pub fn escape_length(word: &str) -> usize {
    let digits = |most, radix| word.chars().skip(1).take(most).take_while(|c| c.is_digit(radix)).count();
    match word.chars().next() {
        Some('x') => 1 + digits(2, 16),
        Some('u') => 1 + digits(4, 16),
        Some('U') => 1 + digits(8, 16),
        Some('0'..='7') => 1 + digits(2, 8),
        other => other.map_or(0, char::len_utf8),
    }
}

fn fault(text: &str, done: usize, start: usize, end: usize) -> Option<&'static str> {
    if start > end {
        Some("ends before it starts")
    } else if end > text.len() {
        Some("lies outside the text")
    } else if !text.is_char_boundary(start) || !text.is_char_boundary(end) {
        Some("cuts through a character")
    } else if start < done {
        Some("starts before the previous token ends")
    } else {
        None
    }
}

/// A piece for a masker's tests, in which each `«...»` is a token of `class`.
pub fn marked_piece(marked: &str, class: TokenClass) -> Piece {
    let mut piece = Piece { text: String::new(), tokens: Vec::new() };
    let mut start = 0;
    for character in marked.chars() {
        let here = piece.text.len() as u32;
        match character {
            '«' => start = here,
            '»' => piece.tokens.push(Token { span: Span { start, end: here }, class }),
            other => piece.text.push(other),
        }
    }
    piece
}

/// A piece for a masker's tests, in which each token is marked with a letter for its class, as in `«v:count»`.
pub fn classed_piece(marked: &str) -> Piece {
    use TokenClass::*;
    let classes = [Comment, String, Number, Keyword, Function, Call, Parameter, Variable, Type, Field];
    let mut stretches = marked.split('«');
    let mut plain = stretches.next().unwrap_or_default().to_owned();
    let mut found = Vec::new();
    for (letter, rest) in stretches.filter_map(|stretch| stretch.split_once(':')) {
        found.extend("#snkfcpvt.".find(letter).map(|position| classes[position]));
        plain.extend(["«", rest]);
    }
    let mut piece = marked_piece(&plain, Comment);
    piece.tokens.iter_mut().zip(found).for_each(|(token, class)| token.class = class);
    piece
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_tokens_of_the_class_change() {
        let mut piece = marked_piece("é «a» «b» «»c", TokenClass::Comment);
        piece.tokens[1].class = TokenClass::Variable;
        assert_eq!(rewrite(&[piece], TokenClass::Comment, |text| format!("<{text}>")).unwrap(), ["é <a> b c"]);
    }

    #[test]
    fn bad_tokens_are_errors() {
        for (start, end, fault) in [
            (4, 3, "ends before it starts"),
            (3, u32::MAX, "lies outside the text"),
            (1, 2, "cuts through a character"),
            (0, 1, "starts before the previous token ends"),
        ] {
            let mut piece = marked_piece("«a»éb", TokenClass::Comment);
            piece.tokens.push(Token { span: Span { start, end }, class: TokenClass::Number });
            assert_eq!(
                rewrite(&[piece], TokenClass::Comment, str::to_owned).unwrap_err(),
                format!("token {start}..{end} of piece 1 {fault}; report this to the author of the language's parser")
            );
        }
    }
}
