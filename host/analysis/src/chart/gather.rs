//! Collects functions from rankings and from around one another, and reads them into leads.

use super::decisions::is_closure;
use super::lead::Lead;
use super::matching::Function;
use super::nearness;
use super::signals::{self, Places};
use super::surroundings::Surroundings;
use crate::Result;
use crate::lexicon::Lexicon;
use crate::passages::Reader;
use crate::search::Searcher;
use crate::statements::Source;
use foldhash::HashSet;
use inquest_index::{UnitId, UnitRef};
use inquest_search::rank::{Ranking, centre};
use rayon::prelude::*;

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
            for &callee in nearness::likely_targets(&edge).iter() {
                self.add(callee);
            }
        }
        Ok(())
    }

    pub fn add_callers(&mut self, unit: UnitRef<'a>) -> Result<()> {
        let graph = self.searcher.graph;
        if graph.corpus.index.files_mentioning(inquest_index::Mention::Call(unit.name()))?.len()
            <= Self::MOST_CALLING_FILES
        {
            for edge in graph.callers(&[unit])?.iter() {
                self.add(edge.caller);
            }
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
            let function = Function::new(&passages, &vector);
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
