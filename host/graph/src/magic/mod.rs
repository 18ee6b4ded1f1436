//! Magic numbers: finds known constants by value, and follows a named one to the functions that use it.

mod hints;
mod table;
mod unknown;

pub use table::{KnownConstant, MagicTable, Signature};

use crate::{Graph, Result};
use foldhash::{HashMap, HashSet};
use inquest_index::{FileRef, Mention, UnitRef};
use inquest_search::{Casing, Pattern};
use inquest_syntax::constants::{self, Constant};
use inquest_syntax::{CallKind, Names, Outline, Span, Variable};
use rayon::prelude::*;

/// How many names deep a constant is followed: `#define B A`.
const ALIASES: u32 = 2;

/// A place in the code that holds a magic number, or uses a name for one.
#[derive(Clone)]
pub struct MagicHit<'a, 't> {
    /// None for a number that no table knows.
    pub entry: Option<&'t KnownConstant>,
    /// The first of the constants here, as a number or a text.
    pub value: String,
    /// How many of them this function or table holds.
    pub count: usize,
    pub file: FileRef<'a>,
    pub at: u32,
    /// The named constant that holds it.
    pub constant: Option<String>,
    /// This is a use of that name, not the number itself.
    pub is_use: bool,
}

impl<'a> MagicHit<'a, '_> {
    /// The function that it is in, or else whatever else is around it.
    pub fn unit(&self) -> Option<UnitRef<'a>> {
        self.file.function_at(self.at).or_else(|| self.file.unit_at(self.at))
    }
}

pub fn spell(value: u64) -> String {
    format!("0x{value:0width$X}", width = (value.max(1).ilog2() as usize / 8 + 1) * 2)
}

fn variable_at(outline: &Outline, at: u32) -> Option<&Variable> {
    outline.variables[..outline.variables.partition_point(|it| it.span.start <= at)]
        .last()
        .filter(|it| it.span.holds(at))
}

/// A file's literals, and which function or table each belongs to.
struct Literals<'a> {
    file: FileRef<'a>,
    text: String,
    outline: Outline,
}

impl<'a> Literals<'a> {
    fn of(file: FileRef<'a>) -> Result<Self> {
        Ok(Self { file, text: file.text()?, outline: file.outline()? })
    }

    /// Where the function or named constant around a byte starts.
    fn holder(&self, at: u32) -> u32 {
        let function = self.file.function_at(at).map(|unit| unit.span());
        function
            .or_else(|| variable_at(&self.outline, at).map(|it| it.span))
            .or_else(|| self.file.unit_at(at).map(|it| it.span()))
            .map_or(0, |span| span.start)
    }

    /// One hit for each function or table. `places` are in text order.
    fn hits<'t>(&self, entry: Option<&'t KnownConstant>, places: &[(u32, String)]) -> Vec<MagicHit<'a, 't>> {
        let hit = |group: &[(u32, String)]| {
            let (at, value) = group[0].clone();
            let constant = variable_at(&self.outline, at)
                .filter(|_| self.file.function_at(at).is_none())
                .map(|it| it.name.clone());
            MagicHit { entry, value, count: group.len(), file: self.file, at, constant, is_use: false }
        };
        places.chunk_by(|a, b| self.holder(a.0) == self.holder(b.0)).map(hit).collect()
    }

    fn find<'t>(&self, entries: &[&'t KnownConstant]) -> Vec<MagicHit<'a, 't>> {
        let telling = constants::telling(&self.text, &self.outline);
        let runs = constants::runs(&self.text, &self.outline);
        let spelt = |it: &Constant| (it.at, spell(it.value));
        let has_beside = |at: u32, value: u64| {
            self.outline.numbers.iter().any(|it| it.magnitude == value && self.holder(it.span.start) == self.holder(at))
        };
        let mut hits = Vec::new();
        for &entry in entries {
            let keys = entry.sign.keys();
            let keyed = telling.iter().filter(|it| keys.contains(&it.value));
            let mut places: Vec<(u32, String)> = match &entry.sign {
                Signature::Values(_) => keyed.map(spelt).collect(),
                Signature::Together(values) => keyed
                    .filter(|it| values.iter().all(|&value| value == it.value || has_beside(it.at, value)))
                    .map(spelt)
                    .collect(),
                Signature::Sequence(values) => {
                    let windows = runs.iter().flat_map(|run| run.windows(values.len()));
                    let shown = values.iter().take(4).map(|&value| spell(value)).collect::<Vec<_>>().join(", ") + ", …";
                    windows
                        .filter(|window| window.iter().map(|it| it.value).eq(values.iter().copied()))
                        .map(|window| (window[0].at, shown.clone()))
                        .collect()
                }
                Signature::Text(text) => {
                    let places = self.text.match_indices(text.as_str()).map(|(at, _)| at as u32);
                    places
                        .filter(|&at| Span::any_holds(&self.outline.strings, at))
                        .map(|at| (at, format!("{text:?}")))
                        .collect()
                }
            };
            places.sort();
            hits.extend(self.hits(Some(entry), &places));
        }
        hits
    }
}

