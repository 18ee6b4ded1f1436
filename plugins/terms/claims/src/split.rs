//! Splits the body of a claim into its elements.

mod commas;
pub mod enumerators;

use crate::phrases::{ABBREVIATION, ALTERNATIVES, CLAUSE, REFERENCE, is};
use crate::terms;
use enumerators::{follows, is_enumerator, is_leading_enumerator};

/// An opening bracket that is not closed within this many words is a misprint, and protects nothing.
const LONGEST_BRACKET: usize = 40;

/// The words of one element, and the enumerators that the drafter put before them.
pub struct Part<'a> {
    /// Outermost first, as in "(b) (i)".
    pub enumerators: Vec<&'a str>,
    pub words: &'a [&'a str],
}

/// Commas separate elements only in a claim, never in plain prose.
pub fn elements<'a>(body: &'a [&'a str], is_claim: bool) -> Vec<Part<'a>> {
    let by_commas = is_claim && !body.iter().any(|word| word.ends_with(';'));
    let mut elements: Vec<Part> = Vec::new();
    // They wait for words, since "(c) wherein" is split after the "(c)".
    let mut enumerators = Vec::new();
    let mut start = 0;
    let mut last_end = 0;
    for end in boundaries(body) {
        enumerators.extend(leading_enumerators(&body[last_end..end]));
        last_end = end;
        let part = trimmed(&body[start..end]);
        // A lead-in such as "wherein:" states nothing, and goes with what it leads to.
        if end < body.len() && body[end - 1].ends_with(':') && terms::of(part, false).is_empty() {
            continue;
        }
        let parts = if by_commas { commas::split(part) } else { vec![part] };
        for words in parts.into_iter().map(trimmed).filter(|words| !words.is_empty()) {
            if let Some(next) = enumerators.first() {
                adopt_enumerator_before(next, &mut elements);
            }
            elements.push(Part { enumerators: std::mem::take(&mut enumerators), words });
        }
        start = end;
    }
    elements
}

/// In "a head made to (a) seek; and (b) spin", the "(a)" labels the element that it stands inside.
fn adopt_enumerator_before(next: &str, earlier: &mut [Part]) {
    if earlier.iter().flat_map(|part| &part.enumerators).any(|known| follows(known, next)) {
        return;
    }
    for part in earlier.iter_mut().rev().take_while(|part| part.enumerators.is_empty()) {
        let words = part.words;
        if let Some(at) = (0..words.len()).find(|&at| follows(words[at], next) && !is_named_step(&words[..at])) {
            part.enumerators.push(words[at]);
            return;
        }
    }
}

fn is_named_step(before: &[&str]) -> bool {
    before.last().is_some_and(|word| is(word, &["step", "steps"]))
}

fn leading_enumerators<'a>(words: &'a [&'a str]) -> impl Iterator<Item = &'a str> {
    let leading = words.iter().copied().take_while(|word| is_filler(word) || is_leading_enumerator(word));
    leading.filter(|word| is_leading_enumerator(word))
}

/// An element as it is shown: without the punctuation that ended it.
pub fn text(words: &[&str]) -> String {
    words.join(" ").trim_end_matches([',', ';', ':', '.', ' ']).to_owned()
}

pub fn ends_sentence(words: &[&str], at: usize) -> bool {
    words[at].trim_end_matches(['"', ')']).ends_with(['.', '?', '!'])
        && words.get(at + 1).is_some_and(|next| next.starts_with(char::is_uppercase))
        && !ABBREVIATION.has(words[at])
        && !is_enumerator(words[at])
}

/// How far a list after "at least one of:" has come. Its items are one element, since no single one is required.
#[derive(PartialEq)]
enum Choice {
    Outside,
    Open,
    LastItem,
}

/// Where each part ends.
fn boundaries(body: &[&str]) -> Vec<usize> {
    let mut ends = Vec::new();
    let mut enumerators: Vec<&str> = Vec::new();
    let mut choice = Choice::Outside;
    let mut bracket_end = 0;
    let mut at_start = true;
    for (at, &word) in body.iter().enumerate() {
        if at > bracket_end {
            let previous = body[at - 1];
            if choice == Choice::Open && previous.ends_with([';', ',']) && is(word, &["and", "or"]) {
                choice = Choice::LastItem;
            } else if previous.ends_with(':') && offers_choice(&body[..at]) {
                choice = Choice::Open;
            } else {
                let punctuated = previous.ends_with([';', ':']) && !is(word, &["or"]);
                let enumerated = enumerators.iter().any(|last| follows(last, word)) && !is_cited(&body[..at]);
                // The drafter's next label ends even a list of choices that had no "or" of its own.
                let separated =
                    if choice == Choice::Open { punctuated && enumerated } else { punctuated || enumerated };
                if separated || CLAUSE.start(&body[at..]) || ends_sentence(body, at - 1) {
                    ends.push(at);
                    (choice, at_start) = (Choice::Outside, true);
                }
            }
        }
        if at_start && is_enumerator(word) {
            enumerators.retain(|last| !follows(last, word) && *last != word);
            enumerators.push(word);
        }
        at_start &= is(word, &["and"]) || is_enumerator(word);
        if word.contains('(') && !word.contains(')') {
            let length = body[at..].iter().take(LONGEST_BRACKET).position(|word| word.contains(')'));
            bracket_end = bracket_end.max(at + length.unwrap_or(0));
        }
    }
    ends.push(body.len());
    ends
}

fn offers_choice(before: &[&str]) -> bool {
    ALTERNATIVES.find(&before[before.len().saturating_sub(6)..]).is_some()
}

/// Whether an enumerator after these words refers to a step, as both do in "repeating steps (a) and (b)".
fn is_cited(before: &[&str]) -> bool {
    let word = before.iter().rev().find(|word| !is(word, &["and", "or"]));
    word.is_some_and(|word| REFERENCE.has(word) && !word.ends_with(',') || is_enumerator(word.trim_end_matches(',')))
}

fn is_filler(word: &str) -> bool {
    is(word, &["and", ""])
}

/// Without enumerators, bullets and the "and" that joins it to its neighbours.
fn trimmed<'a>(mut words: &'a [&'a str]) -> &'a [&'a str] {
    while let [first, rest @ ..] = words
        && (is_filler(first) || is_leading_enumerator(first))
    {
        words = rest;
    }
    while let [rest @ .., last] = words
        && is_filler(last)
    {
        words = rest;
    }
    words
}
