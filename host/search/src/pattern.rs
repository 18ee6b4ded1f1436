//! A literal or regular expression that matches within one line, as grep's do.

use crate::plan::Plan;
use crate::prefilter::Prefilter;
use crate::{Casing, Corpus, Error, Result};
use foldhash::HashSet;
use inquest_index::{FileId, UnitId};
use rayon::prelude::*;
use regex_automata::Input;
use regex_automata::meta::Regex;
use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};
use std::ops::Range;

const LARGEST_AUTOMATON: usize = 32 << 20;
const LONGEST_PATTERN: usize = 64 << 10;

/// A compiled literal or regular expression that matches within one line.
#[derive(Clone, Debug)]
pub struct Pattern {
    regex: Regex,
    plan: Plan,
    prefilter: Option<Prefilter>,
}

impl Pattern {
    pub fn literal(text: &str, casing: Casing) -> Result<Self> {
        Self::regex(&regex_syntax::escape(text), casing)
    }

    /// Matches a whole line; `*` stands for anything.
    pub fn wildcard(text: &str, casing: Casing) -> Result<Self> {
        let pieces: Vec<_> = text.split('*').map(regex_syntax::escape).collect();
        Self::regex(&format!("^{}$", pieces.join(".*")), casing)
    }

    pub fn regex(source: &str, casing: Casing) -> Result<Self> {
        if source.is_empty() || source.len() > LONGEST_PATTERN {
            return Err(Error::Query(format!("a pattern must hold between 1 and {LONGEST_PATTERN} bytes")));
        }
        let mut hir = parse(source, casing)?;
        let composed = inquest_syntax::composed(source);
        // An index of an earlier release may still hold the accents as they were typed.
        if composed != source
            && let Ok(other) = parse(&composed, casing)
        {
            hir = Hir::alternation(vec![other, hir]);
        }
        // A full automaton takes longer to build than the lazy one, and scans no faster.
        let config = Regex::config().dfa(false).nfa_size_limit(Some(LARGEST_AUTOMATON)).hybrid_cache_capacity(16 << 20);
        let regex = Regex::builder().configure(config).build_from_hir(&hir).map_err(|_| {
            Error::Query(format!(
                "the regex needs more than {} MiB; use smaller repeat counts",
                LARGEST_AUTOMATON >> 20
            ))
        })?;
        let prefilter = (!regex.is_accelerated()).then(|| Prefilter::of(&hir)).flatten();
        Ok(Self { regex, plan: Plan::of(&hir), prefilter })
    }

    pub fn is_match(&self, text: &[u8]) -> bool {
        self.regex.is_match(text)
    }

    pub fn matches<'a>(&'a self, text: &'a [u8]) -> impl Iterator<Item = Range<usize>> + 'a {
        self.regex.find_iter(text).map(|found| found.range()).filter(|found| is_on_a_line(text, found.start))
    }

    /// Each matching line, without its newline, and the first match on it.
    pub fn lines<'a>(&'a self, text: &'a [u8]) -> impl Iterator<Item = (Range<usize>, Range<usize>)> + 'a {
        let mut from = 0;
        std::iter::from_fn(move || {
            let found = self.first(text, from).filter(|found| is_on_a_line(text, found.start))?;
            let start = memchr::memrchr(b'\n', &text[..found.start]).map_or(0, |at| at + 1);
            let end = memchr::memchr(b'\n', &text[found.end..]).map_or(text.len(), |at| found.end + at);
            from = end + 1;
            Some((start..end, found))
        })
    }

    /// `from` is the start of a line.
    fn first(&self, text: &[u8], mut from: usize) -> Option<Range<usize>> {
        while from < text.len() {
            let mut line = from..text.len();
            if let Some(prefilter) = &self.prefilter {
                let at = prefilter.next(text, from)?;
                line.start = memchr::memrchr(b'\n', &text[..at]).map_or(0, |end| end + 1);
                line.end = memchr::memchr(b'\n', &text[at..]).map_or(text.len(), |end| at + end);
            }
            from = line.end + 1;
            if let Some(found) = self.regex.search(&Input::new(text).range(line)) {
                return Some(found.range());
            }
        }
        None
    }

    /// The units whose text holds a match. A file's own unit counts only for what lies outside all others.
    pub fn units(&self, corpus: Corpus) -> Result<HashSet<UnitId>> {
        let in_file = |id| {
            corpus.go_on()?;
            let file = corpus.index.file(id);
            let bytes = file.bytes()?;
            let mut innermost: Vec<_> =
                self.matches(&bytes).filter_map(|found| file.unit_at(found.start as u32)).collect();
            innermost.dedup_by_key(|unit| unit.id);
            let around = innermost.iter().flat_map(|unit| unit.and_ancestors().filter(|it| it.parent().is_some()));
            Ok(innermost.iter().copied().chain(around).map(|unit| unit.id).collect::<Vec<_>>())
        };
        Ok(self
            .candidates(corpus)?
            .into_par_iter()
            .map(in_file)
            .collect::<Result<Vec<_>>>()?
            .into_iter()
            .flatten()
            .collect())
    }

