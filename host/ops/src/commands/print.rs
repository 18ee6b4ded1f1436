use crate::flags::claim::chosen_claims;
use crate::flags::document::{FontFlags, LACKS_CHARACTERS};
use crate::prelude::*;
use clap::{ArgGroup, ValueEnum};
use inquest_analysis::chart::{FinalChart, SourceText};
use inquest_analysis::claim::ClaimChoice;
use inquest_analysis::printing::{self, Excerpt};
use inquest_case::{Case, Casework, Enforced, PrintJob, PrintLog, PrintOrder, Records};
use inquest_documents::print::{Format, Paper, Printout};
use inquest_results::rows::prints::{LabelRow, Prints};
use inquest_session::files::ending;
use std::io::Write;
use std::path::{Path, PathBuf};

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "print",
    about: "Make numbered, labelled pages of source, as PDF or HTML",
    policy: Policy::new(Needs::Index, Writes::Output, Callers::Anyone, Spans::Current, IfMasked::Refused)
        .stricter_with(&[("replace", Callers::User), ("allow_consecutive", Callers::User)]),
    handler: &Handler(run),
}];

#[derive(Clone, Copy, ValueEnum)]
enum PaperFlag {
    Letter,
    A4,
}

#[derive(Args)]
#[command(
    after_help = "The case keeps the legend, the prefix and the limits for the next print, and its numbers run on.\n\
                  With nothing to print, it lists what has been printed.",
    group(ArgGroup::new("pages").args(["units", "cited"]).multiple(true)),
    group(ArgGroup::new("settings").multiple(true).requires("pages").args([
        "legend", "prefix", "start", "page_limit", "consecutive_limit", "allow_consecutive", "replace",
    ]))
)]
struct Request {
    /// A unit with the comment above it, a whole `FILE`, or `FILE:FIRST-LAST`
    #[arg(value_name = "UNIT")]
    units: Vec<String>,
    /// Print all that this claim's final chart cites, unless it is printed already: the claim, @FILE or case:NAME
    #[arg(long, value_name = "CLAIM")]
    cited: Option<String>,
    /// Which of its claims: a number, a list such as `1,4-7`, or `all`
    #[arg(long, value_name = "N", requires = "cited")]
    claim: Option<ClaimChoice>,
    /// How many lines to print before and after each cited line
    #[arg(long, value_name = "N", default_value_t = 5, requires = "cited")]
    around: u32,
    /// List every label that has been issued, with its file, lines and hash
    #[arg(long, conflicts_with = "pages")]
    labels: bool,
    /// The file to write: .pdf or .html, or .csv for --labels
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
    /// The most pages that an unbroken stretch of one file may fill, over all prints; 0 for no limit
    #[arg(long, value_name = "N")]
    consecutive_limit: Option<u32>,
    /// Pass that limit this once
    #[arg(long)]
    allow_consecutive: bool,
    /// Void the labels of the last print to this file. The new pages get new labels, and the record keeps both
    #[arg(long, requires = "output")]
    replace: bool,
    /// The size of a page
    #[arg(long, value_enum, default_value = "letter")]
    paper: PaperFlag,
    /// Only count the pages
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    fonts: FontFlags,
}

fn run(request: Request, context: &Context) -> Result<AnyReport> {
    let case = context.indexes().case()?;
    if request.labels {
        return Ok(AnyReport::new(labels(&request, context, &case)?));
    }
    if request.units.is_empty() && request.cited.is_none() {
        if request.output.is_some() {
            return Err(Error::NothingToPrint);
        }
        let mut jobs = case.table::<PrintJob>()?;
        return Ok(AnyReport::new(Prints::new(jobs.values().cloned().collect(), &PrintLog(&mut jobs), Vec::new())));
    }
    let given = request.output.as_deref().filter(|path| Format::named(&ending(path)).is_some());
    let path = given.map(|path| context.outputs().destination_even_of_a_print(path)).transpose()?;
    let file = path.as_ref().map(|path| std::path::absolute(path).unwrap_or(path.clone())).unwrap_or_default();
    let mut work = case.casework()?;
    if request.replace {
        work.leave_out_print(&file.display().to_string());
    }
    let excerpts = excerpts(&request, context, &work)?;
    let print = |jobs: &mut Records<PrintJob>| print(&request, context, &excerpts, work.legend(), &file, jobs);
    if request.dry_run {
        return print(&mut case.table()?).map(AnyReport::new);
    }
    let path = path.as_deref().ok_or(Error::UnknownPrintFormat)?;
    if !request.replace {
        case.check_overwrite(path)?;
    }
    if case.is_writable() {
        return case.change(print).map(AnyReport::new);
    }
    if request.start.is_none() || request.replace {
        return Err(Error::LabelsUnrecorded);
    }
    context.console.warn("the case cannot be written to, so these pages are not counted; note their labels yourself");
    print(&mut case.table()?).map(AnyReport::new)
}

