//! Keeps the analyst's own records, inside an index's folder and untouched by any rebuild.
//!
//! sled locks its folder for one process, so every operation opens it, does one thing and closes it.

mod assessments;
mod calls;
mod caption;
mod casework;
mod claims;
mod elements;
mod journal;
mod pages;
mod prints;
mod records;
mod reviews;
mod sets;
pub mod tags;

pub use assessments::{AssessmentChange, Conclusion, ElementAssessment};
pub use calls::ModelCall;
pub use caption::{Caption, CaptionChange};
pub use casework::{Casework, Holdings};
pub use elements::{ChartedClaim, LabelledElement, are_same_element};
pub use journal::{Action, Step, Written};
pub use pages::{LabelledPage, LongStretch, PageFinder};
pub use prints::{Enforced, Excess, PrintLog, PrintOrder};
pub use records::{Anchor, Note, NotedLine, PrintJob, PrintedPage, Record, Records, Review, SavedClaim, SavedSet};
pub use reviews::OwnWork;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const FORMAT: &[u8] = b"1";
const PATIENCE: Duration = Duration::from_secs(30);

/// Why the analyst's records could not be read or changed.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("cannot use the case records in {}: {reason}", path.display())]
    Storage { path: PathBuf, reason: String },
    #[error("`{tag}` is no tag; a tag is one word, such as `claim-1`")]
    InvalidTag { tag: String },
    #[error("there is no note `{id}`; `note list` gives each one's id")]
    NoSuchNote { id: String },
    #[error("the note is empty")]
    EmptyNote,
    #[error("no set is saved as `{name}`; `sets list` gives their names")]
    NoSuchSet { name: String },
    #[error("a set is saved as `{name}` already; --force replaces it")]
    SetExists { name: String },
    #[error(
        "`{name:.40}` is no name for a claim; use letters, digits, `-`, `_` and `.`, as in `claim save NAME @FILE`"
    )]
    InvalidClaimName { name: String },
    #[error("the case has no claim named `{name}`; {}", claims::remedy(name, known))]
    NoSuchClaim { name: String, known: Vec<String> },
    #[error("a legend may have {} characters, and a prefix {}", prints::LONGEST_LEGEND, prints::LONGEST_PREFIX)]
    LegendTooLong,
    #[error("a legend, and each part of a caption, may have {} characters; shorten it", prints::LONGEST_LEGEND)]
    CaptionTooLong,
    #[error("{0}; print less, or give another --page-limit")]
    PageLimit(Excess),
    #[error("{0}; print less of it, or give --allow-consecutive if the producing party has agreed")]
    ConsecutiveLimit(LongStretch),
    #[error("the label {label} is on a page of {file} already; leave --start out, or give another --prefix")]
    LabelTaken { label: String, file: String },
    #[error("{file} holds the printed pages {labels}; choose another name, or void those pages with `print --replace`")]
    HoldsPrint { file: String, labels: String },
    #[error("no print that still stands was made to {file}; `print` lists them")]
    NothingToReplace { file: String },
    #[error("{place} is not accepted for this element; accept it first")]
    NotAccepted { place: String },
}

/// The analyst's records for one index: notes, sets, claims, reviews, print jobs and logs.
pub struct Case {
    folder: PathBuf,
}

/// Each tree's keys and values.
type Dump = BTreeMap<String, Vec<(Vec<u8>, String)>>;
type Failure = Box<dyn std::error::Error>;

impl Case {
    /// What it keeps in an index's folder.
    pub const NAMES: [&str; 3] = ["case", journal::STEPS, journal::WRITTEN];

    pub fn of(index_folder: &Path) -> Self {
        Self { folder: index_folder.join("case") }
    }

    /// Every record, in a form that owes nothing to sled.
    pub fn dump(&self) -> Result<Vec<u8>, Error> {
        let mut trees: Dump = self.read(|records| {
            let tree = |name: sled::IVec| {
                let pairs = records.open_tree(&name)?.into_iter().map(|pair| {
                    let (key, value) = pair?;
                    Ok((key.to_vec(), String::from_utf8(value.to_vec())?))
                });
                Ok((String::from_utf8(name.to_vec())?, pairs.collect::<Result<_, Failure>>()?))
            };
            records.tree_names().into_iter().map(tree).collect()
        })?;
        let steps = self.lines(journal::STEPS).map_err(|error| self.failed(error.into()))?;
        if !steps.is_empty() {
            trees.insert(journal::STEPS.to_owned(), vec![(Vec::new(), steps)]);
        }
        serde_json::to_vec(&trees).map_err(|error| self.failed(error.into()))
    }

    /// Puts back the records that [`Case::dump`] gave.
    pub fn restore(&self, dump: &[u8]) -> Result<(), Error> {
        let mut trees: Dump = serde_json::from_slice(dump).map_err(|error| self.failed(error.into()))?;
        for (_, steps) in trees.remove(journal::STEPS).unwrap_or_default() {
            self.append(journal::STEPS, steps.as_bytes())?;
        }
        if trees.is_empty() {
            return Ok(());
        }
        self.with(|records| {
            for (name, pairs) in trees {
                let tree =
                    if name.as_bytes() == &*records.name() { (**records).clone() } else { records.open_tree(name)? };
                for (key, value) in pairs {
                    tree.insert(key, value.as_bytes())?;
                }
            }
            records.flush()?;
            check_format(records)
        })
    }

    /// Whether records can be added, which they cannot on read-only media.
    pub fn is_writable(&self) -> bool {
        self.folder.parent().is_some_and(|index| tempfile::tempfile_in(index).is_ok())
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
        let copied = Self { folder: copy.path().to_owned() };
        copied.open().and_then(|records| work(&records)).map_err(|reason| self.failed(reason))
    }

    fn failed(&self, reason: Failure) -> Error {
        Error::Storage { path: self.folder.clone(), reason: reason.to_string() }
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
                Err(sled::Error::Corruption { .. }) => {
                    return Err("they are damaged; keep a copy of that folder, then remove it to start afresh, or `import` an export".into());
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
        let from = entry.path();
        let to = to.join(entry.file_name());
        if entry.file_type()?.is_dir() { copy_folder(&from, &to) } else { fs::write(to, fs::read(from)?) }
    })
}
