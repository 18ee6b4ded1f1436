//! Finds, without a model, the lines of a function that speak to some words.

use crate::claim::Claim;
use foldhash::HashMap;
use inquest_index::{UnitRef, words};
use inquest_search::rank::Concept;
use inquest_syntax::Lines;
use std::ops::Range;

const MOST_LINES: usize = 3;
/// A line that shows less, by weight times rarity, shows only what half of all code does.
const LEAST_WORTH: f32 = 0.6;

/// A line, and its words that answer to the query's.
pub struct ClueLine {
    pub line: u32,
    pub words: Vec<String>,
    pub worth: f32,
}

impl ClueLine {
    /// The identifiers of its line that hold its words.
    pub fn marks(&self, line: &str) -> Vec<Range<usize>> {
        let holds_word = |identifier: &str| words::words(identifier).iter().any(|word| self.words.contains(word));
        words::identifiers(line)
            .filter(|(_, identifier)| holds_word(identifier))
            .map(|(at, it)| at..at + it.len())
            .collect()
    }
}

/// For each stem: the concepts that it shows, and its worth as evidence of each.
type Stems = HashMap<String, Vec<(usize, f32)>>;

/// The words to look for in a function's lines, in groups: one for each element of a claim.
pub struct Clues(Vec<Stems>);

impl Clues {
    /// For the elements at these positions: their own words, and those of their restatements.
    pub fn of_elements(claim: &Claim, positions: Range<usize>, rarity: &HashMap<String, f32>) -> Self {
        let of_element = |position: usize| {
            let terms = claim.elements()[position].terms.iter().chain(&claim.plain(position).terms);
            stems(&Concept::gather(terms), rarity)
        };
        Self(positions.map(of_element).collect())
    }

    pub fn of_words(words: &[String], rarity: &HashMap<String, f32>) -> Self {
        Self(vec![stems(&words.iter().map(|word| Concept::plain(word)).collect::<Vec<_>>(), rarity)])
    }

    /// For each group, the few lines that together show most of its words, in order.
    pub fn signs(&self, unit: UnitRef, text: &str) -> Vec<Vec<ClueLine>> {
        let lines = Lines::new(text);
        let extent = unit.extent();
        let mut stem_of: HashMap<String, String> = HashMap::default();
        let mut found: Vec<(u32, String)> = Vec::new();
        for (offset, identifier) in words::identifiers(extent.of(text)) {
            let at = extent.start + offset as u32;
            words::split(identifier, |word| {
                if !stem_of.contains_key(word) {
                    stem_of.insert(word.to_owned(), words::stem(word));
                }
                let is_own =
                    || unit.kind().is_function() || unit.file().unit_at(at).is_some_and(|inner| inner.id == unit.id);
                if self.0.iter().any(|stems| stems.contains_key(&stem_of[word])) && is_own() {
                    found.push((lines.at(at), word.to_owned()));
                }
            });
        }
        self.0
            .iter()
            .map(|stems| best_lines(&found, |word| stems.get(&stem_of[word]).map_or(&[], Vec::as_slice)))
            .collect()
    }
}

fn stems(concepts: &[Concept], rarity: &HashMap<String, f32>) -> Stems {
    let by_stem: HashMap<String, f32> = rarity.iter().map(|(word, &rarity)| (words::stem(word), rarity)).collect();
    let mut stems = Stems::default();
    for (number, concept) in concepts.iter().enumerate() {
        for (stem, worth) in concept.forms().map(|(word, worth)| (words::stem(word), worth)) {
            if let Some(rarity) = by_stem.get(&stem) {
                // In a tree of a few functions no word is rare, and each is still a clue.
                stems.entry(stem).or_default().push((number, concept.weight * worth * rarity.max(1.0)));
            }
        }
    }
    stems
}

/// Takes the line that adds most to what is already shown, again and again.
fn best_lines<'s>(found: &[(u32, String)], shows: impl Fn(&str) -> &'s [(usize, f32)]) -> Vec<ClueLine> {
    let mut signs = Vec::new();
    let mut shown = HashMap::<usize, f32>::default();
    while signs.len() < MOST_LINES {
        let with_line = |line: &[(u32, String)]| {
            let mut after = shown.clone();
            let mut sign = ClueLine { line: line[0].0, words: Vec::new(), worth: 0.0 };
            for (_, word) in line {
                // One word is evidence of one thing.
                let gains = shows(word)
                    .iter()
                    .map(|&(concept, worth)| (concept, worth, worth - after.get(&concept).unwrap_or(&0.0)));
                let is_new = !sign.words.contains(word) && !signs.iter().any(|it: &ClueLine| it.words.contains(word));
                if let Some((concept, worth, gain)) =
                    gains.filter(|it| is_new && it.2 > 0.0).max_by(|a, b| a.2.total_cmp(&b.2))
                {
                    after.insert(concept, worth);
                    sign.words.push(word.clone());
                    sign.worth += gain;
                }
            }
            (sign, after)
        };
        let best =
            found.chunk_by(|a, b| a.0 == b.0).rev().map(with_line).max_by(|a, b| a.0.worth.total_cmp(&b.0.worth));
        let Some((sign, after)) = best.filter(|(sign, _)| sign.worth >= LEAST_WORTH) else { break };
        shown = after;
        signs.push(sign);
    }
    signs.sort_by_key(|sign| sign.line);
    signs
}
