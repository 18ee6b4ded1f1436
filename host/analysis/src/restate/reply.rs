//! Reads a restatement as chat models really write it: among chatter, in fences, tables, lists or JSON, with labels in
//! bold or on lines of their own.

use super::Restated;
use crate::claim::Worksheet;
use serde_json::Value;

/// What models call the line for the whole claim, in lower case and longest first.
const NAMES_OF_THE_WHOLE: [&str; 12] = [
    "the whole claim",
    "whole claim",
    "whole_claim",
    "entire claim",
    "overall claim",
    "claim summary",
    "claim as a whole",
    "overall",
    "summary",
    "whole",
    "claim",
    "plain",
];
/// What models put before their own words, after repeating the element.
const NAMES_OF_A_RESTATEMENT: [&str; 7] =
    ["plain", "plain words", "restatement", "restated", "programmer", "programmer's words", "in code"];
const SEPARATORS: [char; 8] = [':', '=', '|', '-', '–', '—', '→', '：'];

/// What a line is about.
#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Whole,
    Element(usize),
    /// It has a label that this claim lacks.
    Unknown,
}

pub fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub fn read(text: &str, sheet: &Worksheet) -> Restated {
    // A reply is copied from a terminal, with its colours, or from a web page, with its no-break spaces.
    let text = &anstream::adapter::strip_str(text).to_string().replace(['\u{a0}', '\u{202f}'], " ");
    // A reasoning model drafts its answer before it gives it.
    let text = text.rsplit("</think>").next().unwrap_or(text);
    let lines = json_lines(text).unwrap_or_else(|| text.lines().map(without_markup).collect());

    let mut restated = Restated { whole: String::new(), elements: vec![String::new(); sheet.entries.len()] };
    for (subject, lines) in sections(&lines, sheet) {
        let (kept, original) = match subject {
            Subject::Whole => (&mut restated.whole, ""),
            Subject::Element(position) => (&mut restated.elements[position], sheet.entries[position].text.as_str()),
            Subject::Unknown => continue,
        };
        // The reply may come after a copy of the prompt, so the last words for a label count.
        let words = own_words(&lines, original);
        if !words.is_empty() {
            *kept = words;
        }
    }
    restated
}

/// Each labelled line with those that go on from it.
fn sections<'l>(lines: &'l [String], sheet: &Worksheet) -> Vec<(Subject, Vec<&'l str>)> {
    let mut sections: Vec<(Subject, Vec<&str>)> = Vec::new();
    let mut is_open = false;
    for line in lines {
        let is_within_element = matches!(sections.last(), Some((Subject::Element(_), _)));
        let labelled = label_of(line, sheet).filter(|_| !(is_within_element && after_marker(line).is_some()));
        if let Some((subject, rest)) = labelled {
            sections.push((subject, vec![rest]));
            is_open = true;
        } else if let Some((subject, section)) = sections.last_mut() {
            if line.is_empty() {
                // After a blank line comes chatter, unless the label still waits for its words.
                let original = if let Subject::Element(at) = *subject { sheet.entries[at].text.as_str() } else { "" };
                is_open &= own_words(section, original).is_empty();
            } else if (is_open && !is_chatter(line)) || (is_within_element && after_marker(line).is_some()) {
                section.push(line);
            } else {
                is_open = false;
            }
        }
    }
    sections
}

fn is_chatter(line: &str) -> bool {
    const OPENINGS: [&str; 8] =
        ["let me know", "i hope", "hope this", "would you like", "if you", "note:", "feel free", "answer with"];
    let line = line.to_lowercase();
    OPENINGS.iter().any(|opening| line.starts_with(opening))
}

/// The label that opens a line, and what follows it.
fn label_of<'l>(line: &'l str, sheet: &Worksheet) -> Option<(Subject, &'l str)> {
    let line = ["element", "limitation", "step", "label"]
        .iter()
        .find_map(|word| strip_word(line, word))
        .map_or(line, |rest| rest.trim_start_matches([' ', ':', '=', '"']));
    let line = strip_word(line, "claim").filter(|rest| split_label(rest.trim_start()).is_some()).unwrap_or(line).trim();
    // `1[b]` does not end in `1[b][i]`.
    let is_ended = |rest: &&str| !rest.starts_with(|c: char| c.is_alphanumeric() || c == '[');
    for (position, entry) in sheet.entries.iter().enumerate() {
        // A drafter's own label may be any word or number, so it needs a separator after it.
        let rest = strip_word(line, &entry.label).filter(is_ended);
        if let Some(rest) = rest.filter(|rest| entry.label.ends_with([']', ')']) || is_separated(rest)) {
            return Some((Subject::Element(position), rest));
        }
    }
    if let Some((number, letters, rest)) = split_label(line) {
        let is_meant = |label: &str| {
            split_label(label).is_some_and(|(own, own_letters, _)| {
                own_letters.eq_ignore_ascii_case(letters) && (number.is_empty() || own == number)
            })
        };
        let position = sheet.entries.iter().position(|entry| is_meant(&entry.label));
        return Some((position.map_or(Subject::Unknown, Subject::Element), rest));
    }
    let rest = NAMES_OF_THE_WHOLE.iter().find_map(|name| strip_word(line, name))?;
    let rest = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ');
    let rest = rest.strip_prefix('(').and_then(|aside| aside.split_once(')')).map_or(rest, |(_, rest)| rest);
    is_separated(rest).then_some((Subject::Whole, rest))
}

