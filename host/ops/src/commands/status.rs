use crate::flags::NoArguments;
use crate::prelude::*;
use inquest_indexing::Summary;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "status",
    about: "Summarise the index",
    policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Offered),
    handler: &Handler(run),
}];

fn run(_: NoArguments, context: &Context) -> Result<Summary> {
    Ok(Summary::of(&*context.indexes().current()?))
}
