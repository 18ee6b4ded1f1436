//! `claim chart`: each element beside its best evidence.

use super::analyze::{MethodFlags, named};
use super::{ClaimText, Help, Prepared, chart_text};
use crate::commands::model::Sitting;
use crate::listing::Narrowing;
use crate::session::LeadsKey;
use crate::{Context, Error, Invocation, Look, Operation, Page, Render, Result};
use clap::{Args, ValueEnum};
use inquest_analysis::assess::Verdict;
use inquest_analysis::chart::{Chart, Charting, Citations, Leads, Row, Wishes};
use inquest_analysis::check::Standing;
use inquest_analysis::quote::Quoter;
use inquest_analysis::search::Searcher;
use inquest_case::Review;
use inquest_documents::chart as formats;
use inquest_index::Index;
use serde::Serialize;
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Format {
    #[value(alias = "txt")]
    Text,
    #[value(alias = "md")]
    Markdown,
    Csv,
    Docx,
    #[value(alias = "htm")]
    Html,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum CitationsFlag {
    All,
    /// All but those that you rejected
    Standing,
    Accepted,
}

#[derive(Args, Debug)]
pub struct Request {
    /// How many functions each row offers [default: 3]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    offer: Option<u16>,
    /// How many of each row's functions a model reads, if it has passed its check. Any other reads the first
    #[arg(long, visible_alias = "limit", value_name = "N", default_value_t = 2)]
    top: usize,
    /// Chart only this function instead of searching; may be repeated
    #[arg(long)]
    unit: Vec<String>,
    /// By default, what the ending of --output says, or else text
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Write the chart to this file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Cite names and line numbers only, with no source text and none of the model's words
    #[arg(long)]
    no_source: bool,
    /// Which citations to show, by your decisions in `claim review` or the viewer
    #[arg(long, value_enum, default_value = "standing")]
    citations: CitationsFlag,
    /// Show what each function's score is made of, in text and JSON
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    method: MethodFlags,
    #[command(flatten)]
    claim: ClaimText,
    #[command(flatten)]
    narrowing: Narrowing,
}

#[derive(Serialize)]
pub struct Charted {
    total: usize,
    #[serde(flatten)]
    chart: Chart,
    /// How the model that gave the verdicts did in `model check`.
    model_check: Option<Standing>,
    /// The file that it was written to.
    output: Option<String>,
    #[serde(skip)]
    format: Format,
    #[serde(skip)]
    remarks: Vec<String>,
}

/// Some rows of a claim's chart, as `claim chart CLAIM` gives them without a model.
pub fn rows_of(context: &Context, claim: &str, positions: &[usize]) -> Result<Vec<Row>> {
    let words = ["claim", "chart", "--model=none", "--", claim].map(String::from);
    let Invocation { operation: Operation::Claim(super::Operation::Chart(request)), options } =
        Invocation::from_words(&words)?
    else {
        return Ok(Vec::new());
    };
    let rows = request.run(&Context { options: options.over(&context.options), ..*context })?.chart.rows;
    Ok(rows.into_iter().enumerate().filter(|(position, _)| positions.contains(position)).map(|(_, row)| row).collect())
}

impl Request {
    pub fn run(mut self, context: &Context) -> Result<Charted> {
        self.output = self.output.map(|path| context.destination(&path)).transpose()?;
        let index = context.index()?;
        let format = self.format()?;
        let sitting = self.claim.model.sitting(context)?;
        let chart = self.chart(context, &index, &sitting)?;

        let mut remarks = Vec::from_iter(sitting.name().map(|_| sitting.remark()));
        if self.output.is_some() {
            remarks.extend(chart.advice().map(str::to_owned));
        }
        let charted = Charted {
            total: chart.rows.len(),
            chart,
            model_check: sitting.standing(),
            output: self.output.as_ref().map(|path| path.display().to_string()),
            format,
            remarks,
        };
        if let Some(path) = &self.output {
            context.save(path, |out| out.write_all(&charted.bytes(format)?))?;
        }
        Ok(charted)
    }

    fn chart(&self, context: &Context, index: &Arc<Index>, sitting: &Sitting) -> Result<Chart> {
        let filter = self.narrowing.filter(context, index)?;
        let graph = context.graph(context.corpus(index, &filter))?;
        let named = named(context, graph.corpus, &self.unit)?;
        let prepared =
            self.claim.prepare(context, index, if named.is_empty() { Help::Restate } else { Help::Nothing })?;
        let searcher = prepared.searcher(context, &graph)?;
        let leads = self.leads(context, index, &prepared, &searcher)?;
        let reranker = context.chart_reranker()?;
        // Several indexes have no one case.
        let has_case = index.folders().len() == 1;
        let reviews: Vec<Review> = if has_case { context.case()?.table()?.into_values().collect() } else { Vec::new() };

        let charting = Charting {
            searcher: &searcher,
            leads: &leads,
            reranker: reranker.as_deref(),
            named: &named,
            reviews: &reviews,
            wishes: self.wishes(),
        };
        let mut chart = if sitting.is_worthwhile() {
            let quoter = Quoter::new(&leads.lexicon);
            self.method.examine(sitting, &searcher, &quoter, |examination| charting.chart(Some(examination)))?
        } else {
            charting.chart(None)?
        };

        let search = if named.is_empty() {
            self.claim.describe_search(&prepared, reranker.as_deref(), sitting)
        } else {
            "none; the functions were named".into()
        };
        chart.title = format!("Claim chart: {}", crate::places::name_of_index(index));
        chart.provenance.splice(..0, self.provenance(index, &prepared, search, sitting));
        Ok(chart)
    }

    /// The viewer charts again after each decision, and the leads do not depend on those.
    fn leads(
        &self,
        context: &Context,
        index: &Arc<Index>,
        prepared: &Prepared,
        searcher: &Searcher,
    ) -> Result<Arc<Leads>> {
        let find = || Ok(Leads::find(searcher, self.claim.search(context, searcher, None, 0)?)?);
        if self.claim.model_rerank.is_some() {
            return find().map(Arc::new);
        }
        let embedder = prepared.meaning.as_ref().map(|meaning| meaning.semantics().embedder.key());
        let settings = (self.narrowing.describe(), prepared.added_terms(), context.options.case_sensitive, embedder);
        let key =
            LeadsKey { index: Arc::downgrade(index), claim: prepared.claim.clone(), settings: format!("{settings:?}") };
        context.session.leads(key, find)
    }

    fn wishes(&self) -> Wishes {
        Wishes {
            offer: self.offer.map(usize::from),
            read: self.top.max(self.unit.len()),
            citations: match self.citations {
                CitationsFlag::All => Citations::All,
                CitationsFlag::Standing => Citations::Standing,
                CitationsFlag::Accepted => Citations::Accepted,
            },
            withhold_source: self.no_source,
            explain: self.explain,
        }
    }

    /// Whatever is wrong with where the chart goes is said before a model spends minutes on it.
    fn format(&self) -> Result<Format> {
        let Some(path) = &self.output else {
            return self.format.map_or(Ok(Format::Text), |it| {
                (it != Format::Docx).then_some(it).ok_or(Error::Usage("a DOCX chart needs --output FILE".into()))
            });
        };
        let by_ending = || Format::from_str(path.extension()?.to_str()?, true).ok();
        self.format
            .or_else(by_ending)
            .ok_or_else(|| Error::Usage("end --output in .html, .docx, .md, .csv or .txt, or give --format".into()))
    }

    fn provenance(
        &self,
        index: &Index,
        prepared: &Prepared,
        search: String,
        sitting: &Sitting,
    ) -> Vec<(String, String)> {
        let sources: Vec<_> = index.manifest().sources.iter().map(|source| source.root.display().to_string()).collect();
        let masking =
            if sitting.masking.maskers.is_empty() { "none".into() } else { sitting.masking.maskers.join(", ") };
        let MethodFlags { with_callees, cross_check } = self.method;
        let settings = format!(
            "temperature {}; masking: {masking}; callee depth {with_callees}; cross-check {}",
            sitting.flags.temperature,
            if cross_check { "on" } else { "off" }
        );
        let facts = [
            ("Tool", Some(format!("Inquest {}", env!("CARGO_PKG_VERSION")))),
            ("Sources", Some(sources.join("; "))),
            ("Narrowed to", self.narrowing.describe()),
            ("Terms", Some(prepared.describe())),
            ("Search", Some(search)),
            ("Model", Some(sitting.name().unwrap_or("none").to_owned())),
            ("Model SHA-256", sitting.sha256().map(str::to_owned)),
            ("Settings", sitting.name().map(|_| settings)),
            ("Model check", sitting.standing().map(|standing| format!("It {}", standing.describe()))),
        ];
        facts.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))).collect()
    }
}

