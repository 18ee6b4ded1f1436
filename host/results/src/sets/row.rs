//! One result, and the unit of the index that it is, lies in, or points to.

use super::cell::cell;
use crate::{Error, Result};
use inquest_console::{Look, Page};
use inquest_index::{Index, UnitId, UnitRef};
use inquest_search::lookup;
use inquest_syntax::{Lines, UnitKind};
use serde_json::{Map, Value};
use std::sync::Arc;

/// As in a unit's JSON.
pub const UNIT_FIELDS: [&str; 8] = ["path", "name", "qualified", "kind", "start_line", "end_line", "lines", "language"];
/// Worked out when they are asked for.
const LAZY_FIELDS: [&str; 6] = ["text", "source", "signature", "comment", "is_test", "handle"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Unit,
    /// It is a line of its unit.
    Line,
    /// It speaks of its unit, as a call does of the other function, and a note of its subject.
    Mention,
}

/// One result of a set.
#[derive(Clone)]
pub struct Row {
    unit: Option<(Arc<Index>, UnitId)>,
    role: Role,
    fields: Option<Arc<Map<String, Value>>>,
}

/// By name and not by number, so that results from before an update still meet those from after it.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Key<'a> {
    Unit(&'a str, &'a str, u32),
    Line(&'a str, u64),
    Other(String),
}

