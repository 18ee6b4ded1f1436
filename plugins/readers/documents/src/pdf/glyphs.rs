//! Gathers the glyphs of a page into words, by the gaps between them.

use std::f64::consts::FRAC_PI_2;

use hayro_interpret::font::{Glyph, GlyphRun, PositionedGlyph};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::hayro_syntax::object::{Dict, Name};
use hayro_interpret::{BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, SoftMask};
use kurbo::{Affine, BezPath, Point, Rect};

use super::page::{Page, Word};

/// Glyphs are measured in thousandths of their font's size.
const EM: f64 = 1000.0;
/// Kerning is narrower than this, and the thinnest space between words wider.
const WORD_GAP: f64 = 0.14 * EM;
/// In radians. A crooked scan is turned by less, and a watermark or a stamp in the margin by more.
const GREATEST_SKEW: f64 = 0.3;

/// A word as it was drawn, before it is known which way up the page is.
struct Drawn {
    word: Word,
    first_place: Affine,
    end: Point,
    /// Whether the file itself says that it is no part of the content.
    is_artifact: bool,
}

impl Drawn {
    fn angle(&self) -> f64 {
        (self.first_place * Point::new(EM, 0.0) - self.first_place * Point::ZERO).atan2()
    }
}

/// What has been drawn on a page.
#[derive(Default)]
pub struct Sheet {
    words: Vec<Drawn>,
    /// The last glyph's place and width.
    last: Option<(Affine, f64)>,
    line: usize,
    /// The spaces since the last word.
    spaces: usize,
    /// For each open stretch of marked content, whether it is an artifact.
    marks: Vec<bool>,
}

impl Sheet {
    pub fn put(&mut self, letters: &str, place: Affine, width: f64) {
        let is_space = letters.chars().all(char::is_whitespace) && !letters.is_empty();
        if let Some((before, its_width)) = self.last.replace((place, width)) {
            // Measured as the last glyph stood, so that rotated pages read like any other.
            let step = before.inverse() * (place * Point::ZERO);
            if step.y.abs() > EM * 0.6 || step.x < -EM {
                self.line += 1;
                self.spaces = 0;
            } else if step.x - its_width > WORD_GAP && !is_space {
                self.spaces = self.spaces.max(1);
            }
        }
        if is_space {
            self.spaces += 1;
            return;
        }
        let end = place * Point::new(width, 0.0);
        let letters = without_ligatures(letters);
        match self.words.last_mut() {
            Some(drawn) if drawn.word.line == self.line && self.spaces == 0 => {
                drawn.word.text += &letters;
                drawn.end = end;
            }
            _ => {
                let word = Word { text: letters, line: self.line, spaces_before: self.spaces, ..Word::default() };
                self.words.push(Drawn { word, first_place: place, end, is_artifact: self.marks.contains(&true) });
                self.spaces = 0;
            }
        }
    }

    /// Turns the page so that most of its words are upright.
    pub fn into_page(self, paper: Rect) -> Page {
        let is_along = |drawn: &Drawn, angle: f64| (drawn.angle() - angle).cos() > GREATEST_SKEW.cos();
        let count = |angle: &f64| self.words.iter().filter(|drawn| is_along(drawn, *angle)).count();
        let angle = [3.0, 2.0, 1.0, 0.0].map(|turns| turns * FRAC_PI_2).into_iter().max_by_key(count).unwrap_or(0.0);
        let turn = Affine::FLIP_Y * Affine::rotate(-angle);
        let paper = turn.transform_rect_bbox(paper);
        let upright = Affine::translate(-paper.origin().to_vec2()) * turn;
        // Programs that tag nothing else may call a whole page an artifact.
        let trusts_marks = self.words.iter().any(|drawn| !drawn.is_artifact);

        let place = |drawn: Drawn| {
            let origin = drawn.first_place * Point::ZERO;
            let start = upright * origin;
            let end = upright * drawn.end;
            Word {
                left: start.x.min(end.x),
                right: start.x.max(end.x),
                baseline: start.y,
                size: origin.distance(drawn.first_place * Point::new(0.0, EM)),
                is_aside: !is_along(&drawn, angle) || drawn.is_artifact && trusts_marks,
                ..drawn.word
            }
        };
        Page { words: self.words.into_iter().map(place).collect(), width: paper.width(), height: paper.height() }
    }
}

fn without_ligatures(letters: &str) -> String {
    let mut plain = String::new();
    for letter in letters.chars() {
        match letter {
            '\u{fb00}'..='\u{fb04}' => plain += ["ff", "fi", "fl", "ffi", "ffl"][letter as usize - 0xfb00],
            _ if letter.is_whitespace() => plain.push(' '),
            _ => plain.push(letter),
        }
    }
    plain
}

impl Device<'_> for Sheet {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, '_>, props: DrawProps<'_>, _: &DrawMode) {
        let place = |glyph: &PositionedGlyph| props.transform * glyph.transform();
        // Text that is both filled and stroked is drawn twice.
        if run.glyphs().last().map(place) == self.last.map(|(place, _)| place) {
            return;
        }
        for glyph in run.glyphs() {
            let width = match &**glyph {
                Glyph::Outline(glyph) => glyph.advance_width(),
                Glyph::Type3(glyph) => glyph.advance_width(),
            };
            let letters = match glyph.as_unicode() {
                Some(BfString::Char(letter)) => letter.to_string(),
                Some(BfString::String(letters)) => letters,
                None => char::REPLACEMENT_CHARACTER.to_string(),
            };
            self.put(&letters, place(glyph), width.map_or(EM * 0.6, f64::from));
        }
    }

    fn begin_marked_content(&mut self, tag: &[u8], properties: Option<&Dict<'_>>) {
        // Other artifacts may be hyphens, or the numbers of a list.
        let kind = properties.and_then(|properties| properties.get::<Name>(b"Type"));
        self.marks.push(tag == b"Artifact" && kind.is_some_and(|kind| *kind == *b"Pagination"));
    }

    fn end_marked_content(&mut self) {
        self.marks.pop();
    }

    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'_>, _: &DrawMode) {}
    fn draw_image(&mut self, _: Image<'_, '_>, _: ImageDrawProps<'_>) {}
    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn pop_clip(&mut self) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'_>>, _: BlendMode) {}
    fn pop_transparency_group(&mut self) {}
}