fn is_separated(rest: &str) -> bool {
    let rest = rest.trim_start_matches([' ', '"']);
    rest.is_empty() || rest.starts_with(SEPARATORS)
}

/// `1[b]`, `1(b)`, `[b]`, `1.b:` or `1b:` as the claim's number, the element's letters, and the rest of the line.
fn split_label(line: &str) -> Option<(&str, &str, &str)> {
    let after_number = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = &line[..line.len() - after_number.len()];
    let is_letters =
        |letters: &str| (1..=3).contains(&letters.len()) && letters.bytes().all(|b| b.is_ascii_alphabetic());
    if let Some(bracketed) = after_number.trim_start().strip_prefix(['[', '(']) {
        let (letters, rest) = bracketed.split_once([']', ')'])?;
        return is_letters(letters).then_some((number, letters, rest));
    }
    let bare = after_number.strip_prefix(['.', '_']).unwrap_or(after_number);
    let rest = bare.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let letters = &bare[..bare.len() - rest.len()];
    let is_closed = rest.starts_with([')', '.', ':']) || (!number.is_empty() && is_separated(rest));
    let is_label = is_closed && (letters.len() == 1 || (!number.is_empty() && letters.eq_ignore_ascii_case("pre")));
    is_label.then(|| (number, letters, rest.trim_start_matches([')', '.'])))
}

fn strip_word<'l>(line: &'l str, word: &str) -> Option<&'l str> {
    let start = line.get(..word.len())?;
    let rest = &line[word.len()..];
    (!word.is_empty() && start.eq_ignore_ascii_case(word) && !rest.starts_with(char::is_alphabetic)).then_some(rest)
}

/// The words after `Plain:` or its like.
fn after_marker(line: &str) -> Option<&str> {
    let (name, words) = line.split_once([':', '='])?;
    let name = name.trim().trim_start_matches("in a ").to_lowercase().replace('’', "'");
    NAMES_OF_A_RESTATEMENT.contains(&name.as_str()).then_some(words)
}

/// A section's words, less any repetition of the element's own.
fn own_words(lines: &[&str], original: &str) -> String {
    let marked = lines.iter().rposition(|line| after_marker(line.trim_start_matches(SEPARATORS).trim()).is_some());
    let mut text = lines[marked.unwrap_or(0)..].join(" ");
    if marked.is_some() {
        text = after_marker(text.trim_start_matches(SEPARATORS).trim()).unwrap_or_default().to_owned();
    }
    let mut text = one_line(&text);
    let original = one_line(original);
    if let Some(at) = text.to_ascii_lowercase().find(&original.to_ascii_lowercase()).filter(|_| !original.is_empty()) {
        let is_repetition = !text[..at].contains(char::is_alphanumeric) || text[..at].contains(SEPARATORS);
        let rest = text[at + original.len()..].trim_start_matches([';', '.', ',', ')', '"', '”', ' ']);
        // A short element may also be how its restatement begins.
        if is_repetition && (is_separated(rest) || original.split(' ').count() > 4) {
            text = rest.to_owned();
        }
    }
    let is_frame = |c: char| c.is_whitespace() || SEPARATORS.contains(&c) || "\"“”>,".contains(c);
    let text = text.trim_matches(is_frame);
    if text.contains(char::is_alphanumeric) { text.to_owned() } else { String::new() }
}

/// A line without Markdown's emphasis, headings, bullets, fences and escapes.
fn without_markup(line: &str) -> String {
    let line = line.trim();
    if line.starts_with("```") || line.starts_with("~~~") || line.starts_with("[[") {
        return String::new();
    }
    let line = line.replace(['*', '`', '\\', '\u{feff}'], "").replace("__", "").replace("<br>", " ");
    let line = line.trim_start_matches(['#', '>', '-', '•', '+', '|', '_', '"', ' ', '\t', '\u{a0}']);
    // The number of a numbered list, which is followed by a space as a label's is not.
    let after_number = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let listed = [". ", ") "].iter().find_map(|mark| after_number.strip_prefix(mark));
    listed.filter(|_| after_number.len() < line.len()).unwrap_or(line).trim().replace("]_", "]")
}

/// A reply that holds JSON, as lines of `label: words`.
fn json_lines(text: &str) -> Option<Vec<String>> {
    let starts = text.match_indices(['{', '[']).map(|(at, _)| at).filter(|&at| {
        let before = text[..at].rsplit('\n').next().unwrap_or_default();
        before.trim().is_empty() || text[at..].starts_with("{\"")
    });
    let mut values = starts.filter_map(|at| serde_json::Deserializer::from_str(&text[at..]).into_iter().next()?.ok());
    let mut lines = Vec::new();
    flatten("", &values.next()?, &mut lines);
    (!lines.is_empty()).then_some(lines)
}

