//! Puts one claim to one index, from the claim's text to its chart.
//!
//! A [`ClaimInput`] is read into a [`PreparedClaim`]. A [`ClaimSearch`] ranks functions for that, has a model read them,
//! and makes the chart.

mod charting;
mod claim_search;
mod prepared;
mod shared_words;

pub use charting::{ChartRequest, LeadsCache};
pub use claim_search::{ClaimSearch, ReadingDepth};
pub use prepared::{ChosenWords, ClaimInput, PreparedClaim};
pub use shared_words::{SharedWords, shared_words, shared_words_with_callees};
