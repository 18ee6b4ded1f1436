//! Adds to a chart what the analyst has written and printed.

use super::content::{Assessment, Chart, Evidence};
use super::files::sha256_of;
use crate::claim::Worksheet;
use inquest_case::{Caption, Casework, PageFinder};
use inquest_index::Index;

impl Chart {
    /// `sheet` holds the claims that it charts.
    pub fn annotate(&mut self, index: &Index, sheet: &Worksheet, work: &Casework) {
        self.caption = caption(sheet, work);
        self.constructions = sheet.constructions.clone();
        for row in &mut self.rows {
            row.assessment = finding_on(&row.text, work);
            row.structure = structure_of(&row.text, work);
            row.refers_back = sheet.reference_at(&row.label);
            for evidence in &mut row.evidence {
                add_remarks(evidence, &row.text, work);
                cite_pages(index, evidence, work);
            }
        }
    }
}

pub(super) fn caption(sheet: &Worksheet, work: &Casework) -> Caption {
    Caption { patent: sheet.patent.clone(), legend: work.legend().to_owned(), ..work.caption.clone() }
}

pub(super) fn finding_on(element: &str, work: &Casework) -> Option<Assessment> {
    work.assessment_of(element).map(|it| Assessment { finding: it.finding, because: it.because.clone() })
}

pub(super) fn structure_of(element: &str, work: &Casework) -> Option<String> {
    work.assessment_of(element).map(|it| it.structure.clone()).filter(|structure| !structure.is_empty())
}

pub(super) fn cite_pages(index: &Index, evidence: &mut Evidence, work: &Casework) {
    let lines: Vec<u32> = evidence.citations.iter().map(|quote| quote.line).collect();
    let found = PageFinder(&work.prints).labels(&evidence.path, &sha256_of(index, &evidence.path), &lines);
    for (quote, labels) in evidence.citations.iter_mut().zip(found) {
        quote.page = labels.first().cloned();
        evidence.pages.extend(labels);
    }
    evidence.pages.sort();
    evidence.pages.dedup();
}

/// Gives each accepted line its remark, and the function all of them, each once.
fn add_remarks(evidence: &mut Evidence, element: &str, work: &Casework) {
    let mut remarks: Vec<&str> = Vec::new();
    for quote in evidence.citations.iter_mut().filter(|quote| quote.accepted == Some(true)) {
        let mut on_line = work.reviews.iter().filter(|it| it.line == quote.line && it.path == evidence.path);
        let Some(review) = on_line.find(|it| it.is_on(element) && !it.remark.is_empty()) else { continue };
        quote.remark = Some(review.remark.clone());
        if !remarks.contains(&review.remark.as_str()) {
            remarks.push(&review.remark);
        }
    }
    evidence.remark = remarks.join("\n");
}
