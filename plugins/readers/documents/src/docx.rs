//! A Word document's paragraphs, one to a line: the body, and then what stands around it.

use quick_xml::Reader;
use quick_xml::events::Event;
use std::error::Error;
use std::io::{BufRead, BufReader, Cursor};
use zip::ZipArchive;

const PARTS: [&str; 6] = ["document", "footnotes", "endnotes", "comments", "header", "footer"];

pub fn text(bytes: Vec<u8>) -> Result<String, String> {
    let damaged = |error: &dyn Error| format!("it is a damaged or encrypted Word document ({error})");
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    let rank = |name: &str| {
        let stem = name.strip_prefix("word/")?.strip_suffix(".xml")?.trim_end_matches(|c: char| c.is_ascii_digit());
        PARTS.iter().position(|part| *part == stem)
    };
    let mut parts: Vec<_> = archive.file_names().filter_map(|name| Some((rank(name)?, name.to_owned()))).collect();
    parts.sort();
    if parts.is_empty() {
        return Err("it holds no Word document".into());
    }
    let mut text = String::new();
    for (_, name) in parts {
        let part = archive.by_name(&name).map_err(|error| damaged(&error))?;
        paragraphs(BufReader::new(part), &mut text).map_err(|error| damaged(&*error))?;
    }
    Ok(text)
}

fn paragraphs(xml: impl BufRead, text: &mut String) -> Result<(), Box<dyn Error>> {
    let mut reader = Reader::from_reader(xml);
    let mut buffer = Vec::new();
    // A paragraph's properties list tab stops, and a fallback repeats a drawing's text.
    let mut in_text = false;
    let mut hidden = 0usize;
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer)? {
            Event::Eof => return Ok(()),
            Event::Start(tag) if matches!(tag.local_name().as_ref(), "pPr" | "Fallback") => hidden += 1,
            Event::End(tag) if matches!(tag.local_name().as_ref(), "pPr" | "Fallback") => {
                hidden = hidden.saturating_sub(1);
            }
            _ if hidden > 0 => {}
            Event::Start(tag) => in_text = tag.local_name().as_ref() == "t",
            Event::End(tag) => {
                in_text = false;
                text.extend((tag.local_name().as_ref() == "p").then_some('\n'));
            }
            Event::Empty(tag) => text.push_str(match tag.local_name().as_ref() {
                "p" | "br" | "cr" => "\n",
                "tab" => "\t",
                "noBreakHyphen" => "-",
                _ => "",
            }),
            Event::Text(run) if in_text => text.push_str(&run.xml10_content()),
            Event::CData(run) if in_text => text.push_str(&run.xml10_content()),
            Event::GeneralRef(entity) if in_text => match entity.resolve_char_ref()? {
                Some(character) => text.push(character),
                None => text.extend(quick_xml::escape::resolve_xml_entity(&entity.xml10_content())),
            },
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn runs_join_into_paragraphs() {
        let xml = "<w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr><w:r><w:t>to</w:t></w:r><w:r><w:t>ken &amp; &#233;</w:t>\
            <w:tab/><w:instrText>PAGE</w:instrText></w:r></w:p><w:p/>";
        let mut text = String::new();
        super::paragraphs(xml.as_bytes(), &mut text).unwrap();
        assert_eq!(text, "token & é\t\n\n");
    }
}
