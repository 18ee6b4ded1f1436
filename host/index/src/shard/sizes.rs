//! What ranking needs of every unit and file, apart from their rows: a query then reads a seventh as many pages.

use super::rows::{FileRow, NO_PARENT, UnitRow};
use crate::Status;
use bytemuck::{Pod, Zeroable};
use inquest_syntax::UnitKind;

/// The few numbers that ranking needs of every unit.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub struct UnitSize {
    /// A function's include those of the functions directly inside it.
    pub words: u32,
    /// Rows of the shard.
    pub file: u32,
    outer_function: u32,
}

/// The few counts and labels that ranking needs of every file.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub struct FileSize {
    pub(crate) first_unit: u32,
    pub units: u32,
    pub words: u32,
    pub functions: u32,
    pub classes: u32,
    /// In its functions.
    pub function_words: u32,
    pub blocks: u32,
    labels: u8,
    is_searchable: u8,
    is_code: u8,
    spare: u8,
}

impl UnitSize {
    /// The row of the function that this one stands directly inside, if there is one.
    pub fn outer_function(self) -> Option<u32> {
        (self.outer_function != NO_PARENT).then_some(self.outer_function)
    }
}

impl FileSize {
    pub fn labels(self) -> inquest_evidence::Labels {
        inquest_evidence::Labels(self.labels)
    }

    pub fn is_searchable(self) -> bool {
        self.is_searchable != 0
    }

    /// Whether the file has no word and defines nothing.
    pub fn is_blank(self) -> bool {
        self.words == 0 && self.units <= 1
    }

    /// Whether the file was parsed, and is no document.
    pub fn is_code(self) -> bool {
        self.is_code != 0
    }
}

pub(super) fn of(files: &[FileRow], units: &[UnitRow]) -> (Vec<FileSize>, Vec<UnitSize>) {
    let file_size = |row: &FileRow| FileSize {
        first_unit: row.first_unit,
        units: row.units,
        labels: row.labels,
        is_searchable: (row.status <= Status::Text as u8).into(),
        is_code: (row.status <= Status::Partial as u8).into(),
        ..Default::default()
    };
    let mut file_sizes = Vec::from_iter(files.iter().map(file_size));
    let mut unit_sizes = Vec::<UnitSize>::new();
    for unit in units {
        let file = &mut file_sizes[unit.file as usize];
        let kind = unit.kind();
        let parent = (unit.parent != NO_PARENT).then(|| file.first_unit + unit.parent);
        let outer = parent.filter(|&parent| kind.is_function() && units[parent as usize].kind().is_function());
        if let Some(outer) = outer {
            unit_sizes[outer as usize].words += unit.words;
        }
        unit_sizes.push(UnitSize { words: unit.words, file: unit.file, outer_function: outer.unwrap_or(NO_PARENT) });
        file.words += unit.words;
        file.is_code &= u8::from(kind != UnitKind::Section);
        file.classes += u32::from(kind.is_class());
        if kind.is_function() {
            file.functions += 1;
            file.function_words += unit.words;
            file.blocks += u32::from(unit.blocks);
        }
    }
    (file_sizes, unit_sizes)
}
