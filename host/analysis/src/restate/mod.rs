//! Has a claim said again in a programmer's words. A model sees the claim's own words here, and nothing else.

mod reply;

use crate::claim::{Worksheet, WorksheetElement};
use crate::prompt::{PROMPTS, fill};
use crate::{Error, Examiner, Result};
use inquest_models::{Message, Role, Slot};
use inquest_syntax::ElementFlag;

const WHOLE_CLAIM: &str = "Whole claim";
/// Room for the 25 words that the prompt allows.
const LINE_TOKENS: usize = 64;

/// What a model said: of the whole claim, and of each element. What it left out is empty.
#[derive(Debug, Default, PartialEq)]
struct Restated {
    whole: String,
    elements: Vec<String>,
}

/// A preamble names the field, which the line for the whole claim does too.
fn is_asked_for(entry: &WorksheetElement) -> bool {
    !entry.flags.contains(&ElementFlag::Preamble)
}

fn question(sheet: &Worksheet) -> String {
    let line = |entry: &WorksheetElement| format!("{} {}", entry.label, reply::one_line(&entry.text));
    let lines: Vec<String> = sheet.entries.iter().map(line).collect();
    fill(&PROMPTS.restate, &[("elements", &lines.join("\n"))])
}

fn labels(sheet: &Worksheet) -> impl Iterator<Item = &str> {
    let of_elements = sheet.entries.iter().filter(|entry| is_asked_for(entry)).map(|entry| entry.label.as_str());
    std::iter::once(WHOLE_CLAIM).chain(of_elements)
}

/// One prompt, to paste into any chat model.
pub fn prompt(sheet: &Worksheet) -> String {
    let lines: Vec<String> = labels(sheet).map(|label| format!("{label}:")).collect();
    let form = fill(&PROMPTS.restate_form, &[("labels", &lines.join("\n"))]);
    format!("{}\n\n{form}\n", question(sheet))
}

/// Fills a worksheet in from a chat model's reply to [`prompt`]. Returns the labels that the reply left out.
pub fn from_reply(sheet: &mut Worksheet, text: &str, source: &str) -> Result<Vec<String>> {
    let restated = reply::read(text, sheet);
    if restated.whole.is_empty() && restated.elements.iter().all(String::is_empty) {
        return Err(Error::Refused(format!(
            "the answer restates no part of this claim; it needs a line such as `{}: WORDS` for each element, as \
             `claim restate --prompt` asks",
            labels(sheet).last().unwrap_or(WHOLE_CLAIM)
        )));
    }
    Ok(fill_in(sheet, restated, source))
}

/// Fills a worksheet in by asking a model. Returns the labels for which it said nothing.
pub fn by_model(examiner: Examiner, sheet: &mut Worksheet, source: &str) -> Result<Vec<String>> {
    let messages = vec![
        Message { role: Role::System, text: PROMPTS.restate_system.clone() },
        Message { role: Role::User, text: question(sheet) },
    ];
    let form = labels(sheet).map(|label| Slot::Sentence { label: label.into(), most_tokens: LINE_TOKENS }).collect();
    let fields = examiner.send(messages, form, &mut |_| {})?;
    let mut lines = fields.into_iter().map(|field| reply::one_line(&field.text));
    let whole = lines.next().unwrap_or_default();
    let mut elements = Vec::new();
    for entry in &sheet.entries {
        let line = if is_asked_for(entry) { lines.next() } else { None };
        elements.push(line.unwrap_or_default());
    }
    Ok(fill_in(sheet, Restated { whole, elements }, source))
}

/// What the model left out keeps the words that it had.
fn fill_in(sheet: &mut Worksheet, restated: Restated, source: &str) -> Vec<String> {
    let mut missing = Vec::new();
    if restated.whole.is_empty() {
        missing.push("the whole claim".to_owned());
    } else {
        sheet.plain = restated.whole;
    }
    for (entry, words) in sheet.entries.iter_mut().zip(restated.elements) {
        if !words.is_empty() {
            entry.plain = words;
        } else if is_asked_for(entry) {
            missing.push(entry.label.clone());
        }
    }
    sheet.restated_by = source.to_owned();
    missing
}

/// How a chart names a model that restated its claim.
pub fn credit(model: &str, standing: crate::check::ModelStanding) -> String {
    format!("{model}, which {}", standing.describe())
}
