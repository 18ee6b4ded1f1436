//! What can go wrong in the life of an index.

use inquest_console::count;
use std::io;
use std::path::PathBuf;

/// A result that fails with this crate's [`Error`], unless another is named.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an index could not be built, checked, moved or removed.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{} is still on the disk; close any program that has it open, and it will go", path.display())]
    StillOpen { path: PathBuf },
    #[error("{} holds no password; put one on each line", file.display())]
    NoPassword { file: PathBuf },
    #[error("a password can be asked for only at a terminal; give --password-file")]
    CannotAskPassword,
    #[error("{} lies among the sources, so the index would hold its passwords; move it out of them", file.display())]
    PasswordInEvidence { file: PathBuf },
    #[error(transparent)]
    Session(#[from] inquest_session::Error),
    #[error(transparent)]
    Evidence(#[from] inquest_evidence::Error),
    #[error(transparent)]
    Index(#[from] inquest_index::Error),
    #[error(transparent)]
    Search(#[from] inquest_search::Error),
    #[error(transparent)]
    Case(#[from] inquest_case::Error),
    #[error(transparent)]
    History(#[from] inquest_history::Error),

    #[error("--language-map {rule}: write GLOB=LANGUAGE, as in '*.inc=php'")]
    MalformedLanguageMap { rule: String },
    #[error("--language-map {rule}: no parser reads `{language}`; choose from: {}", known.join(", "))]
    UnknownLanguageInMap { rule: String, language: String, known: Vec<String> },
    #[error("a server's client may not change what an index holds; run `inquest index` on the server")]
    RulesAreOwners,
    #[error(
        "the index at {}{} is of {}; choose another with --index, or replace it with --force",
        folder.display(), if *named_by_variable { " (INQUEST_INDEX names it)" } else { "" }, tree.display()
    )]
    OfAnotherTree { folder: PathBuf, tree: PathBuf, named_by_variable: bool },
    #[error("not every index could be updated:\n  {}", outcomes.join("\n  "))]
    NotAllUpdated { outcomes: Vec<String> },
    #[error("--split names each index after its folder, so it takes no --index")]
    SplitWithIndex,
    #[error("cannot split {}: {source}; give a folder", tree.display())]
    CannotSplit { tree: PathBuf, source: io::Error },
    #[error("the index `{name}` is of another tree; remove it first")]
    NameTaken { name: String },

    #[error(
        "the index is whole, but its source {} is not there; say where it is now, or give --index-only",
        tree.display()
    )]
    SourceAbsent { tree: PathBuf },
    #[error("the index has {}; name each, in the order of `status`", count(*sources, "source"))]
    OtherNumberOfSources { sources: usize },

    #[error("cannot import {}: {source}; it must be a whole file from `inquest export`", path.display())]
    NoExport { path: PathBuf, source: io::Error },
    #[error("{} has format {format}; use a newer Inquest", path.display())]
    NewerExport { path: PathBuf, format: u32 },
    #[error("{} holds {what} already; give --index a new name or folder", folder.display())]
    Occupied { folder: PathBuf, what: &'static str },
    #[error("cannot remove {}: {source}; run `purge` again", path.display())]
    CannotRemove { path: PathBuf, source: io::Error },

    #[error("no source of this index lies in a git repository; index a clone that has its .git folder")]
    NoRepository,
}
