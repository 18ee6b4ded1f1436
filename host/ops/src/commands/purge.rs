use crate::prelude::*;
use inquest_case::Case;
use inquest_indexing::purge::{self, Purged};
use inquest_session::places::name_of;
use std::path::PathBuf;

pub const OPERATIONS: &[Operation] = &[
    Operation {
        name: "remove",
        about: "Remove an index. It asks first only where your own work would be lost",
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
    request.yes |= request.named(context).is_some()
        && Case::of(&request.folder(context)?).holdings().is_ok_and(|held| held.0.is_empty());
    purge(request, context)
}

fn purge(request: Request, context: &Context) -> Result<Purged> {
    let folder = request.folder(context)?;
    if !request.yes {
        let held = Case::of(&folder).holdings().unwrap_or_default().0;
        let held: String = held.iter().map(|kind| format!("{kind}, ")).collect();
        let what = format!("the index at {}, with its {held}logs and history", folder.display());
        let name = name_of(&folder);
        match context.console.ask(&format!("This removes {what}. Type `{name}` to go on: ")) {
            Some(answer) if answer.trim() == name => {}
            Some(_) => return Err(Error::Declined),
            None => return Err(Error::Unconfirmed { what }),
        }
    }
    Ok(purge::purge(&folder, context.session)?)
}
