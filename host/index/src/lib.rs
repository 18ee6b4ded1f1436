//! Writes and reads the index of examined code: a folder of immutable shards, and one manifest that says which of
//! them are current.
//!
//! A shard holds a run of files whole: their compressed text, their outlines, and tantivy's postings.
//! Replacing the manifest is the only commit, so readers need no lock and a crash loses nothing.
//! This crate knows neither languages nor ranking.

mod batch;
mod build;
mod disk;
mod file;
pub mod letters;
mod line_finder;
mod manifest;
mod outline;
mod reader;
mod shard;
mod status;
pub mod trigrams;
mod union;
mod unit;
pub mod vectors;
pub mod words;

pub use batch::Batch;
pub use build::{Build, Changes, Parser, Structure, Writer};
pub use file::{FileId, FileRef, Form, LONGEST_LINE, stem_of};
pub use line_finder::LineFinder;
pub use manifest::Manifest;
pub use reader::Index;
pub use shard::keys::Mention;
pub use shard::sizes::{FileSize, UnitSize};
pub use status::Status;
pub use unit::{UnitId, UnitRef};

use std::io;
use std::path::{Path, PathBuf};

/// Why an index could not be opened, read or written.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("there is no index at {}; build one with `inquest index FOLDER`", .0.display())]
    Absent(PathBuf),
    #[error("{} is damaged ({reason}); rebuild the index with `inquest index --force FOLDER`, which keeps your notes", path.display())]
    Damaged { path: PathBuf, reason: String },
    #[error(
        "the index at {} has format {found}, and this Inquest reads format {}; use a newer Inquest",
        path.display(), manifest::FORMAT
    )]
    Newer { path: PathBuf, found: u32 },
    #[error("the index at {} is being written by {holder}; wait for it to finish", path.display())]
    Locked { path: PathBuf, holder: String },
    #[error("{} holds other files and is no index; give --index a new or empty folder", .0.display())]
    Occupied(PathBuf),
    #[error(
        "the index would lie inside the examined tree {}, which is never written to; give --index a folder outside it",
        .0.display()
    )]
    InsideEvidence(PathBuf),
    #[error("cannot {action} {}: {source}{}", path.display(), remedy(source))]
    Io { action: &'static str, path: PathBuf, source: io::Error },
    #[error("{0}")]
    Parser(String),
    #[error("interrupted; the work done so far is kept for the next run")]
    Interrupted,
}

fn remedy(error: &io::Error) -> &'static str {
    use io::ErrorKind::{FileTooLarge, PermissionDenied, QuotaExceeded, ReadOnlyFilesystem, StorageFull};
    match error.kind() {
        StorageFull | QuotaExceeded | FileTooLarge => {
            ". The index is as it was; make room and run this again, which goes on from here"
        }
        ReadOnlyFilesystem | PermissionDenied => "; an index can be searched there, but must be copied to be changed",
        _ => "",
    }
}

/// A result that fails with this crate's [`Error`], unless another is named.
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn io(action: &'static str, path: &Path) -> impl Fn(io::Error) -> Self {
        move |source| Self::Io { action, path: path.to_owned(), source }
    }

    pub(crate) fn damaged(path: &Path, reason: impl ToString) -> Self {
        Self::Damaged { path: path.to_owned(), reason: reason.to_string() }
    }
}
