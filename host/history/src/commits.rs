//! Reads a repository's commits, with the files that each changed or moved.

use crate::{Commit, Error, Repository, Result, SourceHistory};
use foldhash::HashMap;
use inquest_console::Progress;
use inquest_syntax::Interrupt;

impl Repository {
    /// The commits that lead to the head. Those in `known` are not read again.
    pub fn past(
        &self,
        last: Option<usize>,
        known: &[Commit],
        interrupt: &Interrupt,
        progress: &dyn Progress,
    ) -> Result<SourceHistory> {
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
        Ok(SourceHistory { repository: self.folder.display().to_string(), head: self.head()?, is_partial, commits })
    }
}
