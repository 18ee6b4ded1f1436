//! A claim as a search takes it: its elements with their terms, and the same in a programmer's words.

pub(crate) mod comparing;
mod editing;
mod family;
mod worksheet;

pub use editing::{Edits, Heir};
pub use family::{ClaimChoice, claim_of};
pub use worksheet::{Construction, ListedClaim, Worksheet, WorksheetElement};

use crate::{Error, Result};
use inquest_index::words;
use inquest_sandbox::Sandbox;
use inquest_syntax::{Element, ElementFlag, Reading, Term, Vocabulary};
use std::sync::Arc;
use unicode_normalization::UnicodeNormalization;

/// The claim, or one of its elements, in a programmer's words. It is empty where nobody has restated that.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plain {
    pub text: String,
    pub terms: Vec<Term>,
}

impl Plain {
    pub fn is_empty(&self) -> bool {
        self.terms.is_empty()
    }
}

/// A claim in a programmer's words.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Restatement {
    pub whole: Plain,
    /// One for each element.
    pub elements: Vec<Plain>,
    /// Who wrote it, where that is known.
    pub source: String,
}

impl Restatement {
    pub fn is_empty(&self) -> bool {
        self.parts().all(Plain::is_empty)
    }

    pub fn parts(&self) -> impl Iterator<Item = &Plain> + Clone {
        std::iter::once(&self.whole).chain(&self.elements)
    }
}

/// A claim that has been read, with the terms that are searched for.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Claim {
    pub reading: Reading,
    pub restatement: Restatement,
    pub patent: String,
    pub constructions: Vec<Construction>,
}

impl Claim {
    /// Draws the terms that a worksheet leaves open.
    pub fn from_worksheet(sheet: &Worksheet, extractor: &Extractor) -> Result<Self> {
        let mut reading = Reading::default();
        let mut restatement = Restatement {
            whole: extractor.plain(&sheet.plain)?,
            elements: Vec::new(),
            source: sheet.restated_by.clone(),
        };
        for entry in &sheet.entries {
            let mut terms = match &entry.terms {
                Some(terms) => terms.clone(),
                None => extractor.terms(&entry.text)?,
            };
            for construction in sheet.constructions.iter().filter(|it| it.bears_on(&entry.text)) {
                let mut added = extractor.plain(&construction.meaning)?.terms;
                added.retain(|term| terms.iter().all(|known| known.text != term.text));
                terms.extend(added);
            }
            let WorksheetElement { label, text, flags, .. } = entry.clone();
            reading.elements.push(Element { label, text, flags, terms });
            restatement.elements.push(extractor.plain(&entry.plain)?);
        }
        if reading.elements.iter().all(|element| element.terms.is_empty()) && restatement.is_empty() {
            return Err(Error::Refused("the edited claim is not valid: it has no terms".into()));
        }

        let mut claim =
            Self { reading, restatement, patent: sheet.patent.clone(), constructions: sheet.constructions.clone() };
        if sheet.has_terms() {
            claim.reading.tight = sheet.tight.clone();
            claim.reading.broad = sheet.broad.clone();
        } else if let Some(whole) = extractor.try_read(&claim.text())? {
            claim.reading.tight = whole.tight;
            claim.reading.broad = whole.broad;
        }
        Ok(claim)
    }

    pub fn elements(&self) -> &[Element] {
        &self.reading.elements
    }

    /// The restatement of the element at this position. The whole claim's serves for a preamble that has none.
    pub fn plain(&self, position: usize) -> &Plain {
        let own = &self.restatement.elements[position];
        if own.is_empty() && self.is_preamble(position) { &self.restatement.whole } else { own }
    }

    pub fn is_preamble(&self, position: usize) -> bool {
        self.elements()[position].is(ElementFlag::Preamble)
    }

    /// The positions of the elements after the preamble; or of the preamble, if that is all there is.
    pub fn steps(&self) -> Vec<usize> {
        let all = 0..self.elements().len();
        let steps: Vec<usize> = all.clone().filter(|&position| !self.is_preamble(position)).collect();
        if steps.is_empty() { all.collect() } else { steps }
    }

