//! Fills a chart's rows: which functions each offers, in what order, and with which lines.

use super::content::{Evidence, Quote, Row, Support};
use super::decisions::Decisions;
use super::joint::RowRanking;
use super::options::{ChartOptions, Citations};
use crate::assess::Verdict;
use crate::check::ModelStanding;
use crate::claim::Claim;
use crate::findings::{Examination, Finding};
use crate::quote::{self, QuoteChooser};
use crate::weights::Points;
use crate::{Result, rounded};
use inquest_index::{Index, UnitRef};
use inquest_syntax::Lines;
use std::cmp::Reverse;

const USUAL_OFFER: usize = 3;

/// A function on its way into a row.
struct Offer<'a> {
    unit: UnitRef<'a>,
    lines: Vec<u32>,
    reason: String,
    points: Vec<Points>,
}

/// One row in the making.
pub struct Draft<'d, 'a> {
    claim: &'d Claim,
    position: usize,
    ranking: &'d RowRanking,
    decisions: &'d Decisions<'a>,
    options: &'d ChartOptions,
    accepted: Vec<Offer<'a>>,
    /// Best first.
    proposed: Vec<Offer<'a>>,
    rejected: Vec<Offer<'a>>,
    /// How many of the first proposals were accepted for the same element in another claim.
    precedents: usize,
    /// The proposals are only the nearest misses.
    is_miss: bool,
    finding: Option<Finding>,
}

impl<'d, 'a> Draft<'d, 'a> {
    pub fn new(
        index: &'a Index,
        quote_chooser: &QuoteChooser,
        claim: &'d Claim,
        position: usize,
        (ranking, decisions): (&'d RowRanking, &'d Decisions<'a>),
        options: &'d ChartOptions,
    ) -> Result<Self> {
        let decided = |&unit: &UnitRef<'a>| {
            let lines = decided_lines(quote_chooser.quote(unit, position)?, decisions.lines_of(unit));
            Ok(Offer { unit, lines, reason: String::new(), points: Vec::new() })
        };
        let accepted: Vec<Offer> = decisions.accepted.iter().map(decided).collect::<Result<_>>()?;
        let rejected: Vec<Offer> = decisions.rejected.iter().map(decided).collect::<Result<_>>()?;

        let mut proposed: Vec<Offer> = Vec::new();
        for (unit, lines) in decisions.precedent.iter().flat_map(|precedent| &precedent.units) {
            if !decisions.rejects(*unit) {
                proposed.push(Offer { unit: *unit, lines: lines.clone(), reason: String::new(), points: Vec::new() });
            }
        }
        let precedents = proposed.len();
        let wanted = options.offer.unwrap_or(USUAL_OFFER).max(options.read);
        for candidate in &ranking.candidates {
            let unit = index.unit(candidate.unit);
            let is_first = accepted.is_empty() && proposed.is_empty();
            let is_worth_offering = is_first || options.offer.is_some() || ranking.is_plausible(candidate);
            if proposed.len() >= wanted || !is_worth_offering {
                break;
            }
            if accepted.iter().chain(&proposed).all(|known| !overlap(known.unit, unit)) {
                let lines = quote_chooser.quote(unit, position)?;
                proposed.push(Offer { unit, lines, reason: String::new(), points: ranking.explain(candidate) });
            }
        }
        let is_miss = ranking.judgement.support == Support::None && precedents == 0;
        Ok(Self {
            claim,
            position,
            ranking,
            decisions,
            options,
            accepted,
            proposed,
            rejected,
            precedents,
            is_miss,
            finding: None,
        })
    }

