//! Groups the accepted lines of an element into citations, in the analyst's order.

use super::decisions::{files_unless_lapsed, unit_of_line};
use crate::{Error, Result};
use inquest_case::Review;
use inquest_index::{FileRef, Index, UnitRef};
use inquest_search::naming::Stretch;

/// Accepted lines of one function that stand together in a row, under one remark.
pub struct Citation<'a> {
    pub file: FileRef<'a>,
    /// None for lines outside any function or class.
    pub unit: Option<UnitRef<'a>>,
    /// By their numbers; never empty.
    pub lines: Vec<Review>,
}

impl Citation<'_> {
    pub fn remark(&self) -> &str {
        &self.lines[0].remark
    }

    pub fn first_line(&self) -> u32 {
        self.lines[0].line
    }

    pub fn last_line(&self) -> u32 {
        self.lines[self.lines.len() - 1].line
    }

    fn is_beside(&self, other: &Self) -> bool {
        self.file.id == other.file.id && self.unit.map(|it| it.id) == other.unit.map(|it| it.id)
    }

    fn overlaps(&self, stretch: &Stretch) -> bool {
        self.file.id == stretch.file.id && self.lines.iter().any(|review| stretch.lines.contains(&review.line))
    }
}

/// An element's citations, without the lines that have lapsed.
pub fn of_element<'a>(index: &'a Index, reviews: &[Review], element: &str) -> Vec<Citation<'a>> {
    let mut citations: Vec<Citation> = Vec::new();
    for run in runs(index, reviews, element) {
        match citations.last_mut() {
            Some(last)
                if last.is_beside(&run) && last.remark() == run.remark() && last.last_line() < run.first_line() =>
            {
                last.lines.extend(run.lines);
            }
            _ => citations.push(run),
        }
    }
    citations
}

/// The element's runs of lines, with those that hold the given stretches first, in that order.
pub fn reordered(index: &Index, reviews: &[Review], element: &str, first: &[Stretch]) -> Result<Vec<Vec<Review>>> {
    let mut runs = runs(index, reviews, element);
    if let Some(stretch) = first.iter().find(|stretch| runs.iter().all(|run| !run.overlaps(stretch))) {
        let place = format!("{}:{}", stretch.file.path(), stretch.lines.start());
        return Err(Error::Case(inquest_case::Error::NotAccepted { place }));
    }
    runs.sort_by_key(|run| first.iter().position(|stretch| run.overlaps(stretch)).unwrap_or(usize::MAX));
    Ok(runs.into_iter().map(|run| run.lines).collect())
}

/// Runs of consecutive lines. Until they are put in order, functions stand as they were first accepted, and the runs
/// of one function as its lines do.
fn runs<'a>(index: &'a Index, reviews: &[Review], element: &str) -> Vec<Citation<'a>> {
    let accepted: Vec<Review> = reviews.iter().filter(|it| it.accepted && it.is_on(element)).cloned().collect();
    let files = files_unless_lapsed(index, &accepted);
    let mut lines: Vec<(usize, FileRef)> =
        files.into_iter().enumerate().filter_map(|(position, file)| Some((position, file?))).collect();
    lines.sort_by_key(|&(position, file)| (file.id, accepted[position].line));

    let goes_on = |a: &(usize, FileRef), b: &(usize, FileRef)| {
        let above = &accepted[a.0];
        let below = &accepted[b.0];
        a.1.id == b.1.id && above.line + 1 == below.line && above.remark == below.remark
    };
    let mut runs: Vec<(usize, Citation)> = Vec::new();
    for run in lines.chunk_by(goes_on) {
        let file = run[0].1;
        let lines: Vec<Review> = run.iter().map(|&(position, _)| accepted[position].clone()).collect();
        let earliest = run.iter().map(|&(position, _)| position).min().unwrap_or_default();
        runs.push((earliest, Citation { file, unit: unit_of_run(file, &lines), lines }));
    }
    let key = |run: &Citation| {
        let rank = run.lines.iter().filter_map(|review| review.rank).min().unwrap_or(u32::MAX);
        let first_accepted = runs.iter().filter(|(_, other)| other.is_beside(run)).map(|(earliest, _)| *earliest).min();
        (rank, first_accepted, run.first_line())
    };
    let keys: Vec<_> = runs.iter().map(|(_, run)| key(run)).collect();
    let mut keyed: Vec<_> = keys.into_iter().zip(runs).collect();
    keyed.sort_by_key(|(key, _)| *key);
    keyed.into_iter().map(|(_, (_, run))| run).collect()
}

/// The one function or class that a run's lines lie in, apart from those between functions, such as a comment above it.
fn unit_of_run<'a>(file: FileRef<'a>, lines: &[Review]) -> Option<UnitRef<'a>> {
    let mut units: Vec<UnitRef> = lines.iter().filter_map(|review| unit_of_line(file, review.line)).collect();
    units.retain(|unit| unit.parent().is_some());
    if units.iter().any(|unit| unit.kind().is_function()) {
        units.retain(|unit| unit.kind().is_function());
    }
    let holds_all = |outer: &UnitRef| units.iter().all(|unit| unit.and_ancestors().any(|it| it.id == outer.id));
    units.first()?.and_ancestors().find(holds_all).filter(|unit| unit.parent().is_some())
}
