//! What a multisect finds.

use inquest_index::{FileId, UnitId};
use serde::Serialize;

/// The kind of place within which the terms of a multisect occur together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Scope {
    Function,
    Class,
    File,
    Folder,
}

impl Scope {
    pub fn name(self) -> &'static str {
        ["function", "class", "file", "folder"][self as usize]
    }
}

/// A term on a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Occurrence {
    pub file: FileId,
    pub line: u32,
    /// Its position in the query.
    pub term: usize,
    pub in_comment: bool,
}

/// One function, class, file or folder that satisfies a multisect query.
#[derive(Debug)]
pub struct Match {
    pub scope: Scope,
    pub path: String,
    /// Bare. A class that only has methods in this file has a name and no unit.
    pub name: String,
    pub unit: Option<UnitId>,
    /// By line. A folder has one for each term.
    pub occurrences: Vec<Occurrence>,
    pub score: f32,
}
