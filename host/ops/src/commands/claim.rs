//! What the claim commands share: reading a claim, and setting up its search. Also `claim terms`.

use super::model::{ModelFlags, Sitting};
use crate::listing::{Citation, Heading};
use crate::meaning::Meaning;
use crate::{Context, Look, Page, Render, Result};
use clap::Args;
use inquest_analysis::claim::{Attempt, Searcher, Tier};
use inquest_analysis::evidence::Sign;
use inquest_analysis::{steer, worksheet};
use inquest_graph::Graph;
use inquest_index::{Index, words};
use inquest_search::rank::Ranking;
use inquest_search::rank::weights::MAGIC_IN_CLAIM;
use inquest_search::{Corpus, Filter, multisect, vocabulary};
use inquest_syntax::{Element, ElementFlag, Interrupt, Lines, Neighbour, Reading, Vocabulary};
use serde::Serialize;
use std::sync::Arc;

#[derive(Args, Clone, Debug)]
pub struct ClaimText {
    /// The claim, or @FILE. A file from `claim terms --editable` is taken as edited
    #[arg(value_name = "CLAIM", required = true)]
    text: Vec<String>,
    /// Which claim of a text that holds several. A dependent claim brings its parents' elements with it
    #[arg(long, value_name = "N")]
    claim: Option<u32>,
    /// Add terms in multisect syntax, which a function must hold, may hold (`?`) or must not (`NOT`)
    #[arg(long, value_name = "TERMS")]
    terms: Vec<String>,
    /// The term extractor to read it with
    #[arg(long, value_name = "PLUGIN", default_value = "claims")]
    pub extractor: String,
    /// The model that picks search terms among the code's own words, or `none`. By default, --model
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

/// A claim that has been read, and all that its search needs.
pub struct Prepared {
    pub reading: Reading,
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
    /// A model adds terms only if `will_search`, and never to a claim that the analyst has edited.
    pub fn prepare(&self, context: &Context, index: &Arc<Index>, will_search: bool) -> Result<Prepared> {
        if self.text.len() > 1
            && self.text[0].starts_with('@')
            && std::path::Path::new(&self.text[0][1..]).is_file()
            && context.door.is_trusted()
        {
            return Err(crate::Error::Usage(format!(
                "`{}` follows the claim's file; name a function with --unit",
                self.text[1]
            )));
        }
        let (text, meaning) = (context.text(&self.text)?, context.meaning(index)?.map(Arc::new));
        if !text.contains(' ') && std::path::Path::new(&text).is_file() {
            context.console.warn(&format!("`{text}` is taken as the claim itself; write @{text} to read the file"));
        }
        let (sandbox, words) = (context.sandbox()?, Arc::new(IndexWords::new(index, meaning.clone())));
        let extract = |text: &str, settings: &[(String, String)]| {
            sandbox.extract_terms(&self.extractor, text, settings, words.clone())
        };
        let terms_of =
            |text: &str| Ok(extract(text, &[])?.elements.into_iter().flat_map(|element| element.terms).collect());
        let edited = worksheet::read(&text, &terms_of)?;
        let is_edited = edited.is_some();
        let mut reading = match edited {
            Some(edited) => edited,
            None => extract(
                &text,
                &self.claim.iter().map(|number| ("claim".to_owned(), number.to_string())).collect::<Vec<_>>(),
            )?,
        };
        reading.remarks.iter().for_each(|remark| context.console.note(remark));
        let added = multisect::Term::parse_all(&self.terms.join("\n"), context.options.case_sensitive)?;
        let chosen = if will_search && !is_edited { self.choose_terms(context, &mut reading, &words)? } else { None };
        let source = if is_edited { "as edited".into() } else { format!("the {} plugin", self.extractor) };
        let given = Given { text, claim: self.claim, terms: self.terms.clone(), extractor: self.extractor.clone() };
        Ok(Prepared { reading, meaning, added, given, source, chosen })
    }

