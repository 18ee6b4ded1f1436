//! Finds the definitions that a call may mean.

mod classes;
mod members;
mod modules;
mod plain;
mod scope;

pub(crate) use scope::FileScope;

use crate::Result;
use foldhash::{HashMap, HashSet};
use inquest_index::{FileId, FileRef, Index, UnitRef};
use inquest_search::Corpus;
use inquest_syntax::{Call, CallKind, Linkage, Names, UnitFlags, UnitKind};
use serde::Serialize;
use std::hash::Hash;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

/// How sure it is which definition a call means, from the surest down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Resolution {
    /// The language's rules, as far as the code shows them, leave one definition.
    Exact,
    /// One definition fits, but the code does not prove it.
    Likely,
    /// Any of the candidates, or something outside the code.
    Ambiguous,
    /// Nothing in the code fits.
    Unresolved,
}

impl Resolution {
    pub const ALL: [Self; 4] = [Self::Exact, Self::Likely, Self::Ambiguous, Self::Unresolved];

    pub fn name(self) -> &'static str {
        ["exact", "likely", "ambiguous", "unresolved"][self as usize]
    }
}

#[derive(Clone)]
pub(crate) struct Found<'a> {
    pub resolution: Resolution,
    pub targets: Vec<UnitRef<'a>>,
    /// For what is outside the code: the module or class that it comes from, if known.
    pub origin: String,
}

impl<'a> Found<'a> {
    fn outside(origin: impl Into<String>) -> Self {
        Self { resolution: Resolution::Unresolved, targets: Vec::new(), origin: origin.into() }
    }

    /// `None` for no candidates; `alone` says how sure a single one is.
    fn among(targets: Vec<UnitRef<'a>>, alone: Resolution) -> Option<Self> {
        let resolution = if targets.len() == 1 { alone } else { Resolution::Ambiguous };
        (!targets.is_empty()).then(|| Self { resolution, targets, origin: String::new() })
    }
}

/// One call, and where it stands.
#[derive(Clone, Copy)]
pub(crate) struct Site<'a, 'o> {
    pub caller: UnitRef<'a>,
    pub calls: &'o [Call],
    pub call: &'o Call,
    /// How many receivers deep this is in a chain of calls.
    pub depth: u32,
}

/// Computes each value once, or now and then twice when threads race for it.
struct Memo<K, V>(RwLock<HashMap<K, Arc<V>>>);

impl<K: Hash + Eq, V> Memo<K, V> {
    fn new() -> Self {
        Self(RwLock::default())
    }

    fn get<Q: Hash + Eq + ToOwned<Owned = K> + ?Sized>(
        &self,
        key: &Q,
        make: impl FnOnce() -> Result<V>,
    ) -> Result<Arc<V>>
    where
        K: std::borrow::Borrow<Q>,
    {
        if let Some(known) = self.0.read().unwrap_or_else(PoisonError::into_inner).get(key) {
            return Ok(known.clone());
        }
        let made = Arc::new(make()?);
        Ok(self.0.write().unwrap_or_else(PoisonError::into_inner).entry(key.to_owned()).or_insert(made).clone())
    }
}

/// Resolves calls in one index, and remembers what it has looked up.
pub struct Graph<'a> {
    /// Its filter narrows what is listed, never what a call may mean.
    pub corpus: Corpus<'a>,
    pub(crate) index: &'a Index,
    linkages: HashMap<String, Linkage>,
    plain_linkage: Linkage,
    definitions: Memo<String, Vec<UnitRef<'a>>>,
    /// By a macro's name: each file that defines it as another name, and that name.
    aliases: Memo<String, Vec<(FileId, String)>>,
    scopes: Memo<FileId, FileScope>,
    included: Memo<FileId, Vec<FileRef<'a>>>,
    visible: Memo<FileId, HashSet<FileId>>,
    by_stem: Memo<String, Vec<FileRef<'a>>>,
    /// The files whose paths end as an include's name does.
    headers: Memo<String, Vec<FileRef<'a>>>,
    layout: OnceLock<modules::Layout<'a>>,
}

