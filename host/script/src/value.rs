//! A script's values as JSON, as text, and as the words of a command.

use crate::{Outcome, thrown};
use inquest_console::Page;
use inquest_results::{Render, ResultSet, Row};
use rhai::{Array, Dynamic, FLOAT, INT, Map};
use serde_json::Value as Json;

/// A script can build a value that holds itself.
const DEEPEST: usize = 64;

/// What a script ends with.
pub struct Value(pub(crate) Dynamic);

impl Value {
    pub fn results(&self) -> Option<ResultSet> {
        let one = || Some(ResultSet::new(vec![self.0.read_lock::<Row>()?.clone()]));
        self.0.read_lock::<ResultSet>().map(|set| set.clone()).or_else(one)
    }

    pub fn is_nothing(&self) -> bool {
        self.0.is_unit()
    }
}

impl From<ResultSet> for Value {
    fn from(set: ResultSet) -> Self {
        Self(Dynamic::from(set))
    }
}

impl serde::Serialize for Value {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        to_json(&self.0).serialize(serializer)
    }
}

impl Render for Value {
    fn render(&self, page: &mut Page) {
        if let Some(set) = self.0.read_lock::<ResultSet>() {
            set.render(page);
        } else if let Some(row) = self.0.read_lock::<Row>() {
            row.render(page);
        } else if self.0.is_map() || self.0.is_array() {
            page.verbatim(&format!("{:#}", to_json(&self.0))).end();
        } else if !self.0.is_unit() {
            page.verbatim(&self.0.to_string()).end();
        }
    }

    fn is_empty(&self) -> bool {
        self.0.read_lock::<ResultSet>().is_some_and(|set| set.is_empty())
    }

    fn remarks(&self) -> Vec<String> {
        self.0.read_lock::<ResultSet>().map(|set| set.remarks()).unwrap_or_default()
    }
}

pub fn to_json(value: &Dynamic) -> Json {
    convert(value, 0, &|set| set.to_json(), &|row| row.to_map().into())
}

/// A result stands for the name of its unit.
pub fn to_argument(value: &Dynamic) -> Json {
    let handles = |set: &ResultSet| {
        let mut seen = std::collections::HashSet::new();
        set.rows().iter().filter_map(Row::handle).filter(|handle| seen.insert(handle.clone())).collect()
    };
    convert(value, 0, &handles, &|row| row.handle().into())
}

fn convert(value: &Dynamic, depth: usize, of_set: &dyn Fn(&ResultSet) -> Json, of_row: &dyn Fn(&Row) -> Json) -> Json {
    let inner = |value: &Dynamic| if depth < DEEPEST { convert(value, depth + 1, of_set, of_row) } else { Json::Null };
    None.or_else(|| value.read_lock::<ResultSet>().map(|set| of_set(&set)))
        .or_else(|| value.read_lock::<Row>().map(|row| of_row(&row)))
        .or_else(|| {
            value.read_lock::<Map>().map(|map| map.iter().map(|(key, it)| (key.to_string(), inner(it))).collect())
        })
        .or_else(|| value.read_lock::<Array>().map(|array| array.iter().map(inner).collect()))
        .unwrap_or_else(|| serde_json::to_value(value).unwrap_or_default())
}

pub fn to_dynamic(value: Json) -> Dynamic {
    match value {
        Json::Null => Dynamic::UNIT,
        Json::Bool(value) => value.into(),
        Json::Number(number) => {
            number.as_i64().map_or_else(|| Dynamic::from(number.as_f64().unwrap_or(FLOAT::NAN)), Dynamic::from)
        }
        Json::String(text) => text.into(),
        Json::Array(items) => items.into_iter().map(to_dynamic).collect::<Array>().into(),
        Json::Object(fields) => {
            fields.into_iter().map(|(name, it)| (name.into(), to_dynamic(it))).collect::<Map>().into()
        }
    }
}

pub fn words(value: &Dynamic) -> Outcome<Vec<String>> {
    fn collect(value: Json, words: &mut Vec<String>) -> Outcome<()> {
        match value {
            Json::Null => {}
            Json::String(text) => words.push(text),
            Json::Number(number) => words.push(number.to_string()),
            Json::Array(items) => items.into_iter().try_for_each(|item| collect(item, words))?,
            Json::Object(fields) => {
                // A unit inside a result, such as a member of a group of copies.
                let text =
                    |name: &str| fields.get(name).map(|it| it.as_str().map_or_else(|| it.to_string(), str::to_owned));
                words.push(match (text("path"), text("name").zip(text("start_line")), text("line")) {
                    (Some(path), Some((name, start)), _) if text("kind").as_deref() != Some("file") => {
                        format!("{path}@{name}:{start}")
                    }
                    (Some(path), _, Some(line)) => format!("{path}:{line}"),
                    (Some(path), ..) => path,
                    (None, ..) => return Err(thrown("this map is neither a unit nor, at the end, options")),
                });
            }
            Json::Bool(_) => {
                return Err(thrown("an argument is a text, a number or a result; a switch goes in the map of options"));
            }
        }
        Ok(())
    }
    let mut words = Vec::new();
    collect(to_argument(value), &mut words).map(|()| words)
}

pub fn size(count: INT) -> usize {
    count.max(0) as usize
}
