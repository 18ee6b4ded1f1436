use super::units::NameFilter;
use crate::listing::{Listing, Rows, Selection};
use crate::{Context, Look, Page, Result};
use clap::Args;
use clap::builder::PossibleValuesParser;
use inquest_index::{FileRef, Status};
use serde::Serialize;

#[derive(Args, Debug)]
pub struct Request {
    /// Only paths that hold this text; `*` stands for anything
    filter: Option<String>,
    /// Only files with one of these statuses
    #[arg(long, value_delimiter = ',', value_parser = PossibleValuesParser::new(Status::ALL.map(Status::name)))]
    status: Vec<String>,
    /// Only what lies on disk, and not the members of archives
    #[arg(long)]
    on_disk: bool,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
pub struct Row {
    path: String,
    language: Option<String>,
    encoding: Option<String>,
    status: Status,
    reason: Option<String>,
    size: u64,
    lines: u32,
    labels: Vec<&'static str>,
    sha256: Option<String>,
    /// For a member, the archive on disk that it comes from.
    archive: Option<String>,
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Listing<Row>> {
        let index = context.index()?;
        let filter = self.selection.filter(context, &index)?;
        let name = NameFilter::new(self.filter.map(|path| path.replace('\\', "/")).as_deref(), context)?;
        let mut files = index.files_by_path();
        files.retain(|&file| {
            (self.status.is_empty() || self.status.iter().any(|status| status == file.status().name()))
                && !(self.on_disk && file.archive().is_some())
                && filter.admits_file(file)
                && name.admits(file.path())
        });
        Ok(Listing::of(files, self.selection.limit(context, 200), Row::from))
    }
}

pub fn sha256(file: FileRef) -> Option<String> {
    file.sha256().map(|digest| inquest_syntax::hex(digest))
}

impl From<FileRef<'_>> for Row {
    fn from(file: FileRef) -> Self {
        let some = |text: &str| (!text.is_empty()).then(|| text.to_owned());
        Self {
            path: file.path().to_owned(),
            language: some(file.language()),
            encoding: some(file.encoding()),
            status: file.status(),
            reason: some(file.reason()),
            size: file.size(),
            lines: file.lines(),
            labels: file.labels().names(),
            sha256: sha256(file),
            archive: file.archive().map(str::to_owned),
        }
    }
}

impl Rows for Row {
    const NOUN: &'static str = "file";

    fn path(&self) -> Option<&str> {
        Some(&self.path)
    }

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.number();
            let look =
                if matches!(row.status, Status::Partial | Status::Skipped) { Look::Caution } else { Look::Plain };
            page.put(look, format!("{:8}", row.status.name()));
            page.plain(format!("{:11}", row.language.as_deref().unwrap_or("-"))).put(Look::Path, &row.path);
            let encoding = row.encoding.as_deref().filter(|&encoding| encoding != "UTF-8");
            let notes: Vec<_> = row.labels.iter().copied().chain(encoding).chain(row.reason.as_deref()).collect();
            page.line(Look::Faint, if notes.is_empty() { String::new() } else { format!("  ({})", notes.join("; ")) });
        }
    }
}
