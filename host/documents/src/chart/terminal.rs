//! A chart as text for the terminal.

use super::wording::{self, ANALYST_FINDS, CONSTRUCTIONS, GAP, NEAREST_MISS, QuoteLine, STRUCTURE};
use inquest_analysis::assess::Verdict;
use inquest_analysis::chart::{Chart, Construction, Evidence, File, FinalChart, FinalRow, Row, Support};
use inquest_case::{Caption, Conclusion};
use inquest_console::{Look, Page};

const INDENT: usize = 8;
/// Smaller parts of a score are left out of the text, and kept in the JSON.
const WORTH_SHOWING: f32 = 0.05;

pub fn render(chart: &Chart, page: &mut Page) {
    render_opening(&chart.title, &chart.caption, &chart.notices, page);
    render_constructions(&chart.constructions, page);
    for row in &chart.rows {
        render_row(row, page.end());
    }
    page.end().paragraph(0, Look::Heading, &chart.summary).end();
    for (name, value) in &chart.provenance {
        for (number, line) in value.lines().enumerate() {
            page.put(Look::Faint, format!("{:15}", if number == 0 { name } else { "" })).line(Look::Plain, line);
        }
    }
    render_files(&chart.files, page);
}

/// A final chart, under its confidentiality legend.
pub fn render_final(chart: &FinalChart, page: &mut Page) {
    render_legend(&chart.caption, page);
    render_opening(&chart.title, &chart.caption, &chart.notices, page);
    render_constructions(&chart.constructions, page);
    for row in &chart.rows {
        render_final_row(row, page.end());
    }
    if !chart.files.is_empty() {
        render_files(&chart.files, page.end());
    }
}

pub(super) fn render_legend(caption: &Caption, page: &mut Page) {
    render_prose(0, Look::Caution, &caption.legend, page);
}

fn render_opening(title: &str, caption: &Caption, notices: &[String], page: &mut Page) {
    page.line(Look::Heading, title);
    for (name, value) in wording::caption(caption) {
        page.put(Look::Faint, name).plain(' ').line(Look::Plain, value);
    }
    for notice in notices {
        page.paragraph(0, Look::Caution, notice);
    }
}

fn render_constructions(constructions: &[Construction], page: &mut Page) {
    if !constructions.is_empty() {
        page.end().line(Look::Heading, CONSTRUCTIONS);
    }
    for Construction { term, meaning } in constructions {
        indented(page).paragraph(INDENT, Look::Plain, &format!("“{term}”: {meaning}"));
    }
}

fn render_files(files: &[File], page: &mut Page) {
    for file in files {
        page.put(Look::Faint, &file.sha256).plain("  ").line(Look::Path, &file.path);
    }
}

pub fn render_row(row: &Row, page: &mut Page) {
    render_labelled(&row.label, &row.text, page);
    render_plain(row.plain.as_deref().unwrap_or_default(), page);
    render_prose(INDENT, Look::Plain, row.refers_back.as_deref().unwrap_or_default(), page);
    if let Some(assessment) = &row.assessment {
        let finding = format!("{ANALYST_FINDS} {}", wording::finding(assessment.finding));
        indented(page).line(look_of_finding(assessment.finding), finding);
        render_prose(INDENT, Look::Plain, &assessment.because, page);
    }
    render_structure(row.structure.as_deref(), page);
    indented(page).line(look_of(row.support), wording::support(row));
    if row.verdict != Verdict::Unassessed {
        render_verdict(row.verdict, row.probability, page);
    }
    render_caution(&row.caution, page);
    if let Some(lack) = wording::lack(row) {
        indented(page).paragraph(INDENT, Look::Plain, &lack);
    }
    for evidence in &row.evidence {
        render_place(evidence, indented(page));
        render_quotes(evidence, page);
        if let Some(numbers) = wording::unquoted(evidence) {
            indented(page).line(Look::Number, format!("  {numbers}"));
        }
        render_reason(&evidence.reason, page);
    }
    for miss in &row.nearest_misses {
        render_place(miss, indented(page).put(Look::Faint, NEAREST_MISS).plain(" "));
    }
}

