//! The call graph of a whole index, for questions that no walk from one function can answer.

use crate::{Edge, Graph, Resolution, Result};
use foldhash::{HashMap, HashSet};
use inquest_index::{FileRef, UnitId, UnitRef};
use inquest_syntax::{Names, UnitFlags, UnitKind};
use petgraph::Direction::{Incoming, Outgoing};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;
use rayon::prelude::*;

/// Files resolved at a time, so that only their calls are in memory at once.
const BATCH: usize = 2048;

/// All the exact and likely calls between the functions of an index.
pub struct CallGraph<'a, 'g> {
    source: &'g Graph<'a>,
    /// Exact and likely calls, one edge for each pair.
    graph: DiGraph<UnitRef<'a>, Resolution>,
    nodes: HashMap<UnitId, NodeIndex>,
    /// Possibly called, or used as a value, by something other than themselves.
    mentioned: HashSet<UnitId>,
    /// Called on receivers of unknown type.
    loose_names: HashSet<String>,
}

/// A function, with how many functions call it and how many it calls.
pub struct Hotspot<'a> {
    pub unit: UnitRef<'a>,
    pub callers: usize,
    pub callees: usize,
}

/// An entry point: a function from which calls start.
pub struct Root<'a> {
    pub unit: UnitRef<'a>,
    /// The language or a framework calls it, as opposed to nothing here doing so.
    pub is_declared: bool,
    /// How many functions it leads to.
    pub reach: usize,
}

