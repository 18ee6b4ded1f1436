//! Gives each element of a claim its label, and keeps those that the drafter gave.
//!
//! Without any from the drafter, the elements are `[a]`, `[b]` and so on. The drafter's "(b)" is `[b]`, and a "(ii)"
//! inside it is `[b][ii]`. What is split off "(b)" and has no label of its own is `[b.1]`, so that it takes no letter.

use std::collections::BTreeSet;

use crate::split::Part;
use crate::split::enumerators::{self, Counting, follows};

/// Stands for the drafter's label in the labels of the elements that come before the first one.
const BEFORE_THE_FIRST: &str = "0";

/// One of the drafter's enumerators, such as "(ii)", with the kind of list that it belongs to.
#[derive(Clone, Copy)]
struct Mark<'a> {
    word: &'a str,
    name: &'a str,
    counting: Counting,
}

impl Mark<'_> {
    fn opens_list(&self) -> bool {
        let first = match self.counting {
            Counting::Letters => "a",
            Counting::Roman => "i",
            Counting::Numbers | Counting::Mixed => "1",
        };
        self.name.eq_ignore_ascii_case(first)
    }

    fn is_like(&self, other: &Mark) -> bool {
        let is_capital = |mark: &Mark| mark.name.starts_with(char::is_uppercase);
        self.counting == other.counting && is_capital(self) == is_capital(other)
    }
}

/// A label for each part, without the claim's number. No two are the same, even apart from case.
pub fn of(parts: &[Part], claim: u32) -> Vec<String> {
    let words: Vec<&str> = parts.iter().flat_map(|part| part.enumerators.iter().copied()).collect();
    let marks = marks(&words, claim);
    let uses_own_letters = parts.first().is_some_and(|part| part.enumerators.is_empty()) && !has_lettering(&marks);

    let mut labels = Vec::new();
    let mut taken = BTreeSet::new();
    let mut open: Vec<Mark> = Vec::new();
    let mut marks_to_come = marks.as_slice();
    let mut own_letters = 0;
    let mut split_off = 0;
    for part in parts {
        let (its_marks, later) = marks_to_come.split_at(part.enumerators.len());
        marks_to_come = later;
        let list_goes_on = !open.is_empty() && later.first().is_some_and(|next| !next.opens_list());
        if !its_marks.is_empty() {
            for mark in its_marks {
                open.truncate(depth(&open, mark));
                open.push(*mark);
            }
            split_off = 0;
        } else if uses_own_letters && !list_goes_on {
            open.clear();
            own_letters += 1;
            split_off = 0;
        } else {
            split_off += 1;
        }

        let own = (own_letters > 0).then(|| letters(own_letters - 1));
        let names: Vec<&str> = own.as_deref().into_iter().chain(open.iter().map(|mark| mark.name)).collect();
        let mut label = if names.is_empty() { BEFORE_THE_FIRST.to_owned() } else { names.join("][") };
        if split_off > 0 {
            label += &format!(".{split_off}");
        }
        labels.push(format!("[{}]", unique(&label, &mut taken)));
    }
    labels
}

fn marks<'a>(words: &[&'a str], claim: u32) -> Vec<Mark<'a>> {
    let number = claim.to_string();
    let mut marks: Vec<Mark> = Vec::new();
    for (at, &word) in words.iter().enumerate() {
        let name = enumerators::name(word);
        // A chart calls the elements of claim 1 "[1a]" and "[1b]".
        let name = name.strip_prefix(&number).filter(|rest| rest.starts_with(char::is_alphabetic)).unwrap_or(name);
        let follows_last = |counting| {
            let last = marks.iter().rev().find(|mark| mark.counting == counting);
            last.is_some_and(|last| follows(last.word, word))
        };
        // "(i)", "(v)" and "(x)" are letters or numerals, as their neighbours show.
        let is_before_two = words.get(at + 1).is_some_and(|next| enumerators::name(next).eq_ignore_ascii_case("ii"));
        let counting = match name {
            "i" | "I" if is_before_two || !follows_last(Counting::Letters) => Counting::Roman,
            "v" | "V" | "x" | "X" if follows_last(Counting::Roman) => Counting::Roman,
            _ => Counting::of(name),
        };
        marks.push(Mark { word, name, counting });
    }
    marks
}

/// Whether the drafter letters the claim as a whole. Several lists from "(a)" each belong to one of its elements.
fn has_lettering(marks: &[Mark]) -> bool {
    let lettered = || marks.iter().filter(|mark| matches!(mark.counting, Counting::Letters | Counting::Mixed));
    let Some(first) = lettered().next() else { return false };
    lettered().filter(|mark| mark.opens_list() && mark.is_like(first)).count() <= 1
}

/// How many of the open marks a new one stands inside.
fn depth(open: &[Mark], mark: &Mark) -> usize {
    if mark.counting == Counting::Mixed {
        // "(b1)" names its parent itself.
        return 0;
    }
    let continued = open.iter().rposition(|last| last.is_like(mark) && follows(last.word, mark.word));
    // "a)" starts a list inside "(a)", while a second "(a)" is the drafter's slip.
    let punctuation = |mark: &Mark| mark.word.replace(char::is_alphanumeric, "");
    let is_sibling = |last: &Mark| last.is_like(mark) && (!mark.opens_list() || punctuation(last) == punctuation(mark));
    let sibling = open.iter().rposition(is_sibling);
    let after_mixed = open.first().is_some_and(|top| top.counting == Counting::Mixed);
    let back_at_top = (after_mixed && mark.counting == Counting::Letters).then_some(0);
    continued.or(sibling).or(back_at_top).unwrap_or(open.len())
}

/// A label that the drafter repeats is "b", then "b-2".
fn unique(label: &str, taken: &mut BTreeSet<String>) -> String {
    let mut candidate = label.to_owned();
    let mut repeat = 1;
    while !taken.insert(candidate.to_lowercase()) {
        repeat += 1;
        candidate = format!("{label}-{repeat}");
    }
    candidate
}

/// `a` to `z`, then `aa`, `ab` and so on.
pub fn letters(position: usize) -> String {
    let mut label = if position < 26 { String::new() } else { letters(position / 26 - 1) };
    label.push(char::from(b'a' + (position % 26) as u8));
    label
}
