use crate::prelude::*;
use inquest_indexing::history::HistoryStore;
use inquest_results::rows::commits::partial_remark;
use inquest_search::naming::{self, NameError};

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "history related",
    about: "List the files that change together with one",
    policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

#[derive(Args)]
struct Request {
    /// A file, by its path or the end of that
    file: String,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
struct Row {
    path: String,
    /// Commits that changed both, of those that changed the file asked about.
    together: usize,
    of: usize,
}

fn run(request: Request, context: &Context) -> Result<Listing<Row>> {
    let history = HistoryStore { indexes: context.indexes(), console: context.console }.current()?;
    let code = request.selection.open(context)?;
    let path = match naming::file(code.corpus().unfiltered(), &request.file) {
        Ok(file) => file.path(),
        Err(NameError::UnknownFile { .. }) if history.commits().any(|it| it.files.contains(&request.file)) => {
            &request.file
        }
        Err(error) => return Err(error.into()),
    };
    let (of, mut companions) = history.related(path);
    companions.retain(|it| code.index.file_at(it.path).is_some_and(|file| code.filter.admits_file(file)));
    let limit = request.selection.limit(context, 20);
    let mut listing = Listing::of(companions, limit, |it| Row { path: it.path.into(), together: it.together, of });
    if listing.total == 0 {
        let commits = count(of, "commit");
        listing.remarks.push(format!("{path} was changed by {commits} of up to 40 files; larger ones do not count."));
    }
    Ok(listing.remark(partial_remark(&history)))
}

impl Rows for Row {
    const NOUN: &'static str = "related file";

    fn render(rows: &[Self], page: &mut Page) {
        for Self { path, together, of } in rows {
            page.number().put(Look::Number, format!("{together:>4} of {of}  ")).line(Look::Path, path);
        }
    }
}
