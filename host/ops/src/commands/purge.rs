//! Removes an index and all that was derived from it.

use super::status::size;
use crate::page::count;
use crate::{Context, Error, Look, Page, Render, Result, places};
use clap::Args;
use inquest_case::{Case, Note};
use inquest_index::Writer;
use serde::Serialize;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

#[derive(Args, Debug)]
pub struct Request {
    /// The index, by name or folder. By default, the current one
    #[arg(value_name = "INDEX")]
    name: Option<String>,
    /// Do not ask first
    #[arg(long, short, alias = "force")]
    yes: bool,
}

#[derive(Serialize)]
pub struct Purged {
    name: String,
    folder: String,
    bytes: u64,
    /// Charts, prints and exports that were saved from it, and other files in its folder.
    left: BTreeSet<String>,
}

impl Request {
    /// Without `asks_always`, it asks only where notes would be lost.
    pub fn run(self, context: &Context, asks_always: bool) -> Result<Purged> {
        context.may_write("purge")?;
        let (places, named) = (&context.session.places, self.name.as_deref().or(context.options.index.as_deref()));
        let unfinished = places.named_index(named)?.filter(|folder| Writer::has_written(folder));
        let folder = unfinished.map_or_else(|| places.index_to_read(named), Ok)?;
        if !Writer::has_written(&folder) {
            return Err(inquest_index::Error::Absent(folder).into());
        }
        let (name, case) = (places::name_of(&folder), Case::of(&folder));
        let notes = case.table::<Note>().map_or(0, |notes| notes.len());
        if !self.yes && (asks_always || notes > 0 || named.is_none()) {
            let what = format!(
                "the index at {}, with its {}, saved sets, logs and history",
                folder.display(),
                count(notes, "note")
            );
            match context.console.ask(&format!("This removes {what}. Type `{name}` to go on: ")) {
                Some(answer) if answer.trim() == name => {}
                Some(_) => return Err(Error::Usage("nothing was removed".into())),
                None => return Err(Error::Usage(format!("this would remove {what}; give --yes to go on"))),
            }
        }
        let saved = case.written().unwrap_or_default().into_iter().map(|file| file.path);
        let mut left: BTreeSet<_> = saved.filter(|path| path.exists()).map(|path| path.display().to_string()).collect();
        context.session.forget_index();
        context.session.end_conversation();

        let bytes = size_of(&folder);
        let failed =
            |path: &Path, error| Error::Usage(format!("cannot remove {}: {error}; run `purge` again", path.display()));
        let writer = Writer::lock(&folder, &[], "inquest purge")?;
        for path in Case::NAMES.iter().chain(&places::BESIDE_AN_INDEX).map(|name| folder.join(name)) {
            match path.symlink_metadata() {
                Ok(metadata) if metadata.is_dir() => fs::remove_dir_all(&path),
                Ok(_) => fs::remove_file(&path),
                Err(_) => Ok(()),
            }
            .map_err(|error| failed(&path, error))?;
        }
        writer.remove_index()?;
        places.forget(&folder);
        left.extend(
            fs::read_dir(&folder).into_iter().flatten().flatten().map(|entry| entry.path().display().to_string()),
        );
        let _ = fs::remove_dir(&folder);
        Ok(Purged { name, folder: folder.display().to_string(), bytes, left })
    }
}

fn size_of(path: &Path) -> u64 {
    match path.symlink_metadata() {
        Ok(metadata) if metadata.is_dir() => {
            fs::read_dir(path).into_iter().flatten().flatten().map(|it| size_of(&it.path())).sum()
        }
        metadata => metadata.map_or(0, |metadata| metadata.len()),
    }
}

impl Render for Purged {
    fn render(&self, page: &mut Page) {
        page.line(Look::Plain, format!("Removed {} ({}, at {}).", self.name, size(self.bytes), self.folder));
        if !self.left.is_empty() {
            page.line(Look::Caution, "These files are yours, and are still there. They may quote the evidence:");
            self.left.iter().for_each(|path| _ = page.plain("  ").line(Look::Path, path));
        }
    }
}
