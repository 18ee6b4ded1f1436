//! Sheets as a PDF in Courier. Characters from other fonts keep to its columns.

use super::layout::{FONT_SIZE, LINE_HEIGHT, MARGIN, Paper, Sheet};
use crate::pdf::{BLACK, Document, Face, Fonts, Lettering, Pen};
use inquest_analysis::printing::Excerpt;
use inquest_case::PrintJob;
use std::io;

/// The fonts for all that the pages will hold.
pub fn lettering(excerpts: &[Excerpt], job: &PrintJob, fonts: &Fonts) -> Lettering {
    let mut texts = vec![(Face::FixedBold, job.legend.as_str()), (Face::FixedBold, job.prefix.as_str())];
    for excerpt in excerpts {
        texts.push((Face::FixedBold, &excerpt.path));
        texts.extend(excerpt.lines.iter().map(|(_, line)| (Face::Fixed, line.as_str())));
    }
    Lettering::new(fonts, texts)
}

pub fn write(sheets: &[Sheet], paper: Paper, lettering: &Lettering) -> io::Result<Vec<u8>> {
    let mut document = Document::new(lettering, paper.size());
    for sheet in sheets {
        document.add_page();
        let mut baseline = MARGIN;
        for line in &sheet.lines {
            baseline += LINE_HEIGHT;
            let face = if line.is_bold { Face::FixedBold } else { Face::Fixed };
            document.text(MARGIN, baseline, Pen { face, size: FONT_SIZE, grey: BLACK }, line.text.trim_end());
        }
    }
    document.finish(super::TITLE)
}
