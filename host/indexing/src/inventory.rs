//! The list of what was produced, with its hashes.

use crate::Result;
use inquest_evidence::{Digests, FileStamp};
use inquest_index::{FileRef, Status};
use inquest_search::Corpus;
use inquest_syntax::hex;
use rayon::prelude::*;
use serde::Serialize;

/// One file, as a receipt for a production lists it.
#[derive(Serialize)]
pub struct ProducedFile {
    pub path: String,
    pub size: u64,
    /// When it was last modified: in UTC, or without a `Z` where a zip gives only a local time.
    pub date: Option<String>,
    pub lines: Option<u32>,
    pub md5: Option<String>,
    pub sha256: Option<String>,
    pub language: Option<String>,
    pub status: Status,
    pub reason: Option<String>,
}

pub fn list(corpus: Corpus, files: &[FileRef]) -> Result<Vec<ProducedFile>> {
    let describe = |&file: &FileRef| corpus.go_on().map(|()| ProducedFile::of(file));
    Ok(files.par_iter().map(describe).collect::<Result<_, _>>()?)
}

impl ProducedFile {
    pub const COLUMNS: [&str; 9] = ["path", "size", "date", "lines", "md5", "sha256", "language", "status", "reason"];

    fn of(file: FileRef) -> Self {
        let digests = file.digests().or_else(|| hash_on_disk(file));
        let unless_empty = |text: &str| (!text.is_empty()).then(|| text.to_owned());
        Self {
            path: file.path().to_owned(),
            size: file.size(),
            date: file.date(),
            lines: file.status().is_searchable().then(|| file.lines()),
            md5: digests.map(|it| hex(&it.md5)),
            sha256: digests.map(|it| hex(&it.sha256)),
            language: unless_empty(file.language()),
            status: file.status(),
            reason: unless_empty(file.reason()),
        }
    }

    /// One for each of [`Self::COLUMNS`].
    pub fn cells(&self) -> Vec<String> {
        let cell = |text: &Option<String>| text.clone().unwrap_or_default();
        vec![
            self.path.clone(),
            self.size.to_string(),
            cell(&self.date),
            cell(&self.lines.map(|lines| lines.to_string())),
            cell(&self.md5),
            cell(&self.sha256),
            cell(&self.language),
            self.status.name().to_owned(),
            cell(&self.reason),
        ]
    }
}

/// What the build left unread is hashed now, if it is still the file that was seen then.
fn hash_on_disk(file: FileRef) -> Option<Digests> {
    let location = file.index().manifest().sources.iter().find_map(|source| source.locate(file.path()))?;
    let stamp = FileStamp::of(&location.symlink_metadata().ok().filter(|metadata| metadata.is_file())?);
    if stamp.size != file.size() || stamp.modified != file.modified() {
        return None;
    }
    std::fs::File::open(location).and_then(Digests::of_stream).ok()
}
