//! Tries a plugin against what the contract promises and a single call cannot check.

use crate::{Error, Fault, Kind, Language, Plugin, Sandbox, Snippet};
use inquest_syntax::{CallKind, Lines, Neighbour, Outline, Span, Token, TokenClass, UnitKind, Vocabulary};
use std::sync::Arc;

/// Texts that trip parsers up, whatever their language.
const AWKWARD: [(&str, &str); 5] = [
    ("an empty text", ""),
    ("blank lines", "\n \n\t\n"),
    ("characters of several bytes", "é(\"ü\") # 日本語\n       größe_𝔘: é é 'é\n"),
    ("a string that is never closed", "a(\"b {\n/* c"),
    ("brackets that do not match", "} ) ] f( { [ g() \\"),
];
const CLAIM: &str =
    "1. A method of storing data, comprising:\ncomputing a checksum of a block; and\nwriting the block.";

/// One thing that was tried: what it gave, or what is wrong.
pub type Trial = (String, Result<String, String>);

impl Sandbox {
    /// Tries a plugin against its contract. `samples` are paths and texts in a parser's language.
    pub fn try_out(&self, plugin: &Plugin, samples: &[(String, String)]) -> Result<Vec<Trial>, Error> {
        // What cannot be loaded would fail every trial in the same words.
        match self.call(plugin, 0, |_, _| Ok(Ok(()))) {
            Err(error @ Error::Plugin { .. }) => return Ok(vec![("loading".into(), Err(error.to_string()))]),
            loaded => loaded?,
        }
        let name = &plugin.manifest.name;
        Ok(match plugin.manifest.kind {
            Kind::Parser => self.try_parser(plugin, samples),
            Kind::Masker => {
                vec![("two pieces".into(), self.try_masker(name)), ("no pieces".into(), self.try_no_pieces(name))]
            }
            Kind::TermExtractor => vec![("a claim".into(), self.try_extractor(name))],
            Kind::Reader => vec![(
                "a damaged file".into(),
                match self.read_document(plugin, "a/b", b"\0\xff") {
                    Ok(answer) | Err(Error::Refused(answer)) => Ok(answer),
                    Err(error) => Err(say(error)),
                },
            )],
            Kind::Detector => vec![(
                "a file".into(),
                self.ask_detector(plugin, "a/b.c", "é").map(|it| it.unwrap_or_default()).map_err(say),
            )],
        })
    }

    fn try_parser(&self, parser: &Plugin, samples: &[(String, String)]) -> Vec<Trial> {
        let Some(first) = parser.manifest.languages.first().map(|claimed| Language { name: &claimed.name, parser })
        else {
            return vec![(
                "plugin.toml".into(),
                Err("it names no language; add a [[language]] with a name and extensions".into()),
            )];
        };
        let awkward =
            AWKWARD.map(|(what, text)| (what.to_owned(), self.try_text(first, "sample", text).map(|_| String::new())));
        let real = samples.iter().flat_map(|(path, text)| {
            let named = || self.language(&self.name_language(path, text).ok()??);
            let Some(language) = self.detect(path, text).or_else(named).filter(|it| std::ptr::eq(it.parser, parser))
            else {
                return vec![(path.clone(), Err("plugin.toml does not claim this file; list its extension".into()))];
            };
            let half = &text[..text.floor_char_boundary(text.len() / 2)];
            let whole = self.try_text(language, path, text).and_then(|outline| describe(&outline));
            vec![
                (path.clone(), whole),
                (format!("{path}, cut off"), self.try_text(language, path, half).map(|_| String::new())),
            ]
        });
        awkward.into_iter().chain(real).collect()
    }

