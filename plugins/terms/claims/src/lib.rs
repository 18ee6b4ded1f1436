//! The `claims` term extractor: reads a patent claim as a practitioner would, without a model.
//!
//! Text flows one way: `clean` → `section` → `family` → `split` → `labels`, `flags`, `terms` → `queries`. Only `clean`
//! sees line breaks, so how a claim was wrapped cannot change anything after it.

mod clean;
mod columns;
mod family;
mod flags;
mod headings;
mod hyphens;
mod label_spelling;
mod labels;
mod lexicon;
mod margins;
mod phrases;
mod preamble;
mod queries;
mod running_heads;
mod section;
mod split;
mod stem;
mod table;
mod terms;
mod vocabulary;

use inquest_plugin::setting;
use inquest_plugin::term_extraction::{Element, ElementFlags, Guest, Reading};
use inquest_plugin::text::Setting;

use family::Wanted;
use vocabulary::Vocabulary;

pub struct Claims;

inquest_plugin::export_term_extractor!(Claims);

impl Guest for Claims {
    fn extract(prose: String, settings: Vec<Setting>) -> Result<Reading, String> {
        read(&prose, &settings, &vocabulary::Index)
    }
}

fn read(prose: &str, settings: &[Setting], vocabulary: &dyn Vocabulary) -> Result<Reading, String> {
    let wanted = wanted(setting(settings, "claim"))?;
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
    for claim in family::chosen(&words, wanted, &mut remarks)? {
        let (preamble, body) = preamble::divide(&claim);
        let mut add = |label: &str, words: &[&str], flags| {
            let label = format!("{}{label}", claim.number);
            let terms = terms::of(words, with_equivalents);
            elements.push(Element { label, text: split::text(words), flags, terms });
        };
        if !split::text(preamble).is_empty() {
            add("[pre]", preamble, ElementFlags::PREAMBLE);
        }
        let parts = split::elements(body, !preamble.is_empty());
        for (part, label) in parts.iter().zip(labels::of(&parts, claim.number)) {
            add(&label, part.words, flags::of(part.words));
        }
    }
    if elements.iter().all(|element| element.terms.is_empty()) {
        return Err("the text holds only boilerplate; give the whole claim, with its elements".to_owned());
    }
    let tight = queries::tight(&elements, vocabulary);
    let broad = queries::broad(&elements, vocabulary);
    Ok(Reading { elements, tight, broad, remarks })
}

fn wanted(setting: Option<&str>) -> Result<Wanted, String> {
    match setting.map(str::trim) {
        None => Ok(Wanted::First),
        Some("all") => Ok(Wanted::All),
        Some(value) => value
            .parse()
            .map(Wanted::Number)
            .map_err(|_| format!("the setting `claim` is \"{value}\"; give a claim's number, such as 1, or \"all\"")),
    }
}

#[cfg(test)]
mod tests;
