//! Chooses the lines that a print holds.

use crate::Result;
use inquest_index::FileRef;
use inquest_search::naming::Stretch;
use inquest_search::{Casing, Corpus};
use inquest_syntax::{Lines, hex};
use std::collections::BTreeSet;

/// Numbered lines of one file, in order.
pub struct Excerpt {
    pub path: String,
    pub sha256: String,
    pub lines: Vec<(u32, String)>,
}

impl Excerpt {
    /// Each run of consecutive lines.
    pub fn runs(&self) -> impl Iterator<Item = &[(u32, String)]> {
        self.lines.chunk_by(|a, b| a.0 + 1 == b.0)
    }

    /// Each run, as `path:first-last`.
    pub fn places(&self) -> impl Iterator<Item = String> {
        self.runs().map(|run| format!("{}:{}-{}", self.path, run[0].0, run[run.len() - 1].0))
    }
}

/// One for each file, in the order in which the files were first named. No line comes twice.
pub fn excerpts(corpus: Corpus, names: &[String], casing: Casing) -> Result<Vec<Excerpt>> {
    let mut files: Vec<(FileRef, BTreeSet<u32>)> = Vec::new();
    for name in names {
        let Stretch { file, lines } = Stretch::named(corpus, name, casing)?;
        match files.iter_mut().find(|(known, _)| known.id == file.id) {
            Some((_, numbers)) => numbers.extend(lines),
            None => files.push((file, lines.collect())),
        }
    }
    let mut excerpts = Vec::new();
    for (file, numbers) in files {
        let text = file.text()?;
        let lines = Lines::new(&text);
        excerpts.push(Excerpt {
            path: file.path().to_owned(),
            sha256: file.sha256().map(|digest| hex(digest)).unwrap_or_default(),
            lines: numbers.into_iter().map(|number| (number, lines.text(number).to_owned())).collect(),
        });
    }
    Ok(excerpts)
}
