//! Knows a unit again after its tree has changed. A wrong guess would put an analyst's words on other code, so where
//! the signs do not single one out, the unit counts as lost.

use crate::Result;
use inquest_case::{Anchor, NotedLine};
use inquest_index::{Index, UnitRef};
use inquest_syntax::{Lines, Span, UnitKind};
use sha2::{Digest, Sha256};

/// Shorter bodies are alike by chance.
const SHORTEST_BODY: usize = 30;

/// Enough to follow edits and moves, without reading any text.
pub fn quick(unit: UnitRef) -> Anchor {
    Anchor {
        path: unit.file().path().to_owned(),
        name: unit.name().to_owned(),
        qualified: unit.qualified().to_owned(),
        kind: unit.kind().name().to_owned(),
        line: unit.start_line(),
        fingerprint: unit.fingerprint(),
        heading: None,
        body: None,
        is_unique: false,
    }
}

/// Follows a renaming too, and an edit together with a move.
pub fn thorough(unit: UnitRef) -> Result<Anchor> {
    let anchor = quick(unit);
    let text = unit.file().text()?;
    let is_unique = namesakes(unit.file().index(), &anchor)?.len() == 1;
    Ok(Anchor { heading: heading(unit, &text), body: body(unit, &text), is_unique, ..anchor })
}

fn hash(text: &str, shortest: usize) -> Option<u64> {
    let dense: String = text.split_whitespace().collect();
    Sha256::digest(&dense).first_chunk().filter(|_| dense.len() >= shortest).map(|bytes| u64::from_le_bytes(*bytes))
}

fn heading(unit: UnitRef, text: &str) -> Option<u64> {
    hash(unit.signature().of(text), 1)
}

fn body(unit: UnitRef, text: &str) -> Option<u64> {
    hash(Span::new(unit.signature().end, unit.span().end).of(text), SHORTEST_BODY)
}

fn namesakes<'a>(index: &'a Index, anchor: &Anchor) -> Result<Vec<UnitRef<'a>>> {
    let mut units = match anchor.kind == UnitKind::File.name() {
        true => index.files().filter_map(|file| file.units().next()).collect(),
        false => index.units_named(&anchor.name)?,
    };
    units.retain(|unit| unit.qualified() == anchor.qualified && unit.kind().name() == anchor.kind);
    Ok(units)
}

fn only<'a>(units: &[UnitRef<'a>], test: impl Fn(UnitRef) -> bool) -> Option<UnitRef<'a>> {
    let mut passing = units.iter().copied().filter(|&unit| test(unit));
    passing.next().filter(|_| passing.next().is_none())
}

/// The unit that an anchor stands for now, if there still is one.
pub fn find<'a>(index: &'a Index, anchor: &Anchor) -> Result<Option<UnitRef<'a>>> {
    let file = index.file_at(&anchor.path);
    let in_file: Vec<_> = file.iter().flat_map(|it| it.units()).filter(|it| it.kind().name() == anchor.kind).collect();
    let here: Vec<_> = in_file.iter().copied().filter(|unit| unit.qualified() == anchor.qualified).collect();
    let is_same = |unit: UnitRef| unit.fingerprint() == anchor.fingerprint;
    if let Some(unit) = here.iter().filter(|&&it| is_same(it)).min_by_key(|it| it.start_line().abs_diff(anchor.line)) {
        return Ok(Some(*unit));
    }
    let text = file.map(|file| file.text()).transpose()?.unwrap_or_default();
    let anywhere = namesakes(index, anchor)?;
    // An overload that is left alone is not the one that was removed.
    let may_be_edited = |_: UnitRef| anchor.is_unique || anchor.heading.is_none();
    Ok(only(&here, |unit| anchor.heading.is_some() && heading(unit, &text) == anchor.heading)
        .or_else(|| only(&here, may_be_edited))
        .or_else(|| only(&in_file, |unit| anchor.body.is_some() && body(unit, &text) == anchor.body))
        .or_else(|| only(&anywhere, is_same))
        .or_else(|| only(&anywhere, |_| anchor.is_unique)))
}

pub fn of_line(unit: UnitRef, line: u32) -> Result<NotedLine> {
    let text = Lines::new(&unit.file().text()?).text(line).trim().to_owned();
    Ok(NotedLine { offset: line.saturating_sub(unit.start_line()), text })
}

/// The nearest line of a unit that says what a noted one said. If none does, the line that is now in its place.
pub fn find_line(unit: UnitRef, noted: &NotedLine) -> Result<u32> {
    let text = unit.file().text()?;
    let lines = Lines::new(&text);
    let expected = (unit.start_line() + noted.offset).min(unit.end_line());
    let alike = (unit.start_line()..=unit.end_line()).filter(|&line| lines.text(line).trim() == noted.text);
    Ok(alike.min_by_key(|line| line.abs_diff(expected)).unwrap_or(expected))
}

/// What has become of a unit since it was first anchored.
pub fn fate(first: &Anchor, now: Option<UnitRef>) -> &'static str {
    match now {
        None => "lost",
        Some(unit) if unit.qualified() != first.qualified => "renamed",
        Some(unit) if unit.fingerprint() != first.fingerprint => "changed",
        Some(unit) if unit.file().path() != first.path => "moved",
        Some(_) => "same",
    }
}
