//! An Excel workbook: the chart on its first sheet, and each other table on a sheet of its own.
//!
//! Every cell is a string. A row of the chart fills several rows, since each quoted line has its own.

mod pieces;

use super::layout::{Block, Kind, Layout, Paragraph, Style, Subject, Table};
use pieces::Piece;
use rust_xlsxwriter::{
    DocProperties, ExcelDateTime, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError,
};

/// Column widths, in characters.
const NARROW_LEFT: [u16; 2] = [38, 92];
const PATH_AND_HASH: [u16; 2] = [58, 72];
const HEADING_GREY: u32 = 0xE8E8E8;
const LETTER_PAPER: u8 = 1;
/// Excel's limit for a printed header, and for a footer, with their codes.
const LONGEST_HEADER: usize = 255;
const PAGE_NUMBER: &str = "Page &P of &N";
/// Starts the middle part of a header or a footer, in nine points.
const CENTRED: &str = "&C&9&\"Times New Roman,Regular\"";
const CENTRED_BOLD: &str = "&C&9&\"Times New Roman,Bold\"";

type Result<T> = std::result::Result<T, XlsxError>;

pub fn write(layout: &Layout) -> Result<Vec<u8>> {
    let mut workbook = Workbook::new();
    // The clock may not show, so that the same chart has the same hash.
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(1980, 1, 1)?));
    let mut chart = Sheet::new("Claim chart", NARROW_LEFT, layout)?;
    let mut others = Vec::new();
    for block in &layout.blocks {
        match block {
            Block::Paragraph(paragraph) => chart.across(paragraph, &text_format())?,
            Block::Table(table) if table.subject == Subject::Elements => chart.table(table)?,
            Block::Table(table) => {
                let widths = if table.subject == Subject::Files { PATH_AND_HASH } else { NARROW_LEFT };
                let mut sheet = Sheet::new(table.title.unwrap_or_default(), widths, layout)?;
                sheet.table(table)?;
                others.push(sheet);
            }
        }
    }
    for sheet in [chart].into_iter().chain(others) {
        workbook.push_worksheet(sheet.finish()?);
    }
    workbook.save_to_buffer()
}

/// A worksheet that is filled from the top down.
struct Sheet {
    cells: Worksheet,
    widths: [u16; 2],
    next_row: u32,
    /// How many rows at the top hold the legend and the caption.
    caption_rows: u32,
    heading_row: u32,
    /// The printed header and footer hold the whole legend and caption.
    has_running_head: bool,
}

impl Sheet {
    fn new(name: &str, widths: [u16; 2], layout: &Layout) -> Result<Self> {
        let mut cells = Worksheet::new();
        cells.set_name(name)?.set_column_width(0, widths[0])?.set_column_width(1, widths[1])?;
        cells.set_landscape().set_paper_size(LETTER_PAPER).set_print_fit_to_pages(1, 0).set_screen_gridlines(false);
        cells.set_margins(0.75, 0.75, 0.9, 1.0, 0.4, 0.4);
        let running_head = header_and_footer(layout);
        match &running_head {
            Some((header, footer)) => cells.set_header(header).set_footer(footer),
            None => cells.set_footer(format!("{CENTRED}{PAGE_NUMBER}")),
        };

        let has_running_head = running_head.is_some();
        let mut sheet = Self { cells, widths, next_row: 0, caption_rows: 0, heading_row: 0, has_running_head };
        let centred = text_format().set_align(FormatAlign::Center);
        sheet.across(&line(Style::Strong, &layout.legend), &centred)?;
        sheet.across(&line(Style::Plain, &layout.caption), &centred)?;
        sheet.caption_rows = sheet.next_row;
        sheet.across(&line(Style::Strong, &layout.title), &centred)?;
        Ok(sheet)
    }

    /// A paragraph across both columns.
    fn across(&mut self, paragraph: &Paragraph, format: &Format) -> Result<()> {
        for piece in pieces::cut(std::slice::from_ref(paragraph), columns(self.widths[0] + self.widths[1])) {
            self.cells.merge_range(self.next_row, 0, self.next_row, 1, "", format)?;
            self.put(0, &piece, format)?;
            self.end_row(piece.height())?;
        }
        Ok(())
    }

