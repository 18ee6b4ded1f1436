//! A GGUF embedding model.

use super::gguf::{Settings, architecture_value, load, parameters};
use super::template::plain_tokens;
use crate::key::sample_key;
use crate::{Embedder, Error, Result, normalise};
use inquest_syntax::Interrupt;
use llama_cpp_2::context::LlamaContext;
use llama_cpp_2::llama_batch::LlamaBatch;
use llama_cpp_2::model::LlamaModel;
use llama_cpp_2::token::LlamaToken;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

/// Tokens read at a time. Sentence models are trained on short texts, and attention costs their square.
const WINDOW: usize = 256;
/// llama.cpp's numbers for pooling by mean, by first token and by last token.
const POOLINGS: [&str; 3] = ["1", "2", "3"];

/// An embedder that runs in this process, from a GGUF file.
pub struct Encoder {
    name: String,
    key: String,
    model: &'static LlamaModel,
    window: usize,
    /// The tokens that the model wants before and after a text.
    frame: [Vec<LlamaToken>; 2],
    context: Mutex<LlamaContext<'static>>,
}

impl Encoder {
    pub fn load(path: &Path, settings: Settings) -> Result<Self> {
        let (backend, model) = load(path, settings)?;
        if !architecture_value(model, "pooling_type").is_some_and(|pooling| POOLINGS.contains(&pooling.as_str())) {
            return Err(Error::unusable(path, "it is not an embedding model; a chat model goes with --model"));
        }
        let window = WINDOW.min(model.n_ctx_train() as usize).max(16);
        let sized = parameters(window).with_embeddings(true).with_n_batch(window as u32).with_n_ubatch(window as u32);
        let context = model.new_context(backend, sized).map_err(|error| Error::unusable(path, error))?;

        let [bare, framed] = [false, true].map(|special| model.vocab().tokenize(b"a", special, false));
        let start = framed.iter().position(|token| bare.first() == Some(token)).unwrap_or(0);
        let frame = [framed[..start].to_vec(), framed.get(start + bare.len()..).unwrap_or_default().to_vec()];
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { name, key: sample_key(path)?, model, window, frame, context: Mutex::new(context) })
    }
}

impl Embedder for Encoder {
    fn name(&self) -> &str {
        &self.name
    }

    fn key(&self) -> &str {
        &self.key
    }

    fn dimensions(&self) -> usize {
        self.model.n_embd_out() as usize
    }

    /// The mean over windows of equal length, so that no part of a long text is lost.
    fn embed(&self, text: &str, interrupt: &Interrupt) -> Result<Vec<f32>> {
        let tokens = plain_tokens(self.model, text);
        let windows = tokens.len().div_ceil(self.window - self.frame[0].len() - self.frame[1].len()).max(1);
        let mut context = self.context.lock().unwrap_or_else(PoisonError::into_inner);
        let mut sum = vec![0.0; self.dimensions()];
        for window in tokens.chunks(tokens.len().div_ceil(windows).max(1)) {
            if interrupt.is_raised() {
                return Err(Error::Interrupted);
            }
            let mut batch = LlamaBatch::new(self.window, 1);
            batch.add_sequence(&[&self.frame[0], window, &self.frame[1]].concat(), 0, true).map_err(Error::failed)?;
            context.clear_kv_cache();
            context.decode(&mut batch).map_err(Error::failed)?;
            let mut vector = context.embeddings_seq_ith(0).map_err(Error::failed)?.to_vec();
            normalise(&mut vector);
            for (sum, value) in sum.iter_mut().zip(vector) {
                *sum += value;
            }
        }
        normalise(&mut sum);
        Ok(sum)
    }
}
