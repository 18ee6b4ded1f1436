//! What the styles of an OpenDocument text say about its lists.

use std::collections::BTreeMap;

use super::depth;
use crate::lists::{Format, LEVELS, Level};
use crate::xml::Node;

/// Styles may inherit from each other in a circle.
const LONGEST_ANCESTRY: usize = 32;

/// The list styles of a document, and the paragraph styles that name them.
#[derive(Default)]
pub struct Styles {
    lists: BTreeMap<String, Vec<Level>>,
    parents: BTreeMap<String, String>,
    list_of_paragraph: BTreeMap<String, String>,
    /// How headings are numbered.
    pub outline: Vec<Level>,
}

impl Styles {
    /// Of two styles with one name, that of the later file counts.
    pub fn new(files: &[&Node]) -> Self {
        let mut styles = Self::default();
        let groups = files.iter().flat_map(|file| file.all("styles").chain(file.all("automatic-styles")));
        for node in groups.flat_map(|group| &group.children) {
            let name = node.attribute("name").unwrap_or_default();
            let link = |attribute| node.attribute(attribute).map(|other| (name.to_owned(), other.to_owned()));
            match &*node.name {
                "list-style" => {
                    styles.lists.insert(name.to_owned(), levels(node));
                }
                "outline-style" => styles.outline = levels(node),
                "style" => {
                    styles.parents.extend(link("parent-style-name"));
                    styles.list_of_paragraph.extend(link("list-style-name"));
                }
                _ => {}
            }
        }
        styles
    }

    /// The levels of a list's own style, or else of the one that its paragraph's style names.
    pub fn levels(&self, list_style: Option<&str>, paragraph_style: Option<&str>) -> &[Level] {
        let parent = |style: &&str| self.parents.get(*style).map(String::as_str);
        let mut ancestry = std::iter::successors(paragraph_style, parent).take(LONGEST_ANCESTRY);
        let name = list_style.or_else(|| ancestry.find_map(|style| Some(self.list_of_paragraph.get(style)?.as_str())));
        name.and_then(|name| self.lists.get(name)).map_or(&[], Vec::as_slice)
    }
}

fn levels(style: &Node) -> Vec<Level> {
    let mut levels = Level::unnumbered();
    for node in style.all("list-level-style-number").chain(style.all("outline-level-style")) {
        let depth = depth(node, "level");
        if depth >= LEVELS {
            continue;
        }
        let shown = node.number("display-levels").unwrap_or(1) as usize;
        let first = (depth + 1).saturating_sub(shown);
        let numbers: Vec<String> = (first..=depth).map(|depth| format!("%{}", depth + 1)).collect();
        let text = |attribute| node.attribute(attribute).unwrap_or_default();
        let template = format!("{}{}{}", text("num-prefix"), numbers.join("."), text("num-suffix"));
        let start = node.number("start-value").unwrap_or(1);
        levels[depth] = Level { start, ..Level::new(Format::like(text("num-format")), &template) };
    }
    levels
}
