//! From one set of units to another: along calls, outwards to what holds them, inwards to what they hold.

use super::{ResultSet, Row};
use crate::Result;
use foldhash::HashSet;
use inquest_graph::Graph;
use inquest_graph::walk::Direction;
use inquest_index::{Index, UnitId, UnitRef};
use inquest_sandbox::Sandbox;
use inquest_search::{Casing, Corpus, Filter, lookup};
use inquest_syntax::Interrupt;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::sync::Arc;

/// What it takes to follow the calls of any index that a row comes from.
#[derive(Clone, Copy)]
pub struct CallGraphs<'a> {
    pub sandbox: &'a Sandbox,
    pub interrupt: &'a Interrupt,
}

impl<'a> CallGraphs<'a> {
    fn of(self, index: &'a Index) -> Graph<'a> {
        Graph::new(Corpus { index, filter: Filter::open(), interrupt: self.interrupt }, self.sandbox.linkages())
    }
}

/// Each unit once, in the order given.
fn set_of(index: &Arc<Index>, units: impl IntoIterator<Item = UnitId>) -> ResultSet {
    let mut seen = HashSet::default();
    ResultSet::new(units.into_iter().filter(|&id| seen.insert(id)).map(|id| Row::of_unit(index, id)).collect())
}

impl ResultSet {
    fn each<'a, I: IntoIterator<Item = UnitRef<'a>>>(&'a self, step: impl Fn(UnitRef<'a>) -> I) -> Self {
        let each = self.rows.iter().filter_map(|row| row.index().zip(row.unit()));
        let rows = each.flat_map(|(index, unit)| step(unit).into_iter().map(move |it| Row::of_unit(index, it.id)));
        self.derived(rows.collect()).distinct()
    }

    pub fn units(&self) -> Self {
        self.each(Some)
    }

    /// The functions that its rows are or hold. `index` gives the index that folders are looked up in.
    pub fn functions<E>(&self, index: impl FnOnce() -> Result<Arc<Index>, E>) -> Result<Self, E> {
        let inside = self.each(functions_in);
        let folders = self.retain(|row| row.folder().is_some());
        if folders.rows.is_empty() {
            return Ok(inside);
        }
        let all = Self::in_files(&index()?, Filter::open());
        Ok(inside.union(&all.retain(Row::is_function).within(&folders)))
    }

    /// A method's class is the one around it, or else the nearest of its owner's name.
    pub fn classes(&self) -> Self {
        self.each(|unit| {
            unit.and_ancestors().find(|outer| outer.kind().is_class()).or_else(|| {
                let named = unit.file().index().units_named(unit.owner()).ok()?.into_iter();
                let shared = |class: &UnitRef| {
                    class.file().path().bytes().zip(unit.file().path().bytes()).take_while(|(a, b)| a == b).count()
                };
                named.filter(|class| class.kind().is_class() && class.name() == unit.owner()).rev().max_by_key(shared)
            })
        })
    }

    pub fn files(&self) -> Self {
        self.each(|unit| unit.file().units().next())
    }

    /// Each with the `count` of the rows that lie directly in it.
    pub fn folders(&self) -> Self {
        let mut counts = BTreeMap::<&str, usize>::new();
        for path in self.rows.iter().filter_map(Row::path) {
            *counts.entry(path.rsplit_once('/').map_or(".", |(folder, _)| folder)).or_default() += 1;
        }
        let row = |(path, count): (&str, usize)| {
            let fields = [("scope", "folder".into()), ("path", path.into()), ("count", count.into())];
            Row::plain(fields.into_iter().map(|(name, value)| (name.to_owned(), value)).collect())
        };
        Self::new(counts.into_iter().map(row).collect())
    }

