use crate::flags::graph::{GraphOutput, TargetFlags};
use crate::prelude::*;
use clap::ValueEnum;
use inquest_graph::Target;
use inquest_graph::walk::{self, Direction, Node, Reach, Step};
use inquest_results::rows::drawing::Drawing;
use inquest_results::rows::steps::{Layout, StepRow, Walk};

pub const OPERATIONS: &[Operation] = &[
    Operation {
        name: "call-tree",
        about: "Show what a function calls, or what calls it, as a tree",
        policy: Policy::new(Needs::Structure, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Offered),
        handler: &Handler(call_tree),
    },
    Operation {
        name: "call-path",
        about: "Find a shortest chain of calls from one function to another",
        policy: Policy::new(Needs::Structure, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Offered),
        handler: &Handler(call_path),
    },
    Operation {
        name: "impact",
        about: "List everything that leads to a function",
        policy: Policy::new(Needs::Structure, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Offered),
        handler: &Handler(|request, context| leading_to(request, context, |_| true)),
    },
    Operation {
        name: "tests-for",
        about: "List the tests that lead to a function",
        policy: Policy::new(Needs::Structure, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Offered),
        handler: &Handler(|request, context| leading_to(request, context, |step| step.edge.caller.is_test())),
    },
];

type Steps = Listing<StepRow, Drawing>;

fn listing(context: &Context, output: &GraphOutput, walk: Walk, order: &[usize]) -> Result<Steps> {
    Ok(walk.listing(order, output.selection.limit(context, 300), output.notation())?)
}

fn unlimited(depth: u32) -> u32 {
    if depth == 0 { u32::MAX } else { depth }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Way {
    #[value(alias = "down")]
    Callees,
    #[value(alias = "up")]
    Callers,
}

#[derive(Args)]
struct TreeRequest {
    #[command(flatten)]
    target: TargetFlags,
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
    output: GraphOutput,
}

fn call_tree(request: TreeRequest, context: &Context) -> Result<Steps> {
    let code = request.output.selection.open(context)?;
    let graph = code.graph()?;
    let target = request.target.target(context);
    let nodes = target.nodes(&graph)?;
    let goes_up = request.callers || request.direction == Way::Callers;
    let direction = if goes_up { Direction::Callers } else { Direction::Callees };
    let references = request.guesses || goes_up;
    let reach = Reach { direction, ambiguous: request.guesses, references, outside: !request.resolved_only };
    let steps = graph.walk(&nodes, reach, unlimited(request.depth), |_| false)?;

    let tree = Walk { start: &nodes[0], steps: &steps, direction, layout: Layout::Tree };
    let mut listing = listing(context, &request.output, tree, &walk::in_tree_order(&steps))?;
    if steps.is_empty() && nodes[0].unit().is_none() {
        listing.remarks.push(target.unknown(&graph).to_string());
    }
    if steps.iter().any(|step| step.depth == request.depth && step.node.unit().is_some() && !step.repeated) {
        listing.remarks.push(format!("The tree stops at depth {}; --depth N goes further.", request.depth));
    }
    Ok(listing)
}

#[derive(Args)]
struct PathRequest {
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
    output: GraphOutput,
}

fn call_path(request: PathRequest, context: &Context) -> Result<Steps> {
    let code = request.output.selection.open(context)?;
    let graph = code.graph()?;
    let from = Target::one(&request.from, context.options.casing()).defined(&graph)?;
    let target = Target::one(&request.to, context.options.casing());
    let to = &target.nodes(&graph)?[0];
    let steps = graph.path(from, to, unlimited(request.depth))?;

    let path = Walk { start: &Node::Unit(from), steps: &steps, direction: Direction::Callees, layout: Layout::Tree };
    let mut listing = listing(context, &request.output, path, &Vec::from_iter(0..steps.len()))?;
    if steps.is_empty() && to.unit().is_none() && graph.outside_callers(&request.to)?.is_empty() {
        listing.remarks.push(target.unknown(&graph).to_string());
    } else if steps.is_empty() {
        listing.remarks.push(format!(
            "No chain of calls from {} was found; one through a pointer or by reflection would not be seen.",
            from.qualified()
        ));
    }
    Ok(listing)
}

#[derive(Args)]
struct ImpactRequest {
    #[command(flatten)]
    target: TargetFlags,
    /// How many calls back; 0 for no limit
    #[arg(long, value_name = "N", default_value_t = 0)]
    depth: u32,
    /// Also follow ambiguous calls
    #[arg(long)]
    guesses: bool,
    #[command(flatten)]
    output: GraphOutput,
}

/// Each function that leads to the target, nearest first.
fn leading_to(request: ImpactRequest, context: &Context, is_wanted: fn(&Step) -> bool) -> Result<Steps> {
    let code = request.output.selection.open(context)?;
    let graph = code.graph()?;
    let target = request.target.target(context);
    let nodes = target.nodes(&graph)?;
    let reach = Reach { direction: Direction::Callers, ambiguous: request.guesses, references: true, outside: false };
    let steps = graph.walk(&nodes, reach, unlimited(request.depth), |_| false)?;

    let order: Vec<_> = (0..steps.len()).filter(|&at| !steps[at].repeated && is_wanted(&steps[at])).collect();
    let list = Walk { start: &nodes[0], steps: &steps, direction: Direction::Callers, layout: Layout::List };
    let mut listing = listing(context, &request.output, list, &order)?;
    if steps.is_empty() && nodes[0].unit().is_none() {
        listing.remarks.push(target.unknown(&graph).to_string());
    }
    Ok(listing)
}
