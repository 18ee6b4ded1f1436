//! When a text first stood in any file.

use crate::git::join;
use crate::{CommitStamp, Error, Repository, Result};
use foldhash::HashSet;
use inquest_evidence::git::DEEPEST_TREE;
use inquest_search::{Filter, Pattern};
use inquest_syntax::Interrupt;

const LARGEST_FILE: u64 = 64 << 20;

/// A commit in which a text appeared, and the line that held it.
pub struct Sighting {
    pub commit: CommitStamp,
    pub path: String,
    pub line: u32,
    pub text: String,
    /// The clone lacks the commit's parents, so the text may be older.
    pub is_at_cut: bool,
}

impl Repository {
    /// The earliest in each of the first `most` files, over every branch and tag; and how many files were too large to read.
    /// Each version of a file is read once, however many commits hold it.
    pub fn first(
        &self,
        pattern: &Pattern,
        filter: &Filter,
        most: usize,
        interrupt: &Interrupt,
    ) -> Result<(Vec<Sighting>, usize)> {
        let mut sightings = Vec::<Sighting>::new();
        let mut seen = HashSet::default();
        let mut unread = 0;
        for node in self.ancestry(&self.tips()?, usize::MAX, interrupt)? {
            let (path, top) = self.top(node.id)?;
            let mut pending = Vec::from_iter(top.map(|item| (path, item, 0)));
            while let Some((path, item, depth)) = pending.pop() {
                if interrupt.is_raised() {
                    return Err(Error::Interrupted);
                }
                // Under a filter, a folder that has moved may hold files that count for the first time.
                let place = if item.is_folder && !filter.is_open() { path.clone() } else { String::new() };
                if depth > DEEPEST_TREE
                    || (!item.is_folder && !filter.admits_path(&path))
                    || !seen.insert((item.id, place))
                {
                    continue;
                }
                if item.is_folder {
                    let children = self.children(Some(item))?.into_iter().rev();
                    pending.extend(children.map(|(name, child)| (join(&path, &name), child, depth + 1)));
                } else if self.store.git.find_header(item.id).map_err(|error| self.failed(error))?.size() > LARGEST_FILE
                {
                    unread += 1;
                } else if sightings.iter().all(|known| known.path != path) {
                    let blob = self.store.git.find_blob(item.id).map_err(|error| self.failed(error))?;
                    let text = inquest_evidence::decode(&blob.data, inquest_evidence::EncodingHint::Guess);
                    let text = text.map_or_else(|| inquest_evidence::strings(&blob.data), |decoded| decoded.text);
                    let text = inquest_syntax::composed(&text);
                    let Some((range, _)) = pattern.lines(text.as_bytes()).next() else { continue };
                    let line = text[..range.start].matches('\n').count() as u32 + 1;
                    let commit = self.stamp(node.id)?;
                    let text = text[range].to_owned();
                    sightings.push(Sighting { commit, path, line, text, is_at_cut: node.is_cut });
                    if sightings.len() == most {
                        return Ok((sightings, unread));
                    }
                }
            }
        }
        Ok((sightings, unread))
    }
}
