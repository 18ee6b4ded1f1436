use crate::prelude::*;
use inquest_search::{Pattern, exact};
use std::ops::Range;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "search",
    about: "Find the lines that hold a text or match a regex",
    policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Several, IfMasked::Offered),
    handler: &Handler(run),
}];

#[derive(Args)]
struct Request {
    /// What to look for, within one line. Put `--` before a text that starts with `-`
    #[arg(required = true)]
    text: Vec<String>,
    /// Read the text as a regular expression, in ripgrep's syntax
    #[arg(long)]
    regex: bool,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
struct Row {
    path: String,
    line: u32,
    text: String,
    /// The bare name of the function around the line.
    function: Option<String>,
    qualified: Option<String>,
    /// `text` is only the part around the first match.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    cut: bool,
    #[serde(skip)]
    marks: Vec<Range<usize>>,
}

#[derive(Serialize)]
struct Spread {
    files: usize,
}

impl Heading for Spread {}

fn run(request: Request, context: &Context) -> Result<Listing<Row, Spread>> {
    let text = context.inputs().code_text(&request.text)?;
    let casing = context.options.casing();
    let pattern = if request.regex { Pattern::regex(&text, casing)? } else { Pattern::literal(&text, casing)? };
    let code = request.selection.open(context)?;
    let found = exact::search(code.corpus(), &pattern, request.selection.limit(context, 100))?;
    let rows = found.hits.into_iter().map(|hit| {
        let function = hit.function.map(|unit| code.index.unit(unit));
        Row {
            path: code.index.file(hit.file).path().to_owned(),
            line: hit.line,
            text: hit.text,
            function: function.map(|unit| unit.name().to_owned()),
            qualified: function.map(|unit| unit.qualified().to_owned()),
            cut: hit.is_cut,
            marks: hit.marks,
        }
    });
    let mut listing = Listing::new(found.lines, rows.collect());
    let looks_like_regex = [".*", "\\b", "\\w", "\\s", "\\d", "|"].iter().any(|sign| text.contains(sign));
    if found.lines == 0 && !request.regex && looks_like_regex {
        listing.remarks.push("The text was taken literally; --regex reads it as a regular expression.".into());
    }
    Ok(listing.with(Spread { files: found.files }).admit_blind_spots(code.corpus()))
}

impl Rows for Row {
    const NOUN: &'static str = "matching line";

    fn path(&self) -> Option<&str> {
        Some(&self.path)
    }

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.number().place(&row.path, row.line).plain(": ");
            if let Some(function) = &row.qualified {
                page.put(Look::Faint, format!("[{function}] "));
            }
            page.code(&row.text, &row.marks);
        }
    }
}
