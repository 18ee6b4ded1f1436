use crate::prelude::*;
use inquest_results::rows::constants::ConstantRow;
use inquest_syntax::constants::{self, SMALLEST_TELLING};
use std::path::PathBuf;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "magic",
    about: "List the constants that give away an algorithm, format or protocol",
    policy: Policy::new(Needs::Structure, Writes::Nothing, Callers::Anyone, Spans::Several, IfMasked::Refused),
    handler: &Handler(run),
}];

#[derive(Args)]
#[command(allow_negative_numbers = true)]
struct Request {
    /// A number in any spelling, or words of a meaning. With neither, everything that is recognised
    #[arg(value_name = "VALUE or WORDS")]
    what: Vec<String>,
    /// List distinctive constants that no table knows
    #[arg(long, conflicts_with = "what")]
    unknown: bool,
    /// A further TOML table of constants; may be repeated
    #[arg(long, value_name = "FILE")]
    table: Vec<PathBuf>,
    #[command(flatten)]
    selection: Selection,
}

fn run(request: Request, context: &Context) -> Result<Listing<ConstantRow>> {
    let table = context.session.magic_table(&request.table)?;
    let what = request.what.join(" ");
    let code = request.selection.open(context)?;
    let graph = code.graph()?;
    let described: Vec<_> = table.0.iter().filter(|known| what.is_empty() || known.is_described_by(&what)).collect();
    let mut if_empty = None;
    let hits = match constants::parse(&what) {
        _ if request.unknown => graph.unknown_constants(&table)?,
        Some(value) if value < SMALLEST_TELLING => return Err(Error::NumberTooCommon),
        Some(value) => {
            if_empty = table.entry_for(value).map(|known| format!("{what} would be: {}.", known.meaning));
            graph.number(&table, value)?
        }
        None if described.is_empty() => {
            if_empty = Some(format!("No table has a constant for `{what}`, so the code was not searched."));
            Vec::new()
        }
        None => graph.magic(&described)?,
    };
    let rows = ConstantRow::of(&hits, request.selection.limit(context, 200))?;
    Ok(Listing::new(hits.len(), rows).remark(if_empty.filter(|_| hits.is_empty())))
}
