use crate::flags::claim::{ClaimFlags, DepthFlags};
use crate::prelude::*;
use clap::{Command, FromArgMatches, ValueEnum};
use inquest_analysis::assess::Verdict;
use inquest_analysis::chart::{Chart, ChartOptions, Citations};
use inquest_analysis::check::ModelStanding;
use inquest_analysis::consultation::Consultation;
use inquest_analysis::inquiry::{ChartRequest, ClaimSearch};
use inquest_case::Review;
use inquest_documents::chart::{Format, terminal};
use inquest_search::naming;
use inquest_session::Options;
use inquest_session::files::ending;
use inquest_session::places::name_of_index;
use inquest_session::settings::NONE;
use std::io::{self, Write};
use std::path::PathBuf;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "claim chart",
    about: "Set each element beside its best evidence, as text, Markdown, CSV, DOCX or HTML",
    policy: Policy::new(Needs::Index, Writes::Output, Callers::Anyone, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum FormatFlag {
    #[value(alias = "txt")]
    Text,
    #[value(alias = "md")]
    Markdown,
    Csv,
    Docx,
    #[value(alias = "htm")]
    Html,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum CitationsFlag {
    All,
    /// All but those that you rejected
    Standing,
    Accepted,
}

#[derive(Args)]
struct Request {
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
    format: Option<FormatFlag>,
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
    method: DepthFlags,
    #[command(flatten)]
    claim: ClaimFlags,
    #[command(flatten)]
    narrowing: Narrowing,
}

#[derive(Serialize)]
struct Response {
    total: usize,
    #[serde(flatten)]
    chart: Chart,
    /// How the model that gave the verdicts did in `model check`.
    model_check: Option<ModelStanding>,
    /// The file that it was written to.
    output: Option<String>,
    #[serde(skip)]
    format: Format,
    #[serde(skip)]
    remarks: Vec<String>,
}

fn run(request: Request, context: &Context) -> Result<Response> {
    // Whatever is wrong with where the chart goes is said before a model spends minutes on it.
    let output = request.output.as_ref().map(|path| context.outputs().destination(path)).transpose()?;
    let format = format(&request)?;
    let model = request.claim.consult(context)?;
    let chart = chart(&request, context, &model)?;

    let mut remarks = Vec::from_iter(model.model_name().map(|_| model.remark()));
    if let Some(path) = &output {
        context.outputs().save(path, |out| out.write_all(&format.write(&chart)?))?;
        remarks.extend(chart.advice().map(str::to_owned));
    }
    let output = output.map(|path| path.display().to_string());
    Ok(Response { total: chart.rows.len(), chart, model_check: model.standing(), output, format, remarks })
}

/// A chart as `claim chart CLAIM --model none` gives it.
pub(super) fn without_model(context: &Context, claim: &str) -> Result<Chart> {
    let matches = Request::augment_args(Command::new("chart")).try_get_matches_from(["chart", "--", claim])?;
    let options = Options { model: Some(NONE.into()), ..context.options.clone() };
    Ok(run(Request::from_arg_matches(&matches)?, &Context { options, ..*context })?.chart)
}

fn chart(request: &Request, context: &Context, model: &Consultation) -> Result<Chart> {
    let code = request.narrowing.open(context)?;
    let graph = code.graph()?;
    let named = naming::functions(code.corpus(), &request.unit, context.options.casing())?;
    let mut prepared;
    if named.is_empty() {
        prepared = request.claim.prepare_with(context, &code.index, model)?;
        request.claim.choose_terms(context, &mut prepared)?;
    } else {
        prepared = request.claim.prepare(context, &code.index)?;
    }
    let mut reviews: Vec<Review> = Vec::new();
    // Several indexes have no one case.
    if code.index.folders().len() == 1 {
        reviews.extend(context.indexes().case()?.table()?.into_values());
    }
    let reranker = context.models().chart_reranker()?;
    let search = ClaimSearch::new(&prepared, &graph, &context.session.magic_table(&[])?, model)?;
    let asked = ChartRequest {
        subject: &name_of_index(&code.index),
        named: &named,
        reviews: &reviews,
        narrowing: request.narrowing.describe(),
        options: options(request),
        depth: request.method.depth(),
    };
    Ok(search.reranked(reranker.as_deref(), request.claim.model_rerank).chart(&asked, &context.session.leads)?)
}

fn options(request: &Request) -> ChartOptions {
    ChartOptions {
        offer: request.offer.map(usize::from),
        read: request.top.max(request.unit.len()),
        citations: match request.citations {
            CitationsFlag::All => Citations::All,
            CitationsFlag::Standing => Citations::Standing,
            CitationsFlag::Accepted => Citations::Accepted,
        },
        withhold_source: request.no_source,
        explain: request.explain,
    }
}

fn format(request: &Request) -> Result<Format> {
    match (request.format, &request.output) {
        (None, Some(path)) => Format::named(&ending(path)).ok_or(Error::UnknownChartFormat),
        (None, None) | (Some(FormatFlag::Text), _) => Ok(Format::Text),
        (Some(FormatFlag::Markdown), _) => Ok(Format::Markdown),
        (Some(FormatFlag::Csv), _) => Ok(Format::Csv),
        (Some(FormatFlag::Html), _) => Ok(Format::Html),
        (Some(FormatFlag::Docx), Some(_)) => Ok(Format::Docx),
        (Some(FormatFlag::Docx), None) => Err(Error::DocxWithoutFile),
    }
}

impl Render for Response {
    fn render(&self, page: &mut Page) {
        if let Some(path) = &self.output {
            page.line(Look::Plain, format!("Wrote {path}. {}", self.chart.summary));
        } else if self.format == Format::Text {
            terminal::render(&self.chart, page);
        } else {
            let bytes = self.format.write(&self.chart).unwrap_or_default();
            page.verbatim(&String::from_utf8_lossy(&bytes).replace("\r\n", "\n"));
        }
    }

    fn document(&self, ending: &str) -> Option<io::Result<Vec<u8>>> {
        Some(Format::named(ending)?.write(&self.chart))
    }

    fn is_empty(&self) -> bool {
        self.chart.files.is_empty() && self.chart.rows.iter().all(|row| row.verdict == Verdict::Unassessed)
    }

    fn remarks(&self) -> Vec<String> {
        self.remarks.clone()
    }
}
