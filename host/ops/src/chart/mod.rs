//! A claim chart as plain data, and the formats that it is saved in.

mod csv;
mod docx;
mod html;
mod markdown;
#[cfg(test)]
mod tests;
mod text;
mod wording;

pub use csv::inert;
pub use text::{markup, visible};

use serde::Serialize;

#[derive(Clone, Debug, Default, Serialize)]
pub struct Chart {
    pub title: String,
    /// How the chart was made, as names and values: tool version, sources, model and its hash, settings.
    pub provenance: Vec<(String, String)>,
    /// What a reader must know before relying on it, such as that no model assessed it.
    pub notices: Vec<String>,
    #[serde(rename = "results")]
    pub rows: Vec<Row>,
    /// Every file that is cited.
    pub files: Vec<File>,
    /// `Present: 3 of 5 elements`
    pub summary: String,
}

/// One element of the claim.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Row {
    pub label: String,
    pub text: String,
    /// Such as `means-plus-function`.
    pub flags: Vec<String>,
    /// `PRESENT`, `PARTIAL`, `NOT FOUND` or `UNASSESSED`.
    pub verdict: String,
    pub probability: Option<f32>,
    /// The host's own warning about the verdict; may be empty.
    pub caution: String,
    /// Best first; may be empty.
    pub evidence: Vec<Evidence>,
}

/// Lines of one function.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Evidence {
    pub path: String,
    pub function: String,
    pub start_line: u32,
    pub end_line: u32,
    pub citations: Vec<Quote>,
    /// The model's own words, unchecked; may be empty.
    pub reason: String,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Quote {
    pub line: u32,
    /// The whole line, as the index has it. None where an order forbids source in notes.
    pub text: Option<String>,
    /// The analyst's decision.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub accepted: Option<bool>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct File {
    pub path: String,
    pub sha256: String,
}

impl Chart {
    pub fn to_markdown(&self) -> String {
        markdown::write(self)
    }

    pub fn to_html(&self) -> String {
        html::write(self)
    }

    pub fn to_csv(&self) -> std::io::Result<Vec<u8>> {
        csv::write(self)
    }

    pub fn to_docx(&self) -> std::io::Result<Vec<u8>> {
        docx::write(self)
    }
}
