//! The text that the grammar parses, and the way back from it to the source.

use crate::lexer::{Kind, Token};
use inquest_plugin::text::Span;

/// Marks a byte that stands for nothing in the source.
const MADE_UP: u32 = 1 << 31;

/// What the grammar gets to see of a file.
#[derive(Default)]
pub struct Digest {
    bytes: Vec<u8>,
    /// The offset in the source of each byte.
    origins: Vec<u32>,
    /// The offset in the source after the last token.
    reached: u32,
}

impl Digest {
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// What is made up has an empty span.
    pub(crate) fn original(&self, start: u32, end: u32) -> Span {
        let origin = |at: u32| self.origins.get(at as usize).copied().unwrap_or(self.reached | MADE_UP);
        let last = if end == 0 { origin(0) | MADE_UP } else { origin(end - 1) };
        let finish = if last & MADE_UP == 0 { last + 1 } else { last & !MADE_UP };
        Span { start: if start < end { finish.min(origin(start) & !MADE_UP) } else { finish }, end: finish }
    }

    pub(crate) fn copy(&mut self, text: &str, token: Token) {
        let Span { start, end } = token.span;
        if start != self.reached {
            self.push_made_up(" ");
        }
        let bytes = &text.as_bytes()[start as usize..end as usize];
        let stand_in: &[u8] = match token.kind {
            Kind::Stray => b"",
            Kind::Text => b"\"\"",
            Kind::Number | Kind::Character => b"00",
            // A node's ends must be those of characters, whatever the grammar makes of a foreign one.
            Kind::Word(_) if !bytes.is_ascii() => b"xx",
            _ => {
                self.bytes.extend(bytes);
                self.origins.extend(start..end);
                self.reached = end;
                return;
            }
        };
        self.bytes.extend(stand_in);
        self.origins.extend([start, end - 1].iter().take(stand_in.len()));
        self.reached = end;
        self.push_made_up(" ");
    }

    /// Adds text that the source lacks, at an offset no earlier than the last token's end.
    pub(crate) fn invent(&mut self, text: &str, at: u32) {
        self.reached = self.reached.max(at);
        self.push_made_up(" ");
        self.push_made_up(text);
        self.push_made_up(" ");
    }

    pub(crate) fn truncate(&mut self, length: usize) {
        self.bytes.truncate(length);
        self.origins.truncate(length);
    }

    fn push_made_up(&mut self, text: &str) {
        self.bytes.extend(text.as_bytes());
        self.origins.resize(self.bytes.len(), self.reached | MADE_UP);
    }
}
