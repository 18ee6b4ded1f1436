//! A claim as a file that the analyst can edit, carry into the review room and hand back.

use super::Claim;
use super::comparing::positions_of_words;
use crate::{Error, Result};
use inquest_syntax::{Element, ElementFlag, Reading, Term, explain_fault};
use serde::{Deserialize, Serialize};

const GUIDE: &str = "\
# Give this file in place of the claim: inquest claim chart @FILE
# `plain` says the same in a programmer's words: for the whole claim at the top, and within each element.
# It steers the search, and never replaces the claim's words in a chart.
";
const GUIDE_TO_TERMS: &str = "\
# A term is WORD, or WORD^WEIGHT with a weight up to 1. WORD>OTHER lets OTHER stand in for WORD.
# Take out an element's `terms` to have them drawn from its text again.
";
const TERMS_TO_A_LINE: usize = 5;
const THE_ANALYST: &str = "the analyst";

/// A claim, split into elements, with whatever the analyst or a model has added to it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Worksheet {
    /// The whole claim in a programmer's words.
    pub plain: String,
    pub restated_by: String,
    pub tight: String,
    pub broad: String,
    /// What a chart's caption calls the patent.
    pub patent: String,
    pub constructions: Vec<Construction>,
    /// Empty where it holds one claim, with or without that claim's parents.
    pub claims: Vec<ListedClaim>,
    pub entries: Vec<WorksheetElement>,
}

/// What a term of the claim is taken to mean.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Construction {
    pub term: String,
    pub meaning: String,
}

/// One of several claims in a worksheet. Its elements are those whose labels begin with its number.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ListedClaim {
    pub number: u32,
    pub depends_on: Option<u32>,
}

