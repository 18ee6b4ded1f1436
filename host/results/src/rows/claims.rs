//! How every claim command shows the claim that it read, and how its search went.

use crate::listing::Heading;
use crate::report::Render;
use inquest_analysis::chart::{Construction, Support};
use inquest_analysis::claim::{ListedClaim, Worksheet};
use inquest_analysis::inquiry::{ChosenWords, ClaimInput, PreparedClaim};
use inquest_analysis::search::{Attempt, Tier};
use inquest_console::{Look, Page, first_few};
use inquest_documents::chart::terminal::{look_of, render_labelled, render_plain};
use inquest_syntax::{Element, ElementFlag};
use serde::Serialize;

const INDENT: usize = 8;

/// A claim's elements beside their restatements, as a claim file has them.
#[derive(Serialize)]
pub struct ClaimOutline {
    plain: Option<String>,
    restated_by: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    patent: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    constructions: Vec<Construction>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    claims: Vec<ListedClaim>,
    elements: Vec<OutlineRow>,
}

#[derive(Serialize)]
struct OutlineRow {
    label: String,
    text: String,
    plain: Option<String>,
    flags: Vec<ElementFlag>,
}

impl ClaimOutline {
    pub fn of(sheet: &Worksheet) -> Self {
        let unless_empty = |text: &String| (!text.is_empty()).then(|| text.clone());
        let elements = sheet.entries.iter().map(|entry| OutlineRow {
            label: entry.label.clone(),
            text: entry.text.clone(),
            plain: unless_empty(&entry.plain),
            flags: entry.flags.clone(),
        });
        Self {
            plain: unless_empty(&sheet.plain),
            restated_by: unless_empty(&sheet.restated_by),
            patent: unless_empty(&sheet.patent),
            constructions: sheet.constructions.clone(),
            claims: sheet.claims.clone(),
            elements: elements.collect(),
        }
    }

    pub fn render(&self, page: &mut Page) {
        for element in &self.elements {
            render_labelled(&element.label, &element.text, page);
            render_plain(element.plain.as_deref().unwrap_or_default(), page);
        }
        if let Some(plain) = &self.plain {
            render_labelled("PLAIN", plain, page);
        }
        if let Some(patent) = &self.patent {
            render_labelled("PATENT", patent, page);
        }
        for Construction { term, meaning } in &self.constructions {
            render_labelled("TERM", &format!("“{term}”: {meaning}"), page);
        }
    }
}

/// A claim's elements, and the terms that were drawn from them for one index.
#[derive(Serialize)]
pub struct ClaimTerms {
    claim: ClaimInput,
    #[serde(skip_serializing_if = "String::is_empty")]
    plain: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    restated_by: String,
    elements: Vec<ElementRow>,
    terms: TermLists,
    /// All of it as a file to edit, which is then shown instead.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub worksheet: Option<String>,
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
    chosen: Option<ChosenWords>,
}

impl ClaimTerms {
    pub fn of(prepared: &PreparedClaim) -> Self {
        let reading = prepared.claim.reading.clone();
        let restatement = prepared.claim.restatement.clone();
        let elements = reading.elements.into_iter().zip(restatement.elements);
        Self {
            claim: prepared.input.clone(),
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

impl Render for ClaimTerms {
    fn render(&self, page: &mut Page) {
        if let Some(worksheet) = &self.worksheet {
            page.verbatim(worksheet);
            return;
        }
        for ElementRow { element, plain } in &self.elements {
            let flags = element.flags.iter().filter(|&&flag| flag != ElementFlag::Preamble);
            let flags: String = flags.map(|flag| format!(" [{}]", flag.name())).collect();
            render_labelled(&element.label, &format!("{}{flags}", element.text), page);
            render_plain(plain, page);
        }
        if !self.plain.is_empty() {
            render_labelled("PLAIN", &self.plain, page);
        }
        for (label, terms) in [("TIGHT", &self.terms.tight), ("BROAD", &self.terms.broad)] {
            let terms = if terms.is_empty() { "(none)" } else { terms };
            page.put(Look::Heading, format!("{label:INDENT$}")).line(Look::Plain, terms);
        }
        if let Some(ChosenWords { model, words }) = &self.terms.chosen {
            render_labelled("CHOSEN", &format!("{} (by {model})", words.join(" ")), page);
        }
        if !self.terms.added.is_empty() {
            page.put(Look::Heading, "ADDED   ").line(Look::Plain, &self.terms.added);
        }
    }
}

/// A claim, and how its search went.
#[derive(Serialize)]
pub struct SearchedClaim {
    #[serde(flatten)]
    pub terms: ClaimTerms,
    pub attempts: Vec<Attempt>,
    /// For the claim as a whole.
    pub support: Support,
}

impl Heading for SearchedClaim {
    fn render(&self, page: &mut Page) {
        self.terms.render(page);
        for Attempt { tier, tried, passed } in &self.attempts {
            let (test, otherwise) = match tier {
                Tier::Tight => ("hold every TIGHT term", "falling back to BROAD"),
                Tier::Broad => ("hold every BROAD term", "falling back to whole files"),
                Tier::Files => ("lie in whole files that hold every BROAD term", "the ranking stands"),
            };
            let next = if *passed > 0 { "they rank higher" } else { otherwise };
            page.indent(INDENT).line(Look::Faint, format!("{passed} of the {tried} best functions {test}; {next}"));
        }
        page.end().put(look_of(self.support), self.support.of_claim());
        if self.support == Support::None {
            page.plain(" Any functions below are only the nearest misses.");
        }
        page.end().end();
    }
}

/// What to say when no function holds a claim's words, and these files do.
pub fn files_remark(paths: &[String]) -> Option<String> {
    const SHOWN: usize = 10;
    let named = first_few(paths, SHOWN);
    (!paths.is_empty())
        .then(|| format!("The claim's words stand outside functions in: {named}. `analyze FILE` reads a whole file."))
}
