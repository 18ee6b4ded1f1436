//! The words that set a code base apart: much used, in names as well as in passing, yet not everywhere.

use super::phrases;
use super::term::{DistinctiveTerm, typical};
use crate::{Corpus, Result, stopwords};
use foldhash::HashMap;
use inquest_index::UnitId;
use inquest_index::words::Place;

/// The distinctive words and phrases of a code base.
pub struct Survey {
    /// The most distinctive first.
    pub entries: Vec<DistinctiveTerm>,
    /// The phrases were counted in one of every so many files; 1 when in all.
    pub phrase_stride: usize,
}

#[derive(Default)]
struct Counts {
    forms: HashMap<String, usize>,
    /// In any file; the rest count only what the filter admits.
    files: u32,
    units: u32,
    /// Those of the units that are neither generated nor vendored.
    own: u32,
    naming: u32,
    /// The uses in each shard's most typical unit.
    best: Vec<(UnitId, Place, u32)>,
}

/// Lists the distinctive words and phrases. `wanted` says whether one is to be listed.
pub fn survey(corpus: Corpus, wanted: &(dyn Fn(&str) -> bool + Sync)) -> Result<Survey> {
    let index = corpus.index;
    let mut file_of = vec![0; index.unit_slots()];
    let mut is_admitted = vec![false; index.unit_slots()];
    let mut is_product = vec![false; index.unit_slots()];
    let mut is_own = vec![false; index.unit_slots()];
    for file in index.files() {
        let admitted = corpus.filter.admits_file(file);
        for (unit, slot) in file.units().map(|unit| (unit, unit.id.index())) {
            (file_of[slot], is_admitted[slot]) = (file.id.index(), admitted && corpus.filter.admits_within_file(unit));
            is_own[slot] = !file.labels().is_borrowed();
            is_product[slot] = is_own[slot] && !unit.is_test() && (unit.kind().is_function() || unit.kind().is_class());
        }
    }

    let mut stems: HashMap<String, Counts> = HashMap::default();
    for batch in index.batches() {
        corpus.go_on()?;
        // The forms of a stem come together, and a unit that holds several counts once.
        let mut current = String::new();
        let mut gathered = Vec::<(UnitId, Place, u32)>::new();
        let mut forms: Vec<(String, usize)> = Vec::new();
        let mut settle = |stem: &str, uses: &mut Vec<(UnitId, Place, u32)>, forms: &mut Vec<(String, usize)>| {
            let counts = stems.entry(stem.to_owned()).or_default();
            for (form, uses) in forms.drain(..) {
                *counts.forms.entry(form).or_default() += uses;
            }
            uses.sort_unstable_by_key(|it| it.0);
            counts.files += uses.chunk_by(|a, b| file_of[a.0.index()] == file_of[b.0.index()]).count() as u32;
            uses.retain(|it| is_admitted[it.0.index()]);
            counts.units += uses.chunk_by(|a, b| a.0 == b.0).count() as u32;
            counts.own += uses.chunk_by(|a, b| a.0 == b.0).filter(|it| is_own[it[0].0.index()]).count() as u32;
            counts.naming += uses.iter().filter(|it| it.1 == Place::Name && is_product[it.0.index()]).count() as u32;
            let best = typical(index, uses);
            counts.best.extend(uses.drain(..).filter(|it| Some(it.0) == best));
        };
        batch.words(|stem, word, uses| {
            if word.len() < 3 || stopwords::is_ordinary(word) {
                return;
            }
            if stem != current {
                settle(&std::mem::replace(&mut current, stem.to_owned()), &mut gathered, &mut forms);
            }
            forms.push((word.to_owned(), uses.len()));
            gathered.extend(uses);
        })?;
        settle(&current, &mut gathered, &mut forms);
    }

    let files = index.files().filter(|file| file.status().is_searchable()).count() as f32;
    let entry = |counts: Counts| {
        let (text, _) = counts.forms.into_iter().max_by(|a, b| a.1.cmp(&b.1).then_with(|| b.0.cmp(&a.0)))?;
        let score = (counts.own as f32 + BORROWED * (counts.units - counts.own) as f32).ln_1p()
            * (files / counts.files as f32).ln_1p().min(RAREST)
            * (1.0 + (counts.naming as f32).ln_1p());
        Some(DistinctiveTerm { text, units: counts.units, typical: typical(index, &counts.best)?, score })
    };
    let mut entries: Vec<DistinctiveTerm> = stems.into_values().filter_map(entry).collect();
    let (found, phrase_stride) = phrases::among(corpus, &entries, wanted)?;
    entries.retain(|entry| wanted(&entry.text));
    entries.extend(found);
    entries.sort_by(|a, b| b.score.total_cmp(&a.score).then_with(|| a.text.cmp(&b.text)));
    Ok(Survey { entries, phrase_stride })
}

/// Being in fewer than one file of twenty makes a word no more distinctive, only rarer.
const RAREST: f32 = 3.0;
/// What a generated or vendored unit counts for.
const BORROWED: f32 = 0.02;
