//! Turns a tree-sitter grammar and a [`Language`] table into an Inquest parser.
//!
//! Every call runs in a fresh instance, so nothing is compiled at start-up: one cursor walk copies the syntax tree into
//! an array, and one pass over that array acts on the role that the table gives each kind of node. A parser's whole
//! crate is:
//!
//! ```text
//! inquest_outline::parser!(inquest_outline::languages::GO, |_| tree_sitter_go::LANGUAGE.into());
//! ```

#[cfg(any(test, target_arch = "wasm32"))]
mod allocator;
mod bindings;
mod calls;
mod comments;
mod embedded;
mod language;
pub mod languages;
mod numbers;
mod preprocess;
mod reader;
mod recovery;
mod scopes;
mod scripting;
mod tree;
mod types;
mod units;

pub use embedded::Dialect;
pub use inquest_plugin as plugin;
pub use language::Language;
pub use tree_sitter::Language as Grammar;

use plugin::parsing::{Outline, Source};
use plugin::text::{Span, Token, TokenClass};
use reader::{Findings, Reader};
use recovery::shell::Script;
use tree::Tree;

/// How often a text is parsed again with parts of it blanked.
const MENDING_ROUNDS: usize = 3;

/// The structure of a file.
pub fn parse(language: &Language, grammar: &Grammar, source: &Source) -> Result<Outline, String> {
    Ok(read(language, grammar, source, Findings::without_tokens())?.outline)
}

/// The tokens of a file, in order and without overlap.
pub fn classify(language: &Language, grammar: &Grammar, source: &Source) -> Result<Vec<Token>, String> {
    let found = read(language, grammar, source, Findings::with_tokens())?;
    let mut tokens = found.tokens.unwrap_or_default();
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
    // Some grammars count the sigil of `@name` in.
    for token in &mut tokens {
        if !matches!(token.class, TokenClass::Comment | TokenClass::String | TokenClass::Keyword) {
            let name = tree::slice(&source.text, token.span.start, token.span.end).trim_start_matches('@');
            token.span.start = if name.is_empty() { token.span.start } else { token.span.end - name.len() as u32 };
        }
    }
    if source.language == "jupyter" {
        tokens = embedded::spare_json(&source.text, &tokens);
    } else if !found.outline.problems.is_empty() {
        recovery::classify_skipped(&source.text, &found.outline.problems, &mut tokens);
    }
    Ok(tokens)
}

fn read(language: &Language, grammar: &Grammar, source: &Source, mut found: Findings) -> Result<Findings, String> {
    let text = source.text.as_str();
    if text.len() > i32::MAX as usize {
        return Err("the text is over 2 GB long".into());
    }

    let excerpt = embedded::excerpt(source, &mut found);
    // What surrounds embedded code describes no unit.
    let surroundings = std::mem::take(&mut found.outline.comments);
    let (tree, landmarks) = match (excerpt, language.preprocess) {
        (Some(code), _) => {
            (Tree::parse(language, grammar, text, code.bytes(), |start, end| code.original(start, end))?, Vec::new())
        }
        (None, Some(preprocess)) => {
            let (digest, landmarks) = preprocess(source, &mut found);
            (Tree::parse(language, grammar, text, digest.bytes(), |start, end| digest.original(start, end))?, landmarks)
        }
        (None, None) if source.language == "bash" => {
            let same = |start, end| Span { start, end };
            let tree = Tree::parse(language, grammar, text, text.as_bytes(), same)?;
            if tree.problems.is_empty() {
                (tree, Vec::new())
            } else {
                let script = Script::read(text, &mut found);
                (Tree::parse_pieces(language, grammar, text, &script.bytes, &script.cuts, same)?, script.functions)
            }
        }
        (None, None) => (parse_mended(language, grammar, text, &mut found)?, Vec::new()),
    };
    found.outline.problems.extend(&tree.problems);
    let mut found = Reader::new(language, text, &tree, found).read(landmarks);
    merge(text, &mut found.outline.problems);
    units::nest(&mut found.outline.units);
    if source.language == "vue" {
        embedded::gather_component(source, &mut found.outline);
    }
    comments::attach(text, &mut found.outline);
    if !surroundings.is_empty() {
        found.outline.comments.extend(surroundings);
        found.outline.comments.sort_by_key(|comment| comment.start);
    }
    Ok(found)
}

/// Parses, then blanks what hides code from the grammar and parses again, for as long as that does no harm.
fn parse_mended<'a>(
    language: &Language,
    grammar: &'a Grammar,
    text: &'a str,
    found: &mut Findings,
) -> Result<Tree<'a>, String> {
    let parse = |bytes: &[u8]| Tree::parse(language, grammar, text, bytes, |start, end| Span { start, end });
    let mut tree = parse(text.as_bytes())?;
    let mut blanks = if tree.problems.is_empty() { Vec::new() } else { conflict_markers(text) };
    found.outline.problems.extend(&blanks);
    let mut bytes = Vec::new();
    for _ in 0..MENDING_ROUNDS {
        blanks.extend((language.wrappers)(tree.root()));
        if blanks.is_empty() {
            break;
        }
        if bytes.is_empty() {
            bytes.extend(text.as_bytes());
        }
        for blank in blanks.drain(..) {
            bytes[blank.start as usize..blank.end as usize].fill(b' ');
        }
        let mended = parse(&bytes)?;
        if mended.problems.len() > tree.problems.len() {
            break;
        }
        tree = mended;
    }
    Ok(tree)
}

fn conflict_markers(text: &str) -> Vec<Span> {
    let mut markers = Vec::new();
    let mut start = 0;
    let mut inside = false;
    for line in text.split('\n') {
        inside |= line.starts_with("<<<<<<< ");
        if inside && ["<<<<<<< ", "||||||| ", "=======", ">>>>>>> "].iter().any(|marker| line.starts_with(marker)) {
            markers.push(Span { start, end: start + line.len() as u32 });
            inside = !line.starts_with('>');
        }
        start += line.len() as u32 + 1;
    }
    markers
}

/// Leaves one problem for each run of lines.
fn merge(text: &str, spans: &mut Vec<Span>) {
    spans.sort_by_key(|span| span.start);
    spans.dedup_by(|next, kept| {
        let touching = !tree::slice(text, kept.end, next.start).contains('\n');
        if touching {
            kept.end = kept.end.max(next.end);
        }
        touching
    });
}

/// Makes the crate a parser component, from a [`Language`] and a function that picks the [`Grammar`] for a source,
/// or from one function that picks both.
#[macro_export]
macro_rules! parser {
    ($language:expr, $grammar:expr) => {
        $crate::parser!(|source| {
            const GRAMMAR: fn(&$crate::plugin::parsing::Source) -> $crate::Grammar = $grammar;
            (&$language, GRAMMAR(source))
        });
    };
    ($choose:expr) => {
        /// The component's exports.
        pub struct Parser;

        const _: () = {
            use $crate::plugin::parsing::{Guest, Outline, Source};
            use $crate::plugin::text::Token;

            static CHOOSE: fn(&Source) -> (&'static $crate::Language, $crate::Grammar) = $choose;

            impl Guest for Parser {
                fn parse(source: Source) -> Result<Outline, String> {
                    let (language, grammar) = CHOOSE(&source);
                    $crate::parse(language, &grammar, &source)
                }

                fn classify(source: Source) -> Result<Vec<Token>, String> {
                    let (language, grammar) = CHOOSE(&source);
                    $crate::classify(language, &grammar, &source)
                }
            }
        };

        $crate::plugin::export_parser!(Parser);
    };
}
