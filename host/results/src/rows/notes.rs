//! The analyst's notes, as they are listed.

use super::UnitRow;
use crate::Rows;
use inquest_analysis::notes::{PlacedNote, anchors};
use inquest_console::{Look, Page, day_of};
use serde::Serialize;

/// A note, at the place where its code is now.
#[derive(Serialize)]
pub struct NoteRow {
    pub id: String,
    pub text: String,
    pub tags: Vec<String>,
    pub time: String,
    /// Where its line or its unit is, or was last seen.
    pub path: String,
    pub line: u32,
    pub name: String,
    pub qualified: String,
    /// What has become of it since the note was written: `same`, `moved`, `changed`, `renamed` or `lost`.
    pub state: &'static str,
    pub unit: Option<UnitRow>,
}

pub fn row(PlacedNote { number, note, unit, line }: PlacedNote) -> NoteRow {
    let seen = unit.map_or(note.last, anchors::quick);
    NoteRow {
        id: format!("n{number}"),
        text: note.text,
        tags: note.tags,
        time: note.time,
        path: seen.path,
        line,
        name: seen.name,
        qualified: seen.qualified,
        state: anchors::fate(&note.first, unit),
        unit: unit.map(Into::into),
    }
}

impl Rows for NoteRow {
    const NOUN: &'static str = "note";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.number().place(&row.path, row.line).plain("  ").put(Look::Name, &row.qualified);
            for tag in &row.tags {
                page.put(Look::Type, format!(" #{tag}"));
            }
            page.put(Look::Faint, format!("  {}, {}", row.id, day_of(&row.time)));
            match row.state {
                "same" => page.end(),
                "lost" => page.line(Look::Caution, "  no longer in the index"),
                state => page.line(Look::Caution, format!("  {state} since")),
            };
            for line in row.text.lines() {
                page.indent(7).paragraph(7, Look::Plain, line);
            }
        }
    }
}
