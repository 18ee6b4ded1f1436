//! Splits a text into pieces. Offsets count bytes.

use inquest_plugin::text::Span;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Comment,
    String,
    Number,
    Word,
    Sign,
}

#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

pub fn pieces(text: &str) -> Vec<Piece<'_>> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut pieces = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let until = |stop: &dyn Fn(char) -> bool| rest.find(stop).unwrap_or(rest.len());
        let (kind, length) = match first {
            '#' => (Kind::Comment, until(&|c| c == '\n')),
            '"' => (Kind::String, rest[1..].find('"').map_or(rest.len(), |inside| inside + 2)),
            '0'..='9' => (Kind::Number, until(&|c| !is_word(c))),
            _ if is_word(first) => (Kind::Word, until(&|c| !is_word(c))),
            _ => (Kind::Sign, first.len_utf8()),
        };
        if !first.is_whitespace() {
            let span = Span { start: start as u32, end: (start + length) as u32 };
            pieces.push(Piece { kind, text: &rest[..length], span });
        }
        start += length;
    }
    pieces
}