    fn choose_terms(&self, context: &Context, reading: &mut Reading, words: &IndexWords) -> Result<Option<Chosen>> {
        if self.model.is_masking() {
            if self.terms_model.as_deref().is_some_and(|name| name != "none") {
                context.console.warn("--terms-model is not used with masking, as it would be shown the code's words");
            }
            return Ok(None);
        }
        let (sitting, mut chosen) = (self.model.terms_sitting(context, self.terms_model.as_deref())?, Vec::new());
        if let Some(name) = sitting.name() {
            context.console.note(&format!("{name} is choosing search terms"));
        }
        for element in reading.elements.iter_mut().filter(|_| sitting.is_worthwhile()) {
            chosen.extend(
                sitting.examine(|examiner| steer::choose_terms(examiner, element, words, &sitting.masking.words))?,
            );
        }
        chosen.sort();
        chosen.dedup();
        Ok(sitting.name().map(|name| Chosen { model: name.to_owned(), words: chosen }))
    }

    /// Ranks functions for the whole claim.
    pub fn search(
        &self,
        context: &Context,
        graph: &Graph,
        prepared: &Prepared,
        wanted: usize,
    ) -> Result<(Ranking, Vec<Attempt>)> {
        let (mut ranking, attempts) =
            prepared.with_searcher(context, graph, wanted, |searcher| searcher.whole(&prepared.reading))?;
        self.rerank(context, graph, &mut ranking, &prepared.reading.elements)?;
        Ok((ranking, attempts))
    }

    pub fn rerank(&self, context: &Context, graph: &Graph, ranking: &mut Ranking, elements: &[Element]) -> Result<()> {
        let query = elements.iter().map(|element| element.text.as_str()).collect::<Vec<_>>().join("; ");
        self.model_rerank.map_or(Ok(()), |best| self.model.sitting(context)?.rerank(graph, ranking, &query, best))
    }

    pub fn describe_search(
        &self,
        context: &Context,
        prepared: &Prepared,
        sitting: &Sitting,
        named: &[String],
    ) -> Result<String> {
        if !named.is_empty() {
            return Ok("none; the functions were named".into());
        }
        let vectors =
            prepared.meaning.as_ref().map(|it| format!(" and vectors from {}", it.semantics().embedder.name()));
        let by_model = sitting.name().filter(|_| self.model_rerank.is_some()).map(str::to_owned);
        let rerankers = context.reranker()?.map(|it| it.name().to_owned()).into_iter().chain(by_model);
        Ok(format!(
            "keywords{}{}",
            vectors.unwrap_or_default(),
            rerankers.map(|name| format!(", re-ranked by {name}")).collect::<String>()
        ))
    }
}

impl Prepared {
    /// Where the elements and terms came from.
    pub fn describe(&self) -> String {
        let chosen = self.chosen.as_ref().map(|it| format!(", with words chosen by {}", it.model));
        let added = (!self.added.is_empty()).then(|| format!(", and {}", self.read().terms.added));
        format!("{}{}{}", self.source, chosen.unwrap_or_default(), added.unwrap_or_default())
    }

    pub fn with_searcher<T>(
        &self,
        context: &Context,
        graph: &Graph,
        wanted: usize,
        work: impl FnOnce(&Searcher) -> inquest_analysis::Result<T>,
    ) -> Result<T> {
        let (semantics, reranker) = (self.meaning.as_ref().map(|meaning| meaning.semantics()), context.reranker()?);
        let terms = self.reading.elements.iter().flat_map(|element| &element.terms);
        let words: Vec<String> =
            terms.filter(|term| term.weight >= 1.0 && !term.text.contains(' ')).map(|term| term.text.clone()).collect();
        let hints = context.magic_hints(graph, &words, |share| (share >= MAGIC_IN_CLAIM).then_some(1.0))?;
        Ok(work(&Searcher {
            graph,
            semantics,
            reranker: reranker.as_deref(),
            added: &self.added,
            hints: &hints,
            wanted,
        })?)
    }

