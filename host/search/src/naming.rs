//! Turns what a user has typed into one unit, one file or some lines, or says why it cannot.

use crate::{Casing, Corpus, Pattern, Result, lookup};
use inquest_console::count;
use inquest_index::{FileRef, UnitRef};
use inquest_syntax::Lines;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

const CANDIDATES_SHOWN: usize = 20;
const MOST_COMPLETIONS: usize = 200;

/// Why a name does not stand for what it should.
#[derive(Debug, thiserror::Error)]
pub enum NameError {
    #[error("nothing is named `{name}`; {}", suggest(near))]
    Unknown { name: String, near: Vec<String> },
    #[error("`{name}` could mean {total} things; name one of these:{}", list(candidates, *total))]
    Ambiguous { name: String, total: usize, candidates: Vec<String> },
    #[error("`{name}` is a {kind}; --unit takes a function")]
    NoFunction { name: String, kind: &'static str },
    #[error("`{name}` is a {kind}, not a class")]
    NoClass { name: String, kind: &'static str },
    #[error("there is no file `{name}`; `files` lists them")]
    UnknownFile { name: String },
    #[error("`{name}` could mean {}; name one: {}", count(*total, "file"), candidates.join(", "))]
    AmbiguousFile { name: String, total: usize, candidates: Vec<String> },
    #[error("`{path}` names {}; give its whole path, as `files` does", count(*total, "file"))]
    NotOneFile { path: String, total: usize },
    #[error("{path} has lines 1-{lines}, and not {first}-{last}")]
    BeyondFile { path: String, lines: u32, first: u32, last: u32 },
    #[error("`{place}` is not a line of one file; write FILE:LINE or FILE:LINE-LAST")]
    NoLine { place: String },
}

fn suggest(near: &[String]) -> String {
    if near.is_empty() { "`functions FILTER` lists names".into() } else { format!("did you mean {}?", near.join(", ")) }
}

fn list(candidates: &[String], total: usize) -> String {
    let mut text: String = candidates.iter().map(|candidate| format!("\n  {candidate}")).collect();
    if total > candidates.len() {
        text += &format!("\n  and {} more; FILE@NAME narrows them", total - candidates.len());
    }
    text
}

impl NameError {
    pub fn unknown(corpus: Corpus, name: &str) -> Self {
        let near = lookup::near_names(corpus, name).into_iter().map(str::to_owned).collect();
        Self::Unknown { name: name.to_owned(), near }
    }

    pub fn ambiguous(name: &str, units: &[UnitRef]) -> Self {
        let describe =
            |&unit: &UnitRef| format!("{}  ({} {})", lookup::handle(unit), unit.kind().name(), unit.qualified());
        let candidates = units.iter().take(CANDIDATES_SHOWN).map(describe).collect();
        Self::Ambiguous { name: name.to_owned(), total: units.len(), candidates }
    }
}

/// The one unit that a name means.
pub fn unit<'a>(corpus: Corpus<'a>, name: &str, casing: Casing) -> Result<UnitRef<'a>> {
    match lookup::units(corpus, name, casing)?.as_slice() {
        [unit] => Ok(*unit),
        [] => Err(NameError::unknown(corpus, name).into()),
        several => Err(NameError::ambiguous(name, several).into()),
    }
}

/// The one unit that each name means.
pub fn units<'a>(corpus: Corpus<'a>, names: &[String], casing: Casing) -> Result<Vec<UnitRef<'a>>> {
    names.iter().map(|name| unit(corpus, name, casing)).collect()
}

/// The one function that each name means.
pub fn functions<'a>(corpus: Corpus<'a>, names: &[String], casing: Casing) -> Result<Vec<UnitRef<'a>>> {
    let function = |name: &String| match unit(corpus, name, casing)? {
        found if found.kind().is_function() => Ok(found),
        found => Err(NameError::NoFunction { name: name.clone(), kind: found.kind().name() }.into()),
    };
    names.iter().map(function).collect()
}

/// The one file that a path, or the end of one, means.
pub fn file<'a>(corpus: Corpus<'a>, name: &str) -> Result<FileRef<'a>, NameError> {
    match lookup::files(corpus, name).as_slice() {
        [file] => Ok(*file),
        [] => Err(NameError::UnknownFile { name: name.to_owned() }),
        several => {
            let candidates = several.iter().take(CANDIDATES_SHOWN).map(|file| file.path().to_owned()).collect();
            Err(NameError::AmbiguousFile { name: name.to_owned(), total: several.len(), candidates })
        }
    }
}

