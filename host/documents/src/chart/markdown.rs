//! GitHub-flavoured Markdown. Untrusted text never starts a line, so it cannot open a block.

use super::wording::{self, ELEMENT, EVIDENCE, GAP, LEGEND, MODEL_SAYS, NEAREST_MISS, QuoteLine};
use crate::text::{prose, visible};
use inquest_analysis::chart::{Chart, Row};

pub fn write(chart: &Chart) -> String {
    let mut page = format!("# {}\n\n", escape(&chart.title));
    for notice in &chart.notices {
        page += &format!("> **Notice:** {}\n\n", lines(notice));
    }
    page += &table([ELEMENT, EVIDENCE], chart.rows.iter().map(|row| [element(row), finding(row)]));
    if !chart.summary.is_empty() {
        page += &format!("\n**Summary:** {}\n", lines(&chart.summary));
    }
    page += &format!("\n{LEGEND}\n");
    if !chart.provenance.is_empty() {
        page += "\n## Provenance\n\n";
        page += &table(["Item", "Value"], chart.provenance.iter().map(|(name, value)| [escape(name), lines(value)]));
    }
    if !chart.files.is_empty() {
        page += "\n## Files cited\n\n";
        page += &table(["File", "SHA-256"], chart.files.iter().map(|file| [code(&file.path), code(&file.sha256)]));
    }
    page
}

fn table([left, right]: [&str; 2], rows: impl Iterator<Item = [String; 2]>) -> String {
    let rows: String = rows.map(|[left, right]| format!("| {left} | {right} |\n")).collect();
    format!("| {left} | {right} |\n| --- | --- |\n{rows}")
}

fn element(row: &Row) -> String {
    let mut cell = format!("{} {}", bold(&row.label), lines(&row.text));
    if !row.flags.is_empty() {
        cell += &format!("<br>*Flags:* {}", escape(&row.flags.join(", ")));
    }
    cell
}

fn finding(row: &Row) -> String {
    let mut cell = bold(&wording::support(row));
    cell.extend(wording::verdict(row).map(|verdict| format!("<br>{verdict}")));
    if !row.caution.is_empty() {
        cell += &format!("<br>**Caution:** {}", lines(&row.caution));
    }
    cell.extend(wording::lack(row).map(|lack| format!("<br>{}", escape(&lack))));
    for miss in &row.nearest_misses {
        cell += &format!("<br>*{NEAREST_MISS}* {}", escape(&wording::place(miss)));
    }
    for evidence in &row.evidence {
        cell += &format!("<br><br>{}", code(&wording::location(evidence)));
        if !evidence.function.is_empty() {
            cell += &format!(" in {}", code(&evidence.function));
        }
        for line in wording::quoted(evidence) {
            cell += &match line {
                QuoteLine::Source(line, text) => format!("<br>{line}: {}", code(text)),
                QuoteLine::Gap => format!("<br>{GAP}"),
            };
        }
        cell.extend(wording::unquoted(evidence).map(|numbers| format!("<br>{numbers}")));
        if !evidence.reason.is_empty() {
            cell += &format!("<br>*{MODEL_SAYS}* {}", lines(&evidence.reason));
        }
    }
    cell
}

fn bold(text: &str) -> String {
    match escape(text).trim() {
        "" => String::new(),
        text => format!("**{text}**"),
    }
}

fn lines(text: &str) -> String {
    prose(text, escape, "<br>")
}

pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in visible(text).chars() {
        match c {
            // Renderers disagree on a pipe after backslashes, but not on an entity.
            '|' => escaped += "&#124;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            // Mail addresses are linked after escapes are resolved, so the text has to be split.
            '@' => escaped += "<!-- -->@",
            '\\' | '`' | '*' | '_' | '[' | ']' | '~' | '#' | '$' | '{' | '}' | '^' => escaped.extend(['\\', c]),
            // Bare web addresses would become links.
            '/' if escaped.ends_with(':') => escaped += "\\/",
            '.' if escaped.ends_with(['w', 'W']) => escaped += "\\.",
            _ => escaped.push(c),
        }
    }
    escaped
}

pub(super) fn code(text: &str) -> String {
    let shown = visible(text);
    if shown.is_empty() {
        return shown;
    }
    // No spelling of a pipe inside backticks is both exact and safe in every renderer's tables.
    if shown.contains('|') || shown.trim().is_empty() {
        return format!("<code>{}</code>", escape(text));
    }
    let fence = "`".repeat(shown.split(|c| c != '`').map(str::len).max().unwrap_or(0) + 1);
    // A renderer strips one space from each end when both have one.
    let padded = fence.len() > 1 || (shown.starts_with(' ') && shown.ends_with(' '));
    let pad = if padded { " " } else { "" };
    format!("{fence}{pad}{shown}{pad}{fence}")
}
