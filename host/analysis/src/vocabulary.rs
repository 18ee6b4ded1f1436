//! The code's own words for an idea, and a term extractor's view of those words.

use crate::Result;
use inquest_index::{Index, UnitId, UnitRef, words};
use inquest_sandbox::Sandbox;
use inquest_search::naming::NameFilter;
use inquest_search::rank::Meaning;
use inquest_search::{Corpus, Filter, vocabulary};
use inquest_syntax::{Interrupt, Lines, Neighbour, Vocabulary};
use std::collections::HashSet;
use std::sync::Arc;

/// Near words are found before a filter applies, so more are fetched than will be shown.
const NEAREST_FETCHED: usize = 200;

/// A term extractor's view of an index. A damaged index is reported by the search that follows.
pub struct IndexWords {
    pub index: Arc<Index>,
    pub meaning: Option<Arc<Meaning>>,
}

impl Vocabulary for IndexWords {
    fn total(&self) -> u32 {
        self.index.unit_count() as u32
    }

    fn frequency(&self, word: &str) -> u32 {
        vocabulary::frequency(&self.index, word).unwrap_or(0)
    }

    fn nearest(&self, words: &str, limit: usize) -> Vec<Neighbour> {
        let Some(meaning) = &self.meaning else { return Vec::new() };
        let corpus = Corpus { index: &self.index, filter: Filter::open(), interrupt: &Interrupt::default() };
        vocabulary::nearest(corpus, meaning.semantics(), words, limit).unwrap_or_default()
    }
}

/// A word of the code that may stand for an idea.
pub struct NearWord {
    pub word: String,
    /// From the embedder, or the weight of a thesaurus entry.
    pub similarity: f32,
    /// How many units hold it.
    pub units: u32,
    pub typical: UnitId,
}

impl IndexWords {
    /// The code's words for an idea, by the embedder and by the thesaurus, nearest first.
    pub fn near(&self, corpus: Corpus, sandbox: &Sandbox, idea: &str, wanted: &NameFilter) -> Result<Vec<NearWord>> {
        let mut near: Vec<(String, f32)> = Vec::new();
        if let Some(meaning) = &self.meaning {
            let neighbours = vocabulary::nearest(corpus, meaning.semantics(), idea, NEAREST_FETCHED)?;
            near.extend(neighbours.into_iter().map(|it| (it.word, it.similarity)));
        }
        let without_meaning = Self { index: self.index.clone(), meaning: None };
        match sandbox.extract_terms("claims", idea, &[], Arc::new(without_meaning)) {
            Ok(reading) => {
                let terms = reading.elements.into_iter().flat_map(|element| element.terms);
                near.extend(terms.filter(|term| !term.text.contains(' ')).map(|term| (term.text, term.weight)));
            }
            // The extractor refuses a text of nothing but boilerplate, which has no equivalents either.
            Err(inquest_sandbox::Error::Refused(_)) => {}
            Err(error) => return Err(error.into()),
        }
        near.sort_by(|a, b| b.1.total_cmp(&a.1).then_with(|| a.0.cmp(&b.0)));

        let mut stems = HashSet::new();
        let mut found = Vec::new();
        for (word, similarity) in near {
            if wanted.admits(&word)
                && stems.insert(words::stem(&word))
                && let Some((units, typical)) = vocabulary::uses(corpus, &word)?
            {
                found.push(NearWord { word, similarity, units, typical });
            }
        }
        Ok(found)
    }
}

/// The first line of a unit, or else of the comment above it, that holds a word or phrase in any of its forms.
pub fn line_with(unit: UnitRef, phrase: &str) -> Result<u32> {
    let source = unit.file().text()?;
    let lines = Lines::new(&source);
    let wanted: Vec<_> = phrase.split(' ').map(words::stem).collect();
    let holds = |line: &u32| {
        let stems: Vec<_> = words::words(lines.text(*line)).iter().map(|word| words::stem(word)).collect();
        stems.windows(wanted.len()).any(|window| window == wanted)
    };
    let comment = lines.at(unit.extent().start)..unit.start_line();
    Ok((unit.start_line()..=unit.end_line()).chain(comment).find(holds).unwrap_or(unit.start_line()))
}
