//! The analyst's own records, kept inside an index's folder and untouched by any rebuild: the log of
//! model calls, and the answers that need not be asked for again.
//!
//! sled locks its folder for one process, so every operation opens it, does one thing and closes it.

use inquest_models::{Answer, Message};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const FORMAT: &[u8] = b"1";
const PATIENCE: Duration = Duration::from_secs(30);

#[derive(Debug, thiserror::Error)]
#[error("cannot use the case records in {}: {reason}", path.display())]
pub struct Error {
    path: PathBuf,
    reason: String,
}

/// One question to a language model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Call {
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

pub struct Case {
    folder: PathBuf,
}

/// Each tree's keys and values.
type Dump = BTreeMap<String, Vec<(Vec<u8>, String)>>;
type Failure = Box<dyn std::error::Error>;

impl Case {
    pub fn of(index_folder: &Path) -> Self {
        Self { folder: index_folder.join("case") }
    }

    pub fn answer(&self, key: &[u8]) -> Result<Option<Answer>, Error> {
        self.read(|records| {
            Ok(records.open_tree("answers")?.get(key)?.map(|bytes| serde_json::from_slice(&bytes)).transpose()?)
        })
    }

    /// Logs a call, and keeps its answer under `key`.
    pub fn record(&self, key: &[u8], call: &Call) -> Result<(), Error> {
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

    /// Oldest first.
    pub fn log(&self) -> Result<Vec<Call>, Error> {
        self.read(|records| {
            records.open_tree("log")?.iter().values().map(|bytes| Ok(serde_json::from_slice(&bytes?)?)).collect()
        })
    }

    /// Every record, in a form that owes nothing to sled.
    pub fn dump(&self) -> Result<Vec<u8>, Error> {
        let trees: Dump = self.read(|records| {
            let tree = |name: sled::IVec| {
                let pairs = records.open_tree(&name)?.into_iter().map(|pair| {
                    let (key, value) = pair?;
                    Ok((key.to_vec(), String::from_utf8(value.to_vec())?))
                });
                Ok((String::from_utf8(name.to_vec())?, pairs.collect::<Result<_, Failure>>()?))
            };
            records.tree_names().into_iter().map(tree).collect()
        })?;
        serde_json::to_vec(&trees).map_err(|error| self.failed(error.into()))
    }

    /// From what [`Case::dump`] gave.
    pub fn restore(&self, dump: &[u8]) -> Result<(), Error> {
        let trees: Dump = serde_json::from_slice(dump).map_err(|error| self.failed(error.into()))?;
        if trees.is_empty() {
            return Ok(());
        }
        self.with(|records| {
            for (name, pairs) in trees {
                let tree =
                    if name.as_bytes() == &*records.name() { (**records).clone() } else { records.open_tree(name)? };
                pairs.into_iter().try_for_each(|(key, value)| tree.insert(key, value.as_bytes()).map(drop))?;
            }
            records.flush()?;
            check_format(records)
        })
    }

    /// Reading makes no records where there are none.
    fn read<T: Default>(&self, work: impl FnOnce(&sled::Db) -> Result<T, Failure>) -> Result<T, Error> {
        if !self.folder.exists() {
            return Ok(T::default());
        }
        if fs::File::options().append(true).open(self.folder.join("db")).is_ok() {
            return self.with(work);
        }
        // sled writes even to read, so records on read-only media are read from a copy.
        let copy = tempfile::tempdir().and_then(|copy| copy_folder(&self.folder, copy.path()).map(|()| copy));
        let copy = copy.map_err(|error| self.failed(error.into()))?;
        Self { folder: copy.path().to_owned() }.with(work).map_err(|error| Error { path: self.folder.clone(), ..error })
    }

    fn failed(&self, reason: Failure) -> Error {
        Error { path: self.folder.clone(), reason: reason.to_string() }
    }

    fn with<T>(&self, work: impl FnOnce(&sled::Db) -> Result<T, Failure>) -> Result<T, Error> {
        self.open().and_then(|records| work(&records)).map_err(|reason| self.failed(reason))
    }

    fn open(&self) -> Result<sled::Db, Failure> {
        let began = Instant::now();
        let records = loop {
            match sled::Config::new().path(&self.folder).flush_every_ms(None).open() {
                Err(sled::Error::Io(error))
                    if error.to_string().contains("could not acquire lock") && began.elapsed() < PATIENCE =>
                {
                    std::thread::sleep(Duration::from_millis(5));
                }
                opened => break opened?,
            }
        };
        check_format(&records).map(|()| records)
    }
}

fn check_format(records: &sled::Db) -> Result<(), Failure> {
    match records.get("format")? {
        Some(format) if format != FORMAT => Err("they have a newer format; use a newer Inquest".into()),
        Some(_) => Ok(()),
        None => Ok(records.insert("format", FORMAT).map(drop)?),
    }
}

/// By content, since a copy would be read-only too.
fn copy_folder(from: &Path, to: &Path) -> std::io::Result<()> {
    fs::create_dir_all(to)?;
    fs::read_dir(from)?.try_for_each(|entry| {
        let entry = entry?;
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if entry.file_type()?.is_dir() { copy_folder(&from, &to) } else { fs::write(to, fs::read(from)?) }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writers_take_turns_and_lose_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let call = |model: String| {
            let answer = Some(Answer::default());
            Call {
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
