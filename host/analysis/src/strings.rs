//! String literals by kind. The `strings` masker tells the kinds, so a model and an analyst see the same ones.

use crate::Result;
use inquest_index::FileRef;
use inquest_sandbox::{Sandbox, Snippet};
use inquest_search::Corpus;
use inquest_search::naming::NameFilter;
use inquest_syntax::{Span, Token, TokenClass};
use rayon::prelude::*;

pub const PLAIN_TEXT: &str = "text";
pub const KINDS: [&str; 9] = ["sql", "url", "path", "format", "prompt", "regex", "json", "markup", PLAIN_TEXT];

/// A string in the code, with its quotes.
pub struct Literal<'a> {
    pub kind: &'static str,
    pub file: FileRef<'a>,
    pub span: Span,
}

/// The literals of these kinds whose text passes the filter, in the order of [`KINDS`].
pub fn find<'a>(corpus: Corpus<'a>, sandbox: &Sandbox, text: &NameFilter, kinds: &[&str]) -> Result<Vec<Literal<'a>>> {
    let mut files = corpus.index.files_by_path();
    files.retain(|&file| file.has_structure() && corpus.filter.admits_file(file));
    let in_file = |file: FileRef<'a>| {
        let source = file.text()?;
        let mut spans = file.outline()?.strings;
        spans.retain(|span| text.admits(span.of(&source)) && corpus.filter.admits_offset(file, span.start));
        let told = kinds_of(sandbox, &source, &spans)?.into_iter().zip(spans);
        Ok(told.filter(|(kind, _)| kinds.contains(kind)).map(|(kind, span)| Literal { kind, file, span }).collect())
    };
    let each: Vec<Vec<Literal>> = files.into_par_iter().map(in_file).collect::<Result<_>>()?;
    let mut found: Vec<_> = each.into_iter().flatten().collect();
    found.sort_by_cached_key(|literal| KINDS.iter().position(|kind| *kind == literal.kind));
    Ok(found)
}

/// A literal's kind is read off the placeholder that it is masked with.
fn kinds_of(sandbox: &Sandbox, source: &str, spans: &[Span]) -> Result<Vec<&'static str>> {
    if spans.is_empty() {
        return Ok(Vec::new());
    }
    let snippet = |span: &Span| Snippet {
        text: span.of(source).to_owned(),
        tokens: vec![Token { span: Span::new(0, span.len()), class: TokenClass::String }],
    };
    let masked = sandbox.mask("strings", &spans.iter().map(snippet).collect::<Vec<_>>(), &[])?;
    let kind_of = |text: &String| KINDS.into_iter().find(|kind| text.contains(&format!("{}_", kind.to_uppercase())));
    Ok(masked.texts.iter().map(|text| kind_of(text).unwrap_or(PLAIN_TEXT)).collect())
}
