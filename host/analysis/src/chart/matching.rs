//! Measures how well one function answers one query.

use crate::lexicon::{ConceptHit, ElementQueries, Query};
use crate::passages::{self, Passages};
use inquest_models::dot;
use inquest_search::rank::weights::CLAIM;
use std::ops::Range;

/// The words of a usual function.
const USUAL_WORDS: f32 = 150.0;

/// How well one function answers one query. Each measure but `meaning` is a share, from 0 to 1.
#[derive(Clone, Default)]
pub struct Match {
    /// The query's words anywhere in it, weighted by place and saturated as in BM25.
    pub words: f32,
    /// Those in its best passage, and in its best statement.
    pub passage: f32,
    pub statement: f32,
    /// The words of its name that the query has.
    pub name: f32,
    /// The query's neighbouring words that are neighbours in it too.
    pub pairs: f32,
    /// The closeness of the vectors.
    pub meaning: f32,
    /// The first and last line of the best passage.
    pub lines: Option<(u32, u32)>,
}

/// How well one function answers an element, in the claim's words and in a programmer's.
pub struct ElementMatch {
    pub own: Match,
    pub plain: Match,
}

/// A function's words, arranged for measuring against many queries.
pub struct Function<'f> {
    passages: &'f Passages,
    vector: &'f [f32],
    uses: Vec<ConceptHit>,
    /// The positions of each passage's statements, and its hits.
    runs: Vec<(Range<usize>, Vec<ConceptHit>)>,
}

impl<'f> Function<'f> {
    pub fn new(passages: &'f Passages, vector: &'f [f32]) -> Self {
        let (k1, b) = CLAIM.unit_bm25;
        let half = k1 * (1.0 - b + b * passages.words as f32 / USUAL_WORDS);
        // However often a stand-in is used, it is worth no more than a stand-in.
        let best = passages::best_of(passages.hits.iter().flatten().chain(&passages.title));
        let saturate = |uses: &ConceptHit| {
            let most = best.iter().find(|hit| hit.concept == uses.concept).map_or(1.0, |hit| hit.worth);
            ConceptHit { worth: most * uses.worth / (uses.worth + half * most).max(f32::MIN_POSITIVE), ..*uses }
        };
        let with_hits = |run: Range<usize>| (run.clone(), passages::best_of(passages.hits[run].iter().flatten()));
        Self {
            passages,
            vector,
            uses: passages.uses.iter().map(saturate).collect(),
            runs: passages.runs().map(with_hits).collect(),
        }
    }

    pub fn measure_element(&self, element: &ElementQueries) -> ElementMatch {
        ElementMatch { own: self.measure(&element.own), plain: self.measure(&element.plain) }
    }

    pub fn measure(&self, query: &Query) -> Match {
        let Passages { statements, hits, name, pairs, .. } = self.passages;
        let shares = self.runs.iter().rev().map(|(run, hits)| (query.share_in(hits), run));
        let best_run = shares.max_by(|a, b| a.0.total_cmp(&b.0));
        let of_name_word = |hits: &Vec<ConceptHit>| {
            hits.iter().filter(|hit| query.shares[hit.concept] > 0.0).map(|hit| hit.worth).fold(0.0, f32::max)
        };
        let held_pairs = query.pairs.iter().filter(|pair| pairs.binary_search(pair).is_ok());
        Match {
            words: query.share_in(&self.uses),
            passage: best_run.map_or(0.0, |(share, _)| share),
            statement: hits.iter().map(|hits| query.share_in(hits)).fold(0.0, f32::max),
            // One more than its words, since a name of one word matches by chance.
            name: name.iter().map(of_name_word).sum::<f32>() / (name.len() + 1) as f32,
            pairs: held_pairs.map(|&(a, b)| query.shares[a] + query.shares[b]).sum::<f32>().min(1.0),
            meaning: dot(self.vector, &query.vector),
            lines: best_run.map(|(_, run)| (statements[run.start].first, statements[run.end - 1].last)),
        }
    }
}
