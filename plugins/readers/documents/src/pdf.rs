//! A PDF holds placed glyphs, not text. They are taken in the order drawn, and their gaps become spaces and line ends.

use hayro_interpret::font::{Glyph, GlyphRun};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::hayro_syntax::Pdf;
use hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps, InterpreterCache,
    InterpreterSettings, SoftMask, interpret_page,
};
use kurbo::{Affine, BezPath, Point, Rect};

/// Glyphs are measured in thousandths of their font's size.
const EM: f64 = 1000.0;
/// Kerning is narrower than this, and the thinnest space between words wider.
const WORD_GAP: f64 = 0.14 * EM;

pub fn text(bytes: Vec<u8>) -> Result<String, String> {
    let pdf = Pdf::new(bytes).map_err(|_| "it is a damaged PDF, or needs a password")?;
    let cache = InterpreterCache::new();
    let mut text = String::new();
    let mut has_text = false;
    for (number, page) in (1..).zip(pdf.pages().iter()) {
        let everywhere = Rect::new(-1e5, -1e5, 1e5, 1e5);
        let mut context =
            Context::new(Affine::IDENTITY, everywhere, &cache, pdf.xref(), InterpreterSettings::default());
        let mut sheet = Sheet::default();
        interpret_page(page, &mut context, &mut sheet);
        let is_legible = sheet.text.contains(char::is_alphanumeric);
        text += &format!("[page {number}{}]\n", if is_legible { "" } else { ": no text" });
        text.extend(sheet.text.lines().filter(|_| is_legible).flat_map(|line| [line.trim_end(), "\n"]));
        has_text |= is_legible;
    }
    if has_text { Ok(text) } else { Err("it is a PDF without text, as a scan is; run OCR on it first".into()) }
}

#[derive(Default)]
struct Sheet {
    text: String,
    /// The last glyph's place and width.
    last: Option<(Affine, f64)>,
}

impl Sheet {
    fn put(&mut self, letters: &str, place: Affine, width: f64) {
        if let Some((before, its_width)) = self.last.replace((place, width)) {
            // Measured as the last glyph stood, so that rotated pages read like any other.
            let step = before.inverse() * (place * Point::ZERO);
            if step.y.abs() > EM * 0.6 || step.x < -EM {
                self.text.push('\n');
            } else if step.x - its_width > WORD_GAP && !self.text.ends_with(' ') && letters != " " {
                self.text.push(' ');
            }
        }
        for letter in letters.chars() {
            match letter {
                '\u{fb00}'..='\u{fb04}' => self.text += ["ff", "fi", "fl", "ffi", "ffl"][letter as usize - 0xfb00],
                '\u{a0}' => self.text.push(' '),
                _ => self.text.push(letter),
            }
        }
    }
}

impl Device<'_> for Sheet {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, '_>, props: DrawProps<'_>, _: &DrawMode) {
        let place = |glyph: &hayro_interpret::font::PositionedGlyph| props.transform * glyph.transform();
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

    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'_>, _: &DrawMode) {}
    fn draw_image(&mut self, _: Image<'_, '_>, _: ImageDrawProps<'_>) {}
    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn pop_clip(&mut self) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'_>>, _: BlendMode) {}
    fn pop_transparency_group(&mut self) {}
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaps_become_spaces_and_line_ends() {
        let mut sheet = Sheet::default();
        for (letters, x, y) in [("\u{fb01}", 0.0, 0.0), ("t", 520.0, 0.0), ("a", 1300.0, 0.0), ("b", 0.0, -1200.0)] {
            sheet.put(letters, Affine::rotate(1.0) * Affine::translate((x, y)), 500.0);
        }
        assert_eq!(sheet.text, "fit a\nb");
    }
}
