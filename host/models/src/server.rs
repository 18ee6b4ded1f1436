//! Models behind a server, in a build with or without the means to reach one.

#[cfg(feature = "remote")]
pub use crate::remote::{chat_model, embedder};
#[cfg(not(feature = "remote"))]
pub use left_out::{chat_model, embedder};

use std::time::Duration;

/// The user's choices for a model on a server.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub allow_network: bool,
    pub context: Option<usize>,
    /// The longest that a server may stay silent.
    pub timeout: Duration,
}

/// Whether a model's name is a server's, and not a file's.
pub fn is_address(name: &str) -> bool {
    ["openai:", "ollama:", "anthropic:"].iter().any(|service| name.starts_with(service))
}

#[cfg(not(feature = "remote"))]
mod left_out {
    use super::Settings;
    use crate::{Embedder, Error, LanguageModel, Result};
    use std::sync::Arc;

    fn refusal() -> Error {
        Error::Remote("this build holds no HTTP client; give a local model, or build with the `remote` feature".into())
    }

    pub fn chat_model(_: &str, _: Settings) -> Result<Arc<dyn LanguageModel>> {
        Err(refusal())
    }

    pub fn embedder(_: &str, _: Settings) -> Result<Arc<dyn Embedder>> {
        Err(refusal())
    }
}
