//! Whether an index is whole, and its tree is still what was indexed.

use crate::{Error, Result};
use inquest_case::Case;
use inquest_console::Console;
use inquest_evidence::{Digests, ListedFile, Source};
use inquest_index::{FileRef, Index};
use inquest_session::Session;
use rayon::prelude::*;
use serde::Serialize;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// A path that is not as the index has it.
#[derive(Serialize)]
pub struct Difference {
    pub path: String,
    /// `changed`, `missing`, `new` or `unreadable`
    pub state: &'static str,
}

/// How a tree compares with its index.
#[derive(Default)]
pub struct Comparison {
    pub differences: Vec<Difference>,
    /// How many paths on disk were compared.
    pub compared: usize,
    /// Of those, the ones that the index has no hash for, which are compared by size and time.
    pub unhashed: usize,
}

/// Opens an index afresh, since a shell's may have been opened long ago, and checks it and its case.
pub fn open_checked(folder: &Path) -> Result<Index> {
    let index = Index::open(folder)?;
    index.check()?;
    Case::of(folder).dump()?;
    Ok(index)
}

/// `moved_to` says where each source is now, if they have moved.
pub fn compare(index: &Index, moved_to: &[PathBuf], session: &Session, console: &dyn Console) -> Result<Comparison> {
    let mut listed = inquest_evidence::walk(&sources(index, moved_to)?, &session.file_policy(Default::default())?);
    // A bare repository is compared by its own files.
    listed.retain(|found| found.repository_bytes.is_none());
    let progress = console.progress("Verifying");
    progress.begin(listed.iter().map(|found| found.stamp.size).sum());
    let compare_one = |found: &ListedFile| {
        if session.interrupt.is_raised() {
            return Err(inquest_search::Error::Interrupted);
        }
        let state = index.file_at(&found.path).map_or(Some("new"), |indexed| state(indexed, found));
        progress.advance(found.stamp.size);
        Ok(state.map(|state| Difference { path: found.path.clone(), state }))
    };
    let mut differences: Vec<_> =
        listed.par_iter().filter_map(|it| compare_one(it).transpose()).collect::<Result<_, _>>()?;

    let present: HashSet<&str> = listed.iter().map(|found| found.path.as_str()).collect();
    let mut unhashed = 0;
    for file in index.files().filter(|file| file.archive().is_none() && !file.is_folder()) {
        if !present.contains(file.path()) {
            differences.push(Difference { path: file.path().to_owned(), state: "missing" });
        } else if file.sha256().is_none() {
            unhashed += 1;
        }
    }
    differences.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(Comparison { differences, compared: listed.len(), unhashed })
}

fn sources(index: &Index, moved_to: &[PathBuf]) -> Result<Vec<Source>> {
    let indexed = &index.manifest().sources;
    if moved_to.is_empty() {
        return match indexed.iter().find(|source| !source.root.exists()) {
            None => Ok(indexed.clone()),
            Some(absent) => Err(Error::SourceAbsent { tree: absent.root.clone() }),
        };
    }
    let moved_to: Vec<_> = moved_to.iter().flat_map(|path| inquest_system::expand_wildcards(path)).collect();
    let given = Source::resolve(&moved_to)?;
    if given.len() != indexed.len() {
        return Err(Error::OtherNumberOfSources { sources: indexed.len() });
    }
    Ok(given.into_iter().zip(indexed).map(|(now, then)| Source { prefix: then.prefix.clone(), ..now }).collect())
}

fn state(indexed: FileRef, found: &ListedFile) -> Option<&'static str> {
    let is_same = match indexed.digests() {
        _ if indexed.size() != found.stamp.size => false,
        Some(_) if !found.is_file => false,
        Some(digests) => match std::fs::File::open(&found.location).and_then(Digests::of_stream) {
            Ok(on_disk) => on_disk == digests,
            Err(_) => return Some("unreadable"),
        },
        None if found.is_file => indexed.modified() == found.stamp.modified,
        None => found.obstacle.as_deref() == Some(indexed.reason()),
    };
    (!is_same).then_some("changed")
}
