//! The results of a search for a claim.

use super::UnitRow;
use super::scores::{self, Part};
use crate::Rows;
use inquest_console::{Look, Page};
use serde::Serialize;

/// A function that may do what a claim says.
#[derive(Serialize)]
pub struct CandidateRow {
    #[serde(flatten)]
    pub unit: UnitRow,
    pub score: f32,
    /// With `--by-element`, the label of the element that it was ranked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub element: Option<String>,
    /// The elements whose words it holds, or a function that it calls does.
    pub evidence: Vec<ElementWords>,
    /// A function with the same code ranks higher.
    pub copy: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<Vec<Part>>,
}

/// The words of one element that a function holds.
#[derive(Serialize)]
pub struct ElementWords {
    pub element: String,
    pub lines: Vec<u32>,
    pub words: Vec<String>,
    /// Where the lines are, when not in the function itself.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub callee: Option<UnitRow>,
}

impl Rows for CandidateRow {
    const NOUN: &'static str = "function";

    fn render(rows: &[Self], page: &mut Page) {
        for group in rows.chunk_by(|a, b| a.element == b.element) {
            if let Some(label) = &group[0].element {
                page.line(Look::Heading, label);
            }
            for (rank, row) in (1..).zip(group) {
                let copy = if row.copy { ", a copy of one above" } else { "" };
                row.unit.put(page.rank(rank)).line(Look::Faint, format!("  {:.2}{copy}", row.score));
                for ElementWords { element, lines, words, callee } in &row.evidence {
                    let lines = lines.iter().map(u32::to_string).collect::<Vec<_>>().join(", ");
                    let place = match callee {
                        Some(callee) => format!("  in its callee {}, {}:{lines}", callee.name, callee.path),
                        None => format!("  at {lines}"),
                    };
                    page.plain(format!("     {element:8}{}", words.join(" "))).line(Look::Faint, place);
                }
                if let Some(parts) = &row.explanation {
                    scores::render(parts, 5, page);
                }
            }
        }
    }
}
