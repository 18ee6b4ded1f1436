//! What all listings share: their flags, their JSON, and the unit as a row.

use crate::page::count;
use crate::parsing::language_name;
use crate::{Context, Error, Look, Page, Render, Result};
use clap::Args;
use inquest_analysis::evidence::Sign;
use inquest_index::{Index, UnitId, UnitRef};
use inquest_search::Filter;
use inquest_syntax::{Lines, UnitKind};
use serde::Serialize;
use std::collections::BTreeSet;

pub use inquest_analysis::rounded;

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Narrowing")]
pub struct Narrowing {
    /// Only paths that match: `src/db`, `*.c`, `**/net/**`
    #[arg(long, value_name = "GLOB")]
    pub path: Vec<String>,
    /// No paths that match
    #[arg(long, value_name = "GLOB")]
    pub exclude_path: Vec<String>,
    /// Only these languages
    #[arg(long, value_delimiter = ',')]
    pub language: Vec<String>,
    /// No test files or test functions
    #[arg(long)]
    pub exclude_tests: bool,
}

impl Narrowing {
    /// As the flags would be typed; none where nothing is narrowed.
    pub fn describe(&self) -> Option<String> {
        let lists = [("path", &self.path), ("exclude-path", &self.exclude_path), ("language", &self.language)];
        let flags = lists.into_iter().flat_map(|(flag, values)| values.iter().map(move |it| format!("--{flag} {it}")));
        let flags: Vec<_> = flags.chain(self.exclude_tests.then(|| "--exclude-tests".into())).collect();
        (!flags.is_empty()).then(|| flags.join(" "))
    }

    pub fn filter(&self, context: &Context, index: &Index) -> Result<Filter> {
        let languages: Vec<String> = self.language.iter().map(|name| language_name(name)).collect();
        if !languages.is_empty() {
            let known: BTreeSet<&str> = context.sandbox()?.languages().map(|language| language.name).collect();
            let is_known =
                |name: &&String| known.contains(name.as_str()) || index.files().any(|file| file.language() == *name);
            if let Some(name) = languages.iter().find(|name| !is_known(name)) {
                let known = Vec::from_iter(known).join(", ");
                return Err(Error::Usage(format!("there is no language `{name}`; choose from: {known}")));
            }
        }
        let filter = Filter::new(&self.path, &self.exclude_path, &languages, self.exclude_tests)?;
        if !filter.is_open() && !index.files().any(|file| filter.admits_file(file)) {
            context.console.warn("no file passes --path, --exclude-path, --language and --exclude-tests as given");
        }
        Ok(filter)
    }
}

#[derive(Args, Clone, Debug, Default)]
pub struct Selection {
    /// Show at most this many results; 0 for all
    #[arg(long, value_name = "N")]
    pub limit: Option<usize>,
    #[command(flatten)]
    pub narrowing: Narrowing,
}

impl Selection {
    pub fn filter(&self, context: &Context, index: &Index) -> Result<Filter> {
        self.narrowing.filter(context, index)
    }

    /// For a listing in which every result is a true match.
    pub fn limit(&self, context: &Context, usual: usize) -> usize {
        self.ranked_limit(if context.door.whole_listings { 0 } else { usual })
    }

    /// For a ranking, whose tail nobody wants unasked.
    pub fn ranked_limit(&self, usual: usize) -> usize {
        Some(self.limit.unwrap_or(usual)).filter(|&limit| limit > 0).unwrap_or(usize::MAX)
    }
}

pub trait Rows: Sized {
    /// What one result is called.
    const NOUN: &'static str;

    fn render(rows: &[Self], page: &mut Page);

    /// For rows that come in great numbers, and each show one file.
    fn path(&self) -> Option<&str> {
        None
    }

    /// For a row that is a unit and nothing more.
    fn unit(&self) -> Option<UnitId> {
        None
    }
}

#[derive(Serialize)]
pub struct Listing<Row, Extra = ()> {
    pub total: usize,
    pub results: Vec<Row>,
    #[serde(flatten)]
    pub extra: Extra,
    #[serde(skip)]
    pub remarks: Vec<String>,
    /// The rest are not further matches, only worse candidates.
    #[serde(skip)]
    pub is_ranking: bool,
    /// It shows what a command has changed, and is not the next thing to choose from.
    #[serde(skip)]
    pub is_receipt: bool,
}

impl<Row> Listing<Row> {
    pub fn new(total: usize, results: Vec<Row>) -> Self {
        Self { total, results, extra: (), remarks: Vec::new(), is_ranking: false, is_receipt: false }
    }

    /// The first `limit` of `all`.
    pub fn of<T>(all: Vec<T>, limit: usize, row: impl FnMut(T) -> Row) -> Self {
        Self::new(all.len(), all.into_iter().take(limit).map(row).collect())
    }

