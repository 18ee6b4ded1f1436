//! What a grammar skipped or never saw.

use super::Reader;
use crate::spans::slice;
use crate::words::{Sort, words};
use inquest_plugin::text::{Span, TokenClass};

impl Reader<'_> {
    /// Makes keywords of these words, separated by spaces, wherever the grammar took them for names.
    pub fn restore_keywords(&mut self, keywords: &str) {
        for token in self.found.tokens.iter_mut().flatten() {
            if keywords.split(' ').any(|keyword| keyword == slice(self.text, token.span.start, token.span.end)) {
                token.class = TokenClass::Keyword;
            }
        }
    }

    /// Classifies the words that no token covers, since a masker hides only what is classified. `keywords` are
    /// separated by spaces.
    pub fn classify_gaps(&mut self, keywords: &str) {
        let Some(tokens) = &self.found.tokens else { return };
        let length = self.text.len() as u32;
        let mut covered: Vec<_> = tokens.iter().map(|token| token.span).collect();
        covered.sort_by_key(|span| span.start);
        let mut reached = 0;
        for next in covered.into_iter().chain([Span { start: length, end: length }]) {
            for word in words(self.text, Span { start: reached, end: next.start }) {
                let is_keyword =
                    || self.between(0, word.span.start).ends_with('#') || keywords.split(' ').any(|it| it == word.text);
                let class = match word.sort {
                    Sort::Mark(_) => continue,
                    Sort::Name if word.text == "_" => continue,
                    Sort::Name if is_keyword() => TokenClass::Keyword,
                    Sort::Name => TokenClass::Variable,
                    Sort::Number => TokenClass::Number,
                    Sort::Text => TokenClass::String,
                    Sort::Comment => TokenClass::Comment,
                };
                self.found.token(word.span, class);
            }
            reached = reached.max(next.end);
        }
    }
}
