//! Finds definitions by the shape of their heading, in any language: `async fn *(*) -> Result`, `class *Service`.

use crate::{Error, Result};
use inquest_index::{FileRef, UnitRef, words};
use inquest_search::{Casing, Corpus, Pattern};
use inquest_syntax::UnitKind::{self, Class, Enum, Function, Interface, Macro, Method, Struct};
use rayon::prelude::*;

/// Any language's word for a kind of definition serves for all.
const KINDS: [(&[&str], &[UnitKind]); 8] = [
    (&["fn", "def", "func", "fun", "function"], &[Function, Method]),
    (&["method"], &[Method]),
    (&["macro"], &[Macro]),
    (&["class"], &[Class, Struct]),
    (&["struct"], &[Struct]),
    (&["interface", "trait", "protocol"], &[Interface]),
    (&["enum"], &[Enum]),
    (&["type"], &[Class, Struct, Interface, Enum]),
];

/// A parsed pattern for the heading of a definition, such as `async fn *(*) -> Result`.
pub struct Shape {
    kinds: &'static [UnitKind],
    name: Pattern,
    /// The name is `Class.name`.
    names_owner: bool,
    /// Words that the heading must hold, such as `async` or `static`.
    modifiers: Vec<Pattern>,
    /// One for each parameter, and whether more may follow. None for any parameters.
    parameters: Option<(Vec<Pattern>, bool)>,
    /// What it returns; for a class, a base.
    result: Option<Pattern>,
}

impl Shape {
    pub fn parse(source: &str, casing: Casing) -> Result<Self> {
        let wrong = |reason: &str| {
            Error::Query(format!("{reason}; write a pattern such as 'async fn *(*) -> Result' or 'class *Service'"))
        };
        let glob = |text: &str| Pattern::wildcard(text.trim(), casing);
        let source = source
            .trim()
            .trim_end_matches(['{', ':', ';', ' '])
            .replace(" extends ", "->")
            .replace(" implements ", "->")
            .replace("::", ".");
        let (source, receiver) = without_receiver(source);
        let (head, result) = source.split_once("->").unwrap_or((&source, ""));
        let (head, parameters, after) = match head.split_once('(') {
            Some((head, rest)) => rest
                .rsplit_once(')')
                .map(|(inside, after)| (head, Some(inside.trim()), after))
                .ok_or_else(|| wrong("a `(` is not closed"))?,
            None => head.split_once(':').map_or((head, None, ""), |(head, base)| (head, None, base)),
        };

        let mut words: Vec<&str> = head.split_whitespace().collect();
        // `type Name struct`
        if let ["type", .., last] = words[..]
            && KINDS.iter().any(|(names, _)| names.contains(&last))
        {
            words[0] = last;
            words.pop();
        }
        let kind = words
            .iter()
            .enumerate()
            .find_map(|(at, word)| Some((at, KINDS.iter().find(|(names, _)| names.contains(word))?.1)));
        if let Some((at, _)) = kind {
            words.remove(at);
        }
        let kinds = kind
            .map(|(_, kinds)| kinds)
            .or(parameters.map(|_| &[Function, Method, Macro][..]))
            .ok_or_else(|| wrong("the pattern names no kind of definition"))?;
        let name = if kind.is_some_and(|(at, _)| at == words.len()) { "*" } else { words.pop().unwrap_or("*") };
        let (kinds, name) = match receiver {
            Some(class) => (&[Method][..], format!("{class}.{name}")),
            None => (kinds, name.to_owned()),
        };

        // A class's brackets hold its base.
        let (parameters, base) = if kinds[0].is_class() {
            (None, parameters.unwrap_or_default())
        } else {
            (parameters.filter(|&it| it != "*"), "")
        };
        let each = |list: &str| {
            list.split(',')
                .map(str::trim)
                .filter(|it| !it.is_empty() && *it != "...")
                .map(|it| parameter(it, casing))
                .collect::<Result<_>>()
        };
        let result = [result, after.trim_start_matches([':', ' ']), base]
            .into_iter()
            .map(str::trim)
            .find(|it| !it.is_empty() && *it != "*");
        Ok(Self {
            kinds,
            name: glob(&name)?,
            names_owner: name.contains('.'),
            modifiers: words.into_iter().map(|word| glob(word.trim_start_matches('@'))).collect::<Result<_>>()?,
            parameters: parameters.map(|list| Ok::<_, Error>((each(list)?, list.ends_with("...")))).transpose()?,
            result: result.map(|it| glob(it.split(['<', '[']).next().unwrap_or(it))).transpose()?,
        })
    }

    fn is_named(&self, unit: UnitRef) -> bool {
        let name = if self.names_owner { format!("{}.{}", unit.owner(), unit.name()) } else { unit.name().to_owned() };
        self.kinds.contains(&unit.kind()) && self.name.is_match(name.as_bytes())
    }

