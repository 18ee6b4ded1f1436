//! From a search to a finished chart, with its title and the account of how it was made.

use super::claim_search::{ClaimSearch, ReadingDepth};
use crate::Result;
use crate::chart::{Chart, ChartOptions, Charting, Leads};
use crate::claim::Claim;
use inquest_case::Review;
use inquest_index::{Index, UnitRef};
use std::sync::{Arc, Mutex, PoisonError, Weak};

/// What the analyst asks of a chart.
#[derive(Default)]
pub struct ChartRequest<'r, 'a> {
    /// What the title calls the code.
    pub subject: &'r str,
    /// If there are any, the chart offers no other functions.
    pub named: &'r [UnitRef<'a>],
    pub reviews: &'r [Review],
    /// Says what the graph's filter leaves out, if anything.
    pub narrowing: Option<String>,
    pub options: ChartOptions,
    pub depth: ReadingDepth,
}

/// The leads of the claim that was charted last. The viewer charts again after each decision, and the leads do not
/// depend on those.
#[derive(Default)]
pub struct LeadsCache(Mutex<Option<(LeadsKey, Arc<Leads>)>>);

/// All that a chart's leads depend on.
struct LeadsKey {
    /// Weak, so that no index is kept open for this.
    index: Weak<Index>,
    claim: Claim,
    settings: String,
}

impl LeadsCache {
    fn get_or_find(&self, key: LeadsKey, find: impl FnOnce() -> Result<Leads>) -> Result<Arc<Leads>> {
        let held = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((last, leads)) = &*held()
            && last.index.ptr_eq(&key.index)
            && last.claim == key.claim
            && last.settings == key.settings
        {
            return Ok(leads.clone());
        }
        let leads = Arc::new(find()?);
        *held() = Some((key, leads.clone()));
        Ok(leads)
    }
}

impl<'a> ClaimSearch<'_, 'a> {
    pub fn chart(&self, request: &ChartRequest<'_, 'a>, cache: &LeadsCache) -> Result<Chart> {
        let leads = self.leads(request, cache)?;
        let charting = Charting {
            searcher: &self.searcher,
            leads: &leads,
            reranker: self.reranker,
            named: request.named,
            reviews: request.reviews,
            options: request.options.clone(),
        };
        let mut chart = if self.model.is_worthwhile() {
            self.examine(request.depth, &leads.lexicon, |examination| charting.chart(Some(examination)))?
        } else {
            charting.chart(None)?
        };
        chart.title = format!("Claim chart: {}", request.subject);
        chart.provenance.splice(..0, self.provenance(request));
        Ok(chart)
    }

    fn leads(&self, request: &ChartRequest, cache: &LeadsCache) -> Result<Arc<Leads>> {
        let find = || Leads::find(&self.searcher, self.whole_with(None, 0)?);
        if self.model_rerank.is_some() {
            return find().map(Arc::new);
        }
        let prepared = self.prepared;
        let embedder = prepared.semantics().map(|semantics| semantics.embedder.key());
        let settings = format!("{:?}", (&request.narrowing, prepared.added_terms(), prepared.casing, embedder));
        let key = LeadsKey { index: Arc::downgrade(prepared.index()), claim: prepared.claim.clone(), settings };
        cache.get_or_find(key, find)
    }

    fn provenance(&self, request: &ChartRequest) -> Vec<(String, String)> {
        let model = self.model;
        let maskers = &model.options.masking.maskers;
        let settings = format!(
            "temperature {}; masking: {}; callee depth {}; cross-check {}",
            model.options.temperature,
            if maskers.is_empty() { "none".into() } else { maskers.join(", ") },
            request.depth.callees,
            if request.depth.cross_check { "on" } else { "off" }
        );
        let facts = [
            ("Tool", Some(format!("Inquest {}", env!("CARGO_PKG_VERSION")))),
            ("Sources", Some(self.prepared.index().manifest().roots().join("; "))),
            ("Narrowed to", request.narrowing.clone()),
            ("Terms", Some(self.prepared.describe())),
            ("Search", Some(self.describe(request.named))),
            ("Model", Some(model.model_name().unwrap_or("none").to_owned())),
            ("Model SHA-256", model.sha256().map(str::to_owned)),
            ("Settings", model.model_name().map(|_| settings)),
            ("Model check", model.standing().map(|standing| format!("It {}", standing.describe()))),
        ];
        facts.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))).collect()
    }
}
