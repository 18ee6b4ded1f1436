//! Breaks excerpts into pages of fixed-width lines, so that a PDF and an HTML print have the same pages.

use clap::ValueEnum;
use inquest_documents::visible;

/// In points. Courier's characters are 0.6 of its size wide.
pub const FONT_SIZE: f32 = 9.0;
pub const LINE_HEIGHT: f32 = 11.0;
pub const MARGIN: f32 = 45.0;
const TAB: usize = 4;
const FEWEST_LINES: usize = 5;

#[derive(Clone, Copy, Debug, ValueEnum)]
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

/// Numbered lines of one file, in order.
pub struct Excerpt {
    pub path: String,
    pub sha256: String,
    pub lines: Vec<(u32, String)>,
}

impl Excerpt {
    fn runs(&self) -> impl Iterator<Item = &[(u32, String)]> {
        self.lines.chunk_by(|a, b| a.0 + 1 == b.0)
    }

    pub fn places(&self) -> impl Iterator<Item = String> {
        self.runs().map(|run| format!("{}:{}-{}", self.path, run[0].0, run[run.len() - 1].0))
    }
}

pub struct Style<'a> {
    pub legend: &'a str,
    pub prefix: &'a str,
    pub first_page: u32,
    pub paper: Paper,
    pub can_draw: fn(char) -> bool,
}

/// One page's lines, each with whether it is bold.
pub type Sheet = Vec<(bool, String)>;

pub fn label(prefix: &str, page: u32) -> String {
    format!("{prefix}{page:06}")
}

impl Style<'_> {
    /// Nothing is cut off or left unseen: a long line goes on in the next.
    fn wrap(&self, text: &str, columns: usize) -> Vec<String> {
        let spelt = |c: char| if (self.can_draw)(c) { c.to_string() } else { format!("<U+{:04X}>", u32::from(c)) };
        let (mut lines, mut line, mut width) = (Vec::new(), String::new(), 0);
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

pub fn sheets(excerpts: &[Excerpt], style: &Style) -> Vec<Sheet> {
    let (columns, mut sheets) = (style.paper.columns(), Vec::<Sheet>::new());
    let rule = || (false, "-".repeat(columns));
    for excerpt in excerpts {
        let legend = style.legend.lines().flat_map(|line| style.wrap(line, columns));
        let mut head: Sheet = legend.map(|line| (true, format!("{line:^columns$}"))).collect();
        head.extend(style.wrap(&excerpt.path, columns).into_iter().map(|line| (true, line)));
        head.extend([(false, format!("SHA-256 {}", excerpt.sha256)), rule()]);

        let (digits, mut body) = (excerpt.lines.last().map_or(1, |(number, _)| number.to_string().len()), Vec::new());
        for (position, run) in excerpt.runs().enumerate() {
            body.extend((position > 0).then(|| format!("{:>digits$}", ":")));
            for (number, text) in run {
                for (part, line) in style.wrap(text, columns - digits - 2).into_iter().enumerate() {
                    body.push(format!("{:>digits$}  {line}", if part == 0 { number.to_string() } else { ">".into() }));
                }
            }
        }
        body.extend(body.is_empty().then(String::new));
        let room = style.paper.rows().saturating_sub(head.len() + 2).max(FEWEST_LINES);
        for lines in body.chunks(room) {
            let label = style.wrap(&label(style.prefix, style.first_page + sheets.len() as u32), usize::MAX).concat();
            let lines =
                lines.iter().cloned().chain(std::iter::repeat(String::new())).take(room).map(|line| (false, line));
            sheets.push(
                head.iter().cloned().chain(lines).chain([rule(), (true, format!("{label:>columns$}"))]).collect(),
            );
        }
    }
    sheets
}
