//! Removes an index and all that was derived from it.

use crate::{Error, Result};
use inquest_case::Case;
use inquest_index::Writer;
use inquest_session::files::{ending, paths_in};
use inquest_session::places::{BESIDE_AN_INDEX, name_of};
use inquest_session::{Places, Session};
use inquest_system::patiently;
use serde::Serialize;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// An index that has been removed.
#[derive(Serialize)]
pub struct Purged {
    pub name: String,
    pub folder: String,
    pub bytes: u64,
    /// Charts, prints and exports that were saved from it, and other files in its folder.
    pub left: BTreeSet<String>,
}

/// The folder of the named index or of the current one, also if its first build never finished.
pub fn find(places: &Places, name: Option<&str>) -> Result<PathBuf> {
    let folder = match places.named_index(name)? {
        Some(folder) if Writer::has_written(&folder) => folder,
        _ => places.index_to_read(name)?,
    };
    if !Writer::has_written(&folder) {
        return Err(inquest_index::Error::Absent(folder).into());
    }
    Ok(folder)
}

pub fn purge(folder: &Path, session: &Session) -> Result<Purged> {
    let saved = Case::of(folder).written().unwrap_or_default();
    let mut left: Vec<_> = saved.into_iter().map(|file| file.path).filter(|path| path.exists()).collect();
    session.close_indexes();
    session.end_conversation();

    let bytes = size_of(folder);
    let writer = Writer::lock(folder, &[], "inquest purge")?;
    for name in Case::NAMES.iter().chain(&BESIDE_AN_INDEX) {
        let path = folder.join(name);
        let removed = match path.symlink_metadata() {
            Ok(metadata) if metadata.is_dir() => patiently(|| fs::remove_dir_all(&path)),
            Ok(_) => patiently(|| fs::remove_file(&path)),
            Err(_) => Ok(()),
        };
        removed.map_err(|source| Error::CannotRemove { path, source })?;
    }
    writer.remove_index()?;
    session.places.forget(folder);
    // Windows agrees to remove a file that another program has open, and then keeps it until that program lets go.
    let is_of_the_index = |path: &PathBuf| ["shard", "vectors"].contains(&ending(path).as_str());
    if let Some(path) = paths_in(folder).into_iter().find(is_of_the_index) {
        return Err(Error::StillOpen { path });
    }
    left.extend(paths_in(folder));
    // The folder stays if the user has files of their own in it.
    let _ = fs::remove_dir(folder);
    let left = left.iter().map(|path| path.display().to_string()).collect();
    Ok(Purged { name: name_of(folder), folder: folder.display().to_string(), bytes, left })
}

fn size_of(path: &Path) -> u64 {
    match path.symlink_metadata() {
        Ok(metadata) if metadata.is_dir() => paths_in(path).iter().map(|inner| size_of(inner)).sum(),
        Ok(metadata) => metadata.len(),
        Err(_) => 0,
    }
}
