//! Every line that matches a pattern.

use crate::{Corpus, Pattern, Result};
use inquest_index::{FileId, FileRef, LONGEST_LINE, UnitId};
use rayon::prelude::*;
use std::ops::Range;

/// Files read at a time while lines are still wanted. The rest are only counted.
const BATCH: usize = 64;
const EXCERPT: usize = 2048;
const MOST_MARKS: usize = 20;

/// One line that matches a pattern.
pub struct Hit {
    pub file: FileId,
    pub line: u32,
    pub text: String,
    /// The line is too long to give, and `text` is the part of it around the first match.
    pub is_cut: bool,
    /// The matches, in `text`.
    pub marks: Vec<Range<usize>>,
    pub function: Option<UnitId>,
}

/// The first lines that match a pattern, and how many lines and files match in all.
#[derive(Default)]
pub struct Hits {
    /// The first ones, by path and line.
    pub hits: Vec<Hit>,
    pub lines: usize,
    pub files: usize,
}

pub fn search(corpus: Corpus, pattern: &Pattern, limit: usize) -> Result<Hits> {
    let mut files: Vec<_> = pattern.candidates(corpus)?.into_iter().map(|id| corpus.index.file(id)).collect();
    files.sort_by_cached_key(|file| file.path());

    let mut found = Hits::default();
    let mut rest = &files[..];
    while !rest.is_empty() {
        let wanted = limit - found.hits.len();
        // Batches double, so that a rare pattern among many candidates meets few barriers.
        let size = if wanted == 0 || limit == usize::MAX { rest.len() } else { BATCH.max(files.len() - rest.len()) };
        let (batch, later) = rest.split_at(size.min(rest.len()));
        let each = batch.par_iter().map(|&file| search_file(corpus, file, pattern, wanted));
        for (hits, lines) in each.collect::<Result<Vec<_>>>()? {
            found.hits.extend(hits.into_iter().take(limit - found.hits.len()));
            found.lines += lines;
            found.files += usize::from(lines > 0);
        }
        rest = later;
    }
    Ok(found)
}

fn search_file(corpus: Corpus, file: FileRef, pattern: &Pattern, wanted: usize) -> Result<(Vec<Hit>, usize)> {
    corpus.go_on()?;
    let bytes = file.bytes()?;
    let mut lines = pattern.lines(&bytes).filter(|(_, found)| corpus.filter.admits_offset(file, found.start as u32));
    let mut hits = Vec::new();
    let mut number = 1;
    let mut counted = 0;
    for (line, found) in lines.by_ref().take(wanted) {
        number += memchr::memchr_iter(b'\n', &bytes[counted..line.start]).count() as u32;
        counted = line.start;
        // A match may begin in the indentation, or on the `const name =` before a function.
        let indent = bytes[line.clone()].iter().take_while(|byte| byte.is_ascii_whitespace()).count();
        let function = [found.start, line.start + indent].into_iter().find_map(|at| file.function_at(at as u32));
        let is_cut = line.len() > LONGEST_LINE;
        let around = line.start.max(found.start.saturating_sub(EXCERPT))..line.end.min(found.start + EXCERPT);
        let line = if is_cut { around } else { line };
        hits.push(Hit {
            is_cut,
            file: file.id,
            line: number,
            marks: pattern.matches(&bytes[line.clone()]).take(MOST_MARKS).collect(),
            text: String::from_utf8_lossy(&bytes[line]).into_owned(),
            function: function.map(|unit| unit.id),
        });
    }
    let total = hits.len() + lines.count();
    Ok((hits, total))
}
