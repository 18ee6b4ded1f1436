//! Fixed-size rows, read straight from the mapped file.

use bytemuck::{Pod, Zeroable};
use inquest_evidence::Vote;
use inquest_syntax::UnitKind;

/// A string in the shard's pool.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub struct Text {
    pub offset: u32,
    pub length: u32,
}

/// Where some compressed bytes lie in a shard. An outline is packed in its own way, and the rest with LZ4, which
/// decodes faster than a regex scans.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub struct Blob {
    pub offset: u32,
    pub packed: u32,
    pub length: u32,
    pub checksum: u32,
}

/// What a shard stores of one file, in a fixed number of bytes.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub struct FileRow {
    pub size: u64,
    pub modified: u64,
    /// Identifies the plugins and the rules that read it.
    pub parser: u64,
    /// As in [`inquest_evidence::FileStamp`].
    pub identity: u64,
    /// All zero when the file was not read.
    pub sha256: [u8; 32],
    pub md5: [u8; 16],
    pub text: Blob,
    pub outline: Blob,
    /// Apart from the outline, because multisect needs only these.
    pub comments: Blob,
    pub path: Text,
    pub language: Text,
    pub encoding: Text,
    pub reason: Text,
    pub lines: u32,
    pub first_unit: u32,
    pub units: u32,
    /// For a member: how much of its path names the archive on disk.
    pub archive: u32,
    pub status: u8,
    pub labels: u8,
    pub form: u8,
    /// With the last two, its [`Vote`].
    pub chosen_encoding: u8,
    pub caveats: u16,
    pub rival_encodings: u8,
    pub weight_of_vote: u8,
}

impl FileRow {
    pub fn vote(&self) -> Vote {
        Vote { choice: self.chosen_encoding, rivals: self.rival_encodings, weight: self.weight_of_vote }
    }

    pub fn set_vote(&mut self, vote: Vote) {
        self.chosen_encoding = vote.choice;
        self.rival_encodings = vote.rivals;
        self.weight_of_vote = vote.weight;
    }
}

/// Stands for "none" in a row's parent and arity.
pub const NO_PARENT: u32 = u32::MAX;
pub const ANY_NUMBER: u16 = u16::MAX;

/// What a shard stores of one unit, in a fixed number of bytes.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub struct UnitRow {
    /// A hash of the code without its comments and white space.
    pub fingerprint: u64,
    pub name: Text,
    pub qualified: Text,
    pub owner: Text,
    pub file: u32,
    /// Counted from the file's first unit.
    pub parent: u32,
    /// Where the leading comment starts, or else `start`.
    pub lead: u32,
    pub start: u32,
    pub body: u32,
    pub end: u32,
    pub start_line: u32,
    pub end_line: u32,
    /// Words of its own, not counting nested units.
    pub words: u32,
    pub least: u16,
    pub most: u16,
    pub kind: u8,
    pub flags: u8,
    /// Of 255: the share of its own words that stand in strings.
    pub string_share: u8,
    /// Blocks that its own code opens, by indentation, and arithmetic signs in it; up to 255 of each.
    pub blocks: u8,
    pub arithmetic: u8,
    pub spare: [u8; 3],
}

impl UnitRow {
    pub fn kind(&self) -> UnitKind {
        UnitKind::ALL.get(usize::from(self.kind)).copied().unwrap_or(UnitKind::File)
    }
}
