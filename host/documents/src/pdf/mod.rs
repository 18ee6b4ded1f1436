//! Draws text and boxes on pages, and makes a PDF of them. Charts and prints share it.
//!
//! Western European text is set in the standard PDF fonts, so it needs no font on this machine. Other characters come
//! from [`Fonts`], and are embedded. Nothing depends on the clock.

mod embedding;
mod face;
mod font_file;
mod fonts;
mod lettering;
#[cfg(test)]
pub mod tests;

pub use face::Face;
pub use fonts::Fonts;
pub use lettering::Lettering;

use flate2::{Compression, write::ZlibEncoder};
use lettering::{Font, Glyph};
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, Str, TextStr};
use std::collections::BTreeSet;
use std::io::{self, Write};

pub const BLACK: f32 = 0.0;

/// A box on a page, in points from the top left corner.
#[derive(Clone, Copy)]
pub struct Area {
    pub left: f32,
    pub top: f32,
    pub width: f32,
    pub height: f32,
}

/// How text is drawn.
#[derive(Clone, Copy, PartialEq)]
pub struct Pen {
    pub face: Face,
    /// In points.
    pub size: f32,
    /// From 0 for black to 1 for white.
    pub grey: f32,
}

/// A PDF that is being drawn, a page at a time.
pub struct Document<'l> {
    lettering: &'l Lettering,
    width: f32,
    height: f32,
    pages: Vec<Content>,
    used: BTreeSet<Font>,
}

impl<'l> Document<'l> {
    /// The size of its pages is in points.
    pub fn new(lettering: &'l Lettering, (width, height): (f32, f32)) -> Self {
        Self { lettering, width, height, pages: Vec::new(), used: BTreeSet::new() }
    }

    /// All that is drawn goes on the last page.
    pub fn add_page(&mut self) {
        self.pages.push(Content::new());
    }

    /// One line of text that [`Lettering::drawable`] gave, without tabs.
    pub fn text(&mut self, left: f32, baseline: f32, pen: Pen, text: &str) {
        let Some(page) = self.pages.last_mut() else { return };
        let glyphs: Vec<Glyph> = text.chars().filter_map(|c| self.lettering.glyph(pen.face, c)).collect();
        page.set_fill_gray(pen.grey).begin_text().next_line(left, self.height - baseline);
        for run in glyphs.chunk_by(|a, b| a.font == b.font) {
            let font = run[0].font;
            let codes = run.iter().map(|glyph| glyph.code);
            let (bytes, squeeze): (Vec<u8>, f32) = match font {
                Font::Standard(_) => (codes.map(|code| code as u8).collect(), 1.0),
                Font::Embedded(at) => (codes.flat_map(u16::to_be_bytes).collect(), self.lettering.subsets[at].squeeze),
            };
            page.set_font(Name(name_of(font).as_bytes()), pen.size).set_horizontal_scaling(100.0 * squeeze);
            page.show(Str(&bytes));
            self.used.insert(font);
        }
        page.end_text();
    }

    pub fn fill(&mut self, area: Area, grey: f32) {
        let Some(page) = self.pages.last_mut() else { return };
        page.set_fill_gray(grey).rect(area.left, self.height - area.top, area.width, -area.height).fill_nonzero();
    }

    /// A black line round an area, so many points thick.
    pub fn frame(&mut self, area: Area, thickness: f32) {
        let Some(page) = self.pages.last_mut() else { return };
        page.set_line_width(thickness).rect(area.left, self.height - area.top, area.width, -area.height).stroke();
    }

    /// A reader shows the title in place of the file's name.
    pub fn finish(self, title: &str) -> io::Result<Vec<u8>> {
        let mut pdf = Pdf::new();
        let mut next = Ref::new(1);
        let catalogue = next.bump();
        let tree = next.bump();
        let resources = next.bump();
        pdf.catalog(catalogue).pages(tree);
        pdf.document_info(next.bump()).title(TextStr(title));

        let mut fonts = Vec::new();
        for &font in &self.used {
            let id = next.bump();
            match font {
                Font::Standard(face) => {
                    let name = Name(face.standard_font().pdf_base_name().as_bytes());
                    pdf.type1_font(id).base_font(name).encoding_predefined(Name(b"WinAnsiEncoding"));
                }
                Font::Embedded(at) => self.lettering.subsets[at].write(&mut pdf, id, &mut next)?,
            }
            fonts.push((name_of(font), id));
        }
        let fonts = fonts.iter().map(|(name, id)| (Name(name.as_bytes()), *id));
        pdf.indirect(resources).dict().insert(Name(b"Font")).dict().pairs(fonts);

        let mut pages = Vec::new();
        for content in self.pages {
            let page = next.bump();
            let stream = next.bump();
            let paper = Rect::new(0.0, 0.0, self.width, self.height);
            pdf.stream(stream, &compressed(&content.finish())?).filter(Filter::FlateDecode);
            pdf.page(page).parent(tree).media_box(paper).contents(stream).pair(Name(b"Resources"), resources);
            pages.push(page);
        }
        pdf.pages(tree).count(pages.len() as i32).kids(pages);
        Ok(pdf.finish())
    }
}

/// What the pages call a font.
fn name_of(font: Font) -> String {
    match font {
        Font::Standard(face) => format!("S{}", face as u8),
        Font::Embedded(position) => format!("E{position}"),
    }
}

fn compressed(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes)?;
    encoder.finish()
}
