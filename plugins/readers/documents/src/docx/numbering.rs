//! The lists of a Word document, from `numbering.xml` and `styles.xml`.
//!
//! A paragraph, or its style, names a `num`. That names an `abstractNum`, which defines the levels, and may override
//! some. The `num`s of one `abstractNum` share its count, unless they override where it starts.

use std::collections::BTreeMap;

use super::is_on;
use crate::fields::{self, Instruction};
use crate::lists::{Counter, Format, LEVELS, Level};
use crate::xml::Node;

/// Styles may be based on each other in a circle.
const LONGEST_ANCESTRY: usize = 32;

/// The lists of a document, and how far each has come.
#[derive(Clone, Default)]
pub struct Numbering {
    lists: BTreeMap<u32, List>,
    styles: BTreeMap<String, Style>,
    default_style: String,
    /// By `abstractNum`.
    counters: BTreeMap<u32, Counter>,
    /// The list and depth of the last item.
    last: Option<(u32, usize)>,
}

/// A `num`.
#[derive(Clone)]
struct List {
    definition: u32,
    /// What `LISTNUM` fields call it.
    name: String,
    levels: Vec<Level>,
    /// The depths that belong to a paragraph style.
    depth_of_style: BTreeMap<String, usize>,
    /// By depth. Each applies to the first item only.
    restarts: BTreeMap<usize, u32>,
}

#[derive(Clone)]
struct Style {
    parent: Option<String>,
    list: Option<u32>,
    depth: Option<u32>,
}

impl Numbering {
    pub fn new(numbering: &Node, styles: &Node) -> Self {
        let mut this = Self::default();
        for node in styles.all("style") {
            let id = node.attribute("styleId").unwrap_or_default();
            if node.attribute("type") == Some("paragraph") && matches!(node.attribute("default"), Some("1" | "true")) {
                this.default_style = id.to_owned();
            }
            let parent = value(node, "basedOn").map(str::to_owned);
            let (list, depth) = place(node.child("pPr"));
            this.styles.insert(id.to_owned(), Style { parent, list, depth });
        }
        let definitions: BTreeMap<u32, &Node> =
            numbering.all("abstractNum").filter_map(|node| Some((node.number("abstractNumId")?, node))).collect();
        let nums: BTreeMap<u32, &Node> =
            numbering.all("num").filter_map(|node| Some((node.number("numId")?, node))).collect();
        let definition_of = |num: &Node| definitions.get(&number(num, "abstractNumId")?).copied();
        for (&id, num) in &nums {
            let Some(own) = definition_of(num) else { continue };
            // A definition may only point to a list style, whose own list has the levels.
            let style = value(own, "numStyleLink").and_then(|style| this.styles.get(style));
            let linked = style.and_then(|style| definition_of(nums.get(&style.list?)?));
            this.lists.insert(id, List::new(linked.unwrap_or(own), num));
        }
        this
    }

    /// Counts a paragraph that has these properties. The label is empty if it is in no list.
    pub fn label(&mut self, format: Option<&Node>) -> String {
        let Some((id, depth)) = self.place_of(format) else { return String::new() };
        let Some(list) = self.lists.get_mut(&id) else { return String::new() };
        self.last = Some((id, depth));
        let counter = self.counters.entry(list.definition).or_default();
        if let Some(start) = list.restarts.remove(&depth) {
            counter.restart(depth, start);
        }
        counter.advance(&list.levels, depth)
    }

    /// Counts a `LISTNUM` field, if it names one of these lists or continues the last.
    pub fn field_label(&mut self, instruction: &Instruction) -> Option<String> {
        let (id, usual_depth) = match instruction.subject() {
            Some(name) => (*self.lists.iter().find(|(_, list)| list.name.eq_ignore_ascii_case(name))?.0, 0),
            None => self.last?,
        };
        let list = self.lists.get(&id)?;
        let counter = self.counters.entry(list.definition).or_default();
        Some(fields::list_number(instruction, counter, &list.levels, instruction.depth().unwrap_or(usual_depth)))
    }

