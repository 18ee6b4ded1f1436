//! The results of a question.

use super::scores::{self, Part};
use super::{Citation, UnitRow};
use crate::{Result, Rows};
use inquest_analysis::evidence::Clues;
use inquest_analysis::notes::PlacedNote;
use inquest_analysis::rounded;
use inquest_console::{Look, Page};
use inquest_index::UnitRef;
use inquest_syntax::{Lines, UnitKind};
use serde::Serialize;

/// A unit that may answer a question.
#[derive(Serialize)]
pub struct AnswerRow {
    #[serde(flatten)]
    pub unit: UnitRow,
    pub score: f32,
    /// The lines that hold most of the question's words.
    pub evidence: Vec<Citation>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub tags: Vec<String>,
    /// With `--notes`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// For a result of `--expand`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub called_by: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<Vec<Part>>,
}

pub fn row(unit: UnitRef, score: f32, clues: &Clues, notes: &[PlacedNote]) -> Result<AnswerRow> {
    let source = unit.file().text()?;
    let mut signs = clues.signs(unit, &source).pop().unwrap_or_default();
    signs.sort_by(|a, b| b.worth.total_cmp(&a.worth));
    let best = signs.first().map(|sign| {
        let text = Lines::new(&source).text(sign.line);
        Citation { line: sign.line, text: text.to_owned(), marks: sign.marks(text) }
    });
    let is_document = matches!(unit.kind(), UnitKind::Section | UnitKind::File);
    let mut tags = if is_document { unit.file().outline()?.tags } else { Vec::new() };
    let own = || notes.iter().filter(|placed| placed.is_on(unit.id)).map(|placed| &placed.note);
    tags.extend(own().flat_map(|note| note.tags.clone()));
    Ok(AnswerRow {
        unit: unit.into(),
        score: rounded(score),
        evidence: best.into_iter().collect(),
        tags,
        notes: own().map(|note| note.text.clone()).filter(|text| !text.is_empty()).collect(),
        called_by: None,
        explanation: None,
    })
}

impl Rows for AnswerRow {
    const NOUN: &'static str = "result";

    fn render(rows: &[Self], page: &mut Page) {
        for (rank, row) in (1..).zip(rows) {
            let why = row.called_by.as_ref().map_or(format!("{:.2}", row.score), |it| format!("called by {it}"));
            let tags: String = row.tags.iter().map(|tag| format!(" #{tag}")).collect();
            row.unit.put(page.rank(rank)).line(Look::Faint, format!("  {}, {why}{tags}", row.unit.kind.name()));
            for citation in &row.evidence {
                citation.render(5, page);
            }
            for note in &row.notes {
                page.put(Look::Faint, "     Note:  ").paragraph(12, Look::Plain, note);
            }
            if let Some(parts) = &row.explanation {
                scores::render(parts, 5, page);
            }
        }
    }
}
