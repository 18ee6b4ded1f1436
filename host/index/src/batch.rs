//! One shard of an index, for work that goes shard by shard.

use crate::reader::Part;
use crate::shard::{Rows, keys};
use crate::words::Place;
use crate::{FileId, FileRef, FileSize, Index, Result, UnitId, UnitSize};

#[derive(Clone, Copy)]
pub struct Batch<'a> {
    pub(crate) index: &'a Index,
    pub(crate) part: &'a Part,
}

impl Index {
    /// In the order of their numbers.
    pub fn batches(&self) -> impl Iterator<Item = Batch<'_>> {
        self.parts.iter().map(|part| Batch { index: self, part })
    }
}

impl<'a> Batch<'a> {
    /// By row, retired or not.
    pub fn file_sizes(self) -> &'a [FileSize] {
        self.part.shard.file_sizes()
    }

    pub fn unit_sizes(self) -> &'a [UnitSize] {
        self.part.shard.unit_sizes()
    }

    /// As [`Index::uses_of_stem`], by row.
    pub fn uses_of_stem(self, stem: &str, mut visit: impl FnMut(u32, Place, u32)) -> Result<()> {
        let dictionary = &self.part.shard.postings(Rows::Units)?.keys;
        dictionary.scan(&keys::stem_prefix(stem), |key, term| {
            let Some(place) = keys::place_of(key) else { return Ok(()) };
            self.part.visit(Rows::Units, dictionary, term, |id, times| visit(id - self.part.first_unit, place, times))
        })
    }

    /// Visits the rows of the units that use an identifier, spelt as by [`crate::words::compound`].
    pub fn uses_of_compound(self, compound: &str, mut visit: impl FnMut(u32, u32)) -> Result<()> {
        let dictionary = &self.part.shard.postings(Rows::Units)?.keys;
        let Some(term) = dictionary.find(keys::compound(compound).as_bytes())? else { return Ok(()) };
        self.part.visit(Rows::Units, dictionary, &term, |id, times| visit(id - self.part.first_unit, times))
    }

    pub fn files(self) -> Vec<FileRef<'a>> {
        let rows = 0..self.part.shard.files().len() as u32;
        rows.map(|row| FileRef { index: self.index, part: self.part, id: FileId(self.part.first_file + row) }).collect()
    }

    /// Visits every word with all of its uses, in a fixed order. A unit comes once for each place.
    pub fn words(self, mut visit: impl FnMut(&str, &str, &[(UnitId, Place, u32)])) -> Result<()> {
        let dictionary = &self.part.shard.postings(Rows::Units)?.keys;
        let (mut current, mut uses) = (Vec::<u8>::new(), Vec::new());
        let mut flush = |key: &[u8], uses: &mut Vec<_>| {
            if let Some((stem, word)) = keys::spelling(key).filter(|_| !uses.is_empty()) {
                visit(stem, &word, uses);
            }
            uses.clear();
        };
        dictionary.scan(keys::WORDS, |key, term| {
            if key.split_last().map(|(_, word)| word) != current.split_last().map(|(_, word)| word) {
                flush(&current, &mut uses);
                key.clone_into(&mut current);
            }
            let Some(place) = keys::place_of(key) else { return Ok(()) };
            self.part.visit(Rows::Units, dictionary, term, |id, times| uses.push((UnitId(id), place, times)))
        })?;
        flush(&current, &mut uses);
        Ok(())
    }
}
