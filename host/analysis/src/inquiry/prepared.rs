//! Reads a claim against an index: its elements, their terms and their restatements.

use crate::check::ModelStanding;
use crate::claim::{Claim, ClaimChoice, Extractor, NoVocabulary, Worksheet};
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
    /// Constructions, each as `TERM=MEANING`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub construe: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub patent: Option<String>,
    /// Further terms, in multisect syntax.
    pub terms: Vec<String>,
    /// The name of the term extractor.
    pub extractor: String,
}

impl ClaimInput {
    pub fn new(text: String) -> Self {
        Self {
            text,
            claim: None,
            plain: Vec::new(),
            construe: Vec::new(),
            patent: None,
            terms: Vec::new(),
            extractor: "claims".into(),
        }
    }

    /// Splits it with no index at hand. Its terms are left open, unless the analyst has edited them.
    pub fn worksheet(
        &self,
        choice: Option<&ClaimChoice>,
        sandbox: &Sandbox,
        console: &dyn Console,
    ) -> Result<Worksheet> {
        let extractor = Extractor { sandbox, plugin: &self.extractor, vocabulary: Arc::new(NoVocabulary) };
        match (Worksheet::parse(&self.text)?, choice) {
            (Some(sheet), Some(choice)) => narrow(sheet, choice, console),
            (Some(sheet), None) => Ok(sheet),
            (None, Some(choice @ (ClaimChoice::All | ClaimChoice::Several(_)))) => {
                Worksheet::read_several(&self.text, choice, &extractor, console)
            }
            (None, _) => {
                let mut sheet = self.split(&extractor, console)?;
                sheet.forget_terms();
                Ok(sheet)
            }
        }
    }

    /// Whether the choice, or else the claim file, holds several claims that are each to be searched for.
    pub fn means_several(&self, choice: Option<&ClaimChoice>) -> Result<bool> {
        let is_file_of_several = Worksheet::parse(&self.text)?.map(|sheet| !sheet.claims.is_empty());
        Ok(match choice {
            Some(ClaimChoice::One(_)) => false,
            Some(_) => is_file_of_several.unwrap_or(true),
            None => is_file_of_several.unwrap_or(false),
        })
    }

    /// Adds what the analyst has given beside the claim. Returns the positions of the elements that were restated.
    pub fn amend(&self, sheet: &mut Worksheet) -> Result<Vec<usize>> {
        sheet.construe(&self.construe)?;
        if let Some(patent) = &self.patent {
            sheet.patent.clone_from(patent);
        }
        sheet.set_plain(&self.plain)
    }

    /// One claim of a worksheet that has been amended, to be searched for as this input would be.
    pub fn one_of(&self, several: &Worksheet, number: u32) -> Result<Self> {
        let text = several.narrowed(&ClaimChoice::One(number))?.to_toml();
        Ok(Self { terms: self.terms.clone(), extractor: self.extractor.clone(), ..Self::new(text) })
    }

    /// The claim that is to be searched for, if the text is a claim file.
    fn as_claim_file(&self, console: &dyn Console) -> Result<Option<Worksheet>> {
        let Some(sheet) = Worksheet::parse(&self.text)? else { return Ok(None) };
        let first = sheet.claims.first().map(|claim| claim.number);
        let Some(number) = self.claim.or(first) else { return Ok(Some(sheet)) };
        if self.claim.is_none() && sheet.claims.len() > 1 {
            console.note(&format!("The file holds several claims; claim {number} was read. --claim N picks another."));
        }
        narrow(sheet, &ClaimChoice::One(number), console).map(Some)
    }

    fn split(&self, extractor: &Extractor, console: &dyn Console) -> Result<Worksheet> {
        let reading = extractor.read(&self.text, self.claim)?;
        for remark in &reading.remarks {
            console.note(remark);
        }
        Ok(Worksheet::from_reading(&reading))
    }
}

fn narrow(sheet: Worksheet, choice: &ClaimChoice, console: &dyn Console) -> Result<Worksheet> {
    if !sheet.claims.is_empty() {
        return sheet.narrowed(choice);
    }
    if *choice != ClaimChoice::All {
        console.warn("--claim has no effect on a claim that is split into its elements already");
    }
    Ok(sheet)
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
        input.amend(&mut sheet)?;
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
