//! The results of a multisect.

use super::Citation;
use crate::{Heading, Result, Rows};
use inquest_analysis::rounded;
use inquest_console::{Look, Page, count};
use inquest_documents::chart::terminal::render_reason;
use inquest_index::Index;
use inquest_search::multisect::{self, Match, Query, Role, Scope, TermLine};
use inquest_search::{Corpus, exact};
use inquest_syntax::UnitKind;
use serde::Serialize;

/// A scope that holds the terms.
#[derive(Serialize)]
pub struct ScopeRow {
    pub scope: Scope,
    pub path: String,
    pub name: String,
    pub qualified: String,
    pub kind: Option<UnitKind>,
    pub start_line: Option<u32>,
    pub end_line: Option<u32>,
    /// The terms that it holds, as typed.
    pub matched: Vec<String>,
    /// The lines that hold them; none for a folder.
    pub lines: Vec<u32>,
    pub score: f32,
    /// One line for each term, or one for several.
    pub evidence: Vec<ScopeLine>,
    /// With `--analyze`: the model's own words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<String>,
}

/// A line that holds a term.
#[derive(Serialize)]
pub struct ScopeLine {
    pub path: String,
    #[serde(flatten)]
    pub citation: Citation,
}

/// How the terms were read.
#[derive(Serialize)]
pub struct ParsedQuery {
    pub terms: Vec<TermRow>,
    pub min: usize,
    /// With no result: the highest `--min` that gives one.
    pub workable_min: Option<usize>,
}

/// One term, and how common it is.
#[derive(Serialize)]
pub struct TermRow {
    pub text: String,
    pub role: Role,
    pub regex: bool,
    /// Counted only when there is no result.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lines: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub files: Option<usize>,
}

impl Heading for ParsedQuery {}

/// Counts each term, and says what would give a result.
pub fn explain_emptiness(corpus: Corpus, query: &Query, reading: &mut ParsedQuery) -> Result<Vec<String>> {
    let mut remarks = Vec::new();
    for (term, row) in query.terms.iter().zip(&mut reading.terms) {
        let found = exact::search(corpus, &term.pattern, 0)?;
        row.lines = Some(found.lines);
        row.files = Some(found.files);
        let spread = format!("{} in {}", count(found.lines, "line"), count(found.files, "file"));
        remarks.push(format!("  {}{}: {spread}", term.role.prefix(), term.quoted()));
    }
    reading.workable_min = multisect::workable_min(corpus, query)?;
    remarks.push(match reading.workable_min {
        Some(min) => format!("--min {min} would give results."),
        None => "No --min would give a result.".into(),
    });
    Ok(remarks)
}

pub fn row(index: &Index, query: &Query, found: &Match) -> Result<ScopeRow> {
    let unit = found.unit.map(|unit| index.unit(unit));
    let is_held = |term: &usize| found.occurrences.iter().any(|occurrence| occurrence.term == *term);
    let mut lines = Vec::new();
    if found.scope != Scope::Folder {
        lines.extend(found.occurrences.iter().map(|occurrence| occurrence.line));
        lines.dedup();
    }
    let evidence = |TermLine { file, line, text, marks }| ScopeLine {
        path: file.path().to_owned(),
        citation: Citation { line, text, marks },
    };
    Ok(ScopeRow {
        scope: found.scope,
        path: found.path.clone(),
        name: found.name.clone(),
        qualified: unit.map_or(found.name.as_str(), |unit| unit.qualified()).to_owned(),
        kind: unit.map(|unit| unit.kind()),
        start_line: unit.map(|unit| unit.start_line()),
        end_line: unit.map(|unit| unit.end_line()),
        matched: (0..query.terms.len()).filter(is_held).map(|term| query.terms[term].text.clone()).collect(),
        lines,
        score: rounded(found.score),
        evidence: multisect::telling_lines(index, query, found)?.into_iter().map(evidence).collect(),
        explanation: None,
    })
}

impl Rows for ScopeRow {
    const NOUN: &'static str = "scope";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.number().put(Look::Faint, format!("{:9}", row.scope.name()));
            match (row.scope, row.start_line.zip(row.end_line)) {
                (Scope::Folder, _) => page.put(Look::Path, format!("{}/", row.path)),
                (Scope::File, _) => page.put(Look::Path, &row.path),
                (_, Some((start, end))) => {
                    page.place(&row.path, format!("{start}-{end}")).plain("  ").put(Look::Name, &row.qualified)
                }
                (_, None) => page.put(Look::Path, &row.path).plain("  ").put(Look::Name, &row.qualified),
            };
            page.line(Look::Faint, format!("  ({})", row.matched.join(", ")));
            for ScopeLine { path, citation } in &row.evidence {
                if row.scope == Scope::Folder {
                    page.indent(11).place(path, citation.line).plain("  ").code(&citation.text, &citation.marks);
                } else {
                    citation.render(9, page);
                }
            }
            render_reason(row.explanation.as_deref().unwrap_or_default(), page);
        }
    }
}
