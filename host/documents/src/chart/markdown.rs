//! GitHub-flavoured Markdown. Untrusted text never starts a line, so it cannot open a block.

use super::layout::{Block, Kind, Layout, Paragraph, Run, Style, Table};
use super::wording::GAP;
use crate::text::visible;

pub fn write(layout: &Layout) -> String {
    let mut blocks = Vec::new();
    if !layout.legend.is_empty() {
        blocks.push(emphasised("**", &layout.legend));
    }
    blocks.push(format!("# {}", escape(&layout.title)));
    if !layout.caption.is_empty() {
        // A caption starts with the name of its first part.
        blocks.push(escape(&layout.caption));
    }
    for block in &layout.blocks {
        match block {
            Block::Paragraph(notice) if notice.kind == Kind::Notice => blocks.push(format!("> {}", inline(notice))),
            Block::Paragraph(paragraph) => blocks.push(inline(paragraph)),
            Block::Table(it) => {
                blocks.extend(it.title.map(|title| format!("## {title}")));
                blocks.push(table(it));
            }
        }
    }
    blocks.join("\n\n") + "\n"
}

fn table(table: &Table) -> String {
    let [left, right] = table.headings;
    let rows = table.rows.iter().map(|[left, right]| format!("\n| {} | {} |", cell(left), cell(right)));
    format!("| {left} | {right} |\n| --- | --- |{}", rows.collect::<String>())
}

fn cell(paragraphs: &[Paragraph]) -> String {
    paragraphs.iter().map(inline).collect::<Vec<_>>().join("<br>")
}

fn inline(paragraph: &Paragraph) -> String {
    let text: String = paragraph.runs.iter().map(run).collect();
    match paragraph.kind {
        Kind::Location => format!("<br>{text}"),
        Kind::Source(line) => format!("{line}: {text}"),
        Kind::Gap => GAP.to_owned(),
        _ => text,
    }
}

fn run(run: &Run) -> String {
    match run.style {
        Style::Plain => run.lines().map(escape).collect::<Vec<_>>().join("<br>"),
        Style::Strong => emphasised("**", &run.text),
        Style::Emphasis => emphasised("*", &run.text),
        Style::Code | Style::Citation => code(&run.text),
    }
}

fn emphasised(mark: &str, text: &str) -> String {
    match escape(text).trim() {
        "" => String::new(),
        text => format!("{mark}{text}{mark}"),
    }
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
