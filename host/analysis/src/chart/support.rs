//! Says how sure the search is of a claim as a whole, from calibrated probabilities.

use super::content::{Reasons, Row, Support};
use super::gather::{self, Gathered};
use super::lead::Lead;
use super::matching::ElementMatch;
use super::signals::Places;
use crate::Result;
use crate::concepts::{self, LEADING_TRUST};
use crate::lexicon::{ElementQueries, Lexicon};
use crate::search::{Found, Searcher};
use crate::weights;
use inquest_syntax::ElementFlag;

/// A claim is judged by this many of its best functions.
const JUDGED: usize = 40;
/// The probabilities that the code does what a claim describes, for weak and for strong support.
pub const WEAK_CLAIM: f32 = 0.5;
const STRONG_CLAIM: f32 = 0.9;
/// Stands in for the closeness of vectors where the index has none, so that their lack counts for nothing.
const USUAL_MEANING: f32 = 0.35;

/// How sure the search is of something, and why.
#[derive(Default)]
pub struct SupportEstimate {
    pub support: Support,
    pub probability: f32,
    pub reasons: Reasons,
}

/// Whether the code does what the claim describes. It reads only the best few functions, so it is quick.
pub fn support_of_claim(searcher: &Searcher, found: &Found) -> Result<Support> {
    Ok(judge_claim(searcher, found)?.support)
}

pub fn judge_claim(searcher: &Searcher, found: &Found) -> Result<SupportEstimate> {
    let mut gathered = Gathered::new(searcher);
    gathered.add_best(&found.ranking, JUDGED);
    let places = Places::of(searcher, &found.ranking);
    let leads = gather::study(searcher, &found.lexicon, &places, &gathered.units)?;
    if leads.is_empty() {
        return Ok(SupportEstimate::default());
    }

    let lexicon = &found.lexicon;
    let steps = searcher.claim.steps();
    let best = |value: &dyn Fn(&Lead) -> f32| leads.iter().map(value).fold(0.0, f32::max);
    let best_words = |wording: Wording| {
        let worded = wording.among(lexicon, &steps);
        mean(worded.map(|step| best(&|lead| wording.words(&lead.by_element[step]))))
    };
    let restated = Wording::Plain.among(lexicon, &steps);
    let odds = |lead: &Lead| (-places.behind(lead.unit)).exp();
    let names =
        leads.iter().map(|lead| odds(lead) * lead.whole.name).sum::<f32>() / leads.iter().map(odds).sum::<f32>();
    let signals = [
        ("index-size", (searcher.graph.corpus.index.unit_count() as f32).ln_1p()),
        ("words", best_words(Wording::Own)),
        ("plain-words", best_words(Wording::Plain)),
        ("plain-length", mean(restated.map(|step| Wording::Plain.length(&lexicon.elements[step])))),
        ("claim-words", best(&|lead| lead.whole.words)),
        ("claim-meaning", if searcher.semantics.is_some() { best(&|lead| lead.whole.meaning) } else { USUAL_MEANING }),
        ("claim-name", names),
    ];
    // The weights for a restated claim need its elements restated, and not only the whole.
    let trust = if Wording::Plain.among(lexicon, &steps).next().is_some() { lexicon.trust() } else { 0.0 };
    let fitted = weights::fitted();
    let probability = fitted.claim.probability(&signals, trust);
    let mut reasons = Reasons::from([("claim", fitted.claim.explain(&signals, trust))]);
    if !searcher.claim.restatement.is_empty() {
        reasons.insert("trust", fitted.trust.explain(&concepts::agreement(searcher.claim)));
    }
    let support = match probability {
        // A drafter's own words turn up in unrelated code too often to be sure by them.
        STRONG_CLAIM.. if lexicon.trust() > LEADING_TRUST => Support::Strong,
        WEAK_CLAIM.. => Support::Weak,
        _ => Support::None,
    };
    Ok(SupportEstimate { support, probability, reasons })
}

/// A claim needs every one of its elements, and the analyst has the last word on each.
pub fn of_chart(claim: &SupportEstimate, rows: &[Row]) -> Support {
    let steps = || rows.iter().filter(|row| !row.flags.iter().any(|flag| flag == ElementFlag::Preamble.name()));
    let is_accepted = |row: &Row| row.evidence.iter().any(|evidence| evidence.is_accepted());
    if steps().next().is_some() && steps().all(is_accepted) {
        return Support::Strong;
    }
    if rows.iter().all(|row| row.support == Support::None) {
        return Support::None;
    }
    let least = if rows.iter().any(is_accepted) { Support::Weak } else { Support::None };
    let most = if steps().any(|row| row.support == Support::None) { Support::Weak } else { Support::Strong };
    claim.support.clamp(least, most)
}

/// The claim's own words, or a programmer's.
#[derive(Clone, Copy, PartialEq)]
pub enum Wording {
    Own,
    Plain,
}

impl Wording {
    pub fn words(self, found: &ElementMatch) -> f32 {
        if self == Self::Own { found.own.words } else { found.plain.words }
    }

    /// The logarithm of an element's number of words. The more it has, the smaller the share that any code holds.
    pub fn length(self, element: &ElementQueries) -> f32 {
        let query = if self == Self::Own { &element.own } else { &element.plain };
        (query.concept_count() as f32).ln_1p()
    }

    /// Those of some elements that have this wording.
    pub fn among<'a>(self, lexicon: &'a Lexicon, positions: &'a [usize]) -> impl Iterator<Item = usize> + 'a {
        positions.iter().copied().filter(move |&position| self.length(&lexicon.elements[position]) > 0.0)
    }
}

/// It is 0 for no values.
pub fn mean(values: impl Iterator<Item = f32>) -> f32 {
    let values: Vec<f32> = values.collect();
    values.iter().sum::<f32>() / values.len().max(1) as f32
}
