//! Finds units by the names that people give them: `NAME`, `Class::name`, `Class.name`, `FILE@NAME`,
//! `FILE@NAME:LINE`, `FILE:LINE`, `FILE:FIRST-LAST` and `FILE`.

use crate::{Casing, Corpus, Result};
use inquest_index::{FileRef, UnitRef};
use inquest_syntax::{UnitKind, composed};
use std::borrow::Cow;
use std::path::Path;

const SUGGESTIONS: usize = 5;

/// Every unit that fits, by path and line. Where some fit in case too, only those.
pub fn units<'a>(corpus: Corpus<'a>, name: &str, casing: Casing) -> Result<Vec<UnitRef<'a>>> {
    let found = units_as_spelt(corpus, name.trim(), casing)?;
    match composed(name.trim()) {
        Cow::Owned(name) if found.is_empty() => units_as_spelt(corpus, &name, casing),
        _ => Ok(found),
    }
}

fn units_as_spelt<'a>(corpus: Corpus<'a>, name: &str, casing: Casing) -> Result<Vec<UnitRef<'a>>> {
    let mut found = prefer_case(named(corpus, name)?, name, casing);
    for (at, _) in name.rmatch_indices('@') {
        if found.is_empty() {
            found = in_files(corpus, &name[..at], &name[at + 1..], casing)?;
        }
    }
    if found.is_empty() {
        found = by_place(corpus, name);
    }
    Ok(found)
}

/// A name that fits this unit alone.
pub fn handle(unit: UnitRef) -> String {
    match unit.kind() {
        UnitKind::File => unit.file().path().to_owned(),
        _ => format!("{}@{}:{}", unit.file().path(), unit.name(), unit.start_line()),
    }
}

/// The file with this path, or else those whose paths end in it.
pub fn files<'a>(corpus: Corpus<'a>, path: &str) -> Vec<FileRef<'a>> {
    let path = as_cited(corpus, path).replace('\\', "/");
    let path = path.trim_start_matches("./");
    if let Some(file) = corpus.index.file_at(path).filter(|&file| corpus.filter.admits_file(file)) {
        return vec![file];
    }
    let path = &*composed(path);
    let fits = |file: &FileRef| {
        let whole = composed(file.path());
        let split = whole.len().checked_sub(path.len()).and_then(|at| whole.split_at_checked(at));
        split.is_some_and(|(head, tail)| tail.eq_ignore_ascii_case(path) && (head.is_empty() || head.ends_with('/')))
    };
    let mut files: Vec<_> = corpus.index.files().filter(fits).filter(|&file| corpus.filter.admits_file(file)).collect();
    files.sort_by_key(|file| file.path());
    files
}

/// A whole path on disk, as a file manager or an editor copies it, becomes the path that the index cites.
fn as_cited(corpus: Corpus, path: &str) -> String {
    let whole = Path::new(path);
    let sources = corpus.index.manifest().sources.iter().filter(|_| whole.is_absolute());
    sources.filter_map(|source| source.cite(whole)).next().unwrap_or_else(|| path.to_owned())
}

/// Names of functions and classes that look like this one.
pub fn near_names<'a>(corpus: Corpus<'a>, name: &str) -> Vec<&'a str> {
    let bare = parts(name.rsplit('@').next().unwrap_or(name)).last().map(|it| it.to_lowercase()).unwrap_or_default();
    let units = corpus
        .index
        .units()
        .filter(|unit| unit.kind() != UnitKind::File && unit.name().len().abs_diff(bare.len()) <= 3);
    let mut near: Vec<_> = units
        .map(|unit| (strsim::osa_distance(&unit.name().to_lowercase(), &bare), unit.qualified()))
        .filter(|(distance, _)| *distance <= 1 + bare.len() / 5)
        .collect();
    near.sort_unstable();
    near.dedup();
    near.into_iter().take(SUGGESTIONS).map(|(_, name)| name).collect()
}

fn split_line(name: &str) -> Option<(&str, u32)> {
    name.rsplit_once([':', '@']).and_then(|(rest, line)| Some((rest, line.parse().ok()?)))
}

