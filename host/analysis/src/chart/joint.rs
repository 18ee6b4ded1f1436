//! Ranks the leads for all the rows together. What one row accepts or proposes draws the others towards it.

use super::charting::Charting;
use super::decisions::Decisions;
use super::gather::Gathered;
use super::lead::Lead;
use super::nearness::{self, KINDS, Nearness, TO_ACCEPTED, TO_PROPOSED};
use super::row_support::{self, Odds};
use super::signals;
use super::support::SupportEstimate;
use crate::Result;
use crate::concepts::LEADING_TRUST;
use crate::weights::{self, Points, Signal};
use inquest_index::{UnitId, UnitRef};
use inquest_models::Embedder;
use rayon::prelude::*;

/// How many of its best functions a row proposes to the others.
const PROPOSED: usize = 10;
/// How many of them a contextual model reads. A restatement leaves it less to add.
const READ_BARE: usize = 24;
const READ_RESTATED: usize = 12;
/// A function that is this many points behind a row's first is not offered unasked.
const FURTHEST_OFFERED: f32 = 7.0;

/// A function's place in one row.
pub struct Candidate {
    pub unit: UnitId,
    /// Its position among the leads.
    lead: usize,
    score: f32,
    signals: Vec<Signal>,
}

/// The functions for one element, best first, without those that the analyst has rejected.
pub struct RowRanking {
    pub candidates: Vec<Candidate>,
    pub judgement: SupportEstimate,
    /// How far the element's restatement counts.
    trust: f32,
}

impl RowRanking {
    pub fn explain(&self, candidate: &Candidate) -> Vec<Points> {
        weights::fitted().rank.explain(&candidate.signals, self.trust)
    }

    pub fn is_plausible(&self, candidate: &Candidate) -> bool {
        self.candidates[0].score - candidate.score <= FURTHEST_OFFERED
    }

    /// Gives each candidate some signals, in place of any that have their names, and sorts again.
    fn set(&mut self, signals_of: impl Fn(usize, &Candidate) -> Vec<Signal>) {
        for (rank, candidate) in self.candidates.iter_mut().enumerate() {
            let signals = signals_of(rank, candidate);
            candidate.signals.retain(|(name, _)| signals.iter().all(|(new, _)| new != name));
            candidate.signals.extend(signals);
            candidate.score = weights::fitted().rank.score(&candidate.signals, self.trust);
        }
        self.candidates.sort_by(|a, b| b.score.total_cmp(&a.score).then(a.lead.cmp(&b.lead)));
    }

    /// Each candidate's probability of being the one, if any is.
    fn odds<'l>(&self, leads: &[&'l Lead]) -> Odds<'l> {
        let odds = |candidate: &Candidate| (candidate.score - self.candidates[0].score).exp();
        let all: f32 = self.candidates.iter().map(odds).sum();
        self.candidates.iter().map(|candidate| (leads[candidate.lead], odds(candidate) / all)).collect()
    }
}

pub fn rank<'a>(charting: &Charting<'_, 'a>, decisions: &[Decisions<'a>]) -> Result<Vec<RowRanking>> {
    let more = charting.leads.more(charting.searcher, &wanted_too(charting, decisions)?)?;
    let claim = charting.searcher.claim;
    let joint =
        Joint { charting, decisions, leads: charting.leads.leads.iter().chain(&more).collect(), steps: claim.steps() };
    let mut rows: Vec<RowRanking> = (0..decisions.len()).into_par_iter().map(|position| joint.row(position)).collect();
    joint.hear_proposals(&mut rows);
    if let Some(model) = charting.reranker {
        for (position, row) in rows.iter_mut().enumerate() {
            joint.read_in_context(model, position, row)?;
        }
    }
    joint.hear_proposals(&mut rows);

    let odds: Vec<Odds> = rows.iter().map(|row| row.odds(&joint.leads)).collect();
    for (position, row) in rows.iter_mut().enumerate() {
        row.judgement = row_support::judge_row(charting, decisions, &odds, position);
    }
    Ok(rows)
}

/// The functions that were named or accepted, and those around the accepted, which the search may have missed.
fn wanted_too<'a>(charting: &Charting<'_, 'a>, decisions: &[Decisions<'a>]) -> Result<Vec<UnitRef<'a>>> {
    let mut gathered = Gathered::new(charting.searcher);
    let accepted = decisions.iter().flat_map(|decisions| decisions.accepted.iter().copied());
    for unit in accepted.clone().filter(|unit| unit.kind().is_function()) {
        gathered.add_file_mates(unit);
        gathered.add_callees(unit)?;
        gathered.add_callers(unit)?;
    }
    Ok(charting.named.iter().copied().chain(accepted).chain(gathered.units).collect())
}

