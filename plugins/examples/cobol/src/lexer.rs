//! Reads fixed form: a sequence number in columns 1 to 6, an indicator in 7, and code from 8 to 72.

use inquest_plugin::text::{Span, TokenClass};

const INDICATOR: usize = 6;
const AREA_B: usize = 11;
const MARGIN: usize = 72;

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
    /// Every name is a `Variable` until the parser knows better.
    pub class: TokenClass,
    /// It starts in columns 8 to 11, where divisions, sections and paragraphs do.
    pub in_area_a: bool,
}

pub fn words(text: &str) -> Vec<Word<'_>> {
    let mut words = Vec::new();
    let mut line_start = 0;
    for line in text.split('\n') {
        let column = |number: usize| line.char_indices().nth(number).map_or(line.len(), |(at, _)| at);
        let indicator = column(INDICATOR);
        let mut at = column(INDICATOR + 1);
        let area_b = column(AREA_B);
        let margin = column(MARGIN);
        let mut add = |start: usize, end: usize, class| {
            let span = Span { start: (line_start + start) as u32, end: (line_start + end) as u32 };
            words.extend((start < end).then_some(Word {
                text: &line[start..end],
                span,
                class,
                in_area_a: start < area_b,
            }));
        };
        if line[indicator..].starts_with(['*', '/']) {
            add(at, line.len(), TokenClass::Comment);
        } else {
            while let Some(first) = line[at..margin].chars().next() {
                let (class, length) = next_word(&line[at..margin], first);
                class.into_iter().for_each(|class| add(at, at + length, class));
                at += length;
            }
            add(margin, line.len(), TokenClass::Comment);
        }
        line_start += line.len() + 1;
    }
    words
}

fn next_word(rest: &str, first: char) -> (Option<TokenClass>, usize) {
    let word = &rest[..rest.find(|c: char| !c.is_alphanumeric() && c != '-' && c != '_').unwrap_or(rest.len())];
    match first {
        '*' if rest.starts_with("*>") => (Some(TokenClass::Comment), rest.len()),
        '"' | '\'' => (Some(TokenClass::String), rest[1..].find(first).map_or(rest.len(), |inside| inside + 2)),
        _ if !first.is_alphanumeric() => (None, first.len_utf8()),
        _ if word.bytes().all(|byte| byte.is_ascii_digit()) => (Some(TokenClass::Number), word.len()),
        _ => (Some(TokenClass::Variable), word.len()),
    }
}
