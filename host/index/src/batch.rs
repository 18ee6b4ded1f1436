//! One shard of an index, for work that goes shard by shard.

use crate::reader::Part;
use crate::shard::spellings::{END, IS_RUN};
use crate::shard::{Rows, keys};
use crate::words::Place;
use crate::{FileId, FileRef, FileSize, Index, Result, UnitId, UnitSize};

/// A view of one shard of an index, for work that goes shard by shard.
#[derive(Clone, Copy)]
pub struct Batch<'a> {
    pub(crate) index: &'a Index,
    pub(crate) part: &'a Part,
}

impl Index {
    /// Gives each shard, in the order of their numbers.
    pub fn batches(&self) -> impl Iterator<Item = Batch<'_>> {
        self.parts.iter().map(|part| Batch { index: self, part })
    }
}

impl<'a> Batch<'a> {
    /// The sizes of the shard's files by row, retired or not.
    pub fn file_sizes(self) -> &'a [FileSize] {
        self.part.shard.file_sizes()
    }

    pub fn unit_sizes(self) -> &'a [UnitSize] {
        self.part.shard.unit_sizes()
    }

    /// Visits the same uses as [`Index::uses_of_stem`], but names each unit by its row in this shard.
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
        let mut current = Vec::<u8>::new();
        let mut uses = Vec::new();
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

    /// Visits the row of each live unit whose own text holds a [term](crate::letters::is_term) in any case, and says whether that is in
    /// a comment. A unit may come many times. The strings of binaries are not covered.
    pub fn holders_of(self, term: &str, mut visit: impl FnMut(u32, bool)) -> Result<()> {
        let list = self.part.shard.spellings();
        let dictionary = &self.part.shard.postings(Rows::Units)?.keys;
        let term = term.to_ascii_lowercase();
        let finder = memchr::memmem::Finder::new(&term);
        let mut from = 0;
        while let Some(at) = finder.find(&list[from..]).map(|at| from + at) {
            let start = list[..at].iter().rposition(|byte| byte & END != 0).map_or(0, |end| end + 1);
            let Some(end) = list[at..].iter().position(|byte| byte & END != 0).map(|end| at + end) else { break };
            let spelling = str::from_utf8(&list[start..end]).unwrap_or_default();
            let marks = list[end];
            let mut key = if marks & IS_RUN == 0 { keys::word(spelling) } else { format!("{}{spelling}", keys::RUNS) };
            for place in Place::ALL.into_iter().filter(|&place| marks & 1 << place as u8 != 0) {
                key.push(keys::place_mark(place as usize));
                if let Some(postings) = dictionary.find(key.as_bytes())? {
                    self.part.visit(Rows::Units, dictionary, &postings, |id, _| {
                        visit(id - self.part.first_unit, place.is_comment())
                    })?;
                }
                key.pop();
            }
            from = end;
        }
        Ok(())
    }
}
