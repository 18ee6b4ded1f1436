//! A question to a language model, and the form that its answer must take.

use crate::Result;
use inquest_syntax::Interrupt;
use serde::{Deserialize, Serialize};

/// Who speaks a message of a prompt.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    System,
    User,
    Assistant,
}

impl Role {
    pub fn name(self) -> &'static str {
        ["system", "user", "assistant"][self as usize]
    }
}

/// One message of a prompt. Its text is only ever text: nothing in it can become a control token.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Message {
    pub role: Role,
    pub text: String,
}

/// One line of an answer. A model fills in the slots of a form in order, and can write nothing else.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub enum Slot {
    /// Exactly one of the options. Choosing `last_word` leaves the rest of the form empty.
    Choice { label: String, options: Vec<String>, last_word: Option<String> },
    /// Between one and `most` of the options.
    Picks { label: String, options: Vec<String>, most: usize },
    /// One line of free text.
    Sentence { label: String, most_tokens: usize },
    /// Free text, as the last slot.
    Prose { most_tokens: usize },
}

impl Slot {
    /// The most that filling it in can add to the context.
    pub fn most_tokens(&self) -> usize {
        let longest = |options: &[String]| options.iter().map(String::len).max().unwrap_or(0) + 2;
        match self {
            Self::Choice { label, options, .. } => label.len() + longest(options) + 2,
            Self::Picks { label, options, most } => label.len() + longest(options) * most + 2,
            Self::Sentence { label, most_tokens } => label.len() + most_tokens + 2,
            Self::Prose { most_tokens } => *most_tokens,
        }
    }
}

/// A prompt for a language model, and the form that its answer must fill in.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Request {
    pub messages: Vec<Message>,
    pub form: Vec<Slot>,
    pub temperature: f32,
}

/// What a model wrote or chose for one slot of a form.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Field {
    /// The option chosen or the text written.
    pub text: String,
    /// Positions of the options chosen.
    pub picks: Vec<usize>,
    /// For a choice, the model's probability of each option; empty when the back end gives none.
    pub probabilities: Vec<f32>,
    /// The text reached its limit before the model had finished.
    pub cut_short: bool,
}

/// What an answer cost, in tokens and in time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Usage {
    /// Tokens of the prompt that the model had to read.
    pub read: usize,
    /// Tokens of the prompt that it still held from the last request.
    pub reused: usize,
    pub written: usize,
    pub reading_seconds: f64,
    pub writing_seconds: f64,
}

impl std::ops::AddAssign for Usage {
    fn add_assign(&mut self, other: Self) {
        self.read += other.read;
        self.reused += other.reused;
        self.written += other.written;
        self.reading_seconds += other.reading_seconds;
        self.writing_seconds += other.writing_seconds;
    }
}

/// A form as a model has filled it in, and what that cost.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    /// One for each slot of the form.
    pub fields: Vec<Field>,
    pub usage: Usage,
}

/// A model that answers prompts, whether in this process or on a server.
pub trait LanguageModel: Send + Sync {
    fn name(&self) -> &str;

    /// How many tokens a prompt and its answer may have together.
    fn context(&self) -> usize;

    fn count_tokens(&self, text: &str) -> usize;

    /// Requests that begin alike share the work of reading that beginning. `stream` sees prose as it is written.
    fn answer(&self, request: &Request, interrupt: &Interrupt, stream: &mut dyn FnMut(&str)) -> Result<Answer>;
}
