//! What the analyst may choose about a chart.

/// Which citations a chart shows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Citations {
    All,
    /// All but the rejected.
    #[default]
    Standing,
    Accepted,
}

/// The analyst's choices about how much a chart offers and shows.
#[derive(Clone, Debug, Default)]
pub struct ChartOptions {
    /// How many functions a row offers. By default three, or one nearest miss.
    pub offer: Option<usize>,
    /// How many of a row's functions a model reads, if its verdicts are to decide among them.
    pub read: usize,
    pub citations: Citations,
    /// Leave out all source text, and the model's words.
    pub withhold_source: bool,
    pub explain: bool,
}
