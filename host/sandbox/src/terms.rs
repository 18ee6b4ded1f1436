//! Calls term extractors, and answers their questions about the vocabulary.

use crate::guest::Guest;
use crate::wire::terms::TermExtractorPre;
use crate::wire::terms::exports::inquest::plugin::term_extraction as guest;
use crate::wire::terms::inquest::plugin::vocabulary;
use crate::{Error, Kind, Sandbox, Settings};
use inquest_syntax::{Element, ElementFlag, Reading, Term, Vocabulary};
use std::sync::Arc;

const MOST_NEIGHBOURS: u32 = 100;

impl Sandbox {
    pub fn extract_terms(
        &self,
        extractor: &str,
        prose: &str,
        settings: &Settings,
        vocabulary: Arc<dyn Vocabulary>,
    ) -> Result<Reading, Error> {
        let plugin = self.named(Kind::TermExtractor, extractor)?;
        let reading = self.call(plugin, prose.len(), |store, linked| {
            store.data_mut().vocabulary = Some(vocabulary);
            let extractor = TermExtractorPre::new(linked)?.instantiate(&mut *store)?;
            extractor.inquest_plugin_term_extraction().call_extract(store, prose, &plugin.settings(settings))
        })?;
        Ok(Reading {
            elements: reading.elements.into_iter().map(element).collect(),
            tight: reading.tight,
            broad: reading.broad,
            remarks: reading.remarks,
        })
    }
}

fn element(element: guest::Element) -> Element {
    let flags = [
        (guest::ElementFlags::PREAMBLE, ElementFlag::Preamble),
        (guest::ElementFlags::MEANS_PLUS_FUNCTION, ElementFlag::MeansPlusFunction),
        (guest::ElementFlags::ALTERNATIVES, ElementFlag::Alternatives),
        (guest::ElementFlags::NEGATIVE, ElementFlag::Negative),
    ];
    // The test for a positive weight also keeps NaN out of the ranking.
    let terms = element.terms.into_iter().filter(|term| term.weight > 0.0);
    Element {
        label: element.label,
        text: element.text,
        flags: flags.iter().filter(|(theirs, _)| element.flags.contains(*theirs)).map(|(_, ours)| *ours).collect(),
        terms: terms
            .map(|term| Term { text: term.text, weight: term.weight.min(1.0), stands_for: term.stands_for })
            .collect(),
    }
}

impl vocabulary::Host for Guest {
    fn total(&mut self) -> u32 {
        self.vocabulary.as_ref().map_or(0, |vocabulary| vocabulary.total())
    }

    fn frequency(&mut self, word: String) -> u32 {
        self.vocabulary.as_ref().map_or(0, |vocabulary| vocabulary.frequency(&word))
    }

    fn nearest(&mut self, words: String, limit: u32) -> Vec<vocabulary::Neighbour> {
        let limit = limit.min(MOST_NEIGHBOURS) as usize;
        let found = self.vocabulary.iter().flat_map(|vocabulary| vocabulary.nearest(&words, limit));
        found.map(|it| vocabulary::Neighbour { word: it.word, similarity: it.similarity, units: it.units }).collect()
    }
}
