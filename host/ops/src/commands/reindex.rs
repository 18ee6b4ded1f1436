use crate::flags::Among;
use crate::prelude::*;
use inquest_indexing::{Reading, Updated};

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "reindex",
    about: "Bring several indexes up to date",
    policy: Policy::new(Needs::Setup, Writes::Index, Callers::NoRecipe, Spans::Named, IfMasked::Refused),
    handler: &Handler(run),
}];

#[derive(Args)]
struct Request {
    /// Their names. By default, the current index
    #[arg(value_name = "INDEX", conflicts_with_all = ["all", "tag"])]
    names: Vec<String>,
    /// Read every file again, changed or not
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    among: Among,
}

fn run(request: Request, context: &Context) -> Result<Listing<Updated>> {
    let folders = if request.among.is_asked() {
        request.among.folders(context)?
    } else if request.names.is_empty() {
        context.session.places.indexes_to_read(&context.options)?
    } else {
        request.names.iter().map(|name| context.indexes().folder_of(name)).collect::<Result<_, _>>()?
    };
    let reading = if request.force { Reading::EveryFile } else { Reading::ChangedFiles };
    Ok(Listing::whole(context.indexer().reindex(&folders, reading)?))
}
