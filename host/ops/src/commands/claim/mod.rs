//! The claim commands, and what they share: reading a claim against an index, and setting up its search.

pub mod analyze;
pub mod chart;
pub mod chart_text;
mod restate;
mod review;
mod save;
pub mod search;
mod source;
mod terms;

use super::collection::Across;
use super::model::{ModelFlags, Sitting};
use crate::meaning::Meaning;
use crate::report::boxed;
use crate::{Context, Report, Result};
use clap::{Args, Subcommand};
use inquest_analysis::check::Standing;
use inquest_analysis::claim::{Claim, Extractor, Worksheet};
use inquest_analysis::search::{Found, Searcher};
use inquest_analysis::steer;
use inquest_graph::Graph;
use inquest_index::Index;
use inquest_models::Embedder;
use inquest_search::rank::Ranking;
use inquest_search::rank::weights::MAGIC_IN_CLAIM;
use inquest_search::{Corpus, Filter, multisect, vocabulary};
use inquest_syntax::{Element, Interrupt, Neighbour, Vocabulary};
use serde::Serialize;
use source::ReadingFlags;
use std::sync::Arc;

#[derive(Subcommand, Debug)]
pub enum Operation {
    /// Have a claim said again in a programmer's words, which finds far better code. It needs no index
    #[command(after_help = restate::HOW)]
    Restate(restate::Request),
    /// Keep a claim in the case, so that `case:NAME` stands for it; or correct its restatement
    Save(save::Request),
    /// Show a claim's elements, and the terms drawn from them
    Terms(terms::Request),
    /// Rank functions for a claim
    Search(Across<search::Request>),
    /// Have the language model read the best functions, element by element
    Analyze(analyze::Request),
    /// Set each element beside its best evidence, as text, Markdown, CSV, DOCX or HTML
    Chart(chart::Request),
    /// Accept or reject lines as evidence for an element. Charts follow these decisions, and learn from them
    Review(review::Request),
}

impl Operation {
    pub fn run(self, context: &Context) -> Result<Box<dyn Report>> {
        match self {
            Self::Restate(request) => boxed(request.run(context)),
            Self::Save(request) => request.run(context),
            Self::Terms(request) => boxed(request.run(context)),
            Self::Search(Across { request, .. }) => boxed(request.run(context)),
            Self::Analyze(request) => boxed(request.run(context)),
            Self::Chart(request) => boxed(request.run(context)),
            Self::Review(request) => boxed(request.run(context)),
        }
    }

    /// Whether it leaves the case and the analyst's claim files as they are.
    pub fn only_reads(&self) -> bool {
        !matches!(self, Self::Restate(_) | Self::Save(_) | Self::Review(_))
    }
}

#[derive(Args, Clone, Debug)]
pub struct ClaimText {
    /// The claim, @FILE or case:NAME. A file from `claim restate` or `claim terms --editable` is taken as edited
    #[arg(value_name = "CLAIM", required = true)]
    text: Vec<String>,
    #[command(flatten)]
    reading: ReadingFlags,
    /// Add terms in multisect syntax, which a function must hold, may hold (`?`) or must not (`NOT`)
    #[arg(long, value_name = "TERMS")]
    terms: Vec<String>,
    /// The model that picks search terms among the code's own words, or `none`. By default --model, if it has passed
    /// its check
    #[arg(long, value_name = "MODEL")]
    terms_model: Option<String>,
    /// Have the language model read this many of the best functions, and rank them again
    #[arg(long, value_name = "N")]
    model_rerank: Option<usize>,
    #[command(flatten)]
    pub model: ModelFlags,
}

/// A term extractor's view of the index. A damaged index is reported by the search that follows.
pub struct IndexWords {
    index: Arc<Index>,
    meaning: Option<Arc<Meaning>>,
}

impl IndexWords {
    pub fn new(index: &Arc<Index>, meaning: Option<Arc<Meaning>>) -> Self {
        Self { index: index.clone(), meaning }
    }
}

impl Vocabulary for IndexWords {
    fn total(&self) -> u32 {
        self.index.unit_count() as u32
    }

    fn frequency(&self, word: &str) -> u32 {
        vocabulary::frequency(&self.index, word).unwrap_or(0)
    }

    fn nearest(&self, words: &str, limit: usize) -> Vec<Neighbour> {
        let corpus = Corpus { index: &self.index, filter: &Filter::default(), interrupt: &Interrupt::default() };
        self.meaning
            .as_ref()
            .and_then(|meaning| vocabulary::nearest(corpus, meaning.semantics(), words, limit).ok())
            .unwrap_or_default()
    }
}

/// What a model may do for a claim that the analyst has neither restated nor edited.
#[derive(Clone, Copy, PartialEq)]
enum Help {
    Nothing,
    PickTerms,
    /// Or pick terms, where it may not restate.
    Restate,
}

/// A claim that has been read, and all that its search needs.
struct Prepared {
    claim: Claim,
    meaning: Option<Arc<Meaning>>,
    added: Vec<multisect::Term>,
    given: Given,
    /// What read the claim.
    source: String,
    chosen: Option<Chosen>,
}

/// A claim as arguments, for the next command that is to read it in the same way.
#[derive(Clone, Serialize)]
struct Given {
    text: String,
    claim: Option<u32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    plain: Vec<String>,
    terms: Vec<String>,
    extractor: String,
}

/// The words of the code that a model picked for the claim.
#[derive(Clone, Serialize)]
struct Chosen {
    model: String,
    words: Vec<String>,
}

