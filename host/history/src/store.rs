//! The history as it is kept beside an index: a format's version, a checksum, and the data.

use crate::issues::Issue;
use crate::{Error, Result};
use serde::{Deserialize, Serialize};
use std::path::Path;

const FORMAT: u32 = 1;

/// What identifies a commit: its id, author, dates and message.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CommitStamp {
    pub id: String,
    pub author: String,
    /// When it was written, and when committed, each in its own time zone.
    pub date: String,
    pub committed: String,
    pub message: String,
}

/// One commit, and the files that it changed.
#[derive(Clone, Serialize, Deserialize)]
pub struct Commit {
    pub stamp: CommitStamp,
    pub files: Vec<String>,
    /// Files that it moved without changing: from, and to.
    pub moves: Vec<(String, String)>,
}

/// The commits of one source.
#[derive(Serialize, Deserialize)]
pub struct SourceHistory {
    pub repository: String,
    pub head: String,
    /// Older commits exist, beyond `--last` or a shallow clone's reach.
    pub is_partial: bool,
    /// Oldest first, and only those that changed a file of the source.
    pub commits: Vec<Commit>,
}

/// The commits of all of an index's sources, and the issues that were imported with them.
#[derive(Default, Serialize, Deserialize)]
pub struct History {
    /// How many commits back it was asked to go.
    pub last: Option<usize>,
    pub pasts: Vec<SourceHistory>,
    pub issues: Vec<Issue>,
}

impl History {
    pub fn load(path: &Path) -> Result<Option<Self>> {
        let failed = |reason| Error::Stored { path: path.to_owned(), reason };
        let Ok(bytes) = std::fs::read(path) else { return Ok(None) };
        let ((format, checksum), data) =
            postcard::take_from_bytes::<(u32, u32)>(&bytes).map_err(|_| failed("it is cut short"))?;
        if format > FORMAT {
            return Err(failed("a newer Inquest wrote it"));
        }
        let history = postcard::from_bytes(data).ok().filter(|_| crc32fast::hash(data) == checksum);
        history.map(Some).ok_or_else(|| failed("it fails its checksum"))
    }

    pub fn to_bytes(&self) -> std::io::Result<Vec<u8>> {
        let data = postcard::to_stdvec(self).map_err(std::io::Error::other)?;
        let header = postcard::to_stdvec(&(FORMAT, crc32fast::hash(&data))).map_err(std::io::Error::other)?;
        Ok([header, data].concat())
    }

    pub fn commits(&self) -> impl DoubleEndedIterator<Item = &Commit> {
        self.pasts.iter().flat_map(|past| &past.commits)
    }
}
