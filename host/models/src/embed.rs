//! Turns texts into vectors whose closeness stands for closeness of meaning.

use crate::{Error, Result, StaticModel, local};
use inquest_syntax::{Interrupt, hex};
use sha2::{Digest, Sha256};
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::Arc;

pub trait Embedder: Send + Sync {
    fn name(&self) -> &str;

    /// The same for every copy of the model, wherever it lies.
    fn key(&self) -> &str;

    fn dimensions(&self) -> usize;

    /// A vector of length 1 for the whole text, however long it is.
    fn embed(&self, text: &str, interrupt: &Interrupt) -> Result<Vec<f32>>;

    /// A static model has a vector for each word, so a text's is a weighted sum that needs no text.
    fn as_static(&self) -> Option<&StaticModel> {
        None
    }
}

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

/// For vectors of length 1, their closeness.
pub fn dot(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Scales a vector to length 1, unless it is zero.
pub fn normalise(vector: &mut [f32]) {
    let length = vector.iter().map(|value| value * value).sum::<f32>().sqrt();
    let scale = if length.is_normal() { length.recip() } else { 0.0 };
    vector.iter_mut().for_each(|value| *value = if scale == 0.0 { 0.0 } else { *value * scale });
}

/// From the size of a file and samples of it, since hashing all of a model would slow every query.
pub(crate) fn sample_key(path: &Path) -> Result<String> {
    const SAMPLES: u64 = 8;
    let sample = || -> std::io::Result<_> {
        let mut file = std::fs::File::open(path)?;
        let size = file.metadata()?.len();
        let mut bytes = size.to_le_bytes().to_vec();
        for number in 0..SAMPLES {
            file.seek(SeekFrom::Start(size / SAMPLES * number))?;
            (&file).take(4096).read_to_end(&mut bytes)?;
        }
        Ok(Sha256::digest(bytes))
    };
    Ok(hex(&sample().map_err(|error| Error::unusable(path, error))?[..8]))
}
