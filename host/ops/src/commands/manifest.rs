//! The list of what was produced, with its hashes.

use crate::listing::Selection;
use crate::page::{count, one_line};
use crate::recorded::rfc3339;
use crate::{Context, Look, Page, Render, Result};
use clap::Args;
use inquest_documents::inert;
use inquest_evidence::{Digests, Stamp};
use inquest_index::{FileRef, Index, Status};
use inquest_syntax::hex;
use rayon::prelude::*;
use serde::Serialize;
use std::io::{self, Write};
use std::path::PathBuf;

const COLUMNS: [&str; 9] = ["path", "size", "date", "lines", "md5", "sha256", "language", "status", "reason"];

#[derive(Args, Debug)]
pub struct Request {
    /// Write the CSV to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
struct Row {
    path: String,
    size: u64,
    /// When it was last modified, in UTC.
    date: Option<String>,
    lines: Option<u32>,
    md5: Option<String>,
    sha256: Option<String>,
    language: Option<String>,
    status: Status,
    reason: Option<String>,
}

#[derive(Serialize)]
pub struct Inventory {
    total: usize,
    results: Vec<Row>,
    #[serde(skip_serializing_if = "Option::is_none")]
    output: Option<String>,
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Inventory> {
        let index = context.index()?;
        let output = self.output.as_deref().map(|path| context.destination(path)).transpose()?;
        let filter = self.selection.filter(context, &index)?;
        let mut files = index.files_by_path();
        files.retain(|&file| filter.admits_file(file));
        let row = |&file: &FileRef| context.corpus(&index, &filter).go_on().map(|()| Row::of(file, &index));
        let results = files.par_iter().take(self.selection.ranked_limit(0)).map(row).collect::<Result<_, _>>()?;
        let inventory =
            Inventory { total: files.len(), results, output: output.as_ref().map(|it| it.display().to_string()) };
        // With the mark, Excel reads it as UTF-8.
        output.iter().try_for_each(|path| context.save(path, |out| write!(out, "\u{feff}{}", inventory.csv()?)))?;
        Ok(inventory)
    }
}

impl Row {
    fn of(file: FileRef, index: &Index) -> Self {
        // What the build left unread is hashed now, if it is still the file that was seen then.
        let from_disk = || {
            let location = index.manifest().sources.iter().find_map(|source| source.locate(file.path()))?;
            let stamp = location.symlink_metadata().ok().filter(|it| it.is_file()).as_ref().map(Stamp::of)?;
            ((stamp.size, stamp.modified) == (file.size(), file.modified())).then_some(())?;
            std::fs::File::open(location).and_then(Digests::of_stream).ok()
        };
        let digests = file.digests().or_else(from_disk);
        let some = |text: &str| (!text.is_empty()).then(|| text.to_owned());
        Self {
            path: file.path().to_owned(),
            size: file.size(),
            date: (file.modified() > 0).then(|| rfc3339(file.modified())),
            lines: file.status().is_searchable().then(|| file.lines()),
            md5: digests.map(|it| hex(&it.md5)),
            sha256: digests.map(|it| hex(&it.sha256)),
            language: some(file.language()),
            status: file.status(),
            reason: some(file.reason()),
        }
    }
}

impl Inventory {
    fn csv(&self) -> io::Result<String> {
        let mut table = csv::Writer::from_writer(Vec::new());
        table.write_record(COLUMNS)?;
        for row in &self.results {
            let cell = |text: &Option<String>| inert(&one_line(text.as_deref().unwrap_or_default()));
            table.write_record([
                inert(&one_line(&row.path)),
                row.size.to_string(),
                cell(&row.date),
                cell(&row.lines.map(|lines| lines.to_string())),
                cell(&row.md5),
                cell(&row.sha256),
                cell(&row.language),
                row.status.name().to_owned(),
                cell(&row.reason),
            ])?;
        }
        Ok(String::from_utf8_lossy(&table.into_inner().map_err(|error| error.into_error())?).into_owned())
    }
}

impl Render for Inventory {
    fn render(&self, page: &mut Page) {
        match &self.output {
            Some(path) => page.line(Look::Plain, format!("Listed {} in {path}", count(self.results.len(), "file"))),
            None => page.verbatim(&self.csv().unwrap_or_default()),
        };
    }

    fn is_empty(&self) -> bool {
        self.total == 0
    }

    fn remarks(&self) -> Vec<String> {
        let unhashed = self.results.iter().filter(|row| row.sha256.is_none()).count();
        let remarks = [
            (
                self.results.len() < self.total,
                format!("Showing {} of {}.", self.results.len(), count(self.total, "file")),
            ),
            (
                unhashed > 0,
                format!("No hashes for {} that could not be read; `reason` says why.", count(unhashed, "path")),
            ),
        ];
        remarks.into_iter().filter(|(holds, _)| *holds).map(|(_, remark)| remark).collect()
    }

    fn paths(&self) -> Option<Vec<&str>> {
        Some(self.results.iter().map(|row| row.path.as_str()).collect())
    }
}
