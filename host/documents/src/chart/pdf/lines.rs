//! Breaks paragraphs into lines of a given width, and draws those lines. Lengths are in points.

use crate::chart::layout::{Kind, Paragraph, Style};
use crate::chart::wording::GAP;
use crate::pdf::{Area, BLACK, Document, Face, Lettering, Pen};
use crate::text::{columns_of, without_tabs};

pub const BODY_SIZE: f32 = 10.5;
const NOTE_SIZE: f32 = 9.0;
const CODE_SIZE: f32 = 8.5;
/// A line's height, and its baseline's distance from its top, as multiples of the size of its type.
const LEADING: f32 = 1.2;
const ASCENT: f32 = 0.92;
const PARAGRAPH_GAP: f32 = 3.5;
const CITATION_GAP: f32 = 8.0;
/// In lines.
const SHORT_REMARK: usize = 3;
/// The room for line numbers of up to six digits, and the part of it that parts them from the code.
const GUTTER: f32 = 39.0;
const GUTTER_GAP: f32 = 7.0;
const CAUTION_INDENT: f32 = 7.0;
const CAUTION_BAR: f32 = 2.5;
const QUOTE_GREY: f32 = 0.955;
const NUMBER_GREY: f32 = 0.3;
/// Chinese and Japanese start no line with these.
const CLOSING_MARKS: &str = "、。，．：；！？）」』】》ー";

/// One line of a paragraph, ready to be drawn.
pub struct Line {
    /// The space above it, which is dropped at the top of a page or a cell.
    pub gap: f32,
    pub height: f32,
    /// It introduces the next line, so no page should end with it.
    pub is_heading: bool,
    kind: Kind,
    spans: Vec<Span>,
}

struct Span {
    left: f32,
    pen: Pen,
    text: String,
}

#[derive(Clone, Copy)]
struct Letter {
    character: char,
    pen: Pen,
    width: f32,
}

pub fn face_of(style: Style) -> Face {
    match style {
        Style::Plain => Face::Serif,
        Style::Strong => Face::SerifBold,
        Style::Emphasis => Face::SerifItalic,
        Style::Code => Face::Fixed,
        Style::Citation => Face::FixedBold,
    }
}

/// Sets text in a column.
#[derive(Clone, Copy)]
pub struct Column<'l> {
    pub lettering: &'l Lettering,
    pub width: f32,
}

impl Column<'_> {
    pub fn paragraphs(self, paragraphs: &[Paragraph]) -> Vec<Line> {
        let mut lines = Vec::<Line>::new();
        for paragraph in paragraphs {
            let continues_quote = is_quote(paragraph.kind) && lines.last().is_some_and(|line| is_quote(line.kind));
            let mut more = self.paragraph(paragraph);
            more[0].gap = match paragraph.kind {
                Kind::Location => CITATION_GAP,
                _ if continues_quote => 0.0,
                _ => PARAGRAPH_GAP,
            };
            if is_quote(paragraph.kind) && !continues_quote {
                keep_citation_together(&mut lines);
            }
            lines.append(&mut more);
        }
        lines
    }

    /// At least one line.
    fn paragraph(self, paragraph: &Paragraph) -> Vec<Line> {
        let kind = paragraph.kind;
        let (size, indent) = match kind {
            Kind::Source(_) | Kind::Gap => (CODE_SIZE, GUTTER),
            Kind::Caution => (BODY_SIZE, CAUTION_INDENT),
            Kind::Note => (NOTE_SIZE, 0.0),
            _ => (BODY_SIZE, 0.0),
        };
        let mut letters = Vec::new();
        for run in &paragraph.runs {
            let face = face_of(run.style);
            let pen = Pen { face, size: if face.is_fixed() { CODE_SIZE } else { size }, grey: BLACK };
            letters.extend(self.letters(pen, &run.text));
        }
        let wrapped = wrap(&letters, self.width - indent);
        let mut lines: Vec<Line> = wrapped.into_iter().map(|letters| Line::new(kind, size, indent, letters)).collect();
        match kind {
            Kind::Source(number) => lines[0].spans.insert(0, self.in_gutter(number.to_string())),
            Kind::Gap => lines[0].spans.push(self.in_gutter(GAP.to_owned())),
            _ => {}
        }
        lines
    }

    fn in_gutter(self, text: String) -> Span {
        let pen = Pen { face: Face::Fixed, size: CODE_SIZE, grey: NUMBER_GREY };
        Span { left: GUTTER - GUTTER_GAP - width_of(&self.letters(pen, &text)), pen, text }
    }

    /// Text in one face, from the left.
    pub fn flush(self, face: Face, size: f32, text: &str) -> Vec<Line> {
        self.aligned(Pen { face, size, grey: BLACK }, text, |_| 0.0)
    }

    pub fn centred(self, face: Face, size: f32, text: &str) -> Vec<Line> {
        self.aligned(Pen { face, size, grey: BLACK }, text, |spare| spare / 2.0)
    }

    /// An empty text has no lines.
    fn aligned(self, pen: Pen, text: &str, indent: fn(spare: f32) -> f32) -> Vec<Line> {
        let letters = self.letters(pen, text);
        let line = |letters| Line::new(Kind::Body, pen.size, indent(self.width - width_of(letters)), letters);
        wrap(&letters, self.width).into_iter().filter(|letters| !letters.is_empty()).map(line).collect()
    }

    fn letters(self, pen: Pen, text: &str) -> Vec<Letter> {
        let text = without_tabs(&self.lettering.drawable(pen.face, text));
        let letter = |character| Letter { character, pen, width: pen.size * self.lettering.width(pen.face, character) };
        text.chars().map(letter).collect()
    }
}

