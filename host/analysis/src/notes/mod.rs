//! The analyst's notes and tags, each at the unit that it was written on, wherever that unit has gone since.

pub mod anchors;

use crate::Result;
use inquest_case::{Case, Note, Records, tags};
use inquest_index::{Index, UnitId, UnitRef, words};
use inquest_search::Filter;

/// A note, and its unit now.
pub struct PlacedNote<'a> {
    pub number: u64,
    pub note: Note,
    /// None where the unit is lost.
    pub unit: Option<UnitRef<'a>>,
    /// Its own line where it has one, or else its unit's first.
    pub line: u32,
}

impl PlacedNote<'_> {
    /// The share of a question's words that it holds.
    pub fn share_of(&self, asked: &[String]) -> f32 {
        let own = words::words(&format!("{} {}", self.note.text, self.note.tags.join(" ")));
        let own: Vec<_> = own.iter().map(|word| words::stem(word)).collect();
        let held = asked.iter().filter(|word| own.contains(&words::stem(word))).count();
        held as f32 / asked.len().max(1) as f32
    }

    pub fn has_tag(&self, tag: &str) -> bool {
        self.note.tags.contains(&tags::spelling(tag))
    }

    pub fn is_on(&self, unit: UnitId) -> bool {
        self.unit.is_some_and(|own| own.id == unit)
    }

    /// Whether it is on this unit, or on anything inside it.
    pub fn is_within(&self, outer: UnitId) -> bool {
        self.unit.is_some_and(|own| own.and_ancestors().any(|it| it.id == outer))
    }

    /// A note whose unit is lost can only be judged by its path.
    pub fn passes(&self, filter: &Filter) -> bool {
        self.unit.map_or_else(|| filter.admits_path(&self.note.last.path), |unit| filter.admits(unit))
    }
}

/// The notes of one index. Each change returns the notes that it touched.
pub struct Notebook<'a> {
    index: &'a Index,
    case: Case,
}

impl<'a> Notebook<'a> {
    pub fn new(index: &'a Index, case: Case) -> Self {
        Self { index, case }
    }

    pub fn all(&self) -> Result<Vec<PlacedNote<'a>>> {
        self.place(self.case.table()?)
    }

    /// With a `line`, the note stays on that line of the unit.
    pub fn add(&self, unit: UnitRef, line: Option<u32>, text: String, tags: &[String]) -> Result<Vec<PlacedNote<'a>>> {
        let tags = tags.iter().map(|tag| tags::checked(tag)).collect::<Result<Vec<_>, _>>()?;
        if text.trim().is_empty() && tags.is_empty() {
            return Err(inquest_case::Error::EmptyNote.into());
        }
        let line = line.map(|line| anchors::of_line(unit, line)).transpose()?;
        let note = Note { line, ..new_note(unit, text, tags)? };
        self.change(|notes| Ok(Records::from([(Case::add(notes, note.clone()), note)])))
    }

    /// A unit that has no note with this tag gets one without a text.
    pub fn tag(&self, units: &[UnitRef], tag: &str) -> Result<Vec<PlacedNote<'a>>> {
        let tag = tags::checked(tag)?;
        self.change(|notes| {
            let tagged = self.tagged(notes, units, &tag)?;
            let mut touched = Records::new();
            for &unit in units.iter().filter(|unit| !tagged.iter().any(|it| it.is_on(unit.id))) {
                let note = new_note(unit, String::new(), vec![tag.clone()])?;
                touched.insert(Case::add(notes, note.clone()), note);
            }
            touched.extend(tagged.into_iter().map(|it| (it.number, it.note)));
            Ok(touched)
        })
    }

    /// A note that is left with neither text nor tag is removed.
    pub fn untag(&self, units: &[UnitRef], tag: &str) -> Result<Vec<PlacedNote<'a>>> {
        let tag = tags::checked(tag)?;
        self.change(|notes| {
            let mut touched = Records::new();
            for PlacedNote { number, mut note, .. } in self.tagged(notes, units, &tag)? {
                note.tags.retain(|own| *own != tag);
                if note.tags.is_empty() && note.text.is_empty() {
                    notes.remove(&number);
                } else {
                    notes.insert(number, note.clone());
                }
                touched.insert(number, note);
            }
            Ok(touched)
        })
    }

    /// An id is a note's number, with or without an `n` in front.
    pub fn remove(&self, ids: &[String]) -> Result<Vec<PlacedNote<'a>>> {
        self.change(|notes| {
            let take = |id: &String| {
                let found = id.trim_start_matches('n').parse().ok().and_then(|number| notes.remove_entry(&number));
                Ok(found.ok_or_else(|| inquest_case::Error::NoSuchNote { id: id.clone() })?)
            };
            ids.iter().map(take).collect()
        })
    }

    /// Anchors each note afresh, after an update. Each step is then a small one, so a unit that is renamed, and later
    /// edited, is still followed.
    pub fn follow(&self) -> Result<()> {
        if self.case.table::<Note>()?.is_empty() {
            return Ok(());
        }
        self.case.change(|notes: &mut Records<Note>| {
            for note in notes.values_mut() {
                if let Some(unit) = anchors::find(self.index, &note.last)? {
                    note.last = anchors::thorough(unit)?;
                    if let Some(noted) = &mut note.line {
                        noted.offset = anchors::find_line(unit, noted)? - unit.start_line();
                    }
                }
            }
            Ok(())
        })
    }

    fn change(&self, work: impl FnOnce(&mut Records<Note>) -> Result<Records<Note>>) -> Result<Vec<PlacedNote<'a>>> {
        self.place(self.case.change(work)?)
    }

    fn tagged(&self, notes: &Records<Note>, units: &[UnitRef], tag: &str) -> Result<Vec<PlacedNote<'a>>> {
        let mut placed = self.place(notes.clone())?;
        placed.retain(|it| it.has_tag(tag) && units.iter().any(|unit| it.is_on(unit.id)));
        Ok(placed)
    }

    fn place(&self, notes: Records<Note>) -> Result<Vec<PlacedNote<'a>>> {
        let place = |(number, note): (u64, Note)| {
            let unit = anchors::find(self.index, &note.last)?;
            let line = match (unit, &note.line) {
                (Some(unit), Some(noted)) => anchors::find_line(unit, noted)?,
                (Some(unit), None) => unit.start_line(),
                (None, noted) => note.last.line + noted.as_ref().map_or(0, |noted| noted.offset),
            };
            Ok(PlacedNote { number, note, unit, line })
        };
        notes.into_iter().map(place).collect()
    }
}

fn new_note(unit: UnitRef, text: String, tags: Vec<String>) -> Result<Note> {
    let anchor = anchors::thorough(unit)?;
    Ok(Note { time: inquest_console::now(), text, tags, first: anchor.clone(), last: anchor, line: None })
}
