//! Finds the repositories that have no checkout among the files of a walk.

use super::{holds_only_git, is_git_folder};
use crate::rules::BY_EXTENSIONS;
use crate::{FileStamp, ListedFile};

/// These lead git to the objects of another folder.
const WAYS_OUT: [&str; 2] = ["/objects/info/alternates", "/commondir"];

/// One entry for each such repository. `prefixes` are the sources' own, and `entries` are sorted by path.
pub fn repositories(prefixes: &[&str], entries: &[ListedFile]) -> Vec<ListedFile> {
    entries.iter().filter_map(|entry| repository_of(entry, prefixes, entries)).collect()
}

fn repository_of(head: &ListedFile, prefixes: &[&str], entries: &[ListedFile]) -> Option<ListedFile> {
    let path = head.path.strip_suffix("/HEAD")?;
    let folder = head.location.parent()?;
    // `--extensions` chooses among what a repository holds.
    let is_left_out = head.obstacle.as_deref().is_some_and(|obstacle| !obstacle.ends_with(BY_EXTENSIONS));
    let has_checkout = path.split('/').any(|name| name == ".git") && !holds_only_git(folder.parent()?);
    let was_named = prefixes.contains(&path);
    if is_left_out || (has_checkout && !was_named) || !is_git_folder(folder) {
        return None;
    }
    let prefix = format!("{path}/");
    let first = entries.partition_point(|entry| entry.path < prefix);
    let files = || entries[first..].iter().take_while(|entry| entry.path.starts_with(&prefix));
    let leads_out = |file: &&ListedFile| !file.is_file || WAYS_OUT.iter().any(|way| file.path.ends_with(way));
    let is_never_read = |inside: &str| inside.starts_with("hooks/") || inside.starts_with("worktrees/");
    let way_out = files().filter(|file| !is_never_read(&file.path[prefix.len()..])).find(leads_out);
    let stamp = FileStamp {
        size: 0,
        modified: files().map(|file| file.stamp.modified).max()?,
        touched: files().map(|file| file.stamp.touched).max()?,
        identity: files().count() as u64,
    };
    Some(ListedFile {
        path: path.to_owned(),
        location: folder.to_owned(),
        stamp,
        is_file: false,
        repository_bytes: Some(files().map(|file| file.stamp.size).sum()),
        obstacle: way_out
            .map(|file| format!("{} may lead out of this git repository; clone it to index it", file.path)),
    })
}
