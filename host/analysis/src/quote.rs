//! Chooses the lines of a function to quote for an element: one or two runs of whole statements, with the conditions
//! that govern them.

use crate::Result;
use crate::lexicon::{ConceptHit, ElementQueries, Lexicon};
use crate::passages::{self, Passages, Reader};
use crate::statements::{self, Kind, Source, Statement};
use inquest_index::{UnitRef, words};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

const MOST_LINES: usize = 12;
/// A quote is filled out to the end of its paragraph while it stays within this.
const USUAL_LINES: usize = 8;
/// A longer comment would crowd out the code, and part of a comment is never quoted.
const LONGEST_COMMENT: usize = 4;
/// What the claim's own words count for beside a restatement, and the words of the whole claim beside either.
const OWN_WORDS: f32 = 0.4;
const WHOLE_CLAIM: f32 = 0.1;
/// A line must bring this share of all that the function shows, to be worth its room.
const LINE_COST: f32 = 0.02;
const SECOND_RUN_COST: f32 = 0.12;
/// What a word counts for when the quote already has it.
const REPEAT: f32 = 0.15;
/// What a statement counts for if it speaks more to another element.
const ANOTHERS: f32 = 0.25;
/// What a comment's words count for. A comment leads to evidence, and is none.
const COMMENT: f32 = 0.5;
/// A quote that shows less of an element than this shows only what any code does.
const LEAST_TELLING: f32 = 0.1;

/// Chooses which lines of a function to quote for each element of one claim.
pub struct QuoteChooser<'l> {
    lexicon: &'l Lexicon,
}

impl<'l> QuoteChooser<'l> {
    pub fn new(lexicon: &'l Lexicon) -> Self {
        Self { lexicon }
    }

    /// The lines that speak best to the element at this position. There is always one.
    pub fn quote(&self, unit: UnitRef, position: usize) -> Result<Vec<u32>> {
        Ok(self.choose(&self.read(unit)?, unit, position))
    }

    /// The same, or none where the function has next to nothing of the element.
    pub fn quote_if_telling(&self, unit: UnitRef, position: usize) -> Result<Vec<u32>> {
        let passages = self.read(unit)?;
        let hits = passages::best_of(passages.hits.iter().flatten().chain(&passages.title));
        let element = &self.lexicon.elements[position];
        let is_telling = element.own.share_in(&hits).max(element.plain.share_in(&hits)) >= LEAST_TELLING;
        Ok(if is_telling { self.choose(&passages, unit, position) } else { Vec::new() })
    }

    /// The bytes of a line that hold the element's words.
    pub fn marks(&self, line: &str, position: usize) -> Vec<Range<usize>> {
        let element = &self.lexicon.elements[position];
        let mut reader = Reader::new(self.lexicon);
        let mut marks = Vec::new();
        for (at, identifier) in words::identifiers(line) {
            if reader.hits_of(identifier).iter().flatten().any(|hit| worth(element, hit) > 0.0) {
                marks.push(at..at + identifier.len());
            }
        }
        marks
    }

    fn read(&self, unit: UnitRef) -> Result<Passages> {
        let text = unit.file().text()?;
        Ok(Reader::new(self.lexicon).read(unit, &Source::new(unit.file(), &text)?))
    }

    fn choose(&self, passages: &Passages, unit: UnitRef, position: usize) -> Vec<u32> {
        let body = Body { statements: &passages.statements };
        let shown = self.shown_by_statement(passages, position);
        let total = merit(&shown, &(0..shown.len()).collect(), 0.0).max(f32::MIN_POSITIVE);
        let score = |quote: &Quote| merit(&shown, quote, REPEAT) / total - LINE_COST * body.lines(quote).len() as f32;

        let Some(mut quote) = body.best_with_another_run(&Quote::new(), &shown, score) else {
            return body.opening(unit);
        };
        if let Some(longer) = body.best_with_another_run(&quote, &shown, score)
            && score(&longer) > score(&quote) + SECOND_RUN_COST
        {
            quote = longer;
        }
        body.lines(&body.filled_out(quote))
    }

