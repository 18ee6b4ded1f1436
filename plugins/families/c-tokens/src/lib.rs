//! C, C++ and the C in Objective-C, before the grammar sees them.
//!
//! Unexpanded macros and conditionals lead a grammar's error recovery to lose functions and to invent them, while
//! brackets and the few tokens before a brace are rarely misread. So directives, literals and the extents of functions
//! and classes are read here, from tokens. The grammar gets a [`Digest`] of what remains, from which it learns
//! variables, types and calls; `#define` lines, prototypes and tables of constants never reach it.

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
mod structure;
mod words;

pub use digest::Digest;
pub use words::POINTERS;

use code::Code;
use inquest_outline::{Definition, Findings, Grammar, Language, Parsed, Tree};
use inquest_plugin::parsing::Source;
use structure::{Skim, Structure};

/// Whose keywords a text has.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    C,
    Cpp,
}

/// What the tokens of a file showed, and what is left for the grammar.
pub struct Reading<'a> {
    pub digest: Digest,
    /// Namespaces, classes and functions, in source order.
    pub landmarks: Vec<Definition<'a>>,
}

impl<'a> Reading<'a> {
    /// Gives the digest of `text` to the grammar.
    pub fn parse(self, language: &Language, grammar: &'a Grammar, text: &'a str) -> Result<Parsed<'a>, String> {
        let Reading { digest, landmarks } = self;
        let tree = Tree::parse(language, grammar, text, digest.bytes(), |start, end| digest.original(start, end))?;
        Ok(Parsed { tree, landmarks })
    }
}

/// Reads a file, and leaves all its statements to the grammar.
pub fn read<'a>(source: &'a Source, dialect: Dialect, found: &mut Findings) -> Reading<'a> {
    read_tokens(source, dialect, Statements::Parsed, found)
}

/// Reads a C file, and for speed keeps from the grammar the statements that declare nothing.
pub fn skim<'a>(source: &'a Source, found: &mut Findings) -> Reading<'a> {
    // Classifying needs a class for every name, which only the grammar gives.
    let statements = if found.tokens.is_some() { Statements::Parsed } else { Statements::Skimmed };
    read_tokens(source, Dialect::C, statements, found)
}

/// How plain statements are read.
#[derive(Clone, Copy, PartialEq)]
enum Statements {
    Parsed,
    Skimmed,
}

fn read_tokens<'a>(source: &'a Source, dialect: Dialect, statements: Statements, found: &mut Findings) -> Reading<'a> {
    let text = source.text.as_str();
    let cpp = dialect == Dialect::Cpp;
    let (mut tokens, mut remnants) = directives::strip(text, cpp, found);
    brackets::pair(&mut tokens, &mut found.outline.problems);
    // Whatever includes a header can call its static functions.
    let extension = source.path.rsplit_once('.').map_or("", |(_, extension)| extension);
    let is_header = extension.starts_with(['h', 'H', 'i', 't']);
    let mut structure = Structure::new(Code { text, tokens: &tokens, cpp }, is_header, found);
    if statements == Statements::Skimmed {
        structure.skim = Some(Skim::new(tokens.len()));
    }
    structure.read();
    structure.read_remnants(&mut remnants);
    Reading { digest: structure.digest, landmarks: structure.landmarks }
}
