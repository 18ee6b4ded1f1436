//! Lets a model steer a search. It only ever chooses: among the code's own words, or between yes and no.

use crate::excerpt::Excerpt;
use crate::prompt::{PROMPTS, Part, choice, fill};
use crate::{Examiner, Result};
use inquest_models::Slot;
use inquest_syntax::{Element, Term, Vocabulary};

/// How many words a model chooses among for an element, and how many it may choose.
const OFFERED: usize = 30;
const CHOSEN: usize = 4;
/// What a chosen word counts for, beside a word of the claim's own.
const CHOSEN_WEIGHT: f32 = 0.25;

/// Adds to an element the words of the code that the model picks for it, and returns them.
pub fn choose_terms(
    examiner: Examiner,
    element: &mut Element,
    vocabulary: &dyn Vocabulary,
    redacted: &[String],
) -> Result<Vec<String>> {
    let own: Vec<&str> = element
        .terms
        .iter()
        .filter(|it| it.stands_for.is_none() && !it.text.contains(' '))
        .map(|it| it.text.as_str())
        .collect();
    let stand_ins = element.terms.iter().filter(|it| it.stands_for.is_some()).map(|it| it.text.clone());
    let near = vocabulary.nearest(&own.join(" "), OFFERED).into_iter().map(|it| it.word);
    let mut offered: Vec<String> = Vec::new();
    for word in stand_ins.filter(|word| vocabulary.frequency(word) > 0).take(OFFERED / 2).chain(near) {
        offered.extend(
            (offered.len() < OFFERED && !offered.contains(&word) && !own.contains(&word.as_str())).then_some(word),
        );
    }
    offered.retain(|word| !redacted.iter().any(|hidden| word.contains(&hidden.to_lowercase())));
    if offered.is_empty() {
        return Ok(Vec::new());
    }
    // In the order of the alphabet, since small models favour whatever comes first.
    offered.sort();
    let question = fill(&PROMPTS.terms, &[("element", &element.text), ("words", &offered.join(", "))]);
    let form = vec![Slot::Picks { label: "Words".into(), options: offered.clone(), most: CHOSEN }];
    let chosen: Vec<String> = examiner.put(&Part::default(), &question, form, &mut |_| {})?[0]
        .picks
        .iter()
        .filter_map(|&pick| offered.get(pick).cloned())
        .collect();
    element.terms.extend(chosen.iter().map(|word| Term {
        text: word.clone(),
        weight: CHOSEN_WEIGHT,
        stands_for: None,
    }));
    Ok(chosen)
}

/// The logarithm of the model's odds that some code does what a query describes; of its best part, if it has several.
pub fn relevance(examiner: Examiner, code: &[Excerpt], query: &str) -> Result<f32> {
    let question = fill(&PROMPTS.relevance, &[("query", query)]);
    let mut best = f32::MIN;
    for part in examiner.parts(code, std::slice::from_ref(&question), 0)? {
        let field = examiner.put(&part, &question, vec![choice("Answer", &["YES", "NO"])], &mut |_| {})?.remove(0);
        let yes = field.probabilities.first().copied().unwrap_or(f32::from(field.picks == [0])).clamp(0.001, 0.999);
        best = best.max((yes / (1.0 - yes)).ln());
    }
    Ok(best)
}
