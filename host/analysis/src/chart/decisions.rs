//! The analyst's decisions, as they bear on the rows of one claim.

use crate::claim::Claim;
use crate::claim::comparing::likeness;
use crate::{Error, Result};
use foldhash::HashMap;
use inquest_case::{Case, OwnWork, Review};
use inquest_index::{FileId, FileRef, Index, UnitRef};
use inquest_search::Corpus;
use inquest_search::naming::{self, Stretch};
use inquest_syntax::{Lines, UnitFlags};
use std::collections::BTreeMap;

/// An element that shares this much of its words with one of another claim is that element again.
const RECURS: f32 = 0.75;

/// One decision for each line of a stretch, with what that line says now.
pub fn on_lines(stretch: &Stretch, element: &str, accepted: bool) -> Result<Vec<Review>> {
    let text = stretch.file.text()?;
    let lines = Lines::new(&text);
    let review = |line| Review {
        time: inquest_console::now(),
        element: element.to_owned(),
        path: stretch.file.path().to_owned(),
        line,
        text: lines.text(line).to_owned(),
        accepted,
        remark: String::new(),
        rank: None,
    };
    Ok(stretch.lines.clone().map(review).collect())
}

/// Takes back an element's decisions at some places, also where the code no longer has those lines. Returns how many.
pub fn undo(corpus: Corpus, case: &Case, element: &str, places: &[String]) -> Result<usize> {
    let reviews = case.table::<Review>()?;
    let mut found = Vec::new();
    for place in places {
        let is_decided = |(path, _): &(&str, _)| reviews.values().any(|review| review.path == *path);
        found.push(match naming::path_and_lines(place).filter(is_decided) {
            Some(recorded) => recorded,
            None => {
                Stretch::at(corpus, place).map(|it| (it.file.path(), it.lines)).map_err(inquest_search::Error::from)?
            }
        });
    }
    let mut undone = 0;
    for (path, lines) in found {
        undone += case.undo(element, path, lines)?;
    }
    Ok(undone)
}

/// Gives an element the decisions on another, for the lines on which it has none of its own.
pub fn adopt(case: &Case, from: &str, to: &str) -> Result<()> {
    if !case.table::<Review>()?.values().any(|review| review.accepted && review.is_on(from)) {
        return Err(Error::NothingAccepted { element: format!("“{from}”") });
    }
    Ok(case.copy_decisions(&[from.to_owned()], to, OwnWork::Kept)?)
}

/// For each review, its file; or None where its line no longer says what it did, so that it has lapsed.
pub fn files_unless_lapsed<'a>(index: &'a Index, reviews: &[Review]) -> Vec<Option<FileRef<'a>>> {
    let mut by_path: HashMap<&str, Vec<usize>> = HashMap::default();
    for (position, review) in reviews.iter().enumerate() {
        by_path.entry(&review.path).or_default().push(position);
    }
    let mut files = vec![None; reviews.len()];
    for (path, positions) in by_path {
        let Some(file) = index.file_at(path) else { continue };
        let Ok(text) = file.text() else { continue };
        let lines = Lines::new(&text);
        for position in positions {
            let Review { line, text, .. } = &reviews[position];
            if *line <= file.lines() && lines.text(*line) == text {
                files[position] = Some(file);
            }
        }
    }
    files
}

/// What the analyst has decided for one element.
#[derive(Default)]
pub struct Decisions<'a> {
    /// Whether each line was accepted.
    lines: BTreeMap<(FileId, u32), bool>,
    /// The units with an accepted line, in the order of the decisions.
    pub accepted: Vec<UnitRef<'a>>,
    /// Those with a rejected line, and no accepted one.
    pub rejected: Vec<UnitRef<'a>>,
    /// What was accepted for the same element in another claim, while nothing is accepted for this one.
    pub precedent: Option<Precedent<'a>>,
}

/// The lines that were accepted for an element which another claim says in other words.
pub struct Precedent<'a> {
    pub element: String,
    pub units: Vec<(UnitRef<'a>, Vec<u32>)>,
}

