//! The user's indexes as a collection: `list`, `tag`, `describe`, and choosing several.

use super::note::{checked_tag, spelling};
use super::status::size;
use crate::listing::{Listing, Rows};
use crate::page::count;
use crate::{Context, Error, Look, Page, Result, places, replace_text};
use clap::Args;
use inquest_index::{Index, Manifest};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// What the user has said of an index.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct About {
    pub description: String,
    pub tags: BTreeSet<String>,
}

impl About {
    fn load(folder: &Path) -> Result<Self> {
        let path = folder.join(places::ABOUT);
        let Ok(bytes) = std::fs::read(&path) else { return Ok(Self::default()) };
        serde_json::from_slice(&bytes)
            .map_err(|error| Error::Usage(format!("{} is not valid: {error}; mend or remove it", path.display())))
    }

    pub fn change(folder: &Path, change: impl FnOnce(&mut Self)) -> Result<()> {
        Manifest::load(folder)?;
        let mut about = Self::load(folder)?;
        change(&mut about);
        replace_text(&folder.join(places::ABOUT), &serde_json::to_string_pretty(&about).unwrap_or_default())
    }
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Several indexes")]
pub struct Among {
    /// Take all of your indexes
    #[arg(long)]
    all: bool,
    /// Take the indexes with any of these tags
    #[arg(long, value_delimiter = ',', conflicts_with = "all")]
    tag: Vec<String>,
}

#[derive(Args, Debug)]
#[group(skip)]
pub struct Across<R: Args> {
    #[command(flatten)]
    pub request: R,
    #[command(flatten)]
    pub among: Among,
}

impl Among {
    pub fn is_asked(&self) -> bool {
        self.all || !self.tag.is_empty()
    }

    /// None unless asked.
    pub fn folders(&self, context: &Context) -> Result<Vec<PathBuf>> {
        if !self.is_asked() {
            return Ok(Vec::new());
        }
        let (mut folders, mut known) = (Vec::new(), BTreeSet::new());
        for (folder, _) in context.known() {
            let tags = About::load(&folder)?.tags;
            folders.extend((self.all || self.tag.iter().any(|tag| tags.contains(&spelling(tag)))).then_some(folder));
            known.extend(tags);
        }
        if let Some(tag) = self.tag.iter().find(|tag| !known.contains(&spelling(tag))) {
            let remedy = match known.is_empty() {
                true => "`inquest tag INDEX TAG` gives one".into(),
                false => format!("choose from: {}", Vec::from_iter(known).join(", ")),
            };
            return Err(Error::Usage(format!("no index has the tag `{tag}`; {remedy}")));
        }
        for folder in context.unreadable() {
            context
                .console
                .warn(&format!("{} cannot be read, and is left out; `list` says why", places::name_of(&folder)));
        }
        let none = || Error::Usage("there is no index yet; build one with `inquest index FOLDER`".into());
        Some(folders).filter(|folders| !folders.is_empty()).ok_or_else(none)
    }
}

impl Context<'_> {
    /// Indexes that are damaged, unfinished or too new. A server's clients cannot be shown them, as their sources are unknown.
    fn unreadable(&self) -> Vec<PathBuf> {
        let entries = std::fs::read_dir(self.session.places.indexes()).into_iter().flatten().flatten();
        let is_unreadable =
            |folder: &PathBuf| inquest_index::Writer::has_written(folder) && Manifest::load(folder).is_err();
        entries.map(|entry| entry.path()).filter(|folder| self.door.is_trusted() && is_unreadable(folder)).collect()
    }
}

#[derive(Args, Debug)]
pub struct ListRequest {
    /// Only those with any of these tags
    #[arg(long, value_delimiter = ',')]
    tag: Vec<String>,
}

