//! Has a model answer a question from code that was retrieved for it, or say that the code does not.

use crate::excerpt::{Excerpt, Line};
use crate::prompt::{PROMPTS, choice, fill};
use crate::{Examiner, Result};
use inquest_models::Slot;
use serde::Serialize;

/// The model's probability of "the code answers it" from which that counts as sure.
const SURE: f32 = 0.85;

/// An earlier question of a conversation, and its answer.
#[derive(Clone, Debug)]
pub struct Exchange {
    pub question: String,
    pub answer: String,
}

/// A model's answer to a question, and the lines that it cites.
#[derive(Default)]
pub struct Reply {
    /// The model's words, unchecked. None when the code shown does not answer, or no line was cited.
    pub text: Option<String>,
    pub lines: Vec<Line>,
    pub probability: Option<f32>,
}

/// How far a model's answer to a question can be relied on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Confidence {
    None,
    Low,
    Medium,
    High,
}

impl Confidence {
    pub fn name(self) -> &'static str {
        ["none", "low", "medium", "high"][self as usize]
    }
}

/// Whether the lines that an answer cites hold the question's own words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Corroboration {
    Present,
    Absent,
}

impl Reply {
    /// One step for a model that is sure, and one for cited lines that hold the question's own words. A bare "yes"
    /// earns neither.
    pub fn confidence(&self, corroboration: Corroboration) -> Confidence {
        let is_corroborated = corroboration == Corroboration::Present;
        match (&self.text, self.probability.is_some_and(|it| it >= SURE), is_corroborated) {
            (None, ..) => Confidence::None,
            (Some(text), ..) if !text.contains(' ') => Confidence::Low,
            (_, true, true) => Confidence::High,
            (_, false, false) => Confidence::Low,
            _ => Confidence::Medium,
        }
    }
}

/// Code that needs several parts is read until one of them answers.
pub fn ask(
    examiner: Examiner,
    code: &[Excerpt],
    question: &str,
    earlier: &[Exchange],
    most_tokens: usize,
) -> Result<Reply> {
    let most_tokens = examiner.model.map_or(most_tokens, |model| most_tokens.min(model.context() / 4));
    let earlier: String = earlier
        .iter()
        .map(|it| fill(&PROMPTS.earlier, &[("question", &it.question), ("answer", &it.answer)]))
        .collect();
    let question = fill(&PROMPTS.ask, &[("earlier", &earlier), ("question", question)]);
    for part in examiner.parts(code, std::slice::from_ref(&question), most_tokens)? {
        let form = vec![
            choice("Answered by the code", &["YES", "NO"]),
            part.lines_slot(),
            Slot::Sentence { label: "Explanation".into(), most_tokens },
        ];
        let fields = examiner.put(&part, &question, form, &mut |_| {})?;
        let lines = part.picked(&fields[1]);
        if fields[0].picks == [0] && !lines.is_empty() {
            let text = format!("{}{}", fields[2].text, if fields[2].cut_short { "…" } else { "" });
            return Ok(Reply { text: Some(text), lines, probability: fields[0].probabilities.first().copied() });
        }
    }
    Ok(Reply::default())
}
