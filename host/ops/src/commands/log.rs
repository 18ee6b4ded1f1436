use crate::prelude::*;
use crate::replay::AsRecipe;
use inquest_case::{ModelCall, Step};
use inquest_documents::recipe;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "log",
    about: "List the commands and model calls that were made for this index",
    policy: Policy::new(Needs::Log, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

#[derive(Args)]
struct Request {
    /// Show this model call in full, with its prompt
    number: Option<usize>,
    /// Only the calls to a language model
    #[arg(long)]
    models: bool,
    /// Only the commands
    #[arg(long, conflicts_with_all = ["models", "number"])]
    commands: bool,
    /// Print the commands as a recipe that does the work again
    #[arg(long, conflicts_with_all = ["models", "number"])]
    as_recipe: bool,
    /// Only the last so many; 0 for all
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Row {
    Command {
        time: String,
        command: String,
        failed: bool,
    },
    Model {
        number: usize,
        #[serde(flatten)]
        call: Box<ModelCall>,
        #[serde(skip)]
        in_full: bool,
    },
}

#[derive(Serialize)]
struct Replay {
    recipe: String,
}

fn run(request: Request, context: &Context) -> Result<AnyReport> {
    let case = context.indexes().case()?;
    if request.as_recipe {
        let steps = last(case.steps()?, request.limit.unwrap_or(0));
        return Ok(AnyReport::new(Replay { recipe: recipe::write(&steps, &AsRecipe) }));
    }
    let calls = if request.commands { Vec::new() } else { case.log()? };
    let calls = (1..).zip(calls).filter(|(number, _)| request.number.is_none_or(|wanted| wanted == *number));
    let in_full = request.number.is_some();
    let mut rows: Vec<_> = calls.map(|(number, call)| Row::Model { number, call: call.into(), in_full }).collect();
    if !request.models && !in_full {
        let row = |step: &Step| Row::Command { time: step.time.clone(), command: step.typed(), failed: step.failed };
        rows.extend(case.steps()?.iter().map(row));
        rows.sort_by_cached_key(|row| match row {
            Row::Command { time, .. } => time.clone(),
            Row::Model { call, .. } => call.time.clone(),
        });
    }
    let limit = request.limit.unwrap_or(if context.door.whole_listings { 0 } else { 40 });
    Ok(AnyReport::new(Listing::new(rows.len(), last(rows, limit))))
}

fn last<T>(mut all: Vec<T>, limit: usize) -> Vec<T> {
    all.split_off(if limit == 0 { 0 } else { all.len().saturating_sub(limit) })
}

impl Render for Replay {
    fn render(&self, page: &mut Page) {
        page.verbatim(&self.recipe);
    }
}

impl Rows for Row {
    const NOUN: &'static str = "record";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            match row {
                Row::Command { time, command, failed } => {
                    page.put(Look::Faint, format!("{time}  "));
                    page.put(Look::Caution, if *failed { "failed: " } else { "" }).code(command, &[]);
                }
                Row::Model { number, call, in_full } => {
                    let from = if call.cached { ", from the cache" } else { "" };
                    page.put(Look::Faint, format!("{}  ", call.time)).put(Look::Number, format!("call {number}"));
                    page.line(Look::Faint, format!(" to {}{from}", call.model));
                    if *in_full { render_in_full(call, page) } else { render_in_brief(call, page) }
                }
            }
        }
    }
}

fn answer_of(call: &ModelCall) -> String {
    let fields = call.answer.iter().flat_map(|answer| &answer.fields).map(|field| field.text.as_str());
    let fields: Vec<_> = fields.filter(|text| !text.is_empty()).collect();
    call.error.as_ref().map_or_else(|| fields.join(" | "), |error| format!("failed: {error}"))
}

fn render_in_full(call: &ModelCall, page: &mut Page) {
    for message in &call.messages {
        page.line(Look::Heading, format!("--- {} ---", message.role.name())).verbatim(&message.text).end();
    }
    page.line(Look::Heading, "--- answer ---").verbatim(&answer_of(call)).end();
}

fn render_in_brief(call: &ModelCall, page: &mut Page) {
    let subject = call.messages.last().and_then(|message| message.text.lines().next()).unwrap_or_default();
    page.indent(6).code(&format!("{subject} {}", answer_of(call)), &[]);
}
