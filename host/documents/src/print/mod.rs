//! Excerpts as a protective order wants them printed: each page with a legend, its file's hash and a Bates label.

mod html;
mod layout;
mod pdf;
#[cfg(test)]
mod tests;

pub use layout::Paper;

use crate::pdf::{Fonts, Lettering};
use inquest_analysis::printing::Excerpt;
use inquest_case::{PrintJob, PrintedPage};
use layout::{Sheet, Style};
use std::io;

const TITLE: &str = "Source code excerpts";

/// A form that pages can be printed in. Both have the same pages, unless a PDF has to spell characters.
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
    /// No font has some of the characters, which are spelt by their numbers.
    pub spells_characters: bool,
    sheets: Vec<Sheet>,
    paper: Paper,
    /// Only a PDF has this. A browser finds its own fonts.
    lettering: Option<Lettering>,
}

impl Printout {
    pub fn new(excerpts: &[Excerpt], job: &PrintJob, paper: Paper, format: Format, fonts: &Fonts) -> Self {
        let lettering = match format {
            Format::Pdf => Some(pdf::lettering(excerpts, job, fonts)),
            Format::Html => None,
        };
        let spells_characters = lettering.as_ref().is_some_and(|it| it.spells_characters);
        let sheets = Style { job, paper, lettering: lettering.as_ref() }.sheets(excerpts);
        Self { spells_characters, sheets, paper, lettering }
    }

    pub fn pages(&self) -> u32 {
        self.sheets.len() as u32
    }

    /// The lines on each page, in the order of the pages.
    pub fn contents(&self) -> Vec<PrintedPage> {
        self.sheets.iter().map(|sheet| sheet.contents.clone()).collect()
    }

    pub fn to_bytes(&self) -> io::Result<Vec<u8>> {
        match &self.lettering {
            Some(lettering) => pdf::write(&self.sheets, self.paper, lettering),
            None => Ok(html::write(&self.sheets, self.paper).into_bytes()),
        }
    }
}
