use crate::prelude::*;
use inquest_history::{History, issues};
use inquest_indexing::history::HistoryStore;
use inquest_results::rows::commits::partial_remark;
use std::path::PathBuf;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "history index",
    about: "Index commit messages and changed files, and an issue tracker's export",
    policy: Policy::new(Needs::Index, Writes::Index, Callers::NoRecipe, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

#[derive(Args)]
struct Request {
    /// Only the latest so many commits; 0 for all. It is kept for updates
    #[arg(long, value_name = "N")]
    last: Option<usize>,
    /// An issue tracker's export, as CSV or JSON, in place of any earlier one; may be repeated
    #[arg(long, value_name = "FILE")]
    issues: Vec<PathBuf>,
    /// Start afresh, without the issues or --last of earlier runs
    #[arg(long)]
    force: bool,
}

#[derive(Serialize)]
struct Response {
    repositories: Vec<String>,
    commits: usize,
    issues: usize,
    /// Older commits exist.
    partial: bool,
    #[serde(skip)]
    remark: Option<String>,
}

fn run(request: Request, context: &Context) -> Result<Response> {
    let store = HistoryStore { indexes: context.indexes(), console: context.console };
    let mut history = if request.force { History::default() } else { store.stored()?.unwrap_or_default() };
    history.last = request.last.or(history.last).filter(|&last| last > 0);
    if !request.issues.is_empty() {
        history.issues.clear();
    }
    for file in &request.issues {
        history.issues.extend(issues::read(&file.display().to_string(), &context.inputs().read(file)?)?);
    }
    store.update(&mut history)?;
    let remark = partial_remark(&history);
    Ok(Response {
        repositories: history.pasts.iter().map(|past| past.repository.clone()).collect(),
        commits: history.commits().count(),
        issues: history.issues.len(),
        partial: remark.is_some(),
        remark,
    })
}

impl Render for Response {
    fn render(&self, page: &mut Page) {
        page.plain(format!("Indexed {}", count(self.commits, "commit")));
        if !self.repositories.is_empty() {
            page.plain(format!(" of {}", self.repositories.join(", ")));
        }
        page.line(Look::Plain, format!(", and {}.", count(self.issues, "issue")));
    }

    fn remarks(&self) -> Vec<String> {
        self.remark.iter().cloned().collect()
    }
}
