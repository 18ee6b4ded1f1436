//! All that a server which masks code may hand out: a response's fields, its text, and the cause of an error.

mod fields;

use crate::report::{Render, Report};
use inquest_analysis::excerpt::Masking;
use inquest_console::Page;
use inquest_graph::Graph;
use inquest_sandbox::Sandbox;
use inquest_search::naming::NameError;
use serde::Serialize;
use serde_json::Value;

/// A response with its code masked. It keeps nothing of the report that it was made from but the fields that may pass.
#[derive(Serialize)]
#[serde(transparent)]
pub struct MaskedReport(Value);

impl MaskedReport {
    pub fn new(report: &dyn Report, graph: &Graph, sandbox: &Sandbox, masking: &Masking) -> Self {
        Self(fields::mask(report.to_json(), graph, sandbox, masking))
    }
}

/// For an error whose remedy would name the code's own functions, its cause alone.
pub fn cause_without_names(error: &NameError) -> Option<String> {
    match error {
        NameError::Unknown { name, near } if !near.is_empty() => Some(format!("nothing is named `{name}`")),
        NameError::Ambiguous { name, total, .. } => Some(format!("`{name}` could mean {total} things")),
        NameError::Unknown { .. }
        | NameError::NoFunction { .. }
        | NameError::NoClass { .. }
        | NameError::UnknownFile { .. }
        | NameError::AmbiguousFile { .. }
        | NameError::NotOneFile { .. }
        | NameError::BeyondFile { .. }
        | NameError::NoLine { .. } => None,
    }
}

impl Render for MaskedReport {
    fn render(&self, page: &mut Page) {
        let document = &self.0;
        let Some(results) = document["results"].as_array() else {
            page.plain(document).end();
            return;
        };
        if let Some(answer) = document["answer"].as_str() {
            page.verbatim(answer).end();
        }
        if let Some(shown) = document["shown"].as_array().filter(|_| results.is_empty()) {
            page.plain("Unanswered. The code for the question:").end();
            return render_results(shown, &shown.len().into(), page);
        }
        render_results(results, &document["total"], page);
    }

    fn remarks(&self) -> Vec<String> {
        // An unanswered question still lists the code that was found for it.
        if self.0["total"] == 0 && self.0.get("shown").is_none() {
            return vec!["Nothing was found. A placeholder names nothing; name a unit as FILE:LINE.".into()];
        }
        Vec::new()
    }
}

/// Each result's place and plain fields, then its lines.
fn render_results(results: &[Value], total: &Value, page: &mut Page) {
    let plain = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    for result in results {
        let first = result.get("line").unwrap_or(&result["start_line"]).as_u64();
        let range = match (first, result["end_line"].as_u64()) {
            (Some(first), Some(last)) => format!(":{first}-{last}"),
            (Some(first), None) => format!(":{first}"),
            (None, _) => String::new(),
        };
        let fields = ["name", "function", "scope", "kind", "resolution", "score"].map(|key| &result[key]);
        let fields: Vec<_> = fields.into_iter().filter(|value| !value.is_null()).map(plain).collect();
        page.plain(format!("{}{range}  {}", plain(&result["path"]), fields.join(", "))).end();
        for quote in std::iter::once(result).chain(result["evidence"].as_array().into_iter().flatten()) {
            if let Some((line, text)) = quote["line"].as_u64().or(first).zip(quote["text"].as_str()) {
                page.source(line as u32, text, &[]);
            }
        }
    }
    page.plain(format!("{} of {total}.", results.len())).end();
}