impl Line {
    fn new(kind: Kind, size: f32, indent: f32, letters: &[Letter]) -> Self {
        let mut spans = Vec::new();
        let mut left = indent;
        for run in letters.chunk_by(|a, b| a.pen == b.pen) {
            spans.push(Span { left, pen: run[0].pen, text: run.iter().map(|letter| letter.character).collect() });
            left += width_of(run);
        }
        let is_heading = matches!(kind, Kind::Location | Kind::Verdict);
        Self { gap: 0.0, height: LEADING * size, is_heading, kind, spans }
    }
}

/// The height of lines that stand one below another.
pub fn height_of(lines: &[Line]) -> f32 {
    lines.iter().map(|line| line.gap + line.height).sum::<f32>() - lines.first().map_or(0.0, |line| line.gap)
}

/// Draws lines from the top of an area.
pub fn draw(lines: &[Line], area: Area, document: &mut Document) {
    let mut top = area.top - lines.first().map_or(0.0, |line| line.gap);
    // A quote is shaded in one piece, since a reader shows a seam between boxes that touch.
    for block in lines.chunk_by(|a, b| is_quote(a.kind) && is_quote(b.kind)) {
        let behind = Area { top: top + block[0].gap, height: height_of(block), ..area };
        if is_quote(block[0].kind) {
            document.fill(behind, QUOTE_GREY);
        } else if block[0].kind == Kind::Caution {
            document.fill(Area { width: CAUTION_BAR, ..behind }, BLACK);
        }
        for line in block {
            top += line.gap;
            for span in &line.spans {
                document.text(area.left + span.left, top + line.height * ASCENT / LEADING, span.pen, &span.text);
            }
            top += line.height;
        }
    }
}

/// A short remark stays with its `path:line`, on the page where the quote starts.
fn keep_citation_together(lines: &mut [Line]) {
    let near = lines.len().saturating_sub(SHORT_REMARK + 1);
    if let Some(location) = lines[near..].iter().rposition(|line| line.kind == Kind::Location) {
        for line in &mut lines[near + location..] {
            line.is_heading = true;
        }
    }
}

fn is_quote(kind: Kind) -> bool {
    matches!(kind, Kind::Source(_) | Kind::Gap)
}

fn width_of(letters: &[Letter]) -> f32 {
    letters.iter().map(|letter| letter.width).sum()
}

/// At least one line, and every letter is on one.
fn wrap(letters: &[Letter], width: f32) -> Vec<&[Letter]> {
    let mut lines = Vec::new();
    for mut rest in letters.split(|letter| letter.character == '\n') {
        loop {
            let (line, after) = rest.split_at(first_line_length(rest, width));
            lines.push(line);
            rest = after;
            if rest.is_empty() {
                break;
            }
        }
    }
    lines
}

/// A line ends between words where it can, and inside a word that is longer than a line.
fn first_line_length(letters: &[Letter], width: f32) -> usize {
    let mut used = 0.0;
    let mut last_break = None;
    let mut is_past_indentation = false;
    for (position, letter) in letters.iter().enumerate() {
        if is_past_indentation && may_break(letters[position - 1].character, letter.character) {
            last_break = Some(position);
        }
        used += letter.width;
        // A space in prose may hang over the edge. In code it is evidence, and takes room.
        let may_hang = letter.character == ' ' && !letter.pen.face.is_fixed();
        if used > width && !may_hang {
            return last_break.unwrap_or(position.max(1));
        }
        is_past_indentation |= letter.character != ' ';
    }
    letters.len()
}

fn may_break(before: char, after: char) -> bool {
    let is_between_words = before == ' ' || columns_of(before) > 1 || columns_of(after) > 1;
    is_between_words && after != ' ' && !CLOSING_MARKS.contains(after)
}
