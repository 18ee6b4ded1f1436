//! Bindings for `wit/`, and the conversions that more than one world needs.

use crate::Settings;
use inquest_syntax::{Span, Token, TokenClass};

pub mod parser {
    wasmtime::component::bindgen!({ path: "../../wit/1.0", world: "parser" });
}

pub mod masker {
    wasmtime::component::bindgen!({
        path: "../../wit/1.0",
        world: "masker",
        with: { "inquest:plugin/text": super::text },
    });
}

pub mod terms {
    wasmtime::component::bindgen!({
        path: "../../wit/1.0",
        world: "term-extractor",
        with: { "inquest:plugin/text": super::text },
    });
}

pub mod detector {
    wasmtime::component::bindgen!({ path: "../../wit/1.0", world: "detector" });
}

pub mod reader {
    wasmtime::component::bindgen!({ path: "../../wit/1.0", world: "reader" });
}

pub use parser::inquest::plugin::text;

impl text::Host for crate::guest::Guest {}

pub fn settings(settings: &Settings) -> Vec<text::Setting> {
    settings.iter().map(|(name, value)| text::Setting { name: name.clone(), value: value.clone() }).collect()
}

/// A span from a plugin, once it is known to fit `text`.
pub fn span(span: text::Span, text: &str) -> Result<Span, String> {
    let span = Span::new(span.start, span.end);
    match text.get(span.range()) {
        Some(_) => Ok(span),
        None => Err(format!(
            "the span {}..{} is outside the text or inside a character (offsets count bytes)",
            span.start, span.end
        )),
    }
}

const CLASSES: [(TokenClass, text::TokenClass); 10] = [
    (TokenClass::Comment, text::TokenClass::Comment),
    (TokenClass::String, text::TokenClass::String),
    (TokenClass::Number, text::TokenClass::Number),
    (TokenClass::Keyword, text::TokenClass::Keyword),
    (TokenClass::Function, text::TokenClass::Function),
    (TokenClass::Call, text::TokenClass::Call),
    (TokenClass::Parameter, text::TokenClass::Parameter),
    (TokenClass::Variable, text::TokenClass::Variable),
    (TokenClass::Type, text::TokenClass::Type),
    (TokenClass::Field, text::TokenClass::Field),
];

pub fn token_in(token: text::Token, text: &str) -> Result<Token, String> {
    Ok(Token { span: span(token.span, text)?, class: CLASSES[token.class as usize].0 })
}

pub fn token_out(token: &Token) -> text::Token {
    let span = text::Span { start: token.span.start, end: token.span.end };
    text::Token { span, class: CLASSES[token.class as usize].1 }
}

#[cfg(test)]
mod tests {
    #[test]
    fn both_sides_number_token_classes_alike() {
        for (position, (ours, theirs)) in super::CLASSES.into_iter().enumerate() {
            assert_eq!((ours as usize, theirs as usize), (position, position));
        }
    }
}
