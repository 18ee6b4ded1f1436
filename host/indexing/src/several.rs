//! One build after another: of indexes that exist, or of the parts of one tree.

use crate::indexer::{BuildRequest, Indexer};
use crate::job::{Job, Reading, describe_changes};
use crate::{Error, Result};
use inquest_evidence::Source;
use inquest_index::{Changes, Manifest};
use inquest_session::About;
use inquest_session::places::name_of;
use serde::Serialize;
use std::io;
use std::path::{Path, PathBuf};

/// One index that has been built or updated.
#[derive(Serialize)]
pub struct Updated {
    pub name: String,
    pub changes: Changes,
}

/// The indexes that some trees were split into.
#[derive(Default)]
pub struct Split {
    pub indexes: Vec<Updated>,
    pub remarks: Vec<String>,
}

impl Indexer<'_> {
    /// One index that fails does not keep the others from their turn.
    pub fn reindex(&self, folders: &[PathBuf], reading: Reading) -> Result<Vec<Updated>> {
        let places = &self.session.places;
        let current = places.locate(self.options).filter(|_| self.options.roots.is_empty());
        let mut updated = Vec::new();
        let mut failures = Vec::new();
        for folder in folders {
            let name = name_of(folder);
            let job = Job::as_before(self.models(), folder);
            match job.and_then(|job| job.run(job.wait_for_lock("inquest reindex")?, reading)) {
                Ok(built) => updated.push(Updated { name, changes: built.changes }),
                Err(error) if self.session.interrupt.is_raised() => return Err(error),
                Err(error) => failures.push(format!("{name}: {error}")),
            }
        }
        if let Some(current) = current {
            places.remember(&current);
        }
        if failures.is_empty() {
            return Ok(updated);
        }
        let done = updated.iter().map(|it| format!("{} is up to date: {}", it.name, describe_changes(it.changes)));
        Err(Error::NotAllUpdated { outcomes: failures.into_iter().chain(done).collect() })
    }

    /// Gives each folder at the top of each source an index of its own, tagged with the source's name.
    pub fn split(&self, request: &BuildRequest) -> Result<Split> {
        if self.options.is_users() && self.options.index.is_some() {
            return Err(Error::SplitWithIndex);
        }
        let mut split = Split::default();
        for source in self.indexes().resolve(&request.sources)? {
            self.split_tree(&source.root, request, &mut split)?;
        }
        Ok(split)
    }

    fn split_tree(&self, tree: &Path, request: &BuildRequest, split: &mut Split) -> Result<()> {
        let paths = top_of(tree).map_err(|source| Error::CannotSplit { tree: tree.to_owned(), source })?;
        let (links, paths): (Vec<_>, Vec<_>) = paths.into_iter().partition(|path| path.is_symlink());
        split.remarks.extend(links.iter().map(|link| format!("{} is a link, and is in no index.", link.display())));

        let tag = name_of(tree).to_lowercase().replace(|c: char| c.is_whitespace() || c == ',', "-");
        for (name, paths) in parts(&name_of(tree), paths) {
            let folder = self.session.places.indexes().join(inquest_system::portable_name(&name));
            if Manifest::load(&folder).is_ok_and(|old| old.sources.iter().any(|it| !it.root.starts_with(tree))) {
                return Err(Error::NameTaken { name });
            }
            let built = self.build_in(&folder, Source::resolve(&paths)?, request)?;
            About::change(&folder, |about| about.tags.extend([tag.clone()]))?;
            split.indexes.push(Updated { name, changes: built.changes });
        }
        let is_gone = |source: &Source| source.root.parent() == Some(tree) && !source.root.exists();
        for (folder, manifest) in self.indexes().known() {
            if manifest.sources.iter().any(is_gone) {
                let name = name_of(&folder);
                split.remarks.push(format!("The folder of {name} is gone; `remove {name}` drops its index."));
            }
        }
        split.remarks.push(format!("`--tag {tag}` searches them together."));
        Ok(())
    }
}

fn top_of(tree: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = std::fs::read_dir(tree)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

/// Each index's name and paths. Files at the top, and hidden folders, share the last.
fn parts(whole: &str, paths: Vec<PathBuf>) -> Vec<(String, Vec<PathBuf>)> {
    let is_part = |path: &PathBuf| path.is_dir() && !name_of(path).starts_with('.');
    let (folders, rest): (Vec<_>, Vec<_>) = paths.into_iter().partition(is_part);
    let mut parts: Vec<_> = folders.into_iter().map(|it| (format!("{whole}-{}", name_of(&it)), vec![it])).collect();
    if !rest.is_empty() {
        parts.push((format!("{whole}.top"), rest));
    }
    parts
}