    fn table(&mut self, table: &Table) -> Result<()> {
        let heading = text_format().set_bold().set_background_color(HEADING_GREY).set_border(FormatBorder::Thin);
        self.heading_row = self.next_row;
        for (column, text) in (0..).zip(table.headings) {
            self.cells.write_string_with_format(self.next_row, column, text, &heading)?;
        }
        self.next_row += 1;
        for [left, right] in &table.rows {
            let sides = [pieces::cut(left, columns(self.widths[0])), pieces::cut(right, columns(self.widths[1]))];
            let rows = sides[0].len().max(sides[1].len());
            for row in 0..rows {
                let mut format = text_format().set_border_left(FormatBorder::Thin).set_border_right(FormatBorder::Thin);
                if row + 1 == rows {
                    format = format.set_border_bottom(FormatBorder::Thin);
                }
                for (column, side) in (0..).zip(&sides) {
                    self.put(column, side.get(row).unwrap_or(&Piece::default()), &format)?;
                }
                let heights = sides.iter().filter_map(|side| side.get(row)).map(Piece::height);
                self.end_row(heights.fold(0.0, f64::max))?;
            }
        }
        Ok(())
    }

    /// Excel does not fit a row's height to merged cells, nor LibreOffice to text in several fonts.
    fn end_row(&mut self, height: f64) -> Result<()> {
        self.cells.set_row_height(self.next_row, height)?;
        self.next_row += 1;
        Ok(())
    }

    fn put(&mut self, column: u16, piece: &Piece, format: &Format) -> Result<()> {
        let fonts: Vec<Format> = piece.runs.iter().map(|run| font(run.style)).collect();
        let runs: Vec<(&Format, &str)> = fonts.iter().zip(&piece.runs).map(|(font, run)| (font, &*run.text)).collect();
        if runs.is_empty() {
            self.cells.write_blank(self.next_row, column, format)?;
        } else {
            self.cells.write_rich_string_with_format(self.next_row, column, &runs, format)?;
        }
        Ok(())
    }

    /// Excel repeats one range of rows on each page. That is the caption, unless the header and footer hold it.
    fn finish(mut self) -> Result<Worksheet> {
        if self.has_running_head {
            self.cells.set_print_area(self.caption_rows, 0, self.next_row.saturating_sub(1), 1)?;
            self.cells.set_repeat_rows(self.heading_row, self.heading_row)?;
        } else {
            self.cells.set_repeat_rows(0, self.caption_rows.saturating_sub(1))?;
        }
        Ok(self.cells)
    }
}

/// The legend above each printed page, and the caption below it. None where either would not come out whole.
fn header_and_footer(layout: &Layout) -> Option<(String, String)> {
    // A single `&` starts a code.
    let header = format!("{CENTRED_BOLD}{}", layout.legend.replace('&', "&&"));
    let footer = format!("{CENTRED}{}\n{PAGE_NUMBER}", layout.caption.replace('&', "&&"));
    // `&[Page]` and `_x0041_` are codes that cannot be escaped here.
    let fits =
        |text: &str| text.encode_utf16().count() <= LONGEST_HEADER && !text.contains("&[") && !text.contains("_x");
    (fits(&header) && fits(&footer)).then_some((header, footer))
}

/// The characters that are sure to fit in a line of a column, where words are not broken.
fn columns(width: u16) -> usize {
    usize::from(width) * 9 / 10
}

fn line(style: Style, text: &str) -> Paragraph {
    Paragraph::new(Kind::Body).with(style, text)
}

/// With the quote prefix, a cell that starts with `=` stays text even after it is edited.
fn text_format() -> Format {
    font(Style::Plain).set_text_wrap().set_align(FormatAlign::Top).set_quote_prefix()
}

fn font(style: Style) -> Format {
    let serif = Format::new().set_font_name("Times New Roman").set_font_size(11);
    let fixed = Format::new().set_font_name("Courier New").set_font_size(9);
    match style {
        Style::Plain => serif,
        Style::Strong => serif.set_bold(),
        Style::Emphasis => serif.set_italic(),
        Style::Code => fixed,
        Style::Citation => fixed.set_bold(),
    }
}
