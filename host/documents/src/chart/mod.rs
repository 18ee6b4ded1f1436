//! The formats that a claim chart is saved in.
//!
//! `compose` says what a chart holds and in what order, as a `layout` that PDF, DOCX, XLSX, HTML and Markdown all draw.
//! CSV and the terminal have shapes of their own, and share only the `wording`.

mod compose;
mod csv;
mod docx;
mod html;
mod layout;
mod markdown;
mod pdf;
pub mod terminal;
#[cfg(test)]
mod tests;
pub mod wording;
mod xlsx;

use crate::Fonts;
use inquest_analysis::chart::{Chart, FinalChart};
use inquest_console::Page;
use std::io;

/// A chart of either kind.
#[derive(Clone, Copy)]
pub enum AnyChart<'c> {
    Working(&'c Chart),
    Final(&'c FinalChart),
}

/// A chart as the bytes of a file.
pub struct Written {
    pub bytes: Vec<u8>,
    /// No font has some of a PDF's characters, which are spelt by their numbers.
    pub spells_characters: bool,
}

/// A form that a chart can be saved in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Text,
    Markdown,
    Csv,
    Docx,
    Html,
    Pdf,
    Xlsx,
}

impl Format {
    /// By its name, or by the ending of a file's, in lower case.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "text" | "txt" => Self::Text,
            "markdown" | "md" => Self::Markdown,
            "csv" => Self::Csv,
            "docx" => Self::Docx,
            "html" | "htm" => Self::Html,
            "pdf" => Self::Pdf,
            "xlsx" => Self::Xlsx,
            _ => return None,
        })
    }

    /// Whether it is unfit for a terminal.
    pub fn is_binary(self) -> bool {
        matches!(self, Self::Docx | Self::Pdf | Self::Xlsx)
    }

    /// A working chart, with the system's fonts.
    pub fn write(self, chart: &Chart) -> io::Result<Vec<u8>> {
        Ok(self.write_with(AnyChart::Working(chart), &Fonts::system())?.bytes)
    }

    /// Only a PDF uses the fonts.
    pub fn write_with(self, chart: AnyChart, fonts: &Fonts) -> io::Result<Written> {
        let bytes = match self {
            Self::Pdf => return pdf::write(compose::layout(chart), fonts),
            Self::Docx => docx::write(&compose::layout(chart))?,
            Self::Xlsx => xlsx::write(&compose::layout(chart)).map_err(io::Error::other)?,
            Self::Html => html::write(&compose::layout(chart)).into_bytes(),
            Self::Markdown => markdown::write(&compose::layout(chart)).into_bytes(),
            Self::Csv => csv::write(chart)?,
            Self::Text => text(chart).into_bytes(),
        };
        Ok(Written { bytes, spells_characters: false })
    }
}

fn text(chart: AnyChart) -> String {
    let mut page = Page::default();
    match chart {
        AnyChart::Working(chart) => {
            // A file can leave the room, so it has the legend that a working chart on the screen does without.
            terminal::render_legend(&chart.caption, &mut page);
            terminal::render(chart, &mut page);
        }
        AnyChart::Final(chart) => terminal::render_final(chart, &mut page),
    }
    page.into_text()
}
