//! Reads a claim against an index: its elements, their terms and their restatements.

use crate::check::ModelStanding;
use crate::claim::{Claim, Extractor, NoVocabulary, Worksheet};
use crate::consultation::Consultation;
use crate::vocabulary::IndexWords;
use crate::{Result, restate, steer};
use inquest_console::Console;
use inquest_index::Index;
use inquest_sandbox::Sandbox;
use inquest_search::rank::Semantics;
use inquest_search::{Casing, multisect};
use serde::Serialize;
use std::sync::Arc;

/// A claim as the analyst gives it. As JSON it is the arguments for the next command that is to read it alike.
#[derive(Clone, Serialize)]
pub struct ClaimInput {
    /// One claim, several, or a claim file.
    pub text: String,
    /// Which claim of several.
    pub claim: Option<u32>,
    /// Restatements, each as `WORDS` or `LABEL=WORDS`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub plain: Vec<String>,
    /// Further terms, in multisect syntax.
    pub terms: Vec<String>,
    /// The name of the term extractor.
    pub extractor: String,
}

impl ClaimInput {
    pub fn new(text: String) -> Self {
        Self { text, claim: None, plain: Vec::new(), terms: Vec::new(), extractor: "claims".into() }
    }

    /// Splits it with no index at hand. Its terms are left open, unless the analyst has edited them.
    pub fn worksheet(&self, sandbox: &Sandbox, console: &dyn Console) -> Result<Worksheet> {
        if let Some(sheet) = self.as_claim_file(console)? {
            return Ok(sheet);
        }
        let extractor = Extractor { sandbox, plugin: &self.extractor, vocabulary: Arc::new(NoVocabulary) };
        let mut sheet = self.split(&extractor, console)?;
        sheet.forget_terms();
        Ok(sheet)
    }

    fn as_claim_file(&self, console: &dyn Console) -> Result<Option<Worksheet>> {
        let sheet = Worksheet::parse(&self.text)?;
        if sheet.is_some() && self.claim.is_some() {
            console.warn("--claim has no effect on a claim that is split into its elements already");
        }
        Ok(sheet)
    }

    fn split(&self, extractor: &Extractor, console: &dyn Console) -> Result<Worksheet> {
        let reading = extractor.read(&self.text, self.claim)?;
        for remark in &reading.remarks {
            console.note(remark);
        }
        Ok(Worksheet::from_reading(&reading))
    }
}

/// The words of the code that a model picked for a claim.
#[derive(Clone, Serialize)]
pub struct ChosenWords {
    pub model: String,
    pub words: Vec<String>,
}

/// A claim that has been read against an index, and all that its search needs.
pub struct PreparedClaim {
    pub claim: Claim,
    pub input: ClaimInput,
    pub chosen: Option<ChosenWords>,
    /// Its terms are the analyst's own.
    pub is_edited: bool,
    pub(super) words: Arc<IndexWords>,
    pub(super) added: Vec<multisect::Term>,
    pub(super) casing: Casing,
}

impl PreparedClaim {
    /// If `restater` has a model that passed its check, that restates a claim which has no restatement.
    pub fn new(input: ClaimInput, words: IndexWords, casing: Casing, restater: &Consultation) -> Result<Self> {
        let words = Arc::new(words);
        let extractor = Extractor { sandbox: restater.sandbox, plugin: &input.extractor, vocabulary: words.clone() };
        let claim_file = input.as_claim_file(restater.console)?;
        let is_edited = claim_file.as_ref().is_some_and(Worksheet::has_terms);
        let mut sheet = match claim_file {
            Some(sheet) => sheet,
            None => input.split(&extractor, restater.console)?,
        };
        sheet.set_plain(&input.plain)?;
        if !sheet.is_restated()
            && restater.standing() == Some(ModelStanding::Passed)
            && let Some(name) = restater.model_name()
        {
            restater.console.note(&format!("{name} is restating the claim"));
            let credit = restate::credit(name, ModelStanding::Passed);
            restater.examine(|examiner| restate::by_model(examiner, &mut sheet, &credit))?;
        }
        let claim = Claim::from_worksheet(&sheet, &extractor)?;
        let added = multisect::Term::parse_all(&input.terms.join("\n"), casing)?;
        Ok(Self { claim, input, chosen: None, is_edited, words, added, casing })
    }

    /// Has a model add to each element the words of the code that it takes for that element's.
    pub fn choose_terms(&mut self, chooser: &Consultation) -> Result<()> {
        if let Some(name) = chooser.model_name() {
            chooser.console.note(&format!("{name} is choosing search terms"));
        }
        let redacted = &chooser.options.masking.words;
        let mut words = Vec::new();
        for element in &mut self.claim.reading.elements {
            words.extend(chooser.examine(|examiner| steer::choose_terms(examiner, element, &*self.words, redacted))?);
        }
        words.sort();
        words.dedup();
        self.chosen = chooser.model_name().map(|name| ChosenWords { model: name.to_owned(), words });
        Ok(())
    }

    /// Says where the elements and terms came from.
    pub fn describe(&self) -> String {
        let mut text = if self.is_edited { "as edited".into() } else { format!("the {} plugin", self.input.extractor) };
        if let Some(chosen) = &self.chosen {
            text += &format!(", with words chosen by {}", chosen.model);
        }
        if !self.added.is_empty() {
            text += &format!(", and {}", self.added_terms());
        }
        text
    }

    /// The analyst's further terms, in multisect syntax.
    pub fn added_terms(&self) -> String {
        let terms: Vec<_> = self.added.iter().map(|term| format!("{}{}", term.role.prefix(), term.text)).collect();
        terms.join(";")
    }

    pub(super) fn index(&self) -> &Arc<Index> {
        &self.words.index
    }

    pub(super) fn semantics(&self) -> Option<Semantics<'_>> {
        self.words.meaning.as_ref().map(|meaning| meaning.semantics())
    }
}
