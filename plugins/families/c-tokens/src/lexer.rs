//! Tokens of C and C++. Comments and literals are recorded as they pass.

use crate::words::{Word, kind_of};
use inquest_outline::numbers::LeadingZero;
use inquest_outline::{Findings, numbers, slice};
use inquest_plugin::text::{Span, TokenClass};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Word(Word),
    Number,
    Text,
    Character,
    /// One byte of punctuation.
    Mark(u8),
    /// `::`
    Scope,
    /// `->`
    Arrow,
    Ellipsis,
    /// A bracket without a partner, or anything outside the tokens.
    Stray,
}

pub(crate) const NAME: Kind = Kind::Word(Word::Name);

#[derive(Clone, Copy)]
pub(crate) struct Token {
    pub span: Span,
    pub kind: Kind,
    /// How many lines end between the previous token and this one.
    pub breaks: u8,
    /// Its line is not indented.
    pub at_margin: bool,
    /// For a bracket, the position of the other.
    pub partner: u32,
}

pub(crate) struct Lexer<'a> {
    text: &'a str,
    cpp: bool,
    at: usize,
    line: usize,
    after_operand: bool,
    /// Where the previous token is, if it is a minus sign and no subtraction.
    minus: Option<u32>,
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, cpp: bool) -> Self {
        let at = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
        Lexer { text, cpp, at, line: at, after_operand: false, minus: None }
    }

    fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(b'\n')
    }

    fn rest(&self, at: usize) -> &'a str {
        self.text.get(at..).unwrap_or("")
    }

    fn line_end(&self, at: usize) -> usize {
        self.rest(at).find('\n').map_or(self.text.len(), |length| at + length)
    }

    pub fn next_line(&mut self) -> bool {
        self.at += 1;
        self.line = self.at;
        self.at < self.text.len()
    }

    /// What follows is the start of an expression.
    pub fn expect_operand(&mut self) {
        self.after_operand = false;
    }

    /// Takes the rest of the line unread, if it starts with one of these.
    pub fn take_line(&mut self, starts: &[&str]) -> Option<Span> {
        let start = self.at;
        starts.iter().find(|marker| self.rest(start).starts_with(**marker))?;
        self.at = self.line_end(start);
        Some(Span { start: start as u32, end: self.at as u32 })
    }

    /// Takes `<name>` or `"name"`.
    pub fn header_name(&mut self, found: &mut Findings) -> Option<Span> {
        self.skip_blanks(found);
        let close = match self.byte(self.at) {
            b'<' => '>',
            b'"' => '"',
            _ => return None,
        };
        let end = self.at
            + 1
            + self.rest(self.at + 1).find([close, '\n']).filter(|&at| self.byte(self.at + 1 + at) != b'\n')?;
        let span = Span { start: self.at as u32, end: end as u32 + 1 };
        self.at = end + 1;
        found.token(span, TokenClass::String);
        Some(span)
    }

    fn skip_blanks(&mut self, found: &mut Findings) {
        loop {
            let start = self.at;
            match self.byte(start) {
                b'\n' => return,
                ..=b' ' => self.at += 1,
                b'\\' if self.byte(start + 1) == b'\n' => self.at += 2,
                b'/' if self.byte(start + 1) == b'*' => {
                    self.at = self.rest(start + 2).find("*/").map_or(self.text.len(), |length| start + length + 4);
                    let span = Span { start: start as u32, end: self.at as u32 };
                    found.comment(span);
                    if self.at == self.text.len() && !self.rest(start + 2).ends_with("*/") {
                        found.outline.problems.push(span);
                    }
                }
                b'/' if self.byte(start + 1) == b'/' => {
                    self.at = self.line_end(start);
                    while self.byte(self.at - 1) == b'\\' && self.at < self.text.len() {
                        self.at = self.line_end(self.at + 1);
                    }
                    found.comment(Span { start: start as u32, end: self.at as u32 });
                }
                _ => return,
            }
        }
    }

    /// The next token of this line.
    pub fn token(&mut self, found: &mut Findings) -> Option<Token> {
        self.skip_blanks(found);
        let start = self.at;
        let (kind, end) = match (self.byte(start), self.byte(start + 1)) {
            (b'\n', _) => return None,
            (b'0'..=b'9', _) | (b'.', b'0'..=b'9') => (Kind::Number, self.number_end(start)),
            (b'"' | b'\'', _) => self.quoted(start),
            (b':', b':') => (Kind::Scope, start + 2),
            (b'-', b'>') => (Kind::Arrow, start + 2),
            (b'.', b'.') if self.byte(start + 2) == b'.' => (Kind::Ellipsis, start + 3),
            (first, _) if is_word_byte(first) => self.word(start),
            (mark, _) => (Kind::Mark(mark), start + 1),
        };
        self.at = end;
        let span = Span { start: start as u32, end: end as u32 };
        self.record(kind, span, found);
        Some(Token { span, kind, breaks: 0, at_margin: self.byte(self.line) > b' ', partner: 0 })
    }

    fn record(&mut self, kind: Kind, span: Span, found: &mut Findings) {
        match kind {
            Kind::Number => {
                let literal = slice(self.text, span.start, span.end);
                found.outline.numbers.extend(numbers::read(literal, span, self.minus, LeadingZero::Octal));
                found.token(span, TokenClass::Number);
            }
            Kind::Text => {
                found.outline.strings.push(span);
                found.token(span, TokenClass::String);
            }
            Kind::Character => found.token(span, TokenClass::String),
            NAME => found.token(span, TokenClass::Variable),
            Kind::Word(_) => found.token(span, TokenClass::Keyword),
            _ => {}
        }
        self.minus = (kind == Kind::Mark(b'-') && !self.after_operand).then_some(span.start);
        self.after_operand = matches!(kind, NAME | Kind::Number | Kind::Character | Kind::Mark(b')' | b']'));
    }

    fn number_end(&self, mut at: usize) -> usize {
        loop {
            match (self.byte(at), self.byte(at + 1)) {
                (b'e' | b'E' | b'p' | b'P', b'+' | b'-') => at += 2,
                (b'\'', next) if next.is_ascii_hexdigit() => at += 2,
                (byte, _) if byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_') => at += 1,
                _ => return at,
            }
        }
    }

    fn word(&self, start: usize) -> (Kind, usize) {
        let bytes = &self.text.as_bytes()[start..];
        let word = &bytes[..bytes.iter().position(|&byte| !is_word_byte(byte)).unwrap_or(bytes.len())];
        let end = start + word.len();
        match (self.byte(end), word) {
            (b'"' | b'\'', b"L" | b"u" | b"U" | b"u8") => self.quoted(end),
            (b'"', b"R" | b"LR" | b"uR" | b"UR" | b"u8R") if self.cpp => self.raw(end),
            _ => (Kind::Word(kind_of(word, self.cpp)), end),
        }
    }

    /// A string that is never closed ends with its line, and a lone apostrophe is prose, as in `#error don't`.
    fn quoted(&self, start: usize) -> (Kind, usize) {
        const LONGEST_CHARACTER: usize = 12;
        let quote = self.byte(start);
        let mut at = start + 1;
        loop {
            match self.byte(at) {
                byte if byte == quote => return (if quote == b'"' { Kind::Text } else { Kind::Character }, at + 1),
                byte if quote == b'\'' && (byte == b'\n' || at - start > LONGEST_CHARACTER) => {
                    return (Kind::Stray, start + 1);
                }
                b'\n' => return (Kind::Text, at.min(self.text.len())),
                b'\\' => at += 2,
                _ => at += 1,
            }
        }
    }

    fn raw(&self, quote: usize) -> (Kind, usize) {
        const LONGEST_DELIMITER: usize = 16;
        let rest = self.rest(quote + 1);
        let Some(open) = rest.bytes().take(LONGEST_DELIMITER + 1).position(|byte| byte == b'(') else {
            return self.quoted(quote);
        };
        let close = format!("){}\"", &rest[..open]);
        (Kind::Text, rest[open..].find(&close).map_or(self.text.len(), |at| quote + 1 + open + at + close.len()))
    }
}