    /// A comment's words count for the code that follows.
    fn shown_by_statement(&self, passages: &Passages, position: usize) -> Vec<Shown> {
        let mut hits: Vec<Vec<ConceptHit>> = vec![Vec::new(); passages.hits.len()];
        let mut waiting: Vec<ConceptHit> = Vec::new();
        for (at, statement) in passages.statements.iter().enumerate() {
            let share = if statement.kind == Kind::Comment { COMMENT } else { 1.0 };
            waiting.extend(passages.hits[at].iter().map(|hit| ConceptHit { worth: hit.worth * share, ..*hit }));
            if statement.kind != Kind::Comment {
                hits[at] = passages::best_of(&std::mem::take(&mut waiting));
            }
        }
        let mut holders: BTreeMap<usize, f32> = BTreeMap::new();
        for hit in hits.iter().flatten() {
            *holders.entry(hit.concept).or_default() += 1.0;
        }
        let elements = &self.lexicon.elements;
        let whole = &self.lexicon.whole;
        let shown = |hits: &Vec<ConceptHit>| {
            let speaks_to = |element: &ElementQueries| {
                // A word that runs through the function points at no part of it, and a long element has small shares.
                let pointing: f32 = hits.iter().map(|hit| worth(element, hit) / holders[&hit.concept]).sum();
                pointing * element.leading().concept_count() as f32
            };
            let own = speaks_to(&elements[position]);
            let most = self.lexicon.steps.iter().map(|&step| speaks_to(&elements[step])).fold(0.0, f32::max);
            let is_anothers = own < most && self.lexicon.steps.contains(&position);
            let share = if is_anothers { ANOTHERS } else { 1.0 };
            let of_hit = |hit: &ConceptHit| {
                let context = WHOLE_CLAIM * whole.share_of(hit);
                (hit.concept, share * (worth(&elements[position], hit) + context))
            };
            Shown { concepts: hits.iter().map(of_hit).collect(), is_own: own > 0.0 && !is_anothers, is_anothers }
        };
        hits.iter().map(shown).collect()
    }
}

/// What one statement shows of an element.
struct Shown {
    /// Each with its worth.
    concepts: Vec<(usize, f32)>,
    /// Whether it speaks most to this element, or to another. It may speak to none.
    is_own: bool,
    is_anothers: bool,
}

/// Whether a run goes on from this element's statements into another's.
fn spills(run: &[Shown]) -> bool {
    run.iter().any(|shown| shown.is_own) && run.last().is_some_and(|last| last.is_anothers)
}

/// The positions of some statements.
type Quote = BTreeSet<usize>;

fn worth(element: &ElementQueries, hit: &ConceptHit) -> f32 {
    let own_share = 1.0 - (1.0 - OWN_WORDS) * element.trust;
    element.trust * element.plain.share_of(hit) + own_share * element.own.share_of(hit)
}

/// The best showing of each concept, and a share of the others.
fn merit(shown: &[Shown], quote: &Quote, repeat: f32) -> f32 {
    let mut best: BTreeMap<usize, f32> = BTreeMap::new();
    let mut all = 0.0;
    for &(concept, worth) in quote.iter().flat_map(|&at| &shown[at].concepts) {
        let held = best.entry(concept).or_default();
        *held = held.max(worth);
        all += worth;
    }
    (1.0 - repeat) * best.values().sum::<f32>() + repeat * all
}

/// The whole statements that hold some lines, which a model has picked, with the conditions that govern them.
pub fn around(unit: UnitRef, lines: &[u32]) -> Result<Vec<u32>> {
    let text = unit.file().text()?;
    let statements = statements::of(unit, &Source::new(unit.file(), &text)?);
    let body = Body { statements: &statements };
    let mut quote = Quote::new();
    for &line in lines {
        let Some(at) = statements.iter().position(|statement| statement.last >= line) else { continue };
        // A comment leads to evidence, and is none: it stands for the code that follows.
        let at = (at..statements.len())
            .find(|&at| statements[at].kind == Kind::Code)
            .filter(|_| statements[at].kind == Kind::Comment)
            .unwrap_or(at);
        let longer = body.with_run(&quote, at..at + 1);
        if quote.is_empty() || body.fits(&longer, MOST_LINES) {
            quote = longer;
        }
    }
    Ok(if quote.is_empty() { body.opening(unit) } else { body.lines(&body.with_comments(quote)) })
}

/// A function's statements, and the rules for quoting them.
struct Body<'s> {
    statements: &'s [Statement],
}

