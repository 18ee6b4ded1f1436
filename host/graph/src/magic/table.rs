//! The table of known constants, and finding its entries by words.

use crate::{Error, Result};
use foldhash::{HashMap, HashSet};
use inquest_index::words;
use inquest_syntax::constants::{self, SMALLEST_TELLING};
use serde::Deserialize;

/// A question must match entries this rare in sum, as a logarithm, before they count as asked for.
const LEAST_RARITY: f32 = 3.5;

/// The numbers or the text by which a known constant is recognised.
pub enum Signature {
    /// Each is telling on its own.
    Values(Vec<u64>),
    /// All in one function or table.
    Together(Vec<u64>),
    /// Next to each other, in order.
    Sequence(Vec<u64>),
    /// Inside a string.
    Text(String),
}

/// A constant that gives an algorithm or a format away, and what it means.
pub struct KnownConstant {
    pub meaning: String,
    pub kind: String,
    pub sign: Signature,
    keywords: String,
}

/// The known constants that are looked for: the built-in ones, and the user's own.
pub struct MagicTable(pub Vec<KnownConstant>);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    constant: Vec<Row>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Number {
    Plain(i64),
    Spelt(String),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Row {
    meaning: String,
    #[serde(default)]
    kind: String,
    #[serde(default)]
    keywords: String,
    #[serde(default, rename = "source")]
    _source: String,
    values: Option<Vec<Number>>,
    together: Option<Vec<Number>>,
    sequence: Option<Vec<Number>>,
    text: Option<String>,
}

impl Row {
    fn into_entry(self) -> Result<KnownConstant, String> {
        let number = |number: Number| match number {
            Number::Plain(value) => Ok(constants::value_of(value.unsigned_abs(), value < 0)),
            Number::Spelt(text) => constants::parse(&text).ok_or_else(|| format!("`{text}` is not an integer")),
        };
        let numbers = |list: Vec<Number>| list.into_iter().map(number).collect::<Result<Vec<_>, _>>();
        let sign = match (self.values, self.together, self.sequence, self.text) {
            (Some(values), None, None, None) => Signature::Values(numbers(values)?),
            (None, Some(values), None, None) => Signature::Together(numbers(values)?),
            (None, None, Some(values), None) if values.len() >= 4 => Signature::Sequence(numbers(values)?),
            (None, None, None, Some(text)) if text.len() >= 3 && !text.contains('\n') => Signature::Text(text),
            _ => {
                return Err(
                    "give exactly one of `values`, `together`, a `sequence` of 4 or more, or a `text` of 3 or more"
                        .into(),
                );
            }
        };
        if sign.keys().iter().any(|&key| key < SMALLEST_TELLING) {
            return Err(format!(
                "numbers below {SMALLEST_TELLING} are too common to look for alone; use `together` or `sequence`"
            ));
        }
        Ok(KnownConstant { meaning: self.meaning, kind: self.kind, sign, keywords: self.keywords })
    }
}

impl Signature {
    /// Numbers in the index of which any file that holds the sign has at least one.
    pub(super) fn keys(&self) -> Vec<u64> {
        let largest = |values: &[u64]| values.iter().copied().max().unwrap_or(0);
        match self {
            Self::Values(values) => values.clone(),
            Self::Sequence(values) if largest(values) < SMALLEST_TELLING => {
                vec![values.windows(4).flat_map(constants::spelt_by).max().unwrap_or(0)]
            }
            Self::Together(values) | Self::Sequence(values) => vec![largest(values)],
            Self::Text(_) => Vec::new(),
        }
    }
}

/// Stems, and neighbours run together, so that `SHA-256` is `sha256`.
fn tokens(text: &str) -> (Vec<String>, Vec<String>) {
    let lower = text.to_lowercase();
    let parts: Vec<&str> = lower.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty()).collect();
    (
        parts.iter().map(|part| words::stem(part)).collect(),
        parts.windows(2).map(|pair| words::stem(&pair.concat())).collect(),
    )
}

