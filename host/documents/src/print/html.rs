//! Sheets as one self-contained page, which a browser prints a sheet to a page.

use super::TITLE;
use super::layout::{FONT_SIZE, LINE_HEIGHT, Line, MARGIN, Paper, Sheet};
use crate::markup;

pub fn write(sheets: &[Sheet], paper: Paper) -> String {
    let (width, height) = paper.size();
    let side = MARGIN - 5.0;
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{TITLE}</title>\n<style>\n\
         @page {{ size: {width}pt {height}pt; margin: 0 }}\n\
         body {{ margin: 0 }}\n\
         pre {{ margin: 0 auto; padding: {side}pt; width: fit-content; break-inside: avoid;\n\
         font: {FONT_SIZE}pt/{LINE_HEIGHT}pt \"Courier New\", Courier, monospace }}\n\
         pre + pre {{ break-before: page }}\n</style>\n"
    );
    let marked_up =
        |line: &Line| if line.is_bold { format!("<b>{}</b>", markup(&line.text)) } else { markup(&line.text) };
    for sheet in sheets {
        page += &format!("<pre>{}</pre>\n", sheet.lines.iter().map(marked_up).collect::<Vec<_>>().join("\n"));
    }
    page + "</html>\n"
}
