//! Where a function stands: its file, its folder, its callees and its identifiers.

use crate::statements::Source;
use inquest_index::words::{self, Place};
use inquest_index::{FileId, UnitId, UnitRef};

const SHORTEST_IDENTIFIER: usize = 4;

/// The facts about a function by which its nearness to others is measured.
pub struct Surroundings {
    pub file: FileId,
    pub folder: String,
    /// The leads that it calls, sorted.
    pub callees: Vec<UnitId>,
    /// Those of its code, sorted, each with its weight.
    pub identifiers: Vec<(String, f32)>,
    pub vector: Vec<f32>,
}

impl Surroundings {
    pub fn calls(&self, unit: UnitId) -> bool {
        self.callees.binary_search(&unit).is_ok()
    }

    /// `vector` must have the code base's average taken out, since all code resembles all code.
    pub fn of(unit: UnitRef, source: &Source, vector: Vec<f32>) -> Self {
        let span = unit.span();
        let is_telling = |&(offset, identifier): &(usize, &str)| {
            identifier.len() >= SHORTEST_IDENTIFIER && source.place_of(span.start + offset as u32) == Place::Code
        };
        let mut identifiers: Vec<&str> =
            words::identifiers(span.of(source.text)).filter(is_telling).map(|it| it.1).collect();
        identifiers.sort_unstable();
        identifiers.dedup();
        Self {
            file: unit.file().id,
            folder: unit.file().path().rsplit_once('/').map_or("", |(folder, _)| folder).to_owned(),
            callees: Vec::new(),
            identifiers: identifiers.into_iter().map(|identifier| (identifier.to_owned(), 0.0)).collect(),
            vector,
        }
    }
}
