//! The formats that a claim chart is saved in.

mod csv;
mod docx;
mod html;
mod markdown;
pub mod terminal;
#[cfg(test)]
mod tests;
pub mod wording;

pub use self::csv::write as to_csv;
pub use docx::write as to_docx;
pub use html::write as to_html;
pub use markdown::write as to_markdown;

use inquest_analysis::chart::Chart;
use inquest_console::Page;

/// A form that a chart can be saved in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Text,
    Markdown,
    Csv,
    Docx,
    Html,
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
            _ => return None,
        })
    }

    pub fn write(self, chart: &Chart) -> std::io::Result<Vec<u8>> {
        Ok(match self {
            Self::Markdown => to_markdown(chart).into_bytes(),
            Self::Html => to_html(chart).into_bytes(),
            Self::Csv => to_csv(chart)?,
            Self::Docx => to_docx(chart)?,
            Self::Text => {
                let mut page = Page::default();
                terminal::render(chart, &mut page);
                page.into_text().into_bytes()
            }
        })
    }
}
