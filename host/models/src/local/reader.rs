//! Feeds tokens to a model, and never feeds it the same beginning twice.

use crate::{Error, Result};
use inquest_syntax::Interrupt;
use llama_cpp_2::context::LlamaContext;
use llama_cpp_2::llama_batch::LlamaBatch;
use llama_cpp_2::token::LlamaToken;

/// Tokens decoded at a time, and so between two looks at Ctrl-C. llama.cpp aborts on a larger batch.
pub const BATCH: usize = 256;

/// A model's context, and the tokens that it has already read.
pub struct Reader {
    context: LlamaContext<'static>,
    /// What the context has read.
    held: Vec<LlamaToken>,
    /// The place in the last batch of the logits that follow `held`.
    logits_at: Option<i32>,
}

impl Reader {
    pub fn new(context: LlamaContext<'static>) -> Self {
        Self { context, held: Vec::new(), logits_at: None }
    }

    /// How many of these tokens need no reading.
    pub fn holds(&self, tokens: &[LlamaToken]) -> usize {
        self.held.iter().zip(tokens).take_while(|(held, wanted)| held == wanted).count()
    }

    /// The logits of the token after `tokens`, which must not be empty.
    pub fn logits_after(&mut self, tokens: &[LlamaToken], interrupt: &Interrupt) -> Result<&[f32]> {
        if let Some(at) = self.logits_at.filter(|_| self.held == tokens) {
            return Ok(self.context.get_logits_ith(at));
        }
        self.logits_at = None;
        self.forget_from(self.holds(tokens).min(tokens.len().saturating_sub(1)));

        let mut batch = LlamaBatch::new(BATCH.min(tokens.len() - self.held.len()), 1);
        for chunk in tokens[self.held.len()..].chunks(BATCH) {
            if interrupt.is_raised() {
                return Err(Error::Interrupted);
            }
            batch.clear();
            for (position, &token) in (self.held.len()..).zip(chunk) {
                batch.add(token, position as i32, &[0], position + 1 == tokens.len()).map_err(Error::failed)?;
            }
            if let Err(error) = self.context.decode(&mut batch) {
                self.context.clear_kv_cache();
                self.held.clear();
                return Err(Error::failed(error));
            }
            self.held.extend(chunk);
        }
        Ok(self.context.get_logits_ith(*self.logits_at.insert(batch.n_tokens() - 1)))
    }

    fn forget_from(&mut self, position: usize) {
        if position == self.held.len() {
            return;
        }
        // A recurrent model cannot go back part of the way.
        if self.context.clear_kv_cache_seq(Some(0), Some(position as u32), None).unwrap_or(false) {
            self.held.truncate(position);
        } else {
            self.context.clear_kv_cache();
            self.held.clear();
        }
    }
}
