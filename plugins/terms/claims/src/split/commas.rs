//! Splits a claim that has only commas between its elements. Drafters keep a list parallel, so a comma ends an element
//! when what follows starts the way the first one did.

use crate::lexicon;
use crate::phrases::{ALTERNATIVES, ASIDE, CONDITION, NOT_A_STEP, bare, is};

#[derive(Clone, Copy, PartialEq)]
enum Opening {
    /// "receiving a packet"
    Gerund,
    /// "a receiver"
    Noun,
    /// "receive a packet"
    Verb,
}

pub fn split<'a>(words: &'a [&'a str]) -> Vec<&'a [&'a str]> {
    let Some(style) = opening(words) else { return vec![words] };
    let mut parts = Vec::new();
    let mut start = 0;
    // A condition or an aside has begun, and the next comma only closes it.
    let mut held = false;
    // The element has a list of its own: "for signing and sealing", "at least one of a, b".
    let mut inner_gerund = false;
    let mut choice = false;
    for at in 1..words.len() {
        let after_comma = words[at - 1].ends_with(',');
        let joiners = words[at..].iter().take(2).take_while(|word| is(word, &["and", "then"])).count();
        let next = &words[at + joiners..];
        let parallel = opening(next) == Some(style);
        let conditional = after_comma && style != Opening::Noun && leads_to(style, next);
        let unpunctuated = style == Opening::Gerund && is(words[at], &["and"]) && !inner_gerund && at > start + 1;
        if !held && !choice && (conditional || parallel && (after_comma || unpunctuated)) {
            parts.push(&words[start..at]);
            (start, held, inner_gerund) = (at, conditional, false);
        } else if after_comma {
            held = !held && style == Opening::Noun && ASIDE.has(words[at]);
        }
        inner_gerund |= is_gerund(words[at]) && is(words[at - 1], &["for", "by", "of", "without"]);
        choice = choice && !is(words[at], &["and", "or"]) || ALTERNATIVES.start(&words[at..]);
    }
    parts.push(&words[start..]);
    parts
}

/// Whether `words` start like "if it is full, dropping".
fn leads_to(style: Opening, words: &[&str]) -> bool {
    CONDITION.start(words)
        && words.iter().position(|word| word.ends_with(',')).is_some_and(|at| opening(&words[at + 1..]) == Some(style))
}

fn opening(words: &[&str]) -> Option<Opening> {
    match words {
        [first, ..] if is_gerund(first) => Some(Opening::Gerund),
        [first, ..] if is(first, &["a", "an", "means"]) => Some(Opening::Noun),
        [first, second, ..] if is(second, &["a", "an", "the", "each"]) && lexicon::dropped(&[bare(first)]) == 0 => {
            Some(Opening::Verb)
        }
        _ => None,
    }
}

fn is_gerund(word: &str) -> bool {
    bare(word).len() > 4 && bare(word).ends_with("ing") && !NOT_A_STEP.has(word)
}
