//! Prose as a term extractor reads it.

use serde::{Deserialize, Serialize};

/// A word or phrase to search for on behalf of an element, with its weight.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Term {
    pub text: String,
    pub weight: f32,
    /// The element's own word, when this one is what code might say instead.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stands_for: Option<String>,
}

/// What makes an element need a lawyer's eye.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ElementFlag {
    Preamble,
    MeansPlusFunction,
    Alternatives,
    Negative,
}

impl ElementFlag {
    pub fn name(self) -> &'static str {
        match self {
            Self::Preamble => "preamble",
            Self::MeansPlusFunction => "means-plus-function",
            Self::Alternatives => "alternatives",
            Self::Negative => "negative",
        }
    }
}

/// One limitation of a claim.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Element {
    pub label: String,
    pub text: String,
    pub flags: Vec<ElementFlag>,
    pub terms: Vec<Term>,
}

impl Element {
    pub fn is(&self, flag: ElementFlag) -> bool {
        self.flags.contains(&flag)
    }
}

/// A claim as a term extractor has read it: its elements, and the terms to search for.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    pub elements: Vec<Element>,
    /// A few telling terms, in multisect syntax.
    pub tight: String,
    /// More terms, with alternatives, in multisect syntax.
    pub broad: String,
    pub remarks: Vec<String>,
}

/// A word of the code that is close in meaning to one that was asked about.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Neighbour {
    pub word: String,
    pub similarity: f32,
    pub units: u32,
}

/// All that a term extractor may know about the examined code.
pub trait Vocabulary: Send + Sync {
    fn total(&self) -> u32;
    /// How many units hold the word in any of its forms.
    fn frequency(&self, word: &str) -> u32;
    fn nearest(&self, words: &str, limit: usize) -> Vec<Neighbour>;
}
