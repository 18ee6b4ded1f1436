//! One immutable file: blobs, then sections, then a table of the sections, then a fixed trailer.

mod directory;
pub mod keys;
pub mod postings;
pub mod prepared;
pub mod rows;
pub mod sizes;
pub mod spellings;
mod write;

pub use write::write;

use crate::disk::{self, Mapped};
use crate::{Error, Result};
use postings::Postings;
use rows::{Blob, FileRow, Text, UnitRow};
use serde::{Deserialize, Serialize};
use sizes::{FileSize, UnitSize};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use tantivy::directory::OwnedBytes;

/// Text per shard. A build holds three shards in memory, whatever the size of the tree.
pub const SHARD_BYTES: u64 = 96 << 20;

const MAGIC: &[u8; 8] = b"INQSHARD";
const TRAILER: usize = 20;

const _: () = assert!(cfg!(target_endian = "little"), "rows are mapped from disk in little-endian order");

#[derive(Debug, Serialize, Deserialize)]
struct Section {
    name: String,
    offset: u64,
    length: u64,
    checksum: u32,
}

pub fn path_of(folder: &Path, name: &str) -> PathBuf {
    folder.join(format!("{name}.shard"))
}

/// One immutable file of an index, opened for reading.
pub struct Shard {
    pub path: PathBuf,
    pub is_sealed: bool,
    bytes: OwnedBytes,
    sections: Vec<Section>,
    files: OwnedBytes,
    units: OwnedBytes,
    sizes: [OwnedBytes; 2],
    strings: OwnedBytes,
    spellings: OwnedBytes,
    postings: [OnceLock<Result<Postings, String>>; 2],
}

/// Which rows a set of postings counts.
#[derive(Clone, Copy)]
pub enum Rows {
    Files,
    Units,
}

impl Rows {
    fn prefix(self) -> &'static str {
        ["files/", "units/"][self as usize]
    }
}

impl Shard {
    pub fn open(path: PathBuf) -> Result<Self> {
        let Mapped { bytes, is_sealed } = disk::map(&path)?;
        let sections = table_of_sections(&bytes).ok_or_else(|| Error::damaged(&path, "it is cut short or altered"))?;
        let section = |name: &str, row: usize| {
            let found = sections.iter().find(|section| section.name == name);
            let whole = found.filter(|section| section.offset % 8 == 0 && section.length % row as u64 == 0);
            whole.map(|section| section.of(&bytes)).ok_or_else(|| Error::damaged(&path, format!("it has no {name}")))
        };
        let files = section("files", size_of::<FileRow>())?;
        let units = section("units", size_of::<UnitRow>())?;
        let sizes = [section("file sizes", size_of::<FileSize>())?, section("unit sizes", size_of::<UnitSize>())?];
        let strings = section("strings", 1)?;
        let spellings = section("spellings", 1)?;
        Ok(Self {
            path,
            is_sealed,
            bytes,
            sections,
            files,
            units,
            sizes,
            strings,
            spellings,
            postings: Default::default(),
        })
    }

    #[inline]
    pub fn files(&self) -> &[FileRow] {
        bytemuck::cast_slice(&self.files)
    }

    #[inline]
    pub fn units(&self) -> &[UnitRow] {
        bytemuck::cast_slice(&self.units)
    }

    #[inline]
    pub fn file_sizes(&self) -> &[FileSize] {
        bytemuck::cast_slice(&self.sizes[0])
    }

    #[inline]
    pub fn unit_sizes(&self) -> &[UnitSize] {
        bytemuck::cast_slice(&self.sizes[1])
    }

    /// The section that lists the spellings of the shard's words. See [`crate::letters`].
    pub fn spellings(&self) -> &[u8] {
        &self.spellings
    }

    pub fn string(&self, text: Text) -> &str {
        let bytes = self.strings.get(text.offset as usize..text.offset as usize + text.length as usize);
        bytes.and_then(|bytes| str::from_utf8(bytes).ok()).unwrap_or_default()
    }

    pub fn blob(&self, blob: &Blob) -> Result<Vec<u8>> {
        if blob.length == 0 {
            return Ok(Vec::new());
        }
        lz4_flex::decompress(self.packed(blob)?, blob.length as usize)
            .map_err(|error| Error::damaged(&self.path, error))
    }

    pub fn packed(&self, blob: &Blob) -> Result<&[u8]> {
        let packed = self.bytes.get(blob.offset as usize..).and_then(|rest| rest.get(..blob.packed as usize));
        let packed = packed.filter(|packed| crc32fast::hash(packed) == blob.checksum);
        packed.ok_or_else(|| Error::damaged(&self.path, "a stored file fails its checksum"))
    }

    pub fn check_blobs(&self) -> Result<()> {
        let blobs = self.files().iter().flat_map(|row| [&row.text, &row.outline, &row.comments]);
        for blob in blobs {
            self.packed(blob)?;
        }
        Ok(())
    }

    pub fn postings(&self, rows: Rows) -> Result<&Postings> {
        let opened = self.postings[rows as usize].get_or_init(|| {
            let files = self.sections.iter().filter_map(|section| {
                Some((PathBuf::from(section.name.strip_prefix(rows.prefix())?), section.of(&self.bytes)))
            });
            Postings::open(directory::Packed::new(files.collect()), self.path.clone())
                .map_err(|error| error.to_string())
        });
        opened.as_ref().map_err(|reason| Error::damaged(&self.path, reason))
    }

    pub fn section_bytes(&self) -> u64 {
        self.sections.iter().map(|section| section.length).sum()
    }

    pub fn check_sections(&self) -> Result<()> {
        match self.sections.iter().find(|section| crc32fast::hash(&section.of(&self.bytes)) != section.checksum) {
            Some(section) => Err(Error::damaged(&self.path, format!("`{}` fails its checksum", section.name))),
            None => Ok(()),
        }
    }
}

impl Section {
    fn of(&self, bytes: &OwnedBytes) -> OwnedBytes {
        bytes.slice(self.offset as usize..(self.offset + self.length) as usize)
    }
}

fn table_of_sections(bytes: &[u8]) -> Option<Vec<Section>> {
    let (body, trailer) = bytes.split_last_chunk::<TRAILER>()?;
    let (offset, rest) = trailer.split_first_chunk::<8>()?;
    let (checksum, magic) = rest.split_first_chunk::<4>()?;
    let table = body.get(usize::try_from(u64::from_le_bytes(*offset)).ok()?..)?;
    if magic != MAGIC || crc32fast::hash(table) != u32::from_le_bytes(*checksum) {
        return None;
    }
    let sections: Vec<Section> = postcard::from_bytes(table).ok()?;
    let fits = |section: &Section| section.offset.saturating_add(section.length) <= body.len() as u64;
    sections.iter().all(fits).then_some(sections)
}