impl KnownConstant {
    fn vocabulary(&self) -> HashSet<String> {
        let (meaning, joined) = tokens(&self.meaning);
        let (keywords, _) = tokens(&format!("{} {}", self.keywords, self.kind));
        meaning.into_iter().chain(joined).chain(keywords).collect()
    }

    /// Whether it has every one of some words.
    pub fn is_described_by(&self, words: &str) -> bool {
        let (single, joined) = tokens(words);
        let known = self.vocabulary();
        let is_known = |position: usize| {
            known.contains(&single[position])
                || joined[position.saturating_sub(1)..].iter().take(1 + position.min(1)).any(|it| known.contains(it))
        };
        !single.is_empty() && (0..single.len()).all(is_known)
    }
}

impl MagicTable {
    pub fn built_in() -> Result<Self> {
        let mut table = Self(Vec::new());
        table.add("the built-in table", include_str!("../../data/magic.toml")).map(|()| table)
    }

    pub fn add(&mut self, origin: &str, text: &str) -> Result<()> {
        let failed =
            |reason: String| Error::Query(format!("{origin} is not a valid table of constants: {}", reason.trim_end()));
        let file = toml::from_str::<File>(text);
        for row in file.map_err(|error| failed(inquest_syntax::explain_fault(&error, text, error.span())))?.constant {
            let meaning = row.meaning.clone();
            self.0.push(row.into_entry().map_err(|reason| failed(format!("in \"{meaning}\", {reason}")))?);
        }
        Ok(())
    }

    /// Finds the known constant for a value. A user's own comes before the built-in one.
    pub fn entry_for(&self, value: u64) -> Option<&KnownConstant> {
        self.0.iter().rev().find(|entry| matches!(&entry.sign, Signature::Values(values) if values.contains(&value)))
    }

    /// The entries that a question is about, each with the share of the question, by rarity, that it answers to.
    pub fn asked_for(&self, question: &[String]) -> Vec<(&KnownConstant, f32)> {
        let vocabularies: Vec<_> = self.0.iter().map(KnownConstant::vocabulary).collect();
        let asked: HashSet<String> = question.iter().map(|word| words::stem(word)).collect();
        let rarity = |stem: &String| {
            (self.0.len() as f32 / vocabularies.iter().filter(|it| it.contains(stem)).count().max(4) as f32)
                .ln()
                .max(0.1)
        };
        let rarities: HashMap<&String, f32> = asked.iter().map(|stem| (stem, rarity(stem))).collect();
        // Sums of hundredths do not depend on the order of a hash map.
        let sum = |test: &dyn Fn(&String) -> bool| {
            rarities.iter().filter(|(stem, _)| test(stem)).map(|(_, rarity)| (rarity * 100.0) as u32).sum::<u32>()
                as f32
                / 100.0
        };
        let each = self.0.iter().zip(&vocabularies).map(|(entry, known)| (entry, sum(&|stem| known.contains(stem))));
        each.filter(|&(_, held)| held >= LEAST_RARITY).map(|(entry, held)| (entry, held / sum(&|_| true))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_find_entries_however_a_name_is_punctuated() {
        let table = MagicTable::built_in().unwrap();
        let found = |words| {
            table
                .0
                .iter()
                .filter(|entry| entry.is_described_by(words))
                .map(|entry| entry.meaning.as_str())
                .collect::<Vec<_>>()
        };
        assert!(found("CRC-32C").contains(&"CRC-32C polynomial") && !found("CRC-32C").contains(&"MD5 sine table"));
        assert_eq!(found("crc32c"), found("CRC-32C"));
        assert!(found("tea").contains(&"TEA decryption sum") && found("").is_empty());
    }

    #[test]
    fn a_users_mistake_names_its_entry() {
        let error = MagicTable(Vec::new())
            .add("mine.toml", "[[constant]]\nmeaning = 'Ours'\nvalues = [7]")
            .unwrap_err()
            .to_string();
        assert!(error.contains("mine.toml") && error.contains("in \"Ours\", numbers below 256"), "{error}");
    }
}
