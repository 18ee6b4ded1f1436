//! Respells the numbers of claims and the labels of elements as words of their own, in the forms that are known later.

use crate::split::enumerators::is_enumerator;

/// What stands for `word`, if it is such a number or label. `before` is the text so far.
pub fn usual(before: &str, word: &str) -> Option<String> {
    let after_element = before.trim_end().trim_end_matches(" and").ends_with([':', ';']);
    if let Some(label) = from_chart(before.trim_end(), word) {
        return Some(label);
    }
    // Translations from Chinese and Japanese call their steps "S1:".
    let step = word.strip_suffix([':', ',', '.']).filter(|step| step.strip_prefix('S').is_some_and(is_number));
    if let Some(step) = step.filter(|step| after_element && is_enumerator(&format!("({step})"))) {
        return Some(format!("({step})"));
    }
    // The space is lost in "2.The" and "(b)hashing".
    let (label, rest) = word.split_at(word.find(['.', ')'])? + 1);
    let starts_claim = is_number(&label[..label.len() - 1]) && matches!(rest, "A" | "An" | "The");
    let is_label = after_element && label.ends_with(')') && is_enumerator(label);
    (starts_claim || is_label && rest.starts_with(char::is_alphabetic)).then(|| format!("{label} {rest}"))
}

/// A claim that is copied from a chart has "1[pre]" for its number, and "1[a]" before an element.
fn from_chart(before: &str, word: &str) -> Option<String> {
    let (number, label) = word.split_at(word.find('[')?);
    if !is_number(number) {
        return None;
    }
    if label != "[pre]" {
        return is_enumerator(label).then(|| label.to_owned());
    }
    let heading = format!("{number}.");
    Some(if before.rsplit(' ').next() == Some(&heading) { String::new() } else { heading })
}

fn is_number(text: &str) -> bool {
    text.parse::<u16>().is_ok()
}
