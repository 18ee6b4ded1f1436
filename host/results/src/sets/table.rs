//! A set as a table, and as a file.

use super::cell::cell;
use super::{ResultSet, Row};
use crate::report::Render;
use crate::{Error, Result};
use inquest_console::Page;
use inquest_documents::{BYTE_ORDER_MARK, Table};
use serde_json::Value;
use std::io;
use std::sync::Arc;

impl ResultSet {
    /// To be shown and saved with these columns; with none, the usual ones.
    pub fn with_columns(&self, columns: Vec<String>) -> Result<Self> {
        let is_known = |name: &&String| self.rows.iter().any(|row| !matches!(row.get(name), Ok(None)));
        if let Some(row) = self.rows.first()
            && let Some(name) = columns.iter().find(|name| !is_known(name))
        {
            return Err(Error::NoSuchField { name: name.clone(), known: row.names() });
        }
        let columns = if columns.is_empty() { self.column_names() } else { columns };
        Ok(Self { columns: Some(Arc::new(columns)), ..self.clone() })
    }

    /// The chosen columns, or else each field that has a plain value in some row.
    fn column_names(&self) -> Vec<String> {
        if let Some(columns) = &self.columns {
            return columns.to_vec();
        }
        let mut names = Vec::new();
        for (name, value) in self.rows.iter().flat_map(Row::to_map) {
            if !names.contains(&name) && is_plain(&value) {
                names.push(name);
            }
        }
        names
    }

    pub fn to_table(&self) -> Table {
        let names = self.column_names();
        let rows = self.rows.iter().map(|row| names.iter().map(|name| cell(&row.value(name))).collect()).collect();
        Table { names, rows }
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
            "csv" => format!("{BYTE_ORDER_MARK}{}", self.to_table().to_csv()?),
            "json" => format!("{:#}\n", self.to_json()),
            "md" => self.to_table().to_markdown(),
            "html" | "htm" => self.to_table().to_html(),
            "txt" | "dot" | "mmd" => {
                let mut page = Page::default();
                self.render(&mut page);
                page.into_text()
            }
            _ => {
                return Err(io::Error::other(
                    "end its name in .csv, .json, .md, .html or .txt; print_excerpts makes a PDF",
                ));
            }
        };
        Ok(text.into_bytes())
    }
}

fn is_plain(value: &Value) -> bool {
    match value {
        Value::Null | Value::Object(_) => false,
        Value::Array(items) => items.first().is_some_and(|first| !first.is_array() && first.get("text").is_none()),
        _ => true,
    }
}
