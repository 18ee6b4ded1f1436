//! Sheets as a PDF in Courier, which every reader has, so that no font is embedded.

use super::layout::{FONT_SIZE, LINE_HEIGHT, MARGIN, Paper, Sheet};
use encoding_rs::WINDOWS_1252;
use pdf_writer::{Content, Name, Pdf, Rect, Ref, Str};

/// Plain, then bold.
const FONTS: [Name; 2] = [Name(b"Courier"), Name(b"Courier-Bold")];

pub fn can_draw(character: char) -> bool {
    character.is_ascii() || !WINDOWS_1252.encode(character.encode_utf8(&mut [0; 4])).2
}

pub fn write(sheets: &[Sheet], paper: Paper) -> Vec<u8> {
    let mut pdf = Pdf::new();
    let mut next = Ref::new(1);
    let (width, height) = paper.size();
    let catalogue = next.bump();
    let tree = next.bump();
    let fonts = [next.bump(), next.bump()];
    let pages: Vec<_> = sheets.iter().map(|_| next.bump()).collect();
    pdf.catalog(catalogue).pages(tree);
    pdf.pages(tree).kids(pages.iter().copied()).count(pages.len() as i32);
    for (font, name) in fonts.into_iter().zip(FONTS) {
        pdf.type1_font(font).base_font(name).encoding_predefined(Name(b"WinAnsiEncoding"));
    }
    for (sheet, page) in sheets.iter().zip(pages) {
        let mut content = Content::new();
        let stream = next.bump();
        content.begin_text().next_line(MARGIN, height - MARGIN);
        for line in sheet {
            content.next_line(0.0, -LINE_HEIGHT).set_font(FONTS[usize::from(line.is_bold)], FONT_SIZE);
            content.show(Str(&WINDOWS_1252.encode(line.text.trim_end()).0));
        }
        content.end_text();
        pdf.stream(stream, &content.finish());
        let mut page = pdf.page(page);
        page.parent(tree).media_box(Rect::new(0.0, 0.0, width, height)).contents(stream);
        page.resources().fonts().pairs(FONTS.into_iter().zip(fonts));
    }
    pdf.finish()
}
