use crate::context::Code;
use crate::flags::claim::{ClaimFlags, DepthFlags, prepare};
use crate::flags::document::{CaptionFlags, FontFlags, LACKS_CHARACTERS};
use crate::prelude::*;
use clap::{Command, FromArgMatches, ValueEnum};
use inquest_analysis::chart::{self, Chart, ChartOptions, Citations, FinalChart, SourceText};
use inquest_analysis::claim::Worksheet;
use inquest_analysis::consultation::Consultation;
use inquest_analysis::inquiry::{ChartRequest, ClaimInput, ClaimSearch};
use inquest_case::{Case, Casework, ChartedClaim};
use inquest_documents::chart::Format;
use inquest_results::rows::charts::{ChartReport, MadeChart};
use inquest_search::naming;
use inquest_session::files::ending;
use inquest_session::places::name_of_index;
use inquest_session::settings::NONE;
use inquest_session::{Caller, Options};
use std::io::Write;
use std::path::PathBuf;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "claim chart",
    about: "Set each element beside its best evidence, as text, Markdown, CSV, XLSX, DOCX, PDF or HTML",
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
    Xlsx,
    Docx,
    Pdf,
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
    /// Give only what you have accepted and written, for serving. It names the open rows and the lapsed citations
    #[arg(long = "final", conflicts_with_all = ["offer", "unit", "citations", "explain", "terms", "model_rerank"])]
    is_final: bool,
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
    fonts: FontFlags,
    #[command(flatten)]
    method: DepthFlags,
    #[command(flatten)]
    claim: ClaimFlags,
    #[command(flatten)]
    narrowing: Narrowing,
    #[command(flatten)]
    caption: CaptionFlags,
}

fn run(request: Request, context: &Context) -> Result<ChartReport> {
    // Whatever is wrong with where the chart goes is said before a model spends minutes on it.
    let output = request.output.as_ref().map(|path| context.outputs().destination(path)).transpose()?;
    let format = format(&request)?;
    let fonts = request.fonts.fonts()?;
    let input = request.claim.input(context)?;
    let code = request.narrowing.open(context)?;
    // Several indexes have no one case.
    let case = (code.index.folders().len() == 1).then(|| context.indexes().case()).transpose()?;
    let work = casework(&request, context, case.as_ref())?;

    let mut remarks = Vec::new();
    let (sheet, chart) = if request.is_final {
        if request.narrowing.describe().is_some() || request.claim.model.hides_words(context) {
            return Err(Error::NotForFinalChart);
        }
        let sheet = amended(&request, context, &input)?;
        let source = if request.no_source { SourceText::Withheld } else { SourceText::Quoted };
        let chart = FinalChart::new(&code.index, &sheet, &work, source);
        (sheet, MadeChart::Final(chart))
    } else {
        let model = request.claim.consult(context)?;
        let (sheet, mut chart) =
            Charter { request: &request, context, code: &code, work: &work, model: &model }.all(input)?;
        chart.annotate(&code.index, &sheet, &work);
        remarks.extend(model.model_name().map(|_| model.remark()));
        (sheet, MadeChart::Working { chart, model_check: model.standing() })
    };
    if let Some(case) = case.filter(|case| context.options.is_users() && case.is_writable()) {
        case.remember_charted(ChartedClaim { elements: sheet.labelled_elements() })?;
    }
    if let Some(path) = &output {
        let written = format.write_with(chart.as_any(), &fonts).map_err(Error::Document)?;
        context.outputs().save(path, |out| out.write_all(&written.bytes))?;
        remarks.extend(written.spells_characters.then(|| LACKS_CHARACTERS.to_owned()));
        remarks.extend(chart.advice());
    }
    let output = output.map(|path| path.display().to_string());
    Ok(ChartReport { total: chart.row_count(), chart, output, format, remarks })
}

