//! A PDF of landscape Letter pages, each with the legend, the caption and its number. Lengths are in points.

mod lines;
mod pages;

use super::Written;
use super::layout::{Block, Kind, Layout, Paragraph};
use crate::pdf::{Area, Document, Face, Fonts, Lettering};
use lines::{Column, Line, face_of, height_of};
use pages::{Border, PADDING, Placed};
use std::io;

const WIDTH: f32 = 792.0;
const HEIGHT: f32 = 612.0;
const MARGIN: f32 = 54.0;
const HEAD: Area = Area { left: MARGIN, top: 28.0, width: WIDTH - 2.0 * MARGIN, height: HEIGHT / 3.0 };
const FOOT: Area = Area { top: HEIGHT - 40.0, height: 12.0, ..HEAD };
const HEAD_GAP: f32 = 10.0;
const HEAD_SIZE: f32 = 9.0;
const FRAME: f32 = 0.5;
const HEADING_GREY: f32 = 0.91;
const ABOUT_SPELLING: &str =
    "A character that this document’s fonts cannot draw is shown as its Unicode number in angle brackets.";

pub fn write(mut layout: Layout, fonts: &Fonts) -> io::Result<Written> {
    let lettering = Lettering::new(fonts, texts(&layout));
    if lettering.spells_characters {
        layout.blocks.push(Block::Paragraph(Paragraph::new(Kind::Note).with_prose(ABOUT_SPELLING)));
    }
    let column = Column { lettering: &lettering, width: HEAD.width };
    let head = running_head(&layout, column)?;
    let top = MARGIN.max(HEAD.top + height_of(&head) + HEAD_GAP);
    let pages = pages::fill(&layout, column, Area { top, height: HEIGHT - MARGIN - top, ..HEAD });

    let mut document = Document::new(&lettering, (WIDTH, HEIGHT));
    for (number, page) in (1..).zip(&pages) {
        document.add_page();
        lines::draw(&head, HEAD, &mut document);
        for placed in page {
            draw(placed, &mut document);
        }
        let foot = column.centred(Face::Serif, HEAD_SIZE, &format!("Page {number} of {}", pages.len()));
        lines::draw(&foot, FOOT, &mut document);
    }
    Ok(Written { bytes: document.finish(&layout.title)?, spells_characters: lettering.spells_characters })
}

/// All of a chart's text that comes from outside, with the face that it is set in.
fn texts(layout: &Layout) -> Vec<(Face, &str)> {
    let mut paragraphs = Vec::<&Paragraph>::new();
    for block in &layout.blocks {
        match block {
            Block::Paragraph(paragraph) => paragraphs.push(paragraph),
            Block::Table(table) => paragraphs.extend(table.rows.iter().flatten().flatten()),
        }
    }
    let mut texts =
        vec![(Face::SerifBold, &*layout.legend), (Face::Serif, &*layout.caption), (Face::SerifBold, &*layout.title)];
    texts.extend(paragraphs.iter().flat_map(|it| &it.runs).map(|run| (face_of(run.style), &*run.text)));
    texts
}

fn running_head(layout: &Layout, column: Column) -> io::Result<Vec<Line>> {
    let mut head = column.centred(Face::SerifBold, HEAD_SIZE, &layout.legend);
    head.extend(column.centred(Face::Serif, HEAD_SIZE, &layout.caption));
    if height_of(&head) > HEAD.height {
        let problem = "the caption and the legend would fill more than a third of each page; shorten them";
        return Err(io::Error::new(io::ErrorKind::InvalidInput, problem));
    }
    Ok(head)
}

fn draw(placed: &Placed, document: &mut Document) {
    let Placed { area, border, ref lines } = *placed;
    if border == Border::None {
        return lines::draw(lines, area, document);
    }
    if border == Border::ShadedFrame {
        document.fill(area, HEADING_GREY);
    }
    document.frame(area, FRAME);
    let inside = Area { left: area.left + PADDING, top: area.top + PADDING, width: area.width - 2.0 * PADDING, ..area };
    lines::draw(lines, inside, document);
}
