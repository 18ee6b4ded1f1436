//! Work on an index that reads none of its sources.

use crate::Result;
use inquest_index::{Index, Writer};
use inquest_search::embedding;
use inquest_session::settings::NONE;
use inquest_session::{Models, Session};
use serde::Serialize;
use std::path::Path;

/// What adding an embedder's vectors did.
#[derive(Serialize)]
pub struct Embedded {
    pub embedder: String,
    /// How many units had no vector from it before.
    pub units: usize,
    /// All whose vectors the index has now.
    pub embedders: Vec<String>,
}

/// Adds the vectors of the embedder that is set, without parsing again.
pub fn embed(folder: &Path, models: Models) -> Result<Embedded> {
    let writer = Writer::lock(folder, &[], "inquest embed")?;
    let index = Index::open(folder)?;
    let recorded = index.manifest().embedder.clone().filter(|name| name != NONE);
    let embedder = models.embedder(recorded.as_deref())?.ok_or(inquest_session::Error::NoEmbedder)?;
    let progress = models.console.progress("Embedding");
    let units = embedding::embed(&index, &writer, &*embedder, &models.session.interrupt, &*progress)?;
    writer.choose_embedder(&index, models.embedder_to_record(recorded))?;
    Ok(Embedded { embedder: embedder.name().to_owned(), units, embedders: index.embedders() })
}

/// The size of an index, before and after it was compacted.
#[derive(Serialize)]
pub struct Vacuumed {
    pub bytes_before: u64,
    pub bytes_after: u64,
}

/// Frees the room that changed and removed files still take.
pub fn vacuum(folder: &Path, session: &Session) -> Result<Vacuumed> {
    let writer = Writer::lock(folder, &[], "inquest vacuum")?;
    let index = Index::open(folder)?;
    let bytes_before = index.bytes_on_disk();
    let embedder = index.manifest().embedder.clone();
    let compact = writer.vacuum(&index, &session.interrupt)?;
    drop(index);
    session.close_indexes();
    writer.commit(&compact, embedder)?;
    Ok(Vacuumed { bytes_before, bytes_after: compact.bytes_on_disk() })
}