/// The rows of `claim chart CLAIM --model none`.
pub(super) fn without_model(context: &Context, claim: &str) -> Result<Vec<chart::Row>> {
    let matches = Request::augment_args(Command::new("chart")).try_get_matches_from(["chart", "--", claim])?;
    let options = Options { model: Some(NONE.into()), ..context.options.clone() };
    let report = run(Request::from_arg_matches(&matches)?, &Context { options, ..*context })?;
    Ok(if let MadeChart::Working { chart, .. } = report.chart { chart.rows } else { Vec::new() })
}

/// A recipe's caption is for its own chart alone.
fn casework(request: &Request, context: &Context, case: Option<&Case>) -> Result<Casework> {
    let mut work = case.map(Case::casework).transpose()?.unwrap_or_default();
    let before = work.caption.clone();
    let change = request.caption.change();
    change.apply(&mut work.caption)?;
    if let Some(case) = case
        && work.caption != before
        && context.options.caller != Caller::Recipe
        && case.is_writable()
    {
        case.change_caption(&change)?;
    }
    Ok(work)
}

fn amended(request: &Request, context: &Context, input: &ClaimInput) -> Result<Worksheet> {
    let mut sheet = request.claim.reading.worksheet(context, input)?;
    input.amend(&mut sheet)?;
    Ok(sheet)
}

/// What the search for each claim's chart needs.
struct Charter<'a> {
    request: &'a Request,
    context: &'a Context<'a>,
    code: &'a Code<'a>,
    work: &'a Casework,
    model: &'a Consultation<'a>,
}

impl Charter<'_> {
    fn all(&self, input: ClaimInput) -> Result<(Worksheet, Chart)> {
        if !input.means_several(self.request.claim.reading.claim.as_ref())? {
            return self.one(input);
        }
        let sheet = amended(self.request, self.context, &input)?;
        let mut charts = Vec::new();
        for claim in &sheet.claims {
            let (_, chart) = self.one(input.one_of(&sheet, claim.number)?)?;
            charts.push((claim.number, chart));
        }
        Ok((sheet, Chart::combined(&self.code.index, charts)))
    }

    fn one(&self, input: ClaimInput) -> Result<(Worksheet, Chart)> {
        let Self { request, context, code, work, model } = *self;
        let graph = code.graph()?;
        let named = naming::functions(code.corpus(), &request.unit, context.options.casing())?;
        let mut prepared;
        if named.is_empty() {
            prepared = prepare(context, input, &code.index, model)?;
            request.claim.choose_terms(context, &mut prepared)?;
        } else {
            prepared = prepare(context, input, &code.index, &request.claim.model.without_model(context)?)?;
        }
        let reranker = context.models().chart_reranker()?;
        let search = ClaimSearch::new(&prepared, &graph, &context.session.magic_table(&[])?, model)?;
        let asked = ChartRequest {
            subject: &name_of_index(&code.index),
            named: &named,
            reviews: &work.reviews,
            narrowing: request.narrowing.describe(),
            options: options(request),
            depth: request.method.depth(),
        };
        let search = search.reranked(reranker.as_deref(), request.claim.model_rerank);
        Ok((Worksheet::from_claim(&prepared.claim), search.chart(&asked, &context.session.leads)?))
    }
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
    let format = match (request.format, &request.output) {
        (None, Some(path)) => Format::named(&ending(path)).ok_or(Error::UnknownChartFormat)?,
        (None, None) | (Some(FormatFlag::Text), _) => Format::Text,
        (Some(FormatFlag::Markdown), _) => Format::Markdown,
        (Some(FormatFlag::Csv), _) => Format::Csv,
        (Some(FormatFlag::Xlsx), _) => Format::Xlsx,
        (Some(FormatFlag::Html), _) => Format::Html,
        (Some(FormatFlag::Docx), _) => Format::Docx,
        (Some(FormatFlag::Pdf), _) => Format::Pdf,
    };
    if format.is_binary() && request.output.is_none() {
        return Err(Error::DocumentWithoutFile);
    }
    Ok(format)
}
