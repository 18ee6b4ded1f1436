//! Texts that a command is given: as words, or as `@FILE`.

use crate::files::{decode, read_bytes};
use crate::options::Options;
use crate::session::Session;
use crate::{Error, Result};
use inquest_case::{Action, Case, Step};
use inquest_console::{Console, Silent, now};
use inquest_evidence::{Decoded, FilePolicy, Rules};
use inquest_syntax::composed;
use inquest_system::native;
use std::collections::BTreeMap;
use std::path::Path;

/// A reader starts each page with such a line, for citing evidence by page.
const PAGE: &str = "[page ";
/// A reader starts a line so if it is no part of the document's running text.
const ASIDE: &str = "[aside] ";

/// Reads the texts of one command. Only the user's commands may name files.
#[derive(Clone, Copy)]
pub struct Inputs<'a> {
    pub session: &'a Session,
    pub options: &'a Options,
    pub console: &'a dyn Console,
}

impl Inputs<'_> {
    /// Words joined by spaces, or the file that `@FILE` names. `@@` starts a text with a plain `@`.
    pub fn text(&self, words: &[impl AsRef<str>]) -> Result<String> {
        let given = joined(words);
        let text = match given.strip_prefix('@').filter(|_| self.options.is_users()) {
            Some(rest) if rest.starts_with('@') => rest.to_owned(),
            Some(path) if !path.is_empty() => self.read(Path::new(path))?.trim_end_matches('\n').to_owned(),
            _ => given,
        };
        Ok(composed(&text).into_owned())
    }

    /// The same, for what may be code: `@Override` is itself unless there is such a file.
    pub fn code_text(&self, words: &[impl AsRef<str>]) -> Result<String> {
        let text = joined(words);
        let Some(path) = text.strip_prefix('@') else { return Ok(text) };
        if path.starts_with('@') || path == "-" || native(Path::new(path)).is_file() {
            return self.text(words);
        }
        if self.options.is_users() && path.contains(['/', '\\']) && !path.contains(' ') {
            self.console.note(&format!("There is no file {path}, so `{text}` is taken as it stands."));
        }
        Ok(text)
    }

    /// A text or a document. It obeys `--encoding`, and says what it had to guess.
    pub fn read(&self, path: &Path) -> Result<String> {
        let bytes = read_bytes(path)?;
        // RTF is text too, so a signature goes first. A name does not, since plain text may be saved as `.docx`.
        if let Some(text) = self.read_document(path, "", &bytes)? {
            return Ok(text);
        }
        let name = path.to_string_lossy();
        let encoding = self.options.encoding.iter().filter(|rule| *rule != "none").cloned().collect();
        let hint = FilePolicy::new(Rules { encoding, ..Default::default() }, "")?.hint(&name.replace('\\', "/"));
        match decode(path, &bytes, hint) {
            Ok(decoded) => {
                self.admit_guesses(&name, &decoded);
                Ok(decoded.text)
            }
            Err(not_text) => self.read_document(path, &name, &bytes)?.ok_or(not_text),
        }
    }

    /// The running text of a document, if a reader claims it by its signature or by `claimed_name`.
    fn read_document(&self, path: &Path, claimed_name: &str, bytes: &[u8]) -> Result<Option<String>> {
        let sandbox = self.session.sandbox(&self.options.plugin)?;
        let name = path.to_string_lossy();
        let Some(reader) = sandbox.reader_for(claimed_name, bytes) else { return Ok(None) };
        let failed = |source| Error::Document { path: path.to_owned(), source };
        let text = sandbox.read_document(reader, &name, bytes).map_err(failed)?;
        let asides = text.lines().filter(|line| line.starts_with(ASIDE)).count();
        if asides > 0 {
            let what = "headers, footers, page and line numbers, notes and deleted text";
            self.console.note(&format!("{name} was read without its {what} (lines left out: {asides})."));
        }
        let is_running_text = |line: &&str| !line.starts_with(PAGE) && !line.starts_with(ASIDE);
        Ok(Some(text.split_inclusive('\n').filter(is_running_text).collect()))
    }

    fn admit_guesses(&self, name: &str, decoded: &Decoded) {
        let Decoded { text, encoding, is_guess, lossy, .. } = decoded;
        let line_with = |test: fn(char) -> bool| text.lines().position(|line| line.contains(test)).unwrap_or(0) + 1;
        let remedy = "--encoding names another";
        if *lossy {
            let line = line_with(|character| character == char::REPLACEMENT_CHARACTER);
            self.console.warn(&format!("{name}:{line} holds bytes that are not valid {encoding}; {remedy}"));
        } else if *is_guess {
            let line = line_with(|character| !character.is_ascii());
            self.console.note(&format!("{name}:{line} is not UTF-8, and was read as {encoding}; {remedy}."));
        }
    }

    /// Adds a command to the log of the current index, with the text of each file that it read. `redirected` is where
    /// the shell sent its output. An index on read-only media keeps no log.
    pub fn log(&self, action: Action, redirected: Option<String>, failed: bool) {
        let Some(folder) = self.session.places.locate(self.options) else { return };
        let texts = if self.options.is_users() && !failed { self.texts_of(&action) } else { BTreeMap::new() };
        let _ = Case::of(&folder).add_step(&Step { time: now(), action, texts, redirected, failed });
    }

    fn texts_of(&self, action: &Action) -> BTreeMap<String, String> {
        let quiet = Inputs { console: &Silent, ..*self };
        let mut texts = BTreeMap::new();
        for reference in action.file_references() {
            let path = native(Path::new(&reference[1..]));
            if path.is_file()
                && let Ok(text) = quiet.read(&path)
            {
                texts.insert(reference.to_owned(), text.trim_end_matches('\n').to_owned());
            }
        }
        texts
    }
}

fn joined(words: &[impl AsRef<str>]) -> String {
    words.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(" ")
}