pub(super) fn key_of(unit: UnitRef<'_>) -> Key<'_> {
    Key::Unit(unit.file().path(), unit.qualified(), unit.start_line())
}

impl Row {
    pub fn of_unit(index: &Arc<Index>, id: UnitId) -> Self {
        Self { unit: Some((index.clone(), id)), role: Role::Unit, fields: None }
    }

    /// A row that a script has made up.
    pub fn plain(fields: Map<String, Value>) -> Self {
        Self { unit: None, role: Role::Mention, fields: Some(fields.into()) }
    }

    pub(super) fn of_json(index: Option<&Arc<Index>>, value: Value) -> Self {
        let mut fields =
            if let Value::Object(fields) = value { fields } else { Map::from_iter([("value".into(), value)]) };
        // A multisect's `lines` lists its matches, where a unit's is its length.
        if let Some(lines) = fields.get("lines").filter(|lines| lines.is_array()).cloned() {
            fields.insert("matched_lines".into(), lines);
        }
        let (role, subject) = match fields.get("unit") {
            Some(unit) => (Role::Mention, unit.as_object()),
            None if fields.contains_key("line") => (Role::Line, Some(&fields)),
            None => (Role::Unit, Some(&fields)),
        };
        let unit = index.zip(subject).and_then(|(index, subject)| Some((index.clone(), locate(index, subject)?.id)));
        Self { unit, role, fields: Some(fields.into()) }
    }

    /// With one more field.
    pub fn with(&self, name: &str, value: Value) -> Self {
        let mut fields = self.fields.as_deref().cloned().unwrap_or_default();
        fields.insert(name.to_owned(), value);
        Self { fields: Some(fields.into()), ..self.clone() }
    }

    pub(super) fn unit(&self) -> Option<UnitRef<'_>> {
        self.unit.as_ref().map(|(index, id)| index.unit(*id))
    }

    pub(super) fn index(&self) -> Option<&Arc<Index>> {
        self.unit.as_ref().map(|(index, _)| index)
    }

    /// Its unit, and nothing more.
    pub fn bare_unit(&self) -> Option<Self> {
        self.unit.as_ref().map(|(index, id)| Self::of_unit(index, *id))
    }

    pub fn is_function(&self) -> bool {
        self.unit().is_some_and(|unit| unit.kind().is_function())
    }

    pub(super) fn is_line(&self) -> bool {
        self.role == Role::Line
    }

    fn own(&self, name: &str) -> Option<&Value> {
        self.fields.as_ref()?.get(name)
    }

    fn own_text(&self, name: &str) -> Option<&str> {
        self.own(name)?.as_str()
    }

    pub(super) fn path(&self) -> Option<&str> {
        self.own_text("path").or_else(|| Some(self.unit()?.file().path()))
    }

    pub(super) fn folder(&self) -> Option<&str> {
        self.path().filter(|_| self.own_text("scope") == Some("folder"))
    }

    pub(super) fn unit_key(&self) -> Option<Key<'_>> {
        self.unit().map(key_of)
    }

    pub(super) fn key(&self) -> Key<'_> {
        let line = self.path().zip(self.own("line").and_then(Value::as_u64)).filter(|_| self.is_line());
        line.map(|(path, line)| Key::Line(path, line)).or_else(|| self.unit_key()).unwrap_or_else(|| {
            let name =
                self.folder().map(str::to_owned).or_else(|| self.handle().filter(|_| self.own("unit").is_some()));
            Key::Other(name.unwrap_or_else(|| Value::Object(self.to_map()).to_string()))
        })
    }

    /// The name by which commands know its unit; or else its own name, as of a call into a library.
    pub fn handle(&self) -> Option<String> {
        let own = || self.own_text("name").or(self.own_text("word")).or(self.path()).map(str::to_owned);
        self.unit().map(lookup::handle).or_else(own)
    }

    /// Every name that [`Row::get`] answers to.
    pub fn names(&self) -> Vec<String> {
        let mut names: Vec<_> = self.to_map().into_iter().map(|(name, _)| name).collect();
        let further = UNIT_FIELDS
            .iter()
            .chain(&LAZY_FIELDS)
            .filter(|name| self.unit.is_some() && !names.iter().any(|it| it == *name));
        names.extend(further.map(|&name| name.to_owned()).collect::<Vec<_>>());
        names
    }

    /// Its own field, or else its unit's. Source is read from the index only now.
    pub fn get(&self, name: &str) -> Result<Option<Value>> {
        let own = self.own(name).filter(|own| !(name == "lines" && own.is_array())).cloned();
        let Some(unit) = self.unit().filter(|_| own.is_none()) else {
            return Ok(own.or_else(|| (name == "lines" && self.own(name).is_some()).then(|| 0.into())));
        };
        let read = |part: &dyn Fn(&str, &Lines) -> String| {
            let text = unit.file().text()?;
            Ok::<_, Error>(Value::from(part(&text, &Lines::new(&text))))
        };
        Ok(Some(match name {
            "path" => unit.file().path().into(),
            "name" => unit.name().into(),
            "qualified" => unit.qualified().into(),
            "kind" => unit.kind().name().into(),
            "start_line" => unit.start_line().into(),
            "end_line" => unit.end_line().into(),
            "lines" => unit.lines().into(),
            "language" => unit.file().language().into(),
            "is_test" => unit.is_test().into(),
            "handle" => lookup::handle(unit).into(),
            "text" | "source" => {
                read(&|text, lines| lines.span(unit.start_line(), unit.end_line()).of(text).to_owned())?
            }
            "signature" => read(&|text, _| unit.signature().of(text).split_whitespace().collect::<Vec<_>>().join(" "))?,
            "comment" => read(&|text, _| {
                inquest_syntax::Span::new(unit.extent().start, unit.span().start).of(text).trim().to_owned()
            })?,
            _ => return Ok(None),
        }))
    }

    /// Null for what it lacks.
    pub fn value(&self, name: &str) -> Value {
        self.get(name).ok().flatten().unwrap_or_default()
    }

    pub fn to_map(&self) -> Map<String, Value> {
        let of_unit = UNIT_FIELDS.iter().filter(|_| self.role == Role::Unit && self.unit.is_some());
        let own = self.fields.iter().flat_map(|fields| fields.keys()).map(String::as_str);
        of_unit.copied().chain(own).map(|name| (name.to_owned(), self.value(name))).collect()
    }

    pub fn render(&self, page: &mut Page) {
        let text = |name| cell(&self.value(name));
        let line = self.own("line").filter(|line| !line.is_null());
        let path = text("path");
        match (line, self.unit().filter(|unit| unit.kind() != UnitKind::File)) {
            (Some(line), _) => page.place(&path, line).plain("  "),
            (None, Some(unit)) => page.place(&path, format!("{}-{}", unit.start_line(), unit.end_line())).plain("  "),
            (None, None) => {
                page.line(Look::Path, path + if self.folder().is_some() { "/" } else { "" });
                return;
            }
        };
        let name = ["qualified", "name"].map(text).into_iter().find(|name| !name.is_empty());
        page.put(Look::Name, name.unwrap_or_default());
        match ["meaning", "text"].into_iter().find_map(|name| self.own_text(name)).filter(|_| line.is_some()) {
            Some(text) => page.plain("  ").code(text, &[]),
            None => page.end(),
        };
    }
}

fn locate<'a>(index: &'a Index, subject: &Map<String, Value>) -> Option<UnitRef<'a>> {
    let text = |name: &str| subject.get(name).and_then(Value::as_str);
    let number = |name: &str| subject.get(name).and_then(Value::as_u64).map(|number| number as u32);
    let mut units = index.file_at(text("path")?)?.units();
    match (number("line"), number("start_line")) {
        (Some(line), _) => {
            let around = units.filter(|unit| (unit.start_line()..=unit.end_line()).contains(&line));
            around.max_by_key(|unit| (Some(unit.name()) == text("function"), unit.id))
        }
        _ if text("kind") == Some("file") || subject.contains_key("status") => units.next(),
        (None, start) => {
            units.skip(1).find(|unit| Some(unit.start_line()) == start && Some(unit.name()) == text("name"))
        }
    }
}