fn flatten(key: &str, value: &Value, lines: &mut Vec<String>) {
    match value {
        Value::String(words) => lines.extend([format!("{key}: {}", one_line(words)), String::new()]),
        Value::Array(items) => items.iter().for_each(|item| flatten(key, item, lines)),
        Value::Object(fields) => {
            let label = ["label", "element", "id"].iter().find_map(|name| fields.get(*name)?.as_str());
            let names = ["plain", "restatement", "restated", "words", "text"];
            let words = names.iter().find_map(|name| fields.get(*name).filter(|value| value.is_string()));
            let is_element = label.is_some() || split_label(key).is_some();
            if let Some(words) = words.filter(|_| is_element) {
                return flatten(label.unwrap_or(key), words, lines);
            }
            // The whole claim comes first, where `plain` cannot be taken for an element's.
            for (name, inner) in fields {
                if name == "plain" && inner.is_string() {
                    flatten(super::WHOLE_CLAIM, inner, lines);
                } else {
                    flatten(name, inner, lines);
                }
            }
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::claim::WorksheetElement;
    use inquest_syntax::ElementFlag;

    fn sheet() -> Worksheet {
        let entry = |label: &str, text: &str| WorksheetElement {
            label: label.into(),
            text: text.into(),
            ..WorksheetElement::default()
        };
        let preamble =
            WorksheetElement { flags: vec![ElementFlag::Preamble], ..entry("1[pre]", "A method comprising") };
        let entries = vec![
            preamble,
            entry("1[a]", "replenishing the balance in proportion to time"),
            entry("1[b]", "debiting the balance"),
        ];
        Worksheet { entries, ..Worksheet::default() }
    }

    fn check(reply: &str, expected: [&str; 3]) {
        let Restated { whole, elements } = read(reply, &sheet());
        assert_eq!([whole.as_str(), &elements[1], &elements[2]], expected, "{reply}");
    }

    #[test]
    fn every_usual_layout_gives_the_same_words() {
        let prompt = super::super::prompt(&sheet());
        let tidy = "Whole claim: rate limiter\n1[a]: refill tokens\n1[b]: take a token";
        let replies = [
            tidy.to_owned(),
            tidy.replace('\n', "\r\n"),
            tidy.replace(' ', "\u{a0}"),
            format!("\u{1b}[1m{tidy}\u{1b}[0m"),
            format!("{prompt}\n{tidy}"),
            format!("Sure! Here is the claim, restated:\n\n```text\n{tidy}\n```\n\nThese words should help."),
            format!("{tidy}\nLet me know if you need more."),
            format!("<think>\n1[a]: hmm\n1[b]: maybe\n</think>\n{tidy}"),
            "**Whole claim:** rate limiter\n\n**1[a]:** refill tokens\n\n**1\\[b\\]** – take a token".into(),
            "- Claim 1: rate limiter\n- Element 1(a): \"refill tokens\"\n- `1b`: take a token".into(),
            "1. Overall: rate limiter\n2. [a] refill\n   tokens\n3. (b) take a token\n\n---\nGood luck.".into(),
            "### Whole claim\n\nrate limiter\n\n### 1[a]\n\nrefill tokens\n\n### 1[b]\ntake a token\n\nBye".into(),
            "| Label | Words |\n|---|---|\n| Whole claim | rate limiter |\n| 1[a] | refill tokens |\n\
             | **1[b]** | debiting the balance | take a token |"
                .into(),
            "Summary: rate limiter\n\n**1[a]** *replenishing the balance in proportion to time*\n\nrefill tokens\n\n\
             1[b] \"debiting the ...\"\nPlain: take a token"
                .into(),
            "Here:\n```json\n{\"Whole claim\": \"rate limiter\",\n \"1[a]\": \"refill tokens\", \"1[b]\": \"take a token\"}\n```"
                .into(),
            r#"{"elements": [{"label": "1[a]", "text": "x", "plain": "refill tokens"},
                {"label": "1[b]", "plain": "take a token"}], "plain": "rate limiter"}"#
                .into(),
            "plain = \"rate limiter\"\n\n[[element]]\nlabel = \"1[a]\"\ntext = \"x\"\nplain = \"refill tokens\"\n\n\
             [[element]]\nlabel = \"1[b]\"\nplain = \"take a token\""
                .into(),
        ];
        for reply in replies {
            check(&reply, ["rate limiter", "refill tokens", "take a token"]);
        }
    }

    #[test]
    fn a_missing_or_unknown_element_shifts_no_other() {
        check("1[b]: take a token\n1[c]: invented\nand more of it", ["", "", "take a token"]);
        check("2[a]: another claim's", ["", "", ""]);
        check("I cannot help with that claim.", ["", "", ""]);
        check(&super::super::prompt(&sheet()), ["", "", ""]);
    }
}
