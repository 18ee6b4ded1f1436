//! Joins lines, and decides for each hyphen at a line's end whether the typesetter or the drafter put it there.

use std::collections::BTreeSet;

use crate::lexicon;
use crate::phrases::{COMPOUND_END, COMPOUND_START, ENDING, PARTICLE, bare, is};
use crate::vocabulary::Vocabulary;

pub const SOFT_HYPHEN: char = '\u{ad}';

/// Shorter halves are words by accident too often.
const SHORTEST_HALF: usize = 3;

pub fn join(lines: &[&str], vocabulary: &dyn Vocabulary) -> String {
    let spellings = Spellings::of(lines, vocabulary);
    let mut text = String::new();
    for line in lines {
        let last_word = text.rsplit(' ').next().unwrap_or_default();
        match last_word.strip_suffix('-').filter(|head| head.ends_with(char::is_alphanumeric)) {
            Some(head) if spellings.is_suspended(head, line) => text.push(' '),
            Some(head) if spellings.is_compound(head, line) => {}
            Some(_) => text.truncate(text.len() - 1),
            None if text.is_empty() || text.ends_with(SOFT_HYPHEN) => {}
            None => text.push(' '),
        }
        let (inner, ending) = line.split_at(line.trim_end_matches(SOFT_HYPHEN).len());
        text.truncate(text.trim_end_matches(SOFT_HYPHEN).len());
        text.extend(inner.chars().filter(|&character| character != SOFT_HYPHEN));
        text.push_str(ending);
    }
    text.replace(SOFT_HYPHEN, "")
}

struct Spellings<'a> {
    /// The words of the text and its hyphenated pairs: a drafter spells a term the same way each time.
    own: BTreeSet<String>,
    vocabulary: &'a dyn Vocabulary,
}

impl<'a> Spellings<'a> {
    fn of(lines: &[&str], vocabulary: &'a dyn Vocabulary) -> Self {
        let mut own = BTreeSet::new();
        let mut continued = false;
        for line in lines {
            let words = line.split_whitespace().skip(usize::from(continued));
            for word in words.filter(|word| !word.ends_with(['-', SOFT_HYPHEN])) {
                let word = bare(word).to_lowercase();
                let parts: Vec<&str> = word.split('-').collect();
                own.extend(parts.windows(2).map(|pair| pair.join("-")));
                own.extend(parts.into_iter().map(str::to_owned));
            }
            continued = line.ends_with(['-', SOFT_HYPHEN]);
        }
        Self { own, vocabulary }
    }

    fn is_word(&self, word: &str) -> bool {
        self.own.contains(word) || lexicon::is_known(word) || self.vocabulary.frequency(word) > 0
    }

    /// As in "read- and write-locks".
    fn is_suspended(&self, head: &str, line: &str) -> bool {
        let mut words = line.split_whitespace();
        let Some(conjunction) = words.next().filter(|word| is(word, &["and", "or"])) else { return false };
        words.next().is_some_and(|word| bare(word).contains('-'))
            && !self.is_word(&format!("{}{conjunction}", bare(head)).to_lowercase())
    }

    fn is_compound(&self, head: &str, line: &str) -> bool {
        let is_break = |character: char| !character.is_alphanumeric();
        let left = head.rsplit(is_break).next().unwrap_or_default();
        let right = line.split(is_break).next().unwrap_or_default();
        // Typesetters break only between letters, leave two or more, and never change case at the break.
        let changes_case = left.ends_with(char::is_lowercase) != right.starts_with(char::is_lowercase);
        let is_syllable = |half: &str| half.chars().count() > 1 && half.chars().all(char::is_alphabetic);
        if changes_case || !is_syllable(left) || !is_syllable(right) {
            return true;
        }
        let in_chain = head.contains('-') || line[right.len()..].starts_with('-');
        let left = left.to_lowercase();
        let right = right.to_lowercase();
        let whole = format!("{left}{right}");
        if self.own.contains(&format!("{left}-{right}")) {
            return true;
        }
        if self.own.contains(&whole) || ENDING.has(&right) {
            return false;
        }
        if COMPOUND_START.has(&left) && right.len() > SHORTEST_HALF {
            return true;
        }
        let stands_alone =
            |half: &str| PARTICLE.has(half) || (in_chain || half.len() >= SHORTEST_HALF) && self.is_word(half);
        !self.is_word(&whole) && (COMPOUND_END.has(&right) || stands_alone(&left) && stands_alone(&right))
    }
}
