//! Compares the labels and the words of elements.

use crate::{Error, Result};
use inquest_case::{LabelledElement, are_same_element};
use inquest_index::words;
use std::collections::BTreeSet;

/// Fewer words than this may stand in another element too, or begin a formula such as `balance = 0`.
const WORDS_THAT_NAME_AN_ELEMENT: usize = 3;

/// The elements that hold some words, if those are enough to name one.
pub fn positions_of_words(elements: &[LabelledElement], words: &str) -> Vec<usize> {
    if words.split_whitespace().count() < WORDS_THAT_NAME_AN_ELEMENT {
        return Vec::new();
    }
    let words = words.to_lowercase();
    (0..elements.len()).filter(|&position| elements[position].text.to_lowercase().contains(&words)).collect()
}

/// `1(a)` and `1a` are taken for `1[a]`, since brackets are awkward in a shell.
pub fn position_of_label(elements: &[LabelledElement], label: &str) -> Result<usize> {
    let label = label.trim();
    let exact = elements.iter().position(|element| element.label == label);
    exact.or_else(|| elements.iter().position(|element| are_same_element(&element.label, label))).ok_or_else(|| {
        let known = elements.iter().map(|element| element.label.clone()).collect();
        Error::NoSuchElement { label: label.to_owned(), known }
    })
}

/// The share of their words that two elements have in common, from 0 to 1, whatever the words' endings.
pub fn likeness(a: &str, b: &str) -> f32 {
    let stems = |text: &str| -> BTreeSet<String> {
        let words = words::words(text).into_iter().filter(|word| word.len() > "the".len());
        words.map(|word| words::stem(&word)).collect()
    };
    let of_a = stems(a);
    let of_b = stems(b);
    2.0 * of_a.intersection(&of_b).count() as f32 / (of_a.len() + of_b.len()).max(1) as f32
}
