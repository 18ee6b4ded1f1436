//! What speaks for a function as the one for an element, before the other rows are heard.

use super::lead::Lead;
use super::matching::ElementMatch;
use crate::search::Searcher;
use crate::weights::Signal;
use foldhash::HashMap;
use inquest_index::{FileId, UnitId, UnitRef};
use inquest_search::rank::weights::SHORTLIST;
use inquest_search::rank::{self, Copies, FileMatches, Ranking};
use std::sync::Arc;

/// A function that is further behind the best for the whole claim, or was not ranked, counts as this far behind.
const FURTHEST_BEHIND: f32 = 8.0;
/// A smaller share of the ranking's odds is as good as none.
const SMALL_SHARE: f32 = 0.01;
/// Words count against the best lead's, unless even that has next to none.
const LEAST_BEST_WORDS: f32 = 0.05;

/// Where the ranking for the whole claim points.
pub struct Places {
    /// How far each function is behind the best.
    behind: HashMap<UnitId, f32>,
    /// Each file's share of the ranking's odds.
    files: HashMap<FileId, f32>,
    file_matches: Arc<FileMatches>,
}

impl Places {
    pub fn of(searcher: &Searcher, ranking: &Ranking) -> Self {
        let mut places =
            Self { behind: HashMap::default(), files: HashMap::default(), file_matches: ranking.file_matches.clone() };
        let ranked = &ranking.ranked[..ranking.ranked.len().min(SHORTLIST)];
        let best = ranked.first().map_or(0.0, |first| first.score);
        let all: f32 = ranked.iter().map(|ranked| (ranked.score - best).exp()).sum();
        for ranked in ranked {
            let file = searcher.graph.corpus.index.unit(ranked.unit).file();
            let share = (ranked.score - best).exp() / all;
            places.behind.insert(ranked.unit, best - ranked.score);
            *places.files.entry(file.id).or_default() += share;
        }
        places
    }

    pub fn behind(&self, unit: UnitId) -> f32 {
        self.behind.get(&unit).map_or(FURTHEST_BEHIND, |behind| behind.min(FURTHEST_BEHIND))
    }
}

/// The signals of each lead for one element. `others` are the positions of the claim's other steps.
pub fn for_element(leads: &[&Lead], position: usize, others: &[usize]) -> Vec<Vec<Signal>> {
    let best = |words: fn(&ElementMatch) -> f32| {
        leads.iter().map(|lead| words(&lead.by_element[position])).fold(LEAST_BEST_WORDS, f32::max)
    };
    let best_own = best(|found| found.own.words);
    let best_plain = best(|found| found.plain.words);
    let mut callers: HashMap<UnitId, f32> = HashMap::default();
    for &callee in leads.iter().flat_map(|lead| &lead.surroundings.callees) {
        *callers.entry(callee).or_default() += 1.0;
    }
    let of_lead = |lead: &&Lead| {
        let ElementMatch { own, plain } = &lead.by_element[position];
        // A function that resembles every element is about the claim's subject, and seldom does this step.
        let meaning_of_others: f32 = others.iter().map(|&other| lead.by_element[other].own.meaning).sum();
        let mut signals = vec![
            ("words", own.words / best_own),
            ("passage", own.passage),
            ("name", own.name),
            ("meaning", own.meaning),
            ("plain-words", plain.words / best_plain),
            ("plain-passage", plain.passage),
            ("plain-name", plain.name),
            ("plain-pairs", plain.pairs),
            ("plain-meaning", plain.meaning),
            ("other-elements", meaning_of_others / others.len().max(1) as f32),
            ("claim-statement", lead.whole.statement.sqrt()),
            ("claim-pairs", lead.whole.pairs),
            ("callees", (lead.surroundings.callees.len() as f32).ln_1p()),
            ("callers", callers.get(&lead.unit).map_or(0.0, |callers| callers.ln_1p())),
        ];
        signals.extend(&lead.shared);
        signals
    };
    leads.iter().map(of_lead).collect()
}

/// `path` is the share of the claim's words that stand in the function's path.
pub fn shared(searcher: &Searcher, places: &Places, unit: UnitRef, path: f32) -> Vec<Signal> {
    let file = unit.file();
    let file_share = places.files.get(&file.id).copied().unwrap_or(0.0);
    let mut signals = vec![
        ("behind", places.behind(unit.id)),
        ("path", path.sqrt()),
        ("file-words", places.file_matches.words(file.id)),
        ("file-meaning", places.file_matches.meaning(file.id)),
        ("file-share", (file_share / SMALL_SHARE).ln_1p()),
        ("file-functions", (file.sizes().functions as f32).ln_1p()),
        ("magic", f32::from(searcher.hints.contains_key(&unit.id))),
    ];
    rank::signals_of_shape(unit, |signal, value| {
        let name = match signal {
            rank::Signal::Blocks => "blocks",
            rank::Signal::Strings => "strings",
            rank::Signal::Test => "test",
            rank::Signal::FileSize => "file-size",
            rank::Signal::Peripheral => "peripheral",
            _ => return,
        };
        signals.push((name, value));
    });
    signals
}

pub fn mark_copies(units: &[UnitRef], leads: &mut [Lead]) {
    let mut copies = Copies::default();
    for (unit, lead) in units.iter().zip(leads) {
        lead.shared.push(("copy", f32::from(copies.is_copy(*unit))));
    }
}
