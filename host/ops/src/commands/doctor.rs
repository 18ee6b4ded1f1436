use crate::flags::NoArguments;
use crate::prelude::*;
use inquest_session::doctor::{self, Diagnosis, Health};

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "doctor",
    about: "Check the processor, the plugins, the models and the index. Exit status 1 if something is broken",
    policy: Policy::new(Needs::Setup, Writes::Nothing, Callers::User, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

#[derive(Serialize)]
struct Response {
    total: usize,
    results: Vec<Diagnosis>,
}

fn run(_: NoArguments, context: &Context) -> Result<Response> {
    let results = doctor::diagnose(context.session, &context.options, context.console)?;
    Ok(Response { total: results.len(), results })
}

impl Render for Response {
    fn render(&self, page: &mut Page) {
        for Diagnosis { check, status, detail } in &self.results {
            let (look, word) = match status {
                Health::Ok => (Look::Good, "ok"),
                Health::Absent => (Look::Faint, "absent"),
                Health::Broken => (Look::Bad, "BROKEN"),
            };
            page.put(look, format!("{word:8}")).put(Look::Name, format!("{check:14}"));
            let (first, rest) = detail.split_once('\n').unwrap_or((detail, ""));
            page.paragraph(22, Look::Plain, first);
            // These point at a column of a file, so they are not wrapped.
            for line in rest.lines() {
                page.indent(22).line(Look::Plain, line);
            }
        }
    }

    fn is_empty(&self) -> bool {
        self.results.iter().any(|row| row.status == Health::Broken)
    }
}
