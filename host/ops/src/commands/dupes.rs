use crate::prelude::*;
use clap::builder::PossibleValuesParser;
use inquest_console::number;
use inquest_graph::shape::dupes::{self, Likeness};

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "dupes",
    about: "List copies of files and functions",
    policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Several, IfMasked::Refused),
    handler: &Handler(run),
}];

const MEMBERS_SHOWN: usize = 8;

#[derive(Args)]
struct Request {
    /// Only these kinds of copy
    #[arg(long, value_delimiter = ',', value_parser = PossibleValuesParser::new(Likeness::ALL.map(Likeness::name)))]
    kind: Vec<String>,
    /// Leave out shorter functions
    #[arg(long, value_name = "N", default_value_t = 5)]
    min_lines: u32,
    /// How alike near copies must be, from 0.5 to 1
    #[arg(long, value_name = "SHARE", default_value_t = 0.7, value_parser = parse_threshold)]
    threshold: f32,
    #[command(flatten)]
    selection: Selection,
}

fn parse_threshold(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|share| (0.5..=1.0).contains(share)).ok_or("give a number from 0.5 to 1")
}

#[derive(Serialize)]
struct Row {
    kind: Likeness,
    similarity: f32,
    members: Vec<UnitRow>,
}

fn run(request: Request, context: &Context) -> Result<Listing<Row>> {
    let code = request.selection.open(context)?;
    let mut groups = dupes::find(code.corpus(), request.min_lines, request.threshold)?;
    groups.retain(|group| request.kind.is_empty() || request.kind.iter().any(|kind| kind == group.likeness.name()));
    let by_kind = groups.chunk_by(|a, b| a.likeness == b.likeness);
    let tally: Vec<_> = by_kind.map(|same| format!("{} {}", number(same.len()), same[0].likeness.name())).collect();
    let mut listing = Listing::of(groups, request.selection.limit(context, 40), |group| Row {
        kind: group.likeness,
        similarity: rounded(group.similarity),
        members: group.members.into_iter().map(UnitRow::from).collect(),
    });
    if listing.total > listing.results.len() {
        listing.remarks.push(format!("By --kind: {}.", tally.join(", ")));
    }
    Ok(listing)
}

impl Rows for Row {
    const NOUN: &'static str = "group";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            let size = row.members.len();
            let title = match row.kind {
                Likeness::Files => format!("{size} identical files"),
                Likeness::Identical => format!("{size} identical functions"),
                Likeness::Renamed => format!("{size} functions the same but for names and literals"),
                Likeness::Near => format!("Near copies, {:.0}% alike in form", row.similarity * 100.0),
            };
            page.line(Look::Heading, title);
            UnitRow::headings(&row.members, MEMBERS_SHOWN, page, UnitRow::heading);
        }
    }
}
