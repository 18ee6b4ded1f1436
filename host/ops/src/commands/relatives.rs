use crate::flags::graph::GraphOutput;
use crate::prelude::*;
use inquest_graph::{Family, Relative, Resolution, Target};
use inquest_results::rows::drawing::{Drawing, Vertex, arrow, look, outside, vertex};

pub const OPERATIONS: &[Operation] = &[
    Operation {
        name: "subclasses",
        about: "List what derives from a class",
        policy: Policy::new(Needs::Structure, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
        handler: &Handler(|request, context| list(request, context, Towards::Subclasses)),
    },
    Operation {
        name: "bases",
        about: "List what a class derives from",
        policy: Policy::new(Needs::Structure, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
        handler: &Handler(|request, context| list(request, context, Towards::Bases)),
    },
];

#[derive(Clone, Copy)]
enum Towards {
    Bases,
    Subclasses,
}

#[derive(Args)]
struct Request {
    /// A class; for `subclasses`, also one from a library
    class: String,
    /// How many generations; 0 for no limit
    #[arg(long, value_name = "N", default_value_t = 0)]
    depth: u32,
    #[command(flatten)]
    output: GraphOutput,
}

#[derive(Serialize)]
struct Row {
    name: String,
    qualified: String,
    /// None for a base that is not in the code.
    path: Option<String>,
    kind: Option<&'static str>,
    start_line: Option<u32>,
    end_line: Option<u32>,
    depth: u32,
    resolution: Resolution,
}

fn list(request: Request, context: &Context, towards: Towards) -> Result<Listing<Row, Drawing>> {
    let code = request.output.selection.open(context)?;
    let graph = code.graph()?;
    let target = Target::one(&request.class, context.options.casing());
    let Family { class, mut relatives } = match towards {
        Towards::Bases => target.bases(&graph)?,
        Towards::Subclasses => target.subclasses(&graph)?,
    };
    relatives.retain(|relative| request.depth == 0 || relative.depth <= request.depth);

    let mut lineage = vec![class.map_or_else(|| outside(&request.class), vertex)];
    let arrows = relatives.iter().map(|relative| {
        lineage.truncate(relative.depth as usize);
        let near = lineage[lineage.len() - 1].clone();
        lineage.push(vertex_of(relative));
        match towards {
            Towards::Bases => arrow(near, vertex_of(relative), relative.resolution),
            Towards::Subclasses => arrow(vertex_of(relative), near, relative.resolution),
        }
    });
    let drawing = Drawing::new(request.output.notation(), arrows);
    relatives.retain(|relative| relative.unit.is_none_or(|unit| code.filter.admits(unit)));
    let doubt = (class.is_none() && relatives.is_empty()).then(|| target.unknown(&graph).to_string());
    Ok(Listing::of(relatives, request.output.selection.limit(context, 200), row).remark(doubt).with(drawing))
}

fn vertex_of(relative: &Relative) -> Vertex {
    relative.unit.map_or_else(|| outside(&relative.name), vertex)
}

fn row(relative: Relative) -> Row {
    Row {
        qualified: vertex_of(&relative).name,
        name: relative.name,
        path: relative.unit.map(|unit| unit.file().path().to_owned()),
        kind: relative.unit.map(|unit| unit.kind().name()),
        start_line: relative.unit.map(|unit| unit.start_line()),
        end_line: relative.unit.map(|unit| unit.end_line()),
        depth: relative.depth,
        resolution: relative.resolution,
    }
}

impl Rows for Row {
    const NOUN: &'static str = "class";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.number().indent(2 * (row.depth as usize - 1)).put(Look::Name, &row.qualified);
            if let (Some(path), Some(line)) = (&row.path, row.start_line) {
                page.plain("  ").place(path, line);
            }
            if row.resolution != Resolution::Exact {
                page.put(look(row.resolution), format!("  {}", row.resolution.name()));
            }
            page.end();
        }
    }
}
