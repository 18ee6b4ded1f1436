//! Chooses the lines that a print holds.

use crate::Result;
use crate::chart::FinalChart;
use inquest_index::{FileRef, Index, UnitRef};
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

/// The lines of some units, files or ranges.
pub fn named<'a>(corpus: Corpus<'a>, names: &[String], casing: Casing) -> Result<Vec<Stretch<'a>>> {
    names.iter().map(|name| Ok(Stretch::named(corpus, name, casing)?)).collect()
}

/// What a chart cites and no page holds yet, in the chart's order, with `around` lines before and after each line.
/// Each function's first line comes too, so that its name in the chart can be checked.
pub fn cited<'a>(index: &'a Index, chart: &FinalChart, around: u32) -> Vec<Stretch<'a>> {
    let mut stretches = Vec::new();
    for evidence in chart.rows.iter().flat_map(|row| &row.evidence) {
        let is_printed = evidence.citations.iter().all(|quote| quote.page.is_some());
        let Some(file) = index.file_at(&evidence.path).filter(|_| !is_printed) else { continue };
        let is_cited = |unit: &UnitRef| unit.qualified() == evidence.function && unit.end_line() >= evidence.start_line;
        if let Some(unit) = file.units().find(is_cited) {
            stretches.push(Stretch { file, lines: unit.start_line()..=unit.start_line() });
        }
        for quote in &evidence.citations {
            let first = quote.line.saturating_sub(around).max(1);
            let last = quote.line.saturating_add(around).min(file.lines());
            stretches.push(Stretch { file, lines: first..=last });
        }
    }
    stretches
}

/// One for each file, in the order in which the files first come. No line comes twice.
pub fn excerpts(stretches: Vec<Stretch>) -> Result<Vec<Excerpt>> {
    let mut files: Vec<(FileRef, BTreeSet<u32>)> = Vec::new();
    for Stretch { file, lines } in stretches {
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
