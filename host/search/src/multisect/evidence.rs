//! The lines that show why a scope matches.

use super::{Match, Query};
use crate::Result;
use inquest_index::{FileId, FileRef, Index};
use inquest_syntax::Lines;
use std::cmp::Reverse;
use std::ops::Range;

const MARKS_PER_TERM: usize = 8;

/// A line that holds one or more of a query's terms.
pub struct TermLine<'a> {
    pub file: FileRef<'a>,
    pub line: u32,
    pub text: String,
    /// The bytes of the text that match.
    pub marks: Vec<Range<usize>>,
}

/// As few lines as show every term, with code before comments.
pub fn telling_lines<'a>(index: &'a Index, query: &Query, found: &Match) -> Result<Vec<TermLine<'a>>> {
    let mut lines: Vec<_> = found.occurrences.chunk_by(|a, b| (a.file, a.line) == (b.file, b.line)).collect();
    lines.sort_by_key(|line| (line.iter().all(|it| it.in_comment), Reverse(line.len())));
    let mut terms_shown = 0u64;
    let mut places: Vec<(FileId, u32)> = Vec::new();
    for line in lines {
        let terms = line.iter().fold(0, |terms, occurrence| terms | 1 << occurrence.term);
        if terms & !terms_shown != 0 {
            places.push((line[0].file, line[0].line));
        }
        terms_shown |= terms;
    }
    places.sort_by_key(|&(file, line)| (index.file(file).path(), line));
    places.dedup();

    let mut telling = Vec::new();
    for in_one_file in places.chunk_by(|a, b| a.0 == b.0) {
        let file = index.file(in_one_file[0].0);
        let text = file.text()?;
        let lines = Lines::new(&text);
        for &(_, line) in in_one_file {
            let text = lines.text(line);
            let matches = query.terms.iter().flat_map(|it| it.pattern.matches(text.as_bytes()).take(MARKS_PER_TERM));
            let mut marks: Vec<_> = matches.collect();
            marks.sort_by_key(|mark| mark.start);
            telling.push(TermLine { file, line, text: text.to_owned(), marks });
        }
    }
    Ok(telling)
}
