//! The smallest scopes that hold all of some terms: functions, else classes, else files, else folders.

mod by_words;
mod evidence;
mod folders;
mod found;
mod query;
mod scopes;
mod score;

pub use evidence::{TermLine, telling_lines};
pub use found::{Match, Occurrence, Scope};
pub use query::{Query, Role, Term};

use crate::{Corpus, Result};
use inquest_index::FileId;
use query::TermSet;
use rayon::prelude::*;
use scopes::Examined;
use std::collections::BTreeMap;

/// So many of the best scopes are ranked also by how close together their terms lie, which takes their text.
const READ_CLOSELY: usize = 200;

/// Narrow scopes first, and within a scope the best first. The occurrences of all but the first `shown` may lack lines.
pub fn multisect(corpus: Corpus, query: &Query, shown: usize) -> Result<Vec<Match>> {
    let is_by_words = query.terms.iter().all(|term| term.is_word);
    let (files, holding) = if is_by_words { by_words::examine(corpus, query)? } else { by_text(corpus, query)? };
    let rarity = score::rarity(corpus.index, &holding);
    let mut matches = folders::matches(corpus.index, query, &files);
    matches.extend(files.into_iter().flat_map(|file| file.matches));

    let size = |found: &Match| found.unit.map_or(0, |unit| corpus.index.unit(unit).lines());
    let by_merit = |a: &Match, b: &Match| {
        let by_merit = a.scope.cmp(&b.scope).then(b.score.total_cmp(&a.score));
        by_merit.then_with(|| (size(a), &a.path, a.unit, &a.name).cmp(&(size(b), &b.path, b.unit, &b.name)))
    };
    for found in matches.iter_mut() {
        found.score = score::of_terms(found, query, &rarity);
    }
    matches.par_sort_by(by_merit);
    // A kind of scope that is not shown need not be put in its last order.
    let last_shown = matches[..shown.min(matches.len())].last().map(|last| last.scope);
    let best = matches.partition_point(|found| Some(found.scope) <= last_shown).min(READ_CLOSELY);
    if is_by_words {
        let read = shown.max(best).min(matches.len());
        by_words::read_lines(corpus, query, &mut matches[..read])?;
    }
    for found in matches[..best].iter_mut() {
        found.score *= score::tightness(found, query);
    }
    matches[..best].sort_by(by_merit);
    Ok(matches)
}

/// The files that bear on the query, and about how many units hold each term.
fn by_text(corpus: Corpus, query: &Query) -> Result<(Vec<Examined>, Vec<f32>)> {
    let candidates = query.terms.par_iter().map(|term| term.pattern.candidates(corpus)).collect::<Result<Vec<_>>>()?;
    let mut possible: BTreeMap<FileId, TermSet> = BTreeMap::new();
    for (bit, files) in candidates.iter().enumerate() {
        for &file in files.iter() {
            *possible.entry(file).or_default() |= 1 << bit;
        }
    }
    let examine = |files: Vec<(FileId, TermSet)>| {
        let each = files.into_par_iter().map(|(file, terms)| scopes::examine(corpus, query, file, terms));
        each.collect::<Result<Vec<_>>>()
    };

    // Files that cannot satisfy the query alone are read only where their folder might.
    let (promising, rest): (Vec<_>, Vec<_>) = possible.into_iter().partition(|&(_, terms)| query.has_enough(terms));
    let mut files = examine(promising)?;
    files.extend(examine(folders::worth_reading(corpus.index, query, &files, rest))?);
    let holding = score::holding(&candidates, &files);
    Ok((files, holding))
}

/// The highest `--min` below the query's own that gives a result.
pub fn workable_min(corpus: Corpus, query: &Query) -> Result<Option<usize>> {
    let mut relaxed = query.clone();
    while relaxed.min > 1 {
        relaxed.min -= 1;
        if !multisect(corpus, &relaxed, 0)?.is_empty() {
            return Ok(Some(relaxed.min));
        }
    }
    Ok(None)
}
