//! `claim terms`, and how every claim command shows the claim that it read.

use super::{Chosen, ClaimText, Given, Help, Prepared};
use crate::listing::Heading;
use crate::{Context, Look, Page, Render, Result};
use clap::Args;
use inquest_analysis::chart::Support;
use inquest_analysis::claim::Worksheet;
use inquest_analysis::search::{Attempt, Tier};
use inquest_syntax::{Element, ElementFlag};
use serde::Serialize;

#[derive(Args, Debug)]
pub struct Request {
    #[command(flatten)]
    claim: ClaimText,
    /// Print them as a file to edit and give back in place of the claim
    #[arg(long)]
    editable: bool,
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Read> {
        let prepared = self.claim.prepare(context, &context.index()?, Help::PickTerms)?;
        let worksheet = self.editable.then(|| Worksheet::from_claim(&prepared.claim).to_toml());
        Ok(Read { worksheet, ..Read::of(&prepared) })
    }
}

/// How a claim was read.
#[derive(Serialize)]
pub struct Read {
    claim: Given,
    #[serde(skip_serializing_if = "String::is_empty")]
    plain: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    restated_by: String,
    elements: Vec<ElementRow>,
    terms: TermLists,
    #[serde(skip_serializing_if = "Option::is_none")]
    worksheet: Option<String>,
}

#[derive(Serialize)]
struct ElementRow {
    #[serde(flatten)]
    element: Element,
    #[serde(skip_serializing_if = "String::is_empty")]
    plain: String,
}

#[derive(Serialize)]
struct TermLists {
    tight: String,
    broad: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    added: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    chosen: Option<Chosen>,
}

impl Read {
    pub(super) fn of(prepared: &Prepared) -> Self {
        let reading = prepared.claim.reading.clone();
        let restatement = prepared.claim.restatement.clone();
        let elements = reading.elements.into_iter().zip(restatement.elements);
        Self {
            claim: prepared.given.clone(),
            plain: restatement.whole.text,
            restated_by: restatement.source,
            elements: elements.map(|(element, plain)| ElementRow { element, plain: plain.text }).collect(),
            terms: TermLists {
                tight: reading.tight,
                broad: reading.broad,
                added: prepared.added_terms(),
                chosen: prepared.chosen.clone(),
            },
            worksheet: None,
        }
    }
}

/// An element's restatement, under its own words.
pub fn render_plain(plain: &str, page: &mut Page) {
    if !plain.is_empty() {
        page.plain(" ".repeat(8)).paragraph(8, Look::Faint, &format!("Plain: {plain}"));
    }
}

impl Render for Read {
    fn render(&self, page: &mut Page) {
        if let Some(worksheet) = &self.worksheet {
            page.verbatim(worksheet);
            return;
        }
        for ElementRow { element, plain } in &self.elements {
            let flags = element
                .flags
                .iter()
                .filter(|&&flag| flag != ElementFlag::Preamble)
                .map(|flag| format!(" [{}]", flag.name()));
            let text = element.text.clone() + &flags.collect::<String>();
            page.put(Look::Heading, format!("{:8}", element.label)).paragraph(8, Look::Plain, &text);
            render_plain(plain, page);
        }
        if !self.plain.is_empty() {
            page.put(Look::Heading, "PLAIN   ").paragraph(8, Look::Plain, &self.plain);
        }
        for (label, terms) in [("TIGHT", &self.terms.tight), ("BROAD", &self.terms.broad)] {
            let terms = if terms.is_empty() { "(none)" } else { terms };
            page.put(Look::Heading, format!("{label:8}")).line(Look::Plain, terms);
        }
        if let Some(Chosen { model, words }) = &self.terms.chosen {
            page.put(Look::Heading, "CHOSEN  ").paragraph(8, Look::Plain, &format!("{} (by {model})", words.join(" ")));
        }
        if !self.terms.added.is_empty() {
            page.put(Look::Heading, "ADDED   ").line(Look::Plain, &self.terms.added);
        }
    }
}

/// A claim, and how its search went.
#[derive(Serialize)]
pub struct Searched {
    #[serde(flatten)]
    pub read: Read,
    pub attempts: Vec<Attempt>,
    /// For the claim as a whole.
    pub support: Support,
}

impl Heading for Searched {
    fn render(&self, page: &mut Page) {
        self.read.render(page);
        for Attempt { tier, tried, passed } in &self.attempts {
            let test = match tier {
                Tier::Tight => "hold every TIGHT term",
                Tier::Broad => "hold every BROAD term",
                Tier::Files => "lie in whole files that hold every BROAD term",
            };
            let next = match (tier, passed) {
                (_, 1..) => "they rank higher",
                (Tier::Tight, 0) => "falling back to BROAD",
                (Tier::Broad, 0) => "falling back to whole files",
                (Tier::Files, 0) => "the ranking stands",
            };
            page.plain(" ".repeat(8))
                .line(Look::Faint, format!("{passed} of the {tried} best functions {test}; {next}"));
        }
        page.end().put(super::chart_text::look_of(self.support), self.support.of_claim());
        if self.support == Support::None {
            page.plain(" Any functions below are only the nearest misses.");
        }
        page.end().end();
    }
}

pub fn files_remark(paths: &[String]) -> Option<String> {
    const SHOWN: usize = 10;
    let more = if paths.len() > SHOWN { format!(" and {} more", paths.len() - SHOWN) } else { String::new() };
    let shown = paths[..paths.len().min(SHOWN)].join(", ");
    (!paths.is_empty()).then(|| {
        format!("The claim's words stand outside functions in: {shown}{more}. `analyze FILE` reads a whole file.")
    })
}
