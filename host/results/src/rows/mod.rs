//! The kinds of row and heading that several operations share, each with its JSON and its text.

pub mod calls;
pub mod casework;
pub mod charts;
pub mod claims;
pub mod commits;
pub mod constants;
pub mod drawing;
pub mod findings;
mod indexes;
pub mod marks;
pub mod prints;
pub mod scores;
pub mod steps;
mod summary;
mod unit;

pub use unit::{Citation, UnitRow};
