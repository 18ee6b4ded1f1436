//! Cython's logical lines.

use inquest_outline::excerpt::skip;

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub text: &'a str,
    pub start: usize,
    /// How many brackets are around it. A bracket is not inside itself.
    pub depth: usize,
}

impl Token<'_> {
    pub fn end(self) -> usize {
        self.start + self.text.len()
    }

    pub fn is_word(self) -> bool {
        self.text.starts_with(|c: char| c.is_alphabetic() || c == '_') && !self.is_string()
    }

    pub fn is_string(self) -> bool {
        self.text.ends_with(['"', '\''])
    }
}

#[derive(Default)]
pub(super) struct Line<'a> {
    pub indent: usize,
    pub tokens: Vec<Token<'a>>,
    /// Those before its last token.
    pub comments: Vec<(usize, usize)>,
}

/// The next line that holds code, from `at` on.
pub(super) fn line(text: &str, mut at: usize) -> Option<Line<'_>> {
    let bytes = text.as_bytes();
    let mut line = Line::default();
    let mut depth = 0usize;
    let in_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii();
    while let Some(&byte) = bytes.get(at) {
        let start = at;
        at += 1;
        match byte {
            b'\n' if !line.tokens.is_empty() && (depth == 0 || starts_definition(&text[at..])) => break,
            b'\\' if bytes.get(at) == Some(&b'\n') => at += 1,
            b'#' => {
                at = skip(text, at, |byte| byte != b'\n');
                if depth > 0 {
                    line.comments.push((start, at));
                }
            }
            _ if byte.is_ascii_whitespace() => {}
            _ => {
                let word = skip(text, start, in_word);
                let is_string = word - start <= 2 && matches!(bytes.get(word), Some(b'"' | b'\''));
                let is_string = is_string && !matches!(&text[start..word], "in" | "if" | "or" | "is");
                at = if is_string { string_end(text, word) } else { word.max(at) };
                depth = depth.saturating_sub(usize::from(b")]}".contains(&byte)));
                line.tokens.push(Token { text: &text[start..at], start, depth });
                depth += usize::from(b"([{".contains(&byte));
            }
        }
    }
    let before = &text[..line.tokens.first()?.start];
    line.indent = before.len() - before.trim_end_matches([' ', '\t']).len();
    Some(line)
}

/// No bracket that was left open may swallow a function.
fn starts_definition(rest: &str) -> bool {
    ["def ", "cdef ", "cpdef ", "class "].iter().any(|word| rest.trim_start_matches([' ', '\t']).starts_with(word))
}

fn string_end(text: &str, open: usize) -> usize {
    let bytes = text.as_bytes();
    let triple = [bytes[open]; 3];
    let quote = &triple[..if bytes[open..].starts_with(&triple) { 3 } else { 1 }];
    let mut at = open + quote.len();
    while at < bytes.len() && !(bytes[at] == b'\n' && quote.len() == 1) {
        if bytes[at..].starts_with(quote) {
            return at + quote.len();
        }
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    at.min(bytes.len())
}
