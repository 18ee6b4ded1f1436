//! One row for each function that a model has read against a claim.

use super::unit::UnitRow;
use crate::listing::Rows;
use inquest_analysis::assess::Verdict;
use inquest_analysis::check::ModelStanding;
use inquest_analysis::findings::{self, CitedLine, Finding, Findings};
use inquest_console::{Look, Page};
use inquest_documents::chart::terminal::{render_caution, render_labelled, render_reason, render_verdict};
use inquest_documents::chart::wording::GAP;
use inquest_index::UnitRef;
use serde::Serialize;

/// A function, and what was found in it for each element.
#[derive(Serialize)]
pub struct FindingsRow {
    #[serde(flatten)]
    unit: UnitRow,
    score: Option<f32>,
    assessed: bool,
    /// The callees that the model was shown with it.
    callees: Vec<UnitRow>,
    /// How many parts the model had to read it in.
    parts: usize,
    elements: Vec<Finding>,
    beyond: Vec<Finding>,
    /// Elements judged PRESENT, and PARTIAL.
    present: usize,
    partial: usize,
    summary: String,
    #[serde(skip)]
    standing: Option<ModelStanding>,
}

impl FindingsRow {
    pub fn new(unit: UnitRef, score: Option<f32>, found: Findings, standing: Option<ModelStanding>) -> Self {
        Self {
            unit: unit.into(),
            score,
            assessed: standing.is_some(),
            callees: found.callees.iter().map(|&callee| unit.file().index().unit(callee).into()).collect(),
            parts: found.parts,
            present: findings::count_with(&found.elements, Verdict::Present),
            partial: findings::count_with(&found.elements, Verdict::Partial),
            summary: findings::summary(&found.elements),
            elements: found.elements,
            beyond: found.beyond,
            standing,
        }
    }

    fn render_one(&self, page: &mut Page) {
        self.unit.heading(page);
        for callee in &self.callees {
            callee.heading(page.put(Look::Faint, "  with "));
        }
        if self.parts > 1 {
            page.line(Look::Faint, format!("Read in {} parts; each element shows its strongest verdict.", self.parts));
        }
        for (position, finding) in self.elements.iter().chain(&self.beyond).enumerate() {
            render_labelled(&finding.label, &finding.text, page);
            if position < self.elements.len() {
                render_verdict(finding.verdict, finding.probability, page);
                render_caution(&finding.caution, page);
            }
            self.render_citations(&finding.citations, page);
            render_reason(&finding.reason, page);
        }
        if let Some(standing) = self.standing.filter(|&standing| standing != ModelStanding::Passed) {
            page.put(Look::Caution, format!("The model {}, and says: ", standing.describe()));
        }
        page.line(Look::Heading, &self.summary);
    }

    fn render_citations(&self, citations: &[CitedLine], page: &mut Page) {
        for group in citations.chunk_by(|a, b| a.unit == b.unit) {
            if let Some(callee) = self.callees.iter().find(|callee| callee.id == group[0].unit) {
                callee.put(page.indent(8)).end();
            }
            for (position, run) in group.chunk_by(|a, b| a.line + 1 == b.line).enumerate() {
                if position > 0 {
                    page.line(Look::Faint, format!("{GAP:>13}"));
                }
                for cited in run {
                    page.put(Look::Number, format!("{:>13}", cited.line)).plain("  ").code(&cited.text, &cited.marks);
                }
            }
        }
    }
}

impl Rows for FindingsRow {
    const NOUN: &'static str = "function";

    fn render(rows: &[Self], page: &mut Page) {
        for (position, row) in rows.iter().enumerate() {
            if position > 0 {
                page.end();
            }
            row.render_one(page);
        }
    }
}
