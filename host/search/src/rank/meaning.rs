//! The query's vector.

use super::weights::{LEAST_NEARNESS, NEIGHBOUR_WORTH, NEIGHBOURS, STAND_IN_MEANING, UNKNOWN_RARITY};
use super::{Concept, Profile};
use crate::{Corpus, Result};
use foldhash::HashMap;
use inquest_index::Index;
use inquest_index::vectors::Vectors;
use inquest_index::words;
use inquest_models::{Embedder, normalise};
use rayon::prelude::*;
use std::sync::Arc;

/// What a search by meaning needs: an embedder, and its vectors for the index.
#[derive(Clone, Copy)]
pub struct Semantics<'a> {
    pub embedder: &'a dyn Embedder,
    pub vectors: &'a Vectors,
}

/// An embedder that has embedded an index, with its vectors. It owns what [`Semantics`] borrows.
pub struct Meaning {
    pub embedder: Arc<dyn Embedder>,
    pub vectors: Vectors,
}

impl Meaning {
    pub fn semantics(&self) -> Semantics<'_> {
        Semantics { embedder: &*self.embedder, vectors: &self.vectors }
    }
}

impl Semantics<'_> {
    /// Lets the code's own nearest words stand in for each concept.
    pub fn add_neighbours(self, corpus: Corpus, concepts: &mut [Concept]) -> Result<()> {
        let ideas: Vec<_> = concepts.iter().map(|concept| concept.word.as_str()).collect();
        let near = self.near_words(corpus, &ideas, LEAST_NEARNESS, NEIGHBOURS)?;
        for (concept, near) in concepts.iter_mut().zip(near) {
            concept.neighbours =
                near.into_iter().map(|(word, similarity)| (word, NEIGHBOUR_WORTH * similarity)).collect();
        }
        Ok(())
    }

    /// For each idea, the code base's closest words, one form of each, best first.
    pub fn near_words(
        self,
        corpus: Corpus,
        ideas: &[&str],
        least: f32,
        most: usize,
    ) -> Result<Vec<Vec<(String, f32)>>> {
        let embed = |idea: &&str| self.embedder.embed(&words::words(idea).join(" "), corpus.interrupt);
        let best = |mut close: Vec<(&str, f32)>| {
            close.sort_by(|a, b| b.1.min(1.0).total_cmp(&a.1.min(1.0)).then(a.0.cmp(b.0)));
            let mut stems = foldhash::HashSet::default();
            let distinct = close.into_iter().filter(|(word, _)| {
                !stems.contains(&words::stem(word)) && corpus.index.has_word(word) && stems.insert(words::stem(word))
            });
            distinct.take(most).map(|(word, similarity)| (word.to_owned(), similarity.min(1.0))).collect()
        };
        let vectors = ideas.iter().map(embed).collect::<Result<Vec<_>, _>>()?;
        Ok(self.vectors.of_words(&vectors, least).into_par_iter().map(best).collect())
    }

    /// A static model is given the concepts, weighted by their rarity, and any other the text.
    pub fn query(
        self,
        corpus: Corpus,
        text: &str,
        concepts: &[Concept],
        rarity: &HashMap<String, f32>,
        profile: &Profile,
    ) -> Result<Vec<f32>> {
        let Some(model) = self.embedder.as_static() else {
            return Ok(self.centred(corpus.index, self.embedder.embed(text, corpus.interrupt)?, profile.centring));
        };
        let unknown = UNKNOWN_RARITY * (corpus.index.unit_count() as f32 + 1.0).ln();
        let mut sum = vec![0.0; self.embedder.dimensions()];
        for concept in concepts {
            for (position, (word, worth)) in concept.own_forms().enumerate() {
                let weight = match (position, rarity.get(word)) {
                    (0, known) => known.copied().unwrap_or(unknown),
                    (_, known) => known.copied().unwrap_or(0.0) * worth * STAND_IN_MEANING,
                };
                // Rarity and a vector's length both measure weight, so only the root of the length is kept.
                let vector = model.word(word);
                let length = vector.iter().map(|value| value * value).sum::<f32>().sqrt().max(1e-9);
                for (sum, value) in sum.iter_mut().zip(vector) {
                    *sum += concept.weight * weight * value / length.sqrt();
                }
            }
        }
        normalise(&mut sum);
        Ok(self.centred(corpus.index, sum, profile.centring))
    }

    /// The average vector of the code base's functions.
    pub fn average(self, index: &Index) -> Vec<f32> {
        let (sum, count) = self.vectors.sum_of_functions(index);
        // The average of a handful of functions is those functions, and taking it out would hide them.
        sum.iter().map(|sum| (sum / (count + 10.0)) as f32).collect()
    }

    fn centred(self, index: &Index, vector: Vec<f32>, share: f32) -> Vec<f32> {
        centre(vector, &self.average(index), share)
    }
}

/// Takes a share of the code base's average out of a vector.
pub fn centre(mut vector: Vec<f32>, average: &[f32], share: f32) -> Vec<f32> {
    for (value, average) in vector.iter_mut().zip(average) {
        *value -= share * average;
    }
    normalise(&mut vector);
    vector
}
