//! Language models and embedders, behind two small traits. It knows nothing of claims or indexes.

mod chat;
mod embed;
mod key;
mod load;
pub mod local;
mod lookup;
#[cfg(feature = "remote")]
mod remote;
pub mod server;

pub use chat::{Answer, Field, LanguageModel, Message, Request, Role, Slot, Usage};
pub use embed::{Embedder, dot, normalise};
pub use load::load_embedder;
pub use lookup::StaticModel;

use std::path::{Path, PathBuf};

/// Why a model could not be loaded, or gave no usable answer.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("cannot use the model {}: {reason}", path.display())]
    Unusable { path: PathBuf, reason: String },
    #[error(
        "the prompt needs {needed} tokens and the model's context holds {context}; raise --context or shorten the text"
    )]
    TooLong { needed: usize, context: usize },
    #[error("the model failed: {0}")]
    Failed(String),
    #[error("{0}")]
    Remote(String),
    /// A server's model answered, but not in the form that it was asked for.
    #[error("{0}")]
    Strayed(String),
    #[error("interrupted")]
    Interrupted,
}

/// A result that fails with this crate's [`Error`], unless another is named.
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn unusable(path: &Path, reason: impl ToString) -> Self {
        Self::Unusable { path: path.to_owned(), reason: reason.to_string() }
    }

    pub(crate) fn failed(reason: impl ToString) -> Self {
        Self::Failed(reason.to_string())
    }
}
