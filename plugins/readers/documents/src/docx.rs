//! A Word document as it reads with all its tracked changes accepted.

mod numbering;

use std::collections::BTreeMap;
use std::mem::take;

use crate::fields::{Fields, Instruction};
use crate::package::Package;
use crate::symbol_font;
use crate::transcript::Transcript;
use crate::xml::Node;
use numbering::Numbering;

/// The body, and then what stands around it.
const PARTS: [&str; 6] = ["document", "footnotes", "endnotes", "comments", "header", "footer"];

pub fn text(package: &mut Package) -> Result<String, String> {
    let rank = |name: &str| {
        let stem = name.strip_prefix("word/")?.strip_suffix(".xml")?.trim_end_matches(|c: char| c.is_ascii_digit());
        PARTS.iter().position(|part| *part == stem)
    };
    let mut parts: Vec<_> = package.names().into_iter().filter_map(|name| Some((rank(&name)?, name))).collect();
    parts.sort();
    let Some(((0, body), others)) = parts.split_first() else {
        return Err("it is no document of Office or OpenDocument; if it is a zip, give it the ending .zip".into());
    };
    let numbering = Numbering::new(&package.tree("word/numbering.xml")?, &package.tree("word/styles.xml")?);
    let mut transcript = transcribe(&package.tree(body)?, &numbering);
    for (_, name) in others {
        transcript.set_aside(transcribe(&package.tree(name)?, &numbering));
    }
    Ok(transcript.into_text())
}

fn transcribe(part: &Node, numbering: &Numbering) -> Transcript {
    let mut walk = Walk { numbering: numbering.clone(), ..Walk::default() };
    walk.visit(part);
    if walk.lacked_bookmark || walk.is_renumbered {
        // A cross-reference may point ahead, to a number that is known only now.
        let Walk { bookmarks, is_renumbered, .. } = walk;
        walk = Walk { numbering: numbering.clone(), bookmarks, is_renumbered, ..Walk::default() };
        walk.visit(part);
    }
    if !walk.line.is_empty() {
        walk.transcript.add_paragraph("", &walk.line);
    }
    walk.transcript
}

/// What a cross-reference may show of the place that it points to.
#[derive(Default)]
struct Bookmark {
    label: String,
    text: String,
}

/// A field whose end is still to come.
#[derive(Default)]
struct OpenField {
    instruction: String,
    /// None until the instruction has ended.
    result: Option<String>,
}

#[derive(Default)]
struct Walk {
    transcript: Transcript,
    numbering: Numbering,
    fields: Fields,
    /// The paragraph so far: its number, its text, and the text that is deleted or hidden.
    label: String,
    line: String,
    struck: String,
    open_fields: Vec<OpenField>,
    bookmarks: BTreeMap<String, Bookmark>,
    /// The name of each bookmark of this paragraph that has not ended, and where it starts, by its id.
    open_bookmarks: BTreeMap<String, (String, usize)>,
    lacked_bookmark: bool,
    /// Whether tracked changes add or remove paragraphs, so that the saved cross-references may be out of date.
    is_renumbered: bool,
}

impl Walk {
    fn visit(&mut self, node: &Node) {
        match &*node.name {
            // A paragraph's properties list tab stops, and a fallback repeats a drawing's text.
            "pPr" | "Fallback" => {}
            "del" | "moveFrom" => self.strike(node),
            "r" if node.child("rPr").is_some_and(|format| is_on(format, "vanish")) => self.strike(node),
            "tr" if node.child("trPr").is_some_and(|format| is_on(format, "del")) => self.strike(node),
            "p" => self.paragraph(node),
            "txbxContent" => self.text_box(node),
            "t" => self.write(&node.inner_text()),
            "br" | "cr" => self.write("\n"),
            "tab" | "ptab" => self.write("\t"),
            "noBreakHyphen" => self.write("-"),
            "sym" => self.write(&symbol(node).unwrap_or(char::REPLACEMENT_CHARACTER).to_string()),
            "instrText" => self.instruct(&node.inner_text()),
            "fldChar" => self.mark_field(node.attribute("fldCharType").unwrap_or_default()),
            "fldSimple" => {
                self.mark_field("begin");
                self.instruct(node.attribute("instr").unwrap_or_default());
                self.mark_field("separate");
                self.visit_children(node);
                self.mark_field("end");
            }
            "bookmarkStart" => self.start_bookmark(node),
            "bookmarkEnd" => self.end_bookmark(node.attribute("id").unwrap_or_default()),
            _ => self.visit_children(node),
        }
    }

    fn visit_children(&mut self, node: &Node) {
        for child in &node.children {
            self.visit(child);
        }
    }

