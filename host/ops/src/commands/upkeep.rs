use crate::flags::NoArguments;
use crate::prelude::*;
use inquest_indexing::upkeep::{self, Embedded, Vacuumed};

pub const OPERATIONS: &[Operation] = &[
    Operation {
        name: "embed",
        about: "Add an embedding model's vectors to the index, without parsing again",
        policy: Policy::new(Needs::Index, Writes::Index, Callers::NoRecipe, Spans::Current, IfMasked::Refused),
        handler: &Handler(embed),
    },
    Operation {
        name: "vacuum",
        about: "Free the room that changed and removed files still take",
        policy: Policy::new(Needs::Index, Writes::Index, Callers::NoRecipe, Spans::Current, IfMasked::Refused),
        handler: &Handler(vacuum),
    },
];

fn embed(_: NoArguments, context: &Context) -> Result<Embedded> {
    Ok(upkeep::embed(&context.indexes().current_folder()?, context.models())?)
}

fn vacuum(_: NoArguments, context: &Context) -> Result<Vacuumed> {
    Ok(upkeep::vacuum(&context.indexes().current_folder()?, context.session)?)
}