/// The file and lines of `FILE:FIRST-LAST`, as results are printed.
pub fn split_range(name: &str) -> Option<(&str, u32, u32)> {
    let (rest, last) = name.trim().rsplit_once('-')?;
    split_line(rest)
        .zip(last.parse().ok())
        .map(|((path, first), last)| (path, first, last))
        .filter(|(_, first, last)| (1..=*last).contains(first))
}

fn in_files<'a>(corpus: Corpus<'a>, path: &str, name: &str, casing: Casing) -> Result<Vec<UnitRef<'a>>> {
    let files = files(corpus, path);
    if let Some((name, line)) = split_line(name) {
        let units = files.iter().flat_map(|file| file.units().skip(1));
        return Ok(units.filter(|unit| unit.start_line() == line && unit.name() == name).take(1).collect());
    }
    let candidates = named(corpus, name)?.into_iter().filter(|unit| files.iter().any(|file| file.id == unit.file().id));
    Ok(prefer_case(candidates.collect(), name, casing))
}

fn parts(name: &str) -> Vec<&str> {
    name.split(" > ").flat_map(|it| it.split([':', '.', '#', '\\'])).filter(|part| !part.is_empty()).collect()
}

fn named<'a>(corpus: Corpus<'a>, name: &str) -> Result<Vec<UnitRef<'a>>> {
    let name = name.strip_suffix("()").filter(|rest| !rest.ends_with("operator")).unwrap_or(name);
    // A bare name may itself hold separators, as `TEST(Suite, Case)` and headings do.
    let starts = std::iter::once(0).chain(name.match_indices([':', '.', '#', '\\']).map(|(at, _)| at + 1));
    let starts = starts.chain(name.match_indices(" > ").map(|(at, sign)| at + sign.len()));
    let lower = name.to_lowercase();
    let mut found = Vec::new();
    for start in starts {
        let fits = |unit: &UnitRef| start == 0 || parts(&unit.qualified().to_lowercase()).ends_with(&parts(&lower));
        found.extend(corpus.index.units_named(&name[start..])?.into_iter().filter(fits));
    }
    found.retain(|&unit| corpus.filter.admits(unit));
    found.sort_by_key(|unit| unit.position());
    found.dedup_by_key(|unit| unit.id);
    Ok(found)
}

fn prefer_case<'a>(mut units: Vec<UnitRef<'a>>, name: &str, casing: Casing) -> Vec<UnitRef<'a>> {
    let wanted = parts(name.trim_end_matches("()"));
    let same_case = |unit: &UnitRef| unit.name() == name || parts(unit.qualified()).ends_with(&wanted);
    if casing == Casing::Sensitive || units.iter().any(same_case) {
        units.retain(same_case);
    }
    // A class shares its name with its constructors, and a heading with what it describes.
    if units.iter().any(|unit| unit.kind().is_class()) {
        units.retain(|unit| unit.owner() != unit.name() || unit.kind().is_class());
    }
    if units.iter().any(|unit| unit.kind() != UnitKind::Section) {
        units.retain(|unit| unit.kind() != UnitKind::Section);
    }
    units
}

/// `FILE:LINE` is the innermost unit on that line, a range the innermost around it, and `FILE` the whole file.
fn by_place<'a>(corpus: Corpus<'a>, name: &str) -> Vec<UnitRef<'a>> {
    if let Some((path, first, last)) = split_range(name) {
        let around = |file: &FileRef<'a>| {
            file.units()
                .rfind(|unit| unit.start_line() <= first && last.min(file.lines()).max(first) <= unit.end_line())
        };
        return files(corpus, path).iter().filter_map(around).collect();
    }
    let Some((path, line)) = split_line(name) else {
        return files(corpus, name).iter().filter_map(|file| file.units().next()).collect();
    };
    let on_line = |file: &FileRef<'a>| {
        let starting = file.units().skip(1).find(|unit| unit.start_line() == line);
        starting.or_else(|| file.units().rfind(|unit| (unit.start_line()..=unit.end_line()).contains(&line)))
    };
    files(corpus, path).iter().filter_map(on_line).collect()
}
