//! Prints, and the labels that they have issued.

use crate::{Render, Rows};
use inquest_case::{LabelledPage, PrintJob, PrintLog};
use inquest_console::{Look, Page, count, day_of};
use inquest_documents::{BYTE_ORDER_MARK, Table};
use serde::Serialize;

/// Some prints, and how the case stands against its limits.
#[derive(Serialize)]
pub struct Prints {
    total: usize,
    results: Vec<PrintRow>,
    /// Of all prints of the case that are not void, with these.
    pages_used: u32,
    page_limit: Option<u32>,
    consecutive_limit: Option<u32>,
    #[serde(skip)]
    remarks: Vec<String>,
}

#[derive(Serialize)]
struct PrintRow {
    output: String,
    pages: u32,
    first_label: String,
    last_label: String,
    time: String,
    excerpts: Vec<String>,
    /// When it was replaced.
    voided: Option<String>,
}

impl Prints {
    pub fn new(jobs: Vec<PrintJob>, log: &PrintLog, remarks: Vec<String>) -> Self {
        let row = |job: PrintJob| PrintRow {
            first_label: job.label(0),
            last_label: job.last_label(),
            output: job.file,
            pages: job.pages,
            time: job.time,
            excerpts: job.excerpts,
            voided: job.voided,
        };
        Self {
            total: jobs.len(),
            results: jobs.into_iter().map(row).collect(),
            pages_used: log.pages_used(),
            page_limit: log.page_limit(),
            consecutive_limit: log.consecutive_limit(),
            remarks,
        }
    }
}

impl Render for Prints {
    fn render(&self, page: &mut Page) {
        for row in &self.results {
            page.put(Look::Name, format!("{} to {}", row.first_label, row.last_label));
            page.plain(format!("  {}  ", count(row.pages as usize, "page")));
            page.put(Look::Path, if row.output.is_empty() { "(not written)" } else { &row.output });
            let void = row.voided.as_ref().map(|time| format!("  void since {}", day_of(time)));
            page.line(Look::Caution, void.unwrap_or_default());
        }
        let mut limit = self.page_limit.map_or("no limit is set".into(), |limit| format!("the limit is {limit}"));
        if let Some(consecutive) = self.consecutive_limit {
            limit += &format!(". At most {consecutive} may be consecutive");
        }
        page.line(Look::Plain, format!("{} in all; {limit}.", count(self.pages_used as usize, "page")));
    }

    fn is_empty(&self) -> bool {
        // There is a remark where all that was asked for is printed already.
        self.total == 0 && self.remarks.is_empty()
    }

    fn remarks(&self) -> Vec<String> {
        self.remarks.clone()
    }
}

/// One Bates label, and what its page holds.
#[derive(Serialize)]
pub struct LabelRow {
    label: String,
    /// Empty for a page of the first format, whose `lines` are those of its whole print, with their paths.
    path: String,
    /// As in `10-24, 40-52`.
    lines: String,
    sha256: String,
    output: String,
    time: String,
    /// When its print was replaced; or empty.
    voided: String,
}

impl LabelRow {
    pub fn new(LabelledPage { label, job, page }: LabelledPage) -> Self {
        let runs = match page {
            Some(page) => page.runs.iter().map(|(first, last)| format!("{first}-{last}")).collect(),
            None => job.excerpts.clone(),
        };
        Self {
            label,
            path: page.map(|page| page.path.clone()).unwrap_or_default(),
            lines: runs.join(", "),
            sha256: page.map(|page| page.sha256.clone()).unwrap_or_default(),
            output: job.file.clone(),
            time: job.time.clone(),
            voided: job.voided.clone().unwrap_or_default(),
        }
    }

    pub fn to_csv(rows: &[Self]) -> std::io::Result<String> {
        let names = ["label", "path", "lines", "sha256", "output", "time", "voided"].map(String::from).into();
        let cells = |row: &Self| {
            // A spreadsheet would take a bare `7-9` for a date.
            let lines = format!("lines {}", row.lines);
            [&row.label, &row.path, &lines, &row.sha256, &row.output, &row.time, &row.voided].map(String::clone).into()
        };
        let table = Table { names, rows: rows.iter().map(cells).collect() };
        Ok(format!("{BYTE_ORDER_MARK}{}", table.to_csv()?))
    }
}

impl Rows for LabelRow {
    const NOUN: &'static str = "label";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.put(Look::Name, &row.label).plain("  ");
            if row.path.is_empty() {
                page.plain(format!("a page among {}", row.lines));
            } else {
                page.place(&row.path, &row.lines).put(Look::Faint, format!("  {}", row.sha256));
            }
            page.line(Look::Caution, if row.voided.is_empty() { "" } else { "  void" });
        }
    }
}