    fn paragraph(&mut self, node: &Node) {
        let format = node.child("pPr");
        let mark = format.and_then(|format| format.child("rPr"));
        let is_marked = |changes: &[&str]| mark.is_some_and(|mark| changes.iter().any(|change| is_on(mark, change)));
        self.is_renumbered |= is_marked(&["ins", "del", "moveFrom", "moveTo"]);
        if is_marked(&["del", "moveFrom", "vanish"]) {
            // Without its mark, it has no number and runs on into the next paragraph.
            self.visit_children(node);
            self.struck.push('\n');
            return;
        }
        self.label = self.numbering.label(format);
        self.visit_children(node);
        for id in Vec::from_iter(self.open_bookmarks.keys().cloned()) {
            self.end_bookmark(&id);
        }
        self.transcript.add_paragraph(&take(&mut self.label), &take(&mut self.line));
        self.transcript.add_aside(&take(&mut self.struck));
    }

    /// Its paragraphs come before the one that it is anchored in.
    fn text_box(&mut self, node: &Node) {
        let anchor = (take(&mut self.label), take(&mut self.line));
        self.visit_children(node);
        (self.label, self.line) = anchor;
    }

    fn strike(&mut self, node: &Node) {
        match &*node.name {
            "t" | "delText" => self.struck += &node.inner_text(),
            "p" | "br" => self.struck.push('\n'),
            _ => {}
        }
        for child in &node.children {
            self.strike(child);
        }
    }

    fn write(&mut self, text: &str) {
        self.line += text;
        if let Some(OpenField { result: Some(result), .. }) = self.open_fields.last_mut() {
            *result += text;
        }
    }

    fn instruct(&mut self, text: &str) {
        if let Some(field) = self.open_fields.last_mut() {
            field.instruction += text;
        }
    }

    fn mark_field(&mut self, mark: &str) {
        match (mark, self.open_fields.last_mut()) {
            ("begin", _) => self.open_fields.push(OpenField::default()),
            ("separate", Some(field)) => field.result = Some(String::new()),
            ("end", Some(field)) => {
                let field = take(field);
                self.open_fields.pop();
                // A field inside another's instruction shows nothing of its own.
                if let Some(result) = self.better_result(&field)
                    && self.open_fields.last().is_none_or(|outer| outer.result.is_some())
                {
                    let saved = field.result.unwrap_or_default();
                    self.line.truncate(self.line.strip_suffix(&saved).map_or(self.line.len(), str::len));
                    self.write(&result);
                }
            }
            _ => {}
        }
    }

    /// What a field shows, if the file does not say or is out of date.
    fn better_result(&mut self, field: &OpenField) -> Option<String> {
        let instruction = Instruction::parse(&field.instruction);
        let saved = field.result.as_deref().unwrap_or_default();
        if instruction.is("REF") {
            return self.cross_reference(&instruction, saved);
        }
        if instruction.is("LISTNUM")
            && let Some(label) = self.numbering.field_label(&instruction)
        {
            return saved.trim().is_empty().then_some(label);
        }
        self.fields.count(&instruction, saved)
    }

    fn cross_reference(&mut self, instruction: &Instruction, saved: &str) -> Option<String> {
        // Word puts a mark of direction before the number.
        let saved = saved.trim_matches([' ', '\u{200e}']);
        let Some(bookmark) = self.bookmarks.get(instruction.subject()?) else {
            self.lacked_bookmark |= saved.is_empty();
            return None;
        };
        let wants_number = ["\\r", "\\n", "\\w"].iter().any(|switch| instruction.has(switch));
        let current = if wants_number { bookmark.label.trim_end_matches('.') } else { &bookmark.text };
        let is_stale = self.is_renumbered && saved.parse::<u32>().is_ok() && current.parse::<u32>().is_ok();
        (saved.is_empty() || is_stale).then(|| current.to_owned())
    }

    fn start_bookmark(&mut self, node: &Node) {
        if let (Some(id), Some(name)) = (node.attribute("id"), node.attribute("name")) {
            self.open_bookmarks.insert(id.to_owned(), (name.to_owned(), self.line.len()));
        }
    }

    fn end_bookmark(&mut self, id: &str) {
        let Some((name, start)) = self.open_bookmarks.remove(id) else { return };
        let text = self.line.get(start..).unwrap_or_default().to_owned();
        self.bookmarks.insert(name, Bookmark { label: self.label.clone(), text });
    }
}

/// Whether a property is there and not switched off.
fn is_on(format: &Node, property: &str) -> bool {
    format.child(property).is_some_and(|node| !matches!(node.attribute("val"), Some("0" | "false" | "off")))
}

fn symbol(node: &Node) -> Option<char> {
    let [_, code] = u16::from_str_radix(node.attribute("char")?, 16).ok()?.to_be_bytes();
    (node.attribute("font")? == "Symbol").then(|| symbol_font::character(code))
}