#[derive(Args, Debug)]
pub struct TagRequest {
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

#[derive(Args, Debug)]
pub struct DescribeRequest {
    /// The index's name
    #[arg(value_name = "INDEX")]
    name: String,
    /// The description, or @FILE. With none, the index is only shown
    text: Vec<String>,
}

#[derive(Default, Serialize)]
pub struct Row {
    name: String,
    folder: String,
    sources: Vec<String>,
    #[serde(flatten)]
    about: About,
    built: String,
    files: usize,
    index_bytes: u64,
    /// It is the one that commands use.
    current: bool,
    /// Why it cannot be read.
    error: Option<String>,
}

fn listing(context: &Context, folders: Vec<PathBuf>) -> Result<Listing<Row>> {
    let current = context.session.locate_index(&context.options).map(|(_, folder)| folder);
    let row = |folder: &PathBuf| {
        let (name, about, current) = (places::name_of(folder), About::load(folder)?, current.as_ref() == Some(folder));
        let row = Row { name, folder: folder.display().to_string(), about, current, ..Default::default() };
        Ok(match Index::open(folder) {
            Ok(index) => Row {
                sources: index.manifest().sources.iter().map(|source| source.root.display().to_string()).collect(),
                built: crate::recorded::rfc3339(index.manifest().built),
                files: index.files().count(),
                index_bytes: index.bytes_on_disk(),
                ..row
            },
            Err(inquest_index::Error::Absent(_)) => {
                Row { error: Some("its first build has not finished".into()), ..row }
            }
            Err(error) => Row { error: Some(error.to_string()), ..row },
        })
    };
    Ok(Listing::new(folders.len(), folders.iter().map(row).collect::<Result<_>>()?))
}

impl ListRequest {
    pub fn run(self, context: &Context) -> Result<Listing<Row>> {
        let mut folders: Vec<_> =
            context.known().into_iter().map(|(folder, _)| folder).chain(context.unreadable()).collect();
        folders.sort();
        let mut all = listing(context, folders)?.results;
        all.retain(|row| self.tag.is_empty() || self.tag.iter().any(|tag| row.about.tags.contains(&spelling(tag))));
        Ok(Listing::new(all.len(), all))
    }
}

impl TagRequest {
    pub fn run(self, context: &Context) -> Result<Listing<Row>> {
        context.may_keep_up("tag")?;
        let tags = self.tags.iter().flat_map(|tags| tags.split(',')).map(checked_tag).collect::<Result<Vec<_>>>()?;
        let folder = context.folder_of(&self.name)?;
        About::change(&folder, |about| match self.remove {
            true => about.tags.retain(|tag| !tags.contains(tag)),
            false => about.tags.extend(tags),
        })?;
        listing(context, vec![folder])
    }
}

impl DescribeRequest {
    pub fn run(self, context: &Context) -> Result<Listing<Row>> {
        let (folder, text) = (context.folder_of(&self.name)?, context.text(&self.text)?);
        if !self.text.is_empty() {
            context.may_keep_up("describe")?;
            About::change(&folder, |about| about.description = text)?;
        }
        listing(context, vec![folder])
    }
}

impl Rows for Row {
    const NOUN: &'static str = "code base";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.plain(if row.current { "* " } else { "  " }).put(Look::Name, &row.name);
            row.about.tags.iter().for_each(|tag| _ = page.put(Look::Type, format!(" #{tag}")));
            let day = row.built.split('T').next().unwrap_or_default();
            match &row.error {
                Some(error) => page.line(Look::Bad, format!("  {error}")),
                None => page.line(
                    Look::Faint,
                    format!("  {}, {}, built {day}", count(row.files, "file"), size(row.index_bytes)),
                ),
            };
            row.about.description.lines().for_each(|line| _ = page.plain("    ").paragraph(4, Look::Plain, line));
            row.sources.iter().take(3).for_each(|source| _ = page.plain("    ").line(Look::Path, source));
            if row.sources.len() > 3 {
                page.line(Look::Faint, format!("    and {} more", row.sources.len() - 3));
            }
        }
    }
}
