//! The response of an operation, as each door wants it.

use crate::Page;
use crate::page::is_unsafe;
use inquest_index::UnitId;
use serde::Serialize;
use serde_json::ser::Formatter;
use std::io::{self, Write};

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

/// An operation's outcome, whatever its own type.
pub(crate) fn boxed(report: crate::Result<impl Report + 'static>) -> crate::Result<Box<dyn Report>> {
    Ok(Box::new(report?))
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
