//! Excerpts as a protective order wants them printed: labelled, numbered and counted.

mod html;
mod layout;
mod pdf;

use crate::destination::ending;
use crate::page::count;
use crate::recorded::now;
use crate::{Context, Error, Look, Page, Render, Result};
use clap::Args;
use inquest_case::{Case, PrintJob, Table};
use inquest_index::FileRef;
use inquest_search::{Corpus, Filter, lookup};
use inquest_syntax::Lines;
use layout::{Excerpt, Paper, Style};
use serde::Serialize;
use std::io::Write;
use std::path::PathBuf;

const USUAL_LEGEND: &str = "HIGHLY CONFIDENTIAL - SOURCE CODE";
const USUAL_PREFIX: &str = "SC-";
const LONGEST_LEGEND: usize = 400;
const LONGEST_PREFIX: usize = 40;

#[derive(Args, Debug)]
#[command(
    after_help = "The case keeps the legend, the prefix and the limit for the next print, and its numbers run on.\n\
                        With no unit, it lists what has been printed."
)]
pub struct Request {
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
    paper: Paper,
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
pub struct Printed {
    total: usize,
    results: Vec<Row>,
    /// Of all prints of the case, with this one.
    pages_used: u32,
    page_limit: Option<u32>,
    #[serde(skip)]
    remarks: Vec<String>,
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Printed> {
        let (index, open, case) = (context.index()?, Filter::default(), context.case()?);
        if self.units.is_empty() && self.output.is_none() {
            let jobs = case.table::<PrintJob>()?;
            return Ok(Printed::of(jobs.values().collect(), &jobs, Vec::new()));
        }
        let excerpts = self.excerpts(context, context.corpus(&index, &open))?;
        let output = match self.output.as_deref().filter(|_| !self.dry_run) {
            Some(path) if ["pdf", "html", "htm"].contains(&ending(path).as_str()) => Some(context.destination(path)?),
            None if self.dry_run => None,
            _ => {
                return Err(Error::Usage(
                    "give --output a .pdf or .html file, or count the pages with --dry-run".into(),
                ));
            }
        };
        let print = |jobs: &mut Table<PrintJob>| self.print(context, &excerpts, output.as_ref(), jobs);
        if output.is_none() {
            return print(&mut case.table()?);
        }
        if case.is_writable() {
            return case.change(print);
        }
        context
            .console
            .warn("the case cannot be written to, so these pages are not counted; give the next print --start");
        print(&mut case.table()?)
    }

    fn print(
        &self,
        context: &Context,
        excerpts: &[Excerpt],
        output: Option<&PathBuf>,
        jobs: &mut Table<PrintJob>,
    ) -> Result<Printed> {
        let file = output
            .map_or_else(String::new, |path| std::path::absolute(path).unwrap_or(path.clone()).display().to_string());
        let last = jobs.values().last().cloned();
        let text = |given: &Option<String>, kept: Option<&String>, usual: &str| {
            given.as_ref().or(kept).map_or(usual.to_owned(), String::clone)
        };
        let legend = text(&self.legend, last.as_ref().map(|job| &job.legend), USUAL_LEGEND);
        let prefix = text(&self.prefix, last.as_ref().map(|job| &job.prefix), USUAL_PREFIX);
        if legend.chars().count() > LONGEST_LEGEND || prefix.chars().count() > LONGEST_PREFIX {
            return Err(Error::Usage(format!(
                "a legend may have {LONGEST_LEGEND} characters, and a prefix {LONGEST_PREFIX}"
            )));
        }
        let kept_limit = last.as_ref().map_or(0, |job| job.page_limit);
        if !context.door.is_trusted() && kept_limit > 0 && self.page_limit.is_some_and(|it| it == 0 || it > kept_limit)
        {
            return Err(Error::Usage(format!(
                "{} cannot raise the case's limit of {kept_limit} pages",
                context.door.who()
            )));
        }
        // The same file again, straight away, is a correction: it takes the place and the numbers of the last.
        let corrected = last.as_ref().filter(|job| job.file == file).and_then(|_| jobs.pop_last()).map(|(_, job)| job);
        let next = jobs.values().filter(|job| job.prefix == prefix).map(|job| job.first_page + job.pages).max();
        let first_page =
            self.start.or(corrected.filter(|job| job.prefix == prefix).map(|job| job.first_page)).or(next).unwrap_or(1);

        let is_pdf = output.is_none_or(|path| ending(path) == "pdf");
        let style = Style {
            legend: &legend,
            prefix: &prefix,
            first_page,
            paper: self.paper,
            can_draw: if is_pdf { pdf::can_draw } else { |_| true },
        };
        let sheets = layout::sheets(excerpts, &style);
        let (pages, used, page_limit) = (sheets.len() as u32, pages_in(jobs), self.page_limit.unwrap_or(kept_limit));
        let mut remarks = Vec::new();
        if page_limit > 0 && used + pages > page_limit {
            let excess = format!(
                "{}, with {used} printed before, would pass the limit of {page_limit}",
                count(pages as usize, "page")
            );
            if output.is_some() {
                return Err(Error::Usage(format!("{excess}; print less, or give another --page-limit")));
            }
            remarks.push(format!("{excess}."));
        }
        if is_pdf && excerpts.iter().any(|it| it.lines.iter().any(|(_, line)| !line.chars().all(pdf::can_draw))) {
            remarks.push(
                "The PDF's font lacks some characters, which are spelt as <U+4E2D>; an .html print draws them.".into(),
            );
        }
        if jobs.values().any(|job| {
            job.prefix == prefix && job.first_page < first_page + pages && first_page < job.first_page + job.pages
        }) {
            remarks.push("An earlier print has some of the same labels.".into());
        }
        if let Some(path) = output {
            let bytes =
                if is_pdf { pdf::write(&sheets, self.paper) } else { html::write(&sheets, self.paper).into_bytes() };
            context.save(path, |out| out.write_all(&bytes))?;
        }
        let excerpts = excerpts.iter().flat_map(Excerpt::places).collect();
        let job = PrintJob { time: now(), file, legend, prefix, first_page, pages, page_limit, excerpts };
        Case::add(jobs, job.clone());
        Ok(Printed::of(vec![&job], jobs, remarks))
    }

