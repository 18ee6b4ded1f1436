//! Gathers from the whole index the functions that may matter to a claim, and reads each once.

use super::context::Readings;
use super::decisions::is_closure;
use super::nearness::{self, Rarity, Surroundings};
use super::signals::{self, ElementMatch, Match, Places};
use super::support::{self, Judgement};
use crate::Result;
use crate::lexicon::Lexicon;
use crate::passages::Reader;
use crate::search::{Found, Searcher};
use crate::statements::Source;
use crate::weights::Signal;
use foldhash::HashSet;
use inquest_index::{UnitId, UnitRef};
use inquest_search::rank::{Ranking, centre};
use rayon::prelude::*;

/// How many functions come from the ranking for the whole claim, and from that for each element.
const FOR_THE_CLAIM: usize = 100;
const FOR_AN_ELEMENT: usize = 50;
/// The functions beside the best are leads too, even if they have few of the claim's words.
const BEST_FILES: usize = 4;
const BEST_CALLERS: usize = 8;

/// A function that may matter, with all that is known of it before the rows are ranked together.
pub struct Lead {
    pub unit: UnitId,
    /// The signals that are the same for every element.
    pub shared: Vec<Signal>,
    pub whole: Match,
    pub by_element: Vec<ElementMatch>,
    pub surroundings: Surroundings,
}

/// All that a chart takes from the index as a whole. None of it depends on the analyst's decisions.
pub struct Leads {
    pub lexicon: Lexicon,
    pub(super) leads: Vec<Lead>,
    pub(super) places: Places,
    pub(super) rarity: Rarity,
    /// Of the claim as a whole.
    pub(super) claim: Judgement,
    pub(super) readings: Readings,
}

impl Leads {
    pub fn find(searcher: &Searcher, found: Found) -> Result<Self> {
        let claim = support::judge_claim(searcher, &found)?;
        let mut gathered = Gathered::new(searcher);
        gathered.add_best(&found.ranking, FOR_THE_CLAIM);
        let best = gathered.units.clone();
        for step in searcher.claim.steps().into_iter().filter(|&step| searcher.claim.has_words(step)) {
            gathered.add_best(&searcher.rank(&searcher.concepts.of_element(step), 0)?, FOR_AN_ELEMENT);
        }
        let mut files = HashSet::default();
        for &unit in best.iter().filter(|unit| files.insert(unit.file().id)).take(BEST_FILES) {
            gathered.add_file_mates(unit);
        }
        for &unit in best.iter().take(BEST_CALLERS) {
            gathered.add_callees(unit)?;
        }

        let places = Places::of(searcher, &found.ranking);
        let mut leads = study(searcher, &found.lexicon, &places, &gathered.units)?;
        nearness::find_calls(searcher.graph, &mut leads, &[])?;
        let rarity = Rarity::among(&leads);
        leads.iter_mut().for_each(|lead| rarity.weigh(&mut lead.surroundings));
        Ok(Self { lexicon: found.lexicon, leads, places, rarity, claim, readings: Readings::default() })
    }

    /// Leads for those of these functions that are not leads yet.
    pub(super) fn more(&self, searcher: &Searcher, units: &[UnitRef]) -> Result<Vec<Lead>> {
        let mut known: HashSet<UnitId> = self.leads.iter().map(|lead| lead.unit).collect();
        let new: Vec<UnitRef> = units.iter().copied().filter(|unit| known.insert(unit.id)).collect();
        let mut leads = study(searcher, &self.lexicon, &self.places, &new)?;
        nearness::find_calls(searcher.graph, &mut leads, &self.leads)?;
        leads.iter_mut().for_each(|lead| self.rarity.weigh(&mut lead.surroundings));
        Ok(leads)
    }
}

/// Functions that the search admits, each once, in the order in which they were added.
pub(super) struct Gathered<'s, 'a> {
    searcher: &'s Searcher<'s, 'a>,
    pub units: Vec<UnitRef<'a>>,
    seen: HashSet<UnitId>,
}