    pub fn ranked(self) -> Self {
        Self { is_ranking: true, ..self }
    }

    pub fn with<Extra>(self, extra: Extra) -> Listing<Row, Extra> {
        let Self { total, results, remarks, is_ranking, is_receipt, .. } = self;
        Listing { total, results, extra, remarks, is_ranking, is_receipt }
    }
}

impl<Row, Extra> Listing<Row, Extra> {
    pub fn admit_blind_spots(mut self, index: &Index, filter: &Filter) -> Self {
        self.remarks.extend((self.total == 0).then(|| crate::freshness::blind_spots(index, filter, false)).flatten());
        self
    }
}

/// What stands above a listing's rows.
pub trait Heading {
    /// The rows lie in other indexes than the current one.
    const IS_FOREIGN: bool = false;

    fn render(&self, _: &mut Page) {}

    fn replaces_rows(&self) -> bool {
        false
    }
}

impl Heading for () {}

impl<Row: Rows, Extra: Heading> Render for Listing<Row, Extra> {
    fn render(&self, page: &mut Page) {
        if self.is_receipt {
            page.stop_numbering();
        }
        if page.skipped() == 0 {
            self.extra.render(page);
        }
        if !self.extra.replaces_rows() {
            Row::render(page.window(&self.results), page);
        }
    }

    fn units(&self) -> Option<Vec<UnitId>> {
        self.results.iter().map(Row::unit).collect::<Option<Vec<_>>>().filter(|units| !units.is_empty())
    }

    fn total(&self) -> Option<usize> {
        Some(self.total)
    }

    fn is_foreign(&self) -> bool {
        Extra::IS_FOREIGN
    }

    fn is_empty(&self) -> bool {
        self.total == 0
    }

    fn paths(&self) -> Option<Vec<&str>> {
        self.results.iter().map(Row::path).collect()
    }

    fn remarks(&self) -> Vec<String> {
        let first = match self.results.len() {
            0 => Some(format!("No {} found.", count(0, Row::NOUN).trim_start_matches("0 "))),
            shown if shown < self.total && self.is_ranking => {
                Some(format!("The best {shown} of {}; --limit N shows more.", count(self.total, "candidate")))
            }
            shown if shown < self.total => {
                Some(format!("Showing {shown} of {}; --limit 0 shows all.", count(self.total, Row::NOUN)))
            }
            _ => None,
        };
        first.into_iter().chain(self.remarks.iter().cloned()).collect()
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct UnitRow {
    pub path: String,
    pub name: String,
    pub qualified: String,
    pub kind: UnitKind,
    pub start_line: u32,
    pub end_line: u32,
    pub lines: u32,
    pub language: String,
    #[serde(skip)]
    pub id: UnitId,
}

impl From<UnitRef<'_>> for UnitRow {
    fn from(unit: UnitRef) -> Self {
        Self {
            path: unit.file().path().to_owned(),
            name: unit.name().to_owned(),
            qualified: unit.qualified().to_owned(),
            kind: unit.kind(),
            start_line: unit.start_line(),
            end_line: unit.end_line(),
            lines: unit.lines(),
            language: unit.file().language().to_owned(),
            id: unit.id,
        }
    }
}

impl UnitRow {
    /// `path:10-24  name`, leaving the line open.
    pub fn put<'a>(&self, page: &'a mut Page) -> &'a mut Page {
        page.place(&self.path, format!("{}-{}", self.start_line, self.end_line))
            .plain("  ")
            .put(Look::Name, &self.qualified)
    }

    pub fn heading(&self, page: &mut Page) {
        self.put(page).line(Look::Faint, format!("  {}, {}", self.kind.name(), count(self.lines as usize, "line")));
    }
}

impl Rows for UnitRow {
    const NOUN: &'static str = "result";

    fn path(&self) -> Option<&str> {
        Some(&self.path)
    }

    fn render(rows: &[Self], page: &mut Page) {
        rows.iter().for_each(|row| row.heading(page.number()));
    }

    fn unit(&self) -> Option<UnitId> {
        Some(self.id)
    }
}

/// A line of evidence. Its text always comes from the index.
#[derive(Clone, Debug, Serialize)]
pub struct Citation {
    pub line: u32,
    pub text: String,
    #[serde(skip)]
    pub marks: Vec<std::ops::Range<usize>>,
}

impl Citation {
    /// A sign's line, with the identifiers that hold its words marked.
    pub fn of_sign(lines: &Lines, sign: &Sign) -> Self {
        let text = lines.text(sign.line);
        Self { line: sign.line, text: text.to_owned(), marks: sign.marks(text) }
    }

    pub fn render(&self, indent: usize, page: &mut Page) {
        page.put(Look::Number, format!("{:>width$}", self.line, width = indent + 5))
            .plain("  ")
            .code(&self.text, &self.marks);
    }
}
