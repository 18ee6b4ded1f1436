//! One self-contained page, for the screen and for print. Untrusted text never goes into an attribute.

use super::wording::{self, ELEMENT, EVIDENCE, GAP, LEGEND, MODEL_SAYS, NEAREST_MISS, QuoteLine};
use crate::text::{markup, prose};
use inquest_analysis::chart::{Chart, Evidence, Row};

const STYLE: &str = include_str!("chart.css");
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

pub fn write(chart: &Chart) -> String {
    let title = markup(&chart.title);
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n<h1>{title}</h1>\n"
    );
    for notice in &chart.notices {
        page += &format!("<p class=\"notice\"><b>Notice:</b> {}</p>\n", lines(notice));
    }
    page += &table("chart", [ELEMENT, EVIDENCE], chart.rows.iter().map(|row| [element(row), finding(row)]));
    if !chart.summary.is_empty() {
        page += &format!("<p class=\"summary\"><b>Summary:</b> {}</p>\n", lines(&chart.summary));
    }
    page += &format!("<p class=\"note\">{LEGEND}</p>\n");
    if !chart.provenance.is_empty() {
        let rows = chart.provenance.iter().map(|(name, value)| [markup(name), lines(value)]);
        page += "<h2>Provenance</h2>\n";
        page += &table("provenance", ["Item", "Value"], rows);
    }
    if !chart.files.is_empty() {
        let rows = chart.files.iter().map(|file| [code(&file.path), code(&file.sha256)]);
        page += "<h2>Files cited</h2>\n";
        page += &table("files", ["File", "SHA-256"], rows);
    }
    page + "</body>\n</html>\n"
}

fn table(class: &str, [left, right]: [&str; 2], rows: impl Iterator<Item = [String; 2]>) -> String {
    let rows: String = rows.map(|[left, right]| format!("<tr><td>{left}</td>\n<td>{right}</td></tr>\n")).collect();
    format!(
        "<table class=\"{class}\">\n<thead><tr><th scope=\"col\">{left}</th><th scope=\"col\">{right}</th></tr></thead>\n\
         <tbody>\n{rows}</tbody>\n</table>\n"
    )
}

fn element(row: &Row) -> String {
    let mut cell = format!("<p><b>{}</b> {}</p>", markup(&row.label), lines(&row.text));
    if !row.flags.is_empty() {
        cell += &format!("<p class=\"note\"><i>Flags:</i> {}</p>", markup(&row.flags.join(", ")));
    }
    cell
}

fn finding(row: &Row) -> String {
    let mut cell = format!("<p class=\"verdict\"><b>{}</b></p>", wording::support(row));
    cell.extend(wording::verdict(row).map(|verdict| format!("<p class=\"verdict\">{verdict}</p>")));
    if !row.caution.is_empty() {
        cell += &format!("<p class=\"caution\"><b>Caution:</b> {}</p>", lines(&row.caution));
    }
    cell.extend(wording::lack(row).map(|lack| format!("<p>{}</p>", markup(&lack))));
    cell.extend(row.evidence.iter().map(excerpt));
    for miss in &row.nearest_misses {
        cell += &format!("<p class=\"note\"><i>{NEAREST_MISS}</i> {}</p>", markup(&wording::place(miss)));
    }
    cell
}

fn excerpt(evidence: &Evidence) -> String {
    let mut html = format!("\n<p class=\"location\">{}", code(&wording::location(evidence)));
    if !evidence.function.is_empty() {
        html += &format!(" in {}", code(&evidence.function));
    }
    html += "</p>";
    for line in wording::quoted(evidence) {
        html += &match line {
            QuoteLine::Source(line, text) => format!("\n<div class=\"quote\"><span>{line}</span>{}</div>", code(text)),
            QuoteLine::Gap => format!("\n<div class=\"quote\"><span>{GAP}</span></div>"),
        };
    }
    html.extend(wording::unquoted(evidence).map(|numbers| format!("<p>{numbers}</p>")));
    if !evidence.reason.is_empty() {
        html += &format!("<p class=\"note\"><i>{MODEL_SAYS}</i> {}</p>", lines(&evidence.reason));
    }
    html
}

fn code(text: &str) -> String {
    format!("<code>{}</code>", markup(text))
}

fn lines(text: &str) -> String {
    prose(text, markup, "<br>")
}