    /// One for each file, in the order in which the files were first named. No line comes twice.
    fn excerpts(&self, context: &Context, corpus: Corpus) -> Result<Vec<Excerpt>> {
        let mut files: Vec<(FileRef, Vec<(u32, u32)>)> = Vec::new();
        for name in &self.units {
            let (file, range) = match stretch(corpus, name)? {
                Some(stretch) => stretch,
                None => {
                    let unit = context.unit(corpus, name)?;
                    (unit.file(), (Lines::new(&unit.file().text()?).at(unit.extent().start), unit.end_line()))
                }
            };
            match files.iter_mut().find(|(known, _)| known.id == file.id) {
                Some((_, ranges)) => ranges.push(range),
                None => files.push((file, vec![range])),
            }
        }
        if files.is_empty() {
            return Err(Error::Usage("name the units to print".into()));
        }
        let excerpt = |(file, ranges): (FileRef, Vec<(u32, u32)>)| {
            let (text, numbers) = (
                file.text()?,
                std::collections::BTreeSet::from_iter(ranges.into_iter().flat_map(|(first, last)| first..=last)),
            );
            let lines = Lines::new(&text);
            let lines = numbers.into_iter().map(|number| (number, lines.text(number).to_owned())).collect();
            Ok(Excerpt { path: file.path().to_owned(), sha256: super::files::sha256(file).unwrap_or_default(), lines })
        };
        files.into_iter().map(excerpt).collect()
    }
}

/// `FILE:FIRST-LAST`
fn stretch<'a>(corpus: Corpus<'a>, name: &str) -> Result<Option<(FileRef<'a>, (u32, u32))>> {
    let parts = name.rsplit_once(':').and_then(|(path, range)| Some((path, range.split_once('-')?)));
    let Some((path, Ok(first), Ok(last))) = parts.map(|(path, (first, last))| (path, first.parse(), last.parse()))
    else {
        return Ok(None);
    };
    match lookup::files(corpus, path).as_slice() {
        [file] if 0 < first && first <= last && last <= file.lines() => Ok(Some((*file, (first, last)))),
        [file] => Err(Error::Usage(format!("{} has lines 1-{}, and not {first}-{last}", file.path(), file.lines()))),
        files => Err(Error::Usage(format!(
            "`{path}` names {}; give its whole path, as `files` does",
            count(files.len(), "file")
        ))),
    }
}

fn pages_in(jobs: &Table<PrintJob>) -> u32 {
    jobs.values().map(|job| job.pages).sum()
}

impl Printed {
    fn of(shown: Vec<&PrintJob>, all: &Table<PrintJob>, remarks: Vec<String>) -> Self {
        let row = |job: &PrintJob| Row {
            output: job.file.clone(),
            pages: job.pages,
            first_label: layout::label(&job.prefix, job.first_page),
            last_label: layout::label(&job.prefix, (job.first_page + job.pages).saturating_sub(1)),
            time: job.time.clone(),
            excerpts: job.excerpts.clone(),
        };
        let page_limit = all.values().last().map(|job| job.page_limit).filter(|&limit| limit > 0);
        Self {
            total: shown.len(),
            results: shown.into_iter().map(row).collect(),
            pages_used: pages_in(all),
            page_limit,
            remarks,
        }
    }
}

impl Render for Printed {
    fn render(&self, page: &mut Page) {
        for row in &self.results {
            page.put(Look::Name, format!("{} to {}", row.first_label, row.last_label))
                .plain(format!("  {}  ", count(row.pages as usize, "page")));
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
