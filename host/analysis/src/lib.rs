//! Puts claims and questions to the code, and keeps a model honest: the model picks line numbers
//! among those it was shown, and every quote comes from the index.

pub mod ask;
pub mod assess;
pub mod chart;
pub mod check;
pub mod claim;
mod concepts;
pub mod consultation;
pub mod conversation;
pub mod elements;
pub mod evidence;
pub mod excerpt;
pub mod explain;
pub mod find;
pub mod findings;
pub mod inquiry;
pub mod lexicon;
pub mod notes;
mod passages;
pub mod printing;
mod prompt;
pub mod quote;
pub mod restate;
pub mod search;
mod statements;
pub mod steer;
pub mod strings;
pub mod vocabulary;
mod weights;

use inquest_models::{LanguageModel, Message, Usage};
use inquest_syntax::Interrupt;
use std::cell::Cell;

/// Why a claim or a question could not be put to the code.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Index(#[from] inquest_index::Error),
    #[error(transparent)]
    Search(#[from] inquest_search::Error),
    #[error(transparent)]
    Sandbox(#[from] inquest_sandbox::Error),
    #[error(transparent)]
    Model(#[from] inquest_models::Error),
    #[error(transparent)]
    Case(#[from] inquest_case::Error),
    #[error("{needed_by} needs a language model; {}", consultation::HOW_TO_GIVE_A_MODEL)]
    NoModel { needed_by: &'static str },
    #[error("the claim has no element {label}; choose from: {}, or give another claim", known.join(", "))]
    NoSuchElement { label: String, known: Vec<String> },
    #[error("no claim has been charted, so {label} names no element; give the claim with --of CLAIM")]
    NoClaimForLabel { label: String },
    #[error("the element is empty; give its label, such as `1[a]`, or its words")]
    EmptyElement,
    #[error("there is no claim {number}; choose from: {known}")]
    NoSuchClaim { number: u32, known: String },
    #[error("`{given}` does not have the form {form}")]
    Malformed { given: String, form: &'static str },
    #[error("no element has the term `{term}`; give it as the claim spells it")]
    NoSuchTerm { term: String },
    #[error(
        "`{words}` does not stand exactly once after the start of {label}; give the words that begin its second part"
    )]
    CannotSplit { label: String, words: String },
    #[error("the labels for the parts of {label} are taken; split it in the claim's file, and give labels of your own")]
    NoFreeLabel { label: String },
    #[error("only neighbouring elements of one claim can be joined; give two or more in order, as in `1[b],1[c]`")]
    CannotJoin,
    #[error("nothing is accepted for {element}; accept lines with `claim review`")]
    NothingAccepted { element: String },
    #[error("{0}")]
    Refused(String),
}

/// A result that fails with this crate's [`Error`], unless another is named.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A language model, and how to ask it.
#[derive(Clone, Copy)]
pub struct Examiner<'a> {
    /// Without one, prompts are built and observed, and every answer is empty.
    pub model: Option<&'a dyn LanguageModel>,
    pub temperature: f32,
    pub interrupt: &'a Interrupt,
    /// Sees every prompt before the model does.
    pub observer: &'a dyn Fn(&[Message]),
    /// Adds up what the answers cost.
    pub usage: &'a Cell<Usage>,
}

/// Three decimals: more would show differences that mean nothing.
pub fn rounded(score: f32) -> f32 {
    (score * 1000.0).round() / 1000.0
}
