//! Makes a chart of only what the analyst has accepted and written. Nothing is searched for, and no model is asked.

use super::annotation::{caption, cite_pages, finding_on, structure_of};
use super::citations::{self, Citation};
use super::content::{Evidence, FinalChart, FinalRow, LapsedCitation, Quote, SOURCE_LEFT_OUT};
use super::decisions::files_unless_lapsed;
use super::files::cited_files;
use crate::claim::{Worksheet, WorksheetElement};
use inquest_case::{Caption, Casework, Conclusion, Review};
use inquest_index::Index;
use inquest_syntax::ElementFlag;

/// Whether a chart quotes its lines, or cites them by number alone.
#[derive(Clone, Copy, PartialEq)]
pub enum SourceText {
    Quoted,
    Withheld,
}

impl FinalChart {
    pub fn new(index: &Index, sheet: &Worksheet, work: &Casework, source: SourceText) -> Self {
        let mut chart = Self {
            title: "Claim chart".into(),
            caption: caption(sheet, work),
            constructions: sheet.constructions.clone(),
            ..Self::default()
        };
        for entry in &sheet.entries {
            let citations = citations::of_element(index, &work.reviews, &entry.text);
            let refers_back = sheet.reference_at(&entry.label);
            let mut row = FinalRow {
                label: entry.label.clone(),
                text: entry.text.clone(),
                assessment: finding_on(&entry.text, work),
                is_means_plus_function: entry.flags.contains(&ElementFlag::MeansPlusFunction),
                structure: structure_of(&entry.text, work),
                only_names_parent: refers_back.is_some() && entry.flags.contains(&ElementFlag::Preamble),
                refers_back,
                evidence: citations.iter().map(|citation| evidence(citation, source)).collect(),
            };
            for evidence in &mut row.evidence {
                cite_pages(index, evidence, work);
            }
            if is_open(&row, entry) {
                chart.open.push(row.label.clone());
            }
            chart.lapsed.extend(lapsed(index, entry, &work.reviews));
            chart.rows.push(row);
        }
        chart.files = cited_files(index, chart.rows.iter().flat_map(|row| &row.evidence));
        chart.notices = chart.notices(source);
        chart
    }

    /// What is left to do before it is served.
    pub fn advice(&self) -> Vec<String> {
        let mut advice = self.notices(SourceText::Quoted);
        let Caption { matter, patent, product, .. } = &self.caption;
        let parts = [("--matter", matter), ("--patent", patent), ("--product", product)];
        let missing: Vec<&str> = parts.iter().filter(|(_, part)| part.is_empty()).map(|(flag, _)| *flag).collect();
        if !missing.is_empty() {
            advice.push(format!("The caption is not complete; give {}.", missing.join(", ")));
        }
        let citations = self.rows.iter().flat_map(|row| &row.evidence);
        let unprinted = citations.filter(|it| it.citations.iter().any(|quote| quote.page.is_none())).count();
        if unprinted > 0 {
            let unprinted = inquest_console::count(unprinted, "citation");
            advice.push(format!("No page is printed yet for {unprinted}; run `print --cited CLAIM`, and chart again."));
        }
        advice
    }

    fn notices(&self, source: SourceText) -> Vec<String> {
        let mut notices = Vec::new();
        if !self.open.is_empty() {
            notices.push(format!("Still open: {}.", self.open.join(", ")));
        }
        if !self.lapsed.is_empty() {
            let name =
                |it: &LapsedCitation| format!("{} for {}", place(&it.path, it.start_line, it.end_line), it.label);
            let names: Vec<String> = self.lapsed.iter().map(name).collect();
            notices.push(format!("Lapsed and left out, because the code has changed: {}.", names.join("; ")));
        }
        if source == SourceText::Withheld {
            notices.push(SOURCE_LEFT_OUT.into());
        }
        notices
    }
}

fn place(path: &str, first: u32, last: u32) -> String {
    if first == last { format!("{path}:{first}") } else { format!("{path}:{first}-{last}") }
}

/// A finding that an element is present needs a citation, unless the element is a preamble or rules something out.
fn is_open(row: &FinalRow, entry: &WorksheetElement) -> bool {
    let needs_no_code = entry.flags.iter().any(|flag| matches!(flag, ElementFlag::Preamble | ElementFlag::Negative));
    let lacks_structure = row.is_means_plus_function && row.structure.is_none();
    match row.assessment.as_ref().map(|assessment| assessment.finding) {
        None => !row.only_names_parent,
        Some(Conclusion::Open) => true,
        Some(Conclusion::Absent) => false,
        Some(Conclusion::Literal | Conclusion::Equivalent) => {
            lacks_structure || (row.evidence.is_empty() && !needs_no_code)
        }
    }
}

fn evidence(citation: &Citation, source: SourceText) -> Evidence {
    let quote = |review: &Review| Quote {
        line: review.line,
        text: (source == SourceText::Quoted).then(|| review.text.clone()),
        accepted: Some(true),
        ..Quote::default()
    };
    Evidence {
        path: citation.file.path().to_owned(),
        function: citation.unit.map(|unit| unit.qualified().to_owned()).unwrap_or_default(),
        start_line: citation.first_line(),
        end_line: citation.last_line(),
        citations: citation.lines.iter().map(quote).collect(),
        remark: citation.remark().to_owned(),
        ..Evidence::default()
    }
}

fn lapsed(index: &Index, entry: &WorksheetElement, reviews: &[Review]) -> Vec<LapsedCitation> {
    let accepted: Vec<Review> = reviews.iter().filter(|it| it.accepted && it.is_on(&entry.text)).cloned().collect();
    let files = files_unless_lapsed(index, &accepted);
    let gone = accepted.iter().zip(files).filter(|(_, file)| file.is_none());
    let mut lines: Vec<(&str, u32)> = gone.map(|(review, _)| (review.path.as_str(), review.line)).collect();
    lines.sort_unstable();
    let citation = |run: &[(&str, u32)]| LapsedCitation {
        label: entry.label.clone(),
        path: run[0].0.to_owned(),
        start_line: run[0].1,
        end_line: run[run.len() - 1].1,
    };
    lines.chunk_by(|a, b| a.0 == b.0 && a.1 + 1 == b.1).map(citation).collect()
}
