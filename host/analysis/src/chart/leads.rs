//! Gathers from the whole index the functions that may matter to a claim, and reads each once.

use super::context::Readings;
use super::gather::{Gathered, study};
use super::lead::Lead;
use super::nearness::{self, Rarity};
use super::signals::Places;
use super::support::{self, SupportEstimate};
use crate::Result;
use crate::lexicon::Lexicon;
use crate::search::{Found, Searcher};
use foldhash::HashSet;
use inquest_index::{UnitId, UnitRef};

/// How many functions come from the ranking for the whole claim, and from that for each element.
const FOR_THE_CLAIM: usize = 100;
const FOR_AN_ELEMENT: usize = 50;
/// The functions beside the best are leads too, even if they have few of the claim's words.
const BEST_FILES: usize = 4;
const BEST_CALLERS: usize = 8;

/// All that a chart takes from the index as a whole. None of it depends on the analyst's decisions.
pub struct Leads {
    pub lexicon: Lexicon,
    pub(super) leads: Vec<Lead>,
    pub(super) places: Places,
    pub(super) rarity: Rarity,
    /// Of the claim as a whole.
    pub(super) claim: SupportEstimate,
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
        for lead in leads.iter_mut() {
            rarity.weigh(&mut lead.surroundings);
        }
        Ok(Self { lexicon: found.lexicon, leads, places, rarity, claim, readings: Readings::default() })
    }

    /// Leads for those of these functions that are not leads yet.
    pub(super) fn more(&self, searcher: &Searcher, units: &[UnitRef]) -> Result<Vec<Lead>> {
        let mut known: HashSet<UnitId> = self.leads.iter().map(|lead| lead.unit).collect();
        let new: Vec<UnitRef> = units.iter().copied().filter(|unit| known.insert(unit.id)).collect();
        let mut leads = study(searcher, &self.lexicon, &self.places, &new)?;
        nearness::find_calls(searcher.graph, &mut leads, &self.leads)?;
        for lead in leads.iter_mut() {
            self.rarity.weigh(&mut lead.surroundings);
        }
        Ok(leads)
    }
}
