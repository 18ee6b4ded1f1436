//! Counts the words of each unit. Every byte of a file belongs to one unit, the innermost.

use super::complexity::Complexity;
use crate::letters::{TokenKind, hidden_runs};
use crate::shard::keys;
use crate::shard::postings::Terms;
use crate::shard::rows::NO_PARENT;
use crate::words::{self, Place};
use foldhash::{HashMap, HashSet};
use inquest_syntax::{Outline, Span, Unit, UnitFlags, UnitKind};
use std::cell::RefCell;

/// Beyond this a unit is a generated table, whose whole identifiers would swell the dictionary.
const MOST_COMPOUNDS: usize = 2000;
const MOST_CACHED_KEYS: usize = 200_000;

/// By place, and then [`keys::INHERITED`].
type Uses = [u32; 7];

/// Counts the words of each unit of one file.
pub struct WordCounter<'a> {
    text: &'a str,
    outline: &'a Outline,
    units: &'a [&'a Unit],
    /// Each unit with its leading comment.
    extents: Vec<Span>,
    children: Vec<Vec<usize>>,
}

/// The terms and measures of one unit's own text.
pub struct Counted {
    pub terms: Terms,
    pub words: u32,
    pub string_words: u32,
    pub fingerprint: u64,
    pub complexity: Complexity,
}

impl<'a> WordCounter<'a> {
    pub fn new(text: &'a str, outline: &'a Outline, units: &'a [&'a Unit], parents: &[u32]) -> Self {
        let mut extents = Vec::<Span>::new();
        let mut children = vec![Vec::<usize>::new(); units.len()];
        for (position, (unit, &parent)) in units.iter().zip(parents).enumerate() {
            let mut lead = unit.comment.map_or(unit.span.start, |comment| comment.start.min(unit.span.start));
            if parent != NO_PARENT {
                // A comment cannot be borrowed from outside the parent, or from an earlier sibling.
                let siblings = &mut children[parent as usize];
                let floor = siblings.last().map_or(units[parent as usize].span.start, |&last| extents[last].end);
                lead = lead.max(floor).min(unit.span.start);
                siblings.push(position);
            }
            extents.push(Span::new(lead, unit.span.end));
        }
        Self { text, outline, units, extents, children }
    }

    pub fn lead(&self, position: usize) -> u32 {
        self.extents[position].start
    }

    pub fn count(&self, position: usize) -> Counted {
        let unit = self.units[position];
        let mut identifiers: HashMap<&str, Uses> = HashMap::default();
        let mut fingerprint = Fingerprint::default();
        let mut complexity = Complexity::default();
        let mut hidden: HashSet<(String, bool)> = HashSet::default();
        self.own_runs(position, |run, place| {
            if !place.is_comment() {
                fingerprint.feed(run);
            }
            complexity.read(run, place);
            for (at, token) in words::tokens(run) {
                let is_identifier = !token.as_bytes()[0].is_ascii_digit();
                if is_identifier {
                    identifiers.entry(token).or_default()[place as usize] += 1;
                }
                let after_escape =
                    at >= 2 && run.as_bytes()[at - 2] == b'\\' && run.as_bytes()[at - 1].is_ascii_alphabetic();
                if !is_identifier || after_escape {
                    let whole = &run[at - usize::from(after_escape)..at + token.len()];
                    hidden_runs(whole, TokenKind::Other, |letters| {
                        hidden.insert((letters.to_owned(), place.is_comment()));
                    });
                }
            }
        });

        let mut terms = Terms::default();
        for (identifier, uses) in &identifiers {
            let places = Place::ALL.into_iter().filter(|&place| uses[place as usize] > 0);
            hidden_runs(identifier, TokenKind::Identifier, |letters| {
                hidden.extend(places.clone().map(|place| (letters.to_owned(), place.is_comment())))
            });
        }
        for (letters, in_comment) in hidden {
            let place = if in_comment { Place::Comment } else { Place::Code };
            terms.add(&[keys::RUNS, &letters, keys::place_mark(place as usize).encode_utf8(&mut [0; 4])], 1);
        }
        for (_, tag) in self.outline.tags.iter().flat_map(|tag| words::identifiers(tag)) {
            identifiers.entry(tag).or_default()[keys::INHERITED] += 1;
        }
        if unit.kind != UnitKind::File {
            for (name, place) in [(&unit.name, Place::Name as usize), (&unit.owner, keys::INHERITED)] {
                for (_, it) in words::identifiers(name) {
                    identifiers.entry(it).or_default()[place] += 1;
                }
            }
            if !unit.flags.has(UnitFlags::ANONYMOUS) {
                terms.add(&[&keys::symbol(&unit.name)], 1);
            }
        }
        let totals = add_words(&identifiers, &mut terms);
        let words = totals[Place::Signature as usize..].iter().sum();
        Counted { terms, words, string_words: totals[Place::String as usize], fingerprint: fingerprint.0, complexity }
    }

    /// Visits the unit's text outside its children, in runs that each have one place.
    fn own_runs(&self, position: usize, mut visit: impl FnMut(&'a str, Place)) {
        let unit = self.units[position];
        let extent = self.extents[position];
        let holes = self.children[position].iter().map(|&child| self.extents[child]);
        let mut at = extent.start;
        for hole in holes.chain([Span::new(extent.end, extent.end)]) {
            while at < hole.start {
                let (place, end) = self.run_at(at, unit);
                let end = end.min(hole.start);
                visit(Span::new(at, end).of(self.text), place);
                at = end;
            }
            at = at.max(hole.end);
        }
    }

    /// The place of the byte at `at`, and where that place ends.
    fn run_at(&self, at: u32, unit: &Unit) -> (Place, u32) {
        let next = |spans: &[Span]| spans.get(spans.partition_point(|span| span.end <= at)).copied();
        let comment = next(&self.outline.comments);
        let string = next(&self.outline.strings);
        if let Some(comment) = comment.filter(|comment| comment.start <= at) {
            let documents = unit.comment.is_some_and(|own| own.holds(at));
            return (if documents { Place::Documentation } else { Place::Comment }, comment.end);
        }
        if let Some(string) = string.filter(|string| string.start <= at) {
            return (Place::String, string.end);
        }
        let end = comment.into_iter().chain(string).map(|span| span.start).min().unwrap_or(u32::MAX);
        if at < unit.body { (Place::Signature, end.min(unit.body)) } else { (Place::Code, end) }
    }
}

