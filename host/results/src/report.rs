//! The response of an operation, as each door wants it.

use inquest_console::{Page, is_unsafe};
use inquest_index::UnitId;
use serde::Serialize;
use serde_json::ser::Formatter;
use std::collections::BTreeSet;
use std::io::{self, Write};

/// A result as text for a person, and what a door needs to know about it.
pub trait Render {
    fn render(&self, page: &mut Page);

    /// Nothing was found, which the command line reports as exit status 1.
    fn is_empty(&self) -> bool {
        false
    }

    /// Said after the result and apart from it: what was left out, what to try next.
    fn remarks(&self) -> Vec<String> {
        Vec::new()
    }

    /// The files that it shows, where that is quicker said than found in its JSON.
    fn paths(&self) -> Option<Vec<&str>> {
        None
    }

    /// Its results, where they are units of the current index and nothing more.
    fn units(&self) -> Option<Vec<UnitId>> {
        None
    }

    /// Of a listing: how many results there are, shown or not.
    fn total(&self) -> Option<usize> {
        None
    }

    /// Its results lie in other indexes than the current one.
    fn is_foreign(&self) -> bool {
        false
    }

    /// As a file with this ending, where it has a form of its own for that.
    fn document(&self, _ending: &str) -> Option<io::Result<Vec<u8>>> {
        None
    }
}

/// A result as text and as JSON. Every type that is [`Render`] and `Serialize` is one.
pub trait Report: Render + Send + Sync {
    fn to_json(&self) -> serde_json::Value;
    fn write_json(&self, out: &mut dyn Write) -> io::Result<()>;
}

impl<T: Render + Serialize + Send + Sync> Report for T {
    // By way of text, so that a score has the same digits in every door.
    fn to_json(&self) -> serde_json::Value {
        serde_json::to_vec(self).and_then(|bytes| serde_json::from_slice(&bytes)).unwrap_or_default()
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        self.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, TerminalSafe))?;
        out.write_all(b"\n")
    }
}

/// A report of any type, with what has been added to it on its way out.
pub struct AnyReport {
    report: Box<dyn Report>,
    pub added_remarks: Vec<String>,
    /// It comes from a search of other indexes than the current one.
    pub spans_indexes: bool,
}

impl AnyReport {
    pub fn new(report: impl Report + 'static) -> Self {
        Self { report: Box::new(report), added_remarks: Vec::new(), spans_indexes: false }
    }

    /// Every file that it shows.
    pub fn shown_paths(&self) -> BTreeSet<String> {
        let Some(mut known) = self.paths() else {
            let mut paths = BTreeSet::new();
            collect_paths(&self.to_json(), &mut paths);
            return paths;
        };
        known.dedup();
        known.into_iter().map(str::to_owned).collect()
    }
}

/// Every `path`, at any depth.
fn collect_paths(value: &serde_json::Value, paths: &mut BTreeSet<String>) {
    paths.extend(value["path"].as_str().map(str::to_owned));
    let items = value.as_array().into_iter().flatten();
    let fields = value.as_object().into_iter().flat_map(|fields| fields.values());
    for inner in items.chain(fields) {
        collect_paths(inner, paths);
    }
}

impl Render for AnyReport {
    fn render(&self, page: &mut Page) {
        self.report.render(page);
    }

    fn is_empty(&self) -> bool {
        self.report.is_empty()
    }

    fn remarks(&self) -> Vec<String> {
        [self.report.remarks(), self.added_remarks.clone()].concat()
    }

    fn paths(&self) -> Option<Vec<&str>> {
        self.report.paths()
    }

    fn units(&self) -> Option<Vec<UnitId>> {
        self.report.units().filter(|_| !self.spans_indexes)
    }

    fn total(&self) -> Option<usize> {
        self.report.total()
    }

    fn is_foreign(&self) -> bool {
        self.spans_indexes || self.report.is_foreign()
    }

    fn document(&self, ending: &str) -> Option<io::Result<Vec<u8>>> {
        self.report.document(ending)
    }
}

impl Report for AnyReport {
    fn to_json(&self) -> serde_json::Value {
        self.report.to_json()
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        self.report.write_json(out)
    }
}

/// JSON lets some control characters stand unescaped, and a terminal would obey them.
struct TerminalSafe;

impl Formatter for TerminalSafe {
    fn write_string_fragment<W: Write + ?Sized>(&mut self, out: &mut W, mut fragment: &str) -> io::Result<()> {
        while let Some((at, character)) = fragment.char_indices().find(|&(_, character)| is_unsafe(character)) {
            write!(out, "{}\\u{:04x}", &fragment[..at], character as u32)?;
            fragment = &fragment[at + character.len_utf8()..];
        }
        out.write_all(fragment.as_bytes())
    }
}