    /// The list and depth of a paragraph: its own, or else those of the nearest of its styles that has any.
    fn place_of(&self, format: Option<&Node>) -> Option<(u32, usize)> {
        let own_style = format.and_then(|format| value(format, "pStyle")).unwrap_or(&self.default_style);
        let parent = |id: &&str| self.styles.get(*id)?.parent.as_deref();
        let ancestry: Vec<&str> = std::iter::successors(Some(own_style), parent).take(LONGEST_ANCESTRY).collect();
        let (own_list, own_depth) = place(format);
        let id = own_list.or_else(|| ancestry.iter().find_map(|style| self.styles.get(*style)?.list))?;
        let list = self.lists.get(&id)?;
        let depth_by_style = |style: &&str| {
            let stated = || Some(self.styles.get(*style)?.depth? as usize);
            list.depth_of_style.get(*style).copied().or_else(stated)
        };
        let depth = own_depth.map(|depth| depth as usize).or_else(|| ancestry.iter().find_map(depth_by_style));
        Some((id, depth.unwrap_or(0)))
    }
}

impl List {
    fn new(definition: &Node, num: &Node) -> Self {
        let mut list = Self {
            definition: definition.number("abstractNumId").unwrap_or_default(),
            name: value(definition, "name").unwrap_or_default().to_owned(),
            levels: Level::unnumbered(),
            depth_of_style: BTreeMap::new(),
            restarts: BTreeMap::new(),
        };
        let overriding = num.all("lvlOverride").filter_map(|change| change.child("lvl"));
        for node in definition.all("lvl").chain(overriding) {
            let Some(depth) = depth(node) else { continue };
            list.levels[depth] = level(node);
            list.depth_of_style.extend(value(node, "pStyle").map(|style| (style.to_owned(), depth)));
        }
        for change in num.all("lvlOverride") {
            if let (Some(depth), Some(start)) = (depth(change), number(change, "startOverride")) {
                list.levels[depth].start = start;
                list.restarts.insert(depth, start);
            }
        }
        list
    }
}

fn level(node: &Node) -> Level {
    // A custom format stands inside a choice between it and one that older programs know.
    let format = node.descendant("numFmt");
    let format = match format.and_then(|format| format.attribute("val")).unwrap_or_default() {
        "lowerLetter" => Format::LowerLetter,
        "upperLetter" => Format::UpperLetter,
        "lowerRoman" => Format::LowerRoman,
        "upperRoman" => Format::UpperRoman,
        "decimalZero" => Format::Padded(2),
        "bullet" => Format::Bullet,
        "none" => Format::Blank,
        "custom" => Format::like(format.and_then(|format| format.attribute("format")).unwrap_or("1")),
        _ => Format::Decimal,
    };
    Level {
        format,
        start: number(node, "start").unwrap_or(0),
        template: value(node, "lvlText").unwrap_or_default().to_owned(),
        restarted_by: number(node, "lvlRestart").map_or(LEVELS, |levels| levels as usize),
        is_legal: is_on(node, "isLgl"),
    }
}

fn depth(node: &Node) -> Option<usize> {
    node.number("ilvl").map(|depth| depth as usize).filter(|&depth| depth < LEVELS)
}

/// The list and the depth that a paragraph's or a style's properties name.
fn place(format: Option<&Node>) -> (Option<u32>, Option<u32>) {
    let Some(place) = format.and_then(|format| format.child("numPr")) else { return (None, None) };
    (number(place, "numId"), number(place, "ilvl"))
}

fn value<'a>(node: &'a Node, property: &str) -> Option<&'a str> {
    node.child(property)?.attribute("val")
}

fn number(node: &Node, property: &str) -> Option<u32> {
    node.child(property)?.number("val")
}