    /// The admitted files that may match, in order of number.
    pub fn candidates(&self, corpus: Corpus) -> Result<Vec<FileId>> {
        let mut files = match self.plan.files(corpus.index)? {
            Some(files) => files,
            None => corpus.index.files().filter(|file| file.units().len() > 0).map(|file| file.id).collect(),
        };
        files.retain(|&id| corpus.filter.admits_file(corpus.index.file(id)));
        Ok(files)
    }
}

fn parse(source: &str, casing: Casing) -> Result<Hir> {
    let mut parser =
        regex_syntax::ParserBuilder::new().case_insensitive(casing == Casing::Insensitive).multi_line(true).build();
    within_a_line(parser.parse(source).map_err(|error| Error::Query(error.to_string()))?)
}

/// What follows a final newline is no line.
fn is_on_a_line(text: &[u8], at: usize) -> bool {
    at < text.len() || text.last().is_some_and(|&last| last != b'\n')
}

/// Takes the newline out of every class, so that a whole file can be searched in one pass.
fn within_a_line(hir: Hir) -> Result<Hir> {
    let each = |parts: Vec<Hir>| parts.into_iter().map(within_a_line).collect::<Result<Vec<_>>>();
    Ok(match hir.into_kind() {
        HirKind::Empty => Hir::empty(),
        HirKind::Literal(literal) if literal.0.contains(&b'\n') => {
            return Err(Error::Query(
                "a pattern matches within one line; to find things near each other, use multisect".into(),
            ));
        }
        HirKind::Literal(literal) => Hir::literal(literal.0),
        HirKind::Class(Class::Unicode(mut class)) => {
            class.difference(&ClassUnicode::new([ClassUnicodeRange::new('\n', '\n')]));
            Hir::class(Class::Unicode(class))
        }
        HirKind::Class(Class::Bytes(mut class)) => {
            class.difference(&ClassBytes::new([ClassBytesRange::new(b'\n', b'\n')]));
            Hir::class(Class::Bytes(class))
        }
        HirKind::Look(Look::Start) => Hir::look(Look::StartLF),
        HirKind::Look(Look::End) => Hir::look(Look::EndLF),
        HirKind::Look(look) => Hir::look(look),
        HirKind::Repetition(repetition) => Hir::repetition(repetition.with(within_a_line((*repetition.sub).clone())?)),
        HirKind::Capture(capture) => within_a_line(*capture.sub)?,
        HirKind::Concat(parts) => Hir::concat(each(parts)?),
        HirKind::Alternation(parts) => Hir::alternation(each(parts)?),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(regex: &str, text: &str) -> Vec<String> {
        Pattern::regex(regex, Casing::Insensitive)
            .unwrap()
            .lines(text.as_bytes())
            .map(|(line, _)| text[line].to_owned())
            .collect()
    }

    #[test]
    fn a_match_never_crosses_a_line() {
        assert_eq!(lines(r"a\s+b", "a\nb\na b\n"), ["a b"]);
        assert_eq!(lines(r"^\s*b[^x]*$", "\n\n b\nx"), [" b"]);
        assert_eq!(lines(r"\Ab\z", "a\nb\nc"), ["b"]);
    }

    #[test]
    fn the_prefilter_loses_no_line() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut found = 0;
        let parts = [
            r"\d",
            "[a-k]",
            r"\w{2}",
            r"\d{2,3}",
            r"[a-z]+",
            r"\s?",
            r"(\d[a-k])+",
            r"(a|\d\d)",
            r"\b",
            ".",
            "é",
            r"\w{60}",
        ];
        for _ in 0..300 {
            let source: String = (0..random.usize(2..6)).map(|_| random.choice(parts).unwrap()).collect();
            let hir = within_a_line(regex_syntax::parse(&format!("(?i){source}")).unwrap()).unwrap();
            let plain = Pattern { prefilter: None, ..Pattern::regex(&source, Casing::Insensitive).unwrap() };
            let prefiltered = Pattern { prefilter: Prefilter::of(&hir), ..plain.clone() };
            let text: String = (0..2000)
                .filter_map(|_| random.choice("aaAbkz0011227  \n\n_é\u{212a}".chars().collect::<Vec<_>>()))
                .collect();
            let text = if random.bool() { text.replace(|c: char| !c.is_ascii(), "") } else { text };
            assert!(prefiltered.lines(text.as_bytes()).eq(plain.lines(text.as_bytes())), "{source}");
            found += prefiltered.prefilter.as_ref().map_or(0, |_| prefiltered.lines(text.as_bytes()).count());
        }
        assert!(found > 100, "only {found} lines went through a prefilter");
    }

    #[test]
    fn an_empty_match_counts_real_lines_only() {
        assert_eq!(lines("^", "a\n\nb\n"), ["a", "", "b"]);
        assert_eq!(lines("$", "a\nb"), ["a", "b"]);
        assert_eq!(lines("^$", "a\n"), [""; 0]);
    }
}
