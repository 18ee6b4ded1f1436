//! Folders that satisfy a query when nothing inside them does.

use super::query::TermSet;
use super::scopes::Examined;
use super::{Match, Occurrence, Query, Scope};
use foldhash::{HashMap, HashSet};
use inquest_index::{FileId, Index};
use std::cmp::Reverse;

const ROOT: &str = ".";

/// The folders around a path, from the inside out.
fn folders(path: &str) -> impl Iterator<Item = &str> {
    path.rmatch_indices('/').map(|(at, _)| &path[..at]).chain((path != ROOT).then_some(ROOT))
}

fn around_matches<'a>(index: &'a Index, files: &[Examined]) -> HashSet<&'a str> {
    files
        .iter()
        .filter(|file| !file.matches.is_empty())
        .flat_map(|file| folders(index.file(file.file).path()))
        .collect()
}

/// Those of `unread` that lie in a folder which may yet be listed.
pub fn worth_reading(
    index: &Index,
    query: &Query,
    read: &[Examined],
    mut unread: Vec<(FileId, TermSet)>,
) -> Vec<(FileId, TermSet)> {
    let settled = around_matches(index, read);
    let open = |file: FileId| folders(index.file(file).path()).take_while(|folder| !settled.contains(folder));
    let mut at_most: HashMap<&str, TermSet> = HashMap::default();
    for (file, terms) in read.iter().map(|file| (file.file, file.found)).chain(unread.iter().copied()) {
        for folder in open(file) {
            *at_most.entry(folder).or_default() |= terms;
        }
    }
    unread.retain(|&(file, _)| open(file).any(|folder| query.has_enough(at_most[folder])));
    unread
}

/// One for each term: in code if it can be, and in the first file.
fn keep_best(index: &Index, samples: &mut Vec<Occurrence>) {
    samples.sort_by_cached_key(|it| (it.term, it.in_comment, index.file(it.file).path()));
    samples.dedup_by_key(|it| it.term);
}

pub fn matches(index: &Index, query: &Query, files: &[Examined]) -> Vec<Match> {
    let mut settled = around_matches(index, files);
    let mut held: HashMap<&str, (TermSet, Vec<Occurrence>)> = HashMap::default();
    let folder_of = |file: &Examined| index.file(file.file).path().rsplit_once('/').map(|(folder, _)| folder);
    for neighbours in files.chunk_by(|a, b| folder_of(a) == folder_of(b)) {
        let mut best = Vec::new();
        for folder in folders(index.file(neighbours[0].file).path()).take_while(|folder| !settled.contains(folder)) {
            if best.is_empty() {
                best = neighbours.iter().flat_map(|file| file.samples.iter().copied()).collect();
                keep_best(index, &mut best);
            }
            let (terms, samples) = held.entry(folder).or_default();
            for sample in best.iter() {
                *terms |= 1 << sample.term;
            }
            samples.extend(&best);
        }
    }

    let mut satisfying: Vec<_> = held.into_iter().filter(|(_, (terms, _))| query.accepts(*terms)).collect();
    satisfying.sort_by_key(|(folder, _)| Reverse(folders(folder).count()));
    let mut matches = Vec::new();
    for (folder, (_, mut occurrences)) in satisfying {
        if !settled.contains(folder) {
            settled.extend(folders(folder));
            keep_best(index, &mut occurrences);
            let path = folder.to_owned();
            let name = folder.rsplit('/').next().unwrap_or(folder).to_owned();
            matches.push(Match { scope: Scope::Folder, path, name, unit: None, occurrences, score: 0.0 });
        }
    }
    matches
}
