//! Tidies the tokens that were found, for a masker to use.

use crate::spans::slice;
use inquest_plugin::text::{Span, Token, TokenClass};

/// In bytes: how far from a problem text may have been skipped.
const NEAR: u32 = 200;

/// Sorts them, and drops those that overlap an earlier one.
pub(crate) fn put_in_order(tokens: &mut Vec<Token>) {
    // Where two tokens start together, the one found later was found with more context.
    tokens.reverse();
    tokens.sort_by_key(|token| token.span.start);
    let mut reached = 0;
    tokens.retain(|token| {
        let clear = token.span.start >= reached;
        if clear {
            reached = token.span.end;
        }
        clear
    });
}

/// Some grammars count the sigil of `@name` in.
pub(crate) fn trim_sigils(text: &str, tokens: &mut [Token]) {
    for token in tokens {
        if !matches!(token.class, TokenClass::Comment | TokenClass::String | TokenClass::Keyword) {
            let name = slice(text, token.span.start, token.span.end).trim_start_matches('@');
            if !name.is_empty() {
                token.span.start = token.span.end - name.len() as u32;
            }
        }
    }
}

/// Classifies the words that a grammar skipped near a problem, which masking would otherwise leave in view.
pub(crate) fn classify_skipped(text: &str, problems: &[Span], tokens: &mut Vec<Token>) {
    if problems.is_empty() {
        return;
    }
    let mut skipped = Vec::new();
    let mut start = 0;
    let end = text.len() as u32;
    for next in tokens.iter().map(|token| token.span).chain([Span { start: end, end }]) {
        let problem = problems.get(problems.partition_point(|problem| problem.end + NEAR < start));
        if problem.is_some_and(|problem| problem.start <= next.start + NEAR) {
            let mut at = start;
            for piece in slice(text, start, next.start).split_inclusive(|c| !in_word(c)) {
                let word = piece.trim_end_matches(|c| !in_word(c));
                if word.starts_with(|c: char| !c.is_ascii_digit()) && word != "_" {
                    let span = Span { start: at, end: at + word.len() as u32 };
                    skipped.push(Token { span, class: TokenClass::Variable });
                }
                at += piece.len() as u32;
            }
        }
        start = next.end;
    }
    tokens.extend(skipped);
    tokens.sort_by_key(|token| token.span.start);
}

fn in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}
