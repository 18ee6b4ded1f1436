//! The flags of the claim commands.

use super::model::ModelFlags;
use crate::context::Context;
use crate::{Error, Result};
use clap::Args;
use inquest_analysis::claim::{ClaimChoice, Worksheet};
use inquest_analysis::consultation::Consultation;
use inquest_analysis::elements::KnownElements;
use inquest_analysis::inquiry::{ClaimInput, PreparedClaim, ReadingDepth};
use inquest_analysis::vocabulary::IndexWords;
use inquest_case::Case;
use inquest_index::Index;
use inquest_results::rows::saved_claims::IN_THE_CASE;
use inquest_session::settings::{Key, NONE};
use inquest_session::{Indexes, Options};
use std::path::Path;
use std::sync::Arc;

#[derive(Args)]
pub struct ReadingFlags {
    /// Which claim of a text that holds several. A dependent claim brings its parents' elements with it. `restate`,
    /// `save` and `chart` also take a list, such as `1,4-7`, or `all`
    #[arg(long, value_name = "N")]
    pub claim: Option<ClaimChoice>,
    /// The claim in a programmer's words, as they would stand in names and comments. `1[b]=WORDS` restates one
    /// element. May be repeated
    #[arg(long, value_name = "[LABEL=]WORDS")]
    plain: Vec<String>,
    /// What a term of the claim means. Charts list these constructions, and they steer the search. May be repeated
    #[arg(long, value_name = "TERM=MEANING")]
    construe: Vec<String>,
    /// What a chart's caption calls the patent
    #[arg(long, value_name = "TEXT")]
    patent: Option<String>,
    /// The term extractor to read it with
    #[arg(long, value_name = "PLUGIN", default_value = "claims")]
    extractor: String,
}

impl ReadingFlags {
    /// Reads a claim with no index at hand. What these flags add to it is left to [`ClaimInput::amend`].
    pub fn worksheet(&self, context: &Context, input: &ClaimInput) -> Result<Worksheet> {
        Ok(input.worksheet(self.claim.as_ref(), context.sandbox()?, context.console)?)
    }

    pub fn input(&self, context: &Context, words: &[String]) -> Result<ClaimInput> {
        let plain = self.plain.iter().map(|text| context.inputs().code_text(&[text]));
        Ok(ClaimInput {
            claim: self.claim.as_ref().and_then(ClaimChoice::single),
            plain: plain.collect::<Result<_, _>>()?,
            construe: self.construe.clone(),
            patent: self.patent.clone(),
            extractor: self.extractor.clone(),
            ..ClaimInput::new(claim_text(context, words)?)
        })
    }

    /// Whether they add anything to the claim.
    pub fn amends(&self) -> bool {
        !self.plain.is_empty() || !self.construe.is_empty() || self.patent.is_some()
    }
}

#[derive(Args)]
pub struct ElementFlags {
    /// An element's label, such as `1[a]`, or its words
    #[arg(long, value_name = "LABEL|WORDS")]
    element: Option<String>,
    /// The claim that the label is of: itself, @FILE or case:NAME. By default, the one that you charted last
    #[arg(long, value_name = "CLAIM")]
    of: Option<String>,
}

impl ElementFlags {
    /// The elements that may be meant, and the words of the one that is.
    pub fn resolve(&self, context: &Context, case: &Case) -> Result<(KnownElements, Option<String>)> {
        let known = match &self.of {
            Some(claim) => KnownElements::of(&chosen_claims(context, claim, Some(&ClaimChoice::All))?),
            None => KnownElements::in_case(case)?,
        };
        let Some(given) = &self.element else { return Ok((known, None)) };
        let element = known.resolve(&context.inputs().text(&[given])?, context.console)?;
        Ok((known, Some(element)))
    }
}

/// Reads the claim that a flag gives.
pub fn chosen_claims(context: &Context, claim: &str, choice: Option<&ClaimChoice>) -> Result<Worksheet> {
    let text = claim_text(context, &[claim.to_owned()])?;
    let input = ClaimInput { claim: choice.and_then(ClaimChoice::single), ..ClaimInput::new(text) };
    Ok(input.worksheet(choice, context.sandbox()?, context.console)?)
}

