//! C and C++ before the grammar sees them.
//!
//! Unexpanded macros and conditionals lead a grammar's error recovery to lose functions and to invent them, while
//! brackets and the few tokens before a brace are rarely misread. So directives, literals and the extents of functions
//! and classes are read here, from tokens. The grammar gets a [`Digest`] of what remains, from which it learns
//! variables, types and calls; `#define` lines, prototypes, tables of constants and C's plain statements never reach it.

mod brackets;
mod classes;
mod code;
mod conditionals;
mod digest;
mod directives;
mod functions;
mod heads;
mod lexer;
mod loose;
mod skim;
mod statements;
mod structure;
mod words;

pub(crate) use digest::Digest;

use crate::reader::Findings;
use crate::units::Definition;
use inquest_plugin::parsing::Source;

/// The smart pointers of the standard library.
pub(crate) const POINTERS: &[&str] = &["unique_ptr", "shared_ptr", "auto_ptr", "optional"];

/// Whose keywords a text has.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dialect {
    C,
    Cpp,
}

pub(crate) fn read<'a>(source: &'a Source, found: &mut Findings, dialect: Dialect) -> (Digest, Vec<Definition<'a>>) {
    let cpp = dialect == Dialect::Cpp;
    let text = source.text.as_str();
    let (mut tokens, mut remnants) = directives::strip(text, cpp, found);
    brackets::pair(&mut tokens, &mut found.outline.problems);
    // Whatever includes a header can call its static functions.
    let extension = source.path.rsplit_once('.').map_or("", |(_, extension)| extension);
    let is_header = extension.starts_with(['h', 'H', 'i', 't']);
    let mut structure = structure::Structure::new(code::Code { text, tokens: &tokens, cpp }, is_header, found);
    // Classifying needs a class for every name, which only the grammar gives.
    structure.skim =
        (source.language == "c" && structure.found.tokens.is_none()).then(|| skim::Skim::new(tokens.len()));
    structure.read();
    structure.read_remnants(&mut remnants);
    (structure.digest, structure.landmarks)
}
