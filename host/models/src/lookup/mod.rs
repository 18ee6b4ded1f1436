//! Static embeddings: a table with a vector for each token, as Model2Vec and WordLlama publish them.

mod compile;
mod table;
mod tokenizer;

use crate::key::sample_key;
use crate::{Error, Result};
use std::path::{Path, PathBuf};
use table::VectorTable;
use tokenizer::Tokenizer;

/// An embedder that looks up a fixed vector for each token, whatever its context.
pub struct StaticModel {
    pub(crate) name: String,
    pub(crate) key: String,
    table: VectorTable,
    tokenizer: Tokenizer,
}

impl StaticModel {
    pub(crate) fn load(folder: &Path, cache: &Path) -> Result<Self> {
        let weights = find(folder, "model.safetensors", |name| name.ends_with(".safetensors"))?;
        let tokenizer = find(folder, "tokenizer.json", |name| name.contains("tokenizer") && name.ends_with(".json"))?;
        Ok(Self {
            name: folder.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            key: sample_key(&weights)?,
            table: VectorTable::open(&weights).map_err(|reason| Error::unusable(&weights, reason))?,
            tokenizer: Tokenizer::open(&tokenizer, cache).map_err(|reason| Error::unusable(&tokenizer, reason))?,
        })
    }

    pub(crate) fn vector_length(&self) -> usize {
        self.table.dimensions
    }

    /// The tokens of one word in lower case.
    pub fn tokens(&self, word: &str) -> Vec<u32> {
        self.tokenizer.tokens(word)
    }

    /// Adds the tokens' vectors to `sum`. Their lengths are kept: these models give weighty words long vectors.
    pub fn add(&self, tokens: &[u32], weight: f32, sum: &mut [f32]) {
        for &token in tokens.iter() {
            self.table.add(token as usize, weight, sum);
        }
    }

    pub fn word(&self, word: &str) -> Vec<f32> {
        let mut vector = vec![0.0; self.vector_length()];
        self.add(&self.tokens(word), 1.0, &mut vector);
        vector
    }
}

/// The file of the usual name, or else the first by name that fits.
fn find(folder: &Path, usual: &str, fits: impl Fn(&str) -> bool) -> Result<PathBuf> {
    let others = || {
        let entries = std::fs::read_dir(folder).ok()?.flatten();
        entries.filter(|entry| fits(&entry.file_name().to_string_lossy())).map(|entry| entry.path()).min()
    };
    let found = Some(folder.join(usual)).filter(|path| path.is_file()).or_else(others);
    found.ok_or_else(|| Error::unusable(folder, format!("it holds no {usual}; give the folder of a Model2Vec model")))
}
