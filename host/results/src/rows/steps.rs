//! One row for each step of a walk along calls.

use super::calls::how;
use super::drawing::{Arrow, Drawing, Notation, Vertex, arrow, look, vertex_of};
use super::unit::UnitRow;
use crate::Result;
use crate::listing::{Listing, Rows};
use inquest_console::{Look, Page};
use inquest_graph::Resolution;
use inquest_graph::walk::{Direction, Node, Step};
use inquest_index::LineFinder;
use serde::Serialize;

/// A function that a walk has come to.
#[derive(Serialize)]
pub struct StepRow {
    name: String,
    qualified: String,
    /// The place of the call that leads here.
    path: String,
    line: u32,
    /// In a tree, of that call. In a list, of the least sure call on the way.
    resolution: Resolution,
    how: &'static str,
    depth: u32,
    /// The function one step nearer the start.
    from: String,
    unit: Option<UnitRow>,
    /// Its own calls are shown elsewhere in the tree.
    repeated: bool,
    test: bool,
    #[serde(skip)]
    indent: String,
}

/// How a walk is laid out.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// Each step under the one before it.
    Tree,
    /// Each step stands for the whole way to it.
    List,
}

/// A finished walk.
pub struct Walk<'w, 'a> {
    pub start: &'w Node<'a>,
    pub steps: &'w [Step<'a>],
    pub direction: Direction,
    pub layout: Layout,
}

impl Walk<'_, '_> {
    /// The steps at the first `limit` of these positions.
    pub fn listing(
        &self,
        order: &[usize],
        limit: usize,
        notation: Option<Notation>,
    ) -> Result<Listing<StepRow, Drawing>> {
        let shown = || order.iter().copied().take(limit);
        let mut lines = LineFinder::default();
        let rows = shown().map(|at| self.row(at, &mut lines)).collect::<Result<_>>()?;
        let mut drawing = Drawing::new(notation, shown().flat_map(|at| self.stood_for(at)).map(|at| self.arrow(at)));
        if !order.is_empty() {
            drawing = drawing.under(&vertex_of(self.start));
        }
        Ok(Listing::new(order.len(), rows).with(drawing))
    }

    /// A step, then each before it, back to the start.
    fn way_back(&self, at: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(at), |&at| self.steps[at].parent)
    }

    /// The steps that one row stands for.
    fn stood_for(&self, at: usize) -> impl Iterator<Item = usize> {
        self.way_back(at).take(if self.layout == Layout::Tree { 1 } else { usize::MAX })
    }

    fn before(&self, step: &Step) -> Vertex {
        vertex_of(step.parent.map_or(self.start, |parent| &self.steps[parent].node))
    }

    fn arrow(&self, at: usize) -> Arrow {
        let step = &self.steps[at];
        match self.direction {
            Direction::Callees => arrow(self.before(step), vertex_of(&step.node), step.edge.resolution),
            Direction::Callers => arrow(vertex_of(&step.node), self.before(step), step.edge.resolution),
        }
    }

    fn row(&self, at: usize, lines: &mut LineFinder) -> Result<StepRow> {
        let step = &self.steps[at];
        let unit = step.node.unit();
        let least_sure = self.stood_for(at).map(|at| self.steps[at].edge.resolution).max();
        Ok(StepRow {
            name: unit.map_or(step.edge.name.as_str(), |unit| unit.name()).to_owned(),
            qualified: vertex_of(&step.node).name,
            path: step.edge.caller.file().path().to_owned(),
            line: lines.line(step.edge.caller.file(), step.edge.at)?,
            resolution: least_sure.unwrap_or(step.edge.resolution),
            how: if step.edge.is_dispatch { "override" } else { how(&step.edge) },
            depth: step.depth,
            from: self.before(step).name,
            unit: unit.map(UnitRow::from),
            repeated: step.repeated,
            test: unit.is_some_and(|unit| unit.is_test()),
            indent: if self.layout == Layout::Tree { self.branches(at) } else { format!("{:>3}  ", step.depth) },
        })
    }

    fn branches(&self, at: usize) -> String {
        let is_last = |at: usize| self.steps.get(at + 1).is_none_or(|next| next.parent != self.steps[at].parent);
        let mut branches: Vec<_> =
            self.way_back(at).skip(1).map(|it| if is_last(it) { "   " } else { "│  " }).collect();
        branches.reverse();
        branches.push(if is_last(at) { "└─ " } else { "├─ " });
        branches.concat()
    }
}

impl Rows for StepRow {
    const NOUN: &'static str = "function";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            let name_look = if row.unit.is_some() { Look::Name } else { Look::Plain };
            page.number().put(Look::Faint, &row.indent).put(name_look, &row.qualified);
            page.plain("  ").place(&row.path, row.line);
            let notes = [
                (row.resolution != Resolution::Exact, row.resolution.name()),
                (row.how != "call", row.how),
                (row.test, "test"),
                (row.repeated, "shown elsewhere"),
            ];
            let holding: String = notes.iter().filter(|(holds, _)| *holds).map(|(_, it)| format!("  {it}")).collect();
            page.line(look(row.resolution), holding);
        }
    }
}
