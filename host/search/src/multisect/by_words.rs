//! Finds the scopes for a query of plain words in the postings. Text is read only for those that are shown.

use super::query::TermSet;
use super::scopes::{self, Examined};
use super::{Match, Occurrence, Query, Scope};
use crate::{Corpus, Result};
use foldhash::HashMap;
use inquest_index::{Batch, FileId};
use rayon::prelude::*;

/// Each file that holds a term, and how many units hold each. Occurrences have no lines yet.
pub fn examine(corpus: Corpus, query: &Query) -> Result<(Vec<Examined>, Vec<f32>)> {
    let batches = Vec::from_iter(corpus.index.batches());
    let each =
        batches.par_iter().with_max_len(1).map(|&batch| in_batch(corpus, query, batch)).collect::<Result<Vec<_>>>()?;
    let holding =
        (0..query.terms.len()).map(|term| each.iter().map(|(_, counts)| counts[term]).sum::<u32>() as f32).collect();
    let mut files: Vec<_> = each.into_iter().flat_map(|(files, _)| files).collect();

    // The strings of binaries have no words in the postings.
    let is_binary = |id: &FileId| !corpus.index.file(*id).sizes().is_searchable();
    if corpus.index.files().any(|file| file.sizes().units > 0 && is_binary(&file.id)) {
        let mut possible: HashMap<FileId, TermSet> = HashMap::default();
        for (bit, term) in query.terms.iter().enumerate() {
            for id in term.pattern.candidates(corpus)?.into_iter().filter(is_binary) {
                *possible.entry(id).or_default() |= 1 << bit;
            }
        }
        let read =
            Vec::from_iter(possible).into_par_iter().map(|(id, terms)| scopes::examine(corpus, query, id, terms));
        files.extend(read.collect::<Result<Vec<_>>>()?);
    }
    Ok((files, holding))
}

fn in_batch(corpus: Corpus, query: &Query, batch: Batch) -> Result<(Vec<Examined>, Vec<u32>)> {
    // By row: the terms that a unit holds, and those that it holds outside comments.
    let mut held = vec![[0 as TermSet; 2]; batch.unit_sizes().len()];
    let mut counts = vec![0; query.terms.len()];
    for (bit, term) in query.terms.iter().enumerate() {
        corpus.go_on()?;
        batch.holders_of(&term.text, |row, in_comment| {
            let [anywhere, in_code] = &mut held[row as usize];
            counts[bit] += u32::from(*anywhere & 1 << bit == 0);
            (*anywhere, *in_code) = (*anywhere | 1 << bit, *in_code | TermSet::from(!in_comment) << bit);
        })?;
    }
    let mut files = Vec::new();
    let mut rest = &mut held[..];
    for file in batch.files() {
        let own = rest.split_off_mut(..file.sizes().units as usize).unwrap_or_default();
        if own.iter().all(|[anywhere, _]| *anywhere == 0) || !corpus.filter.admits_file(file) {
            continue;
        }
        if corpus.filter.excludes_tests() {
            for (terms, unit) in own.iter_mut().zip(file.units()) {
                if !corpus.filter.admits_within_file(unit) {
                    *terms = [0; 2];
                }
            }
        }
        let occurrences = |[anywhere, in_code]: [TermSet; 2]| {
            let terms = (0..query.terms.len()).filter(move |term| anywhere & 1 << term != 0);
            terms.map(move |term| Occurrence { file: file.id, line: 0, term, in_comment: in_code & 1 << term == 0 })
        };
        let all = own.iter().fold([0; 2], |all, terms| [all[0] | terms[0], all[1] | terms[1]]);
        let mut matches = Vec::new();
        if query.has_enough(all[0]) {
            let placed =
                own.iter().enumerate().flat_map(|(position, &terms)| occurrences(terms).map(move |it| (position, it)));
            matches = scopes::smallest_scopes(file, query, &placed.collect::<Vec<_>>());
        }
        files.push(Examined {
            file: file.id,
            tried: 0,
            found: all[0],
            spread: Vec::new(),
            samples: occurrences(all).collect(),
            matches,
        });
    }
    Ok((files, counts))
}

/// Gives these scopes' occurrences their lines.
pub fn read_lines(corpus: Corpus, query: &Query, matches: &mut [Match]) -> Result<()> {
    let mut wanted: HashMap<FileId, TermSet> = HashMap::default();
    for found in matches.iter() {
        for occurrence in &found.occurrences {
            *wanted.entry(occurrence.file).or_default() |=
                if found.scope == Scope::Folder { 1 << occurrence.term } else { TermSet::MAX };
        }
    }
    let each = Vec::from_iter(wanted)
        .into_par_iter()
        .with_max_len(4)
        .map(|(id, terms)| Ok((id, scopes::examine(corpus, query, id, terms)?)));
    let mut read: HashMap<FileId, Examined> = each.collect::<Result<Vec<_>>>()?.into_iter().collect();
    for found in matches {
        if found.scope == Scope::Folder {
            let sample = |it: &Occurrence| read[&it.file].samples.iter().find(|sample| sample.term == it.term).copied();
            found.occurrences = found.occurrences.iter().filter_map(sample).collect();
        } else if let Some(file) = found.occurrences.first().and_then(|first| read.get_mut(&first.file)) {
            let same = file
                .matches
                .iter_mut()
                .find(|it| (it.scope, it.unit, &it.name) == (found.scope, found.unit, &found.name));
            found.occurrences = same.map(|it| std::mem::take(&mut it.occurrences)).unwrap_or_default();
        }
    }
    Ok(())
}
