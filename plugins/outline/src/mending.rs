//! The usual way to parse: the text as it is, and then without what keeps the grammar from reading it.

use crate::findings::Findings;
use crate::language::Language;
use crate::tree::Tree;
use inquest_plugin::text::Span;
use tree_sitter::Language as Grammar;

/// How often a text is parsed again with parts of it blanked.
const MENDING_ROUNDS: usize = 3;

/// Parses, then blanks what hides code from the grammar and parses again, for as long as that does no harm.
pub(crate) fn parse<'a>(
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
