//! A parser for a made-up language, to be changed into one for yours. `samples` shows the language, and
//! `sdk/wit/plugin.wit` describes every field.

mod lexer;

use inquest_plugin::parsing::{Call, CallKind, Guest, Number, Outline, Source, Unit, UnitKind};
use inquest_plugin::text::{Span, Token, TokenClass};
use lexer::{Kind, Piece};

const KEYWORDS: [&str; 5] = ["proc", "if", "else", "while", "return"];

pub struct Parser;

inquest_plugin::export_parser!(Parser);

impl Guest for Parser {
    fn parse(source: Source) -> Result<Outline, String> {
        let pieces = lexer::pieces(&source.text);
        let mut outline = Outline::empty();
        for (at, piece) in pieces.iter().enumerate() {
            match class_of(&pieces, at) {
                Some(TokenClass::Comment) => outline.comments.push(piece.span),
                Some(TokenClass::String) => outline.strings.push(piece.span),
                Some(TokenClass::Number) => outline.numbers.extend(Number::read(piece.text, 10, piece.span)),
                Some(TokenClass::Call) => outline.calls.push(Call::new(piece.text, piece.span.start, CallKind::Plain)),
                Some(TokenClass::Function) => add_procedure(&pieces[at - 1..], &mut outline),
                _ => {}
            }
        }
        Ok(outline)
    }

    /// Maskers hide only what is classified here.
    fn classify(source: Source) -> Result<Vec<Token>, String> {
        let pieces = lexer::pieces(&source.text);
        Ok((0..pieces.len())
            .filter_map(|at| Some(Token { span: pieces[at].span, class: class_of(&pieces, at)? }))
            .collect())
    }
}

fn class_of(pieces: &[Piece], at: usize) -> Option<TokenClass> {
    let text_at = |position: Option<usize>| pieces.get(position?).map(|piece| piece.text);
    Some(match pieces[at].kind {
        Kind::Sign => return None,
        Kind::Comment => TokenClass::Comment,
        Kind::String => TokenClass::String,
        Kind::Number => TokenClass::Number,
        Kind::Word if KEYWORDS.contains(&pieces[at].text) => TokenClass::Keyword,
        Kind::Word if text_at(at.checked_sub(1)) == Some("proc") => TokenClass::Function,
        Kind::Word if text_at(Some(at + 1)) == Some("(") => TokenClass::Call,
        Kind::Word => TokenClass::Variable,
    })
}

/// `pieces` start with `proc` and the name. A procedure that is never closed is kept, and reported.
fn add_procedure(pieces: &[Piece], outline: &mut Outline) {
    let mut depth = 0;
    let mut body = None;
    let mut last = pieces[1];
    for piece in pieces[2..].iter().take_while(|piece| piece.text != "proc") {
        depth += i32::from(piece.text == "{") - i32::from(piece.text == "}");
        (body, last) = (body.or((depth > 0).then_some(piece.span.start)), *piece);
        if depth == 0 && body.is_some() {
            break;
        }
    }
    if depth != 0 || body.is_none() {
        outline.problems.push(last.span);
    }
    let span = Span { start: pieces[0].span.start, end: last.span.end };
    outline.units.push(Unit::new(pieces[1].text, UnitKind::Function, span, body.unwrap_or(span.end)));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn procedures_and_their_calls_are_found() {
        let text = "proc one() { two(\"}\") } # three()\nproc two(x) { if (x) {".into();
        let outline =
            Parser::parse(Source { path: "a".into(), language: String::new(), text, settings: Vec::new() }).unwrap();
        assert_eq!(
            Vec::from_iter(outline.units.iter().map(|unit| (&*unit.name, unit.span.end))),
            [("one", 23), ("two", 56)]
        );
        assert_eq!(Vec::from_iter(outline.calls.iter().map(|call| &*call.name)), ["two"]);
        assert_eq!(outline.problems.len(), 1);
    }
}
