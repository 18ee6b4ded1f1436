//! What stands on every page of a chart.

use crate::prints::LONGEST_LEGEND;
use crate::{Case, Error, Record, Records};
use serde::{Deserialize, Serialize};

/// Names the matter, the patent and the accused product, and gives the confidentiality legend. Any part may be empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Caption {
    pub matter: String,
    pub patent: String,
    pub product: String,
    pub version: String,
    pub legend: String,
}

impl Record for Caption {
    const TREE: &str = "caption";
}

/// New parts for a caption. The patent is not among them, since it belongs to a claim.
#[derive(Default, PartialEq)]
pub struct CaptionChange {
    pub matter: Option<String>,
    pub product: Option<String>,
    pub version: Option<String>,
    pub legend: Option<String>,
}

impl CaptionChange {
    pub fn apply(&self, caption: &mut Caption) -> Result<(), Error> {
        let parts = [
            (&self.matter, &mut caption.matter),
            (&self.product, &mut caption.product),
            (&self.version, &mut caption.version),
            (&self.legend, &mut caption.legend),
        ];
        for (given, part) in parts {
            let Some(given) = given else { continue };
            if given.chars().count() > LONGEST_LEGEND {
                return Err(Error::CaptionTooLong);
            }
            part.clone_from(given);
        }
        Ok(())
    }
}

impl Case {
    /// Keeps these parts for the charts to come.
    pub fn change_caption(&self, change: &CaptionChange) -> Result<(), Error> {
        self.change(|table: &mut Records<Caption>| change.apply(table.entry(1).or_default()))
    }
}
