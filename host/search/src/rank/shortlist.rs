//! The best candidates, and the steps that reorder them.

use super::scorer::Scaled;
use super::weights::{READINGS, RERANKED};
use super::{Profile, Signal, paths};
use crate::{Corpus, Result, embedding};
use foldhash::{HashMap, HashSet};
use inquest_index::{FileId, Index, UnitId, UnitRef};
use inquest_models::Embedder;
use serde::Serialize;
use std::sync::Arc;
use std::time::Instant;

/// Shorter functions are alike by chance.
const SHORTEST_COPY: u32 = 5;

/// One signal's part in a unit's score.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Reason {
    pub signal: Signal,
    pub value: f32,
    pub weight: f32,
}

/// One unit of a ranking, with its score and the reasons for it.
#[derive(Clone, Debug)]
pub struct Ranked {
    pub unit: UnitId,
    /// The sum of the reasons.
    pub score: f32,
    pub reasons: Vec<Reason>,
}

impl Ranked {
    pub fn add(&mut self, profile: &Profile, signal: Signal, value: f32) {
        let weight = (profile.weight)(signal);
        if weight != 0.0 && value != 0.0 {
            self.score += weight * value;
            self.reasons.push(Reason { signal, value, weight });
        }
    }

    pub fn value(&self, signal: Signal) -> f32 {
        self.reasons.iter().filter(|reason| reason.signal == signal).map(|reason| reason.value).sum()
    }
}

/// Tells copies from originals: of functions with the same code, all but the first that it is shown are copies.
#[derive(Default)]
pub struct Copies(HashSet<u64>);

impl Copies {
    pub fn is_copy(&mut self, unit: UnitRef) -> bool {
        unit.kind().is_function() && unit.lines() >= SHORTEST_COPY && !self.0.insert(unit.fingerprint())
    }
}

/// How well each file matches as a whole, whether or not one of its units was ranked.
#[derive(Default)]
pub struct FileMatches {
    pub(super) words: Scaled,
    pub(super) meaning: Scaled,
}

impl FileMatches {
    pub fn words(&self, file: FileId) -> f32 {
        self.words.at(file.index())
    }

    pub fn meaning(&self, file: FileId) -> f32 {
        self.meaning.at(file.index())
    }
}

/// The best units for a query, in order, and what was learnt in finding them.
pub struct Ranking {
    /// Best first; at least the shortlist, and as many as were wanted.
    pub ranked: Vec<Ranked>,
    /// How many units could have been results.
    pub total: usize,
    /// Each stage, in milliseconds.
    pub stages: Vec<(&'static str, f32)>,
    /// Of each word of the query that the code uses.
    pub rarity: HashMap<String, f32>,
    pub(super) query_vector: Vec<f32>,
    pub file_matches: Arc<FileMatches>,
    pub profile: &'static Profile,
    lap_began: Instant,
}

impl Ranking {
    pub(super) fn new(profile: &'static Profile) -> Self {
        Self {
            ranked: Vec::new(),
            total: 0,
            stages: Vec::new(),
            rarity: HashMap::default(),
            query_vector: Vec::new(),
            file_matches: Arc::default(),
            profile,
            lap_began: Instant::now(),
        }
    }

    pub fn lap(&mut self, stage: &'static str) {
        self.stages.push((stage, self.lap_began.elapsed().as_secs_f32() * 1000.0));
        self.lap_began = Instant::now();
    }

    pub fn sort(&mut self, index: &Index) {
        let position = |ranked: &Ranked| index.unit(ranked.unit).position();
        self.ranked.sort_by(|a, b| b.score.total_cmp(&a.score).then_with(|| position(a).cmp(&position(b))));
    }

    /// Gives every candidate a signal, from the best down, and sorts again.
    pub fn adjust(&mut self, index: &Index, signal: Signal, mut value: impl FnMut(UnitRef) -> f32) {
        for ranked in self.ranked.iter_mut() {
            ranked.add(self.profile, signal, value(index.unit(ranked.unit)));
        }
        self.sort(index);
    }

    pub fn demote_copies(&mut self, index: &Index) {
        let mut copies = Copies::default();
        self.adjust(index, Signal::Copy, |unit| f32::from(copies.is_copy(unit)));
    }

    /// Has a contextual model compare the best few with the mean of some texts.
    pub fn rerank(&mut self, corpus: Corpus, reranker: &dyn Embedder, texts: &[&str]) -> Result<()> {
        let queries = texts.iter().map(|text| reranker.embed(text, corpus.interrupt)).collect::<Result<Vec<_>, _>>()?;
        let mut closeness = vec![0.0; self.ranked.len().min(RERANKED)];
        for (ranked, closeness) in self.ranked.iter().zip(&mut closeness) {
            let unit = corpus.index.unit(ranked.unit);
            let file = corpus.index.unit(ranked.unit).file();
            let prose = embedding::describe(unit, &file.text()?, &file.comments()?);
            let prose = format!("{}: {prose}", paths::name_words(file.path()).join(" "));
            for (length, share) in READINGS {
                let opening = prose.split_whitespace().take(length).collect::<Vec<_>>().join(" ");
                let vector = reranker.embed(&opening, corpus.interrupt)?;
                *closeness +=
                    share * queries.iter().flat_map(|query| query.iter().zip(&vector)).map(|(a, b)| a * b).sum::<f32>();
            }
        }
        self.add_standardised(corpus.index, &closeness);
        self.lap("re-ranking");
        Ok(())
    }

    /// Adds a language model's log-odds for the first candidates. None of the others passes one that it read.
    pub fn add_odds(&mut self, index: &Index, odds: &[f32]) {
        let lowest = odds.iter().copied().reduce(f32::min).unwrap_or(0.0);
        let mut odds = odds.iter();
        self.adjust(index, Signal::Model, |_| *odds.next().unwrap_or(&lowest));
        self.lap("language model");
    }

    /// Adds a re-ranker's marks for the first candidates, in standard deviations. Those that it did not read
    /// get the lowest of its marks, so none of them passes one that it did.
    pub fn add_standardised(&mut self, index: &Index, marks: &[f32]) {
        let count = marks.len().max(1) as f32;
        let mean = marks.iter().sum::<f32>() / count;
        let deviation = (marks.iter().map(|mark| (mark - mean).powi(2)).sum::<f32>() / count).sqrt().max(1e-6);
        let lowest = marks.iter().copied().fold(mean, f32::min);
        let mut marks = marks.iter();
        self.adjust(index, Signal::Reranker, |_| (marks.next().unwrap_or(&lowest) - mean) / deviation);
    }
}
