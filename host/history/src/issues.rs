//! An issue tracker's export, as CSV or JSON. Trackers name their columns differently, so each has several names.

use crate::{Error, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// Each in order of preference, in lower case and without spaces.
const KEY: [&str; 8] = ["issuekey", "key", "number", "iid", "issueid", "bugid", "id", "#"];
const TITLE: [&str; 4] = ["title", "summary", "subject", "shortdesc"];
const BODY: [&str; 4] = ["body", "description", "details", "text"];

/// One issue from a tracker's export.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Issue {
    /// As a commit's message would name it: `#12`, `PROJ-12`.
    pub key: String,
    pub title: String,
    pub body: String,
}

type Record = Vec<(String, String)>;

/// Reads the issues of an export. `name` is what error messages call it.
pub fn read(name: &str, text: &str) -> Result<Vec<Issue>> {
    let invalid = |reason: String| Error::Issues(format!("{name} is no export of issues: {reason}"));
    let records =
        if text.trim_start().starts_with(['[', '{']) { from_json(text) } else { from_csv(text) }.map_err(invalid)?;
    let issue = |(position, record): (usize, &Record)| {
        let field = |names: &[&str]| {
            let is_named = |own: &str, name: &str| own.to_lowercase().replace([' ', '_', '-'], "") == name;
            names
                .iter()
                .find_map(|name| record.iter().find(|(own, _)| is_named(own, name)))
                .map(|(_, value)| value.trim().to_owned())
        };
        let (key, title) = field(&KEY).zip(field(&TITLE)).ok_or_else(|| {
            let found: Vec<_> = record.iter().map(|(name, _)| name.as_str()).take(12).collect();
            invalid(format!(
                "record {} needs a `key`, `number` or `id`, and a `title` or `summary`; it has: {}",
                position + 1,
                found.join(", ")
            ))
        })?;
        let key = if key.bytes().all(|byte| byte.is_ascii_digit()) { format!("#{key}") } else { key.to_uppercase() };
        Ok(Issue { key, title, body: field(&BODY).unwrap_or_default() })
    };
    let issues = records.iter().enumerate().map(issue).collect::<Result<Vec<_>>>()?;
    if issues.is_empty() { Err(invalid("it holds none".into())) } else { Ok(issues) }
}

fn from_csv(text: &str) -> Result<Vec<Record>, String> {
    // Spreadsheets save with the separator of their locale.
    let first = text.lines().next().unwrap_or_default();
    let separator =
        [b'\t', b';', b','].into_iter().max_by_key(|&sign| first.bytes().filter(|&byte| byte == sign).count());
    let mut reader =
        csv::ReaderBuilder::new().flexible(true).delimiter(separator.unwrap_or(b',')).from_reader(text.as_bytes());
    let names = reader.headers().map_err(|error| error.to_string())?.clone();
    let record = |row: csv::StringRecord| {
        names.iter().zip(&row).map(|(name, value)| (name.to_owned(), value.to_owned())).collect()
    };
    reader.records().map(|row| row.map(record).map_err(|error| error.to_string())).collect()
}

/// A list, an object that holds one, or one object to a line.
fn from_json(text: &str) -> Result<Vec<Record>, String> {
    let mut records = Vec::new();
    for document in serde_json::Deserializer::from_str(text).into_iter::<Value>() {
        let document = document.map_err(|error| error.to_string())?;
        let list = ["issues", "bugs", "items"].iter().find_map(|key| document[key].as_array()).or(document.as_array());
        for item in list.map_or(std::slice::from_ref(&document), Vec::as_slice) {
            let fields = [item, &item["fields"]].into_iter().filter_map(Value::as_object).flatten();
            records.push(fields.map(|(name, value)| (name.clone(), words(value))).collect());
        }
    }
    Ok(records)
}

/// Some trackers give a description as a tree of paragraphs.
fn words(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.to_string(),
        Value::Array(items) => items.iter().map(words).collect::<Vec<_>>().join(" "),
        Value::Object(fields) => ["text", "content"].iter().filter_map(|key| fields.get(*key)).map(words).collect(),
        _ => String::new(),
    }
}

/// What in a message may name an issue, spelt as [`Issue::key`] is.
pub fn mentions(message: &str) -> impl Iterator<Item = String> {
    let words = message.split(|c: char| !c.is_alphanumeric() && !"#-_".contains(c));
    let numbered = words.map(|word| word.trim_matches('-')).filter(|word| word.ends_with(|c: char| c.is_ascii_digit()));
    numbered
        .map(|word| word.to_uppercase())
        .map(|word| word.strip_prefix("GH-").map_or(word.clone(), |number| format!("#{number}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trackers_differ_and_give_the_same_issue() {
        let issue = |key: &str| vec![Issue { key: key.into(), title: "Slow".into(), body: "a, b".into() }];
        let tree = r#"{"issues":[{"id":"9","key":"db-7","fields":{"summary":"Slow","description":{"content":[{"text":"a, b"}]}}}]}"#;
        assert_eq!(read("x", tree).unwrap(), issue("DB-7"));
        assert_eq!(read("x", "Summary,Issue key,Issue id,Description\nSlow,DB-7,9,\"a, b\"\n").unwrap(), issue("DB-7"));
        assert_eq!(read("x", "#;Subject;Description\n7;Slow;a, b\n").unwrap(), issue("#7"));
        assert_eq!(read("x", r#"[{"id":900,"number":7,"title":"Slow","body":"a, b"}]"#).unwrap(), issue("#7"));
        assert!(read("x", "a,b\n1,2\n").unwrap_err().to_string().contains("it has: a, b"));
        assert_eq!(Vec::from_iter(mentions("Fix db-7 (#12), see GH-3.")), ["DB-7", "#12", "#3"]);
    }
}
