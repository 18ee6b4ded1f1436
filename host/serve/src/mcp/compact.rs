//! Answers as short text, within a budget.

use crate::service::Answer;
use inquest_console::Page;
use inquest_results::Render;
use inquest_search::briefing::BYTES_PER_TOKEN;

/// What is kept free for the line that says how much was cut.
const NOTICE: usize = 100;

pub fn text(answer: &Answer) -> String {
    let mut page = Page::default();
    page.verbatim(&answer.printed);
    answer.report.render(&mut page);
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
