use crate::context::Code;
use crate::prelude::*;
use inquest_index::UnitRef;
use inquest_results::rows::marks::{Marks, Piece};
use inquest_search::naming::NameError;
use inquest_search::{Pattern, lookup};
use inquest_syntax::Lines;
use std::ops::Range;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "extract",
    about: "Print a function or class",
    policy: Policy::new(Needs::Structure, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Offered),
    handler: &Handler(run),
}];

#[derive(Args)]
struct Request {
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
struct Row {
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

fn run(request: Request, context: &Context) -> Result<Listing<Row>> {
    let code = request.selection.open(context)?;
    let mut named = Vec::new();
    let mut remarks = Vec::new();
    for name in &request.units {
        let found = lookup::units(code.corpus(), name, context.options.casing())?;
        if found.is_empty() {
            remarks.push(NameError::unknown(code.corpus(), name).to_string());
        } else if found.len() > 1 && !request.all {
            return Err(NameError::ambiguous(name, &found).into());
        }
        named.extend(found.into_iter().map(|unit| (unit, name)));
    }
    let shown = named.iter().take(request.selection.limit(context, 0));
    let rows = shown.map(|&(unit, name)| row(&request, context, &code, unit, name)).collect::<Result<_>>()?;
    Ok(Listing::new(named.len(), rows).remark(remarks))
}

/// `name` is what the unit was asked for by, which may give a range of its lines.
fn row<'a>(request: &Request, context: &Context, code: &'a Code, unit: UnitRef<'a>, name: &str) -> Result<Row> {
    let text = unit.file().text()?;
    let lines = Lines::new(&text);
    let (comment_line, start, end) = match lookup::split_range(name) {
        Some((_, first, last)) => (first, first, last.min(unit.end_line())),
        None => (lines.at(unit.extent().start), unit.start_line(), unit.end_line()),
    };
    let shown = lines.span(comment_line, end);
    let mut looks = Vec::new();
    let mut annotated = None;
    if request.annotate || (context.console.has_colour() && context.door.shows_early) {
        let marks = Marks::of(context.sandbox()?, unit.file(), &text, shown);
        looks = marks.looks();
        if request.annotate {
            annotated = Some(marks.pieces(&code.unfiltered_graph()?, unit.file(), &text)?);
        }
    }
    for mark in &request.mark {
        let pattern = Pattern::literal(mark, context.options.casing())?;
        looks.extend(pattern.matches(shown.of(&text).as_bytes()).map(|range| (range, Look::Match)));
    }
    Ok(Row {
        unit: UnitRow { start_line: start, end_line: end, lines: (end + 1).saturating_sub(start), ..unit.into() },
        text: lines.span(start, end).of(&text).to_owned(),
        comment: (comment_line < start).then(|| lines.span(comment_line, start - 1).of(&text).to_owned()),
        annotated,
        looks,
    })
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
