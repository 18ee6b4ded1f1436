//! What a result must admit: that files it shows have changed on disk, or that there are files it could not see.

use crate::page::count;
use crate::{Page, Render, Report};
use inquest_evidence::{Digests, Stamp};
use inquest_index::{FileRef, Form, Index, Status, UnitId};
use inquest_search::Filter;
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::io::{self, Write};

const NAMED: usize = 3;
/// A larger file with the same size and time is taken for the same, so that no query hashes gigabytes.
const LARGEST_HASHED: u64 = 16 << 20;

/// None where the tree is not on this machine at all: an index is made to be carried away.
pub fn changed_on_disk(index: &Index, shown: &BTreeSet<String>) -> Option<String> {
    let sources: Vec<_> = index.manifest().sources.iter().filter(|source| source.root.exists()).collect();
    let has_changed = |path: &&String| {
        let file = index.file_at(index.file_at(path)?.on_disk()).filter(|file| file.sha256().is_some())?;
        let location = sources.iter().find_map(|source| source.locate(file.path()))?;
        Some(match std::fs::symlink_metadata(&location) {
            Ok(metadata) if metadata.is_file() => differs(file, Stamp::of(&metadata), &location),
            // `%` may stand for a byte that the path cannot spell.
            _ => !file.path().contains('%'),
        })
    };
    let changed: Vec<_> = shown.par_iter().filter(|path| has_changed(path) == Some(true)).map(String::as_str).collect();
    let mut named = changed.iter().take(NAMED).copied().collect::<Vec<_>>().join(", ");
    if changed.len() > NAMED {
        named += &format!(" and {} more", count(changed.len() - NAMED, ""));
    }
    let verb = if changed.len() == 1 { "has" } else { "have" };
    (!changed.is_empty()).then(|| {
        format!(
            "{named} {verb} changed on disk. What is shown is as it was indexed; --refresh updates the index first."
        )
    })
}

fn differs(file: FileRef, stamp: Stamp, location: &std::path::Path) -> bool {
    match stamp.size {
        _ if file.has_stamp(stamp) => false,
        size if size != file.size() => true,
        size if size > LARGEST_HASHED => stamp.modified != file.modified(),
        _ => std::fs::File::open(location).and_then(Digests::of_stream).ok() != file.digests(),
    }
}

/// An empty answer must not pass for proof that something is absent.
pub fn blind_spots(index: &Index, filter: &Filter, needs_structure: bool) -> Option<String> {
    let (mut unread, mut binary, mut unparsed) = (0, 0, 0);
    for file in index.files().filter(|&file| !file.has_structure() && filter.admits_file(file)) {
        match file.status() {
            Status::Skipped => unread += 1,
            Status::Binary => binary += usize::from(file.form() != Form::Archive),
            _ => unparsed += usize::from(needs_structure),
        }
    }
    let kinds =
        [(unread, "skipped"), (binary, "binary"), (unparsed, "text")].into_iter().filter(|(files, _)| *files > 0);
    let (each, statuses): (Vec<_>, Vec<_>) =
        kinds.map(|(files, status)| (format!("{} {status}", count(files, "")), status)).unzip();
    let how = if needs_structure {
        "could not be searched for definitions and calls"
    } else {
        "could not be searched in full"
    };
    let all = count(unread + binary + unparsed, "file");
    (!each.is_empty())
        .then(|| format!("{all} {how} ({}); `files --status {}` says why.", each.join(", "), statuses.join(",")))
}

/// A report with more to say.
pub struct Remarked {
    pub report: Box<dyn Report>,
    pub remarks: Vec<String>,
    pub is_foreign: bool,
}

impl Render for Remarked {
    fn render(&self, page: &mut Page) {
        self.report.render(page);
    }

    fn is_empty(&self) -> bool {
        self.report.is_empty()
    }

    fn remarks(&self) -> Vec<String> {
        [self.report.remarks(), self.remarks.clone()].concat()
    }

    fn paths(&self) -> Option<Vec<&str>> {
        self.report.paths()
    }

    fn units(&self) -> Option<Vec<UnitId>> {
        self.report.units().filter(|_| !self.is_foreign)
    }

    fn total(&self) -> Option<usize> {
        self.report.total()
    }

    fn is_foreign(&self) -> bool {
        self.is_foreign || self.report.is_foreign()
    }

    fn document(&self, ending: &str) -> Option<io::Result<Vec<u8>>> {
        self.report.document(ending)
    }
}

impl Report for Remarked {
    fn to_json(&self) -> serde_json::Value {
        self.report.to_json()
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        self.report.write_json(out)
    }
}

/// Every `path` in a report, at any depth.
pub fn shown(report: &dyn Report) -> BTreeSet<String> {
    fn collect(value: &serde_json::Value, paths: &mut BTreeSet<String>) {
        match value {
            serde_json::Value::Array(items) => items.iter().for_each(|item| collect(item, paths)),
            serde_json::Value::Object(fields) => {
                paths.extend(fields.get("path").and_then(|path| Some(path.as_str()?.to_owned())));
                fields.values().for_each(|field| collect(field, paths));
            }
            _ => {}
        }
    }
    let mut paths = BTreeSet::new();
    match report.paths() {
        Some(mut known) => {
            known.dedup();
            paths.extend(known.into_iter().map(str::to_owned));
        }
        None => collect(&report.to_json(), &mut paths),
    }
    paths
}
