//! Ranks code for a question, with all that is known of it: its words and meaning, its constants and the analyst's notes.

use crate::Result;
use crate::notes::PlacedNote;
use inquest_graph::Graph;
use inquest_graph::magic::MagicTable;
use inquest_index::{UnitId, UnitRef};
use inquest_models::Embedder;
use inquest_search::Pattern;
use inquest_search::rank::question::{self, Question};
use inquest_search::rank::{Hints, Ranked, Ranking, Semantics, Signal};
use std::collections::BTreeSet;

/// The calls of this many results are followed, to at most so many functions each.
const EXPANDED: usize = 3;
const CALLEES_EACH: usize = 5;

/// What a ranking draws on.
pub struct Finder<'f, 'a> {
    pub graph: &'f Graph<'a>,
    pub magic: &'f MagicTable,
    pub semantics: Option<Semantics<'f>>,
    pub reranker: Option<&'f dyn Embedder>,
}

/// A question, and what narrows its answers.
#[derive(Default)]
pub struct Query<'q> {
    pub phrasings: &'q [String],
    pub wanted: usize,
    /// Go by meaning alone.
    pub ignores_keywords: bool,
    /// Only units whose text matches.
    pub pattern: Option<&'q Pattern>,
    /// The notes that count towards a unit's rank.
    pub notes: &'q [PlacedNote<'q>],
    /// Only these units.
    pub among: Option<&'q BTreeSet<UnitId>>,
}

/// The units that answer a question, best first.
pub struct Answers {
    pub ranking: Ranking,
    /// The question's words that say something.
    pub words: Vec<String>,
    /// None of those occurs in the code, so the results are only the nearest in meaning.
    pub are_only_near: bool,
}

impl<'a> Finder<'_, 'a> {
    pub fn find(&self, query: &Query) -> Result<Answers> {
        let corpus = self.graph.corpus;
        let matching = query.pattern.map(|pattern| pattern.units(corpus)).transpose()?;
        let words = question::content_words(&query.phrasings.join(" "));
        let list_words = || self.semantics.map(|semantics| semantics.vectors.list_words());
        let (hints, _) = rayon::join(|| self.magic.hints_for_question(self.graph, &words), list_words);
        let mut hints = hints?;
        add_note_hints(&mut hints, query.notes, &words);

        let among = query.among;
        let question = Question {
            phrasings: query.phrasings,
            use_keywords: !query.ignores_keywords,
            semantics: self.semantics,
            reranker: self.reranker,
            admits: &|unit| {
                matching.as_ref().is_none_or(|units| units.contains(&unit.id))
                    && among.is_none_or(|units| units.contains(&unit.id))
            },
            is_narrow: matching.is_some() || among.is_some(),
            hints: &hints,
            wanted: query.wanted,
        };
        let ranking = question::find(corpus, &question)?;
        let has_known_word = words.iter().any(|word| ranking.rarity.contains_key(word));
        let are_only_near = hints.is_empty() && !words.is_empty() && !has_known_word;
        Ok(Answers { ranking, words, are_only_near })
    }

    /// The functions that the best results call and that are no results themselves, each after its caller.
    pub fn callees(&self, results: &[Ranked]) -> Result<Vec<(UnitRef<'a>, UnitRef<'a>)>> {
        let corpus = self.graph.corpus;
        let mut seen: Vec<_> = results.iter().map(|ranked| ranked.unit).collect();
        let mut calls = Vec::new();
        let best = results.iter().take(EXPANDED).map(|ranked| corpus.index.unit(ranked.unit));
        for caller in best.filter(|unit| unit.kind().is_function()) {
            let before = calls.len();
            for callee in self.graph.callees(caller)?.into_iter().filter_map(|edge| edge.callee()) {
                if calls.len() - before < CALLEES_EACH && !seen.contains(&callee.id) && corpus.filter.admits(callee) {
                    seen.push(callee.id);
                    calls.push((caller, callee));
                }
            }
        }
        Ok(calls)
    }
}

/// A unit counts for as much as its best note holds of the question.
fn add_note_hints(hints: &mut Hints, notes: &[PlacedNote], words: &[String]) {
    let noted: BTreeSet<UnitId> = notes.iter().filter_map(|note| Some(note.unit?.id)).collect();
    for unit in noted {
        let share = notes.iter().filter(|note| note.is_on(unit)).map(|note| note.share_of(words)).fold(0.0, f32::max);
        if share > 0.0 {
            hints.entry(unit).or_default().push((Signal::Note, share));
        }
    }
}
