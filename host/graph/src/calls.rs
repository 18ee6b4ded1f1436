//! The edges out of a function, and into it.

use crate::Result;
use crate::libraries::{self, Library};
use crate::resolve::{Graph, Resolution, Site};
use inquest_index::{FileRef, Mention, UnitRef};
use inquest_syntax::{Call, CallKind, Names, UnitKind};
use rayon::prelude::*;

/// One call, or one use of a function as a value.
#[derive(Clone)]
pub struct Edge<'a> {
    /// The innermost function around it; else its class or file.
    pub caller: UnitRef<'a>,
    /// As written.
    pub name: String,
    pub at: u32,
    pub kind: CallKind,
    pub resolution: Resolution,
    /// None when unresolved, and one unless ambiguous.
    pub targets: Vec<UnitRef<'a>>,
    /// For an unresolved call: the module or class that it comes from, if the code says.
    pub origin: String,
    /// It names a base's method, and may run the target, which overrides that.
    pub is_dispatch: bool,
    /// The receiver's class decides which method runs, as it does not for `super.run()` or `Base::run()`.
    pub(crate) is_virtual: bool,
}

impl<'a> Edge<'a> {
    pub fn is_reference(&self) -> bool {
        self.kind == CallKind::Reference
    }

    pub fn is_confident(&self) -> bool {
        self.resolution <= Resolution::Likely
    }

    /// The function called, where the edge is exact or likely.
    pub fn callee(&self) -> Option<UnitRef<'a>> {
        self.targets.first().copied().filter(|_| self.is_confident())
    }
}

