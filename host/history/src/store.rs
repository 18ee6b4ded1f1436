//! The history as it is kept beside an index: a format's version, a checksum, and the data.

use crate::issues::Issue;
use crate::{Error, Repository, Result};
use foldhash::HashMap;
use inquest_index::Progress;
use inquest_syntax::Interrupt;
use serde::{Deserialize, Serialize};
use std::path::Path;

const FORMAT: u32 = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stamp {
    pub id: String,
    pub author: String,
    /// When it was written, and when committed, each in its own time zone.
    pub date: String,
    pub committed: String,
    pub message: String,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Commit {
    pub stamp: Stamp,
    pub files: Vec<String>,
    /// Files that it moved without changing: from, and to.
    pub moves: Vec<(String, String)>,
}

/// Of one source.
#[derive(Serialize, Deserialize)]
pub struct Past {
    pub repository: String,
    pub head: String,
    /// Older commits exist, beyond `--last` or a shallow clone's reach.
    pub is_partial: bool,
    /// Oldest first, and only those that changed a file of the source.
    pub commits: Vec<Commit>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct History {
    /// How many commits back it was asked to go.
    pub last: Option<usize>,
    pub pasts: Vec<Past>,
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

impl Repository {
    /// The commits that lead to the head. Those in `known` are not read again.
    pub fn past(
        &self,
        last: Option<usize>,
        known: &[Commit],
        interrupt: &Interrupt,
        progress: &dyn Progress,
    ) -> Result<Past> {
        let known: HashMap<&str, &Commit> = known.iter().map(|commit| (commit.stamp.id.as_str(), commit)).collect();
        let nodes = self.ancestry(self.head_id()?.as_slice(), last.unwrap_or(usize::MAX), interrupt)?;
        progress.begin(nodes.len() as u64);
        let mut commits = Vec::new();
        for node in &nodes {
            if interrupt.is_raised() {
                return Err(Error::Interrupted);
            }
            progress.advance(1);
            if let Some(&commit) = known.get(node.id.to_string().as_str()) {
                commits.push(commit.clone());
                continue;
            }
            let changes = self.changes(node)?;
            let removed =
                changes.iter().filter_map(|(path, [old, new])| old.filter(|_| new.is_none()).map(|old| (old, path)));
            let mut removed: HashMap<_, _> = removed.collect();
            let added =
                changes.iter().filter_map(|(path, [old, new])| new.filter(|_| old.is_none()).map(|new| (new, path)));
            let moves =
                added.filter_map(|(content, to)| Some((removed.remove(&content)?.clone(), to.clone()))).collect();
            if !changes.is_empty() {
                commits.push(Commit {
                    stamp: self.stamp(node.id)?,
                    moves,
                    files: changes.into_iter().map(|(path, _)| path).collect(),
                });
            }
        }
        let is_partial = self.is_shallow() || nodes.first().is_some_and(|oldest| !oldest.parents.is_empty());
        Ok(Past { repository: self.folder.display().to_string(), head: self.head()?, is_partial, commits })
    }
}
