//! `Row`: one result, with its own fields and those of its unit.

use crate::library::Library;
use crate::value::to_dynamic;
use crate::{Outcome, thrown};
use inquest_console::nearest;
use inquest_results::{ResultSet, Row};
use rhai::{Array, Dynamic, EvalAltResult};

/// Each with its type, and what it is.
pub const PROPERTIES: [(&str, &str, &str); 15] = [
    ("path", "String", "Relative to the tree, with `/`"),
    ("name", "String", "The bare name"),
    ("qualified", "String", "With its class and namespace"),
    ("kind", "String", "`function`, `method`, `class`, `file`, ..."),
    ("start_line", "int", "Without the comment above it"),
    ("end_line", "int", "Its last line"),
    ("lines", "int", "Its length. A multisect's list of lines is `matched_lines`"),
    ("language", "String", "By the parser's name for it"),
    ("is_test", "bool", "It is a test, or lies in a test file"),
    ("handle", "String", "A name that fits this unit alone"),
    ("source", "String", "The unit's text, read when it is asked for"),
    ("text", "String", "The same, unless the row has a text of its own, as a line or a note does"),
    ("signature", "String", "Its heading, on one line"),
    ("comment", "String", "The comment above it"),
    ("unit", "?", "The row's unit as a `Row` of its own, or `()`"),
];

pub fn missing(name: &str, known: Vec<String>) -> Box<EvalAltResult> {
    let remedy = nearest(name, &known)
        .map_or_else(|| format!("it has: {}", known.join(", ")), |near| format!("did you mean `{near}`?"));
    thrown(format!("this result has no field `{name}`; {remedy}"))
}

fn optional(row: &Row, name: &str) -> Outcome<Option<Dynamic>> {
    match name {
        "unit" => Ok(Some(row.bare_unit().map_or(Dynamic::UNIT, Dynamic::from))),
        _ => Ok(row.get(name).map_err(thrown)?.map(to_dynamic)),
    }
}

pub fn field(row: &Row, name: &str) -> Outcome<Dynamic> {
    optional(row, name)?.ok_or_else(|| missing(name, row.names()))
}

pub fn register(library: &mut Library) {
    let engine = &mut library.engine;
    engine.register_type_with_name::<Row>("Row").register_indexer_get(|row: &mut Row, name: &str| field(row, name));
    for (name, ..) in PROPERTIES {
        engine.register_get(name, move |row: &mut Row| field(row, name));
    }
    let is_same = |a: &Row, b: Row| ResultSet::new(vec![a.clone(), b]).distinct().rows().len() == 1;
    engine
        .register_fn("==", move |a: &mut Row, b: Row| is_same(a, b))
        .register_fn("!=", move |a: &mut Row, b: Row| !is_same(a, b));

    library.topic = "Rows";
    library.add(
        "get(row: Row, name: String) -> ?",
        "A field, or `()` where this row lacks it",
        |row: &mut Row, name: &str| optional(row, name).map(Option::unwrap_or_default),
    );
    library.add(
        "contains(row: Row, name: String) -> bool",
        "Also written `\"score\" in row`",
        |row: &mut Row, name: &str| row.names().iter().any(|it| it == name),
    );
    library.add("keys(row: Row) -> Array", "The names of its fields", |row: &mut Row| {
        row.names().into_iter().map(Dynamic::from).collect::<Array>()
    });
    library.add("to_map(row: Row) -> Map", "As in the JSON", |row: &mut Row| to_dynamic(row.to_map().into()));
}
