//! A unit as a row, and a line of one.

use crate::listing::Rows;
use inquest_console::{Look, Page, count};
use inquest_index::{UnitId, UnitRef};
use inquest_syntax::UnitKind;
use serde::Serialize;
use std::ops::Range;

/// A function, class, section or file, as every result describes one.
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
        let lines = format!("{}-{}", self.start_line, self.end_line);
        page.place(&self.path, lines).plain("  ").put(Look::Name, &self.qualified)
    }

    /// The same, then its kind and length.
    pub fn heading(&self, page: &mut Page) {
        self.put(page).line(Look::Faint, format!("  {}, {}", self.kind.name(), count(self.lines as usize, "line")));
    }

    /// The headings of the first so many, and how many more there are.
    pub fn headings(units: &[Self], most: usize, page: &mut Page, render: fn(&Self, &mut Page)) {
        for unit in units.iter().take(most) {
            render(unit, page.indent(2));
        }
        if units.len() > most {
            page.line(Look::Faint, format!("  and {} more, which --json lists", units.len() - most));
        }
    }
}

impl Rows for UnitRow {
    const NOUN: &'static str = "result";

    fn path(&self) -> Option<&str> {
        Some(&self.path)
    }

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            row.heading(page.number());
        }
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
    pub marks: Vec<Range<usize>>,
}

impl Citation {
    pub fn render(&self, indent: usize, page: &mut Page) {
        let number = format!("{:>width$}", self.line, width = indent + 5);
        page.put(Look::Number, number).plain("  ").code(&self.text, &self.marks);
    }
}
