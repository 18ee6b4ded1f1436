//! Finds things in an index: by exact text, by terms that occur together, by name, and by meaning.
//! It knows nothing of plugins, claims or how results are shown.

pub mod briefing;
mod casing;
pub mod embedding;
pub mod exact;
mod filter;
pub mod likeness;
pub mod lookup;
pub mod multisect;
pub mod naming;
mod pattern;
mod plan;
mod prefilter;
pub mod rank;
pub mod stopwords;
pub mod vocabulary;

pub use casing::Casing;
pub use filter::Filter;
pub use pattern::Pattern;

/// Why a search could not be run.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Index(#[from] inquest_index::Error),
    #[error(transparent)]
    Model(#[from] inquest_models::Error),
    #[error(transparent)]
    Name(#[from] naming::NameError),
    /// Something that the user typed, with the remedy.
    #[error("{0}")]
    Query(String),
    #[error("interrupted")]
    Interrupted,
}

/// A result that fails with this crate's [`Error`], unless another is named.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What a search looks at: an index, narrowed by a filter, for as long as the user does not interrupt.
#[derive(Clone, Copy)]
pub struct Corpus<'a> {
    pub index: &'a inquest_index::Index,
    pub filter: &'a Filter,
    pub interrupt: &'a inquest_syntax::Interrupt,
}

impl Corpus<'_> {
    /// The whole of the same index.
    pub fn unfiltered(self) -> Self {
        Self { filter: Filter::open(), ..self }
    }

    /// Fails once the user has interrupted.
    pub fn go_on(&self) -> Result<()> {
        if self.interrupt.is_raised() { Err(Error::Interrupted) } else { Ok(()) }
    }
}