    fn try_text(&self, language: Language, path: &str, text: &str) -> Result<Outline, String> {
        let outline = self.parse(language, path, text).map_err(say)?;
        let (tokens, lines) = match self.classify(language, path, text) {
            // Prose has no tokens, and its parser says so to keep it from passing for masked.
            Err(Error::Refused(_)) if outline.units.iter().all(|unit| unit.kind == UnitKind::Section) => {
                return Ok(outline);
            }
            tokens => (tokens.map_err(say)?, Lines::new(text)),
        };
        let mut open: Vec<&inquest_syntax::Unit> = Vec::new();
        for unit in &outline.units {
            let line = lines.at(unit.span.start);
            while open.pop_if(|outer| outer.span.end <= unit.span.start).is_some() {}
            if unit.name.is_empty() {
                return Err(format!("the unit at line {line} has no name"));
            }
            if let Some(outer) = open.last().filter(|outer| !outer.span.covers(unit.span)) {
                return Err(format!(
                    "`{}` at line {line} starts inside `{}` and ends outside it",
                    unit.name, outer.name
                ));
            }
            open.push(unit);
        }
        for call in outline.calls.iter().filter(|call| call.kind != CallKind::Construct) {
            let start = call.name.chars().take(1).collect::<String>().to_lowercase();
            if !text[call.at as usize..].chars().take(1).collect::<String>().to_lowercase().starts_with(&start) {
                return Err(format!(
                    "the call to `{}` is not at byte {} (line {}); offsets count bytes",
                    call.name,
                    call.at,
                    lines.at(call.at)
                ));
            }
        }
        let is_classified = |comment: &&Span| {
            tokens
                .get(tokens.partition_point(|it| it.span.end <= comment.start))
                .is_some_and(|it| it.span.start < comment.end)
        };
        match outline.comments.iter().find(|comment| comment.start < comment.end && !is_classified(comment)) {
            Some(comment) => Err(format!(
                "`classify` leaves out the comment at line {}, so masking would not hide it",
                lines.at(comment.start)
            )),
            None => Ok(outline),
        }
    }

    fn try_masker(&self, name: &str) -> Result<String, String> {
        use TokenClass::{Call, Comment, Number, String as Text, Variable};
        let parts =
            [("größe", Variable), ("\"é\"", Text), ("/* one\ntwo */", Comment), ("send", Call), ("1500", Number)];
        let mut piece = Snippet { text: String::new(), tokens: Vec::new() };
        for (part, class) in parts {
            piece.tokens.push(Token {
                span: Span::new(piece.text.len() as u32, (piece.text.len() + part.len()) as u32),
                class,
            });
            piece.text += &format!("{part} ");
        }
        let masked = self.mask(name, &[piece.clone(), piece], &[]).map_err(say)?;
        if masked.texts[0] != masked.texts[1] {
            return Err("two equal pieces were masked differently; keep one mapping for all pieces".into());
        }
        match masked.mapping.iter().find(|it| !masked.texts[0].contains(&it.placeholder)) {
            Some(unused) => Err(format!("the mapping has `{}`, which is in no text", unused.placeholder)),
            None => Ok(masked.texts[0].split_whitespace().collect::<Vec<_>>().join(" ")),
        }
    }

    fn try_no_pieces(&self, name: &str) -> Result<String, String> {
        self.mask(name, &[], &[]).map(|_| String::new()).map_err(say)
    }

    fn try_extractor(&self, name: &str) -> Result<String, String> {
        let reading = self.extract_terms(name, CLAIM, &[], Arc::new(EveryWord)).map_err(say)?;
        if reading.elements.iter().all(|element| element.terms.is_empty()) {
            return Err("it gave no element with a term of positive weight".into());
        }
        Ok(format!("elements: {}; TIGHT: {}", reading.elements.len(), reading.tight))
    }
}

fn say(error: Error) -> String {
    match error {
        Error::Refused(reason) => format!("it returned an error: {reason}"),
        Error::Plugin { fault: Fault::Trap(_), .. } => {
            format!("{error}; a Rust panic does this, and a native test shows where")
        }
        other => other.to_string(),
    }
}

fn describe(outline: &Outline) -> Result<String, String> {
    const NAMED: usize = 6;
    let names: Vec<_> = outline.units.iter().take(NAMED).map(|unit| unit.name.as_str()).collect();
    if names.is_empty() {
        return Err("no function or class was found in it".into());
    }
    let units = outline.units.len();
    let calls = outline.calls.len();
    let problems = outline.problems.len();
    Ok(format!(
        "units: {units} ({}{}); calls: {calls}; problems: {problems}",
        names.join(", "),
        if units > NAMED { ", ..." } else { "" }
    ))
}

struct EveryWord;

impl Vocabulary for EveryWord {
    fn total(&self) -> u32 {
        1000
    }

    fn frequency(&self, _: &str) -> u32 {
        10
    }

    fn nearest(&self, _: &str, _: usize) -> Vec<Neighbour> {
        Vec::new()
    }
}
