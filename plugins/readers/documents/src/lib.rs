//! Takes the text out of PDF and DOCX files.

mod docx;
mod pdf;

use inquest_plugin::conversion::Guest;

pub struct Documents;

inquest_plugin::export_reader!(Documents);

impl Guest for Documents {
    fn read(_path: String, bytes: Vec<u8>) -> Result<String, String> {
        if bytes.starts_with(b"%PDF-") { pdf::text(bytes) } else { docx::text(bytes) }
    }
}
