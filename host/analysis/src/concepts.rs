//! What each word of a claim and of its restatement counts for in a search.

use crate::Result;
use crate::claim::Claim;
use crate::weights::{self, Signal};
use foldhash::{HashMap, HashSet};
use inquest_index::words;
use inquest_search::Corpus;
use inquest_search::multisect::{self, Role};
use inquest_search::rank::weights::{OTHER_ELEMENTS, OWN_WORDS, PREAMBLE};
use inquest_search::rank::{Concept, Semantics};
use inquest_syntax::Term;

/// A restatement of fewer words was typed by the analyst, who means it, however little it shares with the claim.
const SHORTEST_DOUBTED: usize = 16;
/// Between these probabilities of being this claim's, a restatement goes from counting for nothing to counting fully.
const DISTRUSTED: f32 = 0.6;
const TRUSTED: f32 = 0.85;
/// A restatement that counts for more than this leads the search, and the claim's own words follow.
pub const LEADING_TRUST: f32 = 0.5;
/// A word that counts for less only says what the search is about. Beside a restatement it needs no stand-ins.
const LEAST_WITH_STAND_INS: f32 = 0.25;

/// A query for the index: its text, and its concepts with their weights.
pub struct WeightedQuery {
    /// As prose, for a model that reads in context.
    pub text: String,
    pub concepts: Vec<Concept>,
}

/// Every concept of one claim.
pub struct Concepts<'a> {
    claim: &'a Claim,
    added: Vec<Term>,
    /// One for each stem, with the code's nearest words.
    pub all: Vec<Concept>,
    /// How far the restatement counts, up to 1. It is 0 where there is none.
    pub trust: f32,
}

impl<'a> Concepts<'a> {
    pub fn gather(
        corpus: Corpus,
        claim: &'a Claim,
        semantics: Option<Semantics>,
        added: &[multisect::Term],
    ) -> Result<Self> {
        let as_term =
            |term: &multisect::Term| Term { text: term.text.replace("\\b", " "), weight: 1.0, stands_for: None };
        let added: Vec<Term> = added.iter().filter(|term| term.role != Role::Not).map(as_term).collect();
        let mut all = Concept::gather(claim.own_terms().chain(claim.plain_terms()).chain(&added));
        if let Some(semantics) = semantics {
            semantics.add_neighbours(corpus, &mut all)?;
        }
        Ok(Self { claim, added, all, trust: trust(claim) })
    }

    /// How far the restatement speaks for one element.
    pub fn trust_in(&self, position: usize) -> f32 {
        if self.claim.plain(position).is_empty() { 0.0 } else { self.trust }
    }

    /// An element's restatement where that is trusted, and else its own words.
    pub fn prose_of(&self, position: usize) -> &'a str {
        if self.trust_in(position) > LEADING_TRUST {
            &self.claim.plain(position).text
        } else {
            &self.claim.elements()[position].text
        }
    }

    pub fn of_whole(&self) -> WeightedQuery {
        let whole = &self.claim.restatement.whole;
        let text = if self.trust > LEADING_TRUST && !whole.is_empty() { whole.text.clone() } else { self.claim.text() };
        let share = |position: usize| if self.claim.is_preamble(position) { PREAMBLE } else { 1.0 };
        WeightedQuery { text, concepts: self.weighted(&self.weights(share, 1.0)) }
    }

    pub fn of_element(&self, wanted: usize) -> WeightedQuery {
        let share = |position: usize| if position == wanted { 1.0 } else { OTHER_ELEMENTS };
        let mut concepts = self.weighted(&self.weights(share, OTHER_ELEMENTS));
        if self.trust > LEADING_TRUST {
            for concept in concepts.iter_mut().filter(|concept| concept.weight < LEAST_WITH_STAND_INS) {
                concept.stand_ins.clear();
                concept.neighbours.clear();
            }
        }
        WeightedQuery { text: self.prose_of(wanted).to_owned(), concepts }
    }

    /// Makes a query of only these terms, each at its own weight.
    pub fn of_terms(&self, text: &str, terms: &[Term]) -> WeightedQuery {
        let mut weights = HashMap::default();
        raise(&mut weights, terms, 1.0);
        WeightedQuery { text: text.to_owned(), concepts: self.weighted(&weights) }
    }

    /// By stem, given each element's share and that of the whole claim's restatement.
    fn weights(&self, share: impl Fn(usize) -> f32, whole_share: f32) -> HashMap<String, f32> {
        let mut weights = HashMap::default();
        for (position, element) in self.claim.elements().iter().enumerate() {
            let own_share = 1.0 - (1.0 - OWN_WORDS) * self.trust_in(position);
            raise(&mut weights, &element.terms, share(position) * own_share);
            raise(&mut weights, &self.claim.plain(position).terms, share(position) * self.trust);
        }
        raise(&mut weights, &self.claim.restatement.whole.terms, whole_share * self.trust);
        raise(&mut weights, &self.added, 1.0);
        weights
    }

    fn weighted(&self, weights: &HashMap<String, f32>) -> Vec<Concept> {
        let weigh =
            |concept: &Concept| Some(Concept { weight: *weights.get(&words::stem(&concept.word))?, ..concept.clone() });
        self.all.iter().filter_map(weigh).collect()
    }
}

/// Saying a word again adds nothing: each stem keeps the most that it was given.
fn raise(weights: &mut HashMap<String, f32>, terms: &[Term], share: f32) {
    for term in terms.iter().filter(|term| term.stands_for.is_none()) {
        for word in words::words(&term.text) {
            let weight = weights.entry(words::stem(&word)).or_default();
            *weight = weight.max(term.weight * share);
        }
    }
}

fn trust(claim: &Claim) -> f32 {
    if claim.restatement.is_empty() {
        return 0.0;
    }
    let said = telling_stems(claim.plain_terms());
    if said.len() < SHORTEST_DOUBTED {
        return 1.0;
    }
    let probability = weights::fitted().trust.probability(&agreement(claim));
    ((probability - DISTRUSTED) / (TRUSTED - DISTRUSTED)).clamp(0.0, 1.0)
}

/// Even a restatement in wholly other words keeps some of the claim's, or their usual stand-ins.
pub fn agreement(claim: &Claim) -> Vec<Signal> {
    let mut by_element = Vec::new();
    for (element, plain) in claim.elements().iter().zip(&claim.restatement.elements) {
        if !plain.is_empty() {
            by_element.push(share_kept(element.terms.iter(), plain.terms.iter()));
        }
    }
    let in_all = share_kept(claim.own_terms(), claim.plain_terms());
    let mean = if by_element.is_empty() { in_all } else { by_element.iter().sum::<f32>() / by_element.len() as f32 };
    vec![("kept", in_all), ("kept-by-element", mean)]
}

/// The share of a restatement's words that the claim has too.
fn share_kept<'t>(own: impl Iterator<Item = &'t Term>, plain: impl Iterator<Item = &'t Term>) -> f32 {
    let own: HashSet<String> = own.flat_map(|term| words::words(&term.text)).map(|word| words::stem(&word)).collect();
    let said = telling_stems(plain);
    said.intersection(&own).count() as f32 / said.len().max(1) as f32
}

fn telling_stems<'t>(terms: impl Iterator<Item = &'t Term>) -> HashSet<String> {
    let telling = terms.filter(|term| term.stands_for.is_none() && term.weight >= 1.0);
    telling.flat_map(|term| words::words(&term.text)).map(|word| words::stem(&word)).collect()
}
