//! The inputs of a chart, which each step of making it reads.

use super::leads::Leads;
use super::options::ChartOptions;
use crate::search::Searcher;
use inquest_case::Review;
use inquest_index::UnitRef;
use inquest_models::Embedder;

/// All that goes into one chart.
pub struct Charting<'c, 'a> {
    pub searcher: &'c Searcher<'c, 'a>,
    pub leads: &'c Leads,
    /// A model that reads in context, to which each row's best few are put.
    pub reranker: Option<&'c dyn Embedder>,
    /// If there are any, the chart offers no other functions.
    pub named: &'c [UnitRef<'a>],
    pub reviews: &'c [Review],
    pub options: ChartOptions,
}
