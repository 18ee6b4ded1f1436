use crate::prelude::*;
use clap::builder::PossibleValuesParser;
use inquest_index::{FileRef, Status};
use inquest_search::naming::NameFilter;
use inquest_syntax::{composed, hex};

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "files",
    about: "List every file, and how much of it was understood",
    policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Offered),
    handler: &Handler(run),
}];

#[derive(Args)]
struct Request {
    /// Only paths that hold this text; `*` stands for anything
    filter: Option<String>,
    /// Only files with one of these statuses
    #[arg(long, value_delimiter = ',', value_parser = PossibleValuesParser::new(Status::ALL.map(Status::name)))]
    status: Vec<String>,
    /// Only what lies on disk, and not the members of archives
    #[arg(long)]
    on_disk: bool,
    /// Only files that may be misread, or read only in part, as the summary of `index` counts them
    #[arg(long)]
    caveats: bool,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
struct Row {
    path: String,
    language: Option<String>,
    encoding: Option<String>,
    status: Status,
    reason: Option<String>,
    size: u64,
    lines: u32,
    labels: Vec<&'static str>,
    sha256: Option<String>,
    /// For a member, the archive on disk that it comes from.
    archive: Option<String>,
    caveats: Vec<&'static str>,
}

fn run(request: Request, context: &Context) -> Result<Listing<Row>> {
    let code = request.selection.open(context)?;
    let path = request.filter.map(|path| path.replace('\\', "/"));
    let name = NameFilter::new(path.as_deref(), context.options.casing())?;
    let mut files = code.index.files_by_path();
    files.retain(|&file| {
        (request.status.is_empty() || request.status.iter().any(|status| status == file.status().name()))
            && !(request.on_disk && (file.archive().is_some() || file.is_folder()))
            && (!request.caveats || file.caveats().warnings().next().is_some())
            && code.filter.admits_file(file)
            && name.admits(&composed(file.path()))
    });
    Ok(Listing::of(files, request.selection.limit(context, 200), row))
}

fn row(file: FileRef) -> Row {
    let unless_empty = |text: &str| (!text.is_empty()).then(|| text.to_owned());
    Row {
        path: file.path().to_owned(),
        language: unless_empty(file.language()),
        encoding: unless_empty(file.encoding()),
        status: file.status(),
        reason: unless_empty(file.reason()),
        size: file.size(),
        lines: file.lines(),
        labels: file.labels().names(),
        sha256: file.sha256().map(|digest| hex(digest)),
        archive: file.archive().map(str::to_owned),
        caveats: file.caveats().warnings().map(|caveat| caveat.name()).collect(),
    }
}

impl Rows for Row {
    const NOUN: &'static str = "file";

    fn path(&self) -> Option<&str> {
        Some(&self.path)
    }

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            let look =
                if matches!(row.status, Status::Partial | Status::Skipped) { Look::Caution } else { Look::Plain };
            page.number().put(look, format!("{:8}", row.status.name()));
            page.plain(format!("{:11}", row.language.as_deref().unwrap_or("-"))).put(Look::Path, &row.path);
            let encoding = row.encoding.as_deref().filter(|&encoding| encoding != "UTF-8");
            let notes: Vec<_> = row.labels.iter().copied().chain(encoding).chain(row.reason.as_deref()).collect();
            page.line(Look::Faint, if notes.is_empty() { String::new() } else { format!("  ({})", notes.join("; ")) });
        }
    }
}
