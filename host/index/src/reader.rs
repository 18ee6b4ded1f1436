//! An index as it stood when it was opened. Later builds do not disturb it.

use crate::disk::{self, Mapped};
use crate::shard::postings::Dictionary;
use crate::shard::{self, Rows, Shard, keys};
use crate::trigrams::Trigram;
use crate::words::Place;
use crate::{Error, FileId, FileRef, Manifest, Mention, Result, UnitId, UnitRef};
use rayon::prelude::*;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use tantivy::postings::TermInfo;

/// Up to this size, checking every table takes about a millisecond, so it is done on every opening.
/// Above it, sealed shards are trusted. Stored text is checked whenever it is read, at any size.
const CHECKED_ON_OPENING: u64 = 16 << 20;

/// An open index of examined code, as it stood when it was opened.
pub struct Index {
    folder: PathBuf,
    pub(crate) manifest: Manifest,
    /// Itself, or the indexes that it joins.
    pub(crate) members: Vec<(PathBuf, Manifest)>,
    pub(crate) parts: Vec<Part>,
    pub(crate) file_slots: usize,
    pub(crate) unit_slots: usize,
    unit_count: OnceLock<usize>,
    /// The files of vectors, by name. Held from the start, since a later build may remove them.
    pub(crate) held: Vec<(String, Mapped)>,
}

/// A shard, and its place in the index's numbering.
pub(crate) struct Part {
    pub name: String,
    pub shard: Shard,
    pub first_file: u32,
    pub first_unit: u32,
    /// Where indexes are joined: each row's path, and the length of what stands in front of its own.
    pub paths: Vec<String>,
    pub prefix: usize,
    /// By row; empty when nothing is retired.
    retired: [Vec<bool>; 2],
}

impl Part {
    pub fn path(&self, row: usize) -> &str {
        self.paths.get(row).map_or_else(|| self.shard.string(self.shard.files()[row].path), String::as_str)
    }

    pub fn folder(&self) -> &Path {
        self.shard.path.parent().unwrap_or(Path::new(""))
    }

    #[inline]
    pub fn is_live(&self, rows: Rows, row: u32) -> bool {
        self.retired[rows as usize].get(row as usize) != Some(&true)
    }

    pub fn retired_units(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.retired[Rows::Units as usize]).filter(|(_, is_retired)| **is_retired).map(|(row, _)| row)
    }

    /// Visits the live rows that hold a term, numbered across the index.
    pub fn visit(
        &self,
        rows: Rows,
        dictionary: &Dictionary,
        term: &TermInfo,
        mut visit: impl FnMut(u32, u32),
    ) -> Result<()> {
        let (first, count) = match rows {
            Rows::Files => (self.first_file, self.shard.files().len()),
            Rows::Units => (self.first_unit, self.shard.units().len()),
        };
        dictionary.rows(term, |row, times| {
            if (row as usize) < count && self.is_live(rows, row) {
                visit(first + row, times);
            }
        })
    }
}

impl Index {
    pub fn open(folder: &Path) -> Result<Self> {
        let mut manifest = Manifest::load(folder)?;
        loop {
            let opened = Self::assemble(folder, manifest.clone()).map(|index| {
                let names =
                    disk::names(folder).into_iter().filter(|name| name.ends_with(".vectors") && manifest.holds(name));
                let held = names.filter_map(|name| disk::map(&folder.join(&name)).ok().map(|mapped| (name, mapped)));
                Self { held: held.collect(), ..index }
            });
            // A build may have committed, and cleared up, since the manifest was read.
            match Manifest::load(folder) {
                Ok(newer) if newer.shards != manifest.shards => manifest = newer,
                _ => return opened,
            }
        }
    }

    pub(crate) fn assemble(folder: &Path, manifest: Manifest) -> Result<Self> {
        let mut parts = Vec::new();
        let mut file_slots = 0;
        let mut unit_slots = 0;
        for listed in &manifest.shards {
            let path = shard::path_of(folder, &listed.name);
            if !path.exists() {
                return Err(Error::damaged(folder, format!("{}.shard is missing", listed.name)));
            }
            let shard = Shard::open(path)?;
            let retired =
                retired_rows(&shard, &listed.retired).ok_or_else(|| Error::damaged(folder, "rows are missing"))?;
            let first_file = file_slots as u32;
            let first_unit = unit_slots as u32;
            (file_slots, unit_slots) = (file_slots + shard.files().len(), unit_slots + shard.units().len());
            parts.push(Part {
                name: listed.name.clone(),
                shard,
                first_file,
                first_unit,
                paths: Vec::new(),
                prefix: 0,
                retired,
            });
        }
        let is_small = parts.iter().map(|part| part.shard.section_bytes()).sum::<u64>() <= CHECKED_ON_OPENING;
        for shard in parts.iter().map(|part| &part.shard).filter(|shard| is_small || !shard.is_sealed) {
            shard.check_sections()?;
            if !is_small {
                disk::seal(&shard.path);
            }
        }
        let members = vec![(folder.to_owned(), manifest.clone())];
        Ok(Self {
            folder: folder.to_owned(),
            manifest,
            members,
            parts,
            file_slots,
            unit_slots,
            unit_count: OnceLock::new(),
            held: Vec::new(),
        })
    }

