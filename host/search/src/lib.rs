//! Finds things in an index: by exact text, by terms that occur together, by name, and by meaning.
//! It knows nothing of plugins, claims or how results are shown.

pub mod embedding;
pub mod exact;
mod filter;
pub mod likeness;
pub mod lookup;
pub mod multisect;
mod pattern;
mod plan;
pub mod rank;
mod sieve;
pub mod stopwords;
pub mod vocabulary;

pub use filter::Filter;
pub use pattern::Pattern;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Index(#[from] inquest_index::Error),
    #[error(transparent)]
    Model(#[from] inquest_models::Error),
    /// Something that the user typed, with the remedy.
    #[error("{0}")]
    Query(String),
    #[error("interrupted")]
    Interrupted,
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What a search looks at.
#[derive(Clone, Copy)]
pub struct Corpus<'a> {
    pub index: &'a inquest_index::Index,
    pub filter: &'a Filter,
    pub interrupt: &'a inquest_syntax::Interrupt,
}

impl Corpus<'_> {
    pub fn go_on(&self) -> Result<()> {
        if self.interrupt.is_raised() { Err(Error::Interrupted) } else { Ok(()) }
    }
}
