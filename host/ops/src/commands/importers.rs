use crate::flags::graph::GraphOutput;
use crate::prelude::*;
use inquest_index::LineFinder;
use inquest_results::rows::drawing::{Arrow, Drawing, Vertex, outside};
use inquest_search::lookup;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "importers",
    about: "List the files that import a file or module",
    policy: Policy::new(Needs::Structure, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

#[derive(Args)]
struct Request {
    /// A file of the index, or a module, package or header by its name
    #[arg(value_name = "FILE|MODULE")]
    name: String,
    #[command(flatten)]
    output: GraphOutput,
}

#[derive(Serialize)]
struct Row {
    path: String,
    line: u32,
    module: String,
    text: String,
}

fn run(request: Request, context: &Context) -> Result<Listing<Row, Drawing>> {
    let code = request.output.selection.open(context)?;
    let found = code.graph()?.importers(&lookup::files(code.corpus().unfiltered(), &request.name), &request.name)?;
    let mut lines = LineFinder::default();
    let mut rows = Vec::new();
    for import in found.iter().take(request.output.selection.limit(context, 200)) {
        let (line, text) = lines.quote(import.file, import.at)?;
        rows.push(Row {
            path: import.file.path().to_owned(),
            line,
            module: import.name.clone(),
            text: text.to_owned(),
        });
    }
    let arrows = rows.iter().map(|row| Arrow {
        from: Vertex { name: row.path.clone(), place: Some(format!("line {}", row.line)) },
        to: outside(&request.name),
        guess: None,
    });
    let drawing = Drawing::new(request.output.notation(), arrows);
    Ok(Listing::new(found.len(), rows).with(drawing))
}

impl Rows for Row {
    const NOUN: &'static str = "importer";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.number().place(&row.path, row.line).plain(": ").code(&row.text, &[]);
        }
    }
}
