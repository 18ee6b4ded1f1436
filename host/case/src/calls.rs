//! The log of model calls, and the answers that need not be asked for again.

use crate::{Case, Error};
use inquest_models::{Answer, Message};
use serde::{Deserialize, Serialize};

/// One question to a language model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ModelCall {
    /// In RFC 3339, UTC.
    pub time: String,
    pub model: String,
    /// Of a local model's file.
    pub model_sha256: Option<String>,
    pub temperature: f32,
    /// The answer came from an earlier call.
    pub cached: bool,
    pub messages: Vec<Message>,
    /// None when the call failed.
    pub answer: Option<Answer>,
    pub error: Option<String>,
}

impl Case {
    pub fn answer(&self, key: &[u8]) -> Result<Option<Answer>, Error> {
        self.read(|records| {
            Ok(records.open_tree("answers")?.get(key)?.map(|bytes| serde_json::from_slice(&bytes)).transpose()?)
        })
    }

    /// Logs a call, and keeps its answer under `key`.
    pub fn record(&self, key: &[u8], call: &ModelCall) -> Result<(), Error> {
        self.with(|records| {
            let log = records.open_tree("log")?;
            let last = log.last()?.and_then(|(key, _)| key.as_ref().try_into().ok()).map_or(0, u64::from_be_bytes);
            log.insert((last + 1).to_be_bytes(), serde_json::to_vec(call)?)?;
            if let Some(answer) = call.answer.as_ref().filter(|_| !call.cached) {
                records.open_tree("answers")?.insert(key, serde_json::to_vec(answer)?)?;
            }
            records.flush()?;
            Ok(())
        })
    }

    /// Every call that was made to a model, oldest first.
    pub fn log(&self) -> Result<Vec<ModelCall>, Error> {
        self.read(|records| {
            records.open_tree("log")?.iter().values().map(|bytes| Ok(serde_json::from_slice(&bytes?)?)).collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writers_take_turns_and_lose_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let call = |model: String| {
            let answer = Some(Answer::default());
            ModelCall {
                time: String::new(),
                model,
                model_sha256: None,
                temperature: 0.0,
                cached: false,
                messages: Vec::new(),
                answer,
                error: None,
            }
        };
        std::thread::scope(|scope| {
            for writer in 0..3 {
                let case = Case::of(folder.path());
                scope.spawn(move || {
                    (0..4).for_each(|turn| case.record(&[writer, turn], &call(format!("{writer}{turn}"))).unwrap())
                });
            }
        });
        let case = Case::of(folder.path());
        assert_eq!(case.log().unwrap().len(), 12);
        assert_eq!([case.answer(&[2, 3]).unwrap(), case.answer(&[3, 3]).unwrap()], [Some(Answer::default()), None]);
    }
}
