use crate::flags::or_all;
use crate::prelude::*;
use inquest_history::Sighting;
use inquest_indexing::history::HistoryStore;
use inquest_results::rows::commits::CommitRow;
use inquest_search::{Filter, Pattern};

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "history first",
    about: "Find the commit in which a text first appeared",
    policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

#[derive(Args)]
struct Request {
    /// What to look for, within one line
    #[arg(required = true)]
    text: Vec<String>,
    /// Read the text as a regular expression
    #[arg(long)]
    regex: bool,
    /// Go on until so many files have had it; 0 for all
    #[arg(long, value_name = "N", default_value_t = 1)]
    limit: usize,
    /// Only paths that match
    #[arg(long, value_name = "GLOB")]
    path: Vec<String>,
    /// No paths that match
    #[arg(long, value_name = "GLOB")]
    exclude_path: Vec<String>,
}

#[derive(Serialize)]
struct Row {
    #[serde(flatten)]
    commit: CommitRow,
    /// As the commit has it.
    path: String,
    line: u32,
    text: String,
}

/// The lines are those of old commits, and not of the index.
#[derive(Serialize)]
struct Past {}

impl Heading for Past {
    const IS_FOREIGN: bool = true;
}

fn run(request: Request, context: &Context) -> Result<Listing<Row, Past>> {
    let text = context.inputs().code_text(&request.text)?;
    let casing = context.options.casing();
    let pattern = if request.regex { Pattern::regex(&text, casing)? } else { Pattern::literal(&text, casing)? };
    let filter = Filter::of_paths(&request.path)?.without_paths(&request.exclude_path)?;
    let store = HistoryStore { indexes: context.indexes(), console: context.console };
    let (sightings, mut remarks) = store.first_sightings(&pattern, &filter, or_all(request.limit))?;
    if !context.options.case_sensitive && !request.regex && sightings.iter().any(|it| !it.text.contains(&text)) {
        remarks.push("It matched in another case; --case-sensitive takes the text as it is spelt.".into());
    }
    let row = |Sighting { commit, path, line, text, .. }| Row { commit: commit.into(), path, line, text };
    Ok(Listing::of(sightings, or_all(request.limit), row).remark(remarks).with(Past {}))
}

impl Rows for Row {
    const NOUN: &'static str = "appearance";

    fn render(rows: &[Self], page: &mut Page) {
        for Self { commit, path, line, text } in rows {
            commit.put(page.number()).end();
            page.line(Look::Faint, format!("     written {}, committed {}", commit.date, commit.committed));
            page.indent(5).place(path, line).plain(": ").code(text, &[]);
        }
    }
}
