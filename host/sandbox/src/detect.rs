//! Chooses a file's parser from the plugins' manifests, or has a detector name its language.

use crate::manifest::Claimed;
use crate::plugin::hash;
use crate::wire::detector::DetectorPre;
use crate::{Error, Fault, Kind, Plugin, Sandbox, check_name};
use inquest_syntax::Linkage;

/// Endings that copies and productions add to a source file's name.
const COPY_SUFFIXES: [&str; 6] = [".txt", ".orig", ".bak", ".old", ".in", "~"];

/// How many bytes of a file a detector sees.
const OPENING: usize = 512;

/// A programming language, and the plugin that parses it.
#[derive(Clone, Copy)]
pub struct Language<'a> {
    pub name: &'a str,
    pub parser: &'a Plugin,
}

impl Sandbox {
    pub fn languages(&self) -> impl Iterator<Item = Language<'_>> {
        self.claims().map(|(parser, claimed)| Language { name: &claimed.name, parser })
    }

    /// How each language's names find their definitions. Later entries yield to earlier ones.
    pub fn linkages(&self) -> impl Iterator<Item = (&str, &Linkage)> {
        self.claims().map(|(_, claimed)| (claimed.name.as_str(), &claimed.linkage))
    }

    pub fn capitals_matter(&self, language: &str) -> bool {
        self.claims().find(|(_, claimed)| claimed.name == language).is_some_and(|(_, claimed)| claimed.capitals_matter)
    }

    pub fn language(&self, name: &str) -> Option<Language<'_>> {
        self.claiming(|claimed| claimed.name == name)
    }

    /// Finds a file's language by its name, then by what the name was before it was copied, then by its shebang.
    pub fn detect(&self, path: &str, text: &str) -> Option<Language<'_>> {
        let name = file_name(path);
        self.by_name(&name, text).or_else(|| self.by_name(original(&name)?, text)).or_else(|| {
            let program = interpreter(text)?;
            self.claiming(|claimed| claimed.interpreters.iter().any(|known| known == program))
        })
    }

    /// What a detector calls a file that no manifest claims.
    pub fn name_language(&self, path: &str, text: &str) -> Result<Option<String>, Error> {
        let opening = &text[..text.floor_char_boundary(OPENING)];
        let mut answers = self.of_kind(Kind::Detector).rev().map(|detector| self.ask_detector(detector, path, opening));
        answers.find_map(Result::transpose).transpose()
    }

    pub(crate) fn ask_detector(&self, detector: &Plugin, path: &str, opening: &str) -> Result<Option<String>, Error> {
        let name = self.call(detector, 0, |store, linked| {
            let instance = DetectorPre::new(linked)?.instantiate(&mut *store)?;
            instance.inquest_plugin_detection().call_name_language(store, path, opening)
        })?;
        if let Some(name) = &name {
            check_name(name).map_err(|rule| detector.failed(Fault::Contract(rule)))?;
        }
        Ok(name)
    }

    /// Changes when a file that was read as `language` (empty for none) might be read differently: its parser has
    /// changed, or the claims on its path have. No path stands for a file whose language the user has fixed.
    pub fn fingerprint(&self, path: Option<&str>, language: &str) -> u64 {
        let parser = self.language(language).map(|language| language.parser.fingerprint);
        let Some(name) = path.map(file_name) else { return hash(parser) };
        let is_named = |claimed: &&Claimed| {
            [name.as_str()].into_iter().chain(original(&name)).any(|name| {
                let is_listed =
                    |list: &[String]| name.rsplit_once('.').is_some_and(|(_, it)| list.iter().any(|known| known == it));
                is_listed(&claimed.extensions)
                    || is_listed(&claimed.shared_extensions)
                    || claimed.file_names.iter().any(|it| it.eq_ignore_ascii_case(name))
            })
        };
        let claims = || self.claims().map(|(_, claimed)| claimed);
        let by_name: Vec<_> = claims().filter(is_named).map(|it| (&it.name, &it.markers)).collect();
        if by_name.iter().any(|(_, markers)| markers.is_empty()) {
            return hash((parser, by_name));
        }
        let by_shebang = claims().filter(|it| !it.interpreters.is_empty()).map(|it| (&it.name, &it.interpreters));
        hash((
            parser,
            by_name,
            Vec::from_iter(by_shebang),
            Vec::from_iter(self.of_kind(Kind::Detector).map(|it| it.fingerprint)),
        ))
    }

    fn by_name(&self, name: &str, text: &str) -> Option<Language<'_>> {
        let named = self.claiming(|claimed| claimed.file_names.iter().any(|known| known.eq_ignore_ascii_case(name)));
        named.or_else(|| {
            let (_, extension) = name.rsplit_once('.')?;
            let listed = |extensions: &[String]| extensions.iter().any(|known| known == extension);
            self.claiming(|claimed| listed(&claimed.shared_extensions) && claimed.is_marked(text))
                .or_else(|| self.claiming(|claimed| listed(&claimed.extensions)))
        })
    }

    fn claims(&self) -> impl Iterator<Item = (&Plugin, &Claimed)> {
        let parsers = self.of_kind(Kind::Parser).rev();
        parsers.flat_map(|parser| parser.manifest.languages.iter().map(move |claimed| (parser, claimed)))
    }

    fn claiming(&self, test: impl Fn(&Claimed) -> bool) -> Option<Language<'_>> {
        self.claims()
            .find(|(_, claimed)| test(claimed))
            .map(|(parser, claimed)| Language { name: &claimed.name, parser })
    }
}

fn file_name(path: &str) -> String {
    path.rsplit('/').next().unwrap_or(path).to_lowercase()
}

fn original(name: &str) -> Option<&str> {
    COPY_SUFFIXES.iter().find_map(|suffix| name.strip_suffix(suffix))
}

/// `python` for `#!/usr/bin/env -S python3.11 -u`.
fn interpreter(text: &str) -> Option<&str> {
    let words = text.strip_prefix("#!")?.lines().next()?.split_whitespace();
    let mut programs = words.filter(|word| !word.starts_with('-') && !word.contains('='));
    let program = programs.find_map(|word| word.rsplit('/').next().filter(|&name| name != "env"))?;
    Some(program.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.'))
}

/// A language's name as manifests spell it: `C++` is `cpp`, and `C#` is `csharp`.
pub fn language_name(typed: &str) -> String {
    typed.to_lowercase().replace("++", "pp").replace('#', "sharp").replace("objective-c", "objc")
}
