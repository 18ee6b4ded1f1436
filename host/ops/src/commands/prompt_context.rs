use crate::prelude::*;
use inquest_search::briefing::{self, BYTES_PER_TOKEN, Budget, LEAST_ROOM, OPENING};
use std::io::{IsTerminal, Read};

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "context",
    about: "Print the code that bears on a prompt, within a budget of tokens",
    policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Offered),
    handler: &Handler(run),
}];

#[derive(Args)]
struct Request {
    /// The prompt, or @FILE. With none, it is read from stdin: as text, or as a hook's JSON with a `prompt`
    prompt: Vec<String>,
    /// The budget
    #[arg(long, value_name = "N", default_value_t = 1500)]
    max_tokens: usize,
    /// Show at most this many units
    #[arg(long, value_name = "N", default_value_t = 5)]
    limit: usize,
    #[command(flatten)]
    narrowing: Narrowing,
}

#[derive(Serialize)]
struct Row {
    #[serde(flatten)]
    unit: UnitRow,
    /// From its first line, as far as the budget goes.
    text: String,
}

#[derive(Serialize)]
struct Response {
    total: usize,
    results: Vec<Row>,
    #[serde(skip)]
    asker: Asker,
}

#[derive(Clone, Copy, PartialEq)]
enum Asker {
    Person,
    /// An agent's hook, which runs on every prompt.
    Hook,
}

fn run(request: Request, context: &Context) -> Result<Response> {
    let mut prompt = context.inputs().code_text(&request.prompt)?;
    if request.prompt.is_empty() && context.options.is_users() && !std::io::stdin().is_terminal() {
        let mut bytes = Vec::new();
        // What cannot be read is an empty prompt.
        let _ = std::io::stdin().read_to_end(&mut bytes);
        prompt = String::from_utf8_lossy(&bytes).into_owned();
        if let Some(asked) = serde_json::from_str::<serde_json::Value>(&prompt).unwrap_or_default()["prompt"].as_str() {
            let results = for_hook(&request, context, asked);
            return Ok(Response { total: results.len(), results, asker: Asker::Hook });
        }
    }
    if prompt.trim().is_empty() {
        return Err(Error::Empty { what: "prompt" });
    }
    if request.max_tokens.saturating_mul(BYTES_PER_TOKEN) < 2 * LEAST_ROOM {
        return Err(Error::BudgetTooSmall);
    }
    let results = gather(&request, context, &prompt, Asker::Person)?;
    Ok(Response { total: results.len(), results, asker: Asker::Person })
}

/// An error would block the user's prompt, and another project's code must not be sent along with it.
fn for_hook(request: &Request, context: &Context, prompt: &str) -> Vec<Row> {
    let here = std::env::current_dir().unwrap_or_default();
    let sources = context.session.places.sources(&context.options);
    if context.options.index.is_none() && !sources.iter().any(|source| source.holds(&here)) {
        return Vec::new();
    }
    // An index that cannot be updated still answers.
    let _ = context.indexer().refresh_if_free();
    gather(request, context, prompt, Asker::Hook).unwrap_or_else(|error| {
        context.console.warn(&error.to_string());
        Vec::new()
    })
}

fn gather(request: &Request, context: &Context, prompt: &str, asker: Asker) -> Result<Vec<Row>> {
    let code = request.narrowing.open(context)?;
    let meaning = context.models().meaning(&code.index)?;
    let budget = Budget { tokens: request.max_tokens, units: request.limit };
    let passages = briefing::gather(code.corpus(), meaning.as_ref().map(|it| it.semantics()), prompt, budget)?;
    if asker == Asker::Hook && !briefing::is_about(prompt, &passages) {
        return Ok(Vec::new());
    }
    Ok(passages.into_iter().map(|passage| Row { unit: passage.unit.into(), text: passage.text }).collect())
}

impl Render for Response {
    fn render(&self, page: &mut Page) {
        if !self.results.is_empty() {
            page.line(Look::Faint, OPENING);
        }
        for Row { unit, text } in &self.results {
            unit.heading(page.end());
            page.source(unit.start_line, text, &[]);
            if let left @ 1.. = unit.lines as usize - text.split('\n').count() {
                page.line(Look::Faint, format!("… {left} more lines"));
            }
        }
    }

    fn is_empty(&self) -> bool {
        self.results.is_empty() && self.asker == Asker::Person
    }

    fn remarks(&self) -> Vec<String> {
        if self.is_empty() { vec!["No code holds the prompt's words.".into()] } else { Vec::new() }
    }
}
