//! Small documents, written as each program writes them.

mod docx;
mod odt;
mod office;
mod rtf;

use std::io::{Cursor, Write};

use super::*;

fn read(bytes: impl Into<Vec<u8>>) -> Result<String, String> {
    Documents::read(String::new(), bytes.into())
}

fn zipped(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn errors_name_cause_and_remedy() {
    let document = |xml: &str| zipped(&[("word/document.xml", xml.as_bytes())]);
    let cases = [
        (b"\xd0\xcf\x11\xe0".to_vec(), "without a password"),
        (zipped(&[("a.txt", b"")]), "it is no document of Office or OpenDocument"),
        (document("<w:p><w:t>cut"), "word/document.xml: it is cut short"),
        (document(&"<a>".repeat(9999)), "nested too deeply"),
        (br"{\rtf1 cut".to_vec(), "it is a damaged RTF file (it is cut short); save it again"),
        (format!(r"{{\rtf1{}", "{".repeat(9999)).into_bytes(), "nested too deeply"),
        (b"%PDF-1.4".to_vec(), "damaged PDF"),
    ];
    for (bytes, cause) in cases {
        let error = read(bytes).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}
