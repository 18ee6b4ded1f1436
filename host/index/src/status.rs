//! How far the indexing of a file got.

use serde::Serialize;

/// How much of a file the index holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Parsed,
    /// Parsed, but for some lines.
    Partial,
    /// Searchable, without structure.
    Text,
    /// Only its strings are searchable.
    Binary,
    Skipped,
}

impl Status {
    pub const ALL: [Self; 5] = [Self::Parsed, Self::Partial, Self::Text, Self::Binary, Self::Skipped];

    pub fn name(self) -> &'static str {
        ["parsed", "partial", "text", "binary", "skipped"][self as usize]
    }

    /// Whether all of the file is searchable, and its words are ranked.
    pub fn is_searchable(self) -> bool {
        self <= Self::Text
    }
}
