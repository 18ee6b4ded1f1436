use crate::prelude::*;
use clap::builder::PossibleValuesParser;
use inquest_analysis::strings::{self, KINDS, Literal, PLAIN_TEXT};
use inquest_index::LineFinder;
use inquest_search::naming::NameFilter;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "strings",
    about: "List string literals by kind",
    policy: Policy::new(Needs::Structure, Writes::Nothing, Callers::Anyone, Spans::Several, IfMasked::Refused),
    handler: &Handler(run),
}];

#[derive(Args)]
struct Request {
    /// Only strings that hold this text
    filter: Option<String>,
    /// Only these kinds. By default, all but plain text, unless there is a filter
    #[arg(long, value_delimiter = ',', ignore_case = true, value_parser = PossibleValuesParser::new(KINDS))]
    kind: Vec<String>,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
struct Row {
    kind: &'static str,
    /// With its quotes.
    text: String,
    path: String,
    line: u32,
    function: Option<String>,
}

fn run(request: Request, context: &Context) -> Result<Listing<Row>> {
    let code = request.selection.open(context)?;
    let text = NameFilter::new(request.filter.as_deref(), context.options.casing())?;
    let mut kinds = KINDS.to_vec();
    if !request.kind.is_empty() {
        kinds.retain(|kind| request.kind.iter().any(|asked| asked.eq_ignore_ascii_case(kind)));
    } else if request.filter.is_none() {
        kinds.retain(|kind| *kind != PLAIN_TEXT);
    }
    let found = strings::find(code.corpus(), context.sandbox()?, &text, &kinds)?;
    let mut lines = LineFinder::default();
    let mut rows = Vec::new();
    for &Literal { kind, file, span } in found.iter().take(request.selection.limit(context, 200)) {
        let line = lines.line(file, span.start)?;
        let function = file.function_at(span.start).map(|unit| unit.name().to_owned());
        rows.push(Row { kind, text: span.of(lines.text()).to_owned(), path: file.path().to_owned(), line, function });
    }
    Ok(Listing::new(found.len(), rows))
}

impl Rows for Row {
    const NOUN: &'static str = "string";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.number().put(Look::Faint, format!("{:7}", row.kind));
            page.place(&row.path, row.line).plain("  ").code(&row.text, &[]);
        }
    }
}
