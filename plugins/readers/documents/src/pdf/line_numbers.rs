//! Finds the line numbers in a margin or between two columns: bare numbers that count upwards in a strip of their own.

use std::collections::BTreeSet;

use super::page::{Coverage, Page, Word};

/// Patents number every fifth line.
const STEP: u32 = 5;
/// How high a line may be with the space around it, in font sizes.
const LINE_HEIGHTS: std::ops::Range<f64> = 0.7..5.0;
/// So many words may reach into the strip: those of a header or a title.
const STRAY_WORDS: usize = 4;

pub fn set_aside(pages: &mut [Page]) {
    let mut known_edges = BTreeSet::new();
    let mut doubtful = Vec::new();
    for (number, page) in pages.iter_mut().enumerate() {
        for strip in strips(page) {
            let runs = strip.chunk_by(|&a, &b| counts_on(&page.words[a], &page.words[b]));
            if runs.into_iter().any(|run| is_series(page, run)) || is_lone_fifth(page, &strip) {
                known_edges.extend(strip.iter().map(|&at| page.words[at].right.round() as i32));
                page.set_aside(&strip);
            } else {
                doubtful.push((number, strip));
            }
        }
    }
    // A last page may have too few lines to show a series.
    for (number, strip) in doubtful {
        let page = &mut pages[number];
        if strip.iter().all(|&at| known_edges.contains(&(page.words[at].right.round() as i32))) {
            page.set_aside(&strip);
        }
    }
}

fn value(word: &Word) -> Option<u32> {
    word.text.parse().ok().filter(|_| word.text.len() <= 5 && !word.text.starts_with('+'))
}

/// The numbers that stand clear of the text, in upright strips, each from the top down.
fn strips(page: &Page) -> Vec<Vec<usize>> {
    let words = &page.words;
    let (mut numbers, others): (Vec<usize>, Vec<usize>) =
        page.body().into_iter().partition(|&at| value(&words[at]).is_some());
    let coverage = Coverage::of(&page.words_at(&others));
    // On a page of few words, the strip must be all the emptier to mean anything.
    let most = STRAY_WORDS.min(others.len() / 40);
    numbers.retain(|&at| coverage.between(words[at].left, words[at].right) <= most && !is_in_sentence(words, at));
    numbers.sort_by(|&a, &b| words[a].left.total_cmp(&words[b].left));
    let strips = numbers.chunk_by(|&a, &b| words[b].left < words[a].right + words[a].size / 4.0);
    let mut strips: Vec<Vec<usize>> = strips.map(<[usize]>::to_vec).collect();
    for strip in &mut strips {
        strip.sort_by(|&a, &b| words[a].baseline.total_cmp(&words[b].baseline));
    }
    strips
}

/// Whether no more than a space parts a word from the one before it.
fn is_in_sentence(words: &[Word], at: usize) -> bool {
    let word = &words[at];
    words[..at].last().is_some_and(|before| before.line == word.line && word.left - before.right < word.size * 0.35)
}

/// Whether one number follows the other, as far below it as that many lines are.
fn counts_on(upper: &Word, lower: &Word) -> bool {
    let (Some(from), Some(to)) = (value(upper), value(lower)) else { return false };
    let lines = to.saturating_sub(from);
    let line_height = (lower.baseline - upper.baseline) / f64::from(lines) / lower.size;
    lines > 0 && from.is_multiple_of(lines.min(STEP)) && LINE_HEIGHTS.contains(&line_height)
}

fn is_series(page: &Page, run: &[usize]) -> bool {
    let is_fifth = |&at: &usize| value(&page.words[at]).is_some_and(|value| value.is_multiple_of(STEP));
    let shortest = if run.iter().all(is_fifth) { 2 } else { 3 };
    // Claims may be numbered without full stops, and be a line or two long.
    run.len() >= shortest && !run.iter().all(|&at| starts_claim(page, at))
}

fn starts_claim(page: &Page, at: usize) -> bool {
    let next = page.words.get(at + 1).filter(|next| next.line == page.words[at].line);
    next.is_some_and(|next| matches!(next.text.as_str(), "A" | "An" | "The"))
}

/// A page of under ten lines has only a 5, which shows by standing well apart from all else.
fn is_lone_fifth(page: &Page, strip: &[usize]) -> bool {
    let &[at] = strip else { return false };
    let word = &page.words[at];
    let is_near =
        |other: &&Word| other.left < word.right + word.size * 0.6 && other.right > word.left - word.size * 0.6;
    let is_fifth = value(word).is_some_and(|value| value.is_multiple_of(STEP));
    is_fifth && !starts_claim(page, at) && page.words.iter().filter(is_near).count() == 1
}
