//! Excerpts as a protective order wants them printed: each page with a legend, its file's hash and a Bates label.

mod html;
mod layout;
mod pdf;

pub use layout::Paper;

use inquest_analysis::printing::Excerpt;
use inquest_case::PrintJob;
use layout::{Sheet, Style};

/// A form that pages can be printed in. Both have the same pages.
#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Pdf,
    Html,
}

impl Format {
    /// By the ending of a file's name, in lower case.
    pub fn named(ending: &str) -> Option<Self> {
        match ending {
            "pdf" => Some(Self::Pdf),
            "html" | "htm" => Some(Self::Html),
            _ => None,
        }
    }
}

/// Excerpts that have been broken into pages.
pub struct Printout {
    /// The font lacks some of the characters, which are spelt by their numbers.
    pub spells_characters: bool,
    sheets: Vec<Sheet>,
    paper: Paper,
    format: Format,
}

impl Printout {
    pub fn new(excerpts: &[Excerpt], job: &PrintJob, paper: Paper, format: Format) -> Self {
        let can_draw = match format {
            Format::Pdf => pdf::can_draw,
            Format::Html => |_| true,
        };
        let mut lines = excerpts.iter().flat_map(|excerpt| &excerpt.lines);
        let spells_characters = lines.any(|(_, line)| !line.chars().all(can_draw));
        let sheets = Style { job, paper, can_draw }.sheets(excerpts);
        Self { spells_characters, sheets, paper, format }
    }

    pub fn pages(&self) -> u32 {
        self.sheets.len() as u32
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        match self.format {
            Format::Pdf => pdf::write(&self.sheets, self.paper),
            Format::Html => html::write(&self.sheets, self.paper).into_bytes(),
        }
    }
}
