//! The life of an index: building it, keeping it up to date, checking it against its tree, moving it and removing it.
//!
//! An [`Indexer`] joins the evidence, the sandbox's parsers, an embedder and the index's writer. This crate knows
//! nothing of flags or of how results are shown.

mod code_base;
mod error;
pub mod freshness;
pub mod history;
mod indexer;
pub mod inventory;
mod job;
mod parser;
mod passwords;
pub mod purge;
mod rules;
mod several;
mod summary;
pub mod transfer;
pub mod upkeep;
pub mod verify;
mod watch;

pub use code_base::CodeBase;
pub use error::{Error, Result};
pub use indexer::{BuildRequest, Indexer};
pub use job::{Built, Reading, describe_changes};
pub use passwords::PasswordRequest;
pub use rules::RuleChanges;
pub use several::{Split, Updated};
pub use summary::{Summary, Tally};
