//! Ranks every kind of unit for a developer's question.

use super::paths::{self, Asked};
use super::weights::{QUESTION, UNKNOWN_RARITY};
use super::{Concept, Hints, Ranked, Ranking, Request, Semantics, Signal, names, rank};
use crate::{Corpus, Error, Result, stopwords, vocabulary};
use foldhash::HashMap;
use inquest_index::{FileId, FileRef, Index, UnitId, UnitRef, words};
use inquest_models::Embedder;
use rayon::prelude::*;

/// How many files get the signals that need their text.
const FILES_READ: usize = 40;

/// A developer's question, and the means by which units are to be ranked for it.
pub struct Question<'a> {
    /// One question in several wordings.
    pub phrasings: &'a [String],
    pub use_keywords: bool,
    pub semantics: Option<Semantics<'a>>,
    pub reranker: Option<&'a dyn Embedder>,
    pub admits: &'a (dyn Fn(UnitRef) -> bool + Sync),
    /// `admits` lets few units through.
    pub is_narrow: bool,
    pub hints: &'a Hints,
    pub wanted: usize,
}

/// The words of a question that are worth searching for, in order, each once.
pub fn content_words(question: &str) -> Vec<String> {
    let mut all = words::words(question);
    let mut stems = foldhash::HashSet::default();
    all.retain(|word| stems.insert(words::stem(word)));
    if all.iter().any(|word| !stopwords::is_filler(word)) {
        all.retain(|word| !stopwords::is_filler(word));
    }
    all
}

pub fn find(corpus: Corpus, question: &Question) -> Result<Ranking> {
    let each = question.phrasings.iter().map(|text| find_one(corpus, question, text)).collect::<Result<Vec<_>>>()?;
    let mut ranking = fuse(corpus.index, each).ok_or_else(|| Error::Query("give a question to ask".into()))?;
    ranking.demote_copies(corpus.index);
    let mut earlier: HashMap<FileId, f32> = HashMap::default();
    ranking.adjust(corpus.index, Signal::SameFile, |unit| {
        let count = earlier.entry(unit.file().id).or_insert(-1.0);
        *count += 1.0;
        count.sqrt()
    });
    if let Some(reranker) = question.reranker {
        ranking.rerank(corpus, reranker, &question.phrasings.iter().map(String::as_str).collect::<Vec<_>>())?;
    }
    Ok(ranking)
}

fn find_one(corpus: Corpus, question: &Question, text: &str) -> Result<Ranking> {
    let index = corpus.index;
    let use_keywords = question.use_keywords;
    let asked = weigh(index, content_words(text))?;
    let mut hints = question.hints.clone();
    if use_keywords {
        names::hint_definitions(corpus, text, &mut hints)?;
    }
    let whole_identifiers = words::identifiers(text).filter_map(|(_, identifier)| words::compound(identifier));
    let mut concepts: Vec<_> =
        asked.iter().map(|it| it.word.clone()).chain(whole_identifiers).map(|word| Concept::plain(&word)).collect();
    if let Some(semantics) = question.semantics {
        semantics.add_neighbours(corpus, &mut concepts[..asked.len()])?;
    }
    let shares = use_keywords.then(|| paths::shares(index, &asked)).transpose()?;
    let request = Request {
        profile: &QUESTION,
        text,
        concepts: &concepts,
        use_keywords,
        // With no word to embed, every unit would be equally close.
        semantics: question.semantics.filter(|_| !concepts.is_empty()),
        admits: question.admits,
        may_prune: !question.is_narrow,
        hints: &hints,
        path_shares: shares.as_deref(),
        // A large file can fill a shortlist alone, and other files must still get their turn.
        wanted: question.wanted.max(5000),
    };
    let mut ranking = rank(corpus, &request)?;
    read_best_files(corpus, &request, &asked, &mut ranking)?;
    Ok(ranking)
}