    /// One step along the calls that are exact or likely.
    pub fn step(&self, graphs: CallGraphs, direction: Direction) -> Result<Self> {
        let mut rows = Vec::new();
        for run in self.units().rows.chunk_by(|a, b| a.index().map(Arc::as_ptr) == b.index().map(Arc::as_ptr)) {
            let Some(index) = run[0].index() else { continue };
            let graph = graphs.of(index);
            let units: Vec<_> = run.iter().filter_map(Row::unit).collect();
            let found = match direction {
                Direction::Callers => callers(&graph, &units)?,
                Direction::Callees => callees(&graph, &units)?,
            };
            rows.extend(found.into_iter().map(|id| Row::of_unit(index, id)));
        }
        Ok(self.derived(rows).distinct())
    }

    /// Its own rows, and then what so many steps lead to.
    pub fn with_steps(&self, graphs: CallGraphs, direction: Direction, depth: usize) -> Result<Self> {
        let mut all = self.clone();
        let mut newest = self.clone();
        for _ in 0..depth {
            newest = newest.step(graphs, direction)?.difference(&all);
            if newest.rows.is_empty() {
                break;
            }
            all = all.union(&newest);
        }
        Ok(all)
    }

    /// Every unit of the files that pass, the files' own among them.
    pub fn in_files(index: &Arc<Index>, filter: &Filter) -> Self {
        let files = index.files_by_path().into_iter().filter(|&file| filter.admits_file(file));
        Self::new(files.flat_map(|file| file.units()).map(|unit| Row::of_unit(index, unit.id)).collect())
    }

    /// The units that call anything of these names, in the code or outside it.
    pub fn calling(index: &Arc<Index>, graphs: CallGraphs, names: &[String], casing: Casing) -> Result<Self> {
        let graph = graphs.of(index);
        let mut edges = Vec::new();
        for name in names {
            edges.extend(graph.callers(&lookup::units(graph.corpus, name, casing)?)?);
            let bare = name.rsplit(['.', ':']).next().unwrap_or(name);
            let outside = graph.outside_callers(name)?;
            edges.extend(outside.into_iter().filter(|edge| casing == Casing::Insensitive || edge.name == bare));
        }
        edges.sort_by_key(|edge| edge.caller.position());
        Ok(set_of(index, edges.iter().filter(|edge| !edge.is_reference()).map(|edge| edge.caller.id)))
    }

    /// Everything that these names could mean.
    pub fn named(index: &Arc<Index>, names: &[String], casing: Casing) -> Result<Self> {
        let corpus = Corpus { index, filter: Filter::open(), interrupt: &Interrupt::default() };
        let mut units = Vec::new();
        for name in names {
            units.extend(lookup::units(corpus, name, casing)?.iter().map(|unit| unit.id));
        }
        Ok(set_of(index, units))
    }
}

/// A function itself, or those inside a class or file. A class's methods may also be defined apart from it.
fn functions_in(outer: UnitRef<'_>) -> Vec<UnitRef<'_>> {
    let is_held = |unit: &UnitRef| !outer.kind().is_function() && outer.span().holds(unit.span().start);
    let from_outer = outer.file().units().skip_while(|unit| unit.id < outer.id);
    let mut units: Vec<_> = from_outer.take_while(|unit| unit.id == outer.id || is_held(unit)).collect();
    if outer.kind().is_class() {
        units.extend(outer.file().units().filter(|unit| unit.owner() == outer.name()));
    }
    units.retain(|unit| unit.kind().is_function());
    units
}

fn callers<'a>(graph: &Graph<'a>, units: &[UnitRef<'a>]) -> Result<Vec<UnitId>> {
    let each = units.par_iter().map(|&unit| graph.callers(&[unit])).collect::<Result<Vec<_>, _>>()?;
    let edges = each.iter().flatten().filter(|edge| (edge.is_confident() || edge.is_dispatch) && !edge.is_reference());
    Ok(edges.map(|edge| edge.caller.id).collect())
}

fn callees<'a>(graph: &Graph<'a>, units: &[UnitRef<'a>]) -> Result<Vec<UnitId>> {
    let each = units.par_iter().map(|&unit| graph.callees(unit)).collect::<Result<Vec<_>, _>>()?;
    Ok(each.iter().flatten().filter(|edge| !edge.is_reference()).filter_map(|edge| Some(edge.callee()?.id)).collect())
}