impl<'a> Graph<'a> {
    /// Makes a resolver from each language's linkage. Where a language comes twice, the first counts.
    pub fn new<'l>(corpus: Corpus<'a>, languages: impl Iterator<Item = (&'l str, &'l Linkage)>) -> Self {
        let mut linkages = HashMap::default();
        for (name, linkage) in languages {
            linkages.entry(name.to_owned()).or_insert_with(|| linkage.clone());
        }
        let definitions = Memo::new();
        let scopes = Memo::new();
        let included = Memo::new();
        let visible = Memo::new();
        let index = corpus.index;
        let plain_linkage = Linkage::default();
        let layout = OnceLock::new();
        Self {
            corpus,
            index,
            linkages,
            plain_linkage,
            definitions,
            aliases: Memo::new(),
            scopes,
            included,
            visible,
            by_stem: Memo::new(),
            headers: Memo::new(),
            layout,
        }
    }

    pub(crate) fn linkage(&self, file: FileRef) -> &Linkage {
        self.linkages.get(file.language()).unwrap_or(&self.plain_linkage)
    }

    pub fn family<'s>(&'s self, file: FileRef<'s>) -> &'s str {
        Some(self.linkage(file).family.as_str()).filter(|family| !family.is_empty()).unwrap_or(file.language())
    }

    pub(crate) fn scope(&self, file: FileRef) -> Result<Arc<FileScope>> {
        self.scopes.get(&file.id, || Ok(FileScope::new(file, file.outline()?)))
    }

    /// The functions and classes of exactly this name that pass a test and that a file's language can reach.
    pub(crate) fn named(
        &self,
        name: &str,
        from: FileRef,
        test: impl Fn(UnitRef<'a>) -> bool,
    ) -> Result<Vec<UnitRef<'a>>> {
        let all = self.definitions.get(name, || {
            let mut units = self.index.units_named(name)?;
            units.retain(|&unit| unit.name() == name && unit.kind() != UnitKind::Section && !self.is_test_case(unit));
            Ok(units)
        })?;
        let is_kin =
            |unit: &UnitRef| unit.file().language() == from.language() || self.family(unit.file()) == self.family(from);
        Ok(all.iter().copied().filter(|&unit| test(unit)).filter(is_kin).collect())
    }

    /// `TEST(Crc, Extend)` is named after what it tests, and no call means it.
    fn is_test_case(&self, unit: UnitRef) -> bool {
        unit.flags().has(UnitFlags::TEST) && self.linkage(unit.file()).names == Names::Global
    }

    pub(crate) fn resolve(&self, site: Site<'a, '_>) -> Result<Found<'a>> {
        let call = site.call;
        let has_receiver = !call.qualifier.is_empty() || !call.receiver_type.is_empty() || call.receiver_call.is_some();
        match call.kind {
            CallKind::Instruction => Ok(Found::outside("")),
            CallKind::Indirect => Ok(self.lexical(site)?.unwrap_or(Found::outside(""))),
            CallKind::Construct => self.construct(site),
            CallKind::Member | CallKind::Scoped => self.member(site),
            CallKind::Reference if has_receiver => self.member(site),
            CallKind::Plain | CallKind::Reference => self.plain(site),
        }
    }

    /// Narrows functions to those that take the call's arguments. A default value may be given only where
    /// a function is declared, so too few arguments rule one out only if another fits.
    fn fitting(&self, site: Site, mut units: Vec<UnitRef<'a>>) -> Vec<UnitRef<'a>> {
        let Some(given) = site.call.arguments else { return units };
        let is_not_too_many =
            |unit: &UnitRef| unit.kind().is_class() || unit.arity().most.is_none_or(|most| given <= most);
        let fits = |unit: &UnitRef| is_not_too_many(unit) && given >= unit.arity().least;
        if units.iter().any(fits) {
            units.retain(fits);
        } else if self.linkage(site.caller.file()).overloads {
            units.retain(|unit| {
                is_not_too_many(unit) && (!unit.parent().is_some_and(|it| it.kind().is_class()))
                    || unit.kind() == UnitKind::Macro
            });
        }
        units
    }
}

/// A function that no class owns and no function holds.
fn is_free(unit: UnitRef) -> bool {
    unit.owner().is_empty()
        && (unit.kind() == UnitKind::Macro || unit.parent().is_none_or(|outer| outer.kind() == UnitKind::File))
}

fn folder_of(file: FileRef<'_>) -> &str {
    file.path().rsplit_once('/').map_or("", |(folder, _)| folder)
}

/// Keeps those that pass a test, unless none does.
fn prefer<T>(items: &mut Vec<T>, test: impl Fn(&T) -> bool) -> bool {
    let any = items.iter().any(&test);
    if any {
        items.retain(test);
    }
    any
}