/// The parts of `FILE:LINE` or `FILE:FIRST-LAST`.
pub fn path_and_lines(place: &str) -> Option<(&str, RangeInclusive<u32>)> {
    let (path, numbers) = place.rsplit_once(':')?;
    let (first, last) = numbers.split_once('-').unwrap_or((numbers, numbers));
    Some((path, first.parse().ok()?..=last.parse().ok()?))
}

/// Some consecutive lines of a file.
pub struct Stretch<'a> {
    pub file: FileRef<'a>,
    pub lines: RangeInclusive<u32>,
}

impl<'a> Stretch<'a> {
    /// From `FILE:LINE` or `FILE:FIRST-LAST`.
    pub fn at(corpus: Corpus<'a>, place: &str) -> Result<Self, NameError> {
        let parse = || {
            let (path, lines) = path_and_lines(place)?;
            Self::within(corpus, path, *lines.start(), *lines.end()).ok()
        };
        parse().ok_or_else(|| NameError::NoLine { place: place.to_owned() })
    }

    /// From `FILE:FIRST-LAST`, or else from the name of a unit, which brings the comment above it.
    pub fn named(corpus: Corpus<'a>, name: &str, casing: Casing) -> Result<Self> {
        if let Some((path, range)) = name.rsplit_once(':')
            && let Some((first, last)) = range.split_once('-')
            && let (Ok(first), Ok(last)) = (first.parse(), last.parse())
        {
            return Ok(Self::within(corpus, path, first, last)?);
        }
        let unit = unit(corpus, name, casing)?;
        let first = Lines::new(&unit.file().text()?).at(unit.extent().start);
        Ok(Self { file: unit.file(), lines: first..=unit.end_line() })
    }

    fn within(corpus: Corpus<'a>, path: &str, first: u32, last: u32) -> Result<Self, NameError> {
        match lookup::files(corpus, path)[..] {
            [file] if 0 < first && first <= last && last <= file.lines() => Ok(Self { file, lines: first..=last }),
            [file] => Err(NameError::BeyondFile { path: file.path().to_owned(), lines: file.lines(), first, last }),
            ref files => Err(NameError::NotOneFile { path: path.to_owned(), total: files.len() }),
        }
    }
}

/// Chooses names by a substring, or with `*` by their whole spelling.
pub struct NameFilter(Option<Pattern>);

impl NameFilter {
    /// Without a text it admits every name.
    pub fn new(text: Option<&str>, casing: Casing) -> Result<Self> {
        Ok(Self(match text {
            None | Some("") => None,
            Some(text) if text.contains('*') => Some(Pattern::wildcard(text, casing)?),
            Some(text) => Some(Pattern::literal(text, casing)?),
        }))
    }

    /// By its bare name, or with as many of its qualifiers as the filter cares to give.
    pub fn admits_unit(&self, unit: UnitRef) -> bool {
        if self.admits(unit.name()) {
            return true;
        }
        let qualified = unit.qualified().replace("::", ".");
        self.admits(&qualified) || qualified.match_indices('.').any(|(at, _)| self.admits(&qualified[at + 1..]))
    }

    pub fn admits(&self, name: &str) -> bool {
        self.0.as_ref().is_none_or(|pattern| pattern.is_match(name.as_bytes()))
    }
}

/// What may complete a word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Completing {
    Paths,
    PathsAndUnits,
}

/// Paths, and names of units, that go on from what has been typed.
pub fn completions(corpus: Corpus, typed: &str, wanted: Completing) -> Vec<String> {
    let goes_on = |name: &str, typed: &str| name.get(..typed.len()).is_some_and(|it| it.eq_ignore_ascii_case(typed));
    let mut found = BTreeSet::new();
    if let Some((path, name)) = typed.rsplit_once('@') {
        let files = lookup::files(corpus, path);
        let names = files.iter().flat_map(|file| file.units().skip(1)).map(|unit| unit.name());
        found.extend(names.filter(|it| goes_on(it, name)).map(|it| format!("{path}@{it}")));
    }
    for file in corpus.index.files() {
        let path = file.path();
        if goes_on(path, typed) {
            let rest = &path[typed.len()..];
            let next_part = rest.find('/').map_or(rest.len(), |at| at + 1);
            found.insert(path[..typed.len() + next_part].to_owned());
        }
        if wanted == Completing::PathsAndUnits && !typed.is_empty() && found.len() < 10 * MOST_COMPLETIONS {
            let fitting = file
                .units()
                .skip(1)
                .filter_map(|unit| [unit.name(), unit.qualified()].into_iter().find(|name| goes_on(name, typed)));
            found.extend(fitting.map(str::to_owned));
        }
    }
    found.into_iter().take(MOST_COMPLETIONS).collect()
}