/// Adds the keys of the identifiers and of their words, and returns the number of words in each place.
fn add_words(identifiers: &HashMap<&str, Uses>, terms: &mut Terms) -> Uses {
    thread_local!(static KEYS: RefCell<Keys> = RefCell::default());
    KEYS.with_borrow_mut(|cache| {
        if cache.keys.len() > MOST_CACHED_KEYS {
            *cache = Keys::default();
        }
        let mut counts: HashMap<usize, Uses> = HashMap::default();
        let mut compounds: HashMap<String, u32> = HashMap::default();
        for (identifier, places) in identifiers {
            words::split(identifier, |word| {
                let sums = counts.entry(cache.number(word)).or_default();
                for (sum, count) in sums.iter_mut().zip(places) {
                    *sum += count;
                }
            });
            if identifiers.len() <= MOST_COMPOUNDS
                && let Some(compound) = words::compound(identifier)
            {
                *compounds.entry(compound).or_default() += places.iter().sum::<u32>();
            }
        }
        for (compound, &count) in compounds.iter() {
            terms.add(&[&keys::compound(compound)], count);
        }

        let mut totals = Uses::default();
        for (number, sums) in counts {
            for (place, count) in sums.into_iter().enumerate().filter(|&(_, count)| count > 0) {
                terms.add(&[&cache.keys[number], keys::place_mark(place).encode_utf8(&mut [0; 4])], count);
                totals[place] += count;
            }
        }
        totals
    })
}

/// Stems each distinct word once.
#[derive(Default)]
struct Keys {
    numbers: HashMap<Box<str>, usize>,
    keys: Vec<String>,
}

impl Keys {
    fn number(&mut self, word: &str) -> usize {
        self.numbers.get(word).copied().unwrap_or_else(|| {
            self.numbers.insert(word.into(), self.keys.len());
            self.keys.push(keys::word(word));
            self.keys.len() - 1
        })
    }
}

/// FNV-1a, which is stored and so must never vary between builds or machines.
struct Fingerprint(u64);

impl Default for Fingerprint {
    fn default() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }
}

impl Fingerprint {
    fn feed(&mut self, code: &str) {
        for byte in code.bytes().filter(|&byte| byte > b' ') {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    }
}
