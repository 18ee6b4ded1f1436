//! Says what a chart holds, and in what order, once for all the formats that draw a layout.

use super::AnyChart;
use super::layout::{Block, Cell, Kind, Layout, Paragraph, Style, Subject, Table};
use super::wording::{
    self, ABOUT_QUOTES, ABOUT_SUPPORT, ANALYST_FINDS, MODEL_SAYS, NEAREST_MISS, QuoteLine, STRUCTURE,
};
use crate::text::visible;
use inquest_analysis::chart::{Chart, Construction, Evidence, File, FinalChart, FinalRow, Row};
use inquest_case::Caption;

pub fn layout(chart: AnyChart) -> Layout {
    match chart {
        AnyChart::Working(chart) => working_chart(chart),
        AnyChart::Final(chart) => final_chart(chart),
    }
}

fn working_chart(chart: &Chart) -> Layout {
    let mut layout = opening(&chart.title, &chart.caption, &chart.notices);
    let rows = chart.rows.iter().map(|row| [working_element(row), working_finding(row)]);
    layout.blocks.extend(claim_tables(&chart.constructions, wording::EVIDENCE, rows.collect()));
    if !chart.summary.is_empty() {
        layout.blocks.push(Block::Paragraph(labelled(Kind::Summary, "Summary:", &chart.summary)));
    }
    layout.blocks.push(Block::Paragraph(prose(Kind::Note, &format!("{ABOUT_SUPPORT} {ABOUT_QUOTES}"))));
    let provenance = chart.provenance.iter().map(|(name, value)| [cell(Style::Plain, name), vec![body(value)]]);
    layout.blocks.extend(listing(Subject::Provenance, "Provenance", ["Item", "Value"], provenance.collect()));
    layout.blocks.extend(files(&chart.files));
    layout
}

fn final_chart(chart: &FinalChart) -> Layout {
    let mut layout = opening(&chart.title, &chart.caption, &chart.notices);
    let rows = chart.rows.iter().map(|row| [vec![labelled(Kind::Body, &row.label, &row.text)], final_finding(row)]);
    layout.blocks.extend(claim_tables(&chart.constructions, wording::FINAL_EVIDENCE, rows.collect()));
    let mut quotes = chart.rows.iter().flat_map(|row| &row.evidence).flat_map(|evidence| &evidence.citations);
    if quotes.any(|quote| quote.text.is_some()) {
        layout.blocks.push(Block::Paragraph(prose(Kind::Note, ABOUT_QUOTES)));
    }
    layout.blocks.extend(files(&chart.files));
    layout
}

fn opening(title: &str, caption: &Caption, notices: &[String]) -> Layout {
    let parts: Vec<String> = wording::caption(caption).iter().map(|(name, value)| format!("{name} {value}")).collect();
    Layout {
        legend: running_line(&caption.legend),
        caption: running_line(&parts.join(" · ")),
        title: visible(title),
        blocks: notices.iter().map(|notice| Block::Paragraph(labelled(Kind::Notice, "Notice:", notice))).collect(),
    }
}

/// The head of a page has little room, so line breaks and tabs become spaces.
fn running_line(text: &str) -> String {
    visible(&text.split_ascii_whitespace().collect::<Vec<_>>().join(" "))
}

/// The constructions come first, since the findings rest on them.
fn claim_tables(constructions: &[Construction], heading: &'static str, rows: Vec<[Cell; 2]>) -> Vec<Block> {
    let terms = constructions.iter().map(|it| [cell(Style::Plain, &format!("“{}”", it.term)), vec![body(&it.meaning)]]);
    let terms =
        listing(Subject::Constructions, wording::CONSTRUCTIONS, ["Claim term", "Construction"], terms.collect());
    let title = terms.is_some().then_some("Claim elements");
    let elements = Table { subject: Subject::Elements, title, headings: [wording::ELEMENT, heading], rows };
    terms.into_iter().chain([Block::Table(elements)]).collect()
}

fn files(files: &[File]) -> Option<Block> {
    let rows = files.iter().map(|file| [cell(Style::Code, &file.path), cell(Style::Code, &file.sha256)]);
    listing(Subject::Files, "Files cited", ["File", "SHA-256"], rows.collect())
}

