use crate::prelude::*;
use inquest_indexing::verify::{self, Comparison, Difference};
use std::path::PathBuf;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "verify",
    about: "Check the index's checksums, and compare the tree with it. Exit status 1 if they differ",
    policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused)
        .stricter_with(&[("sources", Callers::User)]),
    handler: &Handler(run),
}];

#[derive(Args)]
struct Request {
    /// Where the tree is now, if it has moved or this is a copy
    #[arg(value_name = "SOURCE")]
    sources: Vec<PathBuf>,
    /// Check only the index's own checksums
    #[arg(long, conflicts_with = "sources")]
    index_only: bool,
}

#[derive(Serialize)]
struct Response {
    total: usize,
    results: Vec<Difference>,
    ok: bool,
    /// Paths on disk that were compared; none with `--index-only`.
    compared: Option<usize>,
    /// Of those, the ones that the index has no hash for, which are compared by size and time.
    unhashed: usize,
}

fn run(request: Request, context: &Context) -> Result<Response> {
    let index = verify::open_checked(&context.indexes().current_folder()?)?;
    if request.index_only {
        return Ok(Response { total: 0, results: Vec::new(), ok: true, compared: None, unhashed: 0 });
    }
    let Comparison { differences, compared, unhashed } =
        verify::compare(&index, &request.sources, context.session, context.console)?;
    let total = differences.len();
    Ok(Response { total, results: differences, ok: total == 0, compared: Some(compared), unhashed })
}

impl Render for Response {
    fn render(&self, page: &mut Page) {
        for Difference { path, state } in &self.results {
            page.put(Look::Caution, format!("{state:11}")).line(Look::Path, path);
        }
        page.line(Look::Good, "The index passes all of its checksums.");
        match self.compared {
            Some(paths) if self.ok => page.line(Look::Good, format!("The tree matches it: {}.", count(paths, "path"))),
            Some(_) => page.line(Look::Bad, format!("The tree differs from it in {}.", count(self.total, "path"))),
            None => page,
        };
    }

    /// As with `diff`, a difference is exit status 1.
    fn is_empty(&self) -> bool {
        !self.ok
    }

    fn remarks(&self) -> Vec<String> {
        match self.unhashed {
            0 => Vec::new(),
            paths => vec![format!("{} had not been read, so only size and time were compared.", count(paths, "path"))],
        }
    }

    fn paths(&self) -> Option<Vec<&str>> {
        Some(Vec::new())
    }
}
