use crate::prelude::*;
use inquest_documents::{BYTE_ORDER_MARK, Table};
use inquest_indexing::inventory::{self, ProducedFile};
use std::io::{self, Write};
use std::path::PathBuf;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "manifest",
    about: "List every file with its size, date, lines, MD5 and SHA-256, as CSV",
    policy: Policy::new(Needs::Index, Writes::Output, Callers::Anyone, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

#[derive(Args)]
struct Request {
    /// Write the CSV to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
struct Response {
    total: usize,
    results: Vec<ProducedFile>,
    #[serde(skip_serializing_if = "Option::is_none")]
    output: Option<String>,
}

fn run(request: Request, context: &Context) -> Result<Response> {
    let code = request.selection.open(context)?;
    let output = request.output.map(|path| context.outputs().destination(&path)).transpose()?;
    let mut files = code.index.files_by_path();
    files.retain(|&file| code.filter.admits_file(file));
    let total = files.len();
    files.truncate(request.selection.ranked_limit(0));
    let results = inventory::list(code.corpus(), &files)?;
    let response = Response { total, results, output: output.as_ref().map(|path| path.display().to_string()) };
    if let Some(path) = output {
        context.outputs().save(&path, |out| write!(out, "{BYTE_ORDER_MARK}{}", response.csv()?))?;
    }
    Ok(response)
}

impl Response {
    fn csv(&self) -> io::Result<String> {
        let names = ProducedFile::COLUMNS.map(String::from).to_vec();
        Table { names, rows: self.results.iter().map(ProducedFile::cells).collect() }.to_one_line_csv()
    }
}

impl Render for Response {
    fn render(&self, page: &mut Page) {
        match &self.output {
            Some(path) => page.line(Look::Plain, format!("Listed {} in {path}", count(self.results.len(), "file"))),
            None => page.verbatim(&self.csv().unwrap_or_default()),
        };
    }

    fn is_empty(&self) -> bool {
        self.total == 0
    }

    fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        if self.results.len() < self.total {
            remarks.push(format!("Showing {} of {}.", self.results.len(), count(self.total, "file")));
        }
        let unhashed = self.results.iter().filter(|row| row.sha256.is_none()).count();
        if unhashed > 0 {
            remarks
                .push(format!("No hashes for {} that could not be read; `reason` says why.", count(unhashed, "path")));
        }
        remarks
    }

    fn paths(&self) -> Option<Vec<&str>> {
        Some(self.results.iter().map(|row| row.path.as_str()).collect())
    }
}
