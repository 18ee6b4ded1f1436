//! Asks a model whether some code does what each element of a claim describes.

use crate::excerpt::{Excerpt, Line};
use crate::prompt::{PROMPTS, Part, fill};
use crate::{Examiner, Result};
use inquest_syntax::{Element, ElementFlag};
use serde::Serialize;

const YES_OR_NO: [&str; 2] = ["YES", "NO"];

/// Whether a model found an element in the code, from the weakest to the strongest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub enum Verdict {
    #[default]
    #[serde(rename = "UNASSESSED")]
    Unassessed,
    #[serde(rename = "NOT FOUND")]
    NotFound,
    #[serde(rename = "PARTIAL")]
    Partial,
    #[serde(rename = "PRESENT")]
    Present,
}

impl Verdict {
    const CHOICES: [Self; 3] = [Self::Present, Self::Partial, Self::NotFound];

    pub fn name(self) -> &'static str {
        ["UNASSESSED", "NOT FOUND", "PARTIAL", "PRESENT"][self as usize]
    }
}

/// A model's verdict on one element, with the lines that it cites and its reason.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Judgement {
    pub verdict: Verdict,
    /// The model's own probability of the answer that it gave.
    pub probability: Option<f32>,
    /// Among those that the model was shown, in order.
    pub lines: Vec<Line>,
    /// The model's words, unchecked.
    pub reason: String,
    /// The host's words.
    pub caution: String,
}

impl Judgement {
    /// NOT FOUND with lines: they do what a negative limitation rules out.
    pub fn is_contradicted(&self) -> bool {
        self.verdict == Verdict::NotFound && !self.lines.is_empty()
    }
}

/// A model's judgements of some code against the elements of a claim.
pub struct Assessment {
    /// One for each element.
    pub judgements: Vec<Judgement>,
    /// What the code does besides, if that was asked: at most one for each part.
    pub beyond: Vec<Judgement>,
    /// How many parts the code had to be read in.
    pub parts: usize,
}

/// What a model is asked about some code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Questions {
    /// Whether it does what each element describes.
    Elements,
    /// That, and what it does besides.
    ElementsAndBeyond,
}

/// Asks a model about each element in turn. `done` hears of each answer as it comes.
pub fn assess(
    examiner: Examiner,
    code: &[Excerpt],
    elements: &[Element],
    asked: Questions,
    done: &dyn Fn(&Element, &Judgement),
) -> Result<Assessment> {
    let about = |template: &str, element: &Element| fill(template, &[("element", &element.text)]);
    let steps: Vec<_> =
        elements.iter().filter(|it| !it.is(ElementFlag::Preamble)).map(|it| format!("- {}", it.text)).collect();
    let besides =
        (asked == Questions::ElementsAndBeyond).then(|| fill(&PROMPTS.beyond, &[("elements", &steps.join("\n"))]));
    let questions: Vec<_> = elements
        .iter()
        .flat_map(|it| [about(&PROMPTS.element, it), about(&PROMPTS.excluded, it)])
        .chain(besides.clone())
        .collect();
    let parts = examiner.parts(code, &questions, 0)?;

    let mut judgements = vec![Judgement::default(); elements.len()];
    let mut beyond = Vec::new();
    // Parts are the outer loop, so that the model reads each once.
    for part in &parts {
        for (element, best) in elements.iter().zip(&mut judgements) {
            let as_written = || find(examiner, part, &about(&PROMPTS.element, element), AnswerForm::Verdict);
            let judgement = match element.is(ElementFlag::Negative) {
                true => {
                    invert(find(examiner, part, &about(&PROMPTS.excluded, element), AnswerForm::YesOrNo)?, as_written)?
                }
                false => as_written()?,
            };
            done(element, &judgement);
            if !best.is_contradicted() && (judgement.is_contradicted() || judgement.verdict > best.verdict) {
                *best = judgement;
            }
        }
        let other = besides.as_ref().map(|question| find(examiner, part, question, AnswerForm::YesOrNo)).transpose()?;
        beyond.extend(other.filter(|it| it.verdict == Verdict::Present));
    }
    Ok(Assessment { judgements, beyond, parts: parts.len() })
}

