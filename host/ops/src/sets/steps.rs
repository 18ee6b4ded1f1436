//! From one set of units to another: along calls, outwards to what holds them, inwards to what they hold.

use super::{ResultSet, Row};
use crate::{Context, Result};
use foldhash::HashSet;
use inquest_graph::Graph;
use inquest_index::{Index, UnitId, UnitRef};
use inquest_search::{Filter, lookup};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::sync::Arc;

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

    /// The functions that its rows are or hold.
    pub fn functions(&self, context: &Context) -> Result<Self> {
        let inside = self.each(|outer| {
            let all = outer.file().units().skip_while(move |unit| unit.id < outer.id);
            let held = all.take_while(move |unit| {
                unit.id == outer.id || (!outer.kind().is_function() && outer.span().holds(unit.span().start))
            });
            let defined_apart =
                outer.file().units().filter(move |unit| outer.kind().is_class() && unit.owner() == outer.name());
            held.chain(defined_apart.take(if outer.kind().is_class() { usize::MAX } else { 0 }))
                .filter(|unit| unit.kind().is_function())
        });
        let folders = self.retain(|row| row.folder().is_some());
        if folders.rows.is_empty() {
            return Ok(inside);
        }
        Ok(inside.union(&context.in_path(&[])?.retain(Row::is_function).within(&folders, true)))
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
    pub fn step(&self, context: &Context, to_callers: bool) -> Result<Self> {
        let (units, filter, mut rows) = (self.units(), Filter::default(), Vec::new());
        for run in units.rows.chunk_by(|a, b| a.index().map(Arc::as_ptr) == b.index().map(Arc::as_ptr)) {
            let Some(index) = run[0].index() else { continue };
            let graph = context.graph(context.corpus(index, &filter))?;
            let units: Vec<_> = run.iter().filter_map(Row::unit).collect();
            let found = if to_callers { callers(&graph, &units) } else { callees(&graph, &units) }?;
            rows.extend(found.into_iter().map(|id| Row::of_unit(index, id)));
        }
        Ok(self.derived(rows).distinct())
    }

    /// Its own rows, and then what so many steps lead to.
    pub fn with_steps(&self, context: &Context, to_callers: bool, depth: usize) -> Result<Self> {
        let (mut all, mut edge) = (self.clone(), self.clone());
        for _ in 0..depth {
            edge = edge.step(context, to_callers)?.shared_with(&all, false);
            if edge.rows.is_empty() {
                break;
            }
            all = all.union(&edge);
        }
        Ok(all)
    }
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

impl Context<'_> {
    /// Every unit of the files that match, the files' own among them.
    pub fn in_path(&self, globs: &[String]) -> Result<ResultSet> {
        let (index, filter) = (self.index()?, Filter::new(globs, &[], &[], false)?);
        let files = index.files_by_path().into_iter().filter(|&file| filter.admits_file(file));
        Ok(ResultSet::new(files.flat_map(|file| file.units()).map(|unit| Row::of_unit(&index, unit.id)).collect()))
    }

    /// The units that call anything of these names, in the code or outside it.
    pub fn calling(&self, names: &[String]) -> Result<ResultSet> {
        let (index, filter, mut edges) = (self.index()?, Filter::default(), Vec::new());
        let graph = self.graph(self.corpus(&index, &filter))?;
        for name in names {
            edges.extend(graph.callers(&lookup::units(graph.corpus, name, self.options.case_sensitive)?)?);
            let bare = name.rsplit(['.', ':']).next().unwrap_or(name);
            edges.extend(
                graph.outside_callers(name)?.into_iter().filter(|it| !self.options.case_sensitive || it.name == bare),
            );
        }
        edges.sort_by_key(|edge| edge.caller.position());
        Ok(set_of(&index, edges.iter().filter(|edge| !edge.is_reference()).map(|edge| edge.caller.id)))
    }

    /// Everything that these names could mean.
    pub fn named(&self, names: &[String]) -> Result<ResultSet> {
        let (index, filter) = (self.index()?, Filter::default());
        let each =
            names.iter().map(|name| lookup::units(self.corpus(&index, &filter), name, self.options.case_sensitive));
        Ok(set_of(&index, each.collect::<Result<Vec<_>, _>>()?.iter().flatten().map(|unit| unit.id)))
    }

    /// Names of units, and paths, that go on from what has been typed.
    pub fn completions(&self, typed: &str, with_names: bool) -> Result<Vec<String>> {
        const MOST: usize = 200;
        let (index, mut found) = (self.index()?, std::collections::BTreeSet::new());
        let goes_on =
            |name: &str, typed: &str| name.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed));
        if let Some((path, name)) = typed.rsplit_once('@') {
            let files = lookup::files(self.corpus(&index, &crate::commands::graph::OPEN), path);
            let names = files.iter().flat_map(|file| file.units().skip(1)).map(|unit| unit.name());
            found.extend(names.filter(|it| goes_on(it, name)).map(|it| format!("{path}@{it}")));
        }
        for file in index.files() {
            if let Some(rest) = file.path().get(typed.len()..).filter(|_| goes_on(file.path(), typed)) {
                found.insert(file.path()[..typed.len() + rest.find('/').map_or(rest.len(), |at| at + 1)].to_owned());
            }
            let names = file.units().skip(1).filter(|_| with_names && !typed.is_empty() && found.len() < 10 * MOST);
            let names =
                names.filter_map(|unit| [unit.name(), unit.qualified()].into_iter().find(|it| goes_on(it, typed)));
            found.extend(names.map(str::to_owned).collect::<Vec<_>>());
        }
        Ok(found.into_iter().take(MOST).collect())
    }

    /// The one unit that a name means.
    pub fn one_named(&self, name: &str) -> Result<Row> {
        let (index, filter) = (self.index()?, Filter::default());
        Ok(Row::of_unit(&index, self.unit(self.corpus(&index, &filter), name)?.id))
    }
}
