//! What the caller hands to a build.

use crate::Result;
use inquest_console::Progress;
use inquest_evidence::{FilePolicy, Passwords, Source};
use inquest_syntax::{Interrupt, Outline};

/// One run of the indexer.
pub struct Build<'a> {
    pub sources: Vec<Source>,
    pub policy: &'a FilePolicy,
    pub passwords: &'a Passwords,
    pub parser: &'a dyn Parser,
    /// Read every file again.
    pub force: bool,
    pub interrupt: &'a Interrupt,
    pub progress: &'a dyn Progress,
}

/// Gives files their text and structure. The index itself knows no language, and no format of document.
pub trait Parser: Sync {
    /// `None` for a file in no known language.
    fn structure(&self, path: &str, text: &str) -> Result<Option<Structure>>;

    /// By its path and its first bytes.
    fn is_document(&self, path: &str, opening: &[u8]) -> bool;

    /// A document's text, or why it has none.
    fn document(&self, path: &str, bytes: &[u8]) -> Result<Result<String, String>>;

    /// Changes whenever a file that was read as this language (empty for none) might be read differently.
    fn fingerprint(&self, path: &str, language: &str) -> u64;
}

/// What a parser made of a file: its language and its outline.
pub struct Structure {
    pub language: String,
    /// In text order, or why there is none.
    pub outline: Result<Outline, String>,
}