    /// Reads every byte against its checksum.
    pub fn check(&self) -> Result<()> {
        self.parts.par_iter().try_for_each(|part| {
            part.shard.check_sections()?;
            part.shard.check_blobs()?;
            self.check_vectors(part)
        })
    }

    /// The files in its folder that make it up, apart from the manifest.
    pub fn file_names(&self) -> Vec<String> {
        disk::names(&self.folder).into_iter().filter(|name| self.manifest.holds(name)).collect()
    }

    /// The index's folder. It is empty where several indexes are joined.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn manifest(&self) -> &Manifest {
        &self.manifest
    }

    pub fn bytes_on_disk(&self) -> u64 {
        let entries = self.folders().flat_map(std::fs::read_dir).flatten().flatten();
        entries.filter_map(|entry| entry.metadata().ok()).map(|metadata| metadata.len()).sum()
    }

    /// One more than the highest file number. Numbers are dense, but some belong to retired files.
    pub fn file_slots(&self) -> usize {
        self.file_slots
    }

    pub fn unit_slots(&self) -> usize {
        self.unit_slots
    }

    /// The number against which a word is rare. Blank files are left out, or a heap of empty ones would make
    /// every word look as rare as any other.
    pub fn unit_count(&self) -> usize {
        let sizes = self.files().map(|file| file.sizes()).filter(|sizes| !sizes.is_blank());
        *self.unit_count.get_or_init(|| sizes.map(|sizes| sizes.units as usize).sum())
    }

    /// Gives every file, in no particular order; see [`Index::files_by_path`].
    pub fn files(&self) -> impl Iterator<Item = FileRef<'_>> {
        self.parts.iter().flat_map(|part| self.files_of(part))
    }

    pub(crate) fn files_of<'a>(&'a self, part: &'a Part) -> impl Iterator<Item = FileRef<'a>> {
        let live = (0..part.shard.files().len() as u32).filter(|&row| part.is_live(Rows::Files, row));
        live.map(move |row| FileRef { index: self, part, id: FileId(part.first_file + row) })
    }

    /// The file with exactly this path.
    pub fn file_at(&self, path: &str) -> Option<FileRef<'_>> {
        self.parts.iter().find_map(|part| {
            let rows = part.shard.files();
            let path_of = |row: &shard::rows::FileRow| part.shard.string(row.path);
            let path = part.paths.first().map_or(Some(path), |first| path.strip_prefix(&first[..part.prefix]))?;
            // Most shards hold another part of the tree.
            (path_of(rows.first()?)..=path_of(rows.last()?)).contains(&path).then_some(())?;
            let row = rows.binary_search_by_key(&path, path_of).ok()? as u32;
            part.is_live(Rows::Files, row).then_some(FileRef { index: self, part, id: FileId(part.first_file + row) })
        })
    }

    pub fn files_by_path(&self) -> Vec<FileRef<'_>> {
        let mut files: Vec<_> = self.files().collect();
        files.sort_by_cached_key(|file| file.path());
        files
    }

    pub fn units(&self) -> impl Iterator<Item = UnitRef<'_>> {
        self.files().flat_map(FileRef::units)
    }

    /// The file with this number, which must come from this index.
    #[inline]
    pub fn file(&self, id: FileId) -> FileRef<'_> {
        FileRef { index: self, part: &self.parts[self.parts.partition_point(|part| part.first_file <= id.0) - 1], id }
    }

    /// The unit with this number, which must come from this index.
    #[inline]
    pub fn unit(&self, id: UnitId) -> UnitRef<'_> {
        UnitRef { index: self, part: &self.parts[self.parts.partition_point(|part| part.first_unit <= id.0) - 1], id }
    }

    /// Units with this bare name in any case, by path and line.
    pub fn units_named(&self, name: &str) -> Result<Vec<UnitRef<'_>>> {
        let mut units = Vec::new();
        self.keyed(Rows::Units, &keys::symbol(name), |id, _| units.push(self.unit(UnitId(id))))?;
        units.sort_by_key(|unit| unit.position());
        Ok(units)
    }

    /// Files that hold every one of the trigrams, in order of number. Of many trigrams, only the rarest are tried.
    pub fn files_with_trigrams(&self, trigrams: &[Trigram]) -> Result<Vec<FileId>> {
        const TRIED: usize = 12;
        let in_part = |part: &Part| {
            let dictionary = &part.shard.postings(Rows::Files)?.trigrams;
            let terms: Result<Option<Vec<_>>> = trigrams.iter().map(|trigram| dictionary.find(trigram)).collect();
            let Some(mut terms) = terms? else { return Ok(Vec::new()) };
            terms.sort_by_key(|term| term.doc_freq);
            terms.truncate(TRIED);
            let mut votes = vec![0u8; part.shard.files().len()];
            for term in &terms {
                part.visit(Rows::Files, dictionary, term, |id, _| votes[(id - part.first_file) as usize] += 1)?;
            }
            let rows = (0..)
                .zip(votes)
                .filter(|&(row, votes)| usize::from(votes) == terms.len() && part.is_live(Rows::Files, row));
            Ok(rows.map(|(row, _)| FileId(part.first_file + row)).collect())
        };
        Ok(self.parts.par_iter().map(in_part).collect::<Result<Vec<_>>>()?.concat())
    }

    /// Visits each unit's uses of each form of a stem: where, and how often. A unit may come several times.
    pub fn uses_of_stem(&self, stem: &str, mut visit: impl FnMut(UnitId, Place, u32)) -> Result<()> {
        for batch in self.batches() {
            batch.uses_of_stem(stem, |row, place, times| visit(UnitId(batch.part.first_unit + row), place, times))?;
        }
        Ok(())
    }

    /// Whether a live unit holds this very form of a word. A damaged index holds none.
    pub fn has_word(&self, word: &str) -> bool {
        let in_part = |part: &Part| {
            let dictionary = &part.shard.postings(Rows::Units)?.keys;
            let mut found = false;
            let key = keys::word(word);
            dictionary.scan(&key, |longer, term| match longer.len() == key.len() + 1 && !found {
                true if part.retired[Rows::Units as usize].is_empty() => {
                    found = true;
                    Ok(())
                }
                true => part.visit(Rows::Units, dictionary, term, |_, _| found = true),
                false => Ok(()),
            })?;
            Ok::<_, Error>(found)
        };
        self.parts.iter().any(|part| in_part(part).unwrap_or(false))
    }

    /// The files whose names are this before their first dot, by path.
    pub fn files_named(&self, stem: &str) -> Result<Vec<FileRef<'_>>> {
        let mut files = Vec::new();
        self.keyed(Rows::Files, &keys::file_name(stem), |id, _| files.push(self.file(FileId(id))))?;
        files.sort_by_key(|file| file.path());
        Ok(files)
    }

    /// Visits the files with a stem in their path, saying whether it is in the file's own name.
    pub fn paths_with_stem(&self, stem: &str, mut visit: impl FnMut(FileId, bool)) -> Result<()> {
        self.keyed(Rows::Files, &keys::path_stem(stem), |id, times| visit(FileId(id), times > 1))
    }

    /// The files that mention something, in any case, by path.
    pub fn files_mentioning(&self, mention: Mention) -> Result<Vec<FileRef<'_>>> {
        let mut files = Vec::new();
        self.keyed(Rows::Files, &mention.key(), |id, _| files.push(self.file(FileId(id))))?;
        files.sort_by_key(|file| file.path());
        Ok(files)
    }

    fn keyed(&self, rows: Rows, key: &str, mut visit: impl FnMut(u32, u32)) -> Result<()> {
        for part in &self.parts {
            let dictionary = &part.shard.postings(rows)?.keys;
            if let Some(term) = dictionary.find(key.as_bytes())? {
                part.visit(rows, dictionary, &term, &mut visit)?;
            }
        }
        Ok(())
    }
}

fn retired_rows(shard: &Shard, retired: &[u32]) -> Option<[Vec<bool>; 2]> {
    if retired.is_empty() {
        return Some(Default::default());
    }
    let mut files = vec![false; shard.files().len()];
    let mut units = vec![false; shard.units().len()];
    for &row in retired {
        let file = shard.files().get(row as usize)?;
        files[row as usize] = true;
        units.get_mut(file.first_unit as usize..)?.get_mut(..file.units as usize)?.fill(true);
    }
    Some([files, units])
}
