//! `call-tree`, `call-path`, `impact` and `tests-for`.

use super::calls::how;
use super::{Output, Target, look, vertex, vertex_of};
use crate::drawing::{Arrow, Drawing};
use crate::listing::{Listing, Rows, UnitRow};
use crate::quoting::Quoter;
use crate::{Context, Look, Page, Result};
use clap::{Args, ValueEnum};
use inquest_graph::Resolution;
use inquest_graph::walk::{self, Direction, Node, Reach, Step};
use serde::Serialize;

#[derive(Serialize)]
pub struct Row {
    name: String,
    qualified: String,
    /// The place of the call that leads here.
    path: String,
    line: u32,
    /// Of that call; in `impact` and `tests-for`, of the least sure call on the way.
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

/// The steps at `order`, as rows and as a drawing.
fn listing(
    context: &Context,
    output: &Output,
    start: &Node,
    direction: Direction,
    steps: &[Step],
    order: &[usize],
    is_tree: bool,
) -> Result<Listing<Row, Drawing>> {
    let shown = &order[..order.len().min(output.selection.limit(context, 300))];
    let before = |step: &Step| vertex_of(step.parent.map_or(start, |parent| &steps[parent].node));
    let is_last = |at: usize| steps.get(at + 1).is_none_or(|next| next.parent != steps[at].parent);
    let mut quoter = Quoter::default();
    let rows = shown.iter().map(|&at| {
        let (step, way) = (&steps[at], std::iter::successors(Some(at), |&at| steps[at].parent).collect::<Vec<_>>());
        let unit = if let Node::Unit(unit) = step.node { Some(unit) } else { None };
        let branches = way
            .iter()
            .rev()
            .map(|&outer| [["│  ", "   "], ["├─ ", "└─ "]][usize::from(outer == at)][usize::from(is_last(outer))]);
        Ok(Row {
            name: unit.map_or(step.edge.name.as_str(), |unit| unit.name()).to_owned(),
            qualified: vertex_of(&step.node).name,
            path: step.edge.caller.file().path().to_owned(),
            line: quoter.line(step.edge.caller.file(), step.edge.at)?,
            resolution: way
                .iter()
                .take(if is_tree { 1 } else { way.len() })
                .map(|&at| steps[at].edge.resolution)
                .max()
                .unwrap_or(step.edge.resolution),
            how: if step.edge.is_dispatch { "override" } else { how(&step.edge) },
            depth: step.depth,
            from: before(step).name,
            unit: unit.map(UnitRow::from),
            repeated: step.repeated,
            test: unit.is_some_and(|unit| unit.is_test()),
            indent: if is_tree { branches.collect() } else { format!("{:>3}  ", step.depth) },
        })
    });
    let ways = shown.iter().flat_map(|&at| {
        std::iter::successors(Some(at), |&at| steps[at].parent).take(if is_tree { 1 } else { usize::MAX })
    });
    let arrows = ways.map(|at| &steps[at]).map(|step| {
        let (near, far, resolution) = (before(step), vertex_of(&step.node), step.edge.resolution);
        if direction == Direction::Callees {
            Arrow { from: near, to: far, resolution }
        } else {
            Arrow { from: far, to: near, resolution }
        }
    });
    let drawing = Drawing::new(output.format, arrows);
    Ok(Listing::new(order.len(), rows.collect::<Result<_>>()?).with(if order.is_empty() {
        drawing
    } else {
        drawing.under(&vertex_of(start))
    }))
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Way {
    #[value(alias = "down")]
    Callees,
    #[value(alias = "up")]
    Callers,
}

#[derive(Args, Debug)]
pub struct TreeRequest {
    #[command(flatten)]
    target: Target,
    /// What it calls, or what calls it
    #[arg(long, value_enum, default_value = "callees")]
    direction: Way,
    /// Short for --direction callers
    #[arg(long, visible_alias = "up")]
    callers: bool,
    /// How many calls deep; 0 for no limit
    #[arg(long, value_name = "N", default_value_t = 3)]
    depth: u32,
    /// Follow ambiguous calls to each candidate, and functions used as values
    #[arg(long)]
    guesses: bool,
    /// Leave out what is not in the code
    #[arg(long)]
    resolved_only: bool,
    #[command(flatten)]
    output: Output,
}

fn unlimited(depth: u32) -> u32 {
    if depth == 0 { u32::MAX } else { depth }
}

impl TreeRequest {
    pub fn run(self, context: &Context) -> Result<Listing<Row, Drawing>> {
        context.with_graph(&self.output.selection, |graph| {
            let direction =
                if self.callers || self.direction == Way::Callers { Direction::Callers } else { Direction::Callees };
            let nodes = self.target.nodes(context, graph)?;
            let reach = Reach {
                direction,
                ambiguous: self.guesses,
                references: self.guesses || direction == Direction::Callers,
                outside: !self.resolved_only,
            };
            let steps = graph.walk(&nodes, reach, unlimited(self.depth), |_| false)?;
            let mut listing =
                listing(context, &self.output, &nodes[0], direction, &steps, &walk::in_tree_order(&steps), true)?;
            listing.remarks.extend(self.target.doubt(graph, &nodes).filter(|_| steps.is_empty()));
            if steps.iter().any(|step| step.depth == self.depth && matches!(step.node, Node::Unit(_)) && !step.repeated)
            {
                listing.remarks.push(format!("The tree stops at depth {}; --depth N goes further.", self.depth));
            }
            Ok(listing)
        })
    }
}

#[derive(Args, Debug)]
pub struct PathRequest {
    /// The function to start from
    #[arg(value_name = "UNIT")]
    from: String,
    /// The function to reach, or a name from a library
    #[arg(value_name = "UNIT")]
    to: String,
    /// How many calls the path may have; 0 for no limit
    #[arg(long, value_name = "N", default_value_t = 0)]
    depth: u32,
    #[command(flatten)]
    output: Output,
}

impl PathRequest {
    pub fn run(self, context: &Context) -> Result<Listing<Row, Drawing>> {
        context.with_graph(&self.output.selection, |graph| {
            let (from, target) = (Target::one(&self.from).defined(context, graph)?[0], Target::one(&self.to));
            let to = target.nodes(context, graph)?;
            let steps = graph.path(from, &to[0], unlimited(self.depth))?;
            let mut listing = listing(
                context,
                &self.output,
                &Node::Unit(from),
                Direction::Callees,
                &steps,
                &Vec::from_iter(0..steps.len()),
                true,
            )?;
            if steps.is_empty() && matches!(to[0], Node::Outside(_)) && graph.outside_callers(&self.to)?.is_empty() {
                listing.remarks.extend(target.doubt(graph, &to));
            } else if steps.is_empty() {
                listing.remarks.push(format!(
                    "No chain of calls from {} was found; one through a pointer or by reflection would not be seen.",
                    vertex(from).name
                ));
            }
            Ok(listing)
        })
    }
}

#[derive(Args, Debug)]
pub struct ImpactRequest {
    #[command(flatten)]
    target: Target,
    /// How many calls back; 0 for no limit
    #[arg(long, value_name = "N", default_value_t = 0)]
    depth: u32,
    /// Also follow ambiguous calls
    #[arg(long)]
    guesses: bool,
    #[command(flatten)]
    output: Output,
}

impl ImpactRequest {
    /// Each function that leads to the target, nearest first.
    pub fn run(self, context: &Context, only_tests: bool) -> Result<Listing<Row, Drawing>> {
        context.with_graph(&self.output.selection, |graph| {
            let nodes = self.target.nodes(context, graph)?;
            let reach =
                Reach { direction: Direction::Callers, ambiguous: self.guesses, references: true, outside: false };
            let steps = graph.walk(&nodes, reach, unlimited(self.depth), |_| false)?;
            let is_wanted = |step: &Step| !step.repeated && (!only_tests || step.edge.caller.is_test());
            let order: Vec<usize> = (0..steps.len()).filter(|&at| is_wanted(&steps[at])).collect();
            let mut listing = listing(context, &self.output, &nodes[0], Direction::Callers, &steps, &order, false)?;
            listing.remarks.extend(self.target.doubt(graph, &nodes).filter(|_| steps.is_empty()));
            Ok(listing)
        })
    }
}

impl Rows for Row {
    const NOUN: &'static str = "function";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.number();
            page.put(Look::Faint, &row.indent)
                .put(if row.unit.is_some() { Look::Name } else { Look::Plain }, &row.qualified)
                .plain("  ")
                .place(&row.path, row.line);
            let notes = [
                (row.resolution != Resolution::Exact, row.resolution.name()),
                (row.how != "call", row.how),
                (row.test, "test"),
                (row.repeated, "shown elsewhere"),
            ];
            page.line(
                look(row.resolution),
                notes.iter().filter(|(holds, _)| *holds).map(|(_, note)| format!("  {note}")).collect::<String>(),
            );
        }
    }
}
