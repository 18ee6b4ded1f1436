//! `plugin.toml`: what the host may know about a plugin without running it.

use crate::Error;
use inquest_syntax::Linkage;
use regex::RegexSet;
use serde::Deserialize;
use std::fmt;
use std::sync::OnceLock;

/// The job that a plugin does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Parser,
    Masker,
    TermExtractor,
    Detector,
    Reader,
}

impl Kind {
    /// The name of its world in `wit/`.
    pub fn world(self) -> &'static str {
        ["parser", "masker", "term-extractor", "detector", "reader"][self as usize]
    }

    /// What that world exports.
    pub(crate) fn interface(self) -> &'static str {
        ["parsing", "masking", "term-extraction", "detection", "conversion"][self as usize]
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.world().replace('-', " "))
    }
}

/// A plugin's `plugin.toml`: its name, its kind, and the files that it handles.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    pub name: String,
    pub kind: Kind,
    #[serde(default)]
    pub description: String,
    #[serde(default, rename = "language")]
    pub(crate) languages: Vec<Claimed>,
    /// A reader's files, by their names or by how they begin.
    #[serde(default)]
    pub(crate) extensions: Vec<String>,
    #[serde(default)]
    pub(crate) signatures: Vec<String>,
}

impl Manifest {
    pub fn parse(text: &str) -> Result<Self, Error> {
        let mut manifest: Self = toml::from_str(text)
            .map_err(|error| Error::Manifest(inquest_syntax::explain_fault(&error, text, error.span())))?;
        for name in manifest.language_names().chain([manifest.name.as_str()]) {
            check_name(name).map_err(|rule| Error::Manifest(format!("`{name}`: {rule}")))?;
        }
        if (manifest.kind == Kind::Reader) == (manifest.extensions.is_empty() && manifest.signatures.is_empty()) {
            let rule =
                "a reader lists `extensions` or `signatures` at the top, and a parser lists its own under [[language]]";
            return Err(Error::Manifest(rule.into()));
        }
        for extension in
            manifest.languages.iter_mut().flat_map(|it| it.extensions.iter_mut().chain(&mut it.shared_extensions))
        {
            *extension = extension.trim_start_matches(['*', '.']).to_lowercase();
        }
        Ok(manifest)
    }

    /// Compiles the patterns by which its languages know their files.
    pub fn check_languages(&self) -> Result<(), Error> {
        for language in &self.languages {
            language.check().map_err(Error::Manifest)?;
        }
        Ok(())
    }

    pub fn language_names(&self) -> impl Iterator<Item = &str> {
        self.languages.iter().map(|language| language.name.as_str())
    }
}

pub fn check_name(name: &str) -> Result<(), String> {
    let is_allowed = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-' || c == '_';
    let is_valid =
        name.starts_with(|c: char| c.is_ascii_lowercase()) && name.len() <= 64 && name.chars().all(is_allowed);
    is_valid
        .then_some(())
        .ok_or_else(|| "a name is up to 64 small letters, digits, `-` and `_`, and starts with a letter".into())
}

/// The files that a parser claims for one language.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Claimed {
    pub name: String,
    pub extensions: Vec<String>,
    pub file_names: Vec<String>,
    pub interpreters: Vec<String>,
    /// Another language's extensions, claimed when one of `markers` matches the text.
    pub shared_extensions: Vec<String>,
    pub markers: Vec<String>,
    /// A capital changes what a name is, so its placeholder must keep the case.
    pub capitals_matter: bool,
    pub linkage: Linkage,
    #[serde(skip)]
    compiled: OnceLock<Option<RegexSet>>,
}

impl Claimed {
    pub fn is_marked(&self, text: &str) -> bool {
        self.compiled.get_or_init(|| RegexSet::new(&self.markers).ok()).as_ref().is_some_and(|set| set.is_match(text))
    }

    pub fn check(&self) -> Result<(), String> {
        RegexSet::new(&self.markers).map(drop).map_err(|error| format!("a marker of `{}`: {error}", self.name))
    }
}
