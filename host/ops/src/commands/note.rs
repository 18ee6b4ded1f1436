//! The analyst's notes and tags on units.

use crate::listing::{Listing, Rows, Selection, UnitRow};
use crate::recorded::now;
use crate::{Context, Error, Look, Page, Result, anchors};
use clap::{Args, Subcommand};
use inquest_case::{Case, Note, Table};
use inquest_index::{Index, UnitRef, words};
use inquest_search::Filter;
use inquest_search::rank::question::content_words;
use serde::Serialize;

#[derive(Subcommand, Debug)]
pub enum Operation {
    /// Write a note on a unit
    Add {
        /// `NAME`, `Class::name`, `FILE@NAME`, `FILE:LINE` or `FILE`
        #[arg(value_name = "UNIT")]
        unit: String,
        /// The note, or @FILE
        #[arg(required_unless_present = "tag")]
        text: Vec<String>,
        /// Tag it; may be repeated
        #[arg(long, value_delimiter = ',')]
        tag: Vec<String>,
    },
    /// Put a tag on units
    Tag(Tagging),
    /// Take a tag off units
    Untag(Tagging),
    /// List the notes, each at the place where its unit is now
    List {
        /// Only those on this unit
        #[arg(value_name = "UNIT")]
        unit: Option<String>,
        #[command(flatten)]
        choice: Choice,
    },
    /// Rank the notes for some words
    Find {
        /// Any form of a word matches, in a note or its tags
        #[arg(required = true)]
        words: Vec<String>,
        #[command(flatten)]
        choice: Choice,
    },
    /// Remove notes
    Remove {
        /// As `note list` gives them
        #[arg(value_name = "ID", required = true)]
        ids: Vec<String>,
    },
}

#[derive(Args, Debug)]
pub struct Tagging {
    /// One word, such as `key` or `claim-1`
    tag: String,
    /// The units
    #[arg(value_name = "UNIT", required = true)]
    units: Vec<String>,
}

#[derive(Args, Debug)]
pub struct Choice {
    /// Only notes with this tag
    #[arg(long)]
    tag: Option<String>,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
pub struct Row {
    id: String,
    text: String,
    tags: Vec<String>,
    time: String,
    /// Where the unit is, or was last seen.
    path: String,
    line: u32,
    name: String,
    qualified: String,
    /// What has become of it since the note was written: `same`, `moved`, `changed`, `renamed` or `lost`.
    state: &'static str,
    unit: Option<UnitRow>,
}

/// A note, and its unit now.
pub struct Placed<'a> {
    number: u64,
    pub note: Note,
    pub unit: Option<UnitRef<'a>>,
}

pub fn placed(index: &Index, notes: Table<Note>) -> Result<Vec<Placed<'_>>> {
    notes
        .into_iter()
        .map(|(number, note)| Ok(Placed { number, unit: anchors::find(index, &note.last)?, note }))
        .collect()
}

/// After an update. Each step is then a small one, so a unit that is renamed, and later edited, is still followed.
pub fn follow(index: &Index) -> Result<()> {
    let case = Case::of(index.folder());
    if case.table::<Note>()?.is_empty() {
        return Ok(());
    }
    case.change(|notes: &mut Table<Note>| {
        for note in notes.values_mut() {
            if let Some(unit) = anchors::find(index, &note.last)? {
                note.last = anchors::thorough(unit)?;
            }
        }
        Ok(())
    })
}

impl Placed<'_> {
    /// The share of a question's words that it holds.
    pub fn share_of(&self, asked: &[String]) -> f32 {
        let own = words::words(&format!("{} {}", self.note.text, self.note.tags.join(" ")));
        let own: Vec<_> = own.iter().map(|word| words::stem(word)).collect();
        asked.iter().filter(|word| own.contains(&words::stem(word))).count() as f32 / asked.len().max(1) as f32
    }

    pub fn has_tag(&self, tag: &str) -> bool {
        self.note.tags.contains(&spelling(tag))
    }

    fn row(self) -> Row {
        let (seen, state) =
            (self.unit.map_or(self.note.last, anchors::quick), anchors::fate(&self.note.first, self.unit));
        let Note { time, text, tags, .. } = self.note;
        let (path, line, name, qualified) = (seen.path, seen.line, seen.name, seen.qualified);
        Row {
            id: format!("n{}", self.number),
            text,
            tags,
            time,
            path,
            line,
            name,
            qualified,
            state,
            unit: self.unit.map(Into::into),
        }
    }
}

pub fn spelling(tag: &str) -> String {
    tag.trim().trim_start_matches('#').to_lowercase()
}

pub fn checked_tag(tag: &str) -> Result<String> {
    let wrong = || Error::Usage(format!("`{tag}` is no tag; a tag is one word, such as `claim-1`"));
    Some(spelling(tag)).filter(|tag| !tag.is_empty() && !tag.contains(char::is_whitespace)).ok_or_else(wrong)
}

fn new_note(unit: UnitRef, text: String, tags: Vec<String>) -> Result<Note> {
    let anchor = anchors::thorough(unit)?;
    Ok(Note { time: now(), text, tags, first: anchor.clone(), last: anchor })
}

