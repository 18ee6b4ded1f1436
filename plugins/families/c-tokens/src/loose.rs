//! Calls and references among tokens that no grammar would accept: a macro's body or arguments, or inline assembly.

use crate::code::Code;
use crate::lexer::{Kind, NAME};
use crate::words::Word;
use inquest_outline::{Findings, REACH};
use inquest_plugin::parsing::CallKind;
use inquest_plugin::text::TokenClass;
use std::ops::Range;

/// `parameters` are the macro's, sorted.
pub(crate) fn read(code: Code, range: Range<usize>, parameters: &[&str], found: &mut Findings) {
    let mut at = range.start;
    while at < range.end {
        match code.kind(at) {
            NAME => name(code, at, parameters, found),
            Kind::Word(Word::Attribute) => at = code.after_call(at) - 1,
            Kind::Word(Word::Assembly) => {
                assembly(code, at, found);
            }
            _ => {}
        }
        at += 1;
    }
}

fn name(code: Code, at: usize, parameters: &[&str], found: &mut Findings) {
    let word = code.word(at);
    let span = code.span(at);
    let called = code.is(at + 1, b'(');
    let is_parameter = parameters.binary_search(&word).is_ok();
    let pasted = code.back(at, 1) == Kind::Mark(b'#') || code.is(at + 1, b'#') && code.is(at + 2, b'#');
    let (class, kind) = match code.back(at, 1) {
        _ if is_parameter => (TokenClass::Parameter, (called && !pasted).then_some(CallKind::Indirect)),
        _ if word == "__VA_ARGS__" => (TokenClass::Keyword, None),
        _ if pasted => return,
        Kind::Arrow | Kind::Mark(b'.') if called => (TokenClass::Call, Some(CallKind::Member)),
        Kind::Arrow | Kind::Mark(b'.') => (TokenClass::Field, None),
        Kind::Word(Word::Tag) => (TokenClass::Type, None),
        Kind::Word(Word::Type) => (if called { TokenClass::Function } else { TokenClass::Variable }, None),
        _ if code.kind(at + 1) == Kind::Scope => (TokenClass::Type, None),
        _ if code.cpp && called && code.word(at.wrapping_sub(1)) == "new" => {
            (TokenClass::Type, Some(CallKind::Construct))
        }
        Kind::Scope if called => (TokenClass::Call, Some(CallKind::Scoped)),
        _ if called => (TokenClass::Call, Some(CallKind::Plain)),
        _ => (TokenClass::Variable, Some(CallKind::Reference)),
    };
    found.token(span, class);
    let Some(kind) = kind else { return };
    let call = found.call(word, span.start, kind);
    call.qualifier = if kind == CallKind::Member { receiver(code, at) } else { code.scopes(at).0.join("::") };
    if called && !code.outermost(code.inside(at + 1)).any(|at| code.word(at) == "__VA_ARGS__") {
        call.arguments = u16::try_from(code.split(code.inside(at + 1)).count()).ok();
    }
}

/// The chain of names before a member; empty if it starts with anything else.
fn receiver(code: Code, mut at: usize) -> String {
    let mut names = Vec::new();
    while matches!(code.back(at, 1), Kind::Arrow | Kind::Mark(b'.')) {
        if !code.is_word(at.wrapping_sub(2)) || names.len() == REACH {
            return String::new();
        }
        at -= 2;
        names.insert(0, code.word(at));
    }
    names.join(".")
}

/// Records the instructions of `asm(...)`, and returns where its parentheses open.
pub(crate) fn assembly(code: Code, keyword: usize, found: &mut Findings) -> Option<usize> {
    let open = (keyword + 1..keyword + 4).find(|&at| !code.is_word(at)).filter(|&at| code.is(at, b'('))?;
    // After a declarator, it only renames a symbol.
    if code.back(keyword, 1) == NAME {
        return Some(open);
    }
    let mut expected = true;
    let template =
        code.outermost(code.inside(open)).take_while(|&at| !code.is(at, b':') && code.kind(at) != Kind::Scope);
    for at in template.filter(|&at| code.kind(at) == Kind::Text) {
        let literal = code.word(at);
        for (number, line) in literal.trim_matches('"').split("\\n").flat_map(|line| line.split(';')).enumerate() {
            expected |= number > 0;
            for word in line.split("\\t").flat_map(str::split_whitespace).filter(|word| !word.ends_with(':')) {
                let is_mnemonic = word.starts_with(|first: char| first.is_ascii_alphabetic())
                    && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_'));
                if expected && is_mnemonic {
                    let offset = word.as_ptr().addr() - literal.as_ptr().addr();
                    found.call(word, code.span(at).start + offset as u32, CallKind::Instruction);
                }
                expected &= matches!(word, "lock" | "rep" | "repe" | "repne" | "repz" | "repnz");
            }
        }
    }
    Some(open)
}
