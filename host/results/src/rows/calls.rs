//! One row for each call to or from a function.

use super::drawing::{Arrow, Drawing, Notation, arrow, look, outside, vertex};
use super::unit::UnitRow;
use crate::Result;
use crate::listing::{Listing, Rows};
use inquest_console::{Look, Page};
use inquest_graph::walk::Direction;
use inquest_graph::{Calls, Edge, Graph, Resolution};
use inquest_index::{LineFinder, UnitRef};
use inquest_syntax::CallKind;
use serde::Serialize;

const CANDIDATES_SHOWN: usize = 4;

/// A call, and the function at its other end.
#[derive(Serialize)]
pub struct CallRow {
    name: String,
    qualified: String,
    /// The call's place.
    path: String,
    line: u32,
    resolution: Resolution,
    how: &'static str,
    text: String,
    /// The other function's definition, where there is just one.
    unit: Option<UnitRow>,
    /// What an ambiguous call may mean.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    candidates: Vec<UnitRow>,
    #[serde(skip_serializing_if = "Option::is_none")]
    library: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    implies: Option<String>,
}

/// `call`, `reference`, `pointer` or `instruction`.
pub(super) fn how(edge: &Edge) -> &'static str {
    match edge.kind {
        CallKind::Reference => "reference",
        CallKind::Indirect if edge.targets.is_empty() => "pointer",
        CallKind::Instruction => "instruction",
        _ => "call",
    }
}

/// The first `limit` calls.
pub fn listing(
    graph: &Graph,
    calls: &Calls,
    direction: Direction,
    limit: usize,
    notation: Option<Notation>,
) -> Result<Listing<CallRow, Drawing>> {
    let shown = || calls.edges.iter().take(limit);
    let mut lines = LineFinder::default();
    let rows = shown().map(|edge| CallRow::new(graph, edge, direction, &mut lines)).collect::<Result<_>>()?;
    let drawing = Drawing::new(notation, shown().flat_map(|edge| arrows(edge, &calls.units, direction)));
    Ok(Listing::new(calls.edges.len(), rows).with(drawing))
}

/// Of an ambiguous call to a function that was asked about, only the arrow to that one is drawn.
fn arrows(edge: &Edge, asked: &[UnitRef], direction: Direction) -> Vec<Arrow> {
    let arrow_to = |to| arrow(vertex(edge.caller), to, edge.resolution);
    if edge.targets.is_empty() {
        return vec![arrow_to(outside(&edge.name))];
    }
    let takes_all = direction == Direction::Callees || edge.targets.len() == 1;
    let targets = edge.targets.iter().filter(|target| takes_all || asked.iter().any(|unit| unit.id == target.id));
    targets.map(|&target| arrow_to(vertex(target))).collect()
}

impl CallRow {
    fn new(graph: &Graph, edge: &Edge, direction: Direction, lines: &mut LineFinder) -> Result<Self> {
        let other = if direction == Direction::Callers { Some(edge.caller) } else { edge.callee() };
        let (line, text) = lines.quote(edge.caller.file(), edge.at)?;
        let library = graph.library(edge);
        let candidates = if edge.is_confident() { &[] } else { &edge.targets[..] };
        Ok(Self {
            name: other.map_or(edge.name.as_str(), |unit| unit.name()).to_owned(),
            qualified: other.map_or(edge.name.as_str(), |unit| unit.qualified()).to_owned(),
            path: edge.caller.file().path().to_owned(),
            line,
            resolution: edge.resolution,
            how: how(edge),
            text: text.to_owned(),
            unit: other.map(UnitRow::from),
            candidates: candidates.iter().map(|&unit| unit.into()).collect(),
            library: library.map(|it| it.name.clone()),
            implies: library.map(|it| it.implies.clone()),
        })
    }

    fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.how != "call" {
            notes.push(self.how.to_owned());
        }
        if let Some(unit) = self.unit.as_ref().filter(|unit| unit.path != self.path) {
            notes.push(format!("{}:{}", unit.path, unit.start_line));
        }
        if let (Some(library), Some(implies)) = (&self.library, &self.implies) {
            notes.push(format!("{library}: {implies}"));
        }
        for unit in self.candidates.iter().take(CANDIDATES_SHOWN) {
            notes.push(format!("{} at {}:{}?", unit.qualified, unit.path, unit.start_line));
        }
        if self.candidates.len() > CANDIDATES_SHOWN {
            notes.push(format!("{} more", self.candidates.len() - CANDIDATES_SHOWN));
        }
        notes
    }
}

impl Rows for CallRow {
    const NOUN: &'static str = "call";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.number().put(look(row.resolution), format!("{:11}", row.resolution.name()));
            page.place(&row.path, row.line).plain("  ").put(Look::Name, &row.qualified);
            let notes = row.notes();
            page.line(Look::Faint, if notes.is_empty() { String::new() } else { format!("  ({})", notes.join("; ")) });
        }
    }
}