/// One element of a worksheet.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct WorksheetElement {
    pub label: String,
    pub text: String,
    pub plain: String,
    pub flags: Vec<ElementFlag>,
    /// None where they are to be drawn from the text.
    pub terms: Option<Vec<Term>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct TomlFile {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    plain: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    restated_by: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    patent: String,
    tight: Option<String>,
    broad: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    construction: Vec<Construction>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    claim: Vec<ListedClaim>,
    element: Vec<TomlElement>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct TomlElement {
    label: Option<String>,
    text: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    plain: String,
    flags: Option<Vec<ElementFlag>>,
    terms: Option<String>,
}

/// What `claim terms --json` prints.
#[derive(Deserialize)]
struct JsonFile {
    plain: Option<String>,
    restated_by: Option<String>,
    patent: Option<String>,
    #[serde(default)]
    constructions: Vec<Construction>,
    #[serde(default)]
    claims: Vec<ListedClaim>,
    elements: Vec<JsonElement>,
    #[serde(default)]
    terms: JsonLists,
}

#[derive(Deserialize)]
struct JsonElement {
    label: String,
    text: String,
    plain: Option<String>,
    flags: Vec<ElementFlag>,
    terms: Option<Vec<Term>>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct JsonLists {
    tight: String,
    broad: String,
}

fn invalid(reason: impl ToString) -> Error {
    Error::Refused(format!("the edited claim is not valid: {}", reason.to_string().trim_end()))
}

impl Worksheet {
    /// Reads a worksheet. It gives `None` for a text that is a claim and no worksheet.
    pub fn parse(text: &str) -> Result<Option<Self>> {
        let opens_element = |line: &str| line.replace(char::is_whitespace, "").starts_with("[[element]]");
        let sheet = if text.trim_start().starts_with('{') {
            Self::from_json(serde_json::from_str(text).map_err(invalid)?)
        } else if text.lines().any(opens_element) {
            let file = toml::from_str(text).map_err(|error| invalid(explain_fault(&error, text, error.span())))?;
            Self::from_toml(file)
        } else {
            return Ok(None);
        };
        sheet.check_claims().map_err(invalid)?;
        let mut terms = sheet.entries.iter().flat_map(|entry| entry.terms.iter().flatten());
        match terms.find(|term| !(term.weight > 0.0 && term.weight <= 1.0)) {
            Some(term) => Err(invalid(format!("the weight of `{}` must be a number above 0, up to 1", term.text))),
            None => Ok(Some(sheet)),
        }
    }

    fn from_json(file: JsonFile) -> Self {
        let entry = |JsonElement { label, text, plain, flags, terms }| WorksheetElement {
            label,
            text,
            plain: plain.unwrap_or_default(),
            flags,
            terms,
        };
        Self {
            plain: file.plain.unwrap_or_default(),
            restated_by: file.restated_by.unwrap_or_default(),
            tight: file.terms.tight,
            broad: file.terms.broad,
            patent: file.patent.unwrap_or_default(),
            constructions: file.constructions,
            claims: file.claims,
            entries: file.elements.into_iter().map(entry).collect(),
        }
    }

    fn from_toml(file: TomlFile) -> Self {
        let entry = |(number, element): (usize, TomlElement)| WorksheetElement {
            label: element.label.unwrap_or_else(|| format!("[{number}]")),
            text: element.text,
            plain: element.plain,
            flags: element.flags.unwrap_or_default(),
            terms: element.terms.map(|terms| terms.split_whitespace().map(parse_term).collect()),
        };
        Self {
            plain: file.plain,
            restated_by: file.restated_by,
            tight: file.tight.unwrap_or_default(),
            broad: file.broad.unwrap_or_default(),
            patent: file.patent,
            constructions: file.construction,
            claims: file.claim,
            entries: (1..).zip(file.element).map(entry).collect(),
        }
    }

    pub fn from_reading(reading: &Reading) -> Self {
        let entry = |element: &Element| {
            let Element { label, text, flags, terms } = element.clone();
            WorksheetElement { label, text, plain: String::new(), flags, terms: Some(terms) }
        };
        Self {
            tight: reading.tight.clone(),
            broad: reading.broad.clone(),
            entries: reading.elements.iter().map(entry).collect(),
            ..Self::default()
        }
    }

    pub fn from_claim(claim: &Claim) -> Self {
        let mut sheet = Self::from_reading(&claim.reading);
        sheet.plain = claim.restatement.whole.text.clone();
        sheet.restated_by = claim.restatement.source.clone();
        sheet.patent = claim.patent.clone();
        sheet.constructions = claim.constructions.clone();
        for (entry, plain) in sheet.entries.iter_mut().zip(&claim.restatement.elements) {
            entry.plain = plain.text.clone();
        }
        sheet
    }

    /// Leaves the terms to be drawn later, against whatever index is at hand then.
    pub fn forget_terms(&mut self) {
        self.tight.clear();
        self.broad.clear();
        for entry in &mut self.entries {
            entry.terms = None;
        }
    }

    pub fn has_terms(&self) -> bool {
        !self.tight.is_empty() || !self.broad.is_empty() || self.entries.iter().any(|entry| entry.terms.is_some())
    }

    pub fn is_restated(&self) -> bool {
        !self.plain.is_empty() || self.entries.iter().any(|entry| !entry.plain.is_empty())
    }

    /// Takes restatements as `LABEL=WORDS` for an element, or bare `WORDS` for the whole claim.
    /// Returns the positions of the elements that they were for.
    pub fn set_plain(&mut self, given: &[String]) -> Result<Vec<usize>> {
        if given.is_empty() {
            return Ok(Vec::new());
        }
        let was_restated = self.is_restated();
        let mut positions = Vec::new();
        let mut whole = Vec::new();
        for text in given {
            match self.addressee(text)? {
                Some((position, words)) => {
                    self.entries[position].plain = words.trim().to_owned();
                    positions.push(position);
                }
                None => whole.push(text.trim()),
            }
        }
        if !whole.is_empty() {
            self.plain = whole.join("; ");
        }
        if !was_restated {
            self.restated_by = THE_ANALYST.into();
        } else if !self.restated_by.is_empty() && !self.restated_by.ends_with(THE_ANALYST) {
            self.restated_by += &format!(", and corrected by {THE_ANALYST}");
        }
        Ok(positions)
    }

    /// The element that `KEY=WORDS` names, by its label or by some of its own words, and the words after the sign.
    fn addressee<'t>(&self, text: &'t str) -> Result<Option<(usize, &'t str)>> {
        let Some((key, words)) = text.split_once('=') else { return Ok(None) };
        let key = key.trim().to_lowercase();
        if let Some(position) = self.entries.iter().position(|entry| entry.label.to_lowercase() == key) {
            return Ok(Some((position, words)));
        }
        let looks_like_label = key.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(['[', '(']);
        if looks_like_label && !key.contains(' ') {
            return Ok(Some((self.position_of(&key)?, words)));
        }
        let position = positions_of_words(&self.labelled_elements(), &key).first().copied();
        Ok(position.map(|position| (position, words)))
    }

    pub fn to_toml(&self) -> String {
        let has_terms = self.has_terms();
        let element = |entry: &WorksheetElement| TomlElement {
            label: Some(entry.label.clone()),
            text: entry.text.clone(),
            plain: entry.plain.clone(),
            flags: (has_terms || !entry.flags.is_empty()).then(|| entry.flags.clone()),
            terms: entry.terms.as_deref().map(spell_terms),
        };
        let file = TomlFile {
            plain: self.plain.clone(),
            restated_by: self.restated_by.clone(),
            tight: has_terms.then(|| self.tight.clone()),
            broad: has_terms.then(|| self.broad.clone()),
            patent: self.patent.clone(),
            construction: self.constructions.clone(),
            claim: self.claims.clone(),
            element: self.entries.iter().map(element).collect(),
        };
        let guide_to_terms = if has_terms { GUIDE_TO_TERMS } else { "" };
        format!("{GUIDE}{guide_to_terms}\n{}", toml::to_string(&file).unwrap_or_default())
    }
}

fn spell_terms(terms: &[Term]) -> String {
    let spell = |term: &Term| {
        let original = term.stands_for.as_ref().map_or(String::new(), |word| format!("{word}>"));
        let weight = if term.weight < 1.0 { format!("^{}", term.weight) } else { String::new() };
        format!("{original}{}{weight}", term.text)
    };
    let words: Vec<String> = terms.iter().filter(|term| !term.text.contains(' ')).map(spell).collect();
    words.chunks(TERMS_TO_A_LINE).map(|line| line.join(" ") + "\n").collect()
}

fn parse_term(spelt: &str) -> Term {
    let (words, weight) =
        spelt.split_once('^').map_or((spelt, 1.0), |(words, weight)| (words, weight.parse().unwrap_or(0.0)));
    let (original, text) = words.split_once('>').map_or((None, words), |(original, text)| (Some(original), text));
    Term { text: text.to_owned(), weight, stands_for: original.map(str::to_owned) }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sheet() -> Worksheet {
        let terms = Some(["credit", "time^0.25", "credit>token^0.75"].map(parse_term).to_vec());
        let entry = WorksheetElement {
            label: "1[a]".into(),
            text: "keeping a \"credit\" for a client".into(),
            plain: String::new(),
            flags: vec![ElementFlag::Negative],
            terms,
        };
        Worksheet { tight: "a;b".into(), broad: r"/\ba|b/".into(), entries: vec![entry], ..Worksheet::default() }
    }

    #[test]
    fn a_worksheet_reads_back_as_it_was() {
        let mut sheet = sheet();
        sheet.set_plain(&["rate limiter".into(), "1[a]=token\n[[element]] 'bucket'".into()]).unwrap();
        assert_eq!(Worksheet::parse(&sheet.to_toml()).unwrap(), Some(sheet.clone()));
        sheet.forget_terms();
        assert_eq!(Worksheet::parse(&sheet.to_toml()).unwrap(), Some(sheet));
    }

    #[test]
    fn a_bad_weight_is_named() {
        let error = Worksheet::parse("[[element]]\ntext = 'x'\nterms = 'a^lots'").unwrap_err();
        assert!(error.to_string().contains("weight of `a`"));
    }

    #[test]
    fn a_restatement_goes_to_the_element_that_it_names() {
        let set = |text: &str| {
            let mut sheet = sheet();
            sheet.set_plain(&[text.into()]).map(|_| [sheet.plain, sheet.entries.remove(0).plain])
        };
        assert_eq!(set("1[A] = tokens -= cost").unwrap(), ["", "tokens -= cost"]);
        assert_eq!(set("for a client=per user").unwrap(), ["", "per user"]);
        assert_eq!(set("client = user").unwrap(), ["client = user", ""]);
        assert!(set("1[z]=x").unwrap_err().to_string().contains("choose from: 1[a]"));
    }
}
