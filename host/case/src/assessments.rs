//! The analyst's findings: an element has at most one, and the later one counts.

use crate::{Case, Error, Record, Records, are_same_element};
use inquest_console::now;
use serde::{Deserialize, Serialize};

/// What the analyst finds of an element.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Conclusion {
    Literal,
    /// Present under the doctrine of equivalents.
    Equivalent,
    Absent,
    Open,
}

impl Conclusion {
    pub fn name(self) -> &'static str {
        match self {
            Self::Literal => "literal",
            Self::Equivalent => "equivalent",
            Self::Absent => "absent",
            Self::Open => "open",
        }
    }
}

/// The analyst's finding on one element, with its explanation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ElementAssessment {
    pub time: String,
    /// The element's words, since its label depends on the claim around it.
    pub element: String,
    pub finding: Conclusion,
    pub because: String,
    /// What performs a means-plus-function element; may be empty.
    pub structure: String,
}

impl Record for ElementAssessment {
    const TREE: &str = "assessments";
}

impl ElementAssessment {
    pub fn is_on(&self, element: &str) -> bool {
        are_same_element(&self.element, element)
    }
}

/// What the analyst says of an element now. Whatever it leaves open stays as it was.
#[derive(Default, PartialEq)]
pub struct AssessmentChange {
    pub finding: Option<Conclusion>,
    pub because: Option<String>,
    pub structure: Option<String>,
}

impl Case {
    pub fn assess(&self, element: &str, change: AssessmentChange) -> Result<(), Error> {
        self.change(|table: &mut Records<ElementAssessment>| {
            let earlier = table.values().find(|it| it.is_on(element));
            let assessment = ElementAssessment {
                time: now(),
                element: element.to_owned(),
                finding: change.finding.or(earlier.map(|it| it.finding)).unwrap_or(Conclusion::Open),
                because: change.because.or(earlier.map(|it| it.because.clone())).unwrap_or_default(),
                structure: change.structure.or(earlier.map(|it| it.structure.clone())).unwrap_or_default(),
            };
            table.retain(|_, it| !it.is_on(element));
            Case::add(table, assessment);
            Ok(())
        })
    }

    /// Gives an element the findings on those that it was made from. Where they differ, or one has none, it is open.
    pub fn inherit_assessments(&self, from: &[String], to: &str) -> Result<(), Error> {
        let table = self.table::<ElementAssessment>()?;
        let parts: Vec<&ElementAssessment> =
            from.iter().filter_map(|element| table.values().find(|it| it.is_on(element))).collect();
        let Some(first) = parts.first() else { return Ok(()) };
        let agree = parts.len() == from.len() && parts.iter().all(|part| part.finding == first.finding);
        let change = AssessmentChange {
            finding: Some(if agree { first.finding } else { Conclusion::Open }),
            because: Some(paragraphs(parts.iter().map(|part| part.because.as_str()))),
            structure: Some(paragraphs(parts.iter().map(|part| part.structure.as_str()))),
        };
        self.assess(to, change)
    }
}

fn paragraphs<'t>(texts: impl Iterator<Item = &'t str>) -> String {
    let mut texts: Vec<&str> = texts.filter(|text| !text.is_empty()).collect();
    texts.dedup();
    texts.join("\n")
}
