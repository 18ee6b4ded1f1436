//! Answers as short text, within a budget.

use crate::service::Answer;
use inquest_ops::{BYTES_PER_TOKEN, Page};
use serde_json::Value;

/// What is kept free for the line that says how much was cut.
const NOTICE: usize = 100;

pub fn text(answer: &Answer) -> String {
    let mut page = Page::new(false);
    page.verbatim(&answer.printed);
    match &answer.report {
        Some(report) => report.render(&mut page),
        None => masked(&answer.json, &mut page),
    }
    page.into_text()
}

/// The body gives way before the remarks do, since they say what is missing.
pub fn fit(body: &str, remarks: &[String], tokens: usize) -> String {
    let room = tokens.saturating_mul(BYTES_PER_TOKEN);
    let remarks = cut(&remarks.iter().map(|remark| as_arguments(remark) + "\n").collect::<String>(), room / 3);
    cut(body, room - remarks.len()) + remarks.as_str()
}

fn cut(text: &str, room: usize) -> String {
    if text.len() <= room {
        return text.to_owned();
    }
    let most = &text[..text.floor_char_boundary(room.saturating_sub(NOTICE))];
    // A line that would take most of the room is cut itself.
    let kept = most.rfind('\n').filter(|&end| end > most.len() / 2).map_or(most, |end| &most[..end]);
    let left = text[kept.len()..].trim_start_matches('\n').lines().count();
    let cut = format!("{kept}\n[{left} more lines; narrow the query, or raise max_tokens]\n");
    cut[..cut.floor_char_boundary(room)].trim_start_matches('\n').to_owned()
}

/// A tool has arguments where a command has flags.
pub fn as_arguments(remark: &str) -> String {
    let word = |word: &str| match word.strip_prefix("--").filter(|flag| flag.starts_with(char::is_alphabetic)) {
        Some(flag) => flag.replace('-', "_"),
        None => word.to_owned(),
    };
    remark.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

/// From JSON alone: each result's place and plain fields, then its lines.
fn masked(document: &Value, page: &mut Page) {
    let plain = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let Some(results) = document["results"].as_array() else {
        page.plain(document).end();
        return;
    };
    document["answer"].as_str().into_iter().for_each(|answer| _ = page.verbatim(answer).end());
    if results.is_empty() && document["shown"].is_array() {
        page.plain("Unanswered. The code for the question:").end();
        return masked(
            &serde_json::json!({"results": document["shown"], "total": document["shown"].as_array().map(Vec::len)}),
            page,
        );
    }
    for result in results {
        let first = result.get("line").unwrap_or(&result["start_line"]).as_u64();
        let range = first.map(|first| {
            format!(":{first}{}", result["end_line"].as_u64().map_or(String::new(), |end| format!("-{end}")))
        });
        let fields = ["name", "function", "scope", "kind", "resolution", "score"].map(|key| &result[key]);
        let fields: Vec<_> = fields.into_iter().filter(|value| !value.is_null()).map(plain).collect();
        page.plain(format!("{}{}  {}", plain(&result["path"]), range.unwrap_or_default(), fields.join(", "))).end();
        for quote in std::iter::once(result).chain(result["evidence"].as_array().into_iter().flatten()) {
            if let Some((line, text)) = quote["line"].as_u64().or(first).zip(quote["text"].as_str()) {
                page.source(line as u32, text, &[]);
            }
        }
    }
    page.plain(format!("{} of {}.", results.len(), document["total"])).end();
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_keeps_to_its_budget_and_says_what_it_lost() {
        let body = "größe of a line\n".repeat(500);
        for tokens in [0, 10, 100, 1000] {
            assert!(fit(&body, &["Showing 5; --limit 0 shows all.".into()], tokens).len() <= tokens * BYTES_PER_TOKEN);
        }
        let text = fit(&body, &["--limit 0 shows all.".into()], 100);
        assert!(
            text.ends_with("line\n[490 more lines; narrow the query, or raise max_tokens]\nlimit 0 shows all.\n"),
            "{text}"
        );
    }
}