fn render_final_row(row: &FinalRow, page: &mut Page) {
    render_labelled(&row.label, &row.text, page);
    render_prose(INDENT, Look::Plain, row.refers_back.as_deref().unwrap_or_default(), page);
    if let Some(conclusion) = wording::conclusion(row) {
        indented(page).line(look_of_finding(conclusion), wording::finding(conclusion));
    }
    if let Some(assessment) = &row.assessment {
        render_prose(INDENT, Look::Plain, &assessment.because, page);
    }
    render_structure(wording::structure(row), page);
    render_prose(INDENT, Look::Caution, wording::final_lack(row).unwrap_or_default(), page);
    for evidence in &row.evidence {
        render_citation(evidence, &wording::cited_lines(evidence), indented(page));
        render_quotes(evidence, page);
    }
}

fn render_structure(structure: Option<&str>, page: &mut Page) {
    if let Some(structure) = structure {
        render_prose(INDENT, Look::Plain, &format!("{STRUCTURE} {structure}"), page);
    }
}

/// The analyst's remark, and the lines that it is about.
fn render_quotes(evidence: &Evidence, page: &mut Page) {
    render_prose(INDENT, Look::Plain, &evidence.remark, page);
    for line in wording::quoted(evidence) {
        match line {
            QuoteLine::Source(line, text) => page.put(Look::Number, format!("{line:>13}  ")).line(Look::Plain, text),
            QuoteLine::Gap => page.line(Look::Faint, format!("{GAP:>13}")),
        };
    }
}

/// Each of its lines is a paragraph. An empty text shows nothing.
fn render_prose(indent: usize, look: Look, text: &str, page: &mut Page) {
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        page.indent(indent).paragraph(indent, look, line);
    }
}

/// A paragraph with a label in its margin, as an element has.
pub fn render_labelled(label: &str, text: &str, page: &mut Page) {
    page.put(Look::Heading, format!("{label:INDENT$}")).paragraph(INDENT, Look::Plain, text);
}

/// An element's restatement, under its own words.
pub fn render_plain(plain: &str, page: &mut Page) {
    if !plain.is_empty() {
        indented(page).paragraph(INDENT, Look::Faint, &format!("Plain: {plain}"));
    }
}

fn render_place(evidence: &Evidence, page: &mut Page) {
    let lines = format!("{}-{}", evidence.start_line, evidence.end_line);
    render_citation(evidence, &lines, page);
    if let Some(explanation) = &evidence.explanation {
        let shown = explanation.iter().filter(|part| part.points.abs() >= WORTH_SHOWING);
        let parts: Vec<String> = shown.map(|part| format!("{}{:+.2}", part.signal, part.points)).collect();
        indented(page).paragraph(INDENT, Look::Faint, &parts.join("  "));
    }
}

fn render_citation(evidence: &Evidence, lines: &str, page: &mut Page) {
    page.place(&evidence.path, lines);
    if !evidence.function.is_empty() {
        page.plain("  ").put(Look::Name, &evidence.function);
    }
    if let Some(printed) = wording::printed(evidence) {
        page.plain("  ").plain(printed);
    }
    page.end();
}

fn look_of_finding(conclusion: Conclusion) -> Look {
    match conclusion {
        Conclusion::Literal | Conclusion::Equivalent => Look::Good,
        Conclusion::Absent => Look::Bad,
        Conclusion::Open => Look::Caution,
    }
}

pub fn look_of(support: Support) -> Look {
    match support {
        Support::Strong => Look::Good,
        Support::Weak => Look::Caution,
        Support::None => Look::Bad,
    }
}

pub fn render_verdict(verdict: Verdict, probability: Option<f32>, page: &mut Page) {
    let look = match verdict {
        Verdict::Present => Look::Good,
        Verdict::Partial => Look::Caution,
        Verdict::NotFound => Look::Bad,
        Verdict::Unassessed => Look::Faint,
    };
    indented(page).put(look, verdict.name());
    page.line(Look::Faint, probability.map_or(String::new(), |it| format!(" (p = {it:.2})")));
}

pub fn render_caution(caution: &str, page: &mut Page) {
    if !caution.is_empty() {
        indented(page).paragraph(INDENT, Look::Caution, caution);
    }
}

pub fn render_reason(reason: &str, page: &mut Page) {
    if !reason.is_empty() {
        indented(page).paragraph(INDENT, Look::Faint, &format!("Model: {reason}"));
    }
}

fn indented(page: &mut Page) -> &mut Page {
    page.indent(INDENT)
}
