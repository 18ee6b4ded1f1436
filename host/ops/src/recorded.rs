//! A language model whose every call goes into the case's log, and which is never asked the same thing twice.

use crate::{Console, Error, Result};
use inquest_case::{Call, Case};
use inquest_models::{Answer, LanguageModel, Request, Slot, Usage};
use inquest_syntax::{Interrupt, hex};
use sha2::{Digest, Sha256};
use std::io::Read;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// A model as a session keeps it.
#[derive(Clone)]
pub struct Loaded {
    pub model: Arc<dyn LanguageModel>,
    /// Of a local model's file.
    pub sha256: Option<String>,
}

pub struct Recorded<'c> {
    pub loaded: Loaded,
    pub case: Case,
    pub use_cache: bool,
    pub console: &'c dyn Console,
    /// How many answers came from the cache.
    pub cached: AtomicUsize,
    pub has_warned: AtomicBool,
}

impl Recorded<'_> {
    /// An index on read-only media can still be examined.
    fn warn_once<T>(&self, outcome: Result<T, inquest_case::Error>) -> Option<T> {
        let is_first = |_: &&inquest_case::Error| !self.has_warned.swap(true, Ordering::Relaxed);
        outcome
            .as_ref()
            .err()
            .filter(is_first)
            .inspect(|error| self.console.warn(&format!("{error}; model calls are not being logged")));
        outcome.ok()
    }
}

impl LanguageModel for Recorded<'_> {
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
        let identity = (env!("CARGO_PKG_VERSION"), self.loaded.sha256.as_deref().unwrap_or(self.name()), request);
        let key = Sha256::digest(serde_json::to_vec(&identity).unwrap_or_default());
        let earlier = self.use_cache.then(|| self.warn_once(self.case.answer(&key))).flatten().flatten();
        let cached = earlier.is_some();
        let outcome = match earlier {
            Some(answer) => {
                self.cached.fetch_add(1, Ordering::Relaxed);
                request
                    .form
                    .iter()
                    .zip(&answer.fields)
                    .filter(|(slot, _)| matches!(slot, Slot::Prose { .. }))
                    .for_each(|(_, field)| stream(&field.text));
                Ok(Answer { usage: Usage::default(), ..answer })
            }
            None => self.loaded.model.answer(request, interrupt, stream),
        };
        let call = Call {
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

pub fn now() -> String {
    rfc3339(time::OffsetDateTime::now_utc().unix_timestamp_nanos() as u64)
}

/// From nanoseconds since 1970, in UTC.
pub fn rfc3339(nanoseconds: u64) -> String {
    let then = time::OffsetDateTime::UNIX_EPOCH + std::time::Duration::from_nanos(nanoseconds);
    format!("{}T{:02}:{:02}:{:02}Z", then.date(), then.hour(), then.minute(), then.second())
}

/// Hashing gigabytes takes seconds, so the hash is kept for as long as the file's size and time stay the same.
pub fn sha256_of(path: &Path, cache: &Path) -> Result<String> {
    let hash = || -> std::io::Result<String> {
        let mut file = std::fs::File::open(path)?;
        let stamp =
            format!("{:?} {} {:?}", std::path::absolute(path)?, file.metadata()?.len(), file.metadata()?.modified()?);
        let kept = cache.join(format!("{}.sha256", hex(&Sha256::digest(stamp)[..12])));
        if let Some(known) = std::fs::read_to_string(&kept).ok().filter(|known| known.len() == 64) {
            return Ok(known);
        }
        let (mut hasher, mut buffer) = (Sha256::new(), vec![0; 1 << 20]);
        while let length @ 1.. = file.read(&mut buffer)? {
            hasher.update(&buffer[..length]);
        }
        let digest = hex(&hasher.finalize());
        let _ = std::fs::create_dir_all(cache).and_then(|()| std::fs::write(kept, &digest));
        Ok(digest)
    };
    hash().map_err(|error| Error::Usage(format!("cannot read {}: {error}", path.display())))
}
