//! A field's value as the text of one cell.

use serde_json::Value;

/// An object that has a place is shown as `path:line`.
pub fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(cell).collect::<Vec<_>>().join(", "),
        Value::Object(fields) => match fields.get("path").zip(fields.get("line").or(fields.get("start_line"))) {
            Some((path, line)) => format!("{}:{line}", cell(path)),
            None => value.to_string(),
        },
        other => other.to_string(),
    }
}