    /// The functions that a model is to read for this row. One that is not believed only remarks on the first.
    fn to_read(&self, standing: ModelStanding) -> Vec<UnitRef<'a>> {
        let count = if standing == ModelStanding::Passed { self.options.read.max(1) } else { 1 };
        let offers = self.accepted.iter().chain(&self.proposed);
        offers.map(|offer| offer.unit).filter(|unit| unit.kind().is_function()).take(count).collect()
    }

    /// Records the verdict of a model that is not believed, and changes nothing else.
    fn note(&mut self, unit: UnitRef, finding: Finding) {
        if let Some(offer) = self.accepted.iter_mut().chain(&mut self.proposed).find(|offer| offer.unit.id == unit.id) {
            offer.reason = finding.reason.clone();
        }
        self.finding = Some(finding);
    }

    /// Lets a believed model's findings take the place of the search's proposals.
    fn follow(&mut self, index: &'a Index, mut findings: Vec<Finding>) -> Result<()> {
        // A function that does what is ruled out outweighs any that does not. Otherwise the search's order stands.
        findings.sort_by_key(|it| Reverse((it.is_contradicted(), it.verdict, it.masked_verdict)));
        let Some(best) = findings.first().cloned() else { return Ok(()) };
        let mut cited: Vec<Offer> = Vec::new();
        for finding in findings.iter().filter(|finding| finding.verdict == best.verdict) {
            for (number, group) in finding.citations.chunk_by(|a, b| a.unit == b.unit).enumerate() {
                let unit = index.unit(group[0].unit);
                let is_known = self.accepted.iter().chain(&cited).any(|known| known.unit.id == unit.id);
                if !is_known && !self.decisions.rejects(unit) {
                    let lines = quote::around(unit, &Vec::from_iter(group.iter().map(|cited| cited.line)))?;
                    let reason = if number == 0 { finding.reason.clone() } else { String::new() };
                    cited.push(Offer { unit, lines, reason, points: Vec::new() });
                }
            }
        }
        self.is_miss = best.citations.is_empty() && self.precedents == 0;
        if !self.is_miss {
            self.proposed.truncate(self.precedents);
            cited.retain(|offer| self.proposed.iter().all(|known| known.unit.id != offer.unit.id));
            self.proposed.extend(cited);
        }
        self.finding = Some(best);
        Ok(())
    }

    pub fn finish(mut self) -> Result<Row> {
        let room = self.options.offer.unwrap_or(USUAL_OFFER);
        let mut misses = Vec::new();
        if self.is_miss {
            misses = std::mem::take(&mut self.proposed);
            misses.truncate(if self.accepted.is_empty() { self.options.offer.unwrap_or(1) } else { 0 });
        }
        // A function with a few rejected lines gives way to the next, and stays in the row with its other lines.
        let rejected = std::mem::take(&mut self.rejected);
        let (doubted, dismissed): (Vec<_>, Vec<_>) = rejected.into_iter().partition(|offer| !self.is_dismissed(offer));
        let room_left = room.saturating_sub(self.accepted.len());
        self.proposed.truncate(room_left.saturating_sub(doubted.len()).max(room_left.min(1)).max(self.precedents));

        let mut offers: Vec<&Offer> = self.accepted.iter().chain(&self.proposed).collect();
        if !self.is_miss || self.options.citations == Citations::All {
            offers.extend(&doubted);
        }
        if self.options.citations == Citations::All {
            offers.extend(&dismissed);
        }
        let mut evidence: Vec<Evidence> = offers.iter().map(|offer| self.evidence(offer)).collect::<Result<_>>()?;
        evidence.retain(|evidence| !evidence.citations.is_empty());
        if self.options.citations == Citations::Accepted {
            misses.clear();
        }

        let mut caution = self.finding.as_ref().map(|finding| finding.caution.clone()).unwrap_or_default();
        if evidence.is_empty() && (!offers.is_empty() || !dismissed.is_empty() || !doubted.is_empty()) {
            caution = format!("{caution} The analyst's review left no citation for this element.").trim().into();
        }
        let precedent = self.decisions.precedent.as_ref().filter(|_| self.precedents > 0);
        if let Some(precedent) = precedent {
            let offer =
                format!("The first lines offered are those that the analyst accepted for “{}”.", precedent.element);
            caution = format!("{caution} {offer}").trim().into();
        }
        let element = &self.claim.elements()[self.position];
        let plain = &self.claim.restatement.elements[self.position].text;
        Ok(Row {
            label: element.label.clone(),
            text: element.text.clone(),
            plain: (!plain.is_empty()).then(|| plain.clone()),
            flags: element.flags.iter().map(|flag| flag.name().to_owned()).collect(),
            assessment: None,
            structure: None,
            refers_back: None,
            precedent: precedent.map(|precedent| precedent.element.clone()),
            verdict: self.finding.as_ref().map_or(Verdict::Unassessed, |finding| finding.verdict),
            probability: self.finding.as_ref().and_then(|finding| finding.probability),
            caution,
            support: self.support(),
            support_probability: (self.accepted.is_empty() && self.precedents == 0)
                .then(|| rounded(self.ranking.judgement.probability)),
            searched: self.claim.searched_words(self.position),
            evidence,
            nearest_misses: misses.iter().map(|miss| self.evidence(miss)).collect::<Result<_>>()?,
            candidates: self.ranking.candidates.len(),
            explanation: self.options.explain.then(|| self.ranking.judgement.reasons.clone()),
        })
    }

    /// The search cannot go on saying that nothing was found, once the analyst or a believed model has found it.
    fn support(&self) -> Support {
        if !self.accepted.is_empty() {
            Support::Strong
        } else if self.is_miss {
            self.ranking.judgement.support
        } else {
            self.ranking.judgement.support.max(Support::Weak)
        }
    }

    /// Rejecting a function's first line, or half of its quote, rejects all of it.
    fn is_dismissed(&self, offer: &Offer) -> bool {
        let is_rejected = |&line: &u32| self.decisions.on_line(offer.unit, line) == Some(false);
        is_rejected(&offer.unit.start_line())
            || 2 * offer.lines.iter().filter(|line| is_rejected(line)).count() >= offer.lines.len()
    }

    fn evidence(&self, offer: &Offer) -> Result<Evidence> {
        let unit = offer.unit;
        let text = unit.file().text()?;
        let lines = Lines::new(&text);
        let quote = |&line: &u32| Quote {
            line,
            text: (!self.options.withhold_source).then(|| lines.text(line).to_owned()),
            accepted: self.decisions.on_line(unit, line),
            ..Quote::default()
        };
        let is_shown = |quote: &Quote| match self.options.citations {
            Citations::All => true,
            Citations::Standing => quote.accepted != Some(false),
            Citations::Accepted => quote.accepted == Some(true),
        };
        Ok(Evidence {
            path: unit.file().path().to_owned(),
            function: unit.qualified().to_owned(),
            start_line: unit.start_line(),
            end_line: unit.end_line(),
            citations: offer.lines.iter().map(quote).filter(is_shown).collect(),
            reason: if self.options.withhold_source { String::new() } else { offer.reason.clone() },
            explanation: self.options.explain.then(|| offer.points.clone()),
            ..Evidence::default()
        })
    }
}

