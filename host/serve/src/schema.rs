//! JSON Schema for an operation's arguments, from the flags that it declares.

use clap::{Arg, ArgAction};
use inquest_ops::{Entry, USERS_OWN};
use serde_json::{Map, Value, json};
use std::any::TypeId;

pub fn of_argument(argument: &Arg) -> Value {
    let kind = argument.get_value_parser().type_id();
    let choices = argument.get_possible_values();
    let mut schema = if !argument.get_action().takes_values() {
        json!({"type": "boolean"})
    } else if kind == TypeId::of::<usize>() || kind == TypeId::of::<u32>() {
        json!({"type": "integer", "minimum": 0})
    } else if kind == TypeId::of::<f32>() {
        json!({"type": "number"})
    } else if choices.is_empty() {
        json!({"type": "string"})
    } else {
        json!({"type": "string", "enum": Vec::from_iter(choices.iter().map(|choice| choice.get_name()))})
    };
    if matches!(argument.get_action(), ArgAction::Append) {
        schema = json!({"anyOf": [schema, {"type": "array", "items": schema}]});
    }
    // A client has no files.
    let help = argument.get_help().map(ToString::to_string).unwrap_or_default();
    schema["description"] = help.replace(", or @FILE", "").replace("; or @FILE", "").into();
    schema
}

pub fn index() -> Value {
    json!({"type": "string", "description": "Another index within the server's roots, by name; `a,b` for several"})
}

pub fn of_entry(entry: &Entry) -> Value {
    let is_offered =
        |argument: &&Arg| !USERS_OWN.contains(&argument.get_long().unwrap_or_default()) && argument.get_id() != "json";
    let offered = || entry.command.get_arguments().filter(is_offered);
    let mut properties: Map<_, _> = offered().map(|argument| (Entry::key(argument), of_argument(argument))).collect();
    properties.insert("index".into(), index());
    object(properties, offered().filter(|argument| argument.is_required_set()).map(Entry::key).collect())
}

pub fn object(properties: Map<String, Value>, required: Vec<String>) -> Value {
    json!({"type": "object", "properties": properties, "required": required, "additionalProperties": false})
}
