//! Tells the elements of claims apart, and remembers the labels that charts have shown for them.

use crate::{Case, Error, Record, Records};
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

/// Neither case, spacing, hyphens nor the punctuation between elements tells two elements apart.
pub fn are_same_element(a: &str, b: &str) -> bool {
    a == b || telling_letters(a) == telling_letters(b)
}

fn telling_letters(text: &str) -> String {
    let text = text.nfkc().collect::<String>().to_lowercase();
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| *word != "and").collect()
}

/// An element's words, with the label that a chart shows for it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LabelledElement {
    pub label: String,
    pub text: String,
}

/// The rows of a chart that the user has made.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ChartedClaim {
    pub elements: Vec<LabelledElement>,
}

impl Record for ChartedClaim {
    const TREE: &str = "charted";
}

impl Case {
    /// Makes it the last in the table of charted claims.
    pub fn remember_charted(&self, claim: ChartedClaim) -> Result<(), Error> {
        self.change(|table: &mut Records<ChartedClaim>| {
            if table.values().last() != Some(&claim) {
                table.retain(|_, earlier| *earlier != claim);
                Case::add(table, claim);
            }
            Ok(())
        })
    }
}