/// The text that a command's words stand for: themselves, `@FILE` or `case:NAME`.
fn claim_text(context: &Context, words: &[String]) -> Result<String> {
    let is_users_file = |path: &str| context.options.is_users() && Path::new(path).is_file();
    if let [first, second, ..] = words {
        if first.strip_prefix('@').is_some_and(is_users_file) {
            return Err(Error::WordAfterClaim { word: second.clone(), given_as: "file" });
        } else if first.starts_with(IN_THE_CASE) && context.options.is_users() {
            return Err(Error::WordAfterClaim { word: second.clone(), given_as: "name" });
        }
    }
    let text = context.inputs().text(words)?;
    if let Some(name) = text.strip_prefix(IN_THE_CASE).filter(|name| !name.contains(char::is_whitespace)) {
        // A claim that is put to several indexes is kept in the case of the current one.
        let options = Options { several: Vec::new(), ..context.options.clone() };
        return Ok(Indexes { session: context.session, options: &options }.case()?.claim_named(name)?.worksheet);
    }
    if !text.contains(' ') && is_users_file(&text) {
        context.console.warn(&format!("`{text}` is taken as the claim itself; write \"@{text}\" to read the file"));
    }
    Ok(text)
}

#[derive(Args)]
pub struct ClaimFlags {
    /// The claim, @FILE or case:NAME. A file from `claim restate` or `claim terms --editable` is taken as edited
    #[arg(value_name = "CLAIM", required = true)]
    text: Vec<String>,
    #[command(flatten)]
    pub reading: ReadingFlags,
    /// Add terms in multisect syntax, which a function must hold, may hold (`?`) or must not (`NOT`)
    #[arg(long, value_name = "TERMS")]
    terms: Vec<String>,
    /// The model that picks search terms among the code's own words, or `none`. By default --model, if it has passed
    /// its check
    #[arg(long, value_name = "MODEL")]
    terms_model: Option<String>,
    /// Have the language model read this many of the best functions, and rank them again
    #[arg(long, value_name = "N")]
    pub model_rerank: Option<usize>,
    #[command(flatten)]
    pub model: ModelFlags,
}

impl ClaimFlags {
    /// Reads the claim against an index, with no model's help.
    pub fn prepare(&self, context: &Context, index: &Arc<Index>) -> Result<PreparedClaim> {
        self.prepare_with(context, index, &self.model.without_model(context)?)
    }

    /// The same, but `restater` may restate it.
    pub fn prepare_with(
        &self,
        context: &Context,
        index: &Arc<Index>,
        restater: &Consultation,
    ) -> Result<PreparedClaim> {
        if self.reading.claim.as_ref().is_some_and(|choice| choice.single().is_none()) {
            return Err(Error::SeveralClaims);
        }
        prepare(context, self.input(context)?, index, restater)
    }

    pub fn input(&self, context: &Context) -> Result<ClaimInput> {
        Ok(ClaimInput { terms: self.terms.clone(), ..self.reading.input(context, &self.text)? })
    }

    /// Lets the terms model add words of the code, unless the analyst has edited the terms. Unnamed, that is the main
    /// model, but only if it has passed its check and the claim has no restatement.
    pub fn choose_terms(&self, context: &Context, prepared: &mut PreparedClaim) -> Result<()> {
        if prepared.is_edited {
            return Ok(());
        }
        if self.model.hides_words(context) {
            if self.terms_model.as_deref().is_some_and(|name| name != NONE) {
                context.console.warn("--terms-model is not used with masking, as it would be shown the code's words");
            }
            return Ok(());
        }
        let settings = context.models().settings();
        let named = self.terms_model.clone().or_else(|| settings.value(Key::TermsModel));
        if named.is_none() && !prepared.claim.restatement.is_empty() {
            return Ok(());
        }
        // A model's calls are logged in one index's case, so none chooses terms across several.
        let has_case = context.indexes().current()?.folders().len() == 1;
        let name = named.clone().or_else(|| settings.value(Key::Model)).filter(|name| has_case && name != NONE);
        let chooser = self.model.consult_named(context, name)?;
        if chooser.is_worthwhile() && (named.is_some() || chooser.doubt().is_none()) {
            prepared.choose_terms(&chooser)?;
        }
        Ok(())
    }

    /// The main model, checked to be there if it is to re-rank.
    pub fn consult<'c>(&self, context: &'c Context) -> Result<Consultation<'c>> {
        if self.model_rerank.is_some() { self.model.consult_to_rerank(context) } else { self.model.consult(context) }
    }
}

pub fn prepare(
    context: &Context,
    input: ClaimInput,
    index: &Arc<Index>,
    restater: &Consultation,
) -> Result<PreparedClaim> {
    let words = IndexWords { index: index.clone(), meaning: context.models().meaning(index)?.map(Arc::new) };
    Ok(PreparedClaim::new(input, words, context.options.casing(), restater)?)
}

#[derive(Args)]
pub struct DepthFlags {
    /// Show the model each function's callees too, this many calls deep
    #[arg(long, value_name = "N", default_value_t = 0)]
    with_callees: u32,
    /// Read each function masked as well, and flag verdicts that rest on names, comments or strings
    #[arg(long)]
    cross_check: bool,
}

impl DepthFlags {
    pub fn depth(&self) -> ReadingDepth {
        ReadingDepth { callees: self.with_callees, cross_check: self.cross_check }
    }
}
