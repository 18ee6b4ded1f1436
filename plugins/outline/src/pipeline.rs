//! The steps from a file's text to its outline and its tokens.

use crate::findings::Findings;
use crate::language::{Language, Parsed};
use crate::reader::Reader;
use crate::spans::slice;
use crate::tree::Tree;
use crate::{comments, definition, mending, tokens};
use inquest_plugin::parsing::{Outline, Source};
use inquest_plugin::text::{Span, Token};
use tree_sitter::Language as Grammar;

/// The structure of a file.
pub fn parse(language: &Language, grammar: &Grammar, source: &Source) -> Result<Outline, String> {
    Ok(read(language, grammar, source, Findings::without_tokens())?.outline)
}

/// The tokens of a file, in order and without overlap.
pub fn classify(language: &Language, grammar: &Grammar, source: &Source) -> Result<Vec<Token>, String> {
    let found = read(language, grammar, source, Findings::with_tokens())?;
    let mut tokens = found.tokens.unwrap_or_default();
    tokens::put_in_order(&mut tokens);
    tokens::trim_sigils(&source.text, &mut tokens);
    (language.revise_tokens)(&source.text, &found.outline.problems, &mut tokens);
    Ok(tokens)
}

fn read(language: &Language, grammar: &Grammar, source: &Source, mut found: Findings) -> Result<Findings, String> {
    let text = source.text.as_str();
    if text.len() > i32::MAX as usize {
        return Err("the text is over 2 GB long".into());
    }
    let excerpt = language.excerpt.map(|extract| extract(text, &mut found));
    // What surrounds embedded code describes no unit.
    let surroundings = std::mem::take(&mut found.outline.comments);
    let Parsed { tree, landmarks } = if let Some(code) = excerpt {
        Tree::parse(language, grammar, text, code.bytes(), |start, end| code.original(start, end))?.into()
    } else if let Some(parse) = language.parse {
        parse(language, grammar, source, &mut found)?
    } else {
        mending::parse(language, grammar, text, &mut found)?.into()
    };
    found.outline.problems.extend(&tree.problems);
    let mut found = Reader::new(language, text, &tree, found).read(landmarks);
    merge_problems(text, &mut found.outline.problems);
    definition::nest(&mut found.outline.units);
    (language.revise_outline)(source, &mut found.outline);
    comments::attach(text, &mut found.outline);
    if !surroundings.is_empty() {
        found.outline.comments.extend(surroundings);
        found.outline.comments.sort_by_key(|comment| comment.start);
    }
    Ok(found)
}

/// Leaves one problem for each run of lines.
fn merge_problems(text: &str, problems: &mut Vec<Span>) {
    problems.sort_by_key(|span| span.start);
    problems.dedup_by(|next, kept| {
        let touching = !slice(text, kept.end, next.start).contains('\n');
        if touching {
            kept.end = kept.end.max(next.end);
        }
        touching
    });
}
