use crate::reader::Part;
use crate::shard::rows::{ANY_NUMBER, UnitRow};
use crate::{FileId, FileRef, Index};
use inquest_evidence::Labels;
use inquest_syntax::{Arity, Span, UnitFlags, UnitKind};

/// A unit's number in one opening of one index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UnitId(pub(crate) u32);

impl UnitId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A handle on one unit of an open index: a function, a class, a section, or the rest of a file.
#[derive(Clone, Copy)]
pub struct UnitRef<'a> {
    pub(crate) index: &'a Index,
    pub(crate) part: &'a Part,
    pub id: UnitId,
}

impl<'a> UnitRef<'a> {
    #[inline]
    fn row(self) -> &'a UnitRow {
        &self.part.shard.units()[(self.id.0 - self.part.first_unit) as usize]
    }

    #[inline]
    pub fn file(self) -> FileRef<'a> {
        FileRef { index: self.index, part: self.part, id: FileId(self.part.first_file + self.row().file) }
    }

    pub fn name(self) -> &'a str {
        self.part.shard.string(self.row().name)
    }

    pub fn qualified(self) -> &'a str {
        self.part.shard.string(self.row().qualified)
    }

    /// The bare name of its class; empty for none.
    pub fn owner(self) -> &'a str {
        self.part.shard.string(self.row().owner)
    }

    #[inline]
    pub fn kind(self) -> UnitKind {
        self.row().kind()
    }

    #[inline]
    pub fn flags(self) -> UnitFlags {
        UnitFlags(self.row().flags)
    }

    /// The unit's bytes, without its leading comment.
    pub fn span(self) -> Span {
        Span::new(self.row().start, self.row().end)
    }

    /// The unit's bytes, with its leading comment.
    pub fn extent(self) -> Span {
        Span::new(self.row().lead, self.row().end)
    }

    pub fn signature(self) -> Span {
        Span::new(self.row().start, self.row().body)
    }

    #[inline]
    pub fn start_line(self) -> u32 {
        self.row().start_line
    }

    #[inline]
    pub fn end_line(self) -> u32 {
        self.row().end_line
    }

    #[inline]
    pub fn lines(self) -> u32 {
        (self.end_line() + 1).saturating_sub(self.start_line())
    }

    pub fn arity(self) -> Arity {
        Arity { least: self.row().least, most: Some(self.row().most).filter(|&most| most != ANY_NUMBER) }
    }

    /// How many words the unit has of its own, not counting nested units.
    #[inline]
    pub fn words(self) -> u32 {
        self.row().words
    }

    /// The share of its words that stand in strings.
    #[inline]
    pub fn string_share(self) -> f32 {
        f32::from(self.row().string_share) / 255.0
    }

    /// How many blocks its own code opens, by indentation. Branches and loops do, in any language.
    #[inline]
    pub fn blocks(self) -> u32 {
        self.row().blocks.into()
    }

    /// How many signs of arithmetic and comparison its own code holds.
    #[inline]
    pub fn arithmetic(self) -> u32 {
        self.row().arithmetic.into()
    }

    /// Equal for units whose own code differs only in comments and white space.
    pub fn fingerprint(self) -> u64 {
        self.row().fingerprint
    }

    #[inline]
    pub fn parent(self) -> Option<Self> {
        self.file().units().nth(self.row().parent as usize).filter(|parent| parent.id < self.id)
    }

    /// Itself, then each unit around it, out to the file.
    pub fn and_ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |unit| unit.parent())
    }

    #[inline]
    pub fn is_test(self) -> bool {
        self.flags().has(UnitFlags::TEST) || self.file().labels().has(Labels::TEST)
    }

    /// Orders units the same way however the index was built.
    pub fn position(self) -> (&'a str, UnitId) {
        (self.file().path(), self.id)
    }
}
