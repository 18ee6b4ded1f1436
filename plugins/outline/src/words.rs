//! Tokens as the languages that descend from C spell them, for text that a grammar does not see or cannot follow.

use crate::spans::slice;
use inquest_plugin::text::Span;

/// What a word is. A mark is one character of punctuation.
#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Name,
    Number,
    Text,
    Comment,
    Mark(u8),
}

/// One token of the text.
#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub sort: Sort,
    pub span: Span,
    pub text: &'a str,
}

impl Word<'_> {
    /// Whether it is that mark.
    pub fn is(self, mark: u8) -> bool {
        self.sort == Sort::Mark(mark)
    }

    /// How it changes the depth of brackets.
    pub fn nesting(self) -> i32 {
        match self.sort {
            Sort::Mark(b'(' | b'[' | b'{') => 1,
            Sort::Mark(b')' | b']' | b'}') => -1,
            _ => 0,
        }
    }
}

/// The words in a part of a text.
pub fn words(text: &str, Span { mut start, end }: Span) -> impl Iterator<Item = Word<'_>> {
    std::iter::from_fn(move || {
        let rest = slice(text, start, end).trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let run = || rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        let through =
            |from: usize, close: &str| rest[from..].find(close).map_or(rest.len(), |at| from + at + close.len());
        let (sort, length) = match rest.chars().next()? {
            '/' if rest.starts_with("//") => (Sort::Comment, rest.find('\n').unwrap_or(rest.len())),
            '/' if rest.starts_with("/*") => (Sort::Comment, through(2, "*/")),
            '"' if rest.starts_with("\"\"\"") => (Sort::Text, through(3, "\"\"\"")),
            '"' | '\'' => (Sort::Text, quoted(rest.as_bytes())),
            '0'..='9' => (Sort::Number, run()),
            first if first.is_alphabetic() || first == '_' => (Sort::Name, run()),
            mark => (Sort::Mark(u8::try_from(mark).unwrap_or(0)), mark.len_utf8()),
        };
        let first = end - rest.len() as u32;
        start = first + length as u32;
        Some(Word { sort, span: Span { start: first, end: start }, text: &rest[..length] })
    })
}

/// A literal that is never closed ends with its line.
fn quoted(bytes: &[u8]) -> usize {
    let mut at = 1;
    while let Some(&byte) = bytes.get(at).filter(|&&byte| byte != b'\n') {
        if byte == bytes[0] {
            return at + 1;
        }
        at += if byte == b'\\' { 2 } else { 1 };
    }
    at.min(bytes.len())
}
