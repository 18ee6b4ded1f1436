//! A language model whose every call goes into the case's log, and which is never asked the same thing twice.

use inquest_case::{Case, ModelCall};
use inquest_console::{Console, now};
use inquest_models::{Answer, LanguageModel, Request, Slot, Usage};
use inquest_syntax::Interrupt;
use sha2::{Digest, Sha256};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// A language model that is ready to answer.
#[derive(Clone)]
pub struct LoadedModel {
    pub model: Arc<dyn LanguageModel>,
    /// Of a local model's file.
    pub sha256: Option<String>,
}

impl LoadedModel {
    /// What tells it from other models: a local one's hash, or the name of a server's.
    pub fn identity(&self) -> &str {
        self.sha256.as_deref().unwrap_or(self.model.name())
    }
}

pub(super) struct RecordedModel<'c> {
    pub loaded: LoadedModel,
    pub case: Case,
    pub asks_again: bool,
    pub console: &'c dyn Console,
    /// How many answers came from the cache.
    pub cached: AtomicUsize,
    pub has_warned: AtomicBool,
}

impl RecordedModel<'_> {
    /// An index on read-only media can still be examined.
    fn warn_once<T>(&self, outcome: Result<T, inquest_case::Error>) -> Option<T> {
        if let Err(error) = &outcome
            && !self.has_warned.swap(true, Ordering::Relaxed)
        {
            self.console.warn(&format!("{error}; model calls are not being logged"));
        }
        outcome.ok()
    }

    fn repeat(&self, request: &Request, earlier: Answer, stream: &mut dyn FnMut(&str)) -> Answer {
        self.cached.fetch_add(1, Ordering::Relaxed);
        for (slot, field) in request.form.iter().zip(&earlier.fields) {
            if matches!(slot, Slot::Prose { .. }) {
                stream(&field.text);
            }
        }
        Answer { usage: Usage::default(), ..earlier }
    }
}

impl LanguageModel for RecordedModel<'_> {
    fn name(&self) -> &str {
        self.loaded.model.name()
    }

    fn context(&self) -> usize {
        self.loaded.model.context()
    }

    fn count_tokens(&self, text: &str) -> usize {
        self.loaded.model.count_tokens(text)
    }

    fn answer(
        &self,
        request: &Request,
        interrupt: &Interrupt,
        stream: &mut dyn FnMut(&str),
    ) -> inquest_models::Result<Answer> {
        let identity = (env!("CARGO_PKG_VERSION"), self.loaded.identity(), request);
        let key = Sha256::digest(serde_json::to_vec(&identity).unwrap_or_default());
        let earlier = if self.asks_again { None } else { self.warn_once(self.case.answer(&key)).flatten() };
        let cached = earlier.is_some();
        let outcome = match earlier {
            Some(answer) => Ok(self.repeat(request, answer, stream)),
            None => self.loaded.model.answer(request, interrupt, stream),
        };
        let call = ModelCall {
            time: now(),
            model: self.name().to_owned(),
            model_sha256: self.loaded.sha256.clone(),
            temperature: request.temperature,
            cached,
            messages: request.messages.clone(),
            answer: outcome.as_ref().ok().cloned(),
            error: outcome.as_ref().err().map(ToString::to_string),
        };
        self.warn_once(self.case.record(&key, &call));
        outcome
    }
}
