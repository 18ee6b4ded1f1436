//! Ranks functions for a claim.

use crate::Result;
use crate::claim::Claim;
use crate::concepts::{Concepts, WeightedQuery};
use crate::lexicon::Lexicon;
use foldhash::{HashMap, HashSet};
use inquest_graph::Graph;
use inquest_index::{FileId, UnitId, UnitRef};
use inquest_models::Embedder;
use inquest_search::multisect::{self, Query, Role, Scope};
use inquest_search::rank::weights::CLAIM;
use inquest_search::rank::{self, Hints, Ranked, Ranking, Semantics, Signal};
use inquest_search::{Casing, Corpus};
use inquest_syntax::{CallKind, Reading, UnitFlags};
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

/// How many of the best functions passed one of a claim's term lists.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Attempt {
    pub tier: Tier,
    /// How many of the best functions were tried, and how many passed.
    pub tried: usize,
    pub passed: usize,
}

/// What the search for a whole claim gave.
pub struct Found {
    pub ranking: Ranking,
    /// The term lists that were tried, in order. The last is the one that counted, if any did.
    pub attempts: Vec<Attempt>,
    pub lexicon: Lexicon,
}

/// Searches one index for one claim.
pub struct Searcher<'a, 'g> {
    pub graph: &'a Graph<'g>,
    pub claim: &'a Claim,
    pub(crate) semantics: Option<Semantics<'a>>,
    pub(crate) concepts: Concepts<'a>,
    pub(crate) hints: Hints,
    /// For each term that the analyst has added as a condition: the units that hold it, and whether they must.
    conditions: Vec<(HashSet<UnitId>, bool)>,
}

impl<'a, 'g> Searcher<'a, 'g> {
    /// `added` are the analyst's own terms, which a function must hold, may hold, or must not.
    pub fn new(
        graph: &'a Graph<'g>,
        claim: &'a Claim,
        semantics: Option<Semantics<'a>>,
        added: &[multisect::Term],
        hints: Hints,
    ) -> Result<Self> {
        let mut conditions = Vec::new();
        for term in added.iter().filter(|term| term.role != Role::Optional) {
            conditions.push((term.pattern.units(graph.corpus)?, term.role == Role::Required));
        }
        let concepts = Concepts::gather(graph.corpus, claim, semantics, added)?;
        Ok(Self { graph, claim, semantics, concepts, hints, conditions })
    }

    pub fn whole(&self, reranker: Option<&dyn Embedder>, wanted: usize) -> Result<Found> {
        let corpus = self.graph.corpus;
        let query = self.concepts.of_whole();
        let mut ranking = self.rank(&query, wanted)?;
        self.refine(&mut ranking)?;
        let attempts = favour_term_lists(corpus, &self.claim.reading, &mut ranking)?;
        if let Some(reranker) = reranker {
            let elements = (0..self.claim.elements().len()).map(|position| self.concepts.prose_of(position));
            let texts: Vec<&str> = elements.chain([query.text.as_str()]).collect();
            ranking.rerank(corpus, reranker, &texts)?;
        }
        let lexicon = Lexicon::new(corpus, self.claim, &self.concepts, self.semantics, &ranking.rarity)?;
        Ok(Found { ranking, attempts, lexicon })
    }

    /// Ranks functions for the element at this position. The other elements only say what it is about.
    pub fn element(&self, position: usize, reranker: Option<&dyn Embedder>, wanted: usize) -> Result<Ranking> {
        let query = self.concepts.of_element(position);
        let mut ranking = self.rank(&query, wanted)?;
        self.refine(&mut ranking)?;
        if let Some(reranker) = reranker {
            ranking.rerank(self.graph.corpus, reranker, &[&query.text])?;
        }
        Ok(ranking)
    }

    /// Whether a unit is a function that meets the analyst's conditions.
    pub(crate) fn admits(&self, unit: UnitRef) -> bool {
        unit.kind().is_function()
            && !unit.flags().has(UnitFlags::BODILESS)
            && self.conditions.iter().all(|(holders, must_hold)| holders.contains(&unit.id) == *must_hold)
    }

    /// By the index alone, without reading any function.
    pub(crate) fn rank(&self, query: &WeightedQuery, wanted: usize) -> Result<Ranking> {
        let request = rank::Request {
            profile: &CLAIM,
            text: &query.text,
            concepts: &query.concepts,
            use_keywords: true,
            semantics: self.semantics,
            admits: &|unit| self.admits(unit),
            may_prune: false,
            hints: &self.hints,
            path_shares: None,
            wanted,
        };
        Ok(rank::rank(self.graph.corpus, &request)?)
    }

    fn refine(&self, ranking: &mut Ranking) -> Result<()> {
        self.share_credit(ranking)?;
        ranking.demote_copies(self.graph.corpus.index);
        ranking.lap("callees and copies");
        Ok(())
    }

    /// The step that a claim describes is often in a callee, and a helper is often the heart of its caller.
    fn share_credit(&self, ranking: &mut Ranking) -> Result<()> {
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
                .filter(|&unit| self.admits(unit) && self.graph.corpus.filter.admits(unit));
            for unit in wordless {
                let mut ranked = Ranked { unit: unit.id, score: 0.0, reasons: Vec::new() };
                ranked.add(&CLAIM, Signal::Words, floor / (CLAIM.weight)(Signal::Words));
                ranking.ranked.push(ranked);
                ranking.total += 1;
            }
        }
        for (signal, is_callee) in [(Signal::Callee, true), (Signal::Caller, false)] {
            ranking.adjust(index, signal, |unit| credit.get(&(unit.id, is_callee)).copied().unwrap_or(0.0));
        }
        Ok(())
    }
}

/// Falls back from TIGHT to BROAD to whole files, and favours the functions that pass first.
fn favour_term_lists(corpus: Corpus, reading: &Reading, ranking: &mut Ranking) -> Result<Vec<Attempt>> {
    let shortlist: Vec<UnitRef> =
        ranking.ranked.iter().take(SHORTLIST).map(|ranked| corpus.index.unit(ranked.unit)).collect();
    let files: HashMap<FileId, _> = shortlist.iter().map(|unit| (unit.file().id, unit.file())).collect();
    let texts = files.into_iter().map(|(id, file)| Ok((id, file.bytes()?))).collect::<Result<HashMap<_, _>>>()?;

    let mut attempts = Vec::new();
    for (tier, terms) in [(Tier::Tight, &reading.tight), (Tier::Broad, &reading.broad), (Tier::Files, &reading.broad)] {
        let query = if terms.is_empty() { None } else { Some(Query::parse(terms, None, Casing::Insensitive)?) };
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
    let mut query = Query::parse(&reading.broad, None, Casing::Insensitive)?;
    loop {
        let found = multisect::multisect(corpus, &query, 0)?;
        let mut seen = HashSet::default();
        let paths = found.into_iter().filter(|found| found.scope != Scope::Folder).map(|found| found.path);
        let paths: Vec<String> = paths.filter(|path| seen.insert(path.clone())).collect();
        if !paths.is_empty() || query.min == 1 {
            return Ok(paths);
        }
        query.min -= 1;
    }
}
