use crate::prelude::*;
use clap::ValueEnum;
use inquest_analysis::printing;
use inquest_case::{PrintJob, PrintLog, PrintOrder, Records};
use inquest_documents::print::{Format, Paper, Printout};
use inquest_session::files::ending;
use std::io::Write;
use std::path::{Path, PathBuf};

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "print",
    about: "Make numbered, labelled pages of source, as PDF or HTML",
    policy: Policy::new(Needs::Index, Writes::Output, Callers::Anyone, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

#[derive(Clone, Copy, ValueEnum)]
enum PaperFlag {
    Letter,
    A4,
}

#[derive(Args)]
#[command(
    after_help = "The case keeps the legend, the prefix and the limit for the next print, and its numbers run on.\n\
                        With no unit, it lists what has been printed."
)]
struct Request {
    /// A unit with the comment above it, a whole `FILE`, or `FILE:FIRST-LAST`
    #[arg(value_name = "UNIT")]
    units: Vec<String>,
    /// The file to write: .pdf or .html
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// What stands at the head of every page [default: HIGHLY CONFIDENTIAL - SOURCE CODE]
    #[arg(long, value_name = "TEXT")]
    legend: Option<String>,
    /// What each page's label starts with [default: SC-]
    #[arg(long, value_name = "TEXT")]
    prefix: Option<String>,
    /// The first page's number. By default, the next after all that have this prefix
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..1_000_000_000))]
    start: Option<u32>,
    /// The most pages that all prints of this case may come to; 0 for no limit
    #[arg(long, value_name = "N")]
    page_limit: Option<u32>,
    /// The size of a page
    #[arg(long, value_enum, default_value = "letter")]
    paper: PaperFlag,
    /// Only count the pages
    #[arg(long)]
    dry_run: bool,
}

#[derive(Serialize)]
struct Row {
    output: String,
    pages: u32,
    first_label: String,
    last_label: String,
    time: String,
    excerpts: Vec<String>,
}

#[derive(Serialize)]
struct Response {
    total: usize,
    results: Vec<Row>,
    /// Of all prints of the case, with this one.
    pages_used: u32,
    page_limit: Option<u32>,
    #[serde(skip)]
    remarks: Vec<String>,
}

fn run(request: Request, context: &Context) -> Result<Response> {
    let code = context.whole_index()?;
    let case = context.indexes().case()?;
    if request.units.is_empty() && request.output.is_some() {
        return Err(Error::NothingToPrint);
    } else if request.units.is_empty() {
        let mut jobs = case.table::<PrintJob>()?;
        let rows = jobs.values().map(row).collect();
        return Ok(response(rows, &PrintLog(&mut jobs), Vec::new()));
    }
    let excerpts = printing::excerpts(code.corpus(), &request.units, context.options.casing())?;
    if request.dry_run {
        return print(&request, context, &excerpts, None, &mut case.table()?);
    }
    let given = request.output.as_deref().filter(|path| Format::named(&ending(path)).is_some());
    let path = context.outputs().destination(given.ok_or(Error::UnknownPrintFormat)?)?;
    let print = |jobs: &mut Records<PrintJob>| print(&request, context, &excerpts, Some(&path), jobs);
    if case.is_writable() {
        return case.change(print);
    }
    context.console.warn("the case cannot be written to, so these pages are not counted; give the next print --start");
    print(&mut case.table()?)
}

/// Without an `output`, the pages are only counted.
fn print(
    request: &Request,
    context: &Context,
    excerpts: &[printing::Excerpt],
    output: Option<&Path>,
    jobs: &mut Records<PrintJob>,
) -> Result<Response> {
    let mut log = PrintLog(jobs);
    let file = output.map(|path| std::path::absolute(path).unwrap_or(path.to_owned())).unwrap_or_default();
    let order = PrintOrder {
        file: file.display().to_string(),
        legend: request.legend.clone(),
        prefix: request.prefix.clone(),
        first_page: request.start,
        page_limit: request.page_limit,
    };
    if let Some(limit) = log.limit_raised_by(&order).filter(|_| !context.options.is_users()) {
        return Err(Error::RaisesPageLimit { caller: context.options.caller, limit });
    }
    let mut job = log.begin(order)?;
    let paper = match request.paper {
        PaperFlag::Letter => Paper::Letter,
        PaperFlag::A4 => Paper::A4,
    };
    let printout = Printout::new(excerpts, &job, paper, Format::named(&ending(&file)).unwrap_or(Format::Pdf));
    job.pages = printout.pages();
    job.excerpts = excerpts.iter().flat_map(printing::Excerpt::places).collect();

    let mut remarks = Vec::new();
    match log.excess(&job) {
        Some(excess) if output.is_some() => return Err(inquest_case::Error::PageLimit(excess).into()),
        Some(excess) => remarks.push(format!("{excess}.")),
        None => {}
    }
    if printout.spells_characters {
        remarks.push(
            "The PDF's font lacks some characters, which are spelt as <U+4E2D>; an .html print draws them.".into(),
        );
    }
    if log.repeats_labels(&job) {
        remarks.push("An earlier print has some of the same labels.".into());
    }
    if let Some(path) = output {
        context.outputs().save(path, |out| out.write_all(&printout.to_bytes()))?;
    }
    let rows = vec![row(&job)];
    log.add(job);
    Ok(response(rows, &log, remarks))
}

fn row(job: &PrintJob) -> Row {
    Row {
        output: job.file.clone(),
        pages: job.pages,
        first_label: job.label(0),
        last_label: job.label(job.pages.saturating_sub(1)),
        time: job.time.clone(),
        excerpts: job.excerpts.clone(),
    }
}

fn response(results: Vec<Row>, log: &PrintLog, remarks: Vec<String>) -> Response {
    Response { total: results.len(), results, pages_used: log.pages_used(), page_limit: log.page_limit(), remarks }
}

impl Render for Response {
    fn render(&self, page: &mut Page) {
        for row in &self.results {
            page.put(Look::Name, format!("{} to {}", row.first_label, row.last_label));
            page.plain(format!("  {}  ", count(row.pages as usize, "page")));
            page.line(Look::Path, if row.output.is_empty() { "(not written)" } else { &row.output });
        }
        let limit = self.page_limit.map_or("no limit is set".into(), |limit| format!("the limit is {limit}"));
        page.line(Look::Plain, format!("{} in all; {limit}.", count(self.pages_used as usize, "page")));
    }

    fn is_empty(&self) -> bool {
        self.total == 0
    }

    fn remarks(&self) -> Vec<String> {
        self.remarks.clone()
    }
}
