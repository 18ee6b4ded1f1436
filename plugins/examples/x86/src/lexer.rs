//! Splits assembly into lines of words, numbers, strings and comments.

use inquest_plugin::text::{Span, Token, TokenClass};

/// Every word is a `Variable` until the parser knows better. A line with no token is left out.
pub fn lines(text: &str) -> Vec<Vec<Token>> {
    let is_word = |c: char| c.is_alphanumeric() || "_.?".contains(c);
    let mut lines = Vec::new();
    let mut line = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let until = |stop: &dyn Fn(char) -> bool| rest.find(stop).unwrap_or(rest.len());
        let (class, length) = match first {
            '/' if rest.starts_with("/*") => {
                (Some(TokenClass::Comment), rest[2..].find("*/").map_or(rest.len(), |at| at + 4))
            }
            '/' if rest.starts_with("//") => (Some(TokenClass::Comment), until(&|c| c == '\n')),
            '#' | ';' => (Some(TokenClass::Comment), until(&|c| c == '\n')),
            '"' | '\'' => {
                let end = rest[1..].find([first, '\n']).map_or(rest.len(), |at| at + 1);
                (Some(TokenClass::String), end + usize::from(rest[end..].starts_with(first)))
            }
            '0'..='9' => (Some(TokenClass::Number), until(&|c| !is_word(c))),
            _ if is_word(first) => (Some(TokenClass::Variable), until(&|c| !is_word(c))),
            _ => (None, first.len_utf8()),
        };
        line.extend(
            class.map(|class| Token { span: Span { start: start as u32, end: (start + length) as u32 }, class }),
        );
        start += length;
        if (first == '\n' || start == text.len()) && !line.is_empty() {
            lines.push(std::mem::take(&mut line));
        }
    }
    lines
}