impl Charted {
    fn bytes(&self, format: Format) -> std::io::Result<Vec<u8>> {
        Ok(match format {
            Format::Markdown => formats::to_markdown(&self.chart).into_bytes(),
            Format::Html => formats::to_html(&self.chart).into_bytes(),
            Format::Csv => formats::to_csv(&self.chart)?,
            Format::Docx => formats::to_docx(&self.chart)?,
            Format::Text => {
                let mut page = Page::new(false);
                chart_text::render(&self.chart, &mut page);
                page.into_text().into_bytes()
            }
        })
    }
}

impl Render for Charted {
    fn render(&self, page: &mut Page) {
        if let Some(path) = &self.output {
            page.line(Look::Plain, format!("Wrote {path}. {}", self.chart.summary));
        } else if self.format == Format::Text {
            chart_text::render(&self.chart, page);
        } else {
            page.verbatim(&String::from_utf8_lossy(&self.bytes(self.format).unwrap_or_default()).replace("\r\n", "\n"));
        }
    }

    fn document(&self, ending: &str) -> Option<std::io::Result<Vec<u8>>> {
        Some(self.bytes(Format::from_str(ending, true).ok()?))
    }

    fn is_empty(&self) -> bool {
        self.chart.files.is_empty() && self.chart.rows.iter().all(|row| row.verdict == Verdict::Unassessed)
    }

    fn remarks(&self) -> Vec<String> {
        self.remarks.clone()
    }
}
