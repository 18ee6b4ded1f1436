use crate::listing::{Heading, Listing, Rows, Selection};
use crate::{Context, Look, Page, Result};
use clap::Args;
use inquest_search::{Pattern, exact};
use serde::Serialize;
use std::ops::Range;

#[derive(Args, Debug)]
pub struct Request {
    /// What to look for, within one line. Put `--` before a text that starts with `-`
    #[arg(required = true)]
    text: Vec<String>,
    /// Read the text as a regular expression, in ripgrep's syntax
    #[arg(long)]
    regex: bool,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
pub struct Row {
    path: String,
    line: u32,
    text: String,
    /// The bare name of the function around the line.
    function: Option<String>,
    qualified: Option<String>,
    /// `text` is only the part around the first match.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    cut: bool,
    #[serde(skip)]
    marks: Vec<Range<usize>>,
}

#[derive(Serialize)]
pub struct Spread {
    files: usize,
}

impl Heading for Spread {}

impl Request {
    pub fn run(self, context: &Context) -> Result<Listing<Row, Spread>> {
        let (text, case_sensitive) = (context.code_text(&self.text)?, context.options.case_sensitive);
        let pattern =
            if self.regex { Pattern::regex(&text, case_sensitive) } else { Pattern::literal(&text, case_sensitive) }?;
        let index = context.index()?;
        let filter = self.selection.filter(context, &index)?;
        let found = exact::search(context.corpus(&index, &filter), &pattern, self.selection.limit(context, 100))?;
        let rows = found.hits.into_iter().map(|hit| {
            let function = hit.function.map(|unit| index.unit(unit));
            Row {
                path: index.file(hit.file).path().to_owned(),
                line: hit.line,
                text: hit.text,
                function: function.map(|unit| unit.name().to_owned()),
                qualified: function.map(|unit| unit.qualified().to_owned()),
                cut: hit.is_cut,
                marks: hit.marks,
            }
        });
        let mut listing = Listing::new(found.lines, rows.collect());
        if found.lines == 0
            && !self.regex
            && [".*", "\\b", "\\w", "\\s", "\\d", "|"].iter().any(|sign| text.contains(sign))
        {
            listing.remarks.push("The text was taken literally; --regex reads it as a regular expression.".into());
        }
        Ok(listing.with(Spread { files: found.files }).admit_blind_spots(&index, &filter))
    }
}

impl Rows for Row {
    const NOUN: &'static str = "matching line";

    fn path(&self) -> Option<&str> {
        Some(&self.path)
    }

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.number();
            page.place(&row.path, row.line).plain(": ");
            if let Some(function) = &row.qualified {
                page.put(Look::Faint, format!("[{function}] "));
            }
            page.code(&row.text, &row.marks);
        }
    }
}