impl ClaimText {
    fn prepare(&self, context: &Context, index: &Arc<Index>, help: Help) -> Result<Prepared> {
        let text = source::claim_text(context, &self.text)?;
        let meaning = context.meaning(index)?.map(Arc::new);
        let words = Arc::new(IndexWords::new(index, meaning.clone()));
        let plugin = &self.reading.extractor;
        let extractor = Extractor { sandbox: context.sandbox()?, plugin, vocabulary: words.clone() };

        let (mut sheet, was_worksheet) = self.reading.split(context, &text, &extractor)?;
        let is_edited = was_worksheet && sheet.has_terms();
        let plain = self.reading.plain_texts(context)?;
        sheet.set_plain(&plain)?;
        if help == Help::Restate && !sheet.is_restated() {
            self.restate(context, &mut sheet)?;
        }
        let mut claim = Claim::from_worksheet(&sheet, &extractor)?;
        let may_pick_terms = help != Help::Nothing && !is_edited;
        let chosen = if may_pick_terms { self.choose_terms(context, &mut claim, &words)? } else { None };

        Ok(Prepared {
            claim,
            meaning,
            added: multisect::Term::parse_all(&self.terms.join("\n"), context.options.case_sensitive)?,
            given: Given {
                text,
                claim: self.reading.claim,
                plain,
                terms: self.terms.clone(),
                extractor: plugin.clone(),
            },
            source: if is_edited { "as edited".into() } else { format!("the {plugin} plugin") },
            chosen,
        })
    }

    /// Only a model that has passed its check may steer the search unasked.
    fn restate(&self, context: &Context, sheet: &mut Worksheet) -> Result<()> {
        let sitting = self.model.sitting(context)?;
        let Some(name) = sitting.name().filter(|_| sitting.standing() == Some(Standing::Passed)) else { return Ok(()) };
        context.console.note(&format!("{name} is restating the claim"));
        let source = restate::by(name, Standing::Passed);
        sitting.examine(|examiner| inquest_analysis::restate::by_model(examiner, sheet, &source)).map(drop)
    }

    fn choose_terms(&self, context: &Context, claim: &mut Claim, words: &IndexWords) -> Result<Option<Chosen>> {
        if self.model.is_masking() {
            if self.terms_model.as_deref().is_some_and(|name| name != "none") {
                context.console.warn("--terms-model is not used with masking, as it would be shown the code's words");
            }
            return Ok(None);
        }
        let named = self.terms_model.clone().or_else(|| context.setting(crate::settings::Key::TermsModel));
        if named.is_none() && !claim.restatement.is_empty() {
            return Ok(None);
        }
        let sitting = self.model.terms_sitting(context, named.clone())?;
        let is_doubted = sitting.standing().is_some_and(|standing| standing != Standing::Passed);
        if !sitting.is_worthwhile() || (named.is_none() && is_doubted) {
            return Ok(None);
        }
        if let Some(name) = sitting.name() {
            context.console.note(&format!("{name} is choosing search terms"));
        }
        let mut chosen = Vec::new();
        for element in &mut claim.reading.elements {
            chosen.extend(
                sitting.examine(|examiner| steer::choose_terms(examiner, element, words, &sitting.masking.words))?,
            );
        }
        chosen.sort();
        chosen.dedup();
        Ok(sitting.name().map(|name| Chosen { model: name.to_owned(), words: chosen }))
    }

    /// Ranks functions for the whole claim.
    fn search(
        &self,
        context: &Context,
        searcher: &Searcher,
        reranker: Option<&dyn Embedder>,
        wanted: usize,
    ) -> Result<Found> {
        let mut found = searcher.whole(reranker, wanted)?;
        self.rerank(context, searcher.graph, &mut found.ranking, searcher.claim.elements())?;
        Ok(found)
    }

    fn rerank(&self, context: &Context, graph: &Graph, ranking: &mut Ranking, elements: &[Element]) -> Result<()> {
        let query = elements.iter().map(|element| element.text.as_str()).collect::<Vec<_>>().join("; ");
        self.model_rerank.map_or(Ok(()), |best| self.model.sitting(context)?.rerank(graph, ranking, &query, best))
    }

    fn describe_search(&self, prepared: &Prepared, reranker: Option<&dyn Embedder>, sitting: &Sitting) -> String {
        let mut search = "keywords".to_owned();
        if let Some(meaning) = &prepared.meaning {
            search += &format!(" and vectors from {}", meaning.semantics().embedder.name());
        }
        let by_model = sitting.name().filter(|_| self.model_rerank.is_some());
        for name in reranker.map(Embedder::name).into_iter().chain(by_model) {
            search += &format!(", re-ranked by {name}");
        }
        search
    }
}

impl Prepared {
    /// Where the elements and terms came from.
    fn describe(&self) -> String {
        let chosen = self.chosen.as_ref().map(|it| format!(", with words chosen by {}", it.model));
        let added = (!self.added.is_empty()).then(|| format!(", and {}", self.added_terms()));
        format!("{}{}{}", self.source, chosen.unwrap_or_default(), added.unwrap_or_default())
    }

    /// In multisect syntax.
    fn added_terms(&self) -> String {
        let added = self.added.iter().map(|term| ["", "?", "NOT "][term.role as usize].to_owned() + &term.text);
        added.collect::<Vec<_>>().join(";")
    }

    fn searcher<'s, 'g>(&'s self, context: &Context, graph: &'s Graph<'g>) -> Result<Searcher<'s, 'g>> {
        let hints = context
            .magic_hints(graph, &self.claim.weighty_words(), |share| (share >= MAGIC_IN_CLAIM).then_some(1.0))?;
        let semantics = self.meaning.as_ref().map(|meaning| meaning.semantics());
        Ok(Searcher::new(graph, &self.claim, semantics, &self.added, hints)?)
    }
}
