//! The words of the examined code.

mod distinctive;
mod phrases;
mod term;

pub use distinctive::{Survey, survey};
pub use term::DistinctiveTerm;

use crate::rank::Semantics;
use crate::{Corpus, Result};
use inquest_index::words;
use inquest_index::{Index, UnitId};
use inquest_syntax::Neighbour;
use term::typical;

/// Below this, two words are not alike in any way that a reader would see.
const LEAST_SIMILARITY: f32 = 0.25;

/// How many units hold a word in any of its forms.
pub fn frequency(index: &Index, word: &str) -> Result<u32> {
    let mut seen = vec![0u64; index.unit_slots() / 64 + 1];
    let mut count = 0;
    index.uses_of_stem(&words::stem(&word.to_lowercase()), |unit, _, _| {
        let slot = &mut seen[unit.index() / 64];
        let bit = 1 << (unit.index() % 64);
        count += u32::from(*slot & bit == 0);
        *slot |= bit;
    })?;
    Ok(count)
}

/// The number of admitted units that hold a word, and the most typical of them.
pub fn uses(corpus: Corpus, word: &str) -> Result<Option<(u32, UnitId)>> {
    let mut uses = Vec::new();
    corpus.index.uses_of_stem(&words::stem(word), |unit, place, times| uses.push((unit, place, times)))?;
    uses.retain(|&(unit, ..)| corpus.filter.admits(corpus.index.unit(unit)));
    uses.sort_by_key(|&(unit, ..)| unit);
    Ok(typical(corpus.index, &uses).map(|unit| (uses.chunk_by(|a, b| a.0 == b.0).count() as u32, unit)))
}

/// The code base's words that are closest in meaning to some others, one form of each, best first.
pub fn nearest(corpus: Corpus, semantics: Semantics, idea: &str, limit: usize) -> Result<Vec<Neighbour>> {
    let mut neighbours = Vec::new();
    for (word, similarity) in semantics.near_words(corpus, &[idea], LEAST_SIMILARITY, limit)?.concat() {
        neighbours.push(Neighbour { units: frequency(corpus.index, &word)?, word, similarity });
    }
    Ok(neighbours)
}
