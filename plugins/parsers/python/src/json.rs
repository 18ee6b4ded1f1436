//! Keeps a masked notebook valid JSON.

use inquest_outline::excerpt::span;
use inquest_outline::slice;
use inquest_plugin::text::{Token, TokenClass};

const QUOTE: &str = "\\\"";

/// Cuts strings and comments so that they hold neither their escaped quotes nor the JSON between two lines.
pub(crate) fn spare_json(text: &str, tokens: &[Token]) -> Vec<Token> {
    let mut cut = Vec::with_capacity(tokens.len());
    for &token in tokens {
        if !matches!(token.class, TokenClass::String | TokenClass::Comment) {
            cut.push(token);
            continue;
        }
        let whole = slice(text, token.span.start, token.span.end);
        let unprefixed = Some(whole.trim_start_matches(['r', 'b', 'f', 'u'])).filter(|rest| rest.starts_with(QUOTE));
        let inside = unprefixed.filter(|rest| whole.len() - rest.len() <= 2).unwrap_or(whole).trim_start_matches(QUOTE);
        let offset = token.span.end as usize - inside.len();
        let inside = if whole.starts_with('#') { inside } else { inside.trim_end_matches(QUOTE) }.as_bytes();
        let mut keep = |start: usize, end: usize, class| {
            if start < end {
                cut.push(Token { span: span(offset + start, offset + end), class });
            }
        };
        // Between two JSON strings, nothing has started.
        let mut at = 0;
        let mut start = Some(0);
        while at < inside.len() {
            match (&inside[at..], start) {
                ([b'"', ..], None) => start = Some(at + 1),
                ([b'"', ..], Some(from)) => {
                    keep(from, at, token.class);
                    start = None;
                }
                ([b'\\', b'n', ..], Some(from)) => {
                    keep(from, at, token.class);
                    keep(at, at + 2, TokenClass::Keyword);
                    start = Some(at + 2);
                }
                _ => {}
            }
            at += if inside[at] == b'\\' { 2 } else { 1 };
        }
        if let Some(from) = start {
            keep(from, inside.len(), token.class);
        }
    }
    cut
}