impl<'a> Graph<'a> {
    /// The calls of a file that pass a test, in text order. A reference that names no function is left out.
    pub fn edges_in(&self, file: FileRef<'a>, wanted: impl Fn(&Call) -> bool) -> Result<Vec<Edge<'a>>> {
        self.corpus.go_on()?;
        let calls = file.outline()?.calls;
        let mut edges = Vec::new();
        for call in calls.iter().filter(|call| wanted(call)) {
            let Some(caller) = file.function_at(call.at).or_else(|| file.unit_at(call.at)) else { continue };
            let found = self.resolve(Site { caller, calls: &calls, call, depth: 0 })?;
            if call.kind != CallKind::Reference || !found.targets.is_empty() {
                let Call { name, at, kind, .. } = call;
                // Naming a macro without arguments runs it.
                let is_run =
                    *kind == CallKind::Reference && found.targets.iter().all(|it| it.kind() == UnitKind::Macro);
                let kind = if is_run { &CallKind::Plain } else { kind };
                edges.push(Edge {
                    caller,
                    name: name.clone(),
                    at: *at,
                    kind: *kind,
                    resolution: found.resolution,
                    targets: found.targets,
                    origin: found.origin,
                    is_dispatch: false,
                    is_virtual: matches!(kind, CallKind::Member | CallKind::Plain) && call.qualifier != "super",
                });
            }
        }
        edges.sort_by_key(|edge| edge.at);
        Ok(edges)
    }

    /// A function's own calls, not those of the functions nested in it. A class's or file's are all within it.
    pub fn callees(&self, unit: UnitRef<'a>) -> Result<Vec<Edge<'a>>> {
        let mut edges = self.edges_in(unit.file(), |call| unit.span().holds(call.at))?;
        edges.retain(|edge| !unit.kind().is_function() || edge.caller.id == unit.id);
        Ok(edges)
    }

    /// Every call that may mean one of these units, by path and line. A class stands for its constructors.
    pub fn callers(&self, units: &[UnitRef<'a>]) -> Result<Vec<Edge<'a>>> {
        let names = units
            .iter()
            .flat_map(|&unit| [Some(unit.name()), self.is_constructor(unit).then(|| unit.owner())])
            .flatten();
        let is_meant = |target: &UnitRef| {
            let is_its_class = |unit: &UnitRef| {
                unit.kind().is_class()
                    && self.is_constructor(*target)
                    && target.owner() == unit.name()
                    && target.parent().is_none_or(|outer| !outer.kind().is_class() || outer.id == unit.id)
            };
            units.iter().any(|unit| unit.id == target.id || is_its_class(unit))
        };
        let mut edges = self.mentions(names.collect())?;
        let replaced = units.iter().map(|&unit| Ok((unit, self.overridden(unit)?.0))).collect::<Result<Vec<_>>>()?;
        edges.retain_mut(|edge| {
            let names_base =
                |bases: &[UnitRef]| edge.targets.iter().any(|target| bases.iter().any(|base| base.id == target.id));
            let may_dispatch = edge.is_virtual && !edge.targets.iter().any(is_meant);
            if let Some((unit, _)) = replaced.iter().find(|(_, bases)| may_dispatch && names_base(bases)) {
                (edge.is_dispatch, edge.resolution) = (edge.is_confident(), Resolution::Ambiguous);
                edge.targets.push(*unit);
            }
            edge.targets.iter().any(is_meant)
        });
        Ok(edges)
    }

    /// The calls of a name, in any case, that lead out of the code.
    pub fn outside_callers(&self, name: &str) -> Result<Vec<Edge<'a>>> {
        let (scope, bare) =
            name.rsplit_once(['.', ':']).map_or(("", name), |(scope, bare)| (scope.trim_end_matches(':'), bare));
        let mut edges = self.mentions(vec![bare])?;
        edges.retain(|edge| {
            edge.resolution == Resolution::Unresolved && edge.origin.to_lowercase().ends_with(&scope.to_lowercase())
        });
        Ok(edges)
    }

    fn mentions(&self, mut names: Vec<&str>) -> Result<Vec<Edge<'a>>> {
        names.sort_unstable();
        names.dedup();
        let keys = names.iter().flat_map(|name| [Mention::Call(name), Mention::Reference(name)]);
        let mut files = keys.map(|key| self.index.files_mentioning(key)).collect::<Result<Vec<_>, _>>()?.concat();
        files.sort_by_key(|file| file.path());
        files.dedup_by_key(|file| file.id);
        files.retain(|&file| self.corpus.filter.admits_file(file));

        let is_named = |name: &str| names.iter().any(|wanted| wanted.eq_ignore_ascii_case(name));
        let in_file = |file: FileRef<'a>| {
            let scope = self.scope(file)?;
            let renamed: Vec<_> =
                scope.imports.iter().flat_map(|import| &import.bindings).filter(|it| is_named(&it.name)).collect();
            self.edges_in(file, |call| is_named(&call.name) || renamed.iter().any(|binding| binding.local == call.name))
        };
        let edges = files.into_par_iter().map(in_file).collect::<Result<Vec<_>>>()?.into_iter().flatten();
        Ok(edges.filter(|edge| self.corpus.filter.admits_within_file(edge.caller)).collect())
    }

    /// The library that an unresolved call goes to, if the table knows.
    pub fn library(&self, edge: &Edge) -> Option<&'static Library> {
        let file = edge.caller.file();
        let origin = edge.origin.as_str();
        let family = self.family(file);
        // In C, `device->read()` goes through a pointer, and not to the library's `read`.
        let is_pointer = edge.kind == CallKind::Indirect
            || (edge.kind == CallKind::Member
                && !self.linkage(file).implicit_this
                && self.linkage(file).names == Names::Global);
        if edge.resolution != Resolution::Unresolved || is_pointer {
            return None;
        }
        let by_module =
            (!origin.is_empty()).then(|| libraries::of_module(family, &format!("{origin}.{}", edge.name))).flatten();
        let is_bare = edge.kind != CallKind::Member
            || (origin.is_empty()
                && !libraries::is_common_method(&edge.name)
                && edge.name.contains(char::is_uppercase));
        let by_name = || is_bare.then(|| libraries::of_name(family, &edge.name)).flatten();
        // A namespace such as `std` holds everything, and the name says more.
        if self.linkage(file).names == Names::Global { by_name().or(by_module) } else { by_module.or_else(by_name) }
    }
}
