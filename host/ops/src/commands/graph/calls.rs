//! `callers` and `callees`: one result for each call.

use super::{Output, Target, look, vertex, vertex_of};
use crate::drawing::{Arrow, Drawing, Vertex};
use crate::listing::{Listing, Rows, UnitRow};
use crate::page::count;
use crate::quoting::Quoter;
use crate::{Context, Look, Page, Result};
use clap::Args;
use inquest_graph::walk::{Direction, Node};
use inquest_graph::{Edge, Graph, Resolution};
use inquest_syntax::CallKind;
use serde::Serialize;

const CANDIDATES_SHOWN: usize = 4;

#[derive(Args, Debug)]
pub struct Request {
    #[command(flatten)]
    target: Target,
    /// Also where a function is passed or stored instead of called
    #[arg(long)]
    references: bool,
    #[command(flatten)]
    output: Output,
}

#[derive(Serialize)]
pub struct Row {
    /// The other function.
    name: String,
    qualified: String,
    /// The call's place.
    path: String,
    line: u32,
    resolution: Resolution,
    /// `call`, `reference`, `pointer` or `instruction`.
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

pub fn how(edge: &Edge) -> &'static str {
    match edge.kind {
        CallKind::Reference => "reference",
        CallKind::Indirect if edge.targets.is_empty() => "pointer",
        CallKind::Instruction => "instruction",
        _ => "call",
    }
}

impl Request {
    pub fn run(self, context: &Context, direction: Direction) -> Result<Listing<Row, Drawing>> {
        context.with_graph(&self.output.selection, |graph| {
            let nodes = match direction {
                Direction::Callers => self.target.nodes(context, graph)?,
                Direction::Callees => self.target.units(context, graph)?.into_iter().map(Node::Unit).collect(),
            };
            let units: Vec<_> =
                nodes.iter().filter_map(|node| if let Node::Unit(unit) = node { Some(*unit) } else { None }).collect();
            let mut edges = match (direction, units.is_empty()) {
                (Direction::Callers, true) => graph.outside_callers(&self.target.name)?,
                (Direction::Callers, false) => graph.callers(&units)?,
                (Direction::Callees, _) => {
                    units.iter().map(|&unit| graph.callees(unit)).collect::<Result<Vec<_>, _>>()?.concat()
                }
            };
            if direction == Direction::Callees {
                edges.retain(|edge| {
                    graph.corpus.filter.is_open() || edge.targets.iter().any(|&unit| graph.corpus.filter.admits(unit))
                });
            }
            let references = edges.iter().filter(|edge| edge.is_reference() && !self.references).count();
            edges.retain(|edge| self.references || !edge.is_reference());

            let (shown, mut quoter) =
                (&edges[..edges.len().min(self.output.selection.limit(context, 200))], Quoter::default());
            let rows = shown.iter().map(|edge| row(graph, edge, direction, &mut quoter)).collect::<Result<_>>()?;
            let mut listing = Listing::new(edges.len(), rows);
            listing.remarks.extend(
                (references > 0)
                    .then(|| format!("Left out: {} as a value; --references lists them.", count(references, "use"))),
            );
            if edges.is_empty() && units.is_empty() {
                listing.remarks.extend(self.target.doubt(graph, &[Node::Outside(String::new())]));
            }
            let arrows = shown.iter().flat_map(|edge| {
                let ends: Vec<Vertex> = match (direction, edge.targets.as_slice()) {
                    (_, []) => vec![vertex_of(&Node::Outside(edge.name.clone()))],
                    (Direction::Callers, several @ [_, _, ..]) => several
                        .iter()
                        .filter(|it| units.iter().any(|unit| unit.id == it.id))
                        .map(|&it| vertex(it))
                        .collect(),
                    (_, targets) => targets.iter().map(|&unit| vertex(unit)).collect(),
                };
                ends.into_iter().map(|to| Arrow { from: vertex(edge.caller), to, resolution: edge.resolution })
            });
            Ok(listing.with(Drawing::new(self.output.format, arrows)))
        })
    }
}

fn row(graph: &Graph, edge: &Edge, direction: Direction, quoter: &mut Quoter) -> Result<Row> {
    let other = if direction == Direction::Callers { Some(edge.caller) } else { edge.callee() };
    let ((line, text), library) = (quoter.quote(edge.caller.file(), edge.at)?, graph.library(edge));
    Ok(Row {
        name: other.map_or(edge.name.as_str(), |unit| unit.name()).to_owned(),
        qualified: other.map_or(edge.name.as_str(), |unit| unit.qualified()).to_owned(),
        path: edge.caller.file().path().to_owned(),
        line,
        resolution: edge.resolution,
        how: how(edge),
        text: text.to_owned(),
        unit: other.map(UnitRow::from),
        candidates: edge.targets.iter().filter(|_| !edge.is_confident()).map(|&unit| unit.into()).collect(),
        library: library.map(|it| it.name.clone()),
        implies: library.map(|it| it.implies.clone()),
    })
}

impl Rows for Row {
    const NOUN: &'static str = "call";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.number();
            page.put(look(row.resolution), format!("{:11}", row.resolution.name()))
                .place(&row.path, row.line)
                .plain("  ")
                .put(Look::Name, &row.qualified);
            let mut notes: Vec<String> = (row.how != "call").then(|| row.how.to_owned()).into_iter().collect();
            notes.extend(
                row.unit.iter().filter(|it| it.path != row.path).map(|it| format!("{}:{}", it.path, it.start_line)),
            );
            notes.extend(
                row.library
                    .as_ref()
                    .zip(row.implies.as_ref())
                    .map(|(library, implies)| format!("{library}: {implies}")),
            );
            notes.extend(
                row.candidates
                    .iter()
                    .take(CANDIDATES_SHOWN)
                    .map(|it| format!("{} at {}:{}?", it.qualified, it.path, it.start_line)),
            );
            notes.extend(
                (row.candidates.len() > CANDIDATES_SHOWN)
                    .then(|| format!("{} more", row.candidates.len() - CANDIDATES_SHOWN)),
            );
            page.line(Look::Faint, if notes.is_empty() { String::new() } else { format!("  ({})", notes.join("; ")) });
        }
    }
}