/// A model can point at what code does, and not at what it does not do. So it is asked for what is ruled out, and
/// only then for the rest of the element: "forwarding a frame without copying it" still needs forwarding.
fn invert(excluded: Judgement, as_written: impl FnOnce() -> Result<Judgement>) -> Result<Judgement> {
    if excluded.verdict == Verdict::Present {
        return Ok(Judgement {
            verdict: Verdict::NotFound,
            caution: "These lines do what the element rules out.".into(),
            ..excluded
        });
    }
    let rest = as_written()?;
    Ok(match rest.verdict {
        Verdict::Unassessed => rest,
        Verdict::NotFound => {
            let caution = "What the element rules out was not seen, and no line was cited for the rest of it.".into();
            Judgement { verdict: Verdict::Partial, caution, probability: excluded.probability, ..Default::default() }
        }
        _ => Judgement {
            caution: "What the element rules out was not seen in the lines shown; other code may do it.".into(),
            ..rest
        },
    })
}

/// The answers among which a model chooses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum AnswerForm {
    Verdict,
    YesOrNo,
}

/// For a yes-or-no question, PRESENT is yes.
fn find(examiner: Examiner, part: &Part, question: &str, form: AnswerForm) -> Result<Judgement> {
    let names = Verdict::CHOICES.map(Verdict::name);
    let (label, options, verdicts) = match form {
        AnswerForm::YesOrNo => ("Answer", &YES_OR_NO[..], &[Verdict::Present, Verdict::NotFound][..]),
        AnswerForm::Verdict => ("Verdict", &names[..], &Verdict::CHOICES[..]),
    };
    let fields = examiner.put(part, question, part.finding_form(label, options), &mut |_| {})?;
    let Some((chosen, &said)) = fields[0].picks.first().and_then(|&chosen| Some((chosen, verdicts.get(chosen)?)))
    else {
        return Ok(Judgement::default());
    };
    let lines = if said == Verdict::NotFound { Vec::new() } else { part.picked(&fields[1]) };
    if said != Verdict::NotFound && lines.is_empty() {
        return Ok(Judgement {
            verdict: Verdict::NotFound,
            caution: format!("The model said {} and cited no line.", fields[0].text),
            ..Default::default()
        });
    }
    let reason = format!("{}{}", fields[2].text, if fields[2].cut_short { "…" } else { "" });
    // Weak models point at a function's first line for anything.
    if said == Verdict::Present && lines.iter().all(|&line| part.is_inert(line)) {
        let caution =
            format!("The model said {}, and cited only a heading or comments, which do nothing.", fields[0].text);
        return Ok(Judgement { verdict: Verdict::Partial, probability: None, lines, reason, caution });
    }
    Ok(Judgement {
        verdict: said,
        probability: fields[0].probabilities.get(chosen).copied(),
        lines,
        reason,
        caution: String::new(),
    })
}

/// Marks each verdict that is weaker when the model reads the same code masked.
pub fn cross_check(plain: &mut Assessment, masked: &Assessment) {
    for (plain, masked) in
        plain.judgements.iter_mut().zip(&masked.judgements).filter(|(plain, masked)| masked.verdict < plain.verdict)
    {
        let warning = format!(
            "This rests on names, comments or strings: with them masked, the verdict is {}. {}",
            masked.verdict.name(),
            plain.caution
        );
        plain.caution = warning.trim_end().to_owned();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn judged(verdict: Verdict, lines: &[u32]) -> Judgement {
        Judgement {
            verdict,
            lines: lines.iter().map(|&number| Line { excerpt: 0, number }).collect(),
            ..Default::default()
        }
    }

    #[test]
    fn a_negative_limitation_inverts() {
        let outcome =
            |excluded, rest: Judgement| invert(excluded, || Ok(rest)).map(|it| (it.verdict, it.lines.len())).unwrap();
        assert_eq!(outcome(judged(Verdict::Present, &[3, 4]), judged(Verdict::Present, &[9])), (Verdict::NotFound, 2));
        assert_eq!(outcome(judged(Verdict::NotFound, &[]), judged(Verdict::Present, &[9])), (Verdict::Present, 1));
        assert_eq!(outcome(judged(Verdict::NotFound, &[]), judged(Verdict::NotFound, &[])), (Verdict::Partial, 0));
    }
}
