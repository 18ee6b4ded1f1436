use crate::reader::Part;
use crate::shard::rows::FileRow;
use crate::{Error, FileSize, Index, Result, Status, UnitId, UnitRef, outline};
use inquest_evidence::{Caveat, Caveats, Digests, FileStamp, Labels};
use inquest_syntax::{Import, Outline, Span};

/// A file with a longer line is not parsed, and a result gives no more of one.
pub const LONGEST_LINE: usize = 4 << 20;

/// A file's name, without its folder or any extension.
pub fn stem_of(path: &str) -> &str {
    let name = path.rsplit('/').next().unwrap_or(path);
    name.split_once('.').filter(|(stem, _)| !stem.is_empty()).map_or(name, |(stem, _)| stem)
}

/// A file's number in one opening of one index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub(crate) u32);

impl FileId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Whether a file is plain, an archive or a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Plain,
    /// Its members are files of their own.
    Archive,
    /// A reader has given its text.
    Document,
}

/// A handle on one file of an open index, through which its text, outline and units are read.
#[derive(Clone, Copy)]
pub struct FileRef<'a> {
    pub(crate) index: &'a Index,
    pub(crate) part: &'a Part,
    pub id: FileId,
}

impl<'a> FileRef<'a> {
    #[inline]
    pub(crate) fn row(self) -> &'a FileRow {
        &self.part.shard.files()[(self.id.0 - self.part.first_file) as usize]
    }

    #[inline]
    pub fn sizes(self) -> FileSize {
        self.part.shard.file_sizes()[(self.id.0 - self.part.first_file) as usize]
    }

    /// The numbers of its units.
    #[inline]
    pub fn unit_numbers(self) -> std::ops::Range<usize> {
        let first = (self.part.first_unit + self.sizes().first_unit) as usize;
        first..first + self.sizes().units as usize
    }

    #[inline]
    pub fn index(self) -> &'a Index {
        self.index
    }

    pub fn path(self) -> &'a str {
        self.part.path((self.id.0 - self.part.first_file) as usize)
    }

    /// The archive on disk that the file comes from, if it is a member of one.
    pub fn archive(self) -> Option<&'a str> {
        self.path().get(..self.part.prefix + self.row().archive as usize).filter(|_| self.row().archive > 0)
    }

    /// The path of the file on disk: its own, or else its archive's.
    pub fn on_disk(self) -> &'a str {
        self.archive().unwrap_or(self.path())
    }

    pub fn form(self) -> Form {
        [Form::Plain, Form::Archive, Form::Document].get(usize::from(self.row().form)).copied().unwrap_or(Form::Plain)
    }

    /// When the file was last modified, in nanoseconds since 1970.
    pub fn modified(self) -> u64 {
        self.row().modified
    }

    /// Whether a file on disk is, by all outward signs, the one that was read.
    pub fn has_stamp(self, stamp: FileStamp) -> bool {
        (self.size(), self.modified(), self.row().identity) == (stamp.size, stamp.modified, stamp.identity)
            && stamp.touched <= self.index.manifest().built
    }

    pub fn digests(self) -> Option<Digests> {
        self.sha256().map(|&sha256| Digests { md5: self.row().md5, sha256 })
    }

    /// The name of the file's language, or an empty string if it has none.
    pub fn language(self) -> &'a str {
        self.part.shard.string(self.row().language)
    }

    pub fn encoding(self) -> &'a str {
        self.part.shard.string(self.row().encoding)
    }

    pub fn status(self) -> Status {
        Status::ALL.get(usize::from(self.row().status)).copied().unwrap_or(Status::Skipped)
    }

    /// Why it is not simply parsed.
    pub fn reason(self) -> &'a str {
        self.part.shard.string(self.row().reason)
    }

    pub fn caveats(self) -> Caveats {
        Caveats(self.row().caveats)
    }

    /// It stands for a bare git repository, whose own files are listed too.
    pub fn is_folder(self) -> bool {
        self.form() == Form::Archive && self.size() == 0 && self.archive().is_none()
    }

    /// When it was last modified, as RFC 3339 spells a time. It has no `Z` where a zip gives only a local time.
    pub fn date(self) -> Option<String> {
        let date = (self.modified() > 0).then(|| inquest_console::rfc3339(self.modified()))?;
        Some(if self.caveats().has(Caveat::LocalTime) { date.replace('Z', "") } else { date })
    }

    /// A parser has read it. A file may have a language, and no parser.
    pub fn has_structure(self) -> bool {
        self.status() <= Status::Partial
    }

    #[inline]
    pub fn labels(self) -> Labels {
        self.sizes().labels()
    }

    /// The file's size on disk, in bytes.
    pub fn size(self) -> u64 {
        self.row().size
    }

    #[inline]
    pub fn lines(self) -> u32 {
        self.row().lines
    }

    pub fn sha256(self) -> Option<&'a [u8; 32]> {
        Some(&self.row().sha256).filter(|digest| **digest != [0; 32])
    }

    /// The stored text, as bytes: a search need not pay for checking that they are UTF-8.
    pub fn bytes(self) -> Result<Vec<u8>> {
        self.part.shard.blob(&self.row().text)
    }

    pub fn text(self) -> Result<String> {
        String::from_utf8(self.bytes()?).map_err(|error| Error::damaged(&self.part.shard.path, error))
    }

    /// The file's structure, without the comments, which [`FileRef::comments`] gives. Its units are this file's, after
    /// the first.
    pub fn outline(self) -> Result<Outline> {
        self.unpacked(outline::unpack)
    }

    /// The file's imports, which are quicker to read than its whole outline.
    pub fn imports(self) -> Result<Vec<Import>> {
        self.unpacked(outline::imports)
    }

    fn unpacked<T: Default>(self, unpack: fn(&[u8], u32) -> Option<T>) -> Result<T> {
        let shard = &self.part.shard;
        let blob = &self.row().outline;
        if blob.length == 0 {
            return Ok(T::default());
        }
        unpack(shard.packed(blob)?, blob.length).ok_or_else(|| Error::damaged(&shard.path, "an outline cannot be read"))
    }

    pub fn comments(self) -> Result<Vec<Span>> {
        match self.part.shard.blob(&self.row().comments)?.as_slice() {
            [] => Ok(Vec::new()),
            bytes => postcard::from_bytes(bytes).map_err(|error| Error::damaged(&self.part.shard.path, error)),
        }
    }

    /// The file's units in text order, outer ones first. The first stands for the file itself; a file without text has
    /// none.
    #[inline]
    pub fn units(self) -> impl DoubleEndedIterator<Item = UnitRef<'a>> + ExactSizeIterator + Clone {
        self.unit_numbers().map(move |id| UnitRef { index: self.index, part: self.part, id: UnitId(id as u32) })
    }

    /// The innermost unit whose text or leading comment holds a byte.
    pub fn unit_at(self, offset: u32) -> Option<UnitRef<'a>> {
        let rows = self.part.shard.units().get(self.row().first_unit as usize..)?.get(..self.row().units as usize)?;
        let last_begun = self.units().nth(rows.partition_point(|row| row.lead <= offset).checked_sub(1)?)?;
        last_begun.and_ancestors().find(|unit| unit.extent().holds(offset))
    }

    /// The innermost function whose own lines hold a byte.
    pub fn function_at(self, offset: u32) -> Option<UnitRef<'a>> {
        self.unit_at(offset)?.and_ancestors().find(|unit| unit.kind().is_function() && unit.span().holds(offset))
    }
}
