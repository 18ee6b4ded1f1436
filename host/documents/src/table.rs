//! A table for a terminal, and as CSV, Markdown or HTML. Every cell stays text.

use crate::{inert, markup, visible};
use inquest_console::{Look, Page, one_line};
use std::io;

/// On a terminal, a longer cell is cut, unless it is a single word such as a path.
const WIDEST_CELL: usize = 70;
const WIDEST_COLUMN: usize = 200;

/// Named columns, and rows with one cell for each.
pub struct Table {
    pub names: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    /// The names, then the rows.
    fn lines(&self) -> impl Iterator<Item = &Vec<String>> {
        std::iter::once(&self.names).chain(&self.rows)
    }

    pub fn render(&self, page: &mut Page) {
        let lines: Vec<Vec<String>> = self.lines().map(|row| row.iter().map(|it| shortened(it)).collect()).collect();
        let width = |column: usize| lines.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        let widths: Vec<_> = (0..self.names.len()).map(|column| width(column).min(WIDEST_COLUMN)).collect();
        let padded = |row: &[String]| -> String {
            row.iter().zip(&widths).map(|(text, width)| format!("{text:width$}  ")).collect()
        };
        if !self.rows.is_empty() {
            page.no_number().line(Look::Heading, padded(&lines[0]).trim_end());
        }
        for row in page.window(&lines[1..]) {
            page.number().line(Look::Plain, padded(row).trim_end());
        }
    }

    pub fn to_markdown(&self) -> String {
        if self.names.is_empty() {
            return String::new();
        }
        let line = |row: &Vec<String>| {
            let cells: Vec<_> = row.iter().map(|text| markdown_cell(text)).collect();
            format!("| {} |\n", cells.join(" | "))
        };
        let rule = vec!["---".to_owned(); self.names.len()];
        [&self.names, &rule].into_iter().chain(&self.rows).map(line).collect()
    }

    /// Hidden characters are spelt out.
    pub fn to_csv(&self) -> io::Result<String> {
        self.to_csv_with(|text| text.lines().map(visible).collect::<Vec<_>>().join("\n"))
    }

    /// Each record stays on one line, and only control characters are spelt out.
    pub fn to_one_line_csv(&self) -> io::Result<String> {
        self.to_csv_with(|text| one_line(text).into_owned())
    }

    fn to_csv_with(&self, spell: fn(&str) -> String) -> io::Result<String> {
        let mut table = csv::Writer::from_writer(Vec::new());
        for row in self.lines().filter(|row| !row.is_empty()) {
            table.write_record(row.iter().map(|text| inert(&spell(text))))?;
        }
        let bytes = table.into_inner().map_err(|error| error.into_error())?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }

    pub fn to_html(&self) -> String {
        let mut body = html_row("th", &self.names);
        body.extend(self.rows.iter().map(|row| html_row("td", row)));
        format!(
            "<!DOCTYPE html>\n<meta charset=\"utf-8\">\n<title>Results</title>\n<style>table {{ border-collapse: collapse }} \
             td, th {{ border: 1px solid #999; padding: 2px 6px; text-align: left; vertical-align: top; \
             white-space: pre-wrap; font-family: monospace }}</style>\n<table>\n{body}</table>\n"
        )
    }
}

fn shortened(text: &str) -> String {
    let text = one_line(text.trim()).replace('\t', " ");
    if text.chars().count() > WIDEST_CELL && text.contains(' ') {
        return text.chars().take(WIDEST_CELL).chain(['…']).collect();
    }
    text
}

fn markdown_cell(text: &str) -> String {
    let escaped = |c: char| if "\\`*_[]<>|&~$!".contains(c) { format!("\\{c}") } else { c.to_string() };
    let lines: Vec<String> = text.trim().lines().map(|line| visible(line).chars().map(escaped).collect()).collect();
    lines.join("<br>")
}

fn html_row(tag: &str, row: &[String]) -> String {
    let cell = |text: &String| format!("<{tag}>{}</{tag}>", text.lines().map(markup).collect::<Vec<_>>().join("\n"));
    format!("<tr>{}</tr>\n", row.iter().map(cell).collect::<String>())
}