impl<'a> Graph<'a> {
    /// Where the code holds these entries' constants, and where it uses them by name. By meaning, then by place.
    pub fn magic<'t>(&self, entries: &[&'t KnownConstant]) -> Result<Vec<MagicHit<'a, 't>>> {
        // A constant may be defined outside the part that is asked about, and used inside it.
        let everywhere = inquest_search::Corpus { filter: &Default::default(), ..self.corpus };
        let holders = entries.par_iter().map(|entry| match &entry.sign {
            Signature::Text(text) => Ok(Pattern::literal(text, Casing::Sensitive)?
                .candidates(everywhere)?
                .into_iter()
                .map(|id| self.index.file(id))
                .collect()),
            sign => Ok(sign
                .keys()
                .into_iter()
                .map(|key| self.index.files_mentioning(Mention::Number(key)))
                .collect::<Result<Vec<_>, _>>()?
                .concat()),
        });
        let mut wanted: HashMap<_, Vec<&KnownConstant>> = HashMap::default();
        for (&entry, files) in entries.iter().zip(holders.collect::<Result<Vec<Vec<FileRef>>>>()?) {
            let parsed: HashSet<_> = files.iter().filter(|file| file.has_structure()).map(|file| file.id).collect();
            for id in parsed {
                wanted.entry(id).or_default().push(entry);
            }
        }
        let found = Vec::from_iter(wanted).into_par_iter().map(|(id, entries)| {
            self.corpus.go_on().and_then(|()| Ok(Literals::of(self.index.file(id))?.find(&entries)))
        });
        self.with_uses(found.collect::<Result<Vec<_>>>()?.concat())
    }

    /// Every spelling of one number, whether or not a table knows it.
    pub fn number<'t>(&self, table: &'t MagicTable, value: u64) -> Result<Vec<MagicHit<'a, 't>>> {
        let entry = table.entry_for(value);
        let found = self.index.files_mentioning(Mention::Number(value))?.into_par_iter().map(|file| {
            let literals = Literals::of(file)?;
            let mut places: Vec<_> = constants::telling(&literals.text, &literals.outline)
                .iter()
                .filter(|it| it.value == value)
                .map(|it| (it.at, spell(value)))
                .collect();
            places.sort();
            places.dedup();
            Ok(places.chunks(1).flat_map(|place| literals.hits(entry, place)).collect::<Vec<_>>())
        });
        self.with_uses(found.collect::<Result<Vec<_>>>()?.concat())
    }

    fn with_uses<'t>(&self, mut hits: Vec<MagicHit<'a, 't>>) -> Result<Vec<MagicHit<'a, 't>>> {
        hits.extend(hits.par_iter().map(|hit| self.uses(hit, ALIASES)).collect::<Result<Vec<_>>>()?.concat());
        hits.retain(|hit| hit.unit().is_some_and(|unit| self.corpus.filter.admits(unit)));
        hits.sort_by_key(|hit| (hit.entry.map(|entry| entry.meaning.as_str()), hit.file.path(), hit.at, hit.is_use));
        // A function that uses four words of one table is one finding.
        hits.dedup_by(|next, kept| {
            next.is_use
                && kept.is_use
                && next.entry.map(|it| &it.meaning) == kept.entry.map(|it| &it.meaning)
                && next.unit().map(|it| it.id) == kept.unit().map(|it| it.id)
        });
        Ok(hits)
    }

    fn uses<'t>(&self, hit: &MagicHit<'a, 't>, depth: u32) -> Result<Vec<MagicHit<'a, 't>>> {
        let Some(name) = hit.constant.as_deref().filter(|_| depth > 0) else { return Ok(Vec::new()) };
        let definers = self.index.files_mentioning(Mention::Variable(name))?;
        let owner = hit.unit().map_or("", |unit| unit.name());
        let mut found = Vec::new();
        for file in self
            .index
            .files_mentioning(Mention::Reference(name))?
            .into_iter()
            .filter(|&file| self.family(file) == self.family(hit.file))
        {
            let outline = file.outline()?;
            let is_home = file.id == hit.file.id;
            let is_shadowed = !is_home
                && outline.variables.iter().any(|it| it.name == name)
                && self.linkage(file).names != Names::Global;
            let is_in_sight = is_home
                || definers.len() <= 1
                || match self.linkage(file).names {
                    Names::Global => self.visible(file)?.contains(&hit.file.id),
                    _ => outline.imports.iter().any(|import| {
                        import.bindings.iter().any(|it| it.name == name)
                            && self.imported(file, import).iter().any(|it| it.id == hit.file.id)
                    }),
                };
            for call in outline.calls.iter().filter(|call| call.kind == CallKind::Reference && call.name == name) {
                let is_meant = match call.qualifier.rsplit(['.', ':']).next().unwrap_or_default() {
                    "" | "this" => is_in_sight && !is_shadowed,
                    qualifier => {
                        qualifier == owner || owner.starts_with(&format!("{qualifier}.")) || definers.len() <= 1
                    }
                };
                let alias =
                    variable_at(&outline, call.at).filter(|it| it.name != name && file.function_at(call.at).is_none());
                match (is_meant, alias) {
                    (true, Some(alias)) => found.extend(self.uses(
                        &MagicHit { file, at: call.at, constant: Some(alias.name.clone()), ..hit.clone() },
                        depth - 1,
                    )?),
                    (true, None) => found.push(MagicHit { file, at: call.at, is_use: true, ..hit.clone() }),
                    (false, _) => {}
                }
            }
        }
        Ok(found)
    }
}
