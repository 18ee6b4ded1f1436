//! The shape that most results have: a total, and some rows.

use crate::report::Render;
use inquest_analysis::consultation::ModelUse;
use inquest_console::{Page, count};
use inquest_index::UnitId;
use inquest_indexing::freshness::{Sought, blind_spots};
use inquest_search::Corpus;
use serde::Serialize;

/// A kind of row in a [`Listing`].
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

/// Some rows, how many there are in all, and any `extra` fields.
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

    pub fn whole(results: Vec<Row>) -> Self {
        Self::new(results.len(), results)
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
    pub fn remark(mut self, remarks: impl IntoIterator<Item = String>) -> Self {
        self.remarks.extend(remarks);
        self
    }

    /// If nothing was found, says which files could not be searched.
    pub fn admit_blind_spots(mut self, corpus: Corpus) -> Self {
        if self.total == 0 {
            self.remarks.extend(blind_spots(corpus.index, corpus.filter, Sought::Text));
        }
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

impl Heading for ModelUse {}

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
