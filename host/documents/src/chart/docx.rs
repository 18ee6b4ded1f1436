//! A Word document: landscape Letter pages, formatted by the named styles in `docx/styles.xml`.

use std::io::{self, Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, System, ZipWriter};

use super::layout::{Block, Kind, Layout, Paragraph, Run, Style, Subject, Table};
use super::wording::GAP;
use crate::text::markup;

/// Column widths in twentieths of a point; each pair fills the space between the margins.
const NARROW_LEFT: [u32; 2] = [4100, 9580];
const PATH_AND_HASH: [u32; 2] = [6680, 7000];
const PAGE: &str = concat!(
    r#"<w:sectPr><w:headerReference w:type="default" r:id="header"/>"#,
    r#"<w:footerReference w:type="default" r:id="footer"/>"#,
    r#"<w:pgSz w:w="15840" w:h="12240" w:orient="landscape"/>"#,
    r#"<w:pgMar w:top="1080" w:right="1080" w:bottom="1080" w:left="1080" w:header="540" w:footer="540" w:gutter="0"/>"#,
    "</w:sectPr>"
);
const OPENING: &str = concat!(
    r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>"#,
    r#"<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" "#,
    r#"xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"><w:body>"#
);
const HEADER_OPENING: &str = concat!(
    r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>"#,
    r#"<w:hdr xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">"#
);

pub fn write(layout: &Layout) -> io::Result<Vec<u8>> {
    // Neither the clock nor the platform may show, so that the same chart has the same hash.
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .last_modified_time(DateTime::default())
        .system(System::Unix);
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in [
        ("[Content_Types].xml", include_str!("docx/content-types.xml")),
        ("_rels/.rels", include_str!("docx/package-rels.xml")),
        ("word/_rels/document.xml.rels", include_str!("docx/document-rels.xml")),
        ("word/document.xml", &document(layout)),
        ("word/styles.xml", include_str!("docx/styles.xml")),
        ("word/settings.xml", include_str!("docx/settings.xml")),
        ("word/header.xml", &header(layout)),
        ("word/footer.xml", include_str!("docx/footer.xml")),
    ] {
        archive.start_file(name, options)?;
        archive.write_all(xml.as_bytes())?;
    }
    Ok(archive.finish()?.into_inner())
}

fn header(layout: &Layout) -> String {
    let legend = paragraph("Legend", &plain(&layout.legend));
    let caption = paragraph("Header", &plain(&layout.caption));
    format!("{HEADER_OPENING}{legend}{caption}</w:hdr>")
}

fn document(layout: &Layout) -> String {
    let mut body = paragraph("Title", &plain(&layout.title));
    for block in &layout.blocks {
        match block {
            Block::Paragraph(it) => body += &styled_paragraph(it),
            Block::Table(it) => {
                body.extend(it.title.map(|title| paragraph("Heading1", &plain(title))));
                body += &table(it);
            }
        }
    }
    // Word expects a paragraph after the last table.
    format!("{OPENING}{body}<w:p/>{PAGE}</w:body></w:document>")
}

fn table(table: &Table) -> String {
    let widths = if table.subject == Subject::Files { PATH_AND_HASH } else { NARROW_LEFT };
    let rows = table.rows.iter().map(|row| row.each_ref().map(|cell| cell.iter().map(styled_paragraph).collect()));
    let row = |properties: &str, cells: [String; 2]| {
        let cell =
            |(width, cell)| format!(r#"<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/></w:tcPr>{cell}</w:tc>"#);
        format!("<w:tr>{properties}{}</w:tr>", widths.iter().zip(cells).map(cell).collect::<String>())
    };
    let headings = table.headings.map(|heading| paragraph("TableHeading", &plain(heading)));
    let header = row("<w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>", headings);
    let whole = |cells: &[String; 2]| cells.iter().zip(widths).all(|(cell, width)| fits_a_page(cell, width));
    let rows: String =
        rows.map(|cells| row(if whole(&cells) { "<w:trPr><w:cantSplit/></w:trPr>" } else { "" }, cells)).collect();
    let [left, right] = widths;
    format!(
        "<w:tbl><w:tblPr><w:tblStyle w:val=\"Chart\"/><w:tblW w:w=\"{}\" w:type=\"dxa\"/>\
         <w:tblLayout w:type=\"fixed\"/><w:tblLook w:val=\"0620\"/></w:tblPr>\
         <w:tblGrid><w:gridCol w:w=\"{left}\"/><w:gridCol w:w=\"{right}\"/></w:tblGrid>{header}{rows}</w:tbl>",
        left + right
    )
}

/// Word cuts off a row that may not split and is taller than the page, so this errs towards "no":
/// it counts markup as text, and every character as wide.
fn fits_a_page(cell: &str, width: u32) -> bool {
    const CHARACTER_WIDTH: usize = 140;
    const LINES: usize = 32;
    let breaks = cell.matches("<w:br/>").count() + cell.matches("<w:tab/>").count();
    cell.len() * CHARACTER_WIDTH / width as usize + breaks <= LINES
}

fn styled_paragraph(content: &Paragraph) -> String {
    let runs: String = content.runs.iter().map(run).collect();
    match content.kind {
        Kind::Body if content.runs.iter().all(|run| run.style == Style::Code) => paragraph("Code", &runs),
        Kind::Body | Kind::Verdict => paragraph("Normal", &runs),
        Kind::Notice => paragraph("Notice", &runs),
        Kind::Caution => paragraph("Caution", &runs),
        Kind::Location => paragraph("Location", &runs),
        Kind::Source(line) => paragraph("SourceLine", &(styled("LineNumber", &format!("{line}\t")) + &runs)),
        Kind::Gap => paragraph("SourceLine", &styled("LineNumber", GAP)),
        Kind::Note => paragraph("Note", &runs),
        Kind::Summary => paragraph("Summary", &runs),
    }
}

/// Code takes its font from the paragraph, since LibreOffice ignores a character style's font in a table.
fn run(run: &Run) -> String {
    match run.style {
        Style::Plain | Style::Code => {
            format!("<w:r>{}</w:r>", run.lines().map(characters).collect::<Vec<_>>().join("<w:br/>"))
        }
        Style::Strong | Style::Citation => styled("Strong", &run.text),
        Style::Emphasis => styled("Emphasis", &run.text),
    }
}

fn paragraph(style: &str, runs: &str) -> String {
    format!(r#"<w:p><w:pPr><w:pStyle w:val="{style}"/></w:pPr>{runs}</w:p>"#)
}

fn styled(style: &str, text: &str) -> String {
    format!(r#"<w:r><w:rPr><w:rStyle w:val="{style}"/></w:rPr>{}</w:r>"#, characters(text))
}

fn plain(text: &str) -> String {
    format!("<w:r>{}</w:r>", characters(text))
}

pub(super) fn characters(text: &str) -> String {
    // Word reads `_x0041_` as an escape for `A`; an end of the text element inside it keeps it literal.
    const OPEN: &str = r#"<w:t xml:space="preserve">"#;
    let text = markup(text).replace("_x", &format!("_</w:t>{OPEN}x")).replace('\t', &format!("</w:t><w:tab/>{OPEN}"));
    format!("{OPEN}{text}</w:t>")
}
