//! How terms are spelt in the postings. The first byte says what kind of term it is.

use crate::words::{Place, stem};

/// Ends a stem. It sorts before any letter, so the forms of one stem lie together.
const AFTER_STEM: char = '\x01';

pub const WORDS: &str = "w";
/// See [`crate::letters`]. A run's key ends in a place, as a word's does.
pub const RUNS: &str = "x";
/// After the places proper: a word that a unit has from its class or its document's tags, and not from its own text.
pub const INHERITED: usize = Place::ALL.len();

/// What all forms of a stem start with.
pub fn stem_prefix(stem: &str) -> String {
    format!("{WORDS}{stem}{AFTER_STEM}")
}

/// A word, as its stem, how many bytes to drop from that, and what to add. One range of the
/// dictionary then serves a query, and the words themselves are still there for the vocabulary.
pub fn word(word: &str) -> String {
    let stem = stem(word);
    let shared: usize = stem.chars().zip(word.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum();
    format!("{}{}{}", stem_prefix(&stem), char::from(b'0' + (stem.len() - shared) as u8), &word[shared..])
}

/// What follows [`word`] in a key.
pub fn place_mark(place: usize) -> char {
    char::from(b'0' + place as u8)
}

pub fn place_of(key: &[u8]) -> Option<Place> {
    let place = usize::from(key.last()?.wrapping_sub(b'0'));
    if place == INHERITED { Some(Place::Signature) } else { Place::ALL.get(place).copied() }
}

/// The place that a key names, or `None` where the unit's text need not hold the word.
pub fn place_in_text(key: &[u8]) -> Option<Place> {
    Place::ALL.get(usize::from(key.last()?.wrapping_sub(b'0'))).copied().filter(|&place| place != Place::Name)
}

/// The stem and the word of a key that ends in a place.
pub fn spelling(key: &[u8]) -> Option<(&str, String)> {
    let (stem, rest) = str::from_utf8(key.get(1..key.len().checked_sub(1)?)?).ok()?.split_once(AFTER_STEM)?;
    let kept = stem.len().checked_sub(usize::from(rest.bytes().next()?.wrapping_sub(b'0')))?;
    Some((stem, format!("{}{}", stem.get(..kept)?, rest.get(1..)?)))
}

pub fn compound(compound: &str) -> String {
    format!("i{compound}")
}

/// A unit's bare name, in any case.
pub fn symbol(name: &str) -> String {
    format!("s{}", name.to_lowercase())
}

/// A stem of a word in a file's path.
pub fn path_stem(stem: &str) -> String {
    format!("p{stem}")
}

/// What [`crate::stem_of`] gives of a file's path.
pub fn file_name(stem: &str) -> String {
    format!("f{stem}")
}

/// A name or number that a file's outline mentions, by which the file can be looked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mention<'a> {
    Call(&'a str),
    /// A name used as a value.
    Reference(&'a str),
    /// The bare name of a base class.
    Base(&'a str),
    /// A variable or constant, where it is defined.
    Variable(&'a str),
    /// As [`inquest_syntax::constants`] reads it.
    Number(u64),
}

impl Mention<'_> {
    pub(crate) fn key(self) -> String {
        match self {
            Self::Call(name) => format!("c{}", name.to_lowercase()),
            Self::Reference(name) => format!("r{}", name.to_lowercase()),
            Self::Base(name) => format!("b{}", name.to_lowercase()),
            Self::Variable(name) => format!("v{}", name.to_lowercase()),
            Self::Number(value) => format!("n{value:x}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_gives_back_its_word() {
        for original in ["queries", "running", "cache", "dying", "größe"] {
            let key = format!("{}{}", word(original), place_mark(Place::Comment as usize));
            assert_eq!(spelling(key.as_bytes()), Some((stem(original).as_str(), original.to_owned())));
            assert_eq!(place_of(key.as_bytes()), Some(Place::Comment));
        }
    }
}