/// A function in a cycle, and its calls to the others.
pub type CycleMember<'a> = (UnitRef<'a>, Vec<(UnitRef<'a>, Resolution)>);

impl<'a> Graph<'a> {
    /// Resolves every call in some files, and hands on each file's in turn.
    pub fn each_file(&self, files: &[FileRef<'a>], mut visit: impl FnMut(Vec<Edge<'a>>)) -> Result<()> {
        for batch in files.chunks(BATCH) {
            let by_file = batch.par_iter().map(|&file| self.edges_in(file, |_| true)).collect::<Result<Vec<_>>>()?;
            for edges in by_file {
                visit(edges);
            }
        }
        Ok(())
    }

    /// Calls from anywhere count, but for tests when the filter leaves them out.
    pub fn whole(&self) -> Result<CallGraph<'a, '_>> {
        let (graph, nodes, mentioned, loose_names) = Default::default();
        let mut whole = CallGraph { source: self, graph, nodes, mentioned, loose_names };
        let files = self.index.files_by_path();
        for unit in files.iter().flat_map(|file| file.units()).filter(|unit| unit.kind().is_function()) {
            whole.node(unit);
        }
        self.each_file(&files, |edges| {
            let mut pairs = HashSet::default();
            for edge in edges.into_iter().filter(|edge| !(self.corpus.filter.excludes_tests() && edge.caller.is_test()))
            {
                whole.mentioned.extend(edge.targets.iter().map(|target| target.id).filter(|&id| id != edge.caller.id));
                match edge.targets.first() {
                    Some(&target)
                        if edge.is_confident() && !edge.is_reference() && pairs.insert((edge.caller.id, target.id)) =>
                    {
                        let from = whole.node(edge.caller);
                        let to = whole.node(target);
                        whole.graph.add_edge(from, to, edge.resolution);
                    }
                    None if edge.origin.is_empty() => {
                        whole.loose_names.insert(edge.name);
                    }
                    _ => {}
                }
            }
        })?;
        Ok(whole)
    }
}

impl<'a> CallGraph<'a, '_> {
    fn node(&mut self, unit: UnitRef<'a>) -> NodeIndex {
        *self.nodes.entry(unit.id).or_insert_with(|| self.graph.add_node(unit))
    }

    fn functions(&self) -> impl Iterator<Item = (NodeIndex, UnitRef<'a>)> {
        let all = self.graph.node_indices().map(|node| (node, self.graph[node]));
        all.filter(|(_, unit)| unit.kind().is_function() && self.source.corpus.filter.admits(*unit))
    }

    /// Groups of functions that all lead to one another, largest first, each with its calls within the group.
    pub fn cycles(&self) -> Vec<Vec<CycleMember<'a>>> {
        let mut groups = petgraph::algo::kosaraju_scc(&self.graph);
        groups.retain(|group| group.len() > 1 || self.graph.contains_edge(group[0], group[0]));
        groups.retain(|group| group.iter().any(|&node| self.source.corpus.filter.admits(self.graph[node])));
        for group in groups.iter_mut() {
            group.sort();
        }
        groups.sort_by_key(|group| (std::cmp::Reverse(group.len()), group[0]));
        let member = |group: &[NodeIndex], node: NodeIndex| {
            let inside = self.graph.neighbors(node).filter(|next| group.binary_search(next).is_ok());
            let calls =
                inside.filter_map(|next| Some((self.graph[next], self.graph[self.graph.find_edge(node, next)?])));
            (self.graph[node], calls.collect())
        };
        groups.iter().map(|group| group.iter().map(|&node| member(group, node)).collect()).collect()
    }

    /// Lists functions by how many others call them.
    pub fn hotspots(&self) -> Vec<Hotspot<'a>> {
        let degree =
            |node, direction| self.graph.neighbors_directed(node, direction).filter(|&other| other != node).count();
        let all = self.functions().map(|(node, unit)| Hotspot {
            unit,
            callers: degree(node, Incoming),
            callees: degree(node, Outgoing),
        });
        let mut hotspots: Vec<_> = all.filter(|it| it.callers > 0).collect();
        hotspots.sort_by_key(|it| std::cmp::Reverse((it.callers, it.callees)));
        hotspots
    }

    /// Whether nothing can be seen to call a function, by name or through a base's method.
    fn is_unused(&self, unit: UnitRef<'a>) -> Result<bool> {
        // Operators, destructors and hooks such as `__eq__` are called without being named.
        let is_implicit = !unit.name().chars().all(|c| c.is_alphanumeric() || c == '_' || c == '$')
            || unit.name().starts_with("operator")
            || (unit.name().starts_with("__") && unit.name().ends_with("__") && !self.source.is_constructor(unit));
        // So is a constructor, where declaring a variable makes an object.
        let is_implicit = is_implicit
            || (self.source.is_constructor(unit) && self.source.linkage(unit.file()).names == Names::Global);
        let is_loose = !unit.owner().is_empty() && self.loose_names.contains(unit.name());
        if self.mentioned.contains(&unit.id) || is_implicit || is_loose || unit.flags().has(UnitFlags::ANONYMOUS) {
            return Ok(false);
        }
        Ok(!self.source.overridden(unit)?.0.iter().any(|base| self.mentioned.contains(&base.id)))
    }

    /// Lists the functions that nothing refers to, each with whether it may override a method of a library's class.
    pub fn unreferenced(&self) -> Result<Vec<(UnitRef<'a>, bool)>> {
        let mut found = Vec::new();
        for (_, unit) in self
            .functions()
            .filter(|(_, unit)| !unit.flags().has(UnitFlags::ENTRY_POINT) && !unit.flags().has(UnitFlags::TEST))
        {
            if self.is_unused(unit)? {
                found.push((unit, self.source.overridden(unit)?.1));
            }
        }
        Ok(found)
    }

    /// Declared entry points, then the public functions that only tests call, if anything. Product code first, and
    /// then those that lead to most.
    pub fn roots(&self) -> Result<Vec<Root<'a>>> {
        /// Counting stops here, since in a large program every root leads to most of it.
        const MOST_REACH: usize = 5000;
        let mut roots = Vec::new();
        for (node, unit) in self.functions() {
            let is_declared = unit.flags().has(UnitFlags::ENTRY_POINT);
            let mut callers = self.graph.neighbors_directed(node, Incoming).filter(|&other| other != node).peekable();
            let is_public = unit.kind() != UnitKind::Macro
                && !unit.flags().has(UnitFlags::FILE_LOCAL)
                && !unit.is_test()
                && self.graph.neighbors(node).next().is_some();
            if is_declared
                || (is_public
                    && if callers.peek().is_some() {
                        callers.all(|other| self.graph[other].is_test())
                    } else {
                        self.is_unused(unit)?
                    })
            {
                roots.push((node, unit, is_declared));
            }
        }
        let measure = |search: &mut Dfs<_, _>, (node, unit, is_declared)| {
            search.reset(&self.graph);
            search.move_to(node);
            Root {
                unit,
                is_declared,
                reach: std::iter::from_fn(|| search.next(&self.graph)).take(MOST_REACH + 1).count() - 1,
            }
        };
        let mut roots: Vec<Root> = roots.into_par_iter().map_init(|| Dfs::empty(&self.graph), measure).collect();
        roots.sort_by_key(|root| (root.unit.is_test(), !root.is_declared, std::cmp::Reverse(root.reach)));
        Ok(roots)
    }
}
