//! A run of tokens, and questions about them that are safe to ask at any position.

use crate::lexer::{Kind, NAME, Token};
use crate::words::{Word, macro_likeness};
use inquest_outline::{REACH, slice};
use inquest_plugin::text::Span;
use std::iter::successors;
use std::ops::Range;

/// How many tokens a guess may look at, so that no text takes quadratic time.
pub(crate) const LOOKAHEAD: usize = 256;

#[derive(Clone, Copy)]
pub(crate) struct Code<'a, 't> {
    pub text: &'a str,
    pub tokens: &'t [Token],
    pub cpp: bool,
}

impl<'a> Code<'a, '_> {
    pub fn kind(self, at: usize) -> Kind {
        self.tokens.get(at).map_or(Kind::Stray, |token| token.kind)
    }

    /// The kind of the token that many places earlier.
    pub fn back(self, at: usize, places: usize) -> Kind {
        self.kind(at.wrapping_sub(places))
    }

    pub fn is(self, at: usize, mark: u8) -> bool {
        self.kind(at) == Kind::Mark(mark)
    }

    pub fn is_word(self, at: usize) -> bool {
        matches!(self.kind(at), Kind::Word(_))
    }

    pub fn is_macro(self, at: usize) -> bool {
        self.kind(at) == NAME && macro_likeness(self.word(at)) > 1
    }

    /// Whether the token may be part of a run such as `static const struct name`.
    pub fn is_declarative(self, at: usize) -> bool {
        matches!(self.kind(at), Kind::Word(Word::Name | Word::Type | Word::Tag | Word::Specifier | Word::Annotation))
    }

    pub fn breaks(self, at: usize) -> u8 {
        self.tokens.get(at).map_or(0, |token| token.breaks)
    }

    /// Past the end, the empty span after the last token.
    pub fn span(self, at: usize) -> Span {
        let end = || self.tokens.last().map_or(0, |last| last.span.end);
        self.tokens.get(at).map_or_else(|| Span { start: end(), end: end() }, |token| token.span)
    }

    pub fn word(self, at: usize) -> &'a str {
        slice(self.text, self.span(at).start, self.span(at).end)
    }

    pub fn partner(self, at: usize) -> usize {
        self.tokens.get(at).map_or(at, |token| token.partner as usize)
    }

    /// The position after a token, or after the group that it opens.
    pub fn after(self, at: usize) -> usize {
        1 + if matches!(self.kind(at), Kind::Mark(b'(' | b'[' | b'{')) { self.partner(at).max(at) } else { at }
    }

    /// The position after a word and the parentheses that follow it, if any do.
    pub fn after_call(self, at: usize) -> usize {
        if self.is(at + 1, b'(') { self.after(at + 1) } else { at + 1 }
    }

    /// The positions in a range that are inside no bracket of that range.
    pub fn outermost(self, range: Range<usize>) -> impl Iterator<Item = usize> {
        successors(Some(range.start), move |&at| Some(self.after(at))).take_while(move |&at| at < range.end)
    }

    /// The position after the template arguments that open here.
    pub fn after_angles(self, open: usize) -> Option<usize> {
        let mut depth = 0;
        for at in self.outermost(open..self.tokens.len()).take(if self.is(open, b'<') { LOOKAHEAD } else { 0 }) {
            match self.kind(at) {
                Kind::Mark(b'<') => depth += 1,
                Kind::Mark(b'>') if depth == 1 => return Some(at + 1),
                Kind::Mark(b'>') => depth -= 1,
                Kind::Mark(b';' | b')' | b'}') => break,
                _ => {}
            }
        }
        None
    }

    /// Where the template arguments that end just before `at` open; else `at`.
    pub fn before_angles(self, at: usize) -> usize {
        let mut depth = 0;
        for earlier in (0..at).rev().take(if self.back(at, 1) == Kind::Mark(b'>') { LOOKAHEAD } else { 0 }) {
            match self.kind(earlier) {
                Kind::Mark(b'>') => depth += 1,
                Kind::Mark(b'<') if depth == 1 => return earlier,
                Kind::Mark(b'<') => depth -= 1,
                Kind::Mark(b';' | b'{' | b'}') => break,
                _ => {}
            }
        }
        at
    }

    /// The parts of a range between its commas.
    pub fn split(self, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        self.split_stepping(range, move |at| self.after(at))
    }

    /// The same where `<` opens template arguments, which stay whole.
    pub fn split_declarations(self, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        self.split_stepping(range, move |at| self.after_angles(at).unwrap_or_else(|| self.after(at)))
    }

    fn split_stepping(self, range: Range<usize>, step: impl Fn(usize) -> usize) -> impl Iterator<Item = Range<usize>> {
        let mut at = range.start;
        std::iter::from_fn(move || {
            let start = at;
            while at < range.end && !self.is(at, b',') {
                at = step(at);
            }
            at += 1;
            (start < range.end).then(|| start..range.end.min(at - 1))
        })
    }

    /// What the bracket here encloses.
    pub fn inside(self, open: usize) -> Range<usize> {
        open + 1..self.partner(open)
    }

    /// The scopes before a name, as in `A<T>::B::name`, and where they start.
    pub fn scopes(self, mut at: usize) -> (Vec<&'a str>, usize) {
        let mut scopes = Vec::new();
        while self.back(at, 1) == Kind::Scope && scopes.len() < REACH {
            let end = self.before_angles(at - 1);
            // In `Type ::name` the name is global.
            let joined = self.span(at.wrapping_sub(2)).end == self.span(at - 1).start
                || self.span(at - 1).end != self.span(at).start;
            if self.back(end, 1) != NAME || !joined && self.breaks(at - 1) == 0 {
                return (scopes, at - 1);
            }
            at = end - 1;
            scopes.insert(0, self.word(at));
        }
        (scopes, at)
    }
}
