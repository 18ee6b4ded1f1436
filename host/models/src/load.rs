//! Opens an embedder of either local kind.

use crate::{Embedder, Error, Result, StaticModel, local};
use std::path::Path;
use std::sync::Arc;

/// A folder is a static model, and a file a GGUF one. `cache` keeps compiled tokenizers.
pub fn load_embedder(path: &Path, cache: &Path, settings: local::Settings) -> Result<Arc<dyn Embedder>> {
    if !path.exists() {
        return Err(Error::unusable(path, "there is no such file or folder; give a Model2Vec folder or a GGUF file"));
    }
    Ok(if path.is_dir() {
        Arc::new(StaticModel::load(path, cache)?)
    } else {
        Arc::new(local::Encoder::load(path, settings)?)
    })
}
