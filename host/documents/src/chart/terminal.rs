//! A chart as text for the terminal.

use super::wording::{self, GAP, NEAREST_MISS, QuoteLine};
use inquest_analysis::assess::Verdict;
use inquest_analysis::chart::{Chart, Evidence, Row, Support};
use inquest_console::{Look, Page};

const INDENT: usize = 8;
/// Smaller parts of a score are left out of the text, and kept in the JSON.
const WORTH_SHOWING: f32 = 0.05;

pub fn render(chart: &Chart, page: &mut Page) {
    page.line(Look::Heading, &chart.title);
    for notice in &chart.notices {
        page.paragraph(0, Look::Caution, notice);
    }
    for row in &chart.rows {
        render_row(row, page.end());
    }
    page.end().paragraph(0, Look::Heading, &chart.summary).end();
    for (name, value) in &chart.provenance {
        for (number, line) in value.lines().enumerate() {
            page.put(Look::Faint, format!("{:15}", if number == 0 { name } else { "" })).line(Look::Plain, line);
        }
    }
    for file in &chart.files {
        page.put(Look::Faint, &file.sha256).plain("  ").line(Look::Path, &file.path);
    }
}

pub fn render_row(row: &Row, page: &mut Page) {
    render_labelled(&row.label, &row.text, page);
    render_plain(row.plain.as_deref().unwrap_or_default(), page);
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
        for line in wording::quoted(evidence) {
            match line {
                QuoteLine::Source(line, text) => {
                    page.put(Look::Number, format!("{line:>13}  ")).line(Look::Plain, text)
                }
                QuoteLine::Gap => page.line(Look::Faint, format!("{GAP:>13}")),
            };
        }
        if let Some(numbers) = wording::unquoted(evidence) {
            indented(page).line(Look::Number, format!("  {numbers}"));
        }
        render_reason(&evidence.reason, page);
    }
    for miss in &row.nearest_misses {
        render_place(miss, indented(page).put(Look::Faint, NEAREST_MISS).plain(" "));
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
    page.place(&evidence.path, lines).plain("  ").line(Look::Name, &evidence.function);
    if let Some(explanation) = &evidence.explanation {
        let shown = explanation.iter().filter(|part| part.points.abs() >= WORTH_SHOWING);
        let parts: Vec<String> = shown.map(|part| format!("{}{:+.2}", part.signal, part.points)).collect();
        indented(page).paragraph(INDENT, Look::Faint, &parts.join("  "));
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
