use crate::prelude::*;
use inquest_graph::shape::diff::{self, Diff, DiffLine};
use inquest_search::{Filter, naming};

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "diff",
    about: "Show how two units differ",
    policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

/// So many equal lines are shown on either side of one that differs.
const CONTEXT: usize = 3;

#[derive(Args)]
struct Request {
    /// A unit
    #[arg(value_name = "UNIT")]
    a: String,
    /// Another. With --against, by default the same name
    #[arg(value_name = "UNIT", required_unless_present = "against")]
    b: Option<String>,
    /// Take the second unit from this index
    #[arg(long, value_name = "INDEX")]
    against: Option<String>,
}

#[derive(Serialize)]
struct Response {
    a: UnitRow,
    b: UnitRow,
    /// The share of their lines that are the same.
    similarity: f32,
    lines: Vec<DiffLine>,
}

fn run(request: Request, context: &Context) -> Result<Response> {
    let first = context.whole_index()?;
    let second = match &request.against {
        Some(name) => context.code(context.indexes().named(name)?, Filter::default()),
        None => context.whole_index()?,
    };
    let a = naming::unit(first.corpus(), &request.a, context.options.casing())?;
    let b = naming::unit(second.corpus(), request.b.as_ref().unwrap_or(&request.a), context.options.casing())?;
    let Diff { similarity, lines } = diff::diff(a, b)?;
    Ok(Response { a: a.into(), b: b.into(), similarity: rounded(similarity), lines })
}

impl Render for Response {
    fn render(&self, page: &mut Page) {
        self.a.heading(page.put(Look::Bad, "- "));
        self.b.heading(page.put(Look::Good, "+ "));
        let around = |at: usize| &self.lines[at.saturating_sub(CONTEXT)..self.lines.len().min(at + CONTEXT + 1)];
        let is_shown = |at: usize| around(at).iter().any(DiffLine::differs);
        for (at, line) in self.lines.iter().enumerate().filter(|(at, _)| is_shown(*at)) {
            if at > 0 && !is_shown(at - 1) {
                page.line(Look::Faint, format!("{:>12}", "…"));
            }
            let [a, b] = [line.a, line.b].map(|number| number.map_or(String::new(), |number| number.to_string()));
            let (look, sign) = match (line.a, line.b) {
                (None, _) => (Look::Good, '+'),
                (_, None) => (Look::Bad, '-'),
                _ => (Look::Plain, ' '),
            };
            page.put(Look::Faint, format!("{a:>5} {b:>5} ")).line(look, format!("{sign} {}", line.text));
        }
        page.line(Look::Faint, format!("{:.0}% of their lines are the same.", (self.similarity * 100.0).floor()));
    }
}
