//! Ranks functions for a claim, and has a model read them.

use super::prepared::PreparedClaim;
use crate::Result;
use crate::consultation::Consultation;
use crate::findings::{Examination, ExaminationMethod};
use crate::lexicon::Lexicon;
use crate::quote::QuoteChooser;
use crate::search::{Found, Searcher};
use inquest_graph::Graph;
use inquest_graph::magic::MagicTable;
use inquest_index::UnitRef;
use inquest_models::Embedder;
use inquest_search::rank::Ranking;
use inquest_syntax::Element;

/// How closely a model reads each function.
#[derive(Clone, Copy, Default)]
pub struct ReadingDepth {
    /// How many calls deep a function's callees go with it.
    pub callees: u32,
    /// Read each function masked as well.
    pub cross_check: bool,
}

/// A search of one graph for one claim.
pub struct ClaimSearch<'s, 'a> {
    pub searcher: Searcher<'s, 'a>,
    pub(super) reranker: Option<&'s dyn Embedder>,
    pub(super) model_rerank: Option<usize>,
    pub(super) prepared: &'s PreparedClaim,
    pub(super) model: &'s Consultation<'s>,
}

impl<'s, 'a> ClaimSearch<'s, 'a> {
    /// One that re-ranks nothing.
    pub fn new(
        prepared: &'s PreparedClaim,
        graph: &'s Graph<'a>,
        magic: &MagicTable,
        model: &'s Consultation<'s>,
    ) -> Result<Self> {
        let hints = magic.hints_for_claim(graph, &prepared.claim.weighty_words())?;
        let searcher = Searcher::new(graph, &prepared.claim, prepared.semantics(), &prepared.added, hints)?;
        Ok(Self { searcher, reranker: None, model_rerank: None, prepared, model })
    }

    /// The best few are put to `reranker`, a model that reads in context. Then the language model reads `by_model` of
    /// them, and ranks those again.
    pub fn reranked(self, reranker: Option<&'s dyn Embedder>, by_model: Option<usize>) -> Self {
        Self { reranker, model_rerank: by_model, ..self }
    }

    /// Ranks functions for the whole claim.
    pub fn whole(&self, wanted: usize) -> Result<Found> {
        self.whole_with(self.reranker, wanted)
    }

    pub(super) fn whole_with(&self, reranker: Option<&dyn Embedder>, wanted: usize) -> Result<Found> {
        let mut found = self.searcher.whole(reranker, wanted)?;
        self.rerank_by_model(&mut found.ranking, self.prepared.claim.elements())?;
        Ok(found)
    }

    /// Ranks functions for one element.
    pub fn element(&self, position: usize, wanted: usize) -> Result<Ranking> {
        let mut ranking = self.searcher.element(position, self.reranker, wanted)?;
        self.rerank_by_model(&mut ranking, &self.prepared.claim.elements()[position..=position])?;
        Ok(ranking)
    }

    fn rerank_by_model(&self, ranking: &mut Ranking, elements: &[Element]) -> Result<()> {
        let Some(best) = self.model_rerank else { return Ok(()) };
        let texts: Vec<_> = elements.iter().map(|element| element.text.as_str()).collect();
        self.model.rerank(self.searcher.graph, ranking, &texts.join("; "), best)
    }

    /// Says how the functions were found. `named` are those that the analyst chose instead.
    pub fn describe(&self, named: &[UnitRef]) -> String {
        if !named.is_empty() {
            return "none; the functions were named".into();
        }
        let mut text = "keywords".to_owned();
        if let Some(semantics) = self.prepared.semantics() {
            text += &format!(" and vectors from {}", semantics.embedder.name());
        }
        let by_model = self.model.model_name().filter(|_| self.model_rerank.is_some());
        for name in self.reranker.map(Embedder::name).into_iter().chain(by_model) {
            text += &format!(", re-ranked by {name}");
        }
        text
    }

    /// Runs `work` with the model set up to read functions against the claim.
    pub fn examine<T>(
        &self,
        depth: ReadingDepth,
        lexicon: &Lexicon,
        work: impl FnOnce(&Examination<'_, 'a>) -> Result<T>,
    ) -> Result<T> {
        let method = ExaminationMethod {
            callee_depth: depth.callees,
            cross_check: depth.cross_check,
            masking: self.model.options.masking.clone(),
            restore_names: self.model.options.restore_names,
        };
        self.model.examine(|examiner| {
            work(&Examination {
                examiner,
                standing: self.model.standing(),
                sandbox: self.model.sandbox,
                graph: self.searcher.graph,
                method: &method,
                claim: &self.prepared.claim,
                quote_chooser: &QuoteChooser::new(lexicon),
                say: &|text| self.model.console.note(text),
            })
        })
    }
}
