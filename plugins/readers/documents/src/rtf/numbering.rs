//! The list tables of an RTF file, which number the paragraphs that were saved without their labels.

use std::collections::BTreeMap;

use super::syntax::{Group, Item};
use crate::lists::{Counter, Format, LEVELS, Level};

/// The lists of a document, and how far each has come.
#[derive(Default)]
pub struct Numbering {
    /// By the number after `\ls`.
    lists: BTreeMap<i32, List>,
    /// By `\listid`.
    counters: BTreeMap<i32, Counter>,
}

struct List {
    definition: i32,
    levels: Vec<Level>,
    /// By depth. Each applies to the first item only.
    restarts: BTreeMap<usize, u32>,
}

impl Numbering {
    pub fn new(document: &Group) -> Self {
        let definitions = document.groups("listtable").flat_map(|table| table.groups("list"));
        let definitions: BTreeMap<_, _> = definitions.filter_map(|it| Some((it.number("listid")?, it))).collect();
        let mut numbering = Self::default();
        for entry in document.groups("listoverridetable").flat_map(|table| table.groups("listoverride")) {
            let Some((id, definition)) = entry.number("ls").zip(entry.number("listid")) else { continue };
            let Some(levels) = definitions.get(&definition) else { continue };
            let levels = levels.groups("listlevel").take(LEVELS).map(level).collect();
            let changes = entry.groups("lfolevel").enumerate();
            let restarts = changes.filter_map(|(depth, change)| Some((depth, start(change)?))).collect();
            numbering.lists.insert(id, List { definition, levels, restarts });
        }
        numbering
    }

    /// Counts a paragraph. The label is empty if there is no such list.
    pub fn label(&mut self, id: i32, depth: usize) -> String {
        let Some(list) = self.lists.get_mut(&id) else { return String::new() };
        let counter = self.counters.entry(list.definition).or_default();
        if let Some(start) = list.restarts.remove(&depth) {
            counter.restart(depth, start);
        }
        counter.advance(&list.levels, depth)
    }
}

fn start(group: &Group) -> Option<u32> {
    u32::try_from(group.number("levelstartat")?).ok()
}

fn level(group: &Group) -> Level {
    let format = match group.number("levelnfc").or(group.number("levelnfcn")) {
        Some(1) => Format::UpperRoman,
        Some(2) => Format::LowerRoman,
        Some(3) => Format::UpperLetter,
        Some(4) => Format::LowerLetter,
        Some(22) => Format::Padded(2),
        Some(23) => Format::Bullet,
        Some(255) => Format::Blank,
        _ => Format::Decimal,
    };
    let template = group.groups("leveltext").next().map(template).unwrap_or_default();
    Level { start: start(group).unwrap_or(1), ..Level::new(format, &template) }
}

/// The first byte is the length, and a byte below 9 stands for the number of that depth.
fn template(text: &Group) -> String {
    let mut bytes = Vec::new();
    for item in &text.0 {
        match *item {
            Item::Byte(byte) => bytes.push(byte),
            Item::Text(run) => bytes.extend(run),
            _ => {}
        }
    }
    let Some((&length, rest)) = bytes.split_first() else { return String::new() };
    let piece = |&byte: &u8| if byte < 9 { format!("%{}", byte + 1) } else { char::from(byte).to_string() };
    rest.iter().take(usize::from(length)).map(piece).collect()
}
