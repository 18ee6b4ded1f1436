//! One function that may matter to a claim.

use super::matching::{ElementMatch, Match};
use super::surroundings::Surroundings;
use crate::weights::Signal;
use inquest_index::UnitId;

/// A function that may matter, with all that is known of it before the rows are ranked together.
pub struct Lead {
    pub unit: UnitId,
    /// The signals that are the same for every element.
    pub shared: Vec<Signal>,
    pub whole: Match,
    pub by_element: Vec<ElementMatch>,
    pub surroundings: Surroundings,
}
