//! String literals by kind. The `strings` masker tells the kinds, so a model and an analyst see the same ones.

use super::units::NameFilter;
use crate::listing::{Listing, Rows, Selection};
use crate::quoting::Quoter;
use crate::{Context, Look, Page, Result};
use clap::Args;
use clap::builder::PossibleValuesParser;
use inquest_index::FileRef;
use inquest_sandbox::{Piece, Sandbox};
use inquest_syntax::{Span, Token, TokenClass};
use rayon::prelude::*;
use serde::Serialize;

const KINDS: [&str; 9] = ["sql", "url", "path", "format", "prompt", "regex", "json", "markup", "text"];

#[derive(Args, Debug)]
pub struct Request {
    /// Only strings that hold this text
    filter: Option<String>,
    /// Only these kinds. By default, all but plain text, unless there is a filter
    #[arg(long, value_delimiter = ',', ignore_case = true, value_parser = PossibleValuesParser::new(KINDS))]
    kind: Vec<String>,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
pub struct Row {
    kind: &'static str,
    /// With its quotes.
    text: String,
    path: String,
    line: u32,
    function: Option<String>,
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Listing<Row>> {
        let (index, sandbox, text) =
            (context.index()?, context.sandbox()?, NameFilter::new(self.filter.as_deref(), context)?);
        let filter = self.selection.filter(context, &index)?;
        let is_wanted = |kind: &str| {
            if self.kind.is_empty() {
                kind != "text" || self.filter.is_some()
            } else {
                self.kind.iter().any(|it| it.eq_ignore_ascii_case(kind))
            }
        };
        let mut files = index.files_by_path();
        files.retain(|&file| file.has_structure() && filter.admits_file(file));
        let each = files.into_par_iter().map(|file| {
            let source = file.text()?;
            let mut spans = file.outline()?.strings;
            spans.retain(|span| text.admits(span.of(&source)) && filter.admits_offset(file, span.start));
            let kinds = kinds(sandbox, &source, &spans)?.into_iter().zip(spans);
            Ok(kinds.filter(|&(kind, _)| is_wanted(KINDS[kind])).map(|(kind, span)| (kind, file, span)).collect())
        });
        let mut found: Vec<(usize, FileRef, Span)> = each.collect::<Result<Vec<Vec<_>>>>()?.concat();
        found.sort_by_key(|&(kind, ..)| kind);

        let mut quoter = Quoter::default();
        let rows = found.iter().take(self.selection.limit(context, 200)).map(|&(kind, file, span)| {
            let (line, function) =
                (quoter.line(file, span.start)?, file.function_at(span.start).map(|unit| unit.name().to_owned()));
            Ok(Row {
                kind: KINDS[kind],
                text: span.of(quoter.text()).to_owned(),
                path: file.path().to_owned(),
                line,
                function,
            })
        });
        Ok(Listing::new(found.len(), rows.collect::<Result<_>>()?))
    }
}

/// Positions in `KINDS`, read off the placeholders.
fn kinds(sandbox: &Sandbox, source: &str, spans: &[Span]) -> Result<Vec<usize>> {
    let piece = |span: &Span| Piece {
        text: span.of(source).to_owned(),
        tokens: vec![Token { span: Span::new(0, span.len()), class: TokenClass::String }],
    };
    let masked = if spans.is_empty() {
        Vec::new()
    } else {
        sandbox.mask("strings", &spans.iter().map(piece).collect::<Vec<_>>(), &[])?.texts
    };
    let kind = |masked: &String| {
        KINDS.iter().position(|kind| masked.contains(&format!("{}_", kind.to_uppercase()))).unwrap_or(KINDS.len() - 1)
    };
    Ok(masked.iter().map(kind).collect())
}

impl Rows for Row {
    const NOUN: &'static str = "string";

    fn render(rows: &[Self], page: &mut Page) {
        rows.iter().for_each(|row| {
            _ = page
                .number()
                .put(Look::Faint, format!("{:7}", row.kind))
                .place(&row.path, row.line)
                .plain("  ")
                .code(&row.text, &[])
        });
    }
}