fn weigh(index: &Index, words: Vec<String>) -> Result<Vec<Asked>> {
    let all = index.unit_count() as f32;
    let mut asked = Vec::new();
    let frequencies = words.par_iter().map(|word| vocabulary::frequency(index, word)).collect::<Result<Vec<_>>>()?;
    for (word, frequency) in words.into_iter().zip(frequencies) {
        let share = match frequency {
            0 => UNKNOWN_RARITY * all.ln_1p(),
            units => (all / units as f32).ln_1p(),
        };
        asked.push(Asked { stem: words::stem(&word), word, share });
    }
    let whole = asked.iter().map(|it| it.share).sum::<f32>().max(1e-6);
    for it in asked.iter_mut() {
        it.share /= whole;
    }
    Ok(asked)
}

fn read_best_files(corpus: Corpus, request: &Request, asked: &[Asked], ranking: &mut Ranking) -> Result<()> {
    let mut files: Vec<FileRef> = Vec::new();
    for file in ranking.ranked.iter().map(|ranked| corpus.index.unit(ranked.unit).file()) {
        if files.len() < FILES_READ && files.iter().all(|known| known.id != file.id) {
            files.push(file);
        }
    }
    let phrases = paths::phrases(&files, if request.use_keywords { asked } else { &[] }, corpus.index.files().count())?;
    let mut signals: HashMap<FileId, Vec<(Signal, f32)>> = HashMap::default();
    for (file, phrases) in files.iter().zip(phrases) {
        let name = paths::name_words(file.path());
        let own = signals.entry(file.id).or_default();
        own.push((Signal::Superseded, f32::from(paths::is_superseded(corpus.index, file.path(), request.text))));
        if request.use_keywords {
            let partial = paths::partial_share(file.path(), asked);
            let named = paths::name_share(&name, asked);
            own.extend([(Signal::Phrases, phrases), (Signal::Path, partial), (Signal::FileName, named)]);
        }
        if let Some(semantics) = request.semantics {
            let vector = semantics.embedder.embed(&name.join(" "), corpus.interrupt)?;
            own.push((Signal::FileNameMeaning, inquest_models::dot(&vector, &ranking.query_vector).max(0.0)));
        }
    }
    for ranked in &mut ranking.ranked {
        let own = signals.get(&corpus.index.unit(ranked.unit).file().id).into_iter().flatten();
        for &(signal, value) in own {
            ranked.add(&QUESTION, signal, value);
        }
    }
    ranking.sort(corpus.index);
    ranking.lap("paths and phrases");
    Ok(())
}

/// A unit's score is its mean over the phrasings. Where one does not list it, it gets that one's lowest score.
fn fuse(index: &Index, mut each: Vec<Ranking>) -> Option<Ranking> {
    if each.len() < 2 {
        return each.pop();
    }
    let floor = |ranking: &Ranking| ranking.ranked.last().map_or(0.0, |last| last.score - 1.0);
    let floors = each.iter().map(floor).sum::<f32>();
    let count = each.len() as f32;
    let mut fused: HashMap<UnitId, (Ranked, f32)> = HashMap::default();
    for ranking in &each {
        for ranked in &ranking.ranked {
            let (best, sum) = fused.entry(ranked.unit).or_insert_with(|| (ranked.clone(), floors));
            *sum += ranked.score - floor(ranking);
            if ranked.score > best.score {
                *best = ranked.clone();
            }
        }
    }
    let mut ranking = each.into_iter().reduce(|mut all, next| {
        all.total = all.total.max(next.total);
        all.stages.extend(next.stages);
        all.rarity.extend(next.rarity);
        all
    })?;
    let settle = |(mut best, sum): (Ranked, f32)| {
        best.add(&QUESTION, Signal::Phrasings, sum / count - best.score);
        best
    };
    ranking.ranked = fused.into_values().map(settle).collect();
    ranking.total = ranking.total.max(ranking.ranked.len());
    ranking.sort(index);
    Some(ranking)
}
