//! Ranks units for a claim or a question: BM25 and vectors over everything, then dearer signals on a shortlist.

mod concepts;
mod keywords;
mod meaning;
mod names;
mod paths;
pub mod question;
mod request;
mod scorer;
mod shortlist;
pub mod weights;

pub use concepts::Concept;
pub use meaning::{Meaning, Semantics, centre};
pub use request::{Hints, Request};
pub use scorer::signals_of_shape;
pub use shortlist::{Copies, FileMatches, Ranked, Ranking, Reason};
pub use weights::{Profile, Signal};

use crate::{Corpus, Result};
use inquest_evidence::Labels;
use inquest_index::{FileRef, UnitId, UnitRef};
use keywords::Keywords;
use rayon::prelude::*;
use scorer::{Scaled, Scorer};
use weights::{FILES_SCORED, SHORTLIST, UNITS_SCORED};

pub fn rank(corpus: Corpus, request: &Request) -> Result<Ranking> {
    let index = corpus.index;
    let profile = request.profile;
    let mut ranking = Ranking::new(profile);
    let Keywords { units, files, coverage, rarity } = keywords::score(corpus, request.concepts, profile)?;
    let [words, file_words, coverage] =
        if request.use_keywords { [units, files, coverage] } else { Default::default() };
    let words = Scaled::new(words);
    let file_words = Scaled::new(file_words);
    let meaning = Scaled::default();
    let file_meaning = Scaled::default();
    let mut scorer = Scorer { request, words, meaning, file_words, file_meaning, coverage };
    ranking.lap("keywords");
    if let Some(semantics) = request.semantics {
        ranking.query_vector = semantics.query(corpus, request.text, request.concepts, &rarity, profile)?;
        scorer.file_meaning = Scaled::new(semantics.vectors.of_files(&ranking.query_vector));
    }
    ranking.rarity = rarity;

    let files: Vec<_> =
        index.files().filter(|&file| !file.sizes().is_blank() && corpus.filter.admits_file(file)).collect();
    let units: usize = files.iter().map(|file| file.sizes().units as usize).sum();
    let is_pruned =
        request.may_prune && request.use_keywords && units > UNITS_SCORED.max(request.wanted.saturating_mul(10));
    let candidates = match is_pruned {
        true => pruned(corpus, &mut scorer, &ranking.query_vector, &files),
        false => whole(corpus, &mut scorer, &ranking.query_vector, &files),
    };
    ranking.lap(if request.semantics.is_some() { "vectors" } else { "candidates" });

    let has_words = |unit: usize| scorer.words.values.get(unit).is_some_and(|&score| score > 0.0);
    let is_result = |unit: &UnitRef| {
        has_words(unit.id.index())
            || (request.semantics.is_some() && unit.words() > 0)
            || request.hints.contains_key(&unit.id)
    };
    let in_file = |(file, units): &Candidates| {
        let mut shared = 0.0;
        scorer.of_file(*file, |signal, value| shared += (profile.weight)(signal) * value);
        let score = |unit: UnitRef| {
            let mut sum = shared;
            scorer.of_unit(unit, |signal, value| sum += (profile.weight)(signal) * value);
            (sum, unit.id)
        };
        units.iter().map(|&unit| index.unit(unit)).filter(is_result).map(score).collect::<Vec<_>>()
    };
    let mut scored: Vec<(f32, UnitId)> = candidates.par_iter().flat_map_iter(in_file).collect();
    ranking.total = match (is_pruned, request.semantics) {
        (false, _) => scored.len(),
        (true, Some(_)) => units,
        (true, None) => {
            files.iter().flat_map(|file| file.unit_numbers()).filter(|&unit| has_words(unit)).count().max(scored.len())
        }
    };
    let kept = request.wanted.max(SHORTLIST);
    let position = |unit: UnitId| index.unit(unit).position();
    if scored.len() > kept {
        scored.select_nth_unstable_by(kept, |a, b| b.0.total_cmp(&a.0).then_with(|| position(a.1).cmp(&position(b.1))));
        scored.truncate(kept);
    }
    for unit in scored.into_iter().map(|(_, unit)| index.unit(unit)) {
        let mut ranked = Ranked { unit: unit.id, score: 0.0, reasons: Vec::with_capacity(16) };
        scorer.of_unit(unit, |signal, value| ranked.add(profile, signal, value));
        scorer.of_file(unit.file(), |signal, value| ranked.add(profile, signal, value));
        ranking.ranked.push(ranked);
    }
    ranking.file_matches = FileMatches { words: scorer.file_words, meaning: scorer.file_meaning }.into();
    ranking.sort(index);
    ranking.lap("scoring");
    Ok(ranking)
}

