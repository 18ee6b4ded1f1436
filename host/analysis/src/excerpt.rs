//! Code as a model is shown it: numbered lines, masked if the analyst wishes.

use crate::{Error, Result};
use inquest_graph::Graph;
use inquest_index::{UnitRef, words};
use inquest_sandbox::{Replacement, Sandbox, Snippet};
use inquest_syntax::{Lines, Span, Token, UnitKind};
use std::collections::BTreeSet;

pub const SECRETS: &str = "secrets";
pub const IDENTIFIERS: &str = "identifiers";
/// `--mask-all`, in the order in which they run.
pub const ALL: [&str; 3] = ["comments", "strings", IDENTIFIERS];
/// What `--mask` takes.
pub const MASKABLE: [&str; 5] = ["all", "comments", "strings", IDENTIFIERS, SECRETS];

/// A function goes to a model with at most this many of its callees.
const MOST_CALLEES: usize = 12;

/// The numbered lines of one piece of code, as a model is shown them.
#[derive(Clone, Debug, Default)]
pub struct Excerpt {
    pub title: String,
    /// With their numbers in the file.
    pub lines: Vec<(u32, String)>,
    /// The lines that only name or describe: the heading, and comments.
    pub inert: Vec<u32>,
}

/// A line of one of the excerpts of a prompt.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Line {
    pub excerpt: usize,
    pub number: u32,
}

/// What is to be hidden from a model in the code that it is shown.
#[derive(Clone, Debug, Default)]
pub struct Masking {
    /// In the order in which they run.
    pub maskers: Vec<String>,
    /// Mask the names of well-known library calls too.
    pub library_calls: bool,
    /// The user's own words to redact.
    pub words: Vec<String>,
}

impl Masking {
    /// The maskers that `parts` name from [`MASKABLE`], then the `plugins`. Words to redact need the masker of secrets.
    pub fn new(parts: &[&str], plugins: &[String], words: Vec<String>) -> Self {
        let mut names = Vec::new();
        if parts.contains(&SECRETS) || !words.is_empty() {
            names.push(SECRETS);
        }
        names.extend(ALL.into_iter().filter(|name| parts.contains(name) || parts.contains(&"all")));
        names.extend(plugins.iter().map(String::as_str));
        let mut masking = Self { maskers: Vec::new(), library_calls: false, words };
        for name in names {
            if !masking.has(name) {
                masking.maskers.push(name.to_owned());
            }
        }
        masking
    }

    fn has(&self, masker: &str) -> bool {
        self.maskers.iter().any(|name| name == masker)
    }

    /// The same masking, with every masker of [`ALL`] added.
    pub fn with_all(&self) -> Self {
        let missing = ALL.iter().filter(|name| !self.has(name)).map(|&name| name.to_owned());
        Self { maskers: self.maskers.iter().cloned().chain(missing).collect(), ..self.clone() }
    }
}

/// The excerpts that a model is shown, and what masking replaced in them.
pub struct Shown {
    pub excerpts: Vec<Excerpt>,
    pub mapping: Vec<Replacement>,
}

impl Shown {
    /// A model's words, with the real names and strings put back.
    pub fn restore(&self, text: &str) -> String {
        replace_words(text, |word| self.mapping.iter().find(|it| it.placeholder == word).map(|it| it.original.as_str()))
    }

    /// The user's words, with names of the code as the model knows them.
    pub fn disguise(&self, text: &str) -> String {
        replace_words(text, |word| {
            self.mapping
                .iter()
                .find(|it| it.original == word && words::compound(word).is_some())
                .map(|it| it.placeholder.as_str())
        })
    }
}

fn replace_words<'m>(text: &str, replacement: impl Fn(&str) -> Option<&'m str>) -> String {
    let mut replaced = String::new();
    let mut from = 0;
    for (at, word, other) in words::identifiers(text).filter_map(|(at, word)| Some((at, word, replacement(word)?))) {
        replaced.extend([&text[from..at], other]);
        from = at + word.len();
    }
    replaced + &text[from..]
}

/// A unit, then the functions that it surely or likely calls, `depth` calls deep. `say` hears of any that are left out.
pub fn with_callees<'a>(
    graph: &Graph<'a>,
    unit: UnitRef<'a>,
    depth: u32,
    say: &dyn Fn(&str),
) -> Result<Vec<UnitRef<'a>>> {
    let mut units = vec![unit];
    let mut level = 0..1;
    for _ in 0..depth {
        for position in level.clone() {
            for callee in graph.callees(units[position])?.iter().filter_map(|edge| edge.callee()) {
                if callee.kind().is_function()
                    && !callee.and_ancestors().any(|outer| units.iter().any(|known| known.id == outer.id))
                {
                    units.push(callee);
                }
            }
        }
        level = level.end..units.len();
        if level.is_empty() || units.len() > MOST_CALLEES {
            break;
        }
    }
    let left_out = units.len().saturating_sub(1 + MOST_CALLEES);
    if left_out > 0 {
        say(&format!("{} goes with its first {MOST_CALLEES} callees; {left_out} more are left out.", unit.qualified()));
    }
    units.truncate(1 + MOST_CALLEES);
    Ok(units)
}

