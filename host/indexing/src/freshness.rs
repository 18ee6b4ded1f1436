//! What a result must admit: that files it shows have changed on disk, or that there are files it could not see.

use inquest_console::{count, first_few, number};
use inquest_evidence::{Digests, FileStamp};
use inquest_index::{FileRef, Form, Index, Status};
use inquest_search::Filter;
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::path::Path;

const NAMED: usize = 3;
/// A larger file with the same size and time is taken for the same, so that no query hashes gigabytes.
const LARGEST_HASHED: u64 = 16 << 20;

/// A warning, if any of these paths has changed. There is none where the tree is not on this machine at all: an index
/// is made to be carried away.
pub fn changed_on_disk(index: &Index, paths: &BTreeSet<String>) -> Option<String> {
    let sources: Vec<_> = index.manifest().sources.iter().filter(|source| source.root.exists()).collect();
    let has_changed = |path: &str| {
        let file = index.file_at(index.file_at(path)?.on_disk()).filter(|file| file.sha256().is_some())?;
        let location = sources.iter().find_map(|source| source.locate(file.path()))?;
        Some(match std::fs::symlink_metadata(&location) {
            Ok(metadata) if metadata.is_file() => differs(file, FileStamp::of(&metadata), &location),
            // `%` may stand for a byte that the path cannot spell.
            _ => !file.path().contains('%'),
        })
    };
    let changed: Vec<_> = paths.par_iter().filter(|path| has_changed(path) == Some(true)).collect();
    let verb = match changed.len() {
        0 => return None,
        1 => "has",
        _ => "have",
    };
    let named = first_few(&changed, NAMED);
    Some(format!(
        "{named} {verb} changed on disk. What is shown is as it was indexed; --refresh updates the index first."
    ))
}

fn differs(file: FileRef, stamp: FileStamp, location: &Path) -> bool {
    match stamp.size {
        _ if file.has_stamp(stamp) => false,
        size if size != file.size() => true,
        size if size > LARGEST_HASHED => stamp.modified != file.modified(),
        _ => std::fs::File::open(location).and_then(Digests::of_stream).ok() != file.digests(),
    }
}

/// What a search was for.
#[derive(Clone, Copy, PartialEq)]
pub enum Sought {
    Text,
    /// Definitions and calls, which only a parser finds.
    Structure,
}

/// Counts the files that a search could not look into. An empty answer must not pass for proof that something is absent.
pub fn blind_spots(index: &Index, filter: &Filter, sought: Sought) -> Option<String> {
    let mut skipped = 0;
    let mut binary = 0;
    let mut unparsed = 0;
    for file in index.files().filter(|&file| !file.has_structure() && filter.admits_file(file)) {
        match file.status() {
            Status::Skipped => skipped += 1,
            Status::Binary => binary += usize::from(file.form() != Form::Archive),
            _ => unparsed += usize::from(sought == Sought::Structure),
        }
    }
    let mut kinds = vec![(skipped, "skipped"), (binary, "binary"), (unparsed, "text")];
    kinds.retain(|(files, _)| *files > 0);
    if kinds.is_empty() {
        return None;
    }
    let all = count(skipped + binary + unparsed, "file");
    let how = if sought == Sought::Structure { "for definitions and calls" } else { "in full" };
    let each: Vec<_> = kinds.iter().map(|(files, status)| format!("{} {status}", number(*files))).collect();
    let statuses: Vec<_> = kinds.iter().map(|(_, status)| *status).collect();
    Some(format!(
        "{all} could not be searched {how} ({}); `files --status {}` says why.",
        each.join(", "),
        statuses.join(",")
    ))
}
