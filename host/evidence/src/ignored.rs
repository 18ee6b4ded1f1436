//! What the evidence's own `.gitignore` files would hide. They are obeyed only when the user asks.

use crate::{EncodingHint, ListedFile, decode};
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rayon::prelude::*;
use std::collections::HashMap;

const LARGEST_LIST: u64 = 1 << 20;

/// For each entry, why git would pass over it.
pub fn ignored(entries: &[ListedFile]) -> Vec<Option<String>> {
    let lists: HashMap<&str, Gitignore> = entries.par_iter().filter_map(list).collect();
    let in_folder = |siblings: &[ListedFile]| {
        let path = &siblings[0].path;
        // As in git, nothing can be taken back out of an ignored folder.
        let of_folder = path.match_indices('/').find_map(|(end, _)| verdict(&lists, &path[..end], PathKind::Folder));
        let each =
            siblings.iter().map(|entry| of_folder.clone().or_else(|| verdict(&lists, &entry.path, PathKind::File)));
        each.collect::<Vec<_>>()
    };
    let folder = |entry: &ListedFile| entry.path.rfind('/').unwrap_or(0);
    entries.par_chunk_by(|a, b| a.path[..folder(a)] == b.path[..folder(b)]).flat_map_iter(in_folder).collect()
}

/// With its folder, which is empty or ends in `/`.
fn list(entry: &ListedFile) -> Option<(&str, Gitignore)> {
    let folder = entry.path.strip_suffix(".gitignore").filter(|folder| folder.is_empty() || folder.ends_with('/'))?;
    if !entry.is_file || entry.stamp.size > LARGEST_LIST {
        return None;
    }
    let mut builder = GitignoreBuilder::new(".");
    for line in decode(&std::fs::read(&entry.location).ok()?, EncodingHint::Guess)?.text.lines() {
        // Git passes over a line that it cannot read, too.
        let _ = builder.add_line(None, line);
    }
    Some((folder, builder.build().ok()?))
}

/// What a path names, since some lines of an ignore file apply only to folders.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum PathKind {
    File,
    Folder,
}

fn verdict(lists: &HashMap<&str, Gitignore>, path: &str, kind: PathKind) -> Option<String> {
    let is_folder = kind == PathKind::Folder;
    if is_folder && path.rsplit('/').next() == Some(".git") {
        return Some("left out by --gitignore (git's own folder)".into());
    }
    let starts = path.rmatch_indices('/').map(|(at, _)| at + 1).chain([0]);
    let mut found =
        starts.filter_map(|at| Some((&path[..at], lists.get(&path[..at])?.matched(&path[at..], is_folder))));
    let (folder, nearest) = found.find(|(_, found)| !found.is_none())?;
    let glob = nearest.inner().filter(|_| nearest.is_ignore())?;
    Some(format!("left out by --gitignore (`{}` in {folder}.gitignore)", glob.original()))
}
