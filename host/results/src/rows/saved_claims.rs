//! The claims that a case keeps.

use super::claims::ClaimOutline;
use crate::{Render, Rows};
use inquest_analysis::claim::Worksheet;
use inquest_analysis::{Result, chart};
use inquest_case::SavedClaim;
use inquest_console::{Look, Page, count};
use inquest_documents::chart::terminal::render_row;
use serde::Serialize;

/// With this in front, a saved claim's name stands for the claim.
pub const IN_THE_CASE: &str = "case:";

/// A claim that has been saved or shown.
#[derive(Serialize)]
pub struct Saved {
    pub name: String,
    #[serde(flatten)]
    pub outline: ClaimOutline,
    /// The chart's rows for the elements whose restatement was corrected.
    pub rows: Vec<chart::Row>,
}

/// A saved claim in brief.
#[derive(Serialize)]
pub struct SavedClaimRow {
    pub name: String,
    pub time: String,
    /// How it begins.
    pub opening: String,
    pub elements: usize,
    pub restated: bool,
}

pub fn row(SavedClaim { time, name, worksheet }: SavedClaim) -> Result<SavedClaimRow> {
    let sheet = Worksheet::parse(&worksheet)?.unwrap_or_default();
    let opening = sheet.entries.first().map(|entry| entry.text.clone()).unwrap_or_default();
    Ok(SavedClaimRow { name, time, opening, elements: sheet.entries.len(), restated: sheet.is_restated() })
}

impl Render for Saved {
    fn render(&self, page: &mut Page) {
        if self.rows.is_empty() {
            self.outline.render(page);
        }
        for row in &self.rows {
            render_row(row, page);
        }
    }
}

impl Rows for SavedClaimRow {
    const NOUN: &'static str = "saved claim";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            let restated = if row.restated { "restated" } else { "not restated" };
            page.put(Look::Name, format!("{IN_THE_CASE}{}", row.name));
            page.put(Look::Faint, format!("  {}, {restated}  ", count(row.elements, "element")));
            page.line(Look::Plain, format!("{:.70}", row.opening));
        }
    }
}
