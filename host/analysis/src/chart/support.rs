//! Says how sure the search is of a claim as a whole, and of each row, from calibrated probabilities.

use super::Charting;
use super::content::{Reasons, Row, Support};
use super::decisions::Decisions;
use super::leads::{self, Gathered, Lead};
use super::signals::{ElementMatch, Places};
use crate::Result;
use crate::concepts::{self, LEADING_TRUST};
use crate::lexicon::{ElementQueries, Lexicon};
use crate::search::{Found, Searcher};
use crate::weights::{self, Signal};
use inquest_syntax::ElementFlag;

/// A claim is judged by this many of its best functions.
const JUDGED: usize = 40;
/// The probabilities that the code does what a claim describes, for weak and for strong support.
const WEAK_CLAIM: f32 = 0.5;
const STRONG_CLAIM: f32 = 0.9;
/// A row has no support below this probability that the code does what its element describes.
const WEAK_ROW: f32 = 0.5;
/// It has strong support from this probability that its first function is right.
const STRONG_ROW: f32 = 0.65;
/// How much the analyst's accepting one row says for the claim.
const ACCEPTED_CLAIM: f32 = 0.95;
/// Stands in for the closeness of vectors where the index has none, so that their lack counts for nothing.
const USUAL_MEANING: f32 = 0.35;

/// Functions, each with its probability of being the one for a row.
pub type Odds<'l> = Vec<(&'l Lead, f32)>;

/// How sure the search is of something, and why.
#[derive(Default)]
pub struct Judgement {
    pub support: Support,
    pub probability: f32,
    pub reasons: Reasons,
}

/// Whether the code does what the claim describes. It reads only the best few functions, so it is quick.
pub fn support_of_claim(searcher: &Searcher, found: &Found) -> Result<Support> {
    Ok(judge_claim(searcher, found)?.support)
}

pub fn judge_claim(searcher: &Searcher, found: &Found) -> Result<Judgement> {
    let mut gathered = Gathered::new(searcher);
    gathered.add_best(&found.ranking, JUDGED);
    let places = Places::of(searcher, &found.ranking);
    let leads = leads::study(searcher, &found.lexicon, &places, &gathered.units)?;
    if leads.is_empty() {
        return Ok(Judgement::default());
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
    Ok(Judgement { support, probability, reasons })
}

/// `odds` are those of every row.
pub fn judge_row(charting: &Charting, decisions: &[Decisions], odds: &[Odds], position: usize) -> Judgement {
    let Some(&(_, lead_of_first)) = odds[position].first() else { return Judgement::default() };
    let claim = charting.searcher.claim;
    let lexicon = &charting.leads.lexicon;
    let element = &lexicon.elements[position];
    let has_accepted = decisions.iter().any(|decisions| !decisions.accepted.is_empty());
    let of_claim = charting.leads.claim.probability.max(if has_accepted { ACCEPTED_CLAIM } else { 0.0 });

    let others: Vec<usize> = claim.steps().into_iter().filter(|&other| other != position).collect();
    let words = |wording: Wording, row: usize| -> f32 {
        odds[row].iter().map(|(lead, probability)| probability * wording.words(&lead.by_element[row])).sum()
    };
    let best_words = |wording: Wording| {
        odds[position].iter().map(|(lead, _)| wording.words(&lead.by_element[position])).fold(0.0, f32::max)
    };
    // An element that the code lacks is matched worse, even at best, than the claim's others usually are.
    let shortfall = |wording: Wording| {
        (mean(wording.among(lexicon, &others).map(|other| words(wording, other))) - best_words(wording)).max(0.0)
    };
    let signals: [Signal; 7] = [
        ("claim", of_claim),
        ("lead", lead_of_first),
        ("words", words(Wording::Own, position)),
        ("shortfall", shortfall(Wording::Own)),
        ("plain-words", words(Wording::Plain, position)),
        ("plain-shortfall", shortfall(Wording::Plain)),
        ("plain-length", Wording::Plain.length(element)),
    ];
    let fitted = weights::fitted();
    let probability = fitted.first.probability(&signals, element.trust);
    let is_found = if claim.steps().contains(&position) {
        let has_a_word = best_words(Wording::Own) + best_words(Wording::Plain) > 0.0;
        // The analyst who names the functions wants to see their lines.
        has_a_word && (!charting.named.is_empty() || fitted.found.probability(&signals, element.trust) >= WEAK_ROW)
    } else {
        // A preamble names the field, so it is found where the claim is.
        of_claim >= WEAK_CLAIM || !charting.named.is_empty()
    };
    // Words cannot show that code does not do a thing, and among a few named functions the first leads by default.
    let is_negative = claim.elements()[position].is(ElementFlag::Negative);
    let may_be_strong =
        of_claim >= WEAK_CLAIM && claim.has_words(position) && !is_negative && charting.named.is_empty();
    let support = if !is_found {
        Support::None
    } else if probability >= STRONG_ROW && may_be_strong {
        Support::Strong
    } else {
        Support::Weak
    };
    let reasons = [("found", &fitted.found), ("first", &fitted.first)];
    Judgement {
        support,
        probability,
        reasons: reasons.map(|(name, it)| (name, it.explain(&signals, element.trust))).into(),
    }
}

/// A claim needs every one of its elements, and the analyst has the last word on each.
pub fn of_chart(claim: &Judgement, rows: &[Row]) -> Support {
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
enum Wording {
    Own,
    Plain,
}

impl Wording {
    fn words(self, found: &ElementMatch) -> f32 {
        if self == Self::Own { found.own.words } else { found.plain.words }
    }

    /// The logarithm of an element's number of words. The more it has, the smaller the share that any code holds.
    fn length(self, element: &ElementQueries) -> f32 {
        let query = if self == Self::Own { &element.own } else { &element.plain };
        (query.concept_count() as f32).ln_1p()
    }

    /// Those of some elements that have this wording.
    fn among<'a>(self, lexicon: &'a Lexicon, positions: &'a [usize]) -> impl Iterator<Item = usize> + 'a {
        positions.iter().copied().filter(move |&position| self.length(&lexicon.elements[position]) > 0.0)
    }
}

/// It is 0 for no values.
fn mean(values: impl Iterator<Item = f32>) -> f32 {
    let values: Vec<f32> = values.collect();
    values.iter().sum::<f32>() / values.len().max(1) as f32
}
