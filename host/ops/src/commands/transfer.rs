use crate::prelude::*;
use inquest_console::size;
use inquest_indexing::{Summary, transfer};
use inquest_session::places::name_of;
use std::path::PathBuf;

pub const OPERATIONS: &[Operation] = &[
    Operation {
        name: "export",
        about: "Write the index and its case records to one file",
        policy: Policy::new(Needs::Index, Writes::Output, Callers::User, Spans::Current, IfMasked::Refused),
        handler: &Handler(export),
    },
    Operation {
        name: "import",
        about: "Make an index from such a file",
        policy: Policy::new(Needs::Sources, Writes::Index, Callers::User, Spans::Current, IfMasked::Refused),
        handler: &Handler(import),
    },
];

#[derive(Args)]
struct ExportRequest {
    /// The file to write [default: NAME.inquest]
    file: Option<PathBuf>,
    /// The same, as a flag
    #[arg(short, long, value_name = "FILE", conflicts_with = "file")]
    output: Option<PathBuf>,
}

#[derive(Args)]
struct ImportRequest {
    /// What `export` wrote. The index gets its old name, unless --index gives another
    file: PathBuf,
}

#[derive(Serialize)]
struct Exported {
    output: String,
    bytes: u64,
}

fn export(request: ExportRequest, context: &Context) -> Result<Exported> {
    let folder = context.indexes().current_folder()?;
    let given = request.file.or(request.output).unwrap_or_else(|| format!("{}.inquest", name_of(&folder)).into());
    let path = context.outputs().destination(&given)?;
    transfer::export(&folder, &path, &context.outputs(), &context.session.interrupt)?;
    Ok(Exported { bytes: path.metadata().map_or(0, |it| it.len()), output: path.display().to_string() })
}

fn import(request: ImportRequest, context: &Context) -> Result<Summary> {
    Ok(Summary::of(&transfer::import(&request.file, &context.session.places, context.options.index.as_deref())?))
}

impl Render for Exported {
    fn render(&self, page: &mut Page) {
        page.line(Look::Plain, format!("Wrote {} ({}).", self.output, size(self.bytes)));
    }

    fn remarks(&self) -> Vec<String> {
        vec!["It holds the full text of the evidence, and your notes. `inquest import` reads it.".into()]
    }
}