type Candidates<'a> = (FileRef<'a>, Vec<UnitId>);

fn candidates<'a>(corpus: Corpus, request: &Request, files: &[FileRef<'a>]) -> Vec<Candidates<'a>> {
    let is_candidate = |unit: &UnitRef| (request.admits)(*unit) && corpus.filter.admits_within_file(*unit);
    let each =
        files.par_iter().map(|&file| (file, file.units().filter(is_candidate).map(|unit| unit.id).collect::<Vec<_>>()));
    each.filter(|(_, units)| !units.is_empty()).collect()
}

fn fit_words(scorer: &mut Scorer, files: impl Iterator<Item = usize> + Clone, units: impl Iterator<Item = usize>) {
    let few = scorer.request.profile.best_few;
    scorer.words.fit(units, None, few, scorer.gain(Signal::Words, Signal::Meaning));
    scorer.file_words.fit(files.clone(), None, few, scorer.gain(Signal::FileWords, Signal::FileMeaning));
    scorer.file_meaning.fit(files, None, few, scorer.gain(Signal::FileMeaning, Signal::FileWords));
}

/// Every unit is a candidate.
fn whole<'a>(corpus: Corpus, scorer: &mut Scorer, query: &[f32], files: &[FileRef<'a>]) -> Vec<Candidates<'a>> {
    let request = scorer.request;
    let candidates = candidates(corpus, scorer.request, files);
    let units = candidates.iter().flat_map(|(_, units)| units).map(|unit| unit.index());
    fit_words(scorer, candidates.iter().map(|(file, _)| file.id.index()), units.clone());
    scorer.meaning =
        Scaled::new(request.semantics.map(|semantics| semantics.vectors.of_units(query)).unwrap_or_default());
    scorer.meaning.fit(units, None, request.profile.best_few, scorer.gain(Signal::Meaning, Signal::Words));
    candidates
}

/// Only the units of the most promising files are, so that few rows and vectors are read.
fn pruned<'a>(corpus: Corpus<'a>, scorer: &mut Scorer, query: &[f32], files: &[FileRef<'a>]) -> Vec<Candidates<'a>> {
    let request = scorer.request;
    let weight = scorer.request.profile.weight;
    fit_words(scorer, files.iter().map(|file| file.id.index()), files.iter().flat_map(|file| file.unit_numbers()));
    let hinted: foldhash::HashSet<_> = request.hints.keys().map(|&unit| corpus.index.unit(unit).file().id).collect();
    let promise = |&file: &FileRef<'a>| {
        let by_words = |unit: usize| {
            let mut sum = 0.0;
            scorer.of_words(unit, |signal, value| sum += weight(signal) * value);
            sum
        };
        let holding = file.unit_numbers().filter(|&unit| scorer.words.values[unit] > 0.0);
        let mut sum = holding.map(by_words).fold(0.0, f32::max)
            + weight(Signal::Test) * f32::from(file.labels().has(Labels::TEST));
        scorer.of_file(file, |signal, value| sum += weight(signal) * value);
        (if hinted.contains(&file.id) { f32::MAX } else { sum }, file)
    };
    let mut promising: Vec<_> = files.par_iter().map(promise).collect();
    let kept = FILES_SCORED + hinted.len();
    if promising.len() > kept {
        promising.select_nth_unstable_by(kept, |a, b| b.0.total_cmp(&a.0).then_with(|| a.1.path().cmp(b.1.path())));
        promising.truncate(kept);
    }
    promising.sort_by_key(|(_, file)| file.id);
    let candidates = candidates(corpus, request, &Vec::from_iter(promising.into_iter().map(|(_, file)| file)));
    if let Some(semantics) = request.semantics {
        let runs: Vec<_> = candidates.iter().map(|(file, _)| file.unit_numbers()).collect();
        scorer.meaning = Scaled::new(vec![0.0; corpus.index.unit_slots()]);
        for (run, products) in runs.iter().zip(semantics.vectors.of_runs(query, &runs)) {
            scorer.meaning.values[run.clone()].copy_from_slice(&products);
        }
        let usual = inquest_models::dot(&semantics.average(corpus.index), query);
        scorer.meaning.fit(runs.into_iter().flatten(), Some(usual), request.profile.best_few, 1.0);
    }
    candidates
}
