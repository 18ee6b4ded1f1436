use crate::flags::graph::{GraphOutput, TargetFlags};
use crate::prelude::*;
use inquest_graph::walk::Direction;
use inquest_results::rows::calls::{self, CallRow};
use inquest_results::rows::drawing::Drawing;

pub const OPERATIONS: &[Operation] = &[
    Operation {
        name: "callers",
        about: "List the calls to a function, or to a name from a library",
        policy: Policy::new(Needs::Structure, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Offered),
        handler: &Handler(|request, context| list(request, context, Direction::Callers)),
    },
    Operation {
        name: "callees",
        about: "List the calls that a function makes",
        policy: Policy::new(Needs::Structure, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Offered),
        handler: &Handler(|request, context| list(request, context, Direction::Callees)),
    },
];

#[derive(Args)]
struct Request {
    #[command(flatten)]
    target: TargetFlags,
    /// Also where a function is passed or stored instead of called
    #[arg(long)]
    references: bool,
    #[command(flatten)]
    output: GraphOutput,
}

fn list(request: Request, context: &Context, direction: Direction) -> Result<Listing<CallRow, Drawing>> {
    let code = request.output.selection.open(context)?;
    let graph = code.graph()?;
    let target = request.target.target(context);
    let mut found = target.calls(&graph, direction)?;
    let with_references = found.edges.len();
    found.edges.retain(|edge| request.references || !edge.is_reference());

    let limit = request.output.selection.limit(context, 200);
    let mut listing = calls::listing(&graph, &found, direction, limit, request.output.notation())?;
    if let left_out @ 1.. = with_references - found.edges.len() {
        listing.remarks.push(format!("Left out: {} as a value; --references lists them.", count(left_out, "use")));
    }
    if found.edges.is_empty() && found.units.is_empty() {
        listing.remarks.push(target.unknown(&graph).to_string());
    }
    Ok(listing)
}
