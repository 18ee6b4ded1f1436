//! A term extractor that makes an element of each line, to be changed into yours.

use inquest_plugin::term_extraction::{Element, ElementFlags, Guest, Reading, Term};
use inquest_plugin::text::Setting;
use inquest_plugin::vocabulary;

const SHORTEST_WORD: usize = 4;

pub struct Extractor;

inquest_plugin::export_term_extractor!(Extractor);

impl Guest for Extractor {
    fn extract(prose: String, _settings: Vec<Setting>) -> Result<Reading, String> {
        read(&prose, &vocabulary::frequency)
    }
}

/// `frequency` says how many units hold a word. Only the host can answer that, so a test passes its own.
fn read(prose: &str, frequency: &dyn Fn(&str) -> u32) -> Result<Reading, String> {
    let mut elements = Vec::new();
    let mut tight = Vec::new();
    let mut broad = Vec::new();
    for line in prose.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let lower = line.to_lowercase();
        let mut words: Vec<_> =
            lower.split(|c: char| !c.is_alphanumeric()).filter(|it| it.len() >= SHORTEST_WORD).collect();
        let terms = words.iter().map(|&word| Term { text: word.into(), weight: 1.0, stands_for: None }).collect();
        elements.push(Element {
            label: format!("[{}]", elements.len() + 1),
            text: line.into(),
            flags: ElementFlags::empty(),
            terms,
        });

        words.retain(|word| frequency(word) > 0);
        if let Some(rarest) = words.iter().min_by_key(|word| frequency(word)) {
            tight.push(rarest.to_string());
            broad.push(format!("/{}/", words.join("|")));
        }
    }
    if elements.is_empty() {
        return Err("the text is empty".into());
    }
    Ok(Reading { elements, tight: tight.join(";"), broad: broad.join(";"), remarks: Vec::new() })
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_tight_list_has_the_rarest_word_that_the_code_uses() {
        let frequency =
            |word: &str| [("block", 90), ("checksum", 3)].iter().find(|it| it.0 == word).map_or(0, |it| it.1);
        let reading = super::read("Verify a block by its checksum\n\nDiscard it", &frequency).unwrap();
        assert_eq!((reading.elements.len(), &*reading.tight, &*reading.broad), (2, "checksum", "/block|checksum/"));
    }
}
