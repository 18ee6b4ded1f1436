//! One self-contained page, for the screen and for print. Untrusted text never goes into an attribute.

use super::layout::{Block, Kind, Layout, Paragraph, Run, Style, Subject, Table};
use super::wording::GAP;
use crate::text::{columns_in, markup};

const STYLE: &str = include_str!("chart.css");
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";
/// So many capitals fit across the head of a page, and a line of them is so many millimetres high.
const HEAD_COLUMNS: usize = 95;
const HEAD_LINE_HEIGHT: usize = 4;
const HEAD_PADDING: usize = 12;
/// A row with more bytes of markup than this in a cell may be split between printed pages.
const LONG_CELL: usize = 1500;

pub fn write(layout: &Layout) -> String {
    let title = markup(&layout.title);
    let running_head = running_head(layout);
    let header = header(layout);
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{STYLE}{running_head}</style>\n</head>\n<body>\n{header}<h1>{title}</h1>\n"
    );
    for block in &layout.blocks {
        page += &match block {
            Block::Paragraph(it) => paragraph(it) + "\n",
            Block::Table(it) => table(it),
        };
    }
    page + "</body>\n</html>\n"
}

/// The legend and the caption for the screen, and for the first printed page.
fn header(layout: &Layout) -> String {
    if layout.legend.is_empty() && layout.caption.is_empty() {
        return String::new();
    }
    format!("<header><p><b>{}</b></p><p>{}</p></header>\n", markup(&layout.legend), markup(&layout.caption))
}

/// The same for the other printed pages. A margin does not grow with its text, so its height is worked out here.
fn running_head(layout: &Layout) -> String {
    let lines: Vec<&str> = [&*layout.legend, &*layout.caption].into_iter().filter(|line| !line.is_empty()).collect();
    if lines.is_empty() {
        return String::new();
    }
    let wrapped: usize = lines.iter().map(|line| columns_in(line).div_ceil(HEAD_COLUMNS)).sum();
    let margin = HEAD_PADDING + HEAD_LINE_HEIGHT * wrapped;
    let content = css_string(&lines.join("\n"));
    format!(
        "@page {{ margin-top: {margin}mm; @top-center {{ content: {content};\n  \
         padding-bottom: 3mm; vertical-align: bottom; white-space: pre-wrap; overflow-wrap: anywhere;\n  \
         font: bold 9pt \"Times New Roman\", Times, serif; }} }}\n\
         @page :first {{ margin-top: 10mm; @top-center {{ content: none; }} }}\n"
    )
}

/// Only letters, digits and spaces stay as they are, so nothing can end the string or the style sheet.
pub(super) fn css_string(text: &str) -> String {
    // The space after an escape ends it, and is not part of the text.
    let escaped = |c: char| if c.is_alphanumeric() || c == ' ' { c.into() } else { format!("\\{:X} ", u32::from(c)) };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}

fn table(table: &Table) -> String {
    let class = match table.subject {
        Subject::Constructions => "constructions",
        Subject::Elements => "chart",
        Subject::Provenance => "provenance",
        Subject::Files => "files",
    };
    // The other tables have one plain paragraph to a cell.
    let draw = if table.subject == Subject::Elements { paragraph } else { inline };
    let mut rows = String::new();
    for row in &table.rows {
        let [left, right] = row.each_ref().map(|cell| cell.iter().map(draw).collect::<String>());
        let opening = if left.len().max(right.len()) > LONG_CELL { "<tr class=\"long\">" } else { "<tr>" };
        rows += &format!("{opening}<td>{left}</td>\n<td>{right}</td></tr>\n");
    }
    let title = table.title.map(|title| format!("<h2>{title}</h2>\n")).unwrap_or_default();
    let [left, right] = table.headings;
    format!(
        "{title}<table class=\"{class}\">\n\
         <thead><tr><th scope=\"col\">{left}</th><th scope=\"col\">{right}</th></tr></thead>\n\
         <tbody>\n{rows}</tbody>\n</table>\n"
    )
}

fn paragraph(paragraph: &Paragraph) -> String {
    let text = inline(paragraph);
    let of_class = |class: &str| format!("<p class=\"{class}\">{text}</p>");
    match paragraph.kind {
        Kind::Body => format!("<p>{text}</p>"),
        Kind::Notice => of_class("notice"),
        Kind::Verdict => of_class("verdict"),
        Kind::Caution => of_class("caution"),
        Kind::Location => format!("\n{}", of_class("location")),
        Kind::Source(line) => format!("\n<div class=\"quote\"><span>{line}</span>{text}</div>"),
        Kind::Gap => format!("\n<div class=\"quote\"><span>{GAP}</span></div>"),
        Kind::Note => of_class("note"),
        Kind::Summary => of_class("summary"),
    }
}

fn inline(paragraph: &Paragraph) -> String {
    paragraph.runs.iter().map(run).collect()
}

fn run(run: &Run) -> String {
    let text = run.lines().map(markup).collect::<Vec<_>>().join("<br>");
    match run.style {
        Style::Plain => text,
        Style::Strong => format!("<b>{text}</b>"),
        Style::Emphasis => format!("<i>{text}</i>"),
        Style::Code | Style::Citation => format!("<code>{text}</code>"),
    }
}
