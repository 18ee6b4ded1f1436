use crate::prelude::*;
use inquest_case::{Case, Note};
use inquest_indexing::purge::{self, Purged};
use inquest_session::places::name_of;
use std::path::{Path, PathBuf};

pub const OPERATIONS: &[Operation] = &[
    Operation {
        name: "remove",
        about: "Remove an index. It asks first only where notes would be lost",
        policy: Policy::new(Needs::Setup, Writes::Index, Callers::User, Spans::Named, IfMasked::Refused),
        handler: &Handler(remove),
    },
    Operation {
        name: "purge",
        about: "Remove an index, its case records and its history",
        policy: Policy::new(Needs::Setup, Writes::Index, Callers::User, Spans::Named, IfMasked::Refused),
        handler: &Handler(purge),
    },
];

#[derive(Args)]
struct Request {
    /// The index, by name or folder. By default, the current one
    #[arg(value_name = "INDEX")]
    name: Option<String>,
    /// Do not ask first
    #[arg(long, short, alias = "force")]
    yes: bool,
}

impl Request {
    fn named<'a>(&'a self, context: &'a Context) -> Option<&'a str> {
        self.name.as_deref().or(context.options.index.as_deref())
    }

    fn folder(&self, context: &Context) -> Result<PathBuf> {
        Ok(purge::find(&context.session.places, self.named(context))?)
    }
}

fn remove(mut request: Request, context: &Context) -> Result<Purged> {
    request.yes |= request.named(context).is_some() && notes_in(&request.folder(context)?) == 0;
    purge(request, context)
}

fn purge(request: Request, context: &Context) -> Result<Purged> {
    let folder = request.folder(context)?;
    if !request.yes {
        let notes = count(notes_in(&folder), "note");
        let what = format!("the index at {}, with its {notes}, saved sets, logs and history", folder.display());
        let name = name_of(&folder);
        match context.console.ask(&format!("This removes {what}. Type `{name}` to go on: ")) {
            Some(answer) if answer.trim() == name => {}
            Some(_) => return Err(Error::Declined),
            None => return Err(Error::Unconfirmed { what }),
        }
    }
    Ok(purge::purge(&folder, context.session)?)
}

fn notes_in(folder: &Path) -> usize {
    Case::of(folder).table::<Note>().map_or(0, |notes| notes.len())
}