/// The units of one prompt. They are masked together, so a placeholder means the same in all of them.
pub fn show<'a>(sandbox: &Sandbox, graph: &Graph<'a>, units: &[UnitRef<'a>], masking: &Masking) -> Result<Shown> {
    let mut texts = units.iter().map(|unit| unit.file().text()).collect::<Result<Vec<_>, _>>()?;
    let inert = units.iter().zip(&texts).map(|(&unit, text)| inert_lines(unit, text)).collect::<Result<Vec<_>>>()?;
    let kept =
        if masking.has(IDENTIFIERS) && !masking.library_calls { library_names(graph, units)? } else { String::new() };
    let keep_case = if units.iter().any(|unit| sandbox.capitals_matter(unit.file().language())) { "on" } else { "off" };
    let settings = [
        ("keep", kept),
        ("keep-case", keep_case.into()),
        ("everywhere", "on".into()),
        ("words", masking.words.join("\n")),
    ]
    .map(|(name, value)| (name.to_owned(), value));
    let mut mapping = Vec::new();
    for masker in &masking.maskers {
        let cut = units.iter().zip(&texts).map(|(&unit, text)| piece(sandbox, unit, text, masker));
        let (spans, pieces): (Vec<Span>, Vec<Snippet>) = cut.collect::<Result<_>>()?;
        let masked = sandbox.mask(masker, &pieces, &settings)?;
        // The next masker needs tokens for the new text, and a parser needs the whole file to give them.
        for ((text, span), replacement) in texts.iter_mut().zip(spans).zip(&masked.texts) {
            text.replace_range(span.range(), replacement);
        }
        mapping.extend(masked.mapping);
    }
    let is_anonymous = masking.has(IDENTIFIERS) || !masking.words.is_empty();
    let excerpts = units.iter().zip(&texts).zip(inert).map(|((&unit, text), inert)| {
        let lines = Lines::new(text);
        let kind = unit.kind().name();
        let title = match unit.kind() {
            _ if is_anonymous => format!("A {kind}"),
            UnitKind::File => format!("The file {}", unit.file().path()),
            _ => format!("The {kind} {} in {}", unit.qualified(), unit.file().path()),
        };
        Excerpt {
            title,
            inert,
            lines: (unit.start_line()..=unit.end_line())
                .map(|number| (number, lines.text(number).to_owned()))
                .collect(),
        }
    });
    Ok(Shown { excerpts: excerpts.collect(), mapping })
}

fn inert_lines(unit: UnitRef, text: &str) -> Result<Vec<u32>> {
    let lines = Lines::new(text);
    let comments = unit.file().comments()?;
    let is_inert = |&number: &u32| {
        let span = lines.span(number, number);
        let mut words = words::identifiers(span.of(text)).map(|(at, _)| span.start + at as u32);
        words.all(|at| Span::any_holds(&comments, at) || (unit.kind().is_function() && at < unit.signature().end))
    };
    Ok((unit.start_line()..=unit.end_line()).filter(is_inert).collect())
}

/// Calls into well-known libraries, and their modules: they say what the code does, and not what its author called it.
fn library_names<'a>(graph: &Graph<'a>, units: &[UnitRef<'a>]) -> Result<String> {
    let mut known = BTreeSet::new();
    let mut own = BTreeSet::new();
    for unit in units {
        own.insert(unit.name().to_owned());
        for edge in graph.edges_in(unit.file(), |call| unit.span().holds(call.at))? {
            if graph.library(&edge).is_some() {
                known.extend(
                    words::identifiers(&edge.origin).map(|(_, name)| name.to_owned()).chain([edge.name.clone()]),
                );
            } else if edge.is_confident() {
                own.insert(edge.name);
            }
        }
    }
    Ok(known.difference(&own).cloned().collect::<Vec<_>>().join(" "))
}

/// The unit's lines, widened to take in any token that crosses their edge.
fn piece(sandbox: &Sandbox, unit: UnitRef, text: &str, masker: &str) -> Result<(Span, Snippet)> {
    let path = unit.file().path();
    let own = Lines::new(text).span(unit.start_line(), unit.end_line());
    let classified = sandbox.language(unit.file().language()).map(|language| sandbox.classify(language, path, text));
    let mut tokens = match classified {
        // Secrets show by their own shape, in any text.
        None | Some(Err(inquest_sandbox::Error::Refused(_))) if masker == SECRETS => Vec::new(),
        None => {
            return Err(Error::Refused(format!(
                "{path} cannot be masked, as no parser reads it; install one, or give --plugin"
            )));
        }
        Some(tokens) => tokens?,
    };
    tokens.retain(|token| token.span.end > own.start && token.span.start < own.end);

    let span = tokens
        .iter()
        .fold(own, |span, token| Span::new(span.start.min(token.span.start), span.end.max(token.span.end)));
    let shift =
        |token: &Token| Token { span: Span::new(token.span.start - span.start, token.span.end - span.start), ..*token };
    Ok((span, Snippet { text: span.of(text).to_owned(), tokens: tokens.iter().map(shift).collect() }))
}
