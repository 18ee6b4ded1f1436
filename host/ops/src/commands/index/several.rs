//! `reindex`, and `index --split`: one build after another.

use super::{Job, describe};
use crate::commands::collection::{About, Among};
use crate::listing::{Listing, Rows};
use crate::{Context, Error, Look, Page, Result, places};
use clap::Args;
use inquest_evidence::Source;
use inquest_index::{Changes, Manifest};
use serde::Serialize;
use std::path::PathBuf;

#[derive(Args, Debug)]
pub struct Request {
    /// Their names. By default, the current index
    #[arg(value_name = "INDEX", conflicts_with_all = ["all", "tag"])]
    names: Vec<String>,
    /// Read every file again, changed or not
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    among: Among,
}

#[derive(Serialize)]
pub struct Row {
    name: String,
    changes: Changes,
}

impl Request {
    /// One index that fails does not keep the others from their turn.
    pub fn run(self, context: &Context) -> Result<Listing<Row>> {
        context.may_keep_up("reindex")?;
        let mut folders = self.names.iter().map(|name| context.folder_of(name)).collect::<Result<Vec<_>>>()?;
        folders.extend(self.among.folders(context)?);
        let before = context.session.locate_index(&context.options).filter(|_| context.options.roots.is_empty());
        if folders.is_empty() {
            folders = context.session.places.indexes_to_read(&context.options)?;
        }
        let (mut rows, mut failures) = (Vec::new(), String::new());
        for folder in folders {
            let (name, own) =
                (places::name_of(&folder), Context { options: context.options.on_index(&folder), ..*context });
            match Job::as_before(&own).and_then(|job| job.run(&own, job.turn(&own, "inquest reindex")?, self.force)) {
                Ok(update) => rows.push(Row { name, changes: update.changes }),
                Err(error) if context.session.interrupt.is_raised() => return Err(error),
                Err(error) => failures += &format!("\n  {name}: {error}"),
            }
        }
        before.iter().for_each(|(_, folder)| context.session.places.remember(folder));
        if !failures.is_empty() {
            let done = rows.iter().map(|row| format!("\n  {} is up to date: {}", row.name, describe(row.changes)));
            return Err(Error::Usage(format!(
                "not every index could be updated:{failures}{}",
                done.collect::<String>()
            )));
        }
        Ok(Listing::new(rows.len(), rows))
    }
}

/// Files at the top, and hidden folders, share one further index.
pub fn split(context: &Context, request: &super::Request) -> Result<Listing<Row>> {
    if context.door.is_trusted() && context.options.index.is_some() {
        return Err(Error::Usage("--split names each index after its folder, so it takes no --index".into()));
    }
    let (mut rows, mut remarks) = (Vec::new(), Vec::new());
    for Source { root, .. } in request.sources(context)? {
        let unreadable = |error| Error::Usage(format!("cannot split {}: {error}; give a folder", root.display()));
        let entries = std::fs::read_dir(&root).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut entries: Vec<PathBuf> = entries.map_err(unreadable)?;
        entries.sort();
        let (links, entries): (Vec<_>, Vec<_>) = entries.into_iter().partition(|path| path.is_symlink());
        remarks.extend(links.iter().map(|link| format!("{} is a link, and is in no index.", link.display())));
        let is_part = |path: &PathBuf| path.is_dir() && !places::name_of(path).starts_with('.');
        let (parts, rest): (Vec<_>, Vec<_>) = entries.into_iter().partition(is_part);

        let whole = places::name_of(&root);
        let tag = whole.to_lowercase().replace(|c: char| c.is_whitespace() || c == ',', "-");
        let groups = parts.into_iter().map(|part| (format!("{whole}-{}", places::name_of(&part)), vec![part]));
        for (name, paths) in groups.chain((!rest.is_empty()).then(|| (format!("{whole}.top"), rest))) {
            let folder = context.session.places.indexes().join(&name);
            if Manifest::load(&folder).is_ok_and(|old| old.sources.iter().any(|it| !it.root.starts_with(&root))) {
                return Err(Error::Usage(format!("the index `{name}` is of another tree; remove it first")));
            }
            let built = request.build(context, folder.clone(), Source::resolve(&paths)?)?;
            About::change(&folder, |about| _ = about.tags.insert(tag.clone()))?;
            rows.push(Row { name, changes: built.changes });
        }
        let is_orphan = |source: &Source| source.root.parent() == Some(&root) && !source.root.exists();
        for (folder, _) in context.known().iter().filter(|(_, manifest)| manifest.sources.iter().any(is_orphan)) {
            remarks.push(format!("The folder of {0} is gone; `remove {0}` drops its index.", places::name_of(folder)));
        }
        remarks.push(format!("`--tag {tag}` searches them together."));
    }
    Ok(Listing { remarks, ..Listing::new(rows.len(), rows) })
}

impl Rows for Row {
    const NOUN: &'static str = "code base";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.put(Look::Name, &row.name).line(Look::Plain, format!("  {}", describe(row.changes)));
        }
    }
}