impl<'a> Decisions<'a> {
    /// Gives the analyst's decisions for each element of a claim.
    pub fn on_claim(index: &'a Index, claim: &Claim, reviews: &[Review]) -> Vec<Self> {
        let mut of_other_claims: Vec<&str> = Vec::new();
        for review in reviews.iter().filter(|review| review.accepted) {
            let is_known = of_other_claims.contains(&review.element.as_str());
            if !is_known && claim.elements().iter().all(|element| !review.is_on(&element.text)) {
                of_other_claims.push(&review.element);
            }
        }
        let on_element = |text: &str| {
            let mut decisions = Self::on_element(index, reviews, text);
            if decisions.accepted.is_empty() {
                decisions.precedent = Self::precedent(index, reviews, text, &of_other_claims);
            }
            decisions
        };
        claim.elements().iter().map(|element| on_element(&element.text)).collect()
    }

    fn on_element(index: &'a Index, reviews: &[Review], element: &str) -> Self {
        let mut own: Vec<Review> = reviews.iter().filter(|review| review.is_on(element)).cloned().collect();
        own.sort_by_key(|review| review.rank.unwrap_or(u32::MAX));
        Self::of(index, &own)
    }

    fn precedent(index: &'a Index, reviews: &[Review], element: &str, others: &[&str]) -> Option<Precedent<'a>> {
        let alike = others.iter().map(|&other| (likeness(element, other), other)).filter(|(share, _)| *share >= RECURS);
        let (_, other) = alike.max_by(|a, b| a.0.total_cmp(&b.0))?;
        let decided = Self::on_element(index, reviews, other);
        let accepted_in =
            |unit| decided.lines_of(unit).filter(|(_, accepted)| *accepted).map(|(line, _)| line).collect();
        let units = decided.accepted.iter().map(|&unit| (unit, accepted_in(unit))).collect();
        Some(Precedent { element: other.to_owned(), units })
    }

    fn of(index: &'a Index, reviews: &[Review]) -> Self {
        let mut decisions = Self::default();
        for (review, file) in reviews.iter().zip(files_unless_lapsed(index, reviews)) {
            let Some(file) = file else { continue };
            let Some(unit) = unit_of_line(file, review.line) else { continue };
            decisions.lines.insert((file.id, review.line), review.accepted);
            let units = if review.accepted { &mut decisions.accepted } else { &mut decisions.rejected };
            if units.iter().all(|known| known.id != unit.id) {
                units.push(unit);
            }
        }
        let accepted = &decisions.accepted;
        decisions.rejected.retain(|unit| accepted.iter().all(|other| other.id != unit.id));
        decisions
    }

    pub fn on_line(&self, unit: UnitRef, line: u32) -> Option<bool> {
        self.lines.get(&(unit.file().id, line)).copied()
    }

    /// The lines that were decided on as this unit's own.
    pub fn lines_of(&self, unit: UnitRef) -> impl Iterator<Item = (u32, bool)> {
        let first = (unit.file().id, unit.start_line());
        let within =
            self.lines.range(first..).take_while(move |((file, line), _)| *file == first.0 && *line <= unit.end_line());
        let lines = within.map(|(&(_, line), &accepted)| (line, accepted));
        lines.filter(move |&(line, _)| unit_of_line(unit.file(), line).is_some_and(|own| own.id == unit.id))
    }

    /// Whether it, or a function within it, has been turned down.
    pub fn rejects(&self, unit: UnitRef) -> bool {
        self.rejected.iter().any(|rejected| rejected.and_ancestors().any(|outer| outer.id == unit.id))
    }

    /// How many lines were accepted, and how many rejected.
    pub fn counts(&self) -> (usize, usize) {
        let accepted = self.lines.values().filter(|&&accepted| accepted).count();
        (accepted, self.lines.len() - accepted)
    }
}

/// The innermost unit around a line. A closure counts as part of the function that it stands in.
pub(super) fn unit_of_line(file: FileRef<'_>, line: u32) -> Option<UnitRef<'_>> {
    let innermost = file.units().rfind(|unit| (unit.start_line()..=unit.end_line()).contains(&line))?;
    innermost.and_ancestors().find(|&unit| !is_closure(unit))
}

pub fn is_closure(unit: UnitRef) -> bool {
    unit.flags().has(UnitFlags::ANONYMOUS) && unit.parent().is_some_and(|outer| outer.kind().is_function())
}