    fn fits(&self, unit: UnitRef, heading: &str, bases: &[String]) -> bool {
        let has =
            |text: &str, pattern: &Pattern| words::identifiers(text).any(|(_, word)| pattern.is_match(word.as_bytes()));
        let (before, list, after) = divide(heading, unit.name());
        let listed = self.parameters.as_ref().is_none_or(|(wanted, more)| {
            // A receiver that the language spells out is no argument.
            let spelt = || usize::from(list.first().is_some_and(|first| ["self", "cls"].contains(first)));
            let given = &list[unit.arity().most.map_or_else(spelt, |most| list.len().saturating_sub(most.into()))..];
            let fit = |given: &[&str]| {
                (given.len() == wanted.len() || (*more && given.len() > wanted.len()))
                    && wanted.iter().zip(given).all(|(it, text)| it.is_match(text.replace('\n', " ").as_bytes()))
            };
            // Unless the pattern spells it out too, and not as `*`.
            fit(given) || (wanted.first().is_some_and(|first| !first.is_match(b"?")) && fit(&list))
        });
        let result = self.result.as_ref().is_none_or(|it| {
            if unit.kind().is_class() {
                bases.iter().any(|base| has(base, it))
            } else {
                has(before.lines().last().unwrap_or_default(), it) || has(after, it)
            }
        });
        listed && result && self.modifiers.iter().all(|modifier| has(before, modifier) || has(after, modifier))
    }
}

/// A parameter holds the text, which starts and ends where a name does.
fn parameter(text: &str, casing: Casing) -> Result<Pattern> {
    let edge = |end: Option<char>| if end.is_some_and(|it| it.is_alphanumeric() || it == '_') { r"\b" } else { "" };
    let pieces: Vec<_> = text.split('*').map(regex_syntax::escape).collect();
    let regex = format!("{}{}{}", edge(text.chars().next()), pieces.join(".*"), edge(text.chars().last()));
    Pattern::regex(&regex, casing)
}

/// Takes `(s *Server)` out of `func (s *Server) Name()`, and gives the class that it names.
fn without_receiver(source: String) -> (String, Option<String>) {
    let parts = source.split_once('(').and_then(|(head, rest)| Some((head, rest.split_once(')')?)));
    match parts
        .filter(|(head, (_, rest))| KINDS[0].0.contains(&head.trim()) && rest.contains('(') && !rest.contains("->"))
    {
        Some((head, (receiver, rest))) => {
            let class = receiver.split_whitespace().last().unwrap_or("*");
            let class = class.strip_prefix('*').filter(|it| !it.is_empty()).unwrap_or(class);
            (format!("{head} {rest}"), Some(class.to_owned()))
        }
        None => (source, None),
    }
}

/// What stands before the name, each parameter, and what follows them.
fn divide<'h>(heading: &'h str, name: &str) -> (&'h str, Vec<&'h str>, &'h str) {
    let mut places = words::identifiers(heading).filter(|(_, word)| *word == name).map(|(at, _)| at);
    let start = places
        .find(|&at| !heading[..at].ends_with(['@', '.', '"', '\'', '/']))
        .or_else(|| heading.find(name))
        .unwrap_or(0);
    let Some(open) = heading[start..].find('(').map(|at| start + at) else {
        return (&heading[..start], Vec::new(), &heading[start..]);
    };
    let mut depth = 0;
    let mut from = open + 1;
    let mut list = Vec::new();
    for (at, sign) in heading[open..].char_indices().map(|(at, sign)| (open + at, sign)) {
        let is_arrow = sign == '>' && heading[..at].ends_with(['-', '=']);
        depth += i32::from("([{<".contains(sign)) - i32::from(")]}>".contains(sign) && !is_arrow);
        if depth == 0 || (depth == 1 && sign == ',') {
            list.extend(Some(heading[from..at].trim()).filter(|it| !it.is_empty()));
            from = at + 1;
        }
        if depth == 0 {
            break;
        }
    }
    (&heading[..start], list, &heading[from..])
}

/// The units that fit, each with its heading on one line, by path and line.
pub fn find<'a>(corpus: Corpus<'a>, shape: &Shape) -> Result<Vec<(UnitRef<'a>, String)>> {
    let in_file = |file: FileRef<'a>| {
        corpus.go_on()?;
        let named: Vec<_> = file
            .units()
            .skip(1)
            .enumerate()
            .filter(|&(_, unit)| shape.is_named(unit) && corpus.filter.admits_within_file(unit))
            .collect();
        if named.is_empty() {
            return Ok(Vec::new());
        }
        let text = file.text()?;
        let outline = file.outline()?;
        let bases = |position: usize| outline.units.get(position).map_or(&[][..], |unit| &unit.bases);
        let fitting =
            named.into_iter().filter(|&(position, unit)| shape.fits(unit, unit.signature().of(&text), bases(position)));
        Ok(fitting
            .map(|(_, unit)| (unit, unit.signature().of(&text).split_whitespace().collect::<Vec<_>>().join(" ")))
            .collect())
    };
    let mut files = corpus.index.files_by_path();
    files.retain(|&file| corpus.filter.admits_file(file));
    Ok(files.into_par_iter().map(in_file).collect::<Result<Vec<_>>>()?.concat())
}
