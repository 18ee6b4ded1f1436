//! The `claims` term extractor: reads a patent claim as a practitioner would, without a model.
//!
//! Text flows one way: `clean` → `family` → `split` → `flags`, `terms` → `queries`. Only `clean` sees line breaks,
//! so how a claim was wrapped cannot change anything after it.

mod clean;
mod family;
mod flags;
mod hyphens;
mod lexicon;
mod margins;
mod phrases;
mod preamble;
mod queries;
mod split;
mod stem;
mod table;
mod terms;
mod vocabulary;

use inquest_plugin::setting;
use inquest_plugin::term_extraction::{Element, ElementFlags, Guest, Reading};
use inquest_plugin::text::Setting;

use vocabulary::Vocabulary;

pub struct Claims;

inquest_plugin::export_term_extractor!(Claims);

impl Guest for Claims {
    fn extract(prose: String, settings: Vec<Setting>) -> Result<Reading, String> {
        read(&prose, &settings, &vocabulary::Index)
    }
}

fn read(prose: &str, settings: &[Setting], vocabulary: &dyn Vocabulary) -> Result<Reading, String> {
    let wanted = setting(settings, "claim").map(claim_number).transpose()?;
    let with_equivalents = match setting(settings, "thesaurus") {
        None | Some("on") => true,
        Some("off") => false,
        Some(other) => return Err(format!("the setting `thesaurus` is \"{other}\"; give \"on\" or \"off\"")),
    };

    let text = clean::clean(prose, vocabulary);
    if !text.contains(char::is_alphabetic) {
        return Err("the text holds no words; give a claim, or describe what the code does".to_owned());
    }
    let words: Vec<&str> = text.split(' ').collect();
    let mut remarks = Vec::new();
    let mut elements = Vec::new();
    for claim in family::lineage(&words, wanted, &mut remarks)? {
        let (preamble, body) = preamble::divide(&claim);
        let mut add = |label: &str, words: &[&str], flags| {
            let label = format!("{}[{label}]", claim.number);
            let terms = terms::of(words, with_equivalents);
            elements.push(Element { label, text: split::text(words), flags, terms });
        };
        if !split::text(preamble).is_empty() {
            add("pre", preamble, ElementFlags::PREAMBLE);
        }
        for (position, words) in split::elements(body, !preamble.is_empty()).into_iter().enumerate() {
            add(&letters(position), words, flags::of(words));
        }
    }
    if elements.iter().all(|element| element.terms.is_empty()) {
        return Err("the text holds only boilerplate; give the whole claim, with its elements".to_owned());
    }
    let tight = queries::tight(&elements, vocabulary);
    let broad = queries::broad(&elements, vocabulary);
    Ok(Reading { elements, tight, broad, remarks })
}

fn claim_number(value: &str) -> Result<u32, String> {
    value.trim().parse().map_err(|_| format!("the setting `claim` is \"{value}\"; give a claim's number, such as 1"))
}

/// `a` to `z`, then `aa`, `ab` and so on.
fn letters(position: usize) -> String {
    let mut label = if position < 26 { String::new() } else { letters(position / 26 - 1) };
    label.push(char::from(b'a' + (position % 26) as u8));
    label
}

#[cfg(test)]
mod tests;
