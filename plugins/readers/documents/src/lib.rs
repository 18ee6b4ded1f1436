//! Takes the text out of PDF, RTF, Office and OpenDocument files, with the numbers that a word processor puts before paragraphs.
//!
//! The same text serves as evidence, where nothing may be missing, and as a claim, where nothing may be added. So
//! headers, line numbers, notes and deleted text are kept, on lines of their own that start with `[aside]`.

mod docx;
mod fields;
mod lists;
mod odt;
mod office;
mod package;
mod pdf;
mod rtf;
mod sheets;
mod slides;
mod symbol_font;
mod transcript;
mod xml;

use inquest_plugin::conversion::Guest;

use package::Package;

/// The reader plugin.
pub struct Documents;

inquest_plugin::export_reader!(Documents);

impl Guest for Documents {
    // A file's name is often wrong about its format, so only its content counts.
    fn read(_path: String, bytes: Vec<u8>) -> Result<String, String> {
        if bytes.starts_with(b"%PDF-") {
            return pdf::text(bytes);
        }
        let unmarked = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
        if unmarked.starts_with(b"{\\rtf") {
            return rtf::text(unmarked);
        }
        let mut package = Package::open(bytes)?;
        if package.has(odt::CONTENT) {
            odt::text(&mut package)
        } else if package.has(slides::PRESENTATION) {
            slides::text(&mut package)
        } else if package.has(sheets::WORKBOOK) {
            sheets::text(&mut package)
        } else {
            docx::text(&mut package)
        }
    }
}

#[cfg(test)]
mod tests;
