//! What an operation has to hand while it runs.

use crate::{Error, Options, Page, Progress, Result, Session};
use inquest_index::{Index, UnitRef};
use inquest_sandbox::Sandbox;
use inquest_search::{Corpus, Filter, lookup};
use std::path::Path;
use std::sync::Arc;

const CANDIDATES_SHOWN: usize = 20;

/// Where an operation talks to the user while it works. None of this is its result.
pub trait Console: Sync {
    fn note(&self, text: &str);
    fn warn(&self, text: &str);
    fn progress(&self, label: &str) -> Box<dyn Progress>;
    /// Shows part of the result early. Only called where [`Door::shows_early`] says so.
    fn show(&self, write: &dyn Fn(&mut Page));
}

/// What a way into the catalogue allows and wants.
#[derive(Clone, Copy, Debug)]
pub struct Door {
    /// The user typed this, so it may name files: `@FILE`, sources, models, other indexes.
    pub trusted: bool,
    /// Exact listings are whole unless `--limit` says otherwise, because a program will read them.
    pub whole_listings: bool,
    /// A model's words are shown as they come.
    pub shows_early: bool,
}

pub struct Context<'a> {
    pub session: &'a Session,
    pub options: Options,
    pub console: &'a dyn Console,
    pub door: Door,
}

impl Context<'_> {
    pub(crate) fn index(&self) -> Result<Arc<Index>> {
        self.session.index(&self.options)
    }

    pub(crate) fn sandbox(&self) -> Result<&'static Sandbox> {
        self.session.sandbox(&self.options.plugin)
    }

    /// An index that an argument names. Opening it does not make it the current one.
    pub(crate) fn other_index(&self, name: &str) -> Result<Arc<Index>> {
        if !self.door.trusted && name.contains(['/', '\\']) {
            return Err(Error::Usage("a recipe may name an index, and not a folder".into()));
        }
        Ok(Arc::new(Index::open(&self.session.places.index_to_read(Some(name))?)?))
    }

    pub(crate) fn may_write(&self, command: &str) -> Result<()> {
        let refusal = || Error::Usage(format!("a recipe only reads an index; run `{command}` yourself"));
        self.door.trusted.then_some(()).ok_or_else(refusal)
    }

    pub(crate) fn corpus<'a>(&'a self, index: &'a Index, filter: &'a Filter) -> Corpus<'a> {
        Corpus { index, filter, interrupt: &self.session.interrupt }
    }

    /// Words joined by spaces, or the file that `@FILE` names. `@@` starts a text with a plain `@`.
    pub fn text(&self, words: &[String]) -> Result<String> {
        let text = words.join(" ");
        match text.strip_prefix('@').filter(|_| self.door.trusted) {
            Some(rest) if rest.starts_with('@') => Ok(rest.to_owned()),
            Some(path) if !path.is_empty() => Ok(self.read(Path::new(path))?.trim_end_matches('\n').to_owned()),
            _ => Ok(text),
        }
    }

    /// As [`Context::text`], for what may be code: `@Override` is itself unless there is such a file.
    pub(crate) fn code_text(&self, words: &[String]) -> Result<String> {
        let text = words.join(" ");
        match text.strip_prefix('@') {
            Some(path)
                if !path.starts_with('@') && path != "-" && !inquest_evidence::native(Path::new(path)).is_file() =>
            {
                if self.door.trusted && path.contains(['/', '\\']) && !path.contains(' ') {
                    self.console.note(&format!("There is no file {path}, so `{text}` is taken as it stands."));
                }
                Ok(text)
            }
            _ => self.text(words),
        }
    }

    /// The one unit that a name means.
    pub(crate) fn unit<'a>(&self, corpus: Corpus<'a>, name: &str) -> Result<UnitRef<'a>> {
        match lookup::units(corpus, name, self.options.case_sensitive)?.as_slice() {
            [unit] => Ok(*unit),
            [] => Err(Error::Usage(no_such_unit(corpus, name))),
            several => Err(ambiguous(name, several)),
        }
    }

    pub(crate) fn units<'a>(&self, corpus: Corpus<'a>, names: &[String]) -> Result<Vec<UnitRef<'a>>> {
        names.iter().map(|name| self.unit(corpus, name)).collect()
    }
}

pub(crate) fn no_such_unit(corpus: Corpus, name: &str) -> String {
    match lookup::near_names(corpus, name).as_slice() {
        [] => format!("nothing is named `{name}`; `functions FILTER` lists names"),
        near => format!("nothing is named `{name}`; did you mean {}?", near.join(", ")),
    }
}

pub(crate) fn ambiguous(name: &str, units: &[UnitRef]) -> Error {
    let mut message = format!("`{name}` could mean {} things; name one of these:", units.len());
    for &unit in units.iter().take(CANDIDATES_SHOWN) {
        message += &format!("\n  {}  ({} {})", lookup::handle(unit), unit.kind().name(), unit.qualified());
    }
    if units.len() > CANDIDATES_SHOWN {
        message += &format!("\n  and {} more; FILE@NAME narrows them", units.len() - CANDIDATES_SHOWN);
    }
    Error::Usage(message)
}
