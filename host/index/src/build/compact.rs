//! Writes thinned and small shards anew, from what they store. Neither the tree nor a parser is needed.

use super::lock::Writer;
use crate::manifest::Listed;
use crate::reader::Part;
use crate::shard::SHARD_BYTES;
use crate::shard::prepared::Prepared;
use crate::{Error, FileRef, Index, Manifest, Result};
use inquest_syntax::Interrupt;
use rayon::prelude::*;

/// Updates leave small shards, and each one costs every query a little.
const SMALL: u64 = 2 << 20;
const MOST_SMALL_SHARDS: usize = 8;

/// Which shards are to be written anew.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Compaction {
    WhereWasteful,
    Wholly,
}

impl Writer {
    /// The same index without the files that have changed or gone. Readers see it after [`Writer::commit`].
    pub fn vacuum(&self, index: &Index, interrupt: &Interrupt) -> Result<Index> {
        let shards = self.compact(index, Compaction::Wholly, interrupt)?;
        Index::assemble(&self.folder, Manifest { shards, ..index.manifest().clone() })
    }

    pub(super) fn compact(&self, index: &Index, compaction: Compaction, interrupt: &Interrupt) -> Result<Vec<Listed>> {
        let weight = |file: &FileRef| u64::from(file.row().text.length) + 1;
        let sizes = |part: &Part| {
            let all: u64 = part.shard.files().iter().map(|row| u64::from(row.text.length) + 1).sum();
            (index.files_of(part).map(|file| weight(&file)).sum::<u64>(), all)
        };
        let sizes: Vec<_> = index.parts.iter().map(sizes).collect();
        let most_small = if compaction == Compaction::Wholly { 1 } else { MOST_SMALL_SHARDS };
        let too_many = sizes.iter().filter(|(live, _)| (1..SMALL).contains(live)).count() > most_small;

        let mut shards = Vec::new();
        let mut files = Vec::new();
        for ((part, listed), (live, all)) in index.parts.iter().zip(&index.manifest().shards).zip(sizes) {
            if live * 2 < all || (compaction == Compaction::Wholly && live < all) || (too_many && live < SMALL) {
                files.extend(index.files_of(part));
            } else {
                shards.push(listed.clone());
            }
        }
        files.sort_by_key(|file| file.path());
        let mut filled = 0;
        let fits = |file: &FileRef, _: &FileRef| {
            filled = Some(filled + weight(file)).filter(|&filled| filled < SHARD_BYTES).unwrap_or(0);
            filled > 0
        };
        for run in files.chunk_by(fits) {
            let again =
                |&file: &FileRef| if interrupt.is_raised() { Err(Error::Interrupted) } else { Prepared::again(file) };
            let listed = self.add_shard(run.par_iter().map(again).collect::<Result<_>>()?)?;
            self.carry_vectors(index, run, &listed.name)?;
            shards.push(listed);
        }
        Ok(shards)
    }
}
