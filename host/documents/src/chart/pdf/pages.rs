//! Fills pages with paragraphs and tables, from the top down. Lengths are in points.

use super::lines::{BODY_SIZE, Column, Line, height_of};
use crate::chart::layout::{Block, Cell, Kind, Layout, Paragraph, Subject, Table};
use crate::pdf::{Area, Face};
use std::collections::VecDeque;

/// Between a box's frame and its text.
pub const PADDING: f32 = 5.0;
const TITLE_SIZE: f32 = 14.0;
const HEADING_SIZE: f32 = 12.0;
const BLOCK_GAP: f32 = 7.0;
/// A row that is no taller than this is not split, and a taller one starts only where it has this much room.
const LEAST_PART: f32 = 90.0;
/// The left column's share of a table's width.
const NARROW_LEFT: f32 = 0.3;
const PATH_AND_HASH: f32 = 0.48;

/// Lines that have their place on a page.
pub struct Placed {
    pub area: Area,
    pub border: Border,
    pub lines: Vec<Line>,
}

/// What surrounds some lines.
#[derive(Clone, Copy, PartialEq)]
pub enum Border {
    None,
    Frame,
    /// A frame that is shaded, as a table's headings have.
    ShadedFrame,
}

/// The lines of one cell that are not yet on a page.
struct Pending {
    width: f32,
    lines: VecDeque<Line>,
}

/// Lays a chart out within the same area of each page. There is at least one page.
pub fn fill(layout: &Layout, column: Column, body: Area) -> Vec<Vec<Placed>> {
    let mut pages = Pages { column, body, full: Vec::new(), current: Vec::new(), top: body.top };
    pages.text(column.centred(Face::SerifBold, TITLE_SIZE, &layout.title));
    for block in &layout.blocks {
        match block {
            Block::Paragraph(paragraph) => pages.paragraph(paragraph),
            Block::Table(table) => pages.table(table),
        }
    }
    pages.turn();
    pages.full
}

struct Pages<'l> {
    /// As wide as the body.
    column: Column<'l>,
    body: Area,
    full: Vec<Vec<Placed>>,
    current: Vec<Placed>,
    /// Where the empty part of the current page starts.
    top: f32,
}

impl Pages<'_> {
    fn room(&self) -> f32 {
        self.body.top + self.body.height - self.top
    }

    fn turn(&mut self) {
        self.full.push(std::mem::take(&mut self.current));
        self.top = self.body.top;
    }

    fn make_room(&mut self, height: f32) {
        if height > self.room() && !self.current.is_empty() {
            self.turn();
        }
    }

    fn paragraph(&mut self, paragraph: &Paragraph) {
        let paragraphs = std::slice::from_ref(paragraph);
        if paragraph.kind == Kind::Notice {
            self.flow(self.inside(self.body.width).paragraphs(paragraphs), Border::Frame);
        } else {
            self.text(self.column.paragraphs(paragraphs));
        }
    }

    fn text(&mut self, lines: Vec<Line>) {
        self.flow(lines, Border::None);
    }

    /// Lines across the whole width, on as many pages as they need.
    fn flow(&mut self, lines: Vec<Line>, border: Border) {
        let mut cells = [Pending { width: self.body.width, lines: lines.into() }];
        while !cells[0].lines.is_empty() {
            self.make_room(first_part(&mut cells));
            self.place(&mut cells, border);
        }
        self.top += BLOCK_GAP;
    }

    fn table(&mut self, table: &Table) {
        let share = if table.subject == Subject::Files { PATH_AND_HASH } else { NARROW_LEFT };
        let widths = [share * self.body.width, (1.0 - share) * self.body.width];
        let title = self.column.flush(Face::SerifBold, HEADING_SIZE, table.title.unwrap_or_default());
        let first_row = table.rows.first().map_or(0.0, |row| first_part(&mut self.cells(row, widths)));
        let headings = first_part(&mut self.headings(table, widths));
        self.make_room(height_of(&title) + 2.0 * BLOCK_GAP + headings + first_row);
        if !title.is_empty() {
            self.top += BLOCK_GAP / 2.0;
            self.text(title);
            self.top -= BLOCK_GAP / 2.0;
        }
        self.place(&mut self.headings(table, widths), Border::ShadedFrame);
        for row in &table.rows {
            self.row(table, row, widths);
        }
        self.top += BLOCK_GAP;
    }

    fn row(&mut self, table: &Table, row: &[Cell; 2], widths: [f32; 2]) {
        let mut cells = self.cells(row, widths);
        if first_part(&mut cells) <= self.room() {
            self.place(&mut cells, Border::Frame);
        }
        while cells.iter().any(|cell| !cell.lines.is_empty()) {
            self.turn();
            self.place(&mut self.headings(table, widths), Border::ShadedFrame);
            if cells[0].lines.is_empty() && table.subject == Subject::Elements {
                cells[0].lines.extend(self.continued(&row[0], widths[0]));
            }
            self.place(&mut cells, Border::Frame);
        }
    }

    /// Names the element whose evidence goes on from the page before, in one line.
    fn continued(&self, element: &Cell, width: f32) -> Option<Line> {
        let label = &element.first()?.runs.first()?.text;
        self.inside(width).flush(Face::SerifBold, BODY_SIZE, &format!("{label} (continued)")).into_iter().next()
    }

    fn headings(&self, table: &Table, widths: [f32; 2]) -> [Pending; 2] {
        [0, 1].map(|side| {
            let lines = self.inside(widths[side]).flush(Face::SerifBold, BODY_SIZE, table.headings[side]);
            Pending { width: widths[side], lines: lines.into() }
        })
    }

    fn cells(&self, row: &[Cell; 2], widths: [f32; 2]) -> [Pending; 2] {
        [0, 1]
            .map(|side| Pending { width: widths[side], lines: self.inside(widths[side]).paragraphs(&row[side]).into() })
    }

    fn inside(&self, width: f32) -> Column<'_> {
        Column { width: width - 2.0 * PADDING, ..self.column }
    }

    /// Puts cells side by side, with as many of their lines as this page has room for.
    fn place(&mut self, cells: &mut [Pending], border: Border) {
        let padding = if border == Border::None { 0.0 } else { 2.0 * PADDING };
        let parts: Vec<Vec<Line>> = cells.iter_mut().map(|cell| cell.take(self.room() - padding)).collect();
        let height = parts.iter().map(|lines| height_of(lines)).fold(0.0, f32::max) + padding;
        let mut left = self.body.left;
        for (cell, lines) in cells.iter().zip(parts) {
            self.current.push(Placed { area: Area { left, top: self.top, width: cell.width, height }, border, lines });
            left += cell.width;
        }
        self.top += height;
    }
}

impl Pending {
    /// The first lines, as many as fit. One is taken even where none fits, so that every page makes progress.
    fn take(&mut self, room: f32) -> Vec<Line> {
        let mut used = -self.lines.front().map_or(0.0, |line| line.gap);
        let mut count = 0;
        for line in &self.lines {
            used += line.gap + line.height;
            if used > room && count > 0 {
                let last_of_text = self.lines.range(..count).rposition(|line| !line.is_heading);
                count = last_of_text.map_or(count, |position| position + 1);
                break;
            }
            count += 1;
        }
        self.lines.drain(..count).collect()
    }
}

/// The room that a row needs in order to start on a page.
fn first_part(cells: &mut [Pending]) -> f32 {
    let height = cells.iter_mut().map(|cell| height_of(cell.lines.make_contiguous())).fold(0.0, f32::max);
    LEAST_PART.min(height + 2.0 * PADDING)
}
