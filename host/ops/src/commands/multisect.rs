use crate::context::Code;
use crate::flags::model::ExplainFlags;
use crate::prelude::*;
use inquest_results::rows::scopes::{self, ParsedQuery, ScopeRow, TermRow};
use inquest_search::multisect::{self, Match, Query, Scope, Term};

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "multisect",
    about: "Find the smallest scopes that hold several terms",
    policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Several, IfMasked::Offered),
    handler: &Handler(run),
}];

const SYNTAX: &str = "\
Terms are separated by semicolons:
  text             must occur, as a substring (;; is a semicolon)
  /regex/          must match
  ?term            optional: ranks a scope higher
  NOT term, !term  must be absent from the scope

Example: inquest multisect 'client;server;/receive|get|read/;?timeout;NOT test'";

#[derive(Args)]
#[command(after_help = SYNTAX)]
struct Request {
    /// Terms separated by semicolons, or @FILE
    #[arg(required = true)]
    terms: Vec<String>,
    /// Ask for only this many of the required terms
    #[arg(long, value_name = "N")]
    min: Option<usize>,
    /// Have the language model explain the best functions
    #[arg(long)]
    analyze: bool,
    /// How many functions --analyze reads
    #[arg(long, value_name = "N", default_value_t = 2, requires = "analyze")]
    top: usize,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    explaining: ExplainFlags,
}

fn run(request: Request, context: &Context) -> Result<Listing<ScopeRow, ParsedQuery>> {
    let query = Query::parse(&context.inputs().code_text(&request.terms)?, request.min, context.options.casing())?;
    let code = request.selection.open(context)?;
    context.console.note(&format!("Looking for {}", query.describe()));
    let limit = request.selection.limit(context, 30);
    let matches = multisect::multisect(code.corpus(), &query, limit)?;

    let rows =
        matches.iter().take(limit).map(|found| scopes::row(&code.index, &query, found)).collect::<Result<_, _>>()?;
    let term =
        |it: &Term| TermRow { text: it.text.clone(), role: it.role, regex: it.is_regex, lines: None, files: None };
    let reading = ParsedQuery { terms: query.terms.iter().map(term).collect(), min: query.min, workable_min: None };
    let mut listing = Listing::new(matches.len(), rows).with(reading);
    if matches.is_empty() {
        listing.remarks = scopes::explain_emptiness(code.corpus(), &query, &mut listing.extra)?;
    } else if request.analyze {
        listing.remarks.push(analyze(&request, context, &code, &matches, &mut listing.results)?);
    }
    Ok(listing.admit_blind_spots(code.corpus()))
}

/// Has the model explain the best functions, and returns what to say of that.
fn analyze(
    request: &Request,
    context: &Context,
    code: &Code,
    matches: &[Match],
    rows: &mut [ScopeRow],
) -> Result<String> {
    let flags = &request.explaining;
    let graph = code.graph()?;
    let model = flags.model.consult(context)?;
    model.require_model("--analyze")?;
    if matches.iter().all(|found| found.scope != Scope::Function) {
        return Ok("No one function holds the terms, so nothing was analysed; `analyze FILE` reads a file.".into());
    }
    let question = flags.question(context)?;
    let functions = matches.iter().zip(rows).filter(|(found, _)| found.scope == Scope::Function);
    for (unit, row) in functions.filter_map(|(found, row)| Some((found.unit?, row))).take(request.top) {
        let units = model.with_callees(&graph, &[code.index.unit(unit)], flags.with_callees)?;
        row.explanation =
            model.explain(&model.show(&graph, &units)?, question.as_deref(), flags.max_tokens, &mut |_| {})?;
    }
    Ok(model.remark())
}
