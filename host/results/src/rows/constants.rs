//! One row for each place that holds a magic number.

use crate::Result;
use crate::listing::Rows;
use inquest_console::{Look, Page};
use inquest_graph::magic::MagicHit;
use inquest_index::LineFinder;
use serde::Serialize;

/// A constant in the code, and what it gives away.
#[derive(Serialize)]
pub struct ConstantRow {
    value: String,
    pub meaning: Option<String>,
    pub path: String,
    pub line: u32,
    function: Option<String>,
    qualified: Option<String>,
    kind: Option<String>,
    /// How many of the meaning's constants this function or table holds.
    count: usize,
    /// The named constant that holds the value.
    constant: Option<String>,
    /// This line uses that name; the number itself is elsewhere.
    by_name: bool,
}

impl ConstantRow {
    /// Of the first `limit` hits.
    pub fn of(hits: &[MagicHit], limit: usize) -> Result<Vec<Self>> {
        let mut lines = LineFinder::default();
        let row = |hit: &MagicHit| {
            let function = hit.file.function_at(hit.at);
            Ok(Self {
                value: hit.value.clone(),
                meaning: hit.entry.map(|entry| entry.meaning.clone()),
                path: hit.file.path().to_owned(),
                line: lines.line(hit.file, hit.at)?,
                function: function.map(|unit| unit.name().to_owned()),
                qualified: function.map(|unit| unit.qualified().to_owned()),
                kind: hit.entry.map(|entry| entry.kind.clone()),
                count: hit.count,
                constant: hit.constant.clone(),
                by_name: hit.is_use,
            })
        };
        hits.iter().take(limit).map(row).collect()
    }

    fn describe(&self) -> String {
        let more = if self.count > 1 { format!(" and {} more", self.count - 1) } else { String::new() };
        match &self.constant {
            Some(name) if self.by_name => format!("uses {name}"),
            Some(name) => format!("{name} holds {}{more}", self.value),
            None => format!("{}{more}", self.value),
        }
    }
}

impl Rows for ConstantRow {
    const NOUN: &'static str = "constant";

    fn render(rows: &[Self], page: &mut Page) {
        for group in rows.chunk_by(|a, b| a.meaning == b.meaning) {
            page.line(Look::Heading, group[0].meaning.as_deref().unwrap_or("In no table"));
            for row in group {
                page.number().indent(2).place(&row.path, row.line).plain("  ");
                if let Some(function) = &row.qualified {
                    page.put(Look::Name, function).plain("  ");
                }
                page.line(Look::Faint, row.describe());
            }
        }
    }
}
