//! Results in the forms that the doors hand out: as JSON and text ([`Report`]), as values that scripts combine
//! ([`ResultSet`]), and with their code masked ([`masked`]). [`rows`] has the kinds of row that several operations share.
//!
//! This crate knows nothing of flags, nor which operation has made a result.

mod listing;
pub mod masked;
mod report;
pub mod rows;
mod sets;

pub use listing::{Heading, Listing, Rows};
pub use report::{AnyReport, Render, Report};
pub use sets::{CallGraphs, ResultSet, Row, UNIT_FIELDS};

/// Why a result could not be put into some form.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Index(#[from] inquest_index::Error),
    #[error(transparent)]
    Search(#[from] inquest_search::Error),
    #[error("the rows have no field `{name}`; they have: {}", known.join(", "))]
    NoSuchField { name: String, known: Vec<String> },
}

/// A result that fails with this crate's [`Error`], unless another is named.
pub type Result<T, E = Error> = std::result::Result<T, E>;
