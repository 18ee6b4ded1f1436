//! Chooses the font that draws each character of one document, and measures text.

use super::embedding::Subset;
use super::face::Face;
use super::fonts::Fonts;
use crate::text::{is_hidden, spelt};
use pdf_base14_metrics::winansi_byte;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// One of a document's fonts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Font {
    Standard(Face),
    /// By its position in [`Lettering::subsets`].
    Embedded(usize),
}

/// A character as one font has it.
#[derive(Clone, Copy)]
pub struct Glyph {
    pub font: Font,
    pub code: u16,
    /// In thousandths of the font's size.
    width: f32,
}

/// The fonts of one document.
#[derive(Default)]
pub struct Lettering {
    /// Some character is in no font.
    pub spells_characters: bool,
    pub(super) subsets: Vec<Subset>,
    embedded: HashMap<(Face, char), Glyph>,
}

impl Lettering {
    /// It takes all of a document's text at once, so that a font is opened once for each face, not for each character.
    pub fn new<'t>(fonts: &Fonts, texts: impl IntoIterator<Item = (Face, &'t str)>) -> Self {
        let mut wanted = BTreeMap::<Face, BTreeSet<char>>::new();
        for (face, text) in texts {
            let unusual = text.chars().filter(|&c| !c.is_ascii() && !is_hidden(c) && winansi_byte(c).is_none());
            wanted.entry(face).or_default().extend(unusual);
        }
        let mut lettering = Self::default();
        for (face, characters) in wanted {
            lettering.find(fonts, face, characters.iter().copied().filter(|&c| stands_alone(c)).collect());
            lettering.spells_characters |= characters.iter().any(|&c| lettering.glyph(face, c).is_none());
        }
        lettering
    }

    fn find(&mut self, fonts: &Fonts, face: Face, mut missing: BTreeSet<char>) {
        let mut candidates = fonts.candidates(face);
        while !missing.is_empty()
            && let Some(candidate) = candidates.next()
        {
            // Characters that share a glyph go to different subsets, so a font may give several.
            while let Some(subset) = Subset::cut(&candidate, face, &missing) {
                let font = Font::Embedded(self.subsets.len());
                for letter in &subset.letters {
                    missing.remove(&letter.character);
                    let glyph = Glyph { font, code: letter.code, width: letter.width };
                    self.embedded.insert((face, letter.character), glyph);
                }
                self.subsets.push(subset);
            }
        }
    }

    pub(super) fn glyph(&self, face: Face, character: char) -> Option<Glyph> {
        let Some(code) = winansi_byte(character) else {
            return self.embedded.get(&(face, character)).copied();
        };
        let width = face.standard_font().winansi_width(code)?;
        Some(Glyph { font: Font::Standard(face), code: code.into(), width })
    }

    /// The text, with each character that no font has as its number. Only such text can be measured and drawn.
    pub fn drawable(&self, face: Face, text: &str) -> String {
        let mut drawable = String::with_capacity(text.len());
        for character in text.chars() {
            if character.is_ascii() || self.glyph(face, character).is_some() {
                drawable.push(character);
            } else {
                drawable += &spelt(character);
            }
        }
        drawable
    }

    /// In points, at a size of one point.
    pub fn width(&self, face: Face, character: char) -> f32 {
        self.glyph(face, character).map_or(0.0, |glyph| glyph.width / 1000.0)
    }
}

/// Glyphs are set one after another, from left to right. A script that joins or reorders its letters would be misread
/// that way, and a private character means something else in each font, so these are spelt.
fn stands_alone(character: char) -> bool {
    let code = u32::from(character);
    let runs_leftwards = matches!(code, 0x0590..=0x08FF | 0xFB1D..=0xFDFF | 0xFE70..=0xFEFF);
    let joins = matches!(code, 0x0900..=0x0DFF | 0x0F00..=0x109F | 0x1780..=0x18AF);
    let selects_variant = matches!(code, 0xFE00..=0xFE0F);
    let is_private = matches!(code, 0xE000..=0xF8FF | 0xF0000..);
    !(runs_leftwards || joins || selects_variant || is_private)
}