    pub fn read(&self) -> Read {
        let added = self.added.iter().map(|term| ["", "?", "NOT "][term.role as usize].to_owned() + &term.text);
        let Reading { elements, tight, broad, .. } = self.reading.clone();
        Read {
            claim: self.given.clone(),
            elements,
            terms: TermLists { tight, broad, added: added.collect::<Vec<_>>().join(";"), chosen: self.chosen.clone() },
            worksheet: None,
        }
    }
}

/// How a claim was read.
#[derive(Serialize)]
pub struct Read {
    claim: Given,
    elements: Vec<Element>,
    terms: TermLists,
    #[serde(skip_serializing_if = "Option::is_none")]
    worksheet: Option<String>,
}

#[derive(Serialize)]
struct TermLists {
    tight: String,
    broad: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    added: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    chosen: Option<Chosen>,
}

impl Render for Read {
    fn render(&self, page: &mut Page) {
        if let Some(worksheet) = &self.worksheet {
            page.verbatim(worksheet);
            return;
        }
        for element in &self.elements {
            let flags = element
                .flags
                .iter()
                .filter(|&&flag| flag != ElementFlag::Preamble)
                .map(|flag| format!(" [{}]", flag.name()));
            let text = element.text.clone() + &flags.collect::<String>();
            page.put(Look::Heading, format!("{:8}", element.label)).paragraph(8, Look::Plain, &text);
        }
        for (label, terms) in [("TIGHT", &self.terms.tight), ("BROAD", &self.terms.broad)] {
            let terms = if terms.is_empty() { "(none)" } else { terms };
            page.put(Look::Heading, format!("{label:8}")).line(Look::Plain, terms);
        }
        if let Some(Chosen { model, words }) = &self.terms.chosen {
            page.put(Look::Heading, "CHOSEN  ").paragraph(8, Look::Plain, &format!("{} (by {model})", words.join(" ")));
        }
        if !self.terms.added.is_empty() {
            page.put(Look::Heading, "ADDED   ").line(Look::Plain, &self.terms.added);
        }
    }
}

#[derive(Args, Debug)]
pub struct TermsRequest {
    #[command(flatten)]
    claim: ClaimText,
    /// Print them as a file to edit and give back in place of the claim
    #[arg(long)]
    editable: bool,
}

impl TermsRequest {
    pub fn run(self, context: &Context) -> Result<Read> {
        let prepared = self.claim.prepare(context, &context.index()?, true)?;
        Ok(Read { worksheet: self.editable.then(|| worksheet::write(&prepared.reading)), ..prepared.read() })
    }
}

#[derive(Serialize)]
pub struct Searched {
    #[serde(flatten)]
    pub read: Read,
    pub attempts: Vec<Attempt>,
}

impl Heading for Searched {
    fn render(&self, page: &mut Page) {
        self.read.render(page);
        for Attempt { tier, tried, passed } in &self.attempts {
            let test = match tier {
                Tier::Tight => "hold every TIGHT term",
                Tier::Broad => "hold every BROAD term",
                Tier::Files => "lie in whole files that hold every BROAD term",
            };
            let next = match (tier, passed) {
                (_, 1..) => "they rank higher",
                (Tier::Tight, 0) => "falling back to BROAD",
                (Tier::Broad, 0) => "falling back to whole files",
                (Tier::Files, 0) => "the ranking stands",
            };
            page.plain(" ".repeat(8))
                .line(Look::Faint, format!("{passed} of the {tried} best functions {test}; {next}"));
        }
        page.end();
    }
}

pub fn files_remark(paths: &[String]) -> Option<String> {
    const SHOWN: usize = 10;
    let more = if paths.len() > SHOWN { format!(" and {} more", paths.len() - SHOWN) } else { String::new() };
    let shown = paths[..paths.len().min(SHOWN)].join(", ");
    (!paths.is_empty()).then(|| {
        format!("The claim's words stand outside functions in: {shown}{more}. `analyze FILE` reads a whole file.")
    })
}

/// A line from the index, with the identifiers that hold a sign's words marked.
pub fn cite(lines: &Lines, sign: &Sign) -> Citation {
    let text = lines.text(sign.line);
    let holds_word = |identifier: &str| words::words(identifier).iter().any(|word| sign.words.contains(word));
    let marks =
        words::identifiers(text).filter(|(_, identifier)| holds_word(identifier)).map(|(at, it)| at..at + it.len());
    Citation { line: sign.line, text: text.to_owned(), marks: marks.collect() }
}
