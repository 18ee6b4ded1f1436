//! Finds the phrases of `data/phrases.txt` among a claim's words, which still carry their punctuation.

use std::sync::LazyLock;

use crate::table;

pub struct Phrases(Vec<Vec<&'static str>>);

macro_rules! sections {
    ($($name:ident = $heading:literal,)*) => {
        $(pub static $name: LazyLock<Phrases> = LazyLock::new(|| Phrases::load($heading));)*
    };
}

sections! {
    TRANSITION = "transition",
    WEAK_TRANSITION = "weak-transition",
    TRANSITION_TAIL = "transition-tail",
    CLAUSE = "clause",
    DEPENDENT_CLAUSE = "dependent-clause",
    MEANS = "means",
    ALTERNATIVES = "alternatives",
    NEGATION = "negation",
    DENIAL = "denial",
    CONDITION = "condition",
    RELATIVE = "relative",
    COMPARISON = "comparison",
    NOT_A_STEP = "not-a-step",
    ASIDE = "aside",
    REFERENCE = "reference",
    QUANTITY = "quantity",
    ABBREVIATION = "abbreviation",
    STATUS = "status",
    CANCELLED = "cancelled",
    ANNOUNCEMENT = "announcement",
    AFTER_CLAIMS = "after-claims",
    COMPOUND_START = "compound-start",
    COMPOUND_END = "compound-end",
    PARTICLE = "particle",
    ENDING = "ending",
}

impl Phrases {
    fn load(heading: &str) -> Self {
        let entries = table::section(include_str!("../data/phrases.txt"), heading);
        Self(entries.map(|entry| entry.split(' ').map(bare).collect()).collect())
    }

    /// The length of the longest phrase that `words` start with.
    pub fn starting(&self, words: &[&str]) -> Option<usize> {
        let first = bare(words.first()?);
        let candidates = self.0.iter().filter(|phrase| phrase[0].eq_ignore_ascii_case(first));
        let fits = |phrase: &&Vec<&str>| {
            phrase.len() <= words.len() && phrase.iter().zip(words).all(|(expected, word)| is(word, &[expected]))
        };
        candidates.filter(fits).map(Vec::len).max()
    }

    pub fn start(&self, words: &[&str]) -> bool {
        self.starting(words).is_some()
    }

    /// Where the first phrase starts.
    pub fn find(&self, words: &[&str]) -> Option<usize> {
        (0..words.len()).find(|&at| self.start(&words[at..]))
    }

    pub fn has(&self, word: &str) -> bool {
        self.start(&[word])
    }
}

/// A word without the punctuation around it.
pub fn bare(word: &str) -> &str {
    word.trim_matches(|c: char| !c.is_alphanumeric())
}

/// Whether a word is one of `choices`, apart from case and punctuation.
pub fn is(word: &str, choices: &[&str]) -> bool {
    let word = bare(word);
    choices.iter().any(|choice| choice.eq_ignore_ascii_case(word))
}
