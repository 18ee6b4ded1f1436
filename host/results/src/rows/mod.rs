//! The kinds of row and heading that operations respond with, each with its JSON and its text.

pub mod answers;
pub mod calls;
pub mod candidates;
pub mod casework;
pub mod charts;
pub mod claims;
pub mod commits;
pub mod constants;
pub mod drawing;
pub mod findings;
mod indexes;
pub mod marks;
pub mod notes;
pub mod prints;
pub mod saved_claims;
pub mod scopes;
pub mod scores;
pub mod steps;
mod summary;
mod unit;

pub use unit::{Citation, UnitRow};
