//! A Word document: landscape Letter pages, formatted by the named styles in `docx/styles.xml`.

use std::io::{self, Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, System, ZipWriter};

use super::wording::{self, ELEMENT, EVIDENCE, GAP, LEGEND, MODEL_SAYS, NEAREST_MISS, QuoteLine};
use crate::text::{markup, prose};
use inquest_analysis::chart::{Chart, Evidence, Row};

/// Column widths in twentieths of a point; each pair fills the space between the margins.
const NARROW_LEFT: [u32; 2] = [4100, 9580];
const PATH_AND_HASH: [u32; 2] = [6680, 7000];
const PAGE: &str = concat!(
    r#"<w:sectPr><w:footerReference w:type="default" r:id="footer"/>"#,
    r#"<w:pgSz w:w="15840" w:h="12240" w:orient="landscape"/>"#,
    r#"<w:pgMar w:top="1080" w:right="1080" w:bottom="1080" w:left="1080" w:header="540" w:footer="540" w:gutter="0"/>"#,
    "</w:sectPr>"
);
const OPENING: &str = concat!(
    r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>"#,
    r#"<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" "#,
    r#"xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"><w:body>"#
);

pub fn write(chart: &Chart) -> io::Result<Vec<u8>> {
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
        ("word/document.xml", &document(chart)),
        ("word/styles.xml", include_str!("docx/styles.xml")),
        ("word/settings.xml", include_str!("docx/settings.xml")),
        ("word/footer.xml", include_str!("docx/footer.xml")),
    ] {
        archive.start_file(name, options)?;
        archive.write_all(xml.as_bytes())?;
    }
    Ok(archive.finish()?.into_inner())
}

fn document(chart: &Chart) -> String {
    let mut body = paragraph("Title", &plain(&chart.title));
    for notice in &chart.notices {
        body += &paragraph("Notice", &labelled("Strong", "Notice:", notice));
    }
    body += &table(NARROW_LEFT, [ELEMENT, EVIDENCE], chart.rows.iter().map(|row| [element(row), finding(row)]));
    if !chart.summary.is_empty() {
        body += &paragraph("Summary", &labelled("Strong", "Summary:", &chart.summary));
    }
    body += &paragraph("Note", &plain(LEGEND));
    if !chart.provenance.is_empty() {
        let rows = chart.provenance.iter().map(|(name, value)| [plain(name), lines(value)]);
        body += &paragraph("Heading1", &plain("Provenance"));
        body += &table(NARROW_LEFT, ["Item", "Value"], rows.map(|row| row.map(|runs| paragraph("Normal", &runs))));
    }
    if !chart.files.is_empty() {
        let cell = |text: &str| paragraph("Code", &plain(text));
        let rows = chart.files.iter().map(|file| [cell(&file.path), cell(&file.sha256)]);
        body += &paragraph("Heading1", &plain("Files cited"));
        body += &table(PATH_AND_HASH, ["File", "SHA-256"], rows);
    }
    // Word expects a paragraph after the last table.
    format!("{OPENING}{body}<w:p/>{PAGE}</w:body></w:document>")
}

fn table(widths: [u32; 2], headings: [&str; 2], rows: impl Iterator<Item = [String; 2]>) -> String {
    let row = |properties: &str, cells: [String; 2]| {
        let cell =
            |(width, cell)| format!(r#"<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/></w:tcPr>{cell}</w:tc>"#);
        format!("<w:tr>{properties}{}</w:tr>", widths.iter().zip(cells).map(cell).collect::<String>())
    };
    let headings = headings.map(|heading| paragraph("TableHeading", &plain(heading)));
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

fn element(row: &Row) -> String {
    let mut cell = paragraph("Normal", &labelled("Strong", &row.label, &row.text));
    if !row.flags.is_empty() {
        cell += &paragraph("Note", &labelled("Emphasis", "Flags:", &row.flags.join(", ")));
    }
    cell
}

fn finding(row: &Row) -> String {
    let mut cell = paragraph("Normal", &styled("Strong", &wording::support(row)));
    cell.extend(wording::verdict(row).map(|verdict| paragraph("Normal", &plain(&verdict))));
    if !row.caution.is_empty() {
        cell += &paragraph("Caution", &labelled("Strong", "Caution:", &row.caution));
    }
    cell.extend(wording::lack(row).map(|lack| paragraph("Normal", &plain(&lack))));
    cell.extend(row.evidence.iter().map(excerpt));
    for miss in &row.nearest_misses {
        cell += &paragraph("Note", &(styled("Emphasis", NEAREST_MISS) + &plain(&format!(" {}", wording::place(miss)))));
    }
    cell
}

fn excerpt(evidence: &Evidence) -> String {
    let mut location = styled("Strong", &wording::location(evidence));
    if !evidence.function.is_empty() {
        location += &plain(" in ");
        location += &styled("Strong", &evidence.function);
    }
    let mut xml = paragraph("Location", &location);
    for line in wording::quoted(evidence) {
        let runs = match line {
            QuoteLine::Source(line, text) => styled("LineNumber", &format!("{line}\t")) + &plain(text),
            QuoteLine::Gap => styled("LineNumber", GAP),
        };
        xml += &paragraph("SourceLine", &runs);
    }
    xml.extend(wording::unquoted(evidence).map(|numbers| paragraph("Normal", &plain(&numbers))));
    if !evidence.reason.is_empty() {
        xml += &paragraph("Note", &labelled("Emphasis", MODEL_SAYS, &evidence.reason));
    }
    xml
}

fn paragraph(style: &str, runs: &str) -> String {
    format!(r#"<w:p><w:pPr><w:pStyle w:val="{style}"/></w:pPr>{runs}</w:p>"#)
}

fn labelled(style: &str, label: &str, text: &str) -> String {
    styled(style, label) + &lines(&format!(" {text}"))
}

fn styled(style: &str, text: &str) -> String {
    format!(r#"<w:r><w:rPr><w:rStyle w:val="{style}"/></w:rPr>{}</w:r>"#, characters(text))
}

fn plain(text: &str) -> String {
    format!("<w:r>{}</w:r>", characters(text))
}

fn lines(text: &str) -> String {
    format!("<w:r>{}</w:r>", prose(text, characters, "<w:br/>"))
}

pub(super) fn characters(text: &str) -> String {
    // Word reads `_x0041_` as an escape for `A`; an end of the text element inside it keeps it literal.
    const OPEN: &str = r#"<w:t xml:space="preserve">"#;
    let text = markup(text).replace("_x", &format!("_</w:t>{OPEN}x")).replace('\t', &format!("</w:t><w:tab/>{OPEN}"));
    format!("{OPEN}{text}</w:t>")
}
