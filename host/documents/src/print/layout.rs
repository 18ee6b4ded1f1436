//! Breaks excerpts into pages of fixed-width lines, so that a PDF and an HTML print have the same pages.

use crate::visible;
use inquest_analysis::printing::Excerpt;
use inquest_case::PrintJob;

/// In points. Courier's characters are 0.6 of its size wide.
pub const FONT_SIZE: f32 = 9.0;
pub const LINE_HEIGHT: f32 = 11.0;
pub const MARGIN: f32 = 45.0;
const TAB: usize = 4;
/// A rule, and the label.
const FOOT_LINES: usize = 2;
const FEWEST_LINES: usize = 5;

/// The size of a printed page.
#[derive(Clone, Copy, Debug)]
pub enum Paper {
    Letter,
    A4,
}

impl Paper {
    /// In points.
    pub fn size(self) -> (f32, f32) {
        match self {
            Self::Letter => (612.0, 792.0),
            Self::A4 => (595.0, 842.0),
        }
    }

    fn columns(self) -> usize {
        ((self.size().0 - 2.0 * MARGIN) / (0.6 * FONT_SIZE)) as usize
    }

    fn rows(self) -> usize {
        ((self.size().1 - 2.0 * MARGIN) / LINE_HEIGHT) as usize
    }
}

/// One line of a printed page.
#[derive(Clone)]
pub struct Line {
    pub text: String,
    pub is_bold: bool,
}

impl Line {
    fn plain(text: String) -> Self {
        Self { text, is_bold: false }
    }

    fn bold(text: String) -> Self {
        Self { text, is_bold: true }
    }
}

/// One printed page.
pub type Sheet = Vec<Line>;

/// What every page of one print has in common.
pub struct Style<'a> {
    /// Gives the legend and the labels.
    pub job: &'a PrintJob,
    pub paper: Paper,
    pub can_draw: fn(char) -> bool,
}

impl Style<'_> {
    /// Each excerpt starts a page.
    pub fn sheets(&self, excerpts: &[Excerpt]) -> Vec<Sheet> {
        let columns = self.paper.columns();
        let mut sheets = Vec::<Sheet>::new();
        for excerpt in excerpts {
            let head = self.head(excerpt);
            let room = self.paper.rows().saturating_sub(head.len() + FOOT_LINES).max(FEWEST_LINES);
            for lines in self.body(excerpt).chunks(room) {
                let mut sheet = head.clone();
                sheet.extend(lines.iter().cloned().map(Line::plain));
                sheet.resize(head.len() + room, Line::plain(String::new()));
                let label = self.wrap(&self.job.label(sheets.len() as u32), usize::MAX).concat();
                sheet.extend([self.rule(), Line::bold(format!("{label:>columns$}"))]);
                sheets.push(sheet);
            }
        }
        sheets
    }

    fn head(&self, excerpt: &Excerpt) -> Vec<Line> {
        let columns = self.paper.columns();
        let legend = self.job.legend.lines().flat_map(|line| self.wrap(line, columns));
        let mut head: Vec<_> = legend.map(|line| Line::bold(format!("{line:^columns$}"))).collect();
        head.extend(self.wrap(&excerpt.path, columns).into_iter().map(Line::bold));
        head.extend([Line::plain(format!("SHA-256 {}", excerpt.sha256)), self.rule()]);
        head
    }

    fn rule(&self) -> Line {
        Line::plain("-".repeat(self.paper.columns()))
    }

    /// In the margin, `:` marks lines that are left out, and `>` a line that goes on.
    fn body(&self, excerpt: &Excerpt) -> Vec<String> {
        let digits = excerpt.lines.last().map_or(1, |(number, _)| number.to_string().len());
        let mut body = Vec::new();
        for run in excerpt.runs() {
            if !body.is_empty() {
                body.push(format!("{:>digits$}", ":"));
            }
            for (number, text) in run {
                for (part, line) in self.wrap(text, self.paper.columns() - digits - 2).into_iter().enumerate() {
                    let margin = if part == 0 { number.to_string() } else { ">".into() };
                    body.push(format!("{margin:>digits$}  {line}"));
                }
            }
        }
        if body.is_empty() {
            body.push(String::new());
        }
        body
    }

    /// Nothing is cut off or left unseen: a long line goes on in the next.
    fn wrap(&self, text: &str, columns: usize) -> Vec<String> {
        let spelt = |c: char| if (self.can_draw)(c) { c.to_string() } else { format!("<U+{:04X}>", u32::from(c)) };
        let mut lines = Vec::new();
        let mut line = String::new();
        let mut width = 0;
        for character in visible(text).chars().map(spelt).collect::<String>().chars() {
            let wide = if character == '\t' { TAB - width % TAB } else { 1 + usize::from(character >= '\u{2e80}') };
            if width + wide > columns {
                lines.push(std::mem::take(&mut line));
                width = 0;
            }
            line += &if character == '\t' { " ".repeat(wide) } else { character.to_string() };
            width += wide;
        }
        lines.push(line);
        lines
    }
}
