//! Breaks excerpts into pages of fixed-width lines, so that a PDF and an HTML print have the same pages.

use crate::pdf::{Face, Lettering};
use crate::text::{TAB, columns_in, columns_of, runs_of, visible};
use inquest_analysis::printing::Excerpt;
use inquest_case::{PrintJob, PrintedPage};

/// In points. Courier's characters are 0.6 of its size wide.
pub const FONT_SIZE: f32 = 9.0;
pub const LINE_HEIGHT: f32 = 11.0;
pub const MARGIN: f32 = 45.0;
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
pub struct Sheet {
    pub lines: Vec<Line>,
    pub contents: PrintedPage,
}

/// A line between the head and the foot of a page.
#[derive(Default)]
struct BodyLine {
    /// The line of the file that it shows, or shows a part of.
    number: Option<u32>,
    text: String,
}

/// What every page of one print has in common.
pub struct Style<'a> {
    /// Gives the legend and the labels.
    pub job: &'a PrintJob,
    pub paper: Paper,
    /// None where every character can be drawn.
    pub lettering: Option<&'a Lettering>,
}

impl Style<'_> {
    /// Each excerpt starts a page.
    pub fn sheets(&self, excerpts: &[Excerpt]) -> Vec<Sheet> {
        let mut sheets = Vec::<Sheet>::new();
        for excerpt in excerpts {
            let head = self.head(excerpt);
            let room = self.paper.rows().saturating_sub(head.len() + FOOT_LINES).max(FEWEST_LINES);
            for body in self.body(excerpt).chunks(room) {
                let mut lines = head.clone();
                lines.extend(body.iter().map(|line| Line::plain(line.text.clone())));
                lines.resize(head.len() + room, Line::plain(String::new()));
                lines.extend([self.rule(), self.label(sheets.len() as u32)]);
                let runs = runs_of(body.iter().filter_map(|line| line.number));
                let contents = PrintedPage { path: excerpt.path.clone(), sha256: excerpt.sha256.clone(), runs };
                sheets.push(Sheet { lines, contents });
            }
        }
        sheets
    }

    fn head(&self, excerpt: &Excerpt) -> Vec<Line> {
        let columns = self.paper.columns();
        let legend = self.job.legend.lines().flat_map(|line| self.wrap(Face::FixedBold, line, columns));
        let mut head: Vec<_> = legend.map(|line| Line::bold(" ".repeat(self.spare(&line) / 2) + &line)).collect();
        head.extend(self.wrap(Face::FixedBold, &excerpt.path, columns).into_iter().map(Line::bold));
        head.extend([Line::plain(format!("SHA-256 {}", excerpt.sha256)), self.rule()]);
        head
    }

    fn rule(&self) -> Line {
        Line::plain("-".repeat(self.paper.columns()))
    }

    fn label(&self, position: u32) -> Line {
        let label = self.wrap(Face::FixedBold, &self.job.label(position), usize::MAX).concat();
        Line::bold(" ".repeat(self.spare(&label)) + &label)
    }

    /// The columns that a line leaves empty.
    fn spare(&self, line: &str) -> usize {
        self.paper.columns().saturating_sub(columns_in(line))
    }

    /// In the margin, `:` marks lines that are left out, and `>` a line that goes on.
    fn body(&self, excerpt: &Excerpt) -> Vec<BodyLine> {
        let digits = excerpt.lines.last().map_or(1, |(number, _)| number.to_string().len());
        let columns = self.paper.columns() - digits - 2;
        let mut body = Vec::new();
        for run in excerpt.runs() {
            if !body.is_empty() {
                body.push(BodyLine { number: None, text: format!("{:>digits$}", ":") });
            }
            for (number, text) in run {
                for (part, line) in self.wrap(Face::Fixed, text, columns).into_iter().enumerate() {
                    let margin = if part == 0 { number.to_string() } else { ">".into() };
                    body.push(BodyLine { number: Some(*number), text: format!("{margin:>digits$}  {line}") });
                }
            }
        }
        if body.is_empty() {
            body.push(BodyLine::default());
        }
        body
    }

    /// Nothing is cut off or left unseen: a long line goes on in the next.
    fn wrap(&self, face: Face, text: &str, columns: usize) -> Vec<String> {
        let mut text = visible(text);
        if let Some(lettering) = self.lettering {
            text = lettering.drawable(face, &text);
        }
        let mut lines = Vec::new();
        let mut line = String::new();
        let mut width = 0;
        for character in text.chars() {
            let wide = if character == '\t' { TAB - width % TAB } else { columns_of(character) };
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
