//! The catalogue of operations. Each is defined once, as a request, a response and its rendering as text.
//! The command line, the shell, Rhai, MCP and HTTP are thin doors onto it: each turns what it is given into an
//! [`Invocation`], so all of them share names, defaults, checks and help.

mod anchors;
mod catalogue;
mod checks;
mod commands;
mod config;
mod context;
mod destination;
mod drawing;
mod entry;
mod explanation;
mod freshness;
mod listing;
mod masked;
mod meaning;
mod options;
mod page;
mod parsing;
mod places;
mod plugins;
mod quoting;
mod recorded;
mod report;
mod session;
mod sets;
mod settings;
mod syntax_marks;
mod typed;

pub use catalogue::{Invocation, Operation};
pub use commands::model::MASKABLE;
pub use commands::prompt_context::BYTES_PER_TOKEN;
pub use context::{Caller, Console, Context, Door};
pub use destination::{ending, replace_text};
pub use entry::{Entry, USERS_OWN, entries, nearest};
pub use inquest_case::Action;
pub use inquest_index::Progress;
pub use options::Options;
pub use page::{Look, Page, count, printable};
pub use places::SHELL_HISTORY;
pub use report::{Render, Report};
pub use session::{Session, lock};
pub use sets::{ResultSet, Row, UNIT_FIELDS};
pub use typed::read_text;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Evidence(#[from] inquest_evidence::Error),
    #[error(transparent)]
    Index(#[from] inquest_index::Error),
    #[error(transparent)]
    Search(#[from] inquest_search::Error),
    #[error(transparent)]
    Sandbox(#[from] inquest_sandbox::Error),
    #[error(transparent)]
    Model(#[from] inquest_models::Error),
    #[error(transparent)]
    Analysis(#[from] inquest_analysis::Error),
    #[error(transparent)]
    PluginBuild(#[from] inquest_plugin_build::Error),
    #[error(transparent)]
    Case(#[from] inquest_case::Error),
    #[error(transparent)]
    History(#[from] inquest_history::Error),
    /// Something that the user can put right; the message says how.
    #[error("{0}")]
    Usage(String),
}

pub type Result<T, E = Error> = std::result::Result<T, E>;
