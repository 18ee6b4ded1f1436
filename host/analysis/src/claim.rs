//! Ranks functions for a claim.

use crate::Result;
use foldhash::{HashMap, HashSet};
use inquest_graph::Graph;
use inquest_index::{FileId, UnitId, UnitRef};
use inquest_models::Embedder;
use inquest_search::Corpus;
use inquest_search::multisect::{self, Query, Role, Scope};
use inquest_search::rank::weights::{CLAIM, OTHER_ELEMENTS, PREAMBLE};
use inquest_search::rank::{self, Concept, Hints, Ranked, Ranking, Semantics, Signal};
use inquest_syntax::{CallKind, Element, ElementFlag, Reading, Term, UnitFlags};
use rayon::prelude::*;
use serde::Serialize;

/// How many of the best functions are tried against the term lists, and share credit with their callers and callees.
const SHORTLIST: usize = 100;
/// The callers of this many are considered even when they hold none of the claim's words, unless they are many.
const BEST_CALLEES: usize = 3;
const MOST_CALLERS: usize = 8;

/// The narrowest test that any of the best functions passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Tier {
    Tight,
    Broad,
    /// BROAD, held by a function's whole file.
    Files,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Attempt {
    pub tier: Tier,
    /// How many of the best functions were tried, and how many passed.
    pub tried: usize,
    pub passed: usize,
}

pub struct Searcher<'a, 'g> {
    pub graph: &'a Graph<'g>,
    pub semantics: Option<Semantics<'a>>,
    pub reranker: Option<&'a dyn Embedder>,
    /// The analyst's own terms, which a function must hold, may hold, or must not.
    pub added: &'a [multisect::Term],
    pub hints: &'a Hints,
    pub wanted: usize,
}

impl Searcher<'_, '_> {
    /// The ranking, and the term lists that were tried, in order. The last is the one that counted, if any did.
    pub fn whole(&self, reading: &Reading) -> Result<(Ranking, Vec<Attempt>)> {
        let corpus = self.graph.corpus;
        let text = reading.elements.iter().map(|element| element.text.as_str()).collect::<Vec<_>>().join("; ");
        let mut ranking = self
            .rank(&text, &reading.elements, |element| if element.is(ElementFlag::Preamble) { PREAMBLE } else { 1.0 })?;
        let attempts = favour_term_lists(corpus, reading, &mut ranking)?;
        if let Some(reranker) = self.reranker {
            let texts = reading.elements.iter().map(|element| element.text.as_str()).chain([text.as_str()]);
            ranking.rerank(corpus, reranker, &texts.collect::<Vec<_>>())?;
        }
        Ok((ranking, attempts))
    }

    pub fn element(&self, reading: &Reading, wanted: &Element) -> Result<Ranking> {
        let mut ranking =
            self.rank(&wanted.text, &reading.elements, |element| if element == wanted { 1.0 } else { OTHER_ELEMENTS })?;
        if let Some(reranker) = self.reranker {
            ranking.rerank(self.graph.corpus, reranker, &[&wanted.text])?;
        }
        Ok(ranking)
    }

    fn rank(&self, text: &str, elements: &[Element], share: impl Fn(&Element) -> f32) -> Result<Ranking> {
        let corpus = self.graph.corpus;
        // A stand-in's weight is against its own word, which carries the element's share.
        let scaled = elements
            .iter()
            .flat_map(|element| element.terms.iter().map(move |term| (element, term)))
            .filter(|(_, term)| !is_phrase(term, elements));
        let scaled = scaled.map(|(element, term)| Term {
            weight: term.weight * if term.stands_for.is_some() { 1.0 } else { share(element) },
            ..term.clone()
        });
        let added = self.added.iter().filter(|term| term.role != Role::Not).map(|term| Term {
            text: term.text.replace("\\b", " "),
            weight: 1.0,
            stands_for: None,
        });
        let mut concepts = Concept::gather(scaled.chain(added).collect::<Vec<_>>().iter());
        if let Some(semantics) = self.semantics {
            semantics.add_neighbours(corpus, &mut concepts)?;
        }

        let binding = self.added.iter().filter(|term| term.role != Role::Optional);
        let conditions = binding
            .map(|term| Ok((term.pattern.units(corpus)?, term.role == Role::Required)))
            .collect::<Result<Vec<_>>>()?;
        let admits = |unit: UnitRef| {
            unit.kind().is_function()
                && !unit.flags().has(UnitFlags::BODILESS)
                && conditions.iter().all(|(holders, must_hold)| holders.contains(&unit.id) == *must_hold)
        };
        let (semantics, hints, wanted) = (self.semantics, self.hints, self.wanted);
        let request = rank::Request {
            profile: &CLAIM,
            text,
            concepts: &concepts,
            use_keywords: true,
            semantics,
            admits: &admits,
            may_prune: false,
            hints,
            path_shares: None,
            wanted,
        };
        let mut ranking = rank::rank(corpus, &request)?;
        self.share_credit(&mut ranking, &admits)?;
        ranking.demote_copies(corpus.index);
        ranking.lap("callees and copies");
        Ok(ranking)
    }

