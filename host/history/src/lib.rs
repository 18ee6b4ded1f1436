//! Reads and ranks a code base's past: its commits, the files that each changed, and the issues that they name.
//!
//! A repository is evidence. Only its objects and references are read: no hook, filter, pager or other program that
//! it configures is ever run. This crate knows nothing of how results are shown.

mod commits;
mod first;
mod git;
pub mod issues;
mod rank;
mod store;

pub use first::Sighting;
pub use git::Repository;
pub use rank::{Companion, LikelyFile, RankedCommit};
pub use store::{Commit, CommitStamp, History, SourceHistory};

use std::path::PathBuf;

/// Why a repository, a stored history or an export of issues could not be read.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("cannot read the git repository at {}: {reason}; `git fsck` may say more", path.display())]
    Git { path: PathBuf, reason: String },
    #[error("{} cannot be read ({reason}); `inquest history index --force` makes it again", path.display())]
    Stored { path: PathBuf, reason: &'static str },
    #[error("{0}")]
    Issues(String),
    #[error("interrupted")]
    Interrupted,
}

/// A result that fails with this crate's [`Error`], unless another is named.
pub type Result<T, E = Error> = std::result::Result<T, E>;
