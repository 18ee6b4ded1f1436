//! Several kinds of record, read at one opening of the case.

use crate::prints::USUAL_LEGEND;
use crate::records::load;
use crate::{Caption, Case, ElementAssessment, Error, Failure, Note, PrintJob, Record, Review, SavedClaim, SavedSet};
use inquest_console::count;

/// All of the analyst's work that a chart shows.
#[derive(Default)]
pub struct Casework {
    /// In the order in which they were made.
    pub reviews: Vec<Review>,
    pub assessments: Vec<ElementAssessment>,
    pub prints: Vec<PrintJob>,
    pub caption: Caption,
}

impl Casework {
    pub fn assessment_of(&self, element: &str) -> Option<&ElementAssessment> {
        self.assessments.iter().find(|assessment| assessment.is_on(element))
    }

    /// Whether an element has a decision or a finding.
    pub fn has_work_on(&self, element: &str) -> bool {
        self.assessment_of(element).is_some() || self.reviews.iter().any(|review| review.is_on(element))
    }

    /// The caption's own legend, or else the last print's, or else the usual one.
    pub fn legend(&self) -> &str {
        if !self.caption.legend.is_empty() {
            return &self.caption.legend;
        }
        self.prints.last().map_or(USUAL_LEGEND, |job| &job.legend)
    }
}

/// What a case holds that cannot be made again, each kind as words such as `3 notes`.
#[derive(Default)]
pub struct Holdings(pub Vec<String>);

impl Case {
    pub fn casework(&self) -> Result<Casework, Error> {
        self.read(|records| {
            Ok(Casework {
                reviews: all(records)?,
                assessments: all(records)?,
                prints: all(records)?,
                caption: all(records)?.pop().unwrap_or_default(),
            })
        })
    }

    pub fn holdings(&self) -> Result<Holdings, Error> {
        self.read(|records| {
            let kinds = [
                (all::<Note>(records)?.len(), "note"),
                (all::<Review>(records)?.len(), "decision"),
                (all::<ElementAssessment>(records)?.len(), "finding"),
                (all::<SavedClaim>(records)?.len(), "saved claim"),
                (all::<SavedSet>(records)?.len(), "saved set"),
                (all::<PrintJob>(records)?.len(), "labelled print"),
            ];
            let held = kinds.into_iter().filter(|(number, _)| *number > 0);
            Ok(Holdings(held.map(|(number, noun)| count(number, noun)).collect()))
        })
    }
}

fn all<R: Record>(records: &sled::Db) -> Result<Vec<R>, Failure> {
    Ok(load(&records.open_tree(R::TREE)?)?.into_values().collect())
}
