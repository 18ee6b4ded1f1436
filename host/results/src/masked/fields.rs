//! Which fields of a response may pass, and how those that hold code are masked.
//!
//! Nothing passes unless it is listed here, so a field that is added to some response later cannot leak.

use inquest_analysis::excerpt::{self, Masking, Shown};
use inquest_graph::Graph;
use inquest_index::words::identifiers;
use inquest_sandbox::Sandbox;
use serde_json::{Map, Value};
use std::collections::HashMap;

/// Words of Inquest's own, paths, and the words of a model that was shown only masked code.
const KEPT: [&str; 22] = [
    "path",
    "kind",
    "scope",
    "language",
    "resolution",
    "how",
    "mode",
    "label",
    "element",
    "status",
    "encoding",
    "verdict",
    "support",
    "model_check",
    "flags",
    "matched",
    "answer",
    "confidence",
    "model",
    "maskers",
    "built",
    "embedders",
];
const NAMES: [&str; 5] = ["name", "qualified", "function", "called_by", "from"];
const WITHHELD: &str = "[withheld: this file cannot be masked]";

struct Masker<'m, 'a> {
    sandbox: &'m Sandbox,
    graph: &'m Graph<'a>,
    masking: &'m Masking,
    /// By path. A file is masked whole, so that a placeholder means the same in every answer.
    files: HashMap<String, Option<Shown>>,
}

pub fn mask(response: Value, graph: &Graph, sandbox: &Sandbox, masking: &Masking) -> Value {
    Masker { sandbox, graph, masking, files: HashMap::new() }.value(response, "", "").unwrap_or_default()
}

impl Masker<'_, '_> {
    /// `key` is the field that holds the value, and `path` the file that it speaks of.
    fn value(&mut self, value: Value, path: &str, key: &str) -> Option<Value> {
        match value {
            Value::String(_) => KEPT.contains(&key).then_some(value),
            Value::Array(items) => Some(items.into_iter().filter_map(|item| self.value(item, path, key)).collect()),
            Value::Object(fields) => Some(self.object(fields, path).into()),
            other => Some(other),
        }
    }

    fn object(&mut self, fields: Map<String, Value>, outer_path: &str) -> Map<String, Value> {
        let path = fields.get("path").and_then(Value::as_str).unwrap_or(outer_path).to_owned();
        let first_line = ["line", "start_line"].iter().find_map(|key| fields.get(*key)?.as_u64());
        let is_element = fields.contains_key("label") && path.is_empty();
        let is_index = fields.contains_key("folder") && path.is_empty();
        let mut kept = Map::new();
        for (key, value) in fields {
            let value = match (key.as_str(), value, first_line) {
                ("text", Value::String(text), Some(first)) => {
                    Some(self.lines(&path, first as usize, text.split('\n').count()).into())
                }
                ("text", text, None) if is_element => Some(text),
                ("name", name, _) if is_index => Some(name),
                // These hold code in pieces, or the code's own words.
                ("annotated" | "terms" | "mapping", ..) => None,
                (key, Value::String(name), _) if NAMES.contains(&key) => self.name(&path, name).map(Value::from),
                (key, value, _) => self.value(value, &path, key),
            };
            kept.extend(value.map(|value| (key, value)));
        }
        kept
    }

    fn file(&mut self, path: &str) -> Option<&Shown> {
        let mask = || {
            let whole = self.graph.corpus.index.file_at(path)?.units().next()?;
            excerpt::show(self.sandbox, self.graph, &[whole], self.masking).ok()
        };
        self.files.entry(path.to_owned()).or_insert_with(mask).as_ref()
    }

    fn lines(&mut self, path: &str, first: usize, count: usize) -> String {
        let Some(excerpt) = self.file(path).and_then(|shown| shown.excerpts.first()) else { return WITHHELD.into() };
        excerpt
            .lines
            .iter()
            .skip(first.saturating_sub(1))
            .take(count)
            .map(|(_, line)| line.as_str())
            .collect::<Vec<_>>()
            .join("\n")
    }

    /// As the masked file has it, if it does at all: a name may come from a string or a heading.
    fn name(&mut self, path: &str, name: String) -> Option<String> {
        let Shown { excerpts, mapping } = self.file(path)?;
        let is_left = |word: &str| {
            excerpts.iter().flat_map(|it| &it.lines).any(|(_, line)| identifiers(line).any(|(_, it)| it == word))
        };
        let bare = name.rsplit([':', '.']).next()?;
        match mapping.iter().find(|it| it.original == bare) {
            Some(replacement) => Some(replacement.placeholder.clone()),
            None => [name.as_str(), bare]
                .into_iter()
                .find(|name| identifiers(name).all(|(_, word)| is_left(word)))
                .map(str::to_owned),
        }
    }
}