impl<'s, 'a> Gathered<'s, 'a> {
    /// In a long file, only so many functions on either side of one are its mates.
    const MATES: usize = 25;
    /// The callers of a function that many files call say nothing about it, and take long to find.
    const MOST_CALLING_FILES: usize = 12;

    pub fn new(searcher: &'s Searcher<'s, 'a>) -> Self {
        Self { searcher, units: Vec::new(), seen: HashSet::default() }
    }

    /// A closure counts as part of the function that it stands in.
    fn add(&mut self, unit: UnitRef<'a>) {
        let unit = unit.and_ancestors().find(|&unit| !is_closure(unit)).unwrap_or(unit);
        if self.searcher.admits(unit) && self.searcher.graph.corpus.filter.admits(unit) && self.seen.insert(unit.id) {
            self.units.push(unit);
        }
    }

    pub fn add_best(&mut self, ranking: &Ranking, count: usize) {
        for ranked in ranking.ranked.iter().take(count) {
            self.add(self.searcher.graph.corpus.index.unit(ranked.unit));
        }
    }

    pub fn add_file_mates(&mut self, unit: UnitRef<'a>) {
        for mate in unit.file().units().filter(|mate| mate.id.index().abs_diff(unit.id.index()) <= Self::MATES) {
            self.add(mate);
        }
    }

    pub fn add_callees(&mut self, unit: UnitRef<'a>) -> Result<()> {
        for edge in self.searcher.graph.callees(unit)? {
            nearness::likely_targets(&edge).iter().for_each(|&callee| self.add(callee));
        }
        Ok(())
    }

    pub fn add_callers(&mut self, unit: UnitRef<'a>) -> Result<()> {
        let graph = self.searcher.graph;
        if graph.corpus.index.files_mentioning(inquest_index::Mention::Call(unit.name()))?.len()
            <= Self::MOST_CALLING_FILES
        {
            graph.callers(&[unit])?.iter().for_each(|edge| self.add(edge.caller));
        }
        Ok(())
    }
}

/// Reads functions, each file once, and gives their leads in the same order.
pub(super) fn study(searcher: &Searcher, lexicon: &Lexicon, places: &Places, units: &[UnitRef]) -> Result<Vec<Lead>> {
    let mut by_file: Vec<(usize, UnitRef)> = units.iter().copied().enumerate().collect();
    by_file.sort_by_key(|(_, unit)| unit.id);
    let files: Vec<&[(usize, UnitRef)]> = by_file.chunk_by(|a, b| a.1.file().id == b.1.file().id).collect();
    let average =
        searcher.semantics.map(|semantics| semantics.average(searcher.graph.corpus.index)).unwrap_or_default();
    let study_file = |reader: &mut Reader, units: &[(usize, UnitRef)]| -> Result<Vec<(usize, Lead)>> {
        let file = units[0].1.file();
        let text = file.text()?;
        let source = Source::new(file, &text)?;
        let mut leads = Vec::new();
        for &(position, unit) in units {
            let passages = reader.read(unit, &source);
            let vector = searcher.semantics.map(|semantics| semantics.vectors.unit(unit.id)).unwrap_or_default();
            let function = signals::Function::new(&passages, &vector);
            let path = reader.hits_in(file.path());
            let lead = Lead {
                unit: unit.id,
                shared: signals::shared(searcher, places, unit, lexicon.whole.share_in(&path)),
                whole: function.measure(&lexicon.whole),
                by_element: lexicon.elements.iter().map(|element| function.measure_element(element)).collect(),
                surroundings: Surroundings::of(unit, &source, centre(vector, &average, 1.0)),
            };
            leads.push((position, lead));
        }
        Ok(leads)
    };
    let studied = files.into_par_iter().map_init(|| Reader::new(lexicon), study_file);
    let mut leads: Vec<(usize, Lead)> = studied.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
    leads.sort_by_key(|(position, _)| *position);
    let mut leads: Vec<Lead> = leads.into_iter().map(|(_, lead)| lead).collect();
    signals::mark_copies(units, &mut leads);
    Ok(leads)
}
