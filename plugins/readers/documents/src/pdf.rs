//! A PDF holds placed glyphs, not text. They become words, which are read in the order drawn or column by column.

mod columns;
mod glyphs;
mod line_numbers;
mod page;
mod running_heads;

use hayro_interpret::hayro_syntax::Pdf;
use hayro_interpret::{Context, InterpreterCache, InterpreterSettings, RectExt, interpret_page};
use kurbo::{Affine, Rect};

use crate::transcript::ASIDE;
use glyphs::Sheet;
use page::{Page, Word};

pub fn text(bytes: Vec<u8>) -> Result<String, String> {
    let pdf = Pdf::new(bytes).map_err(|_| "it is a damaged PDF, or needs a password; save it again without one")?;
    let cache = InterpreterCache::new();
    let mut pages = Vec::new();
    for page in pdf.pages().iter() {
        let everywhere = Rect::new(-1e5, -1e5, 1e5, 1e5);
        let mut context =
            Context::new(Affine::IDENTITY, everywhere, &cache, pdf.xref(), InterpreterSettings::default());
        let mut sheet = Sheet::default();
        interpret_page(page, &mut context, &mut sheet);
        pages.push(sheet.into_page(page.intersected_crop_box().to_kurbo()));
    }
    if !pages.iter().any(Page::is_legible) {
        return Err("it is a PDF without text, as a scan is; run OCR on it first".into());
    }
    Ok(transcribe(pages))
}

fn transcribe(mut pages: Vec<Page>) -> String {
    line_numbers::set_aside(&mut pages);
    running_heads::set_aside(&mut pages);
    let mut text = String::new();
    for (number, page) in (1..).zip(&pages) {
        if !page.is_legible() {
            text += &format!("[page {number}: no text]\n");
            continue;
        }
        text += &format!("[page {number}]\n");
        let columns = columns::lines(page);
        for line in page.words.chunk_by(|a, b| a.line == b.line) {
            let (asides, body): (Vec<&Word>, Vec<&Word>) = line.iter().partition(|word| word.is_aside);
            if !asides.is_empty() {
                text += &format!("{ASIDE}{}\n", page::joined(&asides));
            }
            if columns.is_none() && !body.is_empty() {
                // The spaces that were drawn are kept, since they may be the indentation of code.
                text.extend(body.iter().map(|word| " ".repeat(word.spaces_before) + &word.text));
                text.push('\n');
            }
        }
        for line in columns.unwrap_or_default() {
            text += &page::joined(&line);
            text.push('\n');
        }
    }
    text
}

#[cfg(test)]
mod tests;
