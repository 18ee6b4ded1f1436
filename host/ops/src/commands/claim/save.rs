//! `claim save`: keeps a claim in the case under a name.

use super::restate::Outline;
use super::source::{self, ReadingFlags};
use super::{chart, chart_text, terms};
use crate::listing::{Listing, Rows};
use crate::page::count;
use crate::recorded::now;
use crate::report::boxed;
use crate::{Context, Error, Look, Page, Render, Report, Result};
use clap::Args;
use inquest_analysis::chart::Row;
use inquest_analysis::claim::Worksheet;
use inquest_case::SavedClaim;
use serde::Serialize;

#[derive(Args, Debug)]
pub struct Request {
    /// Letters, digits, `-`, `_` and `.`. With none, the saved claims are listed
    name: Option<String>,
    /// The claim, or @FILE. With none, the saved claim is shown, or corrected by --plain
    #[arg(value_name = "CLAIM")]
    text: Vec<String>,
    /// Take the claim out of the case. Decisions on its elements stay
    #[arg(long, requires = "name", conflicts_with_all = ["text", "plain"])]
    remove: bool,
    #[command(flatten)]
    reading: ReadingFlags,
}

#[derive(Serialize)]
pub struct Saved {
    name: String,
    #[serde(flatten)]
    outline: Outline,
    /// The chart's rows for the elements whose restatement was corrected.
    rows: Vec<Row>,
}

#[derive(Serialize)]
pub struct Summary {
    name: String,
    time: String,
    /// How it begins.
    opening: String,
    elements: usize,
    restated: bool,
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Box<dyn Report>> {
        let Some(name) = &self.name else {
            if !self.reading.plain.is_empty() {
                return Err(Error::Usage("name the claim that --plain is for: `claim save NAME --plain WORDS`".into()));
            }
            return boxed(list(context));
        };
        let name = name.strip_prefix("case:").unwrap_or(name);
        if !SavedClaim::is_valid_name(name) {
            return Err(Error::Usage(format!(
                "`{name:.40}` is no name for a claim; use letters, digits, `-`, `_` and `.`, as in `claim save NAME @FILE`"
            )));
        }
        if self.remove {
            let removed = Summary::of(source::saved(context, name)?)?;
            context.own_case("claim save")?.remove_claim(name)?;
            context.console.note(&format!("Removed case:{name}."));
            return boxed(Ok(Listing { is_receipt: true, ..Listing::new(1, vec![removed]) }));
        }
        boxed(self.save(context, name))
    }

    fn save(&self, context: &Context, name: &str) -> Result<Saved> {
        let in_case = format!("case:{name}");
        let is_given = !self.text.is_empty();
        let words = if is_given { &self.text } else { std::slice::from_ref(&in_case) };
        let mut sheet = self.reading.worksheet(context, words)?;
        let corrected = sheet.set_plain(&self.reading.plain_texts(context)?)?;
        if is_given || !self.reading.plain.is_empty() {
            let claim = SavedClaim { time: now(), name: name.to_owned(), worksheet: sheet.to_toml() };
            let replaced = context.own_case("claim save")?.save_claim(claim)?;
            let instead = if replaced && is_given { ", in place of the claim that had this name" } else { "" };
            context.console.note(&format!("Saved as {in_case}{instead}."));
        }
        // A script charts when it wants to, and a person wants to see what the correction did.
        let shows_rows = context.door.shows_early && !corrected.is_empty();
        let rows = if shows_rows { chart::rows_of(context, &in_case, &corrected)? } else { Vec::new() };
        Ok(Saved { name: name.to_owned(), outline: Outline::of(&sheet), rows })
    }
}

fn list(context: &Context) -> Result<Listing<Summary>> {
    let claims = context.case()?.table::<SavedClaim>()?;
    let summaries: Vec<Summary> = claims.into_values().map(Summary::of).collect::<Result<_>>()?;
    Ok(Listing::new(summaries.len(), summaries))
}

impl Summary {
    fn of(SavedClaim { time, name, worksheet }: SavedClaim) -> Result<Self> {
        let sheet = Worksheet::parse(&worksheet)?.unwrap_or_default();
        let opening = sheet.entries.first().map(|entry| entry.text.clone()).unwrap_or_default();
        Ok(Self { name, time, opening, elements: sheet.entries.len(), restated: sheet.is_restated() })
    }
}

impl Render for Saved {
    fn render(&self, page: &mut Page) {
        if !self.rows.is_empty() {
            return self.rows.iter().for_each(|row| chart_text::render_row(row, page));
        }
        for element in &self.outline.elements {
            page.put(Look::Heading, format!("{:8}", element.label)).paragraph(8, Look::Plain, &element.text);
            terms::render_plain(element.plain.as_deref().unwrap_or_default(), page);
        }
        if let Some(plain) = &self.outline.plain {
            page.put(Look::Heading, "PLAIN   ").paragraph(8, Look::Plain, plain);
        }
    }
}

impl Rows for Summary {
    const NOUN: &'static str = "saved claim";

    fn render(rows: &[Self], page: &mut Page) {
        for Summary { name, opening, elements, restated, .. } in rows {
            let restated = if *restated { "restated" } else { "not restated" };
            page.put(Look::Name, format!("case:{name}"))
                .put(Look::Faint, format!("  {}, {restated}  ", count(*elements, "element")))
                .line(Look::Plain, format!("{opening:.70}"));
        }
    }
}
