//! An OpenDocument text as it reads with all its tracked changes accepted.

mod styles;

use std::collections::BTreeMap;

use crate::lists::Counter;
use crate::package::Package;
use crate::transcript::Transcript;
use crate::xml::{self, Node};
use styles::Styles;

pub const CONTENT: &str = "content.xml";
const STYLES: &str = "styles.xml";
/// Besides those two, these files say only how the document is packed and shown.
const MACHINERY: [&str; 7] = [
    "mimetype",
    "settings.xml",
    "manifest.rdf",
    "layout-cache",
    "META-INF/manifest.xml",
    "Thumbnails/",
    "Configurations2/",
];
const LONGEST_SPACE: u32 = 1000;

pub fn text(package: &mut Package) -> Result<String, String> {
    let content = package.tree(CONTENT)?;
    let common = package.tree(STYLES)?;
    let styles = Styles::new(&[&common, &content]);
    let mut transcript = transcribe(&content, &styles);
    if let Some(pages) = common.child("master-styles") {
        transcript.set_aside(transcribe(pages, &styles));
    }
    // Macros and embedded documents may be evidence too.
    for name in package.names() {
        if name == CONTENT || name == STYLES || MACHINERY.iter().any(|start| name.starts_with(start)) {
            continue;
        }
        let bytes = package.bytes(&name)?;
        match (xml::parse(&bytes), str::from_utf8(&bytes)) {
            (Ok(tree), _) if tree.descendant("p").is_some() => transcript.set_aside(transcribe(&tree, &styles)),
            (Ok(tree), _) => add_runs(&tree, &mut transcript),
            (_, Ok(text)) => transcript.add_aside(text),
            _ => transcript.add_aside(&format!("{name} is not text, and was not read")),
        }
    }
    Ok(transcript.into_text())
}

fn add_runs(node: &Node, transcript: &mut Transcript) {
    if node.children.iter().all(|child| child.name.is_empty()) {
        transcript.add_aside(&node.inner_text());
        return;
    }
    for child in &node.children {
        add_runs(child, transcript);
    }
}

fn transcribe(node: &Node, styles: &Styles) -> Transcript {
    let mut walk = Walk {
        styles,
        transcript: Transcript::default(),
        counters: Vec::new(),
        counter_by_id: BTreeMap::new(),
        counter_by_style: BTreeMap::new(),
        headings: Counter::default(),
    };
    walk.visit_children(node);
    walk.transcript
}

/// Where in which list an item is.
#[derive(Clone, Copy)]
struct Place<'a> {
    counter: usize,
    depth: usize,
    style: Option<&'a str>,
}

struct Walk<'a> {
    styles: &'a Styles,
    transcript: Transcript,
    /// A list shares its counter with the one that it continues, which it names or which has its style.
    counters: Vec<Counter>,
    counter_by_id: BTreeMap<&'a str, usize>,
    counter_by_style: BTreeMap<Option<&'a str>, usize>,
    headings: Counter,
}

impl<'a> Walk<'a> {
    fn visit(&mut self, node: &'a Node) {
        match &*node.name {
            "p" => self.paragraph("", node),
            "h" => {
                let is_numbered = node.attribute("is-list-header") != Some("true");
                let depth = depth(node, "outline-level");
                let label = is_numbered.then(|| self.headings.advance(&self.styles.outline, depth));
                self.paragraph(&label.unwrap_or_default(), node);
            }
            "list" => {
                let place = self.open_list(node);
                self.list(node, place);
            }
            "numbered-paragraph" => {
                let id = node.attribute("list-id").unwrap_or_default();
                let counter = self.counter_by_id.get(id).copied().unwrap_or_else(|| self.new_counter());
                self.counter_by_id.insert(id, counter);
                self.item(node, Place { counter, depth: depth(node, "level"), style: node.attribute("style-name") });
            }
            "tracked-changes" | "annotation" | "note" => self.transcript.set_aside(transcribe(node, self.styles)),
            _ => self.visit_children(node),
        }
    }

    fn visit_children(&mut self, node: &'a Node) {
        for child in &node.children {
            self.visit(child);
        }
    }

    fn new_counter(&mut self) -> usize {
        self.counters.push(Counter::default());
        self.counters.len() - 1
    }

    fn open_list(&mut self, node: &'a Node) -> Place<'a> {
        let style = node.attribute("style-name");
        let continued = match node.attribute("continue-list") {
            Some(id) => self.counter_by_id.get(id),
            None => self.counter_by_style.get(&style).filter(|_| node.attribute("continue-numbering") == Some("true")),
        };
        let counter = continued.copied().unwrap_or_else(|| self.new_counter());
        self.counter_by_id.extend(node.attribute("id").map(|id| (id, counter)));
        self.counter_by_style.insert(style, counter);
        Place { counter, depth: 0, style }
    }

    fn list(&mut self, node: &'a Node, place: Place<'a>) {
        for item in &node.children {
            self.item(item, Place { style: item.attribute("style-override").or(place.style), ..place });
        }
    }

    fn item(&mut self, item: &'a Node, place: Place<'a>) {
        if let Some(start) = item.number("start-value") {
            self.counters[place.counter].restart(place.depth, start);
        }
        // Only a paragraph that opens the item has a number.
        let mut is_due = &*item.name != "list-header";
        for child in &item.children {
            match &*child.name {
                "p" | "h" if is_due => {
                    let levels = self.styles.levels(place.style, child.attribute("style-name"));
                    let label = self.counters[place.counter].advance(levels, place.depth);
                    self.paragraph(&label, child);
                }
                "p" | "h" => self.paragraph("", child),
                "list" => {
                    let style = child.attribute("style-name").or(place.style);
                    self.list(child, Place { depth: place.depth + 1, style, ..place });
                }
                _ => continue,
            }
            is_due = false;
        }
    }

    fn paragraph(&mut self, label: &str, node: &'a Node) {
        let mut line = String::new();
        self.add_inline(node, &mut line);
        self.transcript.add_paragraph(label, &line);
    }

    fn add_inline(&mut self, node: &'a Node, line: &mut String) {
        for child in &node.children {
            match &*child.name {
                "" => add_text(&child.text, line),
                "s" => *line += &" ".repeat(child.number("c").unwrap_or(1).min(LONGEST_SPACE) as usize),
                "tab" => line.push('\t'),
                "line-break" => line.push('\n'),
                // The label as it was last shown, which is counted anew.
                "number" | "binary-data" => {}
                "title" | "desc" if &*node.name == "frame" => self.transcript.add_aside(&child.inner_text()),
                "p" | "h" | "list" | "annotation" | "note" => self.visit(child),
                _ => self.add_inline(child, line),
            }
        }
    }
}

/// White space in the XML counts as one space, and as none at the start of a paragraph.
fn add_text(text: &str, line: &mut String) {
    for character in text.chars() {
        if !character.is_ascii_whitespace() {
            line.push(character);
        } else if !line.is_empty() && !line.ends_with(' ') {
            line.push(' ');
        }
    }
}

/// OpenDocument counts levels from 1.
fn depth(node: &Node, attribute: &str) -> usize {
    node.number(attribute).unwrap_or(1).saturating_sub(1) as usize
}
