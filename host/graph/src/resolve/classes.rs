//! Which class a name means, and what the class and its bases hold.

use super::{Found, Graph, Resolution, Site, folder_of, prefer};
use crate::{Result, libraries};
use inquest_index::{FileRef, Mention, UnitRef};
use inquest_syntax::{Names, UnitKind};

/// More ancestors than this are a cycle, or generated.
const MOST_ANCESTORS: usize = 48;

/// A class, which may be known only by the methods that name it as their owner.
#[derive(Clone)]
pub struct Class<'a> {
    pub name: String,
    pub unit: Option<UnitRef<'a>>,
    /// The code shows that this is the class meant.
    pub sure: bool,
    /// For one that is not in the tree: the module that it comes from, and its name.
    pub origin: String,
}

impl<'a> Class<'a> {
    /// The class that a unit defines, taken as sure.
    pub fn of(unit: UnitRef<'a>) -> Self {
        Self { name: unit.name().to_owned(), unit: Some(unit), sure: true, origin: String::new() }
    }

    /// Classes that the code can see by a name. One is sure only if it is the only one.
    fn in_sight(units: &[UnitRef<'a>]) -> Vec<Self> {
        units.iter().map(|&unit| Self { sure: units.len() == 1, ..Self::of(unit) }).collect()
    }

    /// Classes that merely have the right name.
    fn guessed(units: &[UnitRef<'a>]) -> Vec<Self> {
        units.iter().map(|&unit| Self { sure: false, ..Self::of(unit) }).collect()
    }

    fn absent(name: &str, origin: String) -> Self {
        Self { name: name.to_owned(), unit: None, sure: true, origin }
    }
}

impl<'a> Graph<'a> {
    /// The classes that a type's name may mean at a place; never none.
    pub(crate) fn class_named(&self, at: UnitRef<'a>, written: &str) -> Result<Vec<Class<'a>>> {
        let file = at.file();
        let scope = self.scope(at.file())?;
        let names = self.linkage(file).names;
        let (qualifier, name) =
            written.rsplit_once(['.', ':']).map_or(("", written), |(head, name)| (head.trim_end_matches(':'), name));
        let is_class = |unit: UnitRef| unit.kind().is_class();

        let mut units = self.named(name, file, is_class)?;
        let import = match qualifier {
            "" => scope
                .binding(name)
                .map(|(import, original)| (import, Vec::new(), if original == "default" { name } else { original })),
            _ => scope.module_named(qualifier).map(|(import, below)| (import, below, name)),
        };
        let is_here =
            |unit: &UnitRef| unit.file().id == file.id && (qualifier.is_empty() || unit.qualified().ends_with(written));
        if prefer(&mut units, is_here) {
            let outer = at
                .and_ancestors()
                .find(|outer| units.iter().any(|unit| unit.parent().is_some_and(|it| it.id == outer.id)));
            prefer(&mut units, |unit| unit.parent().map(|it| it.id) == outer.map(|it| it.id));
            return Ok(Class::in_sight(&units));
        }
        if let Some((import, below, original)) = import.filter(|_| names != Names::Global) {
            let files = self.files_of(file, &self.module(file, &import.module, &below));
            let mut found = self.exported(&files, original, &is_class, 4)?;
            if found.is_empty() {
                found = self.named(original, file, |unit| {
                    is_class(unit)
                        && (files.iter().any(|it| it.id == unit.file().id) || self.is_in_package(unit, &import.module))
                })?;
            }
            let origin = format!("{}.{original}", import.module);
            return Ok(match (found.is_empty(), files.is_empty() || units.is_empty()) {
                (false, _) => Class::in_sight(&found),
                (true, true) => vec![Class::absent(original, origin)],
                (true, false) => Class::guessed(&units),
            });
        }

        let is_in_sight = match names {
            Names::Global if units.len() > 1 => {
                let visible = self.visible(file)?;
                prefer(&mut units, |unit| visible.contains(&unit.file().id));
                prefer(&mut units, |unit| unit.qualified().ends_with(written));
                true
            }
            Names::Global => qualifier.is_empty() || units.iter().all(|unit| unit.qualified().ends_with(written)),
            Names::Package
                if prefer(&mut units, |unit| {
                    folder_of(unit.file()) == folder_of(file)
                        || (!self.linkage(file).imports_folders && self.is_in_package(*unit, &scope.package))
                }) =>
            {
                true
            }
            _ => {
                let wild: Vec<FileRef> = scope.wildcards().flat_map(|import| self.imported(file, import)).collect();
                prefer(&mut units, |unit| wild.iter().any(|it| it.id == unit.file().id))
            }
        };
        let is_library = || {
            libraries::of_module(self.family(file), name).is_some() || (names == Names::Global && !qualifier.is_empty())
        };
        Ok(if units.is_empty() || (!is_in_sight && is_library()) {
            vec![Class::absent(name, written.to_owned())]
        } else if is_in_sight {
            Class::in_sight(&units)
        } else {
            Class::guessed(&units)
        })
    }

    fn is_in_package(&self, unit: UnitRef, package: &str) -> bool {
        !package.is_empty() && self.scope(unit.file()).is_ok_and(|scope| scope.package == package)
    }

    /// The class of a method, or of the code in a class, and then the classes around that.
    pub(crate) fn classes_around(&self, unit: UnitRef<'a>) -> Result<Vec<Class<'a>>> {
        let mut classes = Vec::new();
        for outer in unit.and_ancestors() {
            if outer.kind().is_class() {
                classes.push(Class::of(outer));
            } else if !outer.owner().is_empty() && !outer.parent().is_some_and(|it| it.kind().is_class()) {
                classes.extend(
                    self.class_named(outer, outer.owner())?
                        .into_iter()
                        .take(1)
                        .map(|class| Class { sure: true, ..class }),
                );
            }
        }
        Ok(classes)
    }

    pub(crate) fn bases_of(&self, class: UnitRef<'a>) -> Result<Vec<Class<'a>>> {
        let at = class.parent().unwrap_or(class);
        let each = self
            .scope(class.file())?
            .bases(class)
            .iter()
            .map(|base| self.class_named(at, base))
            .collect::<Result<Vec<_>>>()?;
        Ok(each.into_iter().flatten().filter(|base| base.unit.is_none_or(|unit| unit.id != class.id)).collect())
    }

    /// A class, then its bases, nearest first.
    pub(crate) fn lineage(&self, class: &Class<'a>) -> Result<Vec<Class<'a>>> {
        let mut lineage = vec![class.clone()];
        let mut next = 0;
        while let Some(Class { unit, sure, .. }) = lineage.get(next).filter(|_| lineage.len() < MOST_ANCESTORS).cloned()
        {
            for base in unit.map(|unit| self.bases_of(unit)).transpose()?.into_iter().flatten() {
                if !lineage
                    .iter()
                    .any(|known| known.name == base.name && known.unit.map(|it| it.id) == base.unit.map(|it| it.id))
                {
                    lineage.push(Class { sure: sure && base.sure, ..base });
                }
            }
            next += 1;
        }
        Ok(lineage)
    }

    /// The classes that name this one as a base, each with whether that is sure.
    pub(crate) fn derived_from(&self, name: &str, class: Option<UnitRef>) -> Result<Vec<(UnitRef<'a>, bool)>> {
        let mut derived = Vec::new();
        for unit in self
            .index
            .files_mentioning(Mention::Base(name))?
            .into_iter()
            .flat_map(FileRef::units)
            .filter(|unit| unit.kind().is_class())
        {
            let is_it = |base: &Class| {
                class
                    .map_or(base.name.eq_ignore_ascii_case(name), |class| base.unit.is_some_and(|it| it.id == class.id))
            };
            derived.extend(self.bases_of(unit)?.into_iter().find(is_it).map(|base| (unit, base.sure)));
        }
        Ok(derived)
    }

    /// A class's own functions of one name, inside it or defined apart.
    pub(crate) fn members(&self, from: FileRef, class: &Class<'a>, name: &str) -> Result<Vec<UnitRef<'a>>> {
        let mut members = self.named(name, from, |unit| unit.kind().is_function() && unit.owner() == class.name)?;
        let is_imported = class.unit.is_none() && class.origin != class.name;
        let mut belongs = Vec::with_capacity(members.len());
        for &member in &members {
            belongs.push(
                match (
                    member.parent().filter(|outer| outer.kind().is_class() && outer.name() == class.name),
                    class.unit,
                ) {
                    (Some(outer), own) => own.is_some_and(|own| own.id == outer.id),
                    (None, Some(own)) => self
                        .class_named(member, &class.name)?
                        .iter()
                        .any(|it| it.unit.is_some_and(|it| it.id == own.id)),
                    // An extension of a library's class.
                    (None, None) => !is_imported || self.class_named(member, &class.name)?[0].origin == class.origin,
                },
            );
        }
        let mut belongs = belongs.into_iter();
        members.retain(|_| belongs.next().unwrap_or(false));
        Ok(members)
    }

    /// The called method in any of these classes, or in the nearest base that has one to fit.
    pub(super) fn method_of(&self, site: Site<'a, '_>, classes: &[Class<'a>]) -> Result<Option<Found<'a>>> {
        let mut found = Vec::new();
        let mut sure = true;
        if self.named(&site.call.name, site.caller.file(), |unit| !unit.owner().is_empty())?.is_empty() {
            return Ok(None);
        }
        for class in classes {
            for holder in self.lineage(class)? {
                let mut fitting = self.fitting(site, self.members(site.caller.file(), &holder, &site.call.name)?);
                if !fitting.is_empty() {
                    // Two scripts may each have an object called `app`.
                    let is_here = |unit: &UnitRef| unit.file().id == site.caller.file().id;
                    let is_by_name = holder.unit.is_none() && self.linkage(site.caller.file()).names == Names::Module;
                    sure &= (!is_by_name || prefer(&mut fitting, is_here)) && holder.sure;
                    found.extend(fitting);
                    break;
                }
            }
        }
        found.sort_by_key(|unit| unit.position());
        found.dedup_by_key(|unit| unit.id);
        Ok(Found::among(found, if sure { Resolution::Exact } else { Resolution::Likely }))
    }

    pub(super) fn construct(&self, site: Site<'a, '_>) -> Result<Found<'a>> {
        let call = site.call;
        let is_plain = call.qualifier.is_empty() || call.qualifier == "this" || call.qualifier == "super";
        let classes = self.class_named(
            site.caller,
            &if is_plain {
                call.name.clone()
            } else {
                format!("{}{}{}", call.qualifier, self.scope_sign(site), call.name)
            },
        )?;
        let units: Vec<_> = classes.iter().filter_map(|class| class.unit).collect();
        if !units.is_empty() {
            return self.constructors(
                site,
                &units,
                if classes[0].sure { Resolution::Exact } else { Resolution::Likely },
            );
        }
        // Constructors whose class is not in the tree, or a plain function used as one.
        let apart = Found::among(
            self.fitting(site, self.members(site.caller.file(), &classes[0], &call.name)?),
            Resolution::Exact,
        );
        let found = match apart {
            None if is_plain => self.plain(site)?,
            apart => apart.unwrap_or(Found::outside("")),
        };
        Ok(if found.targets.is_empty() { Found::outside(classes[0].origin.clone()) } else { found })
    }

    fn scope_sign(&self, site: Site) -> &'static str {
        let linkage = self.linkage(site.caller.file());
        if linkage.names == Names::Global || !linkage.root_module.is_empty() { "::" } else { "." }
    }

    /// A class without a constructor of its own is itself the target.
    pub(super) fn constructors(
        &self,
        site: Site<'a, '_>,
        classes: &[UnitRef<'a>],
        alone: Resolution,
    ) -> Result<Found<'a>> {
        let mut targets = Vec::new();
        for &class in classes {
            let names = self.linkage(class.file()).constructors.iter().map(String::as_str).chain([class.name()]);
            let each =
                names.map(|name| self.members(class.file(), &Class::of(class), name)).collect::<Result<Vec<_>>>()?;
            let fitting = self.fitting(site, each.concat());
            targets.extend(if fitting.is_empty() { vec![class] } else { fitting });
        }
        Ok(Found::among(targets, alone).unwrap_or(Found::outside("")))
    }

    /// Whether calls reach a function by its class's name.
    pub fn is_constructor(&self, unit: UnitRef) -> bool {
        unit.kind() == UnitKind::Method
            && (unit.name() == unit.owner()
                || self.linkage(unit.file()).constructors.iter().any(|name| name == unit.name()))
    }
}