struct Joint<'j, 'a> {
    charting: &'j Charting<'j, 'a>,
    decisions: &'j [Decisions<'a>],
    leads: Vec<&'j Lead>,
    steps: Vec<usize>,
}

impl<'j> Joint<'j, '_> {
    /// By what is known of each function, and by the decisions on the other rows.
    fn row(&self, position: usize) -> RowRanking {
        let Charting { searcher, named, .. } = self.charting;
        let other_steps: Vec<usize> = self.steps.iter().copied().filter(|&other| other != position).collect();
        let mut candidates = Vec::new();
        for (lead, signals) in signals::for_element(&self.leads, position, &other_steps).into_iter().enumerate() {
            let unit = searcher.graph.corpus.index.unit(self.leads[lead].unit);
            let is_wanted = if named.is_empty() {
                searcher.admits(unit) && searcher.graph.corpus.filter.admits(unit)
            } else {
                named.iter().any(|named| named.id == unit.id)
            };
            if is_wanted && !self.decisions[position].rejects(unit) {
                candidates.push(Candidate { unit: unit.id, lead, score: 0.0, signals });
            }
        }
        let other_rows = (0..self.decisions.len()).filter(|&other| other != position);
        let accepted: Vec<Odds> =
            other_rows.map(|other| self.accepted(other)).filter(|odds| !odds.is_empty()).collect();
        let trust = self.charting.leads.lexicon.elements[position].trust;
        let mut row = RowRanking { candidates, judgement: SupportEstimate::default(), trust };
        row.set(|_, candidate| pull(self.leads[candidate.lead], accepted.iter(), TO_ACCEPTED));
        row
    }

    fn accepted(&self, position: usize) -> Odds<'j> {
        let accepted = &self.decisions[position].accepted;
        let leads = self.leads.iter().filter(|lead| accepted.iter().any(|unit| unit.id == lead.unit));
        leads.map(|&lead| (lead, 1.0 / accepted.len() as f32)).collect()
    }

    /// Draws each row towards what the other undecided rows now have at their heads.
    fn hear_proposals(&self, rows: &mut [RowRanking]) {
        let mut proposals = Vec::new();
        for &position in self.steps.iter().filter(|&&position| self.decisions[position].accepted.is_empty()) {
            let mut odds = rows[position].odds(&self.leads);
            odds.truncate(PROPOSED);
            proposals.push((position, odds));
        }
        rows.par_iter_mut().enumerate().for_each(|(position, row)| {
            let others = proposals.iter().filter(|(other, _)| *other != position).map(|(_, odds)| odds);
            row.set(|_, candidate| pull(self.leads[candidate.lead], others.clone(), TO_PROPOSED));
        });
    }

    /// Those that the model does not read get the lowest of its marks.
    fn read_in_context(&self, model: &dyn Embedder, position: usize, row: &mut RowRanking) -> Result<()> {
        if !self.decisions[position].accepted.is_empty() || row.candidates.len() < 2 {
            return Ok(());
        }
        let is_step = self.steps.contains(&position);
        let count = if row.trust > LEADING_TRUST || !is_step { READ_RESTATED } else { READ_BARE };
        let best: Vec<&Lead> = row.candidates.iter().take(count).map(|candidate| self.leads[candidate.lead]).collect();
        let marks = self.charting.leads.readings.closeness(self.charting.searcher, model, position, &best)?;
        let lowest = marks.iter().copied().fold(1.0, f32::min);
        row.set(|rank, _| vec![("context", marks.get(rank).map_or(0.0, |mark| mark - lowest))]);
        Ok(())
    }
}

/// A lead's nearness to some rows' functions. The root lets nearness to one row count for much.
fn pull<'o>(lead: &Lead, rows: impl Iterator<Item = &'o Odds<'o>>, names: [&'static str; KINDS]) -> Vec<Signal> {
    let mut sums = Nearness::default();
    let mut count: f32 = 0.0;
    for odds in rows {
        count += 1.0;
        for (other, probability) in odds {
            for (sum, nearness) in sums.iter_mut().zip(nearness::between(lead, other)) {
                *sum += probability * nearness;
            }
        }
    }
    names.into_iter().zip(sums.map(|sum| (sum / count.max(1.0)).sqrt())).collect()
}
