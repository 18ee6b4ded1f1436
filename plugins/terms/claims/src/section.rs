//! Finds the claims among the other parts of a patent, an application or an amendment.

use std::ops::Range;

use crate::headings::{self, Heading};
use crate::phrases::{AFTER_CLAIMS, ANNOUNCEMENT, CLAUSE, TRANSITION, bare, is};
use crate::split::ends_sentence;

/// How many words may stand between "Claims" and the first claim, as in "Claims (20) Hide Dependent".
const LONGEST_INTERLUDE: usize = 4;
/// How many stars close a US patent. Three mark an omission.
const CLOSING_STARS: usize = 5;
/// With this many words before its claims, a text is a whole document, and other things may follow them too.
const SHORTEST_DESCRIPTION: usize = 100;

/// Where the claims start: at the first one's number, or at the first word if nothing shows a better place.
pub fn start(words: &[&str]) -> usize {
    let mut openings: Vec<Heading> = (0..words.len()).filter_map(|at| opening(words, at)).collect();
    if let Some(first) = openings.first().filter(|first| first.start == 0 && !first.is_cancelled) {
        // A list inside the first claim is one of steps.
        let end = first.end + first_sentence(&words[first.end..]).len();
        openings.retain(|opening| opening.start == 0 || opening.start >= end);
    }
    let ends = openings.iter().skip(1).map(|next| next.start).chain([words.len()]);
    // A description has numbered lists too, and some are worded as claims. Only claims cite "claim 1".
    let mut best = None;
    for (opening, end) in openings.iter().zip(ends) {
        let list = &words[opening.end.min(end)..end];
        let is_announced = is_announced(&words[..opening.start]);
        let is_worded = opening.is_cancelled || is_worded_as_claim(list);
        let merit = (is_announced && is_worded, cites_a_claim(list), is_announced);
        if (is_announced || is_worded) && best.is_none_or(|(best, _)| merit > best) {
            best = Some((merit, opening.start));
        }
    }
    best.map(|(_, start)| start).or_else(|| unnumbered_claim(words)).unwrap_or(0)
}

/// The heading at `at`, if it could be that of the first claim.
fn opening(words: &[&str], at: usize) -> Option<Heading> {
    let heading = Heading::at(words, at)?;
    let before = &words[..at];
    let follows_claim = before.last().is_some_and(|word| headings::is_title(word));
    let fits = if at == 0 {
        true
    } else if is_announced(before) {
        heading.opens && !follows_claim && (heading.number == 1 || !before[at - 1].ends_with('.'))
    } else {
        let is_step = before[at - 1].ends_with([':', ';']);
        heading.number == 1 && heading.opens && heading.is_plain && !is_step && !headings::is_cited(before)
    };
    fits.then_some(heading)
}

/// Whether these words end in "What is claimed is:" or the like.
fn is_announced(before: &[&str]) -> bool {
    let near = &before[before.len().saturating_sub(LONGEST_INTERLUDE + 1)..];
    let mut title = near.iter().rev().take_while(|word| !word.starts_with(char::is_lowercase));
    let titled = title.any(|word| matches!(bare(word), "Claims" | "CLAIMS"));
    let cites = near.windows(2).any(|pair| is(pair[0], &["claims"]) && pair[1].starts_with(char::is_numeric));
    titled && !cites || ends_with_announcement(before)
}

fn ends_with_announcement(before: &[&str]) -> bool {
    let is_last = |at: usize| ANNOUNCEMENT.starting(&before[at..]) == Some(before.len() - at);
    (before.len().saturating_sub(8)..before.len()).any(is_last)
}

fn first_sentence<'a>(words: &'a [&'a str]) -> &'a [&'a str] {
    let last = (0..words.len()).find(|&at| ends_sentence(words, at));
    &words[..last.map_or(words.len(), |at| at + 1)]
}

fn is_worded_as_claim(list: &[&str]) -> bool {
    let sentence = first_sentence(list);
    let has_article = sentence.first().is_some_and(|word| is(word, &["a", "an", "in"]));
    let has_transition = TRANSITION.find(sentence).is_some() || CLAUSE.find(sentence).is_some();
    has_transition || has_article && sentence.iter().any(|word| word.ends_with([':', ';']))
}

fn cites_a_claim(list: &[&str]) -> bool {
    list.windows(2).any(|pair| is(pair[0], &["claim", "claims"]) && pair[1].starts_with(char::is_numeric))
}

/// A patent's only claim may have no number.
fn unnumbered_claim(words: &[&str]) -> Option<usize> {
    let is_start = |&at: &usize| {
        // In lower case it is an ordinary word, as in "insurance claims".
        let has_article = matches!(words[at], "A" | "An" | "In") && !words[at - 1].starts_with("claims");
        has_article && ends_with_announcement(&words[..at]) && is_worded_as_claim(&words[at..])
    };
    (1..words.len()).find(is_start)
}

/// Where something else begins after the claims that start at `start`: an abstract, a translation, a table.
pub fn end(words: &[&str], start: usize) -> usize {
    let is_end = |&at: &usize| {
        let rest = &words[at..];
        let length = AFTER_CLAIMS.starting(rest).filter(|_| rest[0].starts_with(char::is_uppercase));
        // "Abstract trees are built" is a sentence.
        let runs_on = rest.get(1).is_some_and(|next| next.starts_with(char::is_lowercase));
        let is_title = length.is_some_and(|length| length > 1 || !runs_on);
        let after_sentence = words[at - 1].ends_with('.') && Heading::at(words, at - 1).is_none_or(|it| !it.opens);
        let after_citation = at >= 2 && words[at - 1].ends_with('.') && is(words[at - 2], &["claim"]);
        stars(rest) >= CLOSING_STARS || is_title && (after_sentence || after_citation)
    };
    (start + 1..words.len()).find(is_end).unwrap_or(words.len())
}

fn stars(words: &[&str]) -> usize {
    // OCR reads the stars as "k".
    let is_stars = |word: &&&str| **word == "k" || word.chars().all(|letter| matches!(letter, '*' | '∗'));
    words.iter().take(CLOSING_STARS).take_while(is_stars).map(|word| word.chars().count()).sum()
}

/// Where the last claim ends. A claim is one sentence, and in a whole document what follows may have no title.
pub fn end_of_last(words: &[&str], start: usize, last: Range<usize>) -> usize {
    if start < SHORTEST_DESCRIPTION {
        return last.end;
    }
    let is_last_word = |&at: &usize| ends_sentence(&words[..last.end], at);
    last.clone().find(is_last_word).map_or(last.end, |at| at + 1)
}
