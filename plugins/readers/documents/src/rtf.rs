//! An RTF file as it reads with all its tracked changes accepted.

mod characters;
mod numbering;
mod syntax;

use crate::fields::{Fields, Instruction};
use crate::transcript::Transcript;
use characters::{CodePages, Letters};
use numbering::Numbering;
use syntax::{Group, Item};

pub fn text(bytes: &[u8]) -> Result<String, String> {
    let document = syntax::parse(bytes)?;
    let code_pages = CodePages::new(&document);
    let mut walk = Walk::new(&code_pages);
    walk.numbering = Numbering::new(&document);
    walk.visit_items(&document, Format::default());
    Ok(walk.finish().into_text())
}

/// What control words have set. It lasts until the end of their group.
#[derive(Clone, Copy, Default)]
struct Format {
    font: Option<i32>,
    is_deleted: bool,
    is_hidden: bool,
    /// How many characters follow each `\u` for readers that know no Unicode: one, unless the file says otherwise.
    stand_ins: Option<usize>,
    list: Option<i32>,
    depth: usize,
}

impl Format {
    fn apply(&mut self, control: &str, number: Option<i32>) {
        let count = number.and_then(|number| usize::try_from(number).ok());
        match control {
            "f" => self.font = number,
            "deleted" | "mvf" => self.is_deleted = number != Some(0),
            "v" => self.is_hidden = number != Some(0),
            "plain" => *self = Self { font: None, is_deleted: false, is_hidden: false, ..*self },
            "uc" => self.stand_ins = count,
            "ls" => self.list = number,
            "ilvl" => self.depth = count.unwrap_or(0),
            "pard" => *self = Self { list: None, depth: 0, ..*self },
            _ => {}
        }
    }

    fn is_struck(&self) -> bool {
        self.is_deleted || self.is_hidden
    }
}

struct Walk<'a> {
    code_pages: &'a CodePages,
    numbering: Numbering,
    fields: Fields,
    transcript: Transcript,
    /// The paragraph so far: the label that was saved with it, its text, and the text that is deleted or hidden.
    saved_label: Option<String>,
    line: Letters,
    struck: Letters,
    /// The format of its first text that is in a list.
    listed: Format,
}

impl<'a> Walk<'a> {
    fn new(code_pages: &'a CodePages) -> Self {
        Self {
            code_pages,
            numbering: Numbering::default(),
            fields: Fields::default(),
            transcript: Transcript::default(),
            saved_label: None,
            line: Letters::default(),
            struck: Letters::default(),
            listed: Format::default(),
        }
    }

    /// The last paragraph needs no `\par`.
    fn finish(mut self) -> Transcript {
        let rest = self.line.take();
        if !rest.is_empty() {
            self.line.add_text(&rest);
            self.end_paragraph(self.listed);
        }
        self.transcript.add_aside(&self.struck.take());
        self.transcript
    }

    fn visit_group(&mut self, group: &Group, format: Format) {
        match group.name() {
            "listtext" | "pntext" => self.saved_label = Some(self.text_of(group, format)),
            "field" => self.field(group, format),
            "header" | "headerl" | "headerr" | "headerf" | "footer" | "footerl" | "footerr" | "footerf"
            | "footnote" | "annotation" | "atnauthor" | "title" | "subject" | "author" | "operator" | "company"
            | "manager" | "keywords" | "doccomm" | "comment" | "propname" | "staticval" => {
                let aside = self.apart(group, format);
                self.transcript.set_aside(aside);
            }
            "pict" => self.transcript.add_aside("A picture was not read"),
            "objdata" => self.transcript.add_aside("An embedded object was not read"),
            // Tables of settings, and copies of text for older readers.
            "fonttbl" | "colortbl" | "stylesheet" | "listtable" | "listoverridetable" | "revtbl" | "pn" | "sp"
            | "shprslt" | "nonshppict" | "nonesttables" | "mmathPict" | "xe" | "tc" => {}
            // These hold text boxes, formulas, pictures and the document's properties.
            "shpinst" | "do" | "moMath" | "moMathPara" | "shppict" | "userprops" => self.visit_items(group, format),
            _ if group.is_optional() => {}
            _ => self.visit_items(group, format),
        }
    }

    fn visit_items(&mut self, group: &Group, mut format: Format) {
        let mut stand_ins_left = 0;
        for item in &group.0 {
            let code_page = self.code_pages.of_font(format.font);
            let skipped = std::mem::take(&mut stand_ins_left);
            match *item {
                Item::Group(ref inner) => self.visit_group(inner, format),
                Item::Text(bytes) => {
                    stand_ins_left = skipped - skipped.min(bytes.len());
                    self.letters(format).add_bytes(bytes.get(skipped..).unwrap_or_default(), code_page);
                }
                Item::Byte(_) if skipped > 0 => stand_ins_left = skipped - 1,
                Item::Byte(byte) => self.letters(format).add_bytes(&[byte], code_page),
                Item::Control("u", Some(number)) => {
                    self.letters(format).add_escape(number, code_page);
                    stand_ins_left = format.stand_ins.unwrap_or(1);
                }
                Item::Control("par" | "sect" | "cell" | "nestcell", _) if format.is_struck() => {
                    // Without its mark, a paragraph has no number and runs on into the next.
                    self.saved_label = None;
                    self.struck.add_text("\n");
                }
                Item::Control("par" | "sect" | "cell" | "nestcell", _) => self.end_paragraph(format),
                Item::Control(control, number) => match characters::named(control) {
                    Some(text) => self.letters(format).add_text(text),
                    None => format.apply(control, number),
                },
            }
        }
    }

    /// Where text in this format goes.
    fn letters(&mut self, format: Format) -> &mut Letters {
        if format.is_struck() {
            return &mut self.struck;
        }
        if self.listed.list.is_none() {
            self.listed = format;
        }
        &mut self.line
    }

    fn end_paragraph(&mut self, format: Format) {
        let counted = format.list.map(|list| self.numbering.label(list, format.depth));
        let label = self.saved_label.take().or(counted).unwrap_or_default();
        // Word's second bullet is the letter "o".
        let is_bullet = label.trim() == "o" || !label.contains(|letter: char| letter.is_ascii_alphanumeric());
        self.transcript.add_paragraph(if is_bullet { "" } else { &label }, &self.line.take());
        self.transcript.add_aside(&self.struck.take());
        self.listed = Format::default();
    }

    fn field(&mut self, field: &Group, format: Format) {
        let code: String = field.groups("fldinst").map(|group| self.text_of(group, format)).collect();
        let instruction = Instruction::parse(&code);
        if instruction.is("HYPERLINK") {
            self.transcript.add_aside(&code);
        }
        let saved: String = field.groups("fldrslt").map(Group::raw_text).collect();
        if let Some(number) = self.fields.count(&instruction, &saved) {
            self.letters(format).add_text(&number);
        }
        self.visit_items(field, format);
    }

    /// Reads a group that is no part of the current paragraph.
    fn apart(&self, group: &Group, format: Format) -> Transcript {
        let mut walk = Walk::new(self.code_pages);
        walk.visit_items(group, format);
        walk.finish()
    }

    fn text_of(&self, group: &Group, format: Format) -> String {
        let mut walk = Walk::new(self.code_pages);
        walk.visit_items(group, format);
        walk.line.take()
    }
}
