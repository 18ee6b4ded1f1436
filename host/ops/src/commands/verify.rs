//! Whether the index is whole, and the tree is still what was indexed.

use crate::page::count;
use crate::{Context, Error, Look, Page, Render, Result};
use clap::Args;
use inquest_case::Case;
use inquest_evidence::{Digests, Entry, Source};
use inquest_index::{FileRef, Index};
use rayon::prelude::*;
use serde::Serialize;
use std::collections::HashSet;
use std::path::PathBuf;

#[derive(Args, Debug)]
pub struct Request {
    /// Where the tree is now, if it has moved or this is a copy
    #[arg(value_name = "SOURCE")]
    sources: Vec<PathBuf>,
    /// Check only the index's own checksums
    #[arg(long, conflicts_with = "sources")]
    index_only: bool,
}

#[derive(Serialize)]
struct Difference {
    path: String,
    /// `changed`, `missing`, `new` or `unreadable`
    state: &'static str,
}

#[derive(Serialize)]
pub struct Verdict {
    total: usize,
    results: Vec<Difference>,
    ok: bool,
    /// Paths on disk that were compared; none with `--index-only`.
    compared: Option<usize>,
    /// Of those, the ones that the index has no hash for, which are compared by size and time.
    unhashed: usize,
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Verdict> {
        // Afresh, since a shell's index may have been opened long ago.
        let index = Index::open(&context.index_folder()?)?;
        index.check()?;
        Case::of(index.folder()).dump()?;
        if self.index_only {
            return Ok(Verdict { total: 0, results: Vec::new(), ok: true, compared: None, unhashed: 0 });
        }
        let entries = inquest_evidence::walk(&self.sources(context, &index)?, &context.sieve(Default::default())?);
        let progress = context.console.progress("Verifying");
        progress.begin(entries.iter().map(|entry| entry.stamp.size).sum());
        let compare = |entry: &Entry| {
            if context.session.interrupt.is_raised() {
                return Some(Err(Error::Usage("interrupted".into())));
            }
            let state = index.file_at(&entry.path).map_or(Some("new"), |file| state(file, entry));
            progress.advance(entry.stamp.size);
            Some(Ok(Difference { path: entry.path.clone(), state: state? }))
        };
        let mut results: Vec<_> = entries.par_iter().filter_map(compare).collect::<Result<_>>()?;
        let (present, on_disk) = (HashSet::<&str>::from_iter(entries.iter().map(|it| it.path.as_str())), || {
            index.files().filter(|file| file.archive().is_none())
        });
        let missing = on_disk().filter(|file| !present.contains(file.path()));
        results.extend(missing.map(|file| Difference { path: file.path().to_owned(), state: "missing" }));
        results.sort_by(|a, b| a.path.cmp(&b.path));
        let unhashed = on_disk().filter(|file| file.sha256().is_none() && present.contains(file.path())).count();
        Ok(Verdict { total: results.len(), ok: results.is_empty(), results, compared: Some(entries.len()), unhashed })
    }

    fn sources(&self, context: &Context, index: &Index) -> Result<Vec<Source>> {
        let indexed = &index.manifest().sources;
        if self.sources.is_empty() {
            return match indexed.iter().find(|source| !source.root.exists()) {
                None => Ok(indexed.clone()),
                Some(absent) => Err(Error::Usage(format!(
                    "the index is whole, but its source {} is not there; say where it is now, or give --index-only",
                    absent.root.display()
                ))),
            };
        }
        context.may_write("verify SOURCE")?;
        let given = Source::resolve(&self.sources)?;
        if given.len() != indexed.len() {
            return Err(Error::Usage(format!(
                "the index has {}; name each, in the order of `status`",
                count(indexed.len(), "source")
            )));
        }
        Ok(given.into_iter().zip(indexed).map(|(now, then)| Source { prefix: then.prefix.clone(), ..now }).collect())
    }
}

fn state(file: FileRef, entry: &Entry) -> Option<&'static str> {
    let is_same = match file.digests() {
        _ if file.size() != entry.stamp.size => false,
        Some(_) if !entry.is_file => false,
        Some(indexed) => match std::fs::File::open(&entry.location).and_then(Digests::of_stream) {
            Ok(found) => found == indexed,
            Err(_) => return Some("unreadable"),
        },
        None if entry.is_file => file.modified() == entry.stamp.modified,
        None => entry.obstacle.as_deref() == Some(file.reason()),
    };
    (!is_same).then_some("changed")
}

impl Render for Verdict {
    fn render(&self, page: &mut Page) {
        for Difference { path, state } in &self.results {
            page.put(Look::Caution, format!("{state:11}")).line(Look::Path, path);
        }
        page.line(Look::Good, "The index passes all of its checksums.");
        match self.compared {
            Some(paths) if self.ok => page.line(Look::Good, format!("The tree matches it: {}.", count(paths, "path"))),
            Some(_) => page.line(Look::Bad, format!("The tree differs from it in {}.", count(self.total, "path"))),
            None => page,
        };
    }

    /// As with `diff`, a difference is exit status 1.
    fn is_empty(&self) -> bool {
        !self.ok
    }

    fn remarks(&self) -> Vec<String> {
        let remark =
            format!("{} had not been read, so only size and time were compared.", count(self.unhashed, "path"));
        Vec::from_iter((self.unhashed > 0).then_some(remark))
    }

    fn paths(&self) -> Option<Vec<&str>> {
        Some(Vec::new())
    }
}