    /// The step that a claim describes is often in a callee, and a helper is often the heart of its caller.
    fn share_credit(&self, ranking: &mut Ranking, admits: &dyn Fn(UnitRef) -> bool) -> Result<()> {
        let index = self.graph.corpus.index;
        let best: Vec<UnitRef> = ranking.ranked.iter().take(SHORTLIST).map(|ranked| index.unit(ranked.unit)).collect();
        let matching = |ranked: &Ranked| {
            ((ranked.value(Signal::Words) + ranked.value(Signal::Meaning)) / 2.0).max(0.0)
                * (1.0 - ranked.value(Signal::Test))
        };
        let merit: HashMap<UnitId, f32> =
            ranking.ranked.iter().take(SHORTLIST).map(|ranked| (ranked.unit, matching(ranked))).collect();

        let names: HashSet<&str> = best.iter().map(|unit| unit.name()).collect();
        let mut files: Vec<_> = best.iter().map(|unit| unit.file()).collect();
        files.sort_by_key(|file| file.id);
        files.dedup_by_key(|file| file.id);
        let among_best = files.into_par_iter().map(|file| {
            self.graph.edges_in(file, |call| call.kind != CallKind::Reference && names.contains(call.name.as_str()))
        });
        let mut edges = among_best.collect::<Result<Vec<_>, _>>()?.concat();
        for unit in best.iter().take(BEST_CALLEES) {
            let files = index.files_mentioning(inquest_index::Mention::Call(unit.name()))?;
            if files.len() <= MOST_CALLERS {
                edges.extend(self.graph.callers(&[*unit])?);
            }
        }

        let mut credit: HashMap<(UnitId, bool), f32> = HashMap::default();
        for edge in edges.iter().filter(|edge| edge.is_confident() && edge.targets[0].id != edge.caller.id) {
            for (to, from, is_callee) in [(edge.caller, edge.targets[0], true), (edge.targets[0], edge.caller, false)] {
                let held = credit.entry((to.id, is_callee)).or_default();
                *held = held.max(merit.get(&from.id).copied().unwrap_or(0.0));
            }
        }
        if ranking.ranked.len() == ranking.total {
            let listed: HashSet<UnitId> = ranking.ranked.iter().map(|ranked| ranked.unit).collect();
            let floor = ranking.ranked.last().map_or(0.0, |last| last.score) - 1.0;
            let credited = credit
                .iter()
                .filter(|((unit, is_callee), credit)| *is_callee && **credit > 0.0 && !listed.contains(unit));
            let wordless = credited
                .map(|((unit, _), _)| index.unit(*unit))
                .filter(|&unit| admits(unit) && self.graph.corpus.filter.admits(unit));
            for unit in wordless {
                ranking.ranked.push(Ranked { unit: unit.id, score: 0.0, reasons: Vec::new() });
                ranking
                    .ranked
                    .last_mut()
                    .into_iter()
                    .for_each(|ranked| ranked.add(&CLAIM, Signal::Words, floor / (CLAIM.weight)(Signal::Words)));
                ranking.total += 1;
            }
        }
        for (signal, is_callee) in [(Signal::Callee, true), (Signal::Caller, false)] {
            ranking.adjust(index, signal, |unit| credit.get(&(unit.id, is_callee)).copied().unwrap_or(0.0));
        }
        Ok(())
    }
}

/// A phrase adds nothing where its words are terms in their own right.
fn is_phrase(term: &Term, elements: &[Element]) -> bool {
    let is_term = |word: &str| elements.iter().flat_map(|element| &element.terms).any(|other| other.text == word);
    term.text.contains(' ') && term.text.split(' ').all(is_term)
}

/// Falls back from TIGHT to BROAD to whole files, and favours the functions that pass first.
fn favour_term_lists(corpus: Corpus, reading: &Reading, ranking: &mut Ranking) -> Result<Vec<Attempt>> {
    let shortlist: Vec<UnitRef> =
        ranking.ranked.iter().take(SHORTLIST).map(|ranked| corpus.index.unit(ranked.unit)).collect();
    let files: HashMap<FileId, _> = shortlist.iter().map(|unit| (unit.file().id, unit.file())).collect();
    let texts = files.into_iter().map(|(id, file)| Ok((id, file.bytes()?))).collect::<Result<HashMap<_, _>>>()?;

    let mut attempts = Vec::new();
    for (tier, terms) in [(Tier::Tight, &reading.tight), (Tier::Broad, &reading.broad), (Tier::Files, &reading.broad)] {
        let query = if terms.is_empty() { None } else { Some(Query::parse(terms, None, false)?) };
        let passes = |unit: &&UnitRef| {
            let text = &texts[&unit.file().id][..];
            let scope = if tier == Tier::Files { text } else { text.get(unit.extent().range()).unwrap_or_default() };
            query.as_ref().is_some_and(|query| query.holds_in(scope))
        };
        let passing: HashSet<UnitId> = shortlist.iter().filter(passes).map(|unit| unit.id).collect();
        attempts.push(Attempt { tier, tried: shortlist.len(), passed: passing.len() });
        if !passing.is_empty() {
            ranking.adjust(corpus.index, Signal::TermList, |unit| passing.contains(&unit.id).into());
            break;
        }
    }
    ranking.lap("term lists");
    Ok(attempts)
}

/// Where no function speaks to a claim: the files that hold most of its BROAD terms, best first.
pub fn files_to_read(corpus: Corpus, reading: &Reading) -> Result<Vec<String>> {
    if reading.broad.is_empty() {
        return Ok(Vec::new());
    }
    let mut query = Query::parse(&reading.broad, None, false)?;
    loop {
        let (found, mut seen) = (multisect::multisect(corpus, &query, 0)?, HashSet::default());
        let paths = found.into_iter().filter(|found| found.scope != Scope::Folder).map(|found| found.path);
        let paths: Vec<String> = paths.filter(|path| seen.insert(path.clone())).collect();
        if !paths.is_empty() || query.min == 1 {
            return Ok(paths);
        }
        query.min -= 1;
    }
}
