//! Cuts a font down to the glyphs that a document uses, and writes it into the PDF.

use super::compressed;
use super::face::Face;
use super::font_file::open;
use super::fonts::Candidate;
use crate::text::columns_of;
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Finish, Name, Pdf, Rect, Ref, Str};
use std::collections::BTreeSet;
use std::io;
use subsetter::GlyphRemapper;

/// The width of Courier's characters. Here, all lengths are in thousandths of the font's size.
const COLUMN: f32 = 600.0;
/// One very wide glyph must not make the others unreadable.
const NARROWEST: f32 = 0.6;
/// A descriptor must give a stem's width, which matters only where a font is not embedded.
const STEM: f32 = 80.0;
const IDENTITY: SystemInfo = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// One character of a subset.
pub struct Letter {
    pub character: char,
    pub code: u16,
    /// On the page.
    pub width: f32,
}

/// The part of a font that one document uses.
pub struct Subset {
    /// In the order of their codes, which start at 1.
    pub letters: Vec<Letter>,
    /// Below 1 where the glyphs are narrowed to fit Courier's columns.
    pub squeeze: f32,
    name: String,
    program: Vec<u8>,
    is_true_type: bool,
    bounds: Rect,
    ascent: f32,
    descent: f32,
}

impl Subset {
    /// None if the font has none of the characters, or cannot be embedded.
    pub fn cut(candidate: &Candidate, face: Face, wanted: &BTreeSet<char>) -> Option<Self> {
        candidate.read(|file, position| {
            let font = open(file, position)?;
            let mut codes = GlyphRemapper::new();
            let mut letters = letters_in(&font, wanted, &mut codes);
            if letters.is_empty() {
                return None;
            }
            let squeeze = if face.is_fixed() { fit_to_columns(&mut letters) } else { 1.0 };
            let scaled = |units: i16| thousandths(&font, units.into());
            let bounds = font.global_bounding_box();
            Some(Self {
                letters,
                squeeze,
                name: candidate.name().chars().filter(|&c| c.is_ascii_alphanumeric() || c == '-').take(100).collect(),
                program: subsetter::subset(file, position, &codes).ok()?,
                is_true_type: font.tables().glyf.is_some(),
                bounds: Rect::new(
                    scaled(bounds.x_min),
                    scaled(bounds.y_min),
                    scaled(bounds.x_max),
                    scaled(bounds.y_max),
                ),
                ascent: scaled(font.ascender()),
                descent: scaled(font.descender()),
            })
        })
    }

    /// Writes the font as the object `id`, and its parts as the next objects.
    pub fn write(&self, pdf: &mut Pdf, id: Ref, next: &mut Ref) -> io::Result<()> {
        let glyphs_id = next.bump();
        let descriptor_id = next.bump();
        let program_id = next.bump();
        let characters_id = next.bump();
        let name = format!("{}+{}", self.tag(), self.name);
        let name = Name(name.as_bytes());
        pdf.type0_font(id)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(glyphs_id)
            .to_unicode(characters_id);

        let mut glyphs = pdf.cid_font(glyphs_id);
        glyphs.subtype(if self.is_true_type { CidFontType::Type2 } else { CidFontType::Type0 });
        glyphs.base_font(name).system_info(IDENTITY).font_descriptor(descriptor_id);
        glyphs.widths().consecutive(1, self.letters.iter().map(|letter| letter.width / self.squeeze));
        if self.is_true_type {
            glyphs.cid_to_gid_map_predefined(Name(b"Identity"));
        }
        glyphs.finish();

        let mut descriptor = pdf.font_descriptor(descriptor_id);
        descriptor.name(name).flags(FontFlags::SYMBOLIC).bbox(self.bounds).italic_angle(0.0).stem_v(STEM);
        descriptor.ascent(self.ascent).descent(self.descent).cap_height(self.ascent);
        if self.is_true_type {
            descriptor.font_file2(program_id);
        } else {
            descriptor.font_file3(program_id);
        }
        descriptor.finish();

        self.write_program(pdf, program_id)?;
        // This map is what lets a reader search and copy the text.
        let mut characters = UnicodeCmap::new(Name(b"Characters"), IDENTITY);
        for letter in &self.letters {
            characters.pair(letter.code, letter.character);
        }
        pdf.cmap(characters_id, &characters.finish());
        Ok(())
    }

    fn write_program(&self, pdf: &mut Pdf, id: Ref) -> io::Result<()> {
        // The bare table of outlines is what old readers know; they cannot open a whole OpenType font.
        let outlines = ttf_parser::RawFace::parse(&self.program, 0)
            .ok()
            .and_then(|font| font.table(ttf_parser::Tag::from_bytes(b"CFF ")));
        let bytes = compressed(outlines.unwrap_or(&self.program))?;
        let mut stream = pdf.stream(id, &bytes);
        stream.filter(Filter::FlateDecode);
        if self.is_true_type {
            stream.pair(Name(b"Length1"), self.program.len() as i32);
        } else {
            stream.pair(Name(b"Subtype"), Name(b"CIDFontType0C"));
        }
        Ok(())
    }

    /// Six capitals that tell this subset from others of its font, also when documents are joined into one.
    fn tag(&self) -> String {
        let mut checksum = flate2::Crc::new();
        checksum.update(&self.program);
        (0..6).map(|place| char::from(b'A' + (checksum.sum() / 26_u32.pow(place) % 26) as u8)).collect()
    }
}

/// A glyph is taken for one character only, since it can be read back as only one.
fn letters_in(font: &ttf_parser::Face, wanted: &BTreeSet<char>, codes: &mut GlyphRemapper) -> Vec<Letter> {
    let mut letters = Vec::new();
    for &character in wanted {
        let Some(glyph) = font.glyph_index(character) else { continue };
        // A font of coloured pictures has glyphs without outlines.
        let is_drawn = character.is_whitespace() || font.glyph_bounding_box(glyph).is_some();
        if is_drawn && codes.get(glyph.0).is_none() {
            let width = thousandths(font, font.glyph_hor_advance(glyph).unwrap_or(0).into());
            letters.push(Letter { character, code: codes.remap(glyph.0), width });
        }
    }
    letters
}

fn thousandths(font: &ttf_parser::Face, units: f32) -> f32 {
    (units * 1000.0 / f32::from(font.units_per_em())).round()
}

/// Gives each letter whole columns, so that code stays aligned. Returns how much the glyphs must be narrowed for that.
fn fit_to_columns(letters: &mut [Letter]) -> f32 {
    let mut squeeze = 1.0_f32;
    for letter in letters {
        let room = COLUMN * columns_of(letter.character) as f32;
        squeeze = squeeze.min(room / letter.width.max(room));
        letter.width = room;
    }
    squeeze.max(NARROWEST)
}
