//! Calls through a receiver or a scope: `a.b()`, `a->b()`, `A::b()`.

use super::classes::Class;
use super::{Found, Graph, Resolution, Site, is_free, prefer};
use crate::{Result, libraries};
use inquest_index::{FileRef, UnitRef};
use inquest_syntax::{CallKind, Import, Names, UnitFlags};

/// How many calls back a receiver's type is followed.
const LONGEST_CHAIN: u32 = 12;
/// Beyond this many candidates the name says nothing, and listing them helps nobody.
const MOST_CANDIDATES: usize = 100;

enum Receiver<'a> {
    Of(Vec<Class<'a>>),
    /// What an outside function returned.
    Foreign,
    Unknown,
}

/// Where a receiver of unknown type comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ReceiverOrigin {
    /// An outside function returned it.
    Foreign,
    PossiblyOwn,
}

impl<'a> Graph<'a> {
    pub(super) fn member(&self, site: Site<'a, '_>) -> Result<Found<'a>> {
        let call = site.call;
        let file = site.caller.file();
        let classes = match self.receiver(site)? {
            Receiver::Of(classes) => classes,
            unknown => {
                let found = if call.qualifier.is_empty() { None } else { self.in_scope(site)? };
                let origin = match unknown {
                    Receiver::Foreign => ReceiverOrigin::Foreign,
                    _ => ReceiverOrigin::PossiblyOwn,
                };
                return found.map_or_else(|| self.by_name_alone(site, origin), Ok);
            }
        };
        if let Some(found) = self.method_of(site, &classes)? {
            return Ok(found);
        }
        if let Some(found) = self.overriding(site, &classes)? {
            return Ok(found);
        }
        let lineages = classes.iter().map(|class| self.lineage(class)).collect::<Result<Vec<_>>>()?;
        match lineages.into_iter().flatten().find(|class| class.unit.is_none()) {
            Some(class) if is_type_parameter(&class.origin) || self.is_plain_object(file, &class) => {
                self.by_name_alone(site, ReceiverOrigin::PossiblyOwn)
            }
            Some(class) => Ok(Found::outside(class.origin)),
            // Traits, mixins and prototypes add methods that a class does not show.
            None if self.linkage(file).names == Names::Module || !self.linkage(file).implicit_this => {
                self.by_name_alone(site, ReceiverOrigin::PossiblyOwn)
            }
            None => Ok(Found::outside("")),
        }
    }

    /// An object that a script hangs functions on. Other files may add more.
    fn is_plain_object(&self, file: FileRef<'a>, class: &Class) -> bool {
        let is_unnamed = class.origin == class.name && libraries::of_module(self.family(file), &class.name).is_none();
        is_unnamed
            && self.linkage(file).names == Names::Module
            && class.name.starts_with(char::is_lowercase)
            && file.units().any(|unit| unit.owner() == class.name)
    }

    fn receiver(&self, site: Site<'a, '_>) -> Result<Receiver<'a>> {
        let call = site.call;
        if !call.receiver_type.is_empty() && !["this", "super"].contains(&call.qualifier.as_str()) {
            return Ok(Receiver::Of(self.class_named(site.caller, &call.receiver_type)?));
        }
        if let Some(inner) = call.receiver_call.and_then(|position| site.calls.get(position as usize)) {
            return if site.depth < LONGEST_CHAIN {
                self.result_of(Site { call: inner, depth: site.depth + 1, ..site })
            } else {
                Ok(Receiver::Unknown)
            };
        }
        if call.qualifier.is_empty() || call.qualifier == "::" {
            return Ok(Receiver::Unknown);
        }

        let around = self.classes_around(site.caller)?;
        let mut chain = call.qualifier.split('.');
        let mut classes = match chain.next().unwrap_or_default() {
            "this" => around.into_iter().take(1).collect(),
            "super" => {
                around.first().and_then(|own| own.unit).map(|own| self.bases_of(own)).transpose()?.unwrap_or_default()
            }
            first => {
                let implicit = if self.linkage(site.caller.file()).implicit_this && call.kind != CallKind::Scoped {
                    &around[..]
                } else {
                    &[]
                };
                match self.field_of(implicit, first)? {
                    fields if fields.is_empty() => return self.class_as_receiver(site),
                    fields => fields,
                }
            }
        };
        for field in chain {
            classes = self.field_of(&classes, field)?;
        }
        Ok(if classes.is_empty() { Receiver::Unknown } else { Receiver::Of(classes) })
    }

    /// `Math.abs()`, `Cache::Open()`
    fn class_as_receiver(&self, site: Site<'a, '_>) -> Result<Receiver<'a>> {
        let mut classes = self.class_named(site.caller, &site.call.qualifier)?;
        let has_methods_apart =
            |class: &Class<'a>| self.members(site.caller.file(), class, &site.call.name).is_ok_and(|it| !it.is_empty());
        classes.retain(|class| class.unit.is_some() || has_methods_apart(class));
        Ok(if classes.is_empty() { Receiver::Unknown } else { Receiver::Of(classes) })
    }

    fn field_of(&self, classes: &[Class<'a>], name: &str) -> Result<Vec<Class<'a>>> {
        for class in classes {
            for Class { unit, sure, .. } in self.lineage(class)? {
                if let Some(holder) = unit
                    && let Some(type_name) = self.scope(holder.file())?.field(holder, name)
                {
                    return Ok(self
                        .class_named(holder, type_name)?
                        .into_iter()
                        .map(|it| Class { sure: sure && it.sure, ..it })
                        .collect());
                }
            }
        }
        Ok(Vec::new())
    }

    fn result_of(&self, site: Site<'a, '_>) -> Result<Receiver<'a>> {
        let found = self.resolve(site)?;
        let Some(&target) = found.targets.first() else {
            let is_made = site.call.kind == CallKind::Construct;
            return Ok(if is_made {
                Receiver::Of(self.class_named(site.caller, &site.call.name)?)
            } else {
                Receiver::Foreign
            });
        };
        let type_of = |unit: UnitRef<'a>| match unit.kind().is_class() {
            true => Ok(unit.name().to_owned()),
            false if self.is_constructor(unit) => Ok(unit.owner().to_owned()),
            false => self.scope(unit.file()).map(|scope| scope.returns(unit).to_owned()),
        };
        // Overloads mostly agree on what they return.
        let types = found.targets.iter().take(8).map(|&unit| type_of(unit)).collect::<Result<Vec<_>>>()?;
        if types[0].is_empty() || types.iter().any(|it| *it != types[0]) {
            return Ok(Receiver::Unknown);
        }
        let is_sure = found.resolution == Resolution::Exact
            || (found.targets.len() > 1 && found.targets.iter().all(|it| it.owner() == target.owner()));
        Ok(Receiver::Of(
            self.class_named(target, &types[0])?
                .into_iter()
                .map(|it| Class { sure: is_sure && it.sure, ..it })
                .collect(),
        ))
    }

    /// A qualifier that names a module, a namespace, or a class from a library.
    fn in_scope(&self, site: Site<'a, '_>) -> Result<Option<Found<'a>>> {
        let call = site.call;
        let file = site.caller.file();
        let scope = self.scope(file)?;
        let linkage = self.linkage(file);
        if let Some((import, below)) = scope.module_named(&call.qualifier).filter(|_| linkage.names != Names::Global) {
            let found = self.through_import(site, import, &below, &call.name)?;
            // What is imported from a module of ours may be an object, of a type that nothing states.
            let is_ours = || !self.files_of(file, &self.module(file, &import.module, &[])).is_empty();
            return Ok(Some(found)
                .filter(|found| found.resolution != Resolution::Unresolved || below.is_empty() || !is_ours()));
        }
        if call.kind != CallKind::Member && linkage.names == Names::Global {
            let path = call.qualifier.trim_start_matches(':');
            let written = if path.is_empty() { call.name.clone() } else { format!("{path}::{}", call.name) };
            // A leading `::` counts from the top; without one, any scopes may stand before the path.
            let is_meant = |unit: UnitRef| {
                let above = unit.qualified().strip_suffix(&written);
                above.is_some_and(|above| above.is_empty() || (above.ends_with(':') && path == call.qualifier))
                    && (!unit.flags().has(UnitFlags::FILE_LOCAL) || self.is_in_sight(unit, file))
            };
            let units = self.named(&call.name, file, |unit| is_meant(unit) && self.is_callable(site, unit))?;
            return Ok(Some(self.settle(site, units, Resolution::Exact)?.unwrap_or(Found::outside(path))));
        }
        if call.kind == CallKind::Scoped && is_type_parameter(&call.qualifier) {
            return Ok(None);
        }
        if call.kind == CallKind::Scoped {
            let written = format!("{}::{}", call.qualifier, call.name);
            let inline =
                self.named(&call.name, file, |unit| unit.file().id == file.id && unit.qualified().ends_with(&written))?;
            let path = Import {
                module: call.qualifier.clone(),
                at: call.at,
                alias: String::new(),
                bindings: Vec::new(),
                own: false,
            };
            return self
                .settle(site, inline, Resolution::Exact)?
                .map_or_else(|| self.through_import(site, &path, &[], &call.name), Ok)
                .map(Some);
        }
        let is_library = libraries::of_module(self.family(file), &call.qualifier).is_some()
            && call.qualifier.starts_with(char::is_uppercase);
        let object =
            self.named(&call.name, file, |unit| unit.owner() == call.qualifier && unit.file().id == file.id)?;
        Ok(Found::among(object, Resolution::Exact).or_else(|| is_library.then(|| Found::outside(&call.qualifier))))
    }

    fn is_in_sight(&self, unit: UnitRef, from: FileRef<'a>) -> bool {
        self.visible(from).is_ok_and(|files| files.contains(&unit.file().id))
    }

    /// A pure virtual function has no definition but its overriders'.
    fn overriding(&self, site: Site<'a, '_>, classes: &[Class<'a>]) -> Result<Option<Found<'a>>> {
        if site.call.kind != CallKind::Member || site.call.qualifier == "super" {
            return Ok(None);
        }
        let mut found = Vec::new();
        let ours = classes.iter().filter_map(|class| class.unit).map(|unit| unit.id).collect::<Vec<_>>();
        let candidates = self
            .named(&site.call.name, site.caller.file(), |unit| !unit.owner().is_empty() && unit.kind().is_function())?;
        for candidate in self.fitting(site, candidates).into_iter().filter(|_| !ours.is_empty()).take(MOST_CANDIDATES) {
            let lineage =
                self.classes_around(candidate)?.first().map(|own| self.lineage(own)).transpose()?.unwrap_or_default();
            if lineage.iter().any(|base| base.unit.is_some_and(|unit| ours.contains(&unit.id))) {
                found.push(candidate);
            }
        }
        Ok(Found::among(found, Resolution::Likely))
    }

    /// With the receiver's type unknown, a method of the right name is at best likely.
    fn by_name_alone(&self, site: Site<'a, '_>, origin: ReceiverOrigin) -> Result<Found<'a>> {
        let is_foreign = origin == ReceiverOrigin::Foreign;
        let call = site.call;
        let file = site.caller.file();
        let is_reachable = |unit: UnitRef| !unit.flags().has(UnitFlags::FILE_LOCAL) || unit.file().id == file.id;
        let mut methods = self.named(&call.name, file, |unit| {
            unit.kind().is_function() && !is_free(unit) && !unit.owner().is_empty() && is_reachable(unit)
        })?;
        if !site.caller.is_test() {
            methods.retain(|unit| !unit.is_test());
        }
        let methods = self.fitting(site, methods);
        let is_common =
            libraries::is_common_method(&call.name) || libraries::of_name(self.family(file), &call.name).is_some();
        if call.kind == CallKind::Reference || methods.len() > MOST_CANDIDATES || (is_common && is_foreign) {
            return Ok(Found::outside(""));
        }
        // `cache.evict()` is more likely the Cache's than any other class's.
        let receiver = call.qualifier.rsplit('.').next().unwrap_or_default().replace('_', "").to_lowercase();
        let mut namesakes = methods.clone();
        if !is_common && prefer(&mut namesakes, |unit| unit.owner().to_lowercase() == receiver) && namesakes.len() == 1
        {
            return Ok(Found { resolution: Resolution::Likely, targets: namesakes, origin: String::new() });
        }
        Ok(Found::among(methods, if is_common { Resolution::Ambiguous } else { Resolution::Likely })
            .unwrap_or(Found::outside("")))
    }
}

/// By convention a short capitalised name is one, and it may stand for any type.
fn is_type_parameter(name: &str) -> bool {
    name.len() <= 2 && name.starts_with(char::is_uppercase)
}
