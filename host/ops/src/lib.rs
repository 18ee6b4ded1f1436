//! The catalogue of operations. Each is declared once, as an [`Operation`]: arguments in, one call, and a response out.
//!
//! The command line, the shell, Rhai, MCP and HTTP are thin doors onto it. Each turns what it is given into a [`Call`],
//! so all of them share names, defaults, checks and help. How the work is done is known only to the crates below.

mod catalogue;
mod commands;
mod context;
mod entry;
mod error;
mod flags;
mod gate;
mod operation;
mod replay;

pub use catalogue::{Call, Invocation};
pub use context::{Context, Door};
pub use entry::{Entry, USERS_OWN, entries};
pub use error::{Error, Result};
pub use flags::GlobalFlags;
pub use gate::masked_offer;
pub use operation::Operation;

/// What nearly every operation's file needs.
mod prelude {
    pub use crate::context::Context;
    pub use crate::error::{Error, Result};
    pub use crate::flags::{Narrowing, Selection};
    pub use crate::operation::{Callers, Handler, IfMasked, Needs, Operation, Policy, Spans, Writes};
    pub use clap::Args;
    pub use inquest_analysis::rounded;
    pub use inquest_console::{Look, Page, count};
    pub use inquest_results::rows::UnitRow;
    pub use inquest_results::{AnyReport, Heading, Listing, Render, Rows};
    pub use serde::Serialize;
}
