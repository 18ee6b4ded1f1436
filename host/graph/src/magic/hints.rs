//! Lets a ranking favour the units whose constants mean what its words ask for.

use super::MagicTable;
use crate::{Graph, Result};
use inquest_search::rank::weights::{MAGIC_IN_CLAIM, MAGIC_IN_QUESTION};
use inquest_search::rank::{Hints, Signal};

/// A function that works with a constant is a better answer than the line that names it.
const OUTSIDE_A_FUNCTION: f32 = 0.7;

impl MagicTable {
    pub fn hints_for_question(&self, graph: &Graph, words: &[String]) -> Result<Hints> {
        self.hints(graph, words, |share| (share >= MAGIC_IN_QUESTION).then_some(share * share))
    }

    pub fn hints_for_claim(&self, graph: &Graph, words: &[String]) -> Result<Hints> {
        self.hints(graph, words, |share| (share >= MAGIC_IN_CLAIM).then_some(1.0))
    }

    /// `worth_of` is given the share of the words, by rarity, that a constant's meaning has.
    fn hints(&self, graph: &Graph, words: &[String], worth_of: fn(f32) -> Option<f32>) -> Result<Hints> {
        let asked = self.asked_for(words).into_iter().filter_map(|(known, share)| Some((known, worth_of(share)?)));
        let (constants, worths): (Vec<_>, Vec<_>) = asked.unzip();
        let mut hints = Hints::default();
        for hit in graph.magic(&constants)? {
            let Some(unit) = hit.unit() else { continue };
            let position = constants.iter().position(|&known| hit.entry.is_some_and(|own| std::ptr::eq(own, known)));
            let worth = position.map_or(0.0, |position| worths[position]);
            let worth = if unit.kind().is_function() { worth } else { OUTSIDE_A_FUNCTION * worth };
            let (_, best) = &mut hints.entry(unit.id).or_insert_with(|| vec![(Signal::Magic, 0.0)])[0];
            *best = best.max(worth);
        }
        Ok(hints)
    }
}
