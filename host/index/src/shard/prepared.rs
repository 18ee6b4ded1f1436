//! What a shard is written from.

use super::postings::Terms;
use super::rows::{FileRow, UnitRow};

/// Compressed bytes, with their checksum and their length when unpacked.
#[derive(Default)]
pub struct Compressed {
    pub bytes: Vec<u8>,
    pub length: u32,
    pub checksum: u32,
}

impl Compressed {
    pub fn new(plain: &[u8]) -> Self {
        Self::packed((lz4_flex::compress(plain), plain.len()))
    }

    pub fn packed((mut bytes, length): (Vec<u8>, usize)) -> Self {
        bytes.shrink_to_fit();
        Self { checksum: crc32fast::hash(&bytes), length: length as u32, bytes }
    }
}

/// One file, parsed and compressed, ready to be written into a shard.
#[derive(Default)]
pub struct Prepared {
    pub row: FileRow,
    pub path: String,
    pub language: String,
    pub encoding: String,
    pub reason: String,
    pub text: Compressed,
    pub outline: Compressed,
    pub comments: Compressed,
    pub terms: Terms,
    pub units: Vec<PreparedUnit>,
}

/// One unit of a [`Prepared`] file.
pub struct PreparedUnit {
    pub row: UnitRow,
    /// Bare, qualified, and the owner's.
    pub names: [String; 3],
    pub terms: Terms,
}
