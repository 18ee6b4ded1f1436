//! Cuts a cell's text into pieces that a spreadsheet can hold and show.
//!
//! A spreadsheet's cell holds 32,767 characters, and its row is at most 409 points high, which is the lower limit.

use crate::chart::layout::{Kind, Paragraph, Run, Style};
use crate::chart::wording::GAP;
use crate::text::{columns_of, without_tabs};

/// So many lines fit in the highest row.
const MOST_LINES: usize = 26;
/// In points.
const PROSE_LINE: f64 = 14.0;
const QUOTE_LINE: f64 = 12.0;
const PROSE_PADDING: f64 = 4.0;

/// The text of one spreadsheet cell.
#[derive(Default)]
pub struct Piece {
    /// None is empty. Any may have line breaks.
    pub runs: Vec<Run>,
    /// About how many lines it fills.
    lines: usize,
    is_quote: bool,
}

/// Cuts before each citation, round each quoted line, and where prose grows too long. A line has so many columns.
pub fn cut(paragraphs: &[Paragraph], columns: usize) -> Vec<Piece> {
    let mut pieces = Vec::<Piece>::new();
    for paragraph in paragraphs {
        let mut parts = parts_of(paragraph, columns).into_iter();
        let Some(first) = parts.next() else { continue };
        match pieces.last_mut() {
            Some(last) if paragraph.kind != Kind::Location && last.can_take(&first) => last.append(first),
            _ => pieces.push(first),
        }
        pieces.extend(parts);
    }
    pieces
}

/// One piece, unless the paragraph is too long for that.
fn parts_of(paragraph: &Paragraph, columns: usize) -> Vec<Piece> {
    let gutter = match paragraph.kind {
        Kind::Source(line) => format!("{line:>5}  "),
        Kind::Gap => format!("{GAP:>5}"),
        _ => String::new(),
    };
    let mut texts = vec![(Style::Code, gutter)];
    texts.extend(paragraph.runs.iter().map(|run| (run.style, without_tabs(&run.text))));

    let is_quote = matches!(paragraph.kind, Kind::Source(_) | Kind::Gap);
    let empty = || Piece { runs: Vec::new(), lines: 1, is_quote };
    let mut parts = Vec::new();
    let mut part = empty();
    let mut column = 0;
    for (style, text) in texts {
        for character in text.chars() {
            part.push(style, character);
            column += columns_of(character);
            // The last line of a piece runs on to the end of its word, within reason.
            let ends_word = character == ' ' || column >= 2 * columns;
            if character == '\n' || (column >= columns && (part.lines < MOST_LINES || ends_word)) {
                column = 0;
                part.lines += 1;
            }
            if part.lines > MOST_LINES {
                parts.push(std::mem::replace(&mut part, empty()));
            }
        }
    }
    if !part.runs.is_empty() {
        parts.push(part);
    }
    parts
}

impl Piece {
    /// In points.
    pub fn height(&self) -> f64 {
        let lines = self.lines as f64;
        if self.is_quote { lines * QUOTE_LINE } else { lines * PROSE_LINE + PROSE_PADDING }
    }

    fn can_take(&self, other: &Self) -> bool {
        !self.is_quote && !other.is_quote && self.lines + other.lines <= MOST_LINES
    }

    fn push(&mut self, style: Style, character: char) {
        match self.runs.last_mut() {
            Some(run) if run.style == style => run.text.push(character),
            _ => self.runs.push(Run { style, text: character.into() }),
        }
    }

    /// Adds another piece on a new line.
    fn append(&mut self, other: Self) {
        if let Some(run) = self.runs.last_mut() {
            run.text.push('\n');
        }
        self.runs.extend(other.runs);
        self.lines += other.lines;
    }
}
