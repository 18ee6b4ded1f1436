//! What an operation has to hand while it runs.

use crate::places::name_of;
use crate::{Error, Options, Page, Progress, Result, Session};
use inquest_case::Case;
use inquest_evidence::Source;
use inquest_index::{Index, Manifest, UnitRef};
use inquest_sandbox::Sandbox;
use inquest_search::{Corpus, Filter, lookup};
use std::path::{Path, PathBuf};
use std::sync::Arc;

const CANDIDATES_SHOWN: usize = 20;

/// Where an operation talks to the user while it works. None of this is its result.
pub trait Console: Sync {
    fn note(&self, text: &str);
    fn warn(&self, text: &str);
    fn progress(&self, label: &str) -> Box<dyn Progress>;
    /// Shows part of the result early. Only called where [`Door::shows_early`] says so.
    fn show(&self, write: &dyn Fn(&mut Page));

    /// Whether results are shown in colour, so that classifying source is worth its time.
    fn has_colour(&self) -> bool {
        false
    }

    /// The user's answer, where there is a user to ask.
    fn ask(&self, _question: &str) -> Option<String> {
        None
    }
}

/// Who is asking, which decides what is allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caller {
    /// May name files: `@FILE`, sources, models, other indexes.
    User,
    /// May read the index, and write under the output folder.
    Recipe,
    /// Of a server: may index and read within its roots, and keep notes.
    Client,
}

/// What a way into the catalogue allows and wants.
#[derive(Clone, Copy, Debug)]
pub struct Door {
    pub caller: Caller,
    /// Exact listings are whole unless `--limit` says otherwise, because a program will read them.
    pub whole_listings: bool,
    /// A model's words are shown as they come.
    pub shows_early: bool,
}

impl Door {
    pub fn for_script(caller: Caller) -> Self {
        Self { caller, whole_listings: true, shows_early: false }
    }

    pub fn is_trusted(self) -> bool {
        self.caller == Caller::User
    }

    pub(crate) fn who(self) -> &'static str {
        if self.caller == Caller::Client { "a server's client" } else { "a recipe" }
    }
}

pub struct Context<'a> {
    pub session: &'a Session,
    pub options: Options,
    pub console: &'a dyn Console,
    pub door: Door,
}

impl Context<'_> {
    pub(crate) fn index(&self) -> Result<Arc<Index>> {
        self.admit(self.session.index(&self.options)?)
    }

    /// For work that reads or writes an index's own folder.
    pub(crate) fn index_folder(&self) -> Result<PathBuf> {
        let (index, several) =
            (self.index()?, || Error::Usage("this works on one index; name one with --index".into()));
        (index.folders().len() == 1).then(|| index.folder().to_owned()).ok_or_else(several)
    }

    /// A server's clients are kept within the roots that it was started with.
    pub(crate) fn may_see(&self, sources: &[Source]) -> bool {
        let is_within = |source: &Source| self.options.roots.iter().any(|root| source.root.starts_with(root));
        self.door.caller != Caller::Client || sources.iter().all(is_within)
    }

    fn admit(&self, index: Arc<Index>) -> Result<Arc<Index>> {
        self.may_see(&index.manifest().sources).then_some(index).ok_or_else(|| self.outside("that index"))
    }

    pub(crate) fn outside(&self, what: &str) -> Error {
        let roots: Vec<_> = self.options.roots.iter().map(|root| root.display().to_string()).collect();
        Error::Usage(format!("{what} lies outside this server's roots ({}); start it with --root", roots.join(", ")))
    }

    /// Each index that the caller may see.
    pub(crate) fn known(&self) -> Vec<(PathBuf, Manifest)> {
        self.session.places.known().into_iter().filter(|(_, manifest)| self.may_see(&manifest.sources)).collect()
    }

    /// The folder of an index that an argument names.
    pub fn folder_of(&self, name: &str) -> Result<PathBuf> {
        if self.door.is_trusted() || self.options.granted.iter().any(|it| it == name) {
            return self.session.places.index_to_read(Some(name));
        }
        if name.contains(['/', '\\', ':']) || name.starts_with('.') {
            return Err(Error::Usage(format!("{} may name an index, and not a folder", self.door.who())));
        }
        let known: Vec<_> = self.known().into_iter().map(|(folder, _)| folder).collect();
        known.iter().find(|folder| name_of(folder) == name).cloned().ok_or_else(|| {
            let names: Vec<_> = known.iter().map(|folder| name_of(folder)).collect();
            Error::Usage(format!("there is no index named `{name}`; choose from: {}", names.join(", ")))
        })
    }

    pub(crate) fn sandbox(&self) -> Result<&'static Sandbox> {
        self.session.sandbox(&self.options.plugin)
    }

    /// An index that an argument names. Opening it does not make it the current one.
    pub(crate) fn other_index(&self, name: &str) -> Result<Arc<Index>> {
        if name.is_empty() {
            return self.index();
        }
        self.admit(Arc::new(Index::open(&self.folder_of(name)?)?))
    }

    pub(crate) fn may_write(&self, command: &str) -> Result<()> {
        let refusal = || {
            Error::Usage(match self.door.caller {
                Caller::Client => format!("a server's client may not do this; run `inquest {command}` on the server"),
                _ => format!("a recipe only reads an index; run `{command}` yourself"),
            })
        };
        self.door.is_trusted().then_some(()).ok_or_else(refusal)
    }

    pub(crate) fn case(&self) -> Result<Case> {
        Ok(Case::of(&self.index_folder()?))
    }

    /// The case, for one who may add to it.
    pub(crate) fn own_case(&self, command: &str) -> Result<Case> {
        self.may_keep_up(command)?;
        self.case()
    }

    /// A server's client may add to an index and its case. A recipe may not.
    pub(crate) fn may_keep_up(&self, command: &str) -> Result<()> {
        if self.door.caller == Caller::Client { Ok(()) } else { self.may_write(command) }
    }

    pub(crate) fn corpus<'a>(&'a self, index: &'a Index, filter: &'a Filter) -> Corpus<'a> {
        Corpus { index, filter, interrupt: &self.session.interrupt }
    }

    /// Words joined by spaces, or the file that `@FILE` names. `@@` starts a text with a plain `@`.
    pub fn text(&self, words: &[String]) -> Result<String> {
        let text = words.join(" ");
        match text.strip_prefix('@').filter(|_| self.door.is_trusted()) {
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
                if self.door.is_trusted() && path.contains(['/', '\\']) && !path.contains(' ') {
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
