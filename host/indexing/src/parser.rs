//! Gives a build its files' languages and structure, from the sandbox.

use crate::{Error, Result};
use inquest_console::{Console, count};
use inquest_index::{Index, Parser, Structure};
use inquest_sandbox::{Sandbox, language_name};
use inquest_search::Filter;
use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::time::Instant;

const FAILURES_SHOWN: usize = 10;
/// In a language map: parse nothing.
const TEXT: &str = "text";

pub struct SandboxedParser<'a> {
    sandbox: &'a Sandbox,
    console: &'a dyn Console,
    /// The last that fits a path counts.
    language_map: Vec<(Filter, String)>,
    failures: AtomicUsize,
    /// Spent in parsers, summed over threads.
    microseconds: AtomicU64,
}

impl<'a> SandboxedParser<'a> {
    /// Each of `language_map` is `GLOB=LANGUAGE` or `.EXTENSION=LANGUAGE`.
    pub fn new(sandbox: &'a Sandbox, console: &'a dyn Console, language_map: &[String]) -> Result<Self> {
        let language_map = language_map.iter().map(|rule| parse_rule(sandbox, rule)).collect::<Result<_>>()?;
        Ok(Self { sandbox, console, language_map, failures: AtomicUsize::new(0), microseconds: AtomicU64::new(0) })
    }

    pub fn warn_of_absent_parsers(&self, old: &Index) {
        let languages: BTreeSet<_> =
            old.files().filter(|file| file.has_structure()).map(|file| file.language()).collect();
        for language in languages.into_iter().filter(|language| self.sandbox.language(language).is_none()) {
            self.console.warn(&format!(
                "no parser reads {language} now, so its files lose their functions; install one, or give --plugin"
            ));
        }
    }

    pub fn seconds(&self) -> f32 {
        self.microseconds.load(Ordering::Relaxed) as f32 / 1e6
    }

    pub fn finish(self) {
        let unshown = self.failures.into_inner().saturating_sub(FAILURES_SHOWN);
        if unshown > 0 {
            self.console.warn(&format!(
                "plugins failed on {} more; `files --status text,binary` lists them",
                count(unshown, "file")
            ));
        }
    }

    fn mapped(&self, path: &str) -> Option<&str> {
        self.language_map.iter().rfind(|(filter, _)| filter.admits_path(path)).map(|(_, language)| language.as_str())
    }

    /// A plugin's failure costs one file its structure, and is returned as the reason.
    fn survive<T>(
        &self,
        path: &str,
        outcome: Result<T, inquest_sandbox::Error>,
    ) -> inquest_index::Result<Result<T, String>> {
        match outcome {
            Ok(value) => Ok(Ok(value)),
            Err(inquest_sandbox::Error::Interrupted) => Err(inquest_index::Error::Interrupted),
            Err(error @ inquest_sandbox::Error::Engine(_)) => Err(inquest_index::Error::Parser(error.to_string())),
            Err(error) => {
                if self.failures.fetch_add(1, Ordering::Relaxed) < FAILURES_SHOWN {
                    self.console.warn(&format!("{path}: {error}; what text it has is still searchable"));
                }
                Ok(Err(error.to_string()))
            }
        }
    }
}

fn parse_rule(sandbox: &Sandbox, rule: &str) -> Result<(Filter, String)> {
    let Some((glob, language)) = rule.rsplit_once('=').filter(|(glob, _)| !glob.is_empty()) else {
        return Err(Error::MalformedLanguageMap { rule: rule.to_owned() });
    };
    let language = language_name(language);
    if language != TEXT && sandbox.language(&language).is_none() {
        let known = BTreeSet::from_iter(sandbox.languages().map(|language| language.name).chain([TEXT]));
        let known = known.into_iter().map(str::to_owned).collect();
        return Err(Error::UnknownLanguageInMap { rule: rule.to_owned(), language, known });
    }
    let mut globs = vec![glob.to_owned()];
    // `inc` and `.inc` are also taken for an extension.
    let extension = glob.trim_start_matches('.');
    if extension.chars().all(char::is_alphanumeric) {
        globs.push(format!("*.{extension}"));
    }
    Ok((Filter::of_paths(&globs)?, language))
}

impl Parser for SandboxedParser<'_> {
    fn structure(&self, path: &str, text: &str) -> inquest_index::Result<Option<Structure>> {
        let language = match self.mapped(path).or_else(|| Some(self.sandbox.detect(path, text)?.name)) {
            Some(TEXT) => return Ok(None),
            Some(name) => name.to_owned(),
            None => match self.survive(path, self.sandbox.name_language(path, text))? {
                Ok(Some(name)) => name,
                Ok(None) => return Ok(None),
                Err(reason) => return Ok(Some(Structure { language: String::new(), outline: Err(reason) })),
            },
        };
        let began = Instant::now();
        let outline = match self.sandbox.language(&language) {
            Some(known) => self.survive(path, self.sandbox.parse(known, path, text))?,
            None => Err(format!("no parser for {language}")),
        };
        self.microseconds.fetch_add(began.elapsed().as_micros() as u64, Ordering::Relaxed);
        Ok(Some(Structure { language, outline }))
    }

    fn fingerprint(&self, path: &str, language: &str) -> u64 {
        let of_parser = match self.mapped(path) {
            Some(mapped) => self.sandbox.fingerprint(None, mapped),
            None => self.sandbox.fingerprint(Some(path), language),
        };
        let may_be_document = language.is_empty() || self.is_document(path, &[]);
        of_parser ^ if may_be_document { self.sandbox.readers_fingerprint() } else { 0 }
    }

    fn is_document(&self, path: &str, opening: &[u8]) -> bool {
        self.sandbox.reader_for(path, opening).is_some()
    }

    fn document(&self, path: &str, bytes: &[u8]) -> inquest_index::Result<Result<String, String>> {
        match self.sandbox.reader_for(path, bytes).map(|reader| self.sandbox.read_document(reader, path, bytes)) {
            None => Ok(Err("no reader claims it".into())),
            Some(Err(inquest_sandbox::Error::Refused(reason))) => Ok(Err(reason)),
            Some(outcome) => self.survive(path, outcome),
        }
    }
}