impl Operation {
    pub fn run(self, context: &Context) -> Result<Listing<Row>> {
        let (index, open) = (context.index()?, Filter::default());
        let corpus = context.corpus(&index, &open);
        let (touched, verb) = match self {
            Self::List { unit, choice } => {
                let wanted = unit.map(|name| context.unit(corpus, &name)).transpose()?;
                let is_on = |it: &Placed| {
                    wanted.is_none_or(|on| it.unit.is_some_and(|unit| unit.and_ancestors().any(|it| it.id == on.id)))
                };
                return choice.list(context, &index, |it| f32::from(is_on(it)));
            }
            Self::Find { words, choice } => {
                let (text, asked) = (words.join(" ").to_lowercase(), content_words(&words.join(" ")));
                return choice.list(context, &index, |it| {
                    it.share_of(&asked) + f32::from(it.note.text.to_lowercase().contains(&text))
                });
            }
            Self::Add { unit, text, tag } => {
                let (text, tags) =
                    (context.text(&text)?, tag.iter().map(|tag| checked_tag(tag)).collect::<Result<Vec<_>>>()?);
                if text.trim().is_empty() && tags.is_empty() {
                    return Err(Error::Usage("the note is empty".into()));
                }
                let note = new_note(context.unit(corpus, &unit)?, text, tags)?;
                let add =
                    |notes: &mut Table<Note>| Ok::<_, Error>(Table::from([(Case::add(notes, note.clone()), note)]));
                (context.own_case("note add")?.change(add)?, "Added")
            }
            Self::Tag(tagging) => (tagging.apply(context, &index, true)?, "Tagged"),
            Self::Untag(tagging) => (tagging.apply(context, &index, false)?, "Untagged"),
            Self::Remove { ids } => {
                let remove = |notes: &mut Table<Note>| {
                    let take = |id: &String| {
                        let found =
                            id.trim_start_matches('n').parse().ok().and_then(|number| notes.remove_entry(&number));
                        found.ok_or_else(|| {
                            Error::Usage(format!("there is no note `{id}`; `note list` gives each one's id"))
                        })
                    };
                    ids.iter().map(take).collect::<Result<Table<Note>>>()
                };
                (context.own_case("note remove")?.change(remove)?, "Removed")
            }
        };
        let mut listing = Listing::of(placed(&index, touched)?, usize::MAX, Placed::row);
        listing.remarks.extend((listing.total > 0).then(|| format!("{verb}.")));
        listing.is_receipt = true;
        Ok(listing)
    }
}

impl Tagging {
    /// Returns the notes that it touched.
    fn apply(&self, context: &Context, index: &Index, wanted: bool) -> Result<Table<Note>> {
        let (tag, open) = (checked_tag(&self.tag)?, Filter::default());
        let units = context.units(context.corpus(index, &open), &self.units)?;
        context.own_case("note tag")?.change(|notes: &mut Table<Note>| {
            let (mut tagged, mut touched) = (placed(index, notes.clone())?, Table::new());
            tagged.retain(|it| it.has_tag(&tag) && it.unit.is_some_and(|unit| units.iter().any(|it| it.id == unit.id)));
            for &unit in
                units.iter().filter(|unit| wanted && tagged.iter().all(|it| it.unit.is_some_and(|it| it.id != unit.id)))
            {
                let note = new_note(unit, String::new(), vec![tag.clone()])?;
                touched.insert(Case::add(notes, note.clone()), note);
            }
            for Placed { number, mut note, .. } in tagged {
                note.tags.retain(|own| wanted || *own != tag);
                match note.tags.is_empty() && note.text.is_empty() {
                    true => notes.remove(&number),
                    false => notes.insert(number, note.clone()),
                };
                touched.insert(number, note);
            }
            Ok(touched)
        })
    }
}

impl Choice {
    /// Those with some merit, best first.
    fn list(&self, context: &Context, index: &Index, merit: impl Fn(&Placed) -> f32) -> Result<Listing<Row>> {
        let (mut notes, filter) = (placed(index, context.case()?.table()?)?, self.selection.filter(context, index)?);
        notes.retain(|it| {
            let is_admitted =
                it.unit.map_or_else(|| filter.admits_path(&it.note.last.path), |unit| filter.admits(unit));
            is_admitted && merit(it) > 0.0 && self.tag.as_ref().is_none_or(|tag| it.has_tag(tag))
        });
        notes.sort_by_cached_key(|it| -(merit(it) * 1000.0) as i32);
        Ok(Listing::of(notes, self.selection.limit(context, 200), Placed::row))
    }
}

impl Rows for Row {
    const NOUN: &'static str = "note";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.number().place(&row.path, row.line).plain("  ").put(Look::Name, &row.qualified);
            row.tags.iter().for_each(|tag| _ = page.put(Look::Type, format!(" #{tag}")));
            page.put(Look::Faint, format!("  {}, {}", row.id, row.time.split('T').next().unwrap_or_default()));
            match row.state {
                "same" => page.end(),
                "lost" => page.line(Look::Caution, "  no longer in the index"),
                state => page.line(Look::Caution, format!("  {state} since")),
            };
            row.text.lines().for_each(|line| _ = page.plain("       ").paragraph(7, Look::Plain, line));
        }
    }
}
