use crate::prelude::*;
use inquest_history::issues::Issue;
use inquest_indexing::history::HistoryStore;
use inquest_results::rows::commits::{CommitRow, partial_remark};

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "history find",
    about: "Rank commits for a described change, and the files that it is likely to touch",
    policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

const FILES_SHOWN: usize = 10;
const ISSUES_SHOWN: usize = 5;
const FILES_NAMED: usize = 3;

#[derive(Args)]
struct Request {
    /// A change in words, or an issue's key; or @FILE
    #[arg(required = true)]
    text: Vec<String>,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
struct Row {
    #[serde(flatten)]
    commit: CommitRow,
    score: f32,
    files: Vec<String>,
    issues: Vec<IssueRow>,
}

#[derive(Serialize)]
struct IssueRow {
    key: String,
    title: String,
}

#[derive(Serialize)]
struct Outlook {
    /// Those that the change is likely to touch, best first.
    files: Vec<LikelyRow>,
    issues: Vec<IssueRow>,
}

#[derive(Serialize)]
struct LikelyRow {
    path: String,
    score: f32,
    commits: usize,
}

fn run(request: Request, context: &Context) -> Result<Listing<Row, Outlook>> {
    let history = HistoryStore { indexes: context.indexes(), console: context.console }.current()?;
    let text = context.inputs().text(&request.text)?;
    let code = request.selection.open(context)?;
    let is_admitted = |path: &str| code.index.file_at(path).map(|file| code.filter.admits_file(file));
    let mut ranked = history.find(&text);
    // A file that is gone can only be judged by its path.
    ranked.retain(|it| it.commit.files.iter().any(|path| is_admitted(path).unwrap_or(code.filter.admits_path(path))));

    let likely = history.likely_files(&ranked).into_iter().filter(|file| is_admitted(file.path) == Some(true));
    let files = likely.map(|it| LikelyRow { path: it.path.into(), score: rounded(it.score), commits: it.commits });
    let issue = |issue: &Issue| IssueRow { key: issue.key.clone(), title: issue.title.clone() };
    let issues = history.find_issues(&text).into_iter().take(ISSUES_SHOWN).map(issue).collect();
    let outlook = Outlook { files: files.take(FILES_SHOWN).collect(), issues };
    let listing = Listing::of(ranked, request.selection.ranked_limit(10), |ranked| Row {
        commit: ranked.commit.stamp.clone().into(),
        score: rounded(ranked.score),
        files: ranked.commit.files.clone(),
        issues: ranked.issues.into_iter().map(issue).collect(),
    });
    Ok(listing.remark(partial_remark(&history)).ranked().with(outlook))
}

impl Heading for Outlook {
    const IS_FOREIGN: bool = true;

    fn render(&self, page: &mut Page) {
        for (position, file) in self.files.iter().enumerate() {
            page.put(Look::Heading, format!("{:17}", if position == 0 { "Likely to touch" } else { "" }));
            page.put(Look::Path, &file.path);
            page.line(Look::Faint, format!("  {:.2}, {}", file.score, count(file.commits, "commit")));
        }
        for (position, IssueRow { key, title }) in self.issues.iter().enumerate() {
            page.put(Look::Heading, format!("{:17}", if position == 0 { "Issues" } else { "" }));
            page.put(Look::Number, key).line(Look::Plain, format!("  {title}"));
        }
        if !self.files.is_empty() || !self.issues.is_empty() {
            page.end();
        }
    }
}

impl Rows for Row {
    const NOUN: &'static str = "commit";

    fn render(rows: &[Self], page: &mut Page) {
        for (rank, row) in (1..).zip(rows) {
            row.commit.put(page.rank(rank)).end();
            page.indent(5).put(Look::Path, row.files[..row.files.len().min(FILES_NAMED)].join(", "));
            if row.files.len() > FILES_NAMED {
                page.put(Look::Faint, format!(" and {} more", row.files.len() - FILES_NAMED));
            }
            page.end();
            for issue in &row.issues {
                page.line(Look::Faint, format!("     {}: {}", issue.key, issue.title));
            }
        }
    }
}