/// A table that is left out when it has no rows.
fn listing(subject: Subject, title: &'static str, headings: [&'static str; 2], rows: Vec<[Cell; 2]>) -> Option<Block> {
    if rows.is_empty() {
        return None;
    }
    Some(Block::Table(Table { subject, title: Some(title), headings, rows }))
}

fn working_element(row: &Row) -> Cell {
    let mut cell = vec![labelled(Kind::Body, &row.label, &row.text)];
    if !row.flags.is_empty() {
        cell.push(note("Flags:", &visible(&row.flags.join(", "))));
    }
    cell
}

fn working_finding(row: &Row) -> Cell {
    let mut cell = Cell::new();
    cell.extend(row.refers_back.as_deref().map(body));
    if let Some(assessment) = &row.assessment {
        cell.push(verdict(&format!("{ANALYST_FINDS} {}", wording::finding(assessment.finding))));
        cell.extend(paragraphs(&assessment.because));
    }
    cell.extend(row.structure.as_deref().map(structure));
    cell.push(verdict(&wording::support(row)));
    cell.extend(wording::verdict(row).map(|verdict| prose(Kind::Verdict, &verdict)));
    if !row.caution.is_empty() {
        cell.push(labelled(Kind::Caution, "Caution:", &row.caution));
    }
    cell.extend(wording::lack(row).map(|lack| body(&visible(&lack))));
    for evidence in &row.evidence {
        cell.extend(citation(evidence, &wording::location(evidence)));
        cell.extend(wording::unquoted(evidence).as_deref().map(body));
        if !evidence.reason.is_empty() {
            cell.push(note(MODEL_SAYS, &evidence.reason));
        }
    }
    cell.extend(row.nearest_misses.iter().map(|miss| note(NEAREST_MISS, &visible(&wording::place(miss)))));
    cell
}

fn final_finding(row: &FinalRow) -> Cell {
    let mut cell = Cell::new();
    cell.extend(row.refers_back.as_deref().map(body));
    cell.extend(wording::conclusion(row).map(wording::finding).map(verdict));
    if let Some(assessment) = &row.assessment {
        cell.extend(paragraphs(&assessment.because));
    }
    cell.extend(wording::structure(row).map(structure));
    cell.extend(wording::final_lack(row).map(body));
    for evidence in &row.evidence {
        cell.extend(citation(evidence, &format!("{}:{}", evidence.path, wording::cited_lines(evidence))));
    }
    cell
}

/// Where the code is, what the analyst says of it, and its lines.
fn citation(evidence: &Evidence, location: &str) -> Vec<Paragraph> {
    let mut place = Paragraph::new(Kind::Location).with(Style::Citation, location);
    if !evidence.function.is_empty() {
        place = place.with(Style::Plain, " in ").with(Style::Citation, &evidence.function);
    }
    if let Some(printed) = wording::printed(evidence) {
        place = place.with(Style::Plain, &format!(" {printed}"));
    }
    let quoted = wording::quoted(evidence).into_iter().map(|line| match line {
        QuoteLine::Source(line, text) => Paragraph::new(Kind::Source(line)).with(Style::Code, text),
        QuoteLine::Gap => Paragraph::new(Kind::Gap),
    });
    [place].into_iter().chain(paragraphs(&evidence.remark)).chain(quoted).collect()
}

/// What the analyst wrote, a paragraph for each line that is not blank.
fn paragraphs(text: &str) -> impl Iterator<Item = Paragraph> {
    text.lines().filter(|line| !line.trim().is_empty()).map(body)
}

fn structure(text: &str) -> Paragraph {
    labelled(Kind::Body, STRUCTURE, text)
}

fn verdict(text: &str) -> Paragraph {
    Paragraph::new(Kind::Verdict).with(Style::Strong, text)
}

fn labelled(kind: Kind, label: &str, text: &str) -> Paragraph {
    Paragraph::new(kind).with(Style::Strong, label).with_prose(&format!(" {text}"))
}

fn note(label: &str, text: &str) -> Paragraph {
    Paragraph::new(Kind::Note).with(Style::Emphasis, label).with_prose(&format!(" {text}"))
}

fn body(text: &str) -> Paragraph {
    prose(Kind::Body, text)
}

fn prose(kind: Kind, text: &str) -> Paragraph {
    Paragraph::new(kind).with_prose(text)
}

fn cell(style: Style, text: &str) -> Cell {
    vec![Paragraph::new(Kind::Body).with(style, text)]
}
