//! The analyst's decisions and findings, as they are listed.

use crate::Rows;
use inquest_analysis::chart::decisions;
use inquest_analysis::elements::KnownElements;
use inquest_case::{ElementAssessment, Review};
use inquest_console::{Look, Page};
use inquest_documents::chart::terminal::render_labelled;
use inquest_documents::chart::wording;
use inquest_index::Index;
use serde::Serialize;

const INDENT: usize = 8;

/// A decision on one line.
#[derive(Serialize)]
pub struct DecisionRow {
    #[serde(flatten)]
    review: Review,
    /// Its element's, in the claim at hand.
    label: Option<String>,
    /// The line no longer says what it did, so the decision does not count.
    lapsed: bool,
}

impl DecisionRow {
    /// Element by element, in the order of the claim.
    pub fn all(index: &Index, mut reviews: Vec<Review>, known: &KnownElements) -> Vec<Self> {
        reviews.sort_by_cached_key(|review| (known.position_of(&review.element), review.rank.unwrap_or(u32::MAX)));
        let files = decisions::files_unless_lapsed(index, &reviews);
        let row = |(review, file): (Review, Option<_>)| Self {
            label: known.label_of(&review.element),
            lapsed: file.is_none(),
            review,
        };
        reviews.into_iter().zip(files).map(row).collect()
    }

    fn render(&self, page: &mut Page) {
        let (look, word) = match (self.lapsed, self.review.accepted) {
            (true, _) => (Look::Caution, "lapsed"),
            (_, true) => (Look::Good, "accepted"),
            (_, false) => (Look::Bad, "rejected"),
        };
        page.put(look, format!("  {word:10}"));
        page.place(&self.review.path, self.review.line).plain("  ").code(&self.review.text, &[]);
    }
}

impl Rows for DecisionRow {
    const NOUN: &'static str = "decision";

    fn render(rows: &[Self], page: &mut Page) {
        for group in rows.chunk_by(|a, b| a.review.is_on(&b.review.element)) {
            let label = group[0].label.as_ref().map_or(String::new(), |label| format!("{label} "));
            page.paragraph(0, Look::Heading, &format!("{label}{}", group[0].review.element));
            for citation in group.chunk_by(|a, b| a.review.remark == b.review.remark) {
                for row in citation {
                    row.render(page);
                }
                for line in citation[0].review.remark.lines() {
                    page.indent(12).paragraph(12, Look::Faint, line);
                }
            }
        }
    }
}

/// A finding on one element.
#[derive(Serialize)]
pub struct FindingRow {
    #[serde(flatten)]
    assessment: ElementAssessment,
    /// Its element's, in the claim at hand.
    label: Option<String>,
}

impl FindingRow {
    /// In the order of the claim.
    pub fn all(mut assessments: Vec<ElementAssessment>, known: &KnownElements) -> Vec<Self> {
        assessments.sort_by_cached_key(|assessment| known.position_of(&assessment.element));
        assessments
            .into_iter()
            .map(|assessment| Self { label: known.label_of(&assessment.element), assessment })
            .collect()
    }
}

impl Rows for FindingRow {
    const NOUN: &'static str = "finding";

    fn render(rows: &[Self], page: &mut Page) {
        for Self { assessment, label } in rows {
            render_labelled(label.as_deref().unwrap_or_default(), &assessment.element, page);
            page.indent(INDENT).line(Look::Heading, wording::finding(assessment.finding));
            for line in assessment.because.lines() {
                page.indent(INDENT).paragraph(INDENT, Look::Plain, line);
            }
            if !assessment.structure.is_empty() {
                page.indent(INDENT).paragraph(INDENT, Look::Plain, &format!("Structure: {}", assessment.structure));
            }
        }
    }
}