impl Body<'_> {
    /// With the blank lines between statements that follow one another.
    fn lines(&self, quote: &Quote) -> Vec<u32> {
        let mut lines = Vec::new();
        for &at in quote {
            let follows = at > 0 && quote.contains(&(at - 1));
            let first = if follows { self.statements[at - 1].last + 1 } else { self.statements[at].first };
            lines.extend(first..=self.statements[at].last);
        }
        lines
    }

    fn fits(&self, quote: &Quote, room: usize) -> bool {
        self.lines(quote).len() <= room
    }

    /// For a function that has no statement on a line of its own.
    fn opening(&self, unit: UnitRef) -> Vec<u32> {
        (unit.start_line()..=unit.end_line()).take(MOST_LINES).collect()
    }

    /// Adds a run of statements, and the headers that govern them.
    fn with_run(&self, quote: &Quote, run: Range<usize>) -> Quote {
        let mut quote = quote.clone();
        for at in run {
            let statement = &self.statements[at];
            quote.insert(at);
            if statement.kind == Kind::Code {
                quote.extend(statement.answers.or(statement.governor));
                quote.extend(statement.governor.and_then(|header| self.statements[header].answers));
            }
        }
        quote
    }

    /// Of two that score the same, the earlier is taken.
    fn best_with_another_run(&self, quote: &Quote, shown: &[Shown], score: impl Fn(&Quote) -> f32) -> Option<Quote> {
        let mut best: Option<(f32, Quote)> = None;
        for first in (0..self.statements.len()).filter(|&at| self.statements[at].kind == Kind::Code) {
            for (last, statement) in self.statements.iter().enumerate().skip(first) {
                let longer = self.with_run(quote, first..last + 1);
                if !self.fits(&longer, MOST_LINES) || is_long_comment(statement) {
                    break;
                }
                if statement.kind == Kind::Code && !statement.is_header && !spills(&shown[first..=last]) {
                    let score = score(&longer);
                    if best.as_ref().is_none_or(|(best, _)| score > *best) {
                        best = Some((score, longer));
                    }
                }
            }
        }
        best.map(|(_, quote)| quote)
    }

    /// Where there is room, finishes the blocks and paragraphs that a quote has begun, and adds their comments.
    fn filled_out(&self, mut quote: Quote) -> Quote {
        let headers: Vec<usize> = quote.iter().rev().copied().filter(|&at| self.statements[at].is_header).collect();
        for header in headers {
            let block = header..self.end_of_block(header);
            if block.len() <= MOST_LINES && !self.statements[block.clone()].iter().any(is_long_comment) {
                let longer: Quote = quote.iter().copied().chain(block).collect();
                if self.fits(&longer, MOST_LINES) {
                    quote = longer;
                }
            }
        }
        quote = self.with_comments(quote);
        while let Some(next) = quote.last().map(|last| last + 1).filter(|&next| self.goes_on_paragraph(next)) {
            let longer = self.with_run(&quote, next..next + 1);
            if !self.fits(&longer, USUAL_LINES) {
                break;
            }
            quote = longer;
        }
        quote
    }

    fn with_comments(&self, mut quote: Quote) -> Quote {
        for at in quote.clone().into_iter().filter(|&at| at > 0) {
            let before = &self.statements[at - 1];
            if before.kind == Kind::Comment && !is_long_comment(before) && before.last + 1 == self.statements[at].first
            {
                let longer: Quote = quote.iter().copied().chain([at - 1]).collect();
                if self.fits(&longer, MOST_LINES) {
                    quote = longer;
                }
            }
        }
        quote
    }

    /// One past the last statement under a header, with the bracket that closes them.
    fn end_of_block(&self, header: usize) -> usize {
        let is_within = |at: usize| {
            let mut governors =
                std::iter::successors(self.statements[at].governor, |&outer| self.statements[outer].governor);
            governors.any(|governor| governor == header)
        };
        let end = (header + 1..self.statements.len()).find(|&at| !is_within(at)).unwrap_or(self.statements.len());
        let closes =
            |closing: &Statement| closing.kind == Kind::Closing && closing.indent == self.statements[header].indent;
        end + usize::from(self.statements.get(end).is_some_and(closes))
    }

    fn goes_on_paragraph(&self, at: usize) -> bool {
        let before = &self.statements[at - 1];
        self.statements.get(at).is_some_and(|next| {
            next.kind == Kind::Code && !next.is_header && next.first == before.last + 1 && before.kind == Kind::Code
        })
    }
}

fn is_long_comment(statement: &Statement) -> bool {
    statement.kind == Kind::Comment && statement.length() > LONGEST_COMMENT
}
