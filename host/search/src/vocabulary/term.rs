//! A word or phrase of the code's vocabulary, and the unit that best shows its use.

use inquest_index::words::Place;
use inquest_index::{Index, UnitId};

/// A word or phrase that sets the examined code apart.
#[derive(Clone, Debug)]
pub struct DistinctiveTerm {
    /// A word in its commonest form, or two words.
    pub text: String,
    /// How many units hold it.
    pub units: u32,
    pub typical: UnitId,
    pub(super) score: f32,
}

/// Product code before tests, a name before a mention, and then the most uses. `uses` is sorted by unit.
pub(super) fn typical(index: &Index, uses: &[(UnitId, Place, u32)]) -> Option<UnitId> {
    let merit = |uses: &[(UnitId, Place, u32)]| {
        let unit = index.unit(uses[0].0);
        let is_named = uses.iter().any(|&(_, place, _)| place == Place::Name);
        let is_code = unit.kind().is_function() || unit.kind().is_class();
        (
            !unit.is_test() && !unit.file().labels().is_borrowed(),
            is_code,
            is_named,
            uses.iter().map(|it| it.2).sum::<u32>(),
            std::cmp::Reverse(unit.position()),
        )
    };
    uses.chunk_by(|a, b| a.0 == b.0).max_by_key(|uses| merit(uses)).map(|uses| uses[0].0)
}
