use crate::prelude::*;
use inquest_case::tags;
use inquest_indexing::CodeBase;
use inquest_session::About;
use std::path::PathBuf;

pub const OPERATIONS: &[Operation] = &[
    Operation {
        name: "list",
        about: "List your indexes",
        policy: Policy::new(Needs::Setup, Writes::Nothing, Callers::Anyone, Spans::Named, IfMasked::Refused),
        handler: &Handler(list),
    },
    Operation {
        name: "tag",
        about: "Put tags on an index, by which `--tag` chooses it",
        policy: Policy::new(Needs::Setup, Writes::Index, Callers::NoRecipe, Spans::Named, IfMasked::Refused),
        handler: &Handler(tag),
    },
    Operation {
        name: "describe",
        about: "Say what an index is of, for `list`",
        policy: Policy::new(Needs::Setup, Writes::Index, Callers::Anyone, Spans::Named, IfMasked::Refused)
            .stricter_with(&[("text", Callers::NoRecipe)]),
        handler: &Handler(describe),
    },
];

#[derive(Args)]
struct ListRequest {
    /// Only those with any of these tags
    #[arg(long, value_delimiter = ',')]
    tag: Vec<String>,
}

#[derive(Args)]
struct TagRequest {
    /// The index's name
    #[arg(value_name = "INDEX")]
    name: String,
    /// Each is one word
    #[arg(value_name = "TAG", required = true)]
    tags: Vec<String>,
    /// Take them off instead
    #[arg(long)]
    remove: bool,
}

#[derive(Args)]
struct DescribeRequest {
    /// The index's name
    #[arg(value_name = "INDEX")]
    name: String,
    /// The description, or @FILE. With none, the index is only shown
    text: Vec<String>,
}

fn list(request: ListRequest, context: &Context) -> Result<Listing<CodeBase>> {
    let mut folders = [context.indexes().folders(), context.indexes().unreadable()].concat();
    folders.sort();
    let mut rows = code_bases(context, &folders)?;
    rows.retain(|row| row.about.passes(&request.tag));
    Ok(Listing::whole(rows))
}

fn tag(request: TagRequest, context: &Context) -> Result<Listing<CodeBase>> {
    let given = request.tags.iter().flat_map(|tags| tags.split(','));
    let given = given.map(tags::checked).collect::<Result<Vec<_>, _>>()?;
    let folder = context.indexes().folder_of(&request.name)?;
    if request.remove {
        let own = About::load(&folder)?.tags;
        for tag in given.iter().filter(|tag| !own.contains(*tag)) {
            context.console.warn(&format!("{} has no tag `{tag}`", request.name));
        }
        About::change(&folder, |about| about.tags.retain(|tag| !given.contains(tag)))?;
    } else {
        About::change(&folder, |about| about.tags.extend(given))?;
    }
    Ok(Listing::whole(code_bases(context, &[folder])?))
}

fn describe(request: DescribeRequest, context: &Context) -> Result<Listing<CodeBase>> {
    let folder = context.indexes().folder_of(&request.name)?;
    if !request.text.is_empty() {
        let text = context.inputs().text(&request.text)?;
        About::change(&folder, |about| about.description = text)?;
    }
    Ok(Listing::whole(code_bases(context, &[folder])?))
}

fn code_bases(context: &Context, folders: &[PathBuf]) -> Result<Vec<CodeBase>> {
    let current = context.session.places.locate(&context.options);
    folders.iter().map(|folder| Ok(CodeBase::at(folder, current.as_deref())?)).collect()
}
