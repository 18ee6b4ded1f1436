//! Has a model that reads in context compare an element with the best passage of each of its best functions.

use super::lead::Lead;
use crate::Result;
use crate::concepts::LEADING_TRUST;
use crate::search::Searcher;
use foldhash::{HashMap, HashSet};
use inquest_index::{UnitRef, words};
use inquest_models::{Embedder, dot};
use inquest_search::stopwords;
use inquest_syntax::Lines;
use std::sync::{Mutex, PoisonError};

/// The model's time grows with every word.
const MOST_WORDS: usize = 36;
/// For a function none of whose statements has a word of the claim.
const OPENING_LINES: u32 = 12;

/// What has been read for one claim, by model and text. A decision changes few of a row's best functions.
#[derive(Default)]
pub struct Readings(Mutex<HashMap<(String, String), Vec<f32>>>);

impl Readings {
    /// How close each of these leads is to the element at this position.
    pub fn closeness(
        &self,
        searcher: &Searcher,
        model: &dyn Embedder,
        position: usize,
        leads: &[&Lead],
    ) -> Result<Vec<f32>> {
        let element = self.read(searcher, model, searcher.concepts.prose_of(position).to_owned())?;
        let mut closeness = Vec::new();
        for lead in leads {
            let found = &lead.by_element[position];
            let found = if searcher.concepts.trust_in(position) > LEADING_TRUST { &found.plain } else { &found.own };
            let passage = describe(searcher.graph.corpus.index.unit(lead.unit), found.lines)?;
            closeness.push(dot(&element, &self.read(searcher, model, passage)?));
        }
        Ok(closeness)
    }

    fn read(&self, searcher: &Searcher, model: &dyn Embedder, text: String) -> Result<Vec<f32>> {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (model.key().to_owned(), text);
        if let Some(vector) = known.get(&key) {
            return Ok(vector.clone());
        }
        let vector = model.embed(&key.1, searcher.graph.corpus.interrupt)?;
        known.insert(key, vector.clone());
        Ok(vector)
    }
}

/// A passage as prose: the function's name, then each telling word of the lines once.
fn describe(unit: UnitRef, lines: Option<(u32, u32)>) -> Result<String> {
    let text = unit.file().text()?;
    let (first, last) = lines.unwrap_or((unit.start_line(), unit.end_line().min(unit.start_line() + OPENING_LINES)));
    let mut said = words::words(Lines::new(&text).span(first, last).of(&text));
    let mut seen = HashSet::default();
    said.retain(|word| !stopwords::is_ordinary(word) && seen.insert(word.clone()));
    said.truncate(MOST_WORDS);
    Ok(format!("{}. {}", words::words(unit.name()).join(" "), said.join(" ")))
}
