use crate::page::count;
use crate::{Context, Look, Page, Render, Result, places};
use clap::Args;
use inquest_index::{Index, Status};
use serde::Serialize;
use std::collections::BTreeMap;

#[derive(Args, Debug)]
pub struct Request {}

impl Request {
    pub fn run(self, context: &Context) -> Result<Summary> {
        Ok(Summary::of(&*context.index()?))
    }
}

#[derive(Default, Serialize)]
struct Tally {
    files: usize,
    /// The files that a parser read.
    parsed: usize,
    lines: usize,
    functions: usize,
    classes: usize,
}

#[derive(Serialize)]
pub struct Summary {
    name: String,
    folder: String,
    sources: Vec<String>,
    format: u32,
    /// When the last build or update began.
    built: String,
    /// The flags that it keeps for updates.
    rules: Vec<String>,
    /// How many of the files come out of archives.
    members: usize,
    #[serde(flatten)]
    all: Tally,
    bytes: u64,
    index_bytes: u64,
    embedders: Vec<String>,
    statuses: BTreeMap<Status, usize>,
    languages: BTreeMap<String, Tally>,
}

impl Summary {
    pub fn of(index: &Index) -> Self {
        let mut summary = Self {
            name: places::name_of_index(index),
            folder: index.folders().map(|folder| folder.display().to_string()).collect::<Vec<_>>().join(","),
            sources: index.manifest().sources.iter().map(|source| source.root.display().to_string()).collect(),
            format: index.manifest().format,
            built: crate::recorded::rfc3339(index.manifest().built),
            rules: super::index::describe_rules(&index.manifest().rules),
            members: 0,
            all: Tally::default(),
            bytes: 0,
            index_bytes: index.bytes_on_disk(),
            embedders: index.embedders(),
            statuses: Status::ALL.map(|status| (status, 0)).into(),
            languages: BTreeMap::new(),
        };
        for file in index.files() {
            summary.bytes += if file.archive().is_some() { 0 } else { file.size() };
            summary.members += usize::from(file.archive().is_some());
            *summary.statuses.entry(file.status()).or_default() += 1;
            let (functions, classes) = (file.sizes().functions as usize, file.sizes().classes as usize);
            let language =
                (!file.language().is_empty()).then(|| summary.languages.entry(file.language().to_owned()).or_default());
            for tally in language.into_iter().chain([&mut summary.all]) {
                tally.files += 1;
                tally.parsed += usize::from(file.has_structure());
                tally.lines += file.lines() as usize;
                tally.functions += functions;
                tally.classes += classes;
            }
        }
        summary
    }
}

pub fn size(bytes: u64) -> String {
    match bytes as f64 {
        bytes @ ..1e6 => format!("{:.0} kB", (bytes / 1e3).ceil()),
        bytes @ ..1e9 => format!("{:.1} MB", bytes / 1e6),
        bytes => format!("{:.2} GB", bytes / 1e9),
    }
}

impl Render for Summary {
    fn render(&self, page: &mut Page) {
        let mut row = |label: &str, text: String| {
            page.put(Look::Faint, format!("{label:11}")).line(Look::Plain, text);
        };
        row("Index", format!("{} ({}, at {})", self.name, size(self.index_bytes), self.folder));
        self.sources.iter().for_each(|source| row("Source", source.clone()));
        let statuses = self.statuses.iter().filter(|(_, files)| **files > 0);
        let statuses: Vec<_> =
            statuses.map(|(status, files)| format!("{} {}", count(*files, ""), status.name())).collect();
        row(
            "Files",
            format!("{} ({}) {}", count(self.all.files, ""), size(self.bytes), statuses.join(", "))
                .trim_end()
                .replace(") ", "): "),
        );
        if self.members > 0 {
            row("", format!("{} of them in archives", count(self.members, "")));
        }
        if !self.rules.is_empty() {
            row("Rules", self.rules.join(" "));
        }
        row("Vectors", if self.embedders.is_empty() { "none".into() } else { self.embedders.join(", ") });
        let Tally { lines, functions, classes, .. } = self.all;
        row(
            "Contents",
            format!("{}, {}, {}", count(lines, "line"), count(functions, "function"), count(classes, "class")),
        );

        let mut languages: Vec<_> = self.languages.iter().collect();
        languages.sort_by_key(|(_, tally)| std::cmp::Reverse(tally.lines));
        let (languages, unparsed): (Vec<_>, Vec<_>) = languages.into_iter().partition(|(_, tally)| tally.parsed > 0);
        for (name, tally) in languages {
            let [files, lines, functions] =
                [count(tally.files, "file"), count(tally.lines, "line"), count(tally.functions, "function")];
            row("", format!("{name:11} {files:>12} {lines:>17} {functions:>18}"));
        }
        if !unparsed.is_empty() {
            let each = unparsed.iter().map(|(name, tally)| format!("{name} ({})", count(tally.files, "")));
            page.put(Look::Faint, "Text only  ").paragraph(11, Look::Plain, &each.collect::<Vec<_>>().join(", "));
        }
    }

    fn remarks(&self) -> Vec<String> {
        let skipped = self.statuses.get(&Status::Skipped).copied().unwrap_or(0);
        let remarks = [
            (self.all.files == 0, "The sources hold no files.".to_owned()),
            (skipped > 0, format!("Not read: {}; `files --status skipped` says why.", count(skipped, "file"))),
        ];
        remarks.into_iter().filter(|(holds, _)| *holds).map(|(_, remark)| remark).collect()
    }
}
