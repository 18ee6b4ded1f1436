//! Says how sure the search is of one row, from calibrated probabilities.

use super::charting::Charting;
use super::content::Support;
use super::decisions::Decisions;
use super::lead::Lead;
use super::support::{SupportEstimate, WEAK_CLAIM, Wording, mean};
use crate::weights::{self, Signal};
use inquest_syntax::ElementFlag;

/// A row has no support below this probability that the code does what its element describes.
const WEAK_ROW: f32 = 0.5;
/// It has strong support from this probability that its first function is right.
const STRONG_ROW: f32 = 0.65;
/// How much the analyst's accepting one row says for the claim.
const ACCEPTED_CLAIM: f32 = 0.95;

/// Functions, each with its probability of being the one for a row.
pub type Odds<'l> = Vec<(&'l Lead, f32)>;

/// Says how sure the search is of the row at this position. `odds` are those of every row.
pub fn judge_row(charting: &Charting, decisions: &[Decisions], odds: &[Odds], position: usize) -> SupportEstimate {
    let Some(&(_, lead_of_first)) = odds[position].first() else { return SupportEstimate::default() };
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
    SupportEstimate {
        support,
        probability,
        reasons: reasons.map(|(name, it)| (name, it.explain(&signals, element.trust))).into(),
    }
}