    /// Whether there is anything to search for on behalf of an element.
    pub fn has_words(&self, position: usize) -> bool {
        !self.elements()[position].terms.is_empty() || !self.plain(position).is_empty()
    }

    /// The terms of all the elements, in the claim's own words.
    pub fn own_terms(&self) -> impl Iterator<Item = &Term> + Clone {
        self.elements().iter().flat_map(|element| &element.terms)
    }

    /// The terms of all of the restatement.
    pub fn plain_terms(&self) -> impl Iterator<Item = &Term> + Clone {
        self.restatement.parts().flat_map(|plain| &plain.terms)
    }

    /// The words of the claim and its restatement that are not generic.
    pub fn weighty_words(&self) -> Vec<String> {
        let terms = self.own_terms().chain(self.plain_terms());
        terms.filter(|term| term.weight >= 1.0 && !term.text.contains(' ')).map(|term| term.text.clone()).collect()
    }

    /// All of the claim's own words.
    pub fn text(&self) -> String {
        let texts: Vec<&str> = self.elements().iter().map(|element| element.text.as_str()).collect();
        texts.join("; ")
    }

    /// The words that are searched for on behalf of one element, without their stand-ins.
    pub fn searched_words(&self, position: usize) -> Vec<String> {
        let terms = self.elements()[position].terms.iter().chain(&self.plain(position).terms);
        let mut words: Vec<String> = Vec::new();
        for term in terms.filter(|term| term.stands_for.is_none() && !term.text.contains(' ')) {
            if words.iter().all(|known| words::stem(known) != words::stem(&term.text)) {
                words.push(term.text.clone());
            }
        }
        words
    }
}

/// A term extractor, and what it may know of the examined code.
pub struct Extractor<'a> {
    pub sandbox: &'a Sandbox,
    pub plugin: &'a str,
    pub vocabulary: Arc<dyn Vocabulary>,
}

impl Extractor<'_> {
    /// Splits a claim into elements and terms. `number` picks one claim of a text that holds several.
    pub fn read(&self, text: &str, number: Option<u32>) -> Result<Reading> {
        let settings = Vec::from_iter(number.map(|number| ("claim".to_owned(), number.to_string())));
        Ok(self.sandbox.extract_terms(self.plugin, text, &settings, self.vocabulary.clone())?)
    }

    /// The numbers of all the claims in a text.
    pub fn claim_numbers(&self, text: &str) -> Result<Vec<u32>> {
        let settings = [("claim".to_owned(), "all".to_owned())];
        let reading = self.sandbox.extract_terms(self.plugin, text, &settings, self.vocabulary.clone())?;
        let mut numbers: Vec<u32> = reading.elements.iter().filter_map(|element| claim_of(&element.label)).collect();
        numbers.dedup();
        Ok(numbers)
    }

    /// An extractor refuses a text that holds only boilerplate, which one element of a good claim may well do.
    fn try_read(&self, text: &str) -> Result<Option<Reading>> {
        match self.read(text, None) {
            Err(Error::Sandbox(inquest_sandbox::Error::Refused(_))) => Ok(None),
            other => other.map(Some),
        }
    }

    fn terms(&self, text: &str) -> Result<Vec<Term>> {
        let elements = self.try_read(text)?.unwrap_or_default().elements;
        Ok(elements.into_iter().flat_map(|element| element.terms).collect())
    }

    fn plain(&self, text: &str) -> Result<Plain> {
        if text.trim().is_empty() {
            return Ok(Plain::default());
        }
        // A programmer may write `retryAfter`, which is two words to the index. Numbers could pass for a claim's.
        let terms = self.terms(&words::words(&text.nfc().collect::<String>()).join(" "))?;
        Ok(Plain { text: text.to_owned(), terms })
    }
}

/// The vocabulary of no code, for reading a claim where there is no index.
pub struct NoVocabulary;

impl Vocabulary for NoVocabulary {
    fn total(&self) -> u32 {
        0
    }

    fn frequency(&self, _: &str) -> u32 {
        0
    }

    fn nearest(&self, _: &str, _: usize) -> Vec<inquest_syntax::Neighbour> {
        Vec::new()
    }
}
