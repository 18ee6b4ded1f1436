//! Calls by a bare name: the nearest scope that has the name wins.

use super::{Found, Graph, Resolution, Site, folder_of, is_free, prefer};
use crate::Result;
use crate::libraries::{self, Library};
use inquest_index::{FileRef, Mention, UnitRef};
use inquest_syntax::{CallKind, Import, Names, UnitFlags, UnitKind};

/// How many modules a name is followed through, where each only passes it on.
const REEXPORTS: u32 = 4;
const MOST_ALIASES: usize = 16;

impl<'a> Graph<'a> {
    /// A function nested in the caller, or in a function around it.
    pub(super) fn lexical(&self, site: Site<'a, '_>) -> Result<Option<Found<'a>>> {
        let file = site.caller.file();
        let here = self.named(&site.call.name, file, |unit| unit.file().id == file.id && unit.kind().is_function())?;
        let mut functions = site.caller.and_ancestors().filter(|outer| outer.kind().is_function());
        Ok(functions.find_map(|outer| {
            Found::among(
                here.iter().copied().filter(|unit| unit.parent().is_some_and(|it| it.id == outer.id)).collect(),
                Resolution::Exact,
            )
        }))
    }

    pub(super) fn plain(&self, site: Site<'a, '_>) -> Result<Found<'a>> {
        let file = site.caller.file();
        let name = site.call.name.as_str();
        let linkage = self.linkage(file);
        let scope = self.scope(file)?;
        if let Some(found) = self.lexical(site)? {
            return Ok(found);
        }
        if linkage.implicit_this {
            let mut may_be_inherited = false;
            for class in self.classes_around(site.caller)? {
                if let Some(found) = self.method_of(site, std::slice::from_ref(&class))? {
                    return Ok(if may_be_inherited {
                        Found { resolution: Resolution::Ambiguous, ..found }
                    } else {
                        found
                    });
                }
                // An inner class that extends a library's list has an `add` of its own, which hides the outer one.
                may_be_inherited |= libraries::is_common_method(name)
                    && self.lineage(&class)?.iter().skip(1).any(|base| base.unit.is_none());
            }
        }

        let free = self.named(name, file, |unit| is_free(unit) && self.is_callable(site, unit))?;
        let here: Vec<_> =
            free.iter().copied().filter(|unit| unit.file().id == file.id && !is_own_macro(site, *unit)).collect();
        if let Some(found) = self.settle(site, here, Resolution::Exact)? {
            return Ok(found);
        }
        if let Some((import, original)) = scope.binding(name).filter(|_| linkage.names != Names::Global) {
            let original = if original == "default" { name } else { original };
            return self.through_import(site, import, &[], original);
        }
        if free.is_empty() && !linkage.implicit_this && linkage.names != Names::Global {
            return Ok(Found::outside(""));
        }
        for import in scope.wildcards().filter(|_| linkage.names != Names::Global) {
            let found = self.through_import(site, import, &[], name)?;
            if found.resolution != Resolution::Unresolved {
                return Ok(found);
            }
        }
        let found = match linkage.names {
            Names::Global => {
                self.in_program(site, free)?.map_or_else(|| self.through_alias(site), |found| Ok(Some(found)))?
            }
            Names::Package => self.settle(
                site,
                free.into_iter().filter(|it| folder_of(it.file()) == folder_of(file)).collect(),
                Resolution::Exact,
            )?,
            // Scripts that import nothing may share one global scope.
            Names::Module if scope.imports.is_empty() && libraries::of_name(self.family(file), name).is_none() => {
                self.settle(site, free, Resolution::Likely)?
            }
            Names::Module => None,
        };
        Ok(found.unwrap_or(Found::outside("")))
    }

    /// A class may be called, to make an instance; only a function is worth noting as a value.
    pub(super) fn is_callable(&self, site: Site, unit: UnitRef) -> bool {
        // In C, `struct stat` is not what `stat()` calls.
        let is_constructed_by_name = || {
            let linkage = self.linkage(unit.file());
            unit.kind() == UnitKind::Class
                || linkage.overloads
                || (unit.kind() == UnitKind::Struct && linkage.names == Names::Module)
        };
        match site.call.kind {
            CallKind::Reference => {
                unit.kind().is_function() && (unit.kind() != UnitKind::Macro || unit.arity().most.is_none())
            }
            _ => unit.kind().is_function() || is_constructed_by_name(),
        }
    }

    /// Fits candidates to the call's arguments, and turns a class into its constructor.
    pub(super) fn settle(
        &self,
        site: Site<'a, '_>,
        mut units: Vec<UnitRef<'a>>,
        alone: Resolution,
    ) -> Result<Option<Found<'a>>> {
        if !prefer(&mut units, |unit| unit.kind().is_function()) && !units.is_empty() {
            return self.constructors(site, &units, alone).map(Some);
        }
        // Where arguments choose nothing, of several definitions in one file the last replaces the others.
        if self.linkage(site.caller.file()).names == Names::Module
            && units.windows(2).all(|it| it[0].file().id == it[1].file().id)
        {
            prefer(&mut units, |unit| unit.lines() > 2 && !unit.flags().has(UnitFlags::BODILESS));
        }
        Ok(Found::among(self.fitting(site, units), alone))
    }

    fn in_program(&self, site: Site<'a, '_>, mut units: Vec<UnitRef<'a>>) -> Result<Option<Found<'a>>> {
        let file = site.caller.file();
        units.retain(|unit| !unit.flags().has(UnitFlags::FILE_LOCAL) && !is_own_macro(site, *unit));
        // A test may define its own `malloc`, and the product still calls the library's.
        if !site.caller.is_test()
            && !prefer(&mut units, |unit| !unit.is_test())
            && libraries::of_name(self.family(file), &site.call.name).is_some()
        {
            return Ok(None);
        }
        let mut units = self.fitting(site, units);
        if units.len() > 1 || units.iter().any(|unit| unit.kind() == UnitKind::Macro) {
            let visible = self.visible(file)?;
            // A header's macro is expanded in whatever includes it, and may use anything in sight there.
            if !prefer(&mut units, |unit| visible.contains(&unit.file().id))
                && !prefer(&mut units, |unit| unit.kind() != UnitKind::Macro)
            {
                let is_plausible = libraries::of_name(self.family(file), &site.call.name).is_none();
                return Ok(Found::among(units, Resolution::Likely).filter(|_| is_plausible));
            }
        }
        // A project often carries its own `strdup`, for the few systems that have none.
        let is_fallback = libraries::of_name(self.family(file), &site.call.name).is_some_and(|library| {
            units.iter().all(|&it| it.kind() == UnitKind::Function && !self.implements(it.file(), library))
        });
        let had_rivals = units.len() > 1 || is_fallback;
        let mut near = units.clone();
        near.retain(|unit| folder_of(unit.file()) == folder_of(file));
        self.settle(
            site,
            if near.len() == 1 { near } else { units },
            if had_rivals { Resolution::Likely } else { Resolution::Exact },
        )
    }

    /// Whether a file is that library's own source, as opposed to a stand-in for a few of its functions.
    fn implements(&self, file: FileRef, library: &Library) -> bool {
        let public =
            file.units().filter(|unit| unit.kind() == UnitKind::Function && !unit.flags().has(UnitFlags::FILE_LOCAL));
        let is_its = |unit: UnitRef| {
            libraries::of_name(self.family(file), unit.name()).is_some_and(|it| std::ptr::eq(it, library))
        };
        let (its, others): (Vec<_>, Vec<_>) = public.partition(|&unit| is_its(unit));
        its.len() > others.len() && !its.iter().any(|unit| libraries::lists_name(self.family(file), unit.name()))
    }

    /// `#define open_file open_file_unix`
    fn through_alias(&self, site: Site<'a, '_>) -> Result<Option<Found<'a>>> {
        let file = site.caller.file();
        let name = site.call.name.as_str();
        if site.call.kind != CallKind::Plain {
            return Ok(None);
        }
        let aliases = self.aliases.get(name, || {
            let mut aliases = Vec::new();
            for definer in self.index.files_mentioning(Mention::Variable(name))?.into_iter().take(MOST_ALIASES) {
                let text = definer.text()?;
                let variables = definer.outline()?.variables;
                let words = variables
                    .iter()
                    .filter(|it| it.name == name)
                    .map(|it| it.span.of(&text).split_whitespace().collect::<Vec<_>>());
                aliases.extend(words.filter(|words| words.len() == 2).map(|words| (definer.id, words[1].to_owned())));
            }
            Ok(aliases)
        })?;
        let mut targets = Vec::new();
        for (definer, original) in aliases.iter() {
            let is_reachable = |unit: UnitRef| !unit.flags().has(UnitFlags::FILE_LOCAL) || unit.file().id == file.id;
            if self.visible(file)?.contains(definer) {
                targets.extend(
                    self.named(original, file, |unit| {
                        unit.kind().is_function() && is_free(unit) && is_reachable(unit)
                    })?,
                );
            }
        }
        Ok(Found::among(targets, Resolution::Likely))
    }

    /// `name` in the module that an import and then `below` lead to.
    pub(super) fn through_import(
        &self,
        site: Site<'a, '_>,
        import: &Import,
        below: &[&str],
        name: &str,
    ) -> Result<Found<'a>> {
        let file = site.caller.file();
        let files = self.files_of(file, &self.module(file, &import.module, below));
        let wanted = |unit: UnitRef| self.is_callable(site, unit);
        if let Some(found) = self.settle(site, self.exported(&files, name, &wanted, REEXPORTS)?, Resolution::Exact)? {
            return Ok(found);
        }
        let separator = if self.linkage(file).root_module.is_empty() { "." } else { "::" };
        let origin = [&import.module.as_str()].into_iter().chain(below).copied().collect::<Vec<_>>().join(separator);
        // The path may end in a class, as a static import's does.
        let last = origin.rsplit(['.', ':', '/']).next().unwrap_or_default();
        let in_class =
            self.named(name, file, |unit| unit.owner() == last && files.iter().any(|it| it.id == unit.file().id))?;
        if let Some(found) = self.settle(site, in_class, Resolution::Exact)? {
            return Ok(found);
        }
        // The module is ours, and gets the name in some way that the parser does not show.
        let anywhere = if files.is_empty() || self.linkage(file).names == Names::Package {
            Vec::new()
        } else {
            self.named(name, file, |unit| is_free(unit) && wanted(unit))?
        };
        Ok(self.settle(site, anywhere, Resolution::Likely)?.unwrap_or(Found::outside(origin)))
    }

    /// What these files define under a name, or import under it.
    pub(super) fn exported(
        &self,
        files: &[FileRef<'a>],
        name: &str,
        wanted: &dyn Fn(UnitRef) -> bool,
        depth: u32,
    ) -> Result<Vec<UnitRef<'a>>> {
        let Some(&first) = files.first() else { return Ok(Vec::new()) };
        // A script's `util.name = function` has that object for an owner, and is in no class.
        let is_outer = |unit: UnitRef| {
            is_free(unit)
                || (!self.linkage(first).constructors.is_empty()
                    && unit.parent().is_some_and(|it| it.kind() == UnitKind::File))
        };
        let mut found = self.named(name, first, |unit| {
            files.iter().any(|file| file.id == unit.file().id) && is_outer(unit) && wanted(unit)
        })?;
        for &file in files.iter().filter(|_| depth > 0 && self.linkage(first).names == Names::Module) {
            let scope = self.scope(file)?;
            for (import, original) in
                scope.binding(name).into_iter().chain(scope.wildcards().map(|import| (import, name)))
            {
                if found.is_empty() {
                    let next = self.files_of(file, &self.module(file, &import.module, &[]));
                    found =
                        self.exported(&next, if original == "default" { name } else { original }, wanted, depth - 1)?;
                }
            }
        }
        Ok(found)
    }
}

/// A macro that uses its own name means the function of that name.
fn is_own_macro(site: Site, unit: UnitRef) -> bool {
    unit.kind() == UnitKind::Macro && unit.id == site.caller.id
}
