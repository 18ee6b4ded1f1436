//! JSON Schema for an operation's arguments, from the flags that it declares.

use clap::{Arg, ArgAction, value_parser};
use inquest_ops::{Entry, USERS_OWN};
use serde_json::{Map, Value, json};

pub fn of_argument(argument: &Arg) -> Value {
    let kind = argument.get_value_parser().type_id();
    let mut schema = match () {
        () if !argument.get_action().takes_values() => json!({"type": "boolean"}),
        () if [value_parser!(usize).type_id(), clap::builder::ValueParser::from(value_parser!(u32)).type_id()]
            .contains(&kind) =>
        {
            json!({"type": "integer", "minimum": 0})
        }
        () if kind == value_parser!(f32).type_id() => json!({"type": "number"}),
        () => match Vec::from_iter(argument.get_possible_values().iter().map(|it| it.get_name().to_owned())) {
            choices if choices.is_empty() => json!({"type": "string"}),
            choices => json!({"type": "string", "enum": choices}),
        },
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