/// The lines that were decided on, with the search's quote unless the analyst has looked elsewhere in the function.
fn decided_lines(quoted: Vec<u32>, decided: impl Iterator<Item = (u32, bool)>) -> Vec<u32> {
    let decided: Vec<(u32, bool)> = decided.collect();
    let keeps_quote =
        decided.iter().any(|(line, _)| quoted.contains(line)) || decided.iter().all(|&(_, accepted)| !accepted);
    let mut lines: Vec<u32> = decided.into_iter().map(|(line, _)| line).collect();
    if keeps_quote {
        lines.extend(quoted);
    }
    lines.sort_unstable();
    lines.dedup();
    lines
}

/// Whether one function is the other, or lies within it.
fn overlap(a: UnitRef, b: UnitRef) -> bool {
    let holds = |outer: UnitRef, inner: UnitRef| {
        outer.kind().is_function() && inner.and_ancestors().any(|unit| unit.id == outer.id)
    };
    holds(a, b) || holds(b, a)
}

/// Has a model read each row's functions. A function is read once for all the rows that offer it.
pub fn examine<'a>(examination: &Examination<'_, 'a>, drafts: &mut [Draft<'_, 'a>]) -> Result<()> {
    // Without a model there is nothing to learn, but the prompts may be shown.
    let standing = examination.standing.unwrap_or(ModelStanding::Unchecked);
    let wanted: Vec<Vec<UnitRef>> = drafts.iter().map(|draft| draft.to_read(standing)).collect();
    let mut found: Vec<Vec<Option<Finding>>> = wanted.iter().map(|units| vec![None; units.len()]).collect();
    let mut read = Vec::new();
    for &unit in wanted.iter().flatten() {
        if read.contains(&unit.id) {
            continue;
        }
        read.push(unit.id);
        let place_in = |row: usize| Some((row, wanted[row].iter().position(|other| other.id == unit.id)?));
        let (rows, places): (Vec<usize>, Vec<usize>) = (0..wanted.len()).filter_map(place_in).unzip();
        let findings = examination.read(unit, &rows)?.elements;
        for ((row, place), finding) in rows.into_iter().zip(places).zip(findings) {
            found[row][place] = Some(finding);
        }
    }
    for ((draft, units), findings) in drafts.iter_mut().zip(&wanted).zip(found) {
        let mut findings: Vec<Finding> = findings.into_iter().flatten().collect();
        if standing == ModelStanding::Passed {
            draft.follow(examination.graph.corpus.index, findings)?;
        } else if let Some(finding) = findings.pop() {
            draft.note(units[0], finding);
        }
    }
    Ok(())
}
