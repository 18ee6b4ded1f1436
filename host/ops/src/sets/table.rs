//! A set as a table: on a terminal, and as CSV, Markdown or HTML. Every cell stays text.

use super::{ResultSet, Row};
use crate::page::one_line;
use crate::{Error, Look, Page, Render, Result};
use inquest_documents::{inert, markup, visible};
use serde_json::Value;
use std::io;
use std::sync::Arc;

const WIDEST_CELL: usize = 70;

pub fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(cell).collect::<Vec<_>>().join(", "),
        Value::Object(fields) => match fields.get("path").zip(fields.get("line").or(fields.get("start_line"))) {
            Some((path, line)) => format!("{}:{line}", cell(path)),
            None => value.to_string(),
        },
        other => other.to_string(),
    }
}

impl ResultSet {
    /// To be shown and saved with these columns; with none, the usual ones.
    pub fn as_table(&self, columns: Vec<String>) -> Result<Self> {
        let is_known = |name: &&String| self.rows.iter().any(|row| !matches!(row.get(name), Ok(None)));
        if let Some((name, row)) = columns.iter().find(|name| !is_known(name)).zip(self.rows.first()) {
            return Err(Error::Usage(format!(
                "the rows have no field `{name}`; they have: {}",
                row.names().join(", ")
            )));
        }
        let columns = if columns.is_empty() { self.column_names() } else { columns };
        Ok(Self { columns: Some(Arc::new(columns)), ..self.clone() })
    }

    fn column_names(&self) -> Vec<String> {
        let mut names = self.columns.as_deref().cloned().unwrap_or_default();
        let is_deep = |value: &Value| {
            value.is_object() || value.get(0).is_some_and(|first| first.is_array() || first.get("text").is_some())
        };
        for (name, value) in self.rows.iter().filter(|_| self.columns.is_none()).flat_map(Row::to_map) {
            if !names.contains(&name) && !is_deep(&value) && !value.is_null() && value != Value::Array(Vec::new()) {
                names.push(name);
            }
        }
        names
    }

    /// The names first.
    fn cells(&self) -> Vec<Vec<String>> {
        let names = self.column_names();
        let rows = self.rows.iter().map(|row| names.iter().map(|name| cell(&row.value(name))).collect());
        std::iter::once(names.clone()).chain(rows).collect()
    }

    pub(super) fn render_table(&self, page: &mut Page) {
        let shorten = |text: &String| match one_line(text.trim()).replace('\t', " ") {
            text if text.chars().count() > WIDEST_CELL && text.contains(' ') => {
                text.chars().take(WIDEST_CELL).chain(['…']).collect()
            }
            text => text,
        };
        let cells: Vec<Vec<String>> = self.cells().iter().map(|row| row.iter().map(shorten).collect()).collect();
        let width = |column: usize| cells.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(200);
        let widths: Vec<_> = (0..cells[0].len()).map(width).collect();
        let line = |row: &[String]| {
            row.iter().zip(&widths).map(|(text, width)| format!("{text:width$}  ")).collect::<String>()
        };
        if !self.rows.is_empty() {
            page.no_number().line(Look::Heading, line(&cells[0]).trim_end());
        }
        page.window(&cells[1..]).iter().for_each(|row| _ = page.number().line(Look::Plain, line(row).trim_end()));
    }

    pub fn to_markdown(&self) -> String {
        let escape = |text: &String| {
            let escaped = |c: char| if "\\`*_[]<>|&~$!".contains(c) { format!("\\{c}") } else { c.to_string() };
            text.trim()
                .lines()
                .map(|line| visible(line).chars().map(escaped).collect::<String>())
                .collect::<Vec<_>>()
                .join("<br>")
        };
        let mut lines: Vec<_> = self.cells().iter().map(|row| row.iter().map(escape).collect::<Vec<_>>()).collect();
        lines.insert(1, vec!["---".into(); lines[0].len()]);
        lines.iter().filter(|row| !row.is_empty()).map(|row| format!("| {} |\n", row.join(" | "))).collect()
    }

    pub fn to_csv(&self) -> io::Result<String> {
        let mut table = csv::Writer::from_writer(Vec::new());
        for row in self.cells().iter().filter(|row| !row.is_empty()) {
            table.write_record(
                row.iter().map(|text| inert(&text.lines().map(visible).collect::<Vec<_>>().join("\n"))),
            )?;
        }
        Ok(String::from_utf8_lossy(&table.into_inner().map_err(|error| error.into_error())?).into_owned())
    }

    fn to_html(&self) -> String {
        let row = |(position, row): (usize, &Vec<String>)| {
            let tag = if position == 0 { "th" } else { "td" };
            let cell =
                |text: &String| format!("<{tag}>{}</{tag}>", text.lines().map(markup).collect::<Vec<_>>().join("\n"));
            format!("<tr>{}</tr>\n", row.iter().map(cell).collect::<String>())
        };
        format!(
            "<!DOCTYPE html>\n<meta charset=\"utf-8\">\n<title>Results</title>\n<style>table {{ border-collapse: collapse }} \
             td, th {{ border: 1px solid #999; padding: 2px 6px; text-align: left; vertical-align: top; \
             white-space: pre-wrap; font-family: monospace }}</style>\n<table>\n{}</table>\n",
            self.cells().iter().enumerate().map(row).collect::<String>()
        )
    }

    pub fn to_text(&self) -> String {
        let mut page = Page::new(false);
        self.render(&mut page);
        page.into_text()
    }

    /// As a file with this ending.
    pub fn to_file(&self, ending: &str) -> io::Result<Vec<u8>> {
        let report = self.report.as_ref().filter(|_| self.columns.is_none());
        if let Some(document) = report.and_then(|report| report.document(ending)) {
            return document;
        }
        if report.is_some() && !self.fields.contains_key("total") && ["csv", "md", "html", "htm"].contains(&ending) {
            return Err(io::Error::other("this result has no rows; save it as .txt or .json"));
        }
        let text = match ending {
            // With the mark, Excel reads it as UTF-8.
            "csv" => format!("\u{feff}{}", self.to_csv()?),
            "json" => format!("{:#}\n", self.to_json()),
            "md" => self.to_markdown(),
            "html" | "htm" => self.to_html(),
            "txt" | "dot" | "mmd" => self.to_text(),
            _ => {
                return Err(io::Error::other(
                    "end its name in .csv, .json, .md, .html or .txt; print_excerpts makes a PDF",
                ));
            }
        };
        Ok(text.into_bytes())
    }
}
