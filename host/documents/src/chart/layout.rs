//! A chart as paragraphs and tables, in no format yet.
//!
//! Its text has no hidden characters left, but is not escaped: each format does that in its own way.

use crate::text::{prose, visible};

/// All that a chart shows, in order.
pub struct Layout {
    /// The confidentiality legend, for every page. One line; may be empty.
    pub legend: String,
    /// The matter, the patent and the product, for every page. One line; may be empty.
    pub caption: String,
    pub title: String,
    pub blocks: Vec<Block>,
}

/// What stands across the whole width of a page.
pub enum Block {
    Paragraph(Paragraph),
    Table(Table),
}

/// A table of two columns.
pub struct Table {
    pub subject: Subject,
    /// A heading above the table.
    pub title: Option<&'static str>,
    pub headings: [&'static str; 2],
    pub rows: Vec<[Cell; 2]>,
}

/// One paragraph or more.
pub type Cell = Vec<Paragraph>;

/// What a table lists.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Constructions,
    Elements,
    Provenance,
    Files,
}

/// Runs of text that wrap as one.
pub struct Paragraph {
    pub kind: Kind,
    pub runs: Vec<Run>,
}

/// What a paragraph is for, which decides how it looks.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Body,
    Notice,
    /// The analyst's finding, the search's support or the model's verdict.
    Verdict,
    Caution,
    /// The `path:line` that starts a citation.
    Location,
    /// A quoted line, with its number.
    Source(u32),
    /// Lines are left out of a quote here. It has no runs.
    Gap,
    Note,
    Summary,
}

/// Text in one style.
pub struct Run {
    pub style: Style,
    /// Only plain text has line breaks.
    pub text: String,
}

/// How a run looks.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Plain,
    Strong,
    Emphasis,
    Code,
    /// Code that is strong: the path or the function that is cited.
    Citation,
}

impl Paragraph {
    pub fn new(kind: Kind) -> Self {
        Self { kind, runs: Vec::new() }
    }

    /// Adds a name or a quote. A line break in it is spelt out.
    pub fn with(mut self, style: Style, text: &str) -> Self {
        self.runs.push(Run { style, text: visible(text) });
        self
    }

    /// Adds plain text that keeps its line breaks.
    pub fn with_prose(mut self, text: &str) -> Self {
        self.runs.push(Run { style: Style::Plain, text: prose(text, visible, "\n") });
        self
    }
}

impl Run {
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        self.text.split('\n')
    }
}
