use crate::context::{ambiguous, no_such_unit};
use crate::listing::{Listing, Rows, Selection, UnitRow};
use crate::syntax_marks::{Marks, Piece};
use crate::{Context, Look, Page, Result};
use clap::Args;
use inquest_index::UnitRef;
use inquest_search::{Pattern, lookup};
use inquest_syntax::Lines;
use serde::Serialize;
use std::ops::Range;

#[derive(Args, Debug)]
pub struct Request {
    /// `NAME`, `Class::name`, `Class.name`, `FILE@NAME`, `FILE:LINE`, a whole `FILE`, or `FILE:FIRST-LAST` for just those lines
    #[arg(value_name = "UNIT", required = true)]
    units: Vec<String>,
    /// Where a name is ambiguous, print everything that it could mean
    #[arg(long)]
    all: bool,
    /// In colour, mark this text wherever it stands; may be repeated
    #[arg(long, value_name = "TEXT")]
    mark: Vec<String>,
    /// With --json, also give each line in pieces, with their classes and where their calls lead
    #[arg(long)]
    annotate: bool,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
pub struct Row {
    #[serde(flatten)]
    unit: UnitRow,
    text: String,
    /// The whole lines of the comment above it.
    comment: Option<String>,
    /// The lines of the comment and the text.
    #[serde(skip_serializing_if = "Option::is_none")]
    annotated: Option<Vec<Vec<Piece>>>,
    #[serde(skip)]
    looks: Vec<(Range<usize>, Look)>,
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Listing<Row>> {
        let index = context.index()?;
        let filter = self.selection.filter(context, &index)?;
        let corpus = context.corpus(&index, &filter);
        let (mut units, mut remarks) = (Vec::new(), Vec::new());
        for name in &self.units {
            match lookup::units(corpus, name, context.options.case_sensitive)? {
                found if found.is_empty() => remarks.push(no_such_unit(corpus, name)),
                found if found.len() > 1 && !self.all => return Err(ambiguous(name, &found)),
                found => units.extend(
                    found
                        .into_iter()
                        .map(|unit| (unit, lookup::split_range(name).map(|(_, first, last)| (first, last)))),
                ),
            }
        }
        let rows = units
            .iter()
            .take(self.selection.limit(context, 0))
            .map(|&(unit, range)| self.row(context, unit, range))
            .collect::<Result<_>>()?;
        Ok(Listing { remarks, ..Listing::new(units.len(), rows) })
    }

    fn row(&self, context: &Context, unit: UnitRef, range: Option<(u32, u32)>) -> Result<Row> {
        let (file, text) = (unit.file(), unit.file().text()?);
        let lines = Lines::new(&text);
        let (start, end) =
            range.map_or((unit.start_line(), unit.end_line()), |(first, last)| (first, last.min(unit.end_line())));
        let lead = if range.is_some() { start } else { lines.at(unit.extent().start) };
        let (shown, in_colour) = (lines.span(lead, end), context.console.has_colour() && context.door.shows_early);
        let marks = (in_colour || self.annotate).then(|| Marks::of(context, file, &text, shown)).transpose()?;
        let mut looks = marks.as_ref().map(Marks::looks).unwrap_or_default();
        for mark in &self.mark {
            let pattern = Pattern::literal(mark, context.options.case_sensitive)?;
            looks.extend(pattern.matches(shown.of(&text).as_bytes()).map(|range| (range, Look::Match)));
        }
        Ok(Row {
            unit: UnitRow { start_line: start, end_line: end, lines: (end + 1).saturating_sub(start), ..unit.into() },
            text: lines.span(start, end).of(&text).to_owned(),
            comment: (lead < start).then(|| lines.span(lead, start - 1).of(&text).to_owned()),
            annotated: marks.filter(|_| self.annotate).map(|marks| marks.pieces(context, file, &text)).transpose()?,
            looks,
        })
    }
}

impl Rows for Row {
    const NOUN: &'static str = "result";

    fn render(rows: &[Self], page: &mut Page) {
        for (position, row) in rows.iter().enumerate() {
            if position > 0 {
                page.end();
            }
            row.unit.heading(page);
            let above = row.comment.as_ref().map(|comment| format!("{comment}\n")).unwrap_or_default();
            page.source(row.unit.start_line - above.matches('\n').count() as u32, &(above + &row.text), &row.looks);
        }
    }
}