fn labels(request: &Request, context: &Context, case: &Case) -> Result<Listing<LabelRow>> {
    let jobs = case.table::<PrintJob>()?;
    let rows: Vec<LabelRow> = jobs.values().flat_map(PrintJob::labelled_pages).map(LabelRow::new).collect();
    let Some(given) = &request.output else { return Ok(Listing::whole(rows)) };
    if ending(given) != "csv" {
        return Err(Error::UnknownLabelFormat);
    }
    let path = context.outputs().destination(given)?;
    context.outputs().save(&path, |out| out.write_all(LabelRow::to_csv(&rows)?.as_bytes()))?;
    Ok(Listing::whole(rows).remark(Some(format!("Wrote {}.", path.display()))))
}

fn excerpts(request: &Request, context: &Context, work: &Casework) -> Result<Vec<Excerpt>> {
    let code = context.whole_index()?;
    let mut stretches = Vec::new();
    if let Some(claim) = &request.cited {
        let sheet = chosen_claims(context, claim, request.claim.as_ref())?;
        let chart = FinalChart::new(&code.index, &sheet, work, SourceText::Quoted);
        for notice in &chart.notices {
            context.console.note(notice);
        }
        if chart.files.is_empty() {
            return Err(Error::NothingCited);
        }
        stretches = printing::cited(&code.index, &chart, request.around);
    }
    stretches.extend(printing::named(code.corpus(), &request.units, context.options.casing())?);
    Ok(printing::excerpts(stretches)?)
}

fn print(
    request: &Request,
    context: &Context,
    excerpts: &[Excerpt],
    legend: &str,
    file: &Path,
    jobs: &mut Records<PrintJob>,
) -> Result<Prints> {
    let mut log = PrintLog(jobs);
    if excerpts.is_empty() {
        let remark = "All that the chart cites is on printed pages already, so nothing was printed, voided or set.";
        return Ok(Prints::new(Vec::new(), &log, vec![remark.into()]));
    }
    let order = order(request, file);
    if let Some(limit) = log.limit_raised_by(&order).filter(|_| !context.options.is_users()) {
        return Err(Error::RaisesPageLimit { caller: context.options.caller, limit });
    }
    let mut remarks = Vec::new();
    if request.replace {
        let verb = if request.dry_run { "would be" } else { "are" };
        let labels = log.void(&file.display().to_string())?.labels();
        remarks.push(format!("{labels} {verb} void. Destroy those pages, and write again any chart that cites them."));
    }
    let mut job = log.begin(order, legend)?;
    let paper = match request.paper {
        PaperFlag::Letter => Paper::Letter,
        PaperFlag::A4 => Paper::A4,
    };
    let format = Format::named(&ending(file)).unwrap_or(Format::Pdf);
    let fonts = request.fonts.fonts()?;
    let printout = Printout::new(excerpts, &job, paper, format, &fonts);
    remarks.extend(printout.spells_characters.then(|| LACKS_CHARACTERS.to_owned()));
    let contents = printout.contents();
    let bytes = printout.to_bytes().map_err(Error::Document)?;
    job.pages = contents.len() as u32;
    job.contents = contents;
    job.excerpts = excerpts.iter().flat_map(Excerpt::places).collect();

    let enforced = if request.dry_run {
        Enforced::Neither
    } else if request.allow_consecutive {
        Enforced::OnlyPageLimit
    } else {
        Enforced::Both
    };
    remarks.extend(log.check_limits(&job, enforced)?);
    log.add(job.clone())?;
    if !request.dry_run {
        if request.cited.is_some() {
            context.console.note(&format!("The chart's citations cost {}.", count(job.pages as usize, "page")));
        }
        context.outputs().save(file, |out| out.write_all(&bytes))?;
    }
    Ok(Prints::new(vec![job], &log, remarks))
}

fn order(request: &Request, file: &Path) -> PrintOrder {
    PrintOrder {
        file: if request.dry_run { String::new() } else { file.display().to_string() },
        legend: request.legend.clone(),
        prefix: request.prefix.clone(),
        first_page: request.start,
        page_limit: request.page_limit,
        consecutive_limit: request.consecutive_limit,
    }
}
