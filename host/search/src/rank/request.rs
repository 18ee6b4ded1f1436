//! What a caller asks of the ranking.

use super::{Concept, Profile, Semantics, Signal};
use foldhash::HashMap;
use inquest_index::{UnitId, UnitRef};

/// Signals that the caller has worked out for some units.
pub type Hints = HashMap<UnitId, Vec<(Signal, f32)>>;

/// One query to rank units for, with the weights and signals that are to be used.
pub struct Request<'a> {
    pub profile: &'static Profile,
    /// The query as prose, for a model that reads in context.
    pub text: &'a str,
    pub concepts: &'a [Concept],
    pub use_keywords: bool,
    pub semantics: Option<Semantics<'a>>,
    /// Which units may be results, beyond what the corpus admits.
    pub admits: &'a (dyn Fn(UnitRef) -> bool + Sync),
    /// Whether a large index may be cut down to its most promising files first, which a narrow `admits` would defeat.
    pub may_prune: bool,
    pub hints: &'a Hints,
    /// By file, a signal that comes from its path.
    pub path_shares: Option<&'a [f32]>,
    pub wanted: usize,
}
