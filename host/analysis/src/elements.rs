//! Finds the element that the analyst means, by its label or by its words.

use crate::claim::Worksheet;
use crate::claim::comparing::{position_of_label, positions_of_words};
use crate::{Error, Result};
use inquest_case::{Case, ChartedClaim, LabelledElement, SavedClaim, are_same_element};
use inquest_console::Console;

/// The elements that a command may mean.
pub struct KnownElements {
    /// Those of the claim whose labels count.
    labelled: Vec<LabelledElement>,
    /// Those of the other claims that the case knows.
    others: Vec<LabelledElement>,
}

impl KnownElements {
    pub fn of(sheet: &Worksheet) -> Self {
        Self { labelled: sheet.labelled_elements(), others: Vec::new() }
    }

    /// The labels are those of the claim that the user charted last.
    pub fn in_case(case: &Case) -> Result<Self> {
        let mut charted = case.table::<ChartedClaim>()?;
        let labelled = charted.pop_last().map(|(_, claim)| claim.elements).unwrap_or_default();
        let mut others: Vec<_> = charted.into_values().flat_map(|claim| claim.elements).collect();
        for saved in case.table::<SavedClaim>()?.values() {
            others.extend(Worksheet::parse(&saved.worksheet)?.unwrap_or_default().labelled_elements());
        }
        Ok(Self { labelled, others })
    }

    /// The whole words of the element that a label, its words or a telling part of them mean.
    pub fn resolve(&self, given: &str, console: &dyn Console) -> Result<String> {
        let given = given.trim();
        if !given.contains(char::is_alphanumeric) {
            return Err(Error::EmptyElement);
        }
        if self.labelled.iter().chain(&self.others).any(|element| are_same_element(&element.text, given)) {
            return Ok(given.to_owned());
        }
        match position_of_label(&self.labelled, given) {
            Ok(position) => return Ok(self.labelled[position].text.clone()),
            Err(_) if !looks_like_label(given) => {}
            Err(_) if self.labelled.is_empty() => return Err(Error::NoClaimForLabel { label: given.to_owned() }),
            Err(error) => return Err(error),
        }
        if let [only] = positions_of_words(&self.labelled, given)[..] {
            return Ok(self.labelled[only].text.clone());
        }
        console.warn(
            "no element of a charted claim has these words, so this counts only for a claim that has exactly them; \
             give the element's label, with --of CLAIM",
        );
        Ok(given.to_owned())
    }

    pub fn label_of(&self, element: &str) -> Option<String> {
        self.labelled.iter().find(|known| are_same_element(&known.text, element)).map(|known| known.label.clone())
    }

    /// Where an element stands in the claim. Those of other claims come last.
    pub fn position_of(&self, element: &str) -> usize {
        self.labelled.iter().position(|known| are_same_element(&known.text, element)).unwrap_or(usize::MAX)
    }
}

/// `1[a]`, `1(a)`, `1a`, `[2]` and `b` do.
fn looks_like_label(text: &str) -> bool {
    let is_marked = text.starts_with(|c: char| c.is_ascii_digit()) || text.contains(['[', '(']);
    let letters = text.chars().filter(|c| c.is_alphabetic()).count();
    (is_marked && letters <= "preamble".len()) || letters <= 2
}
