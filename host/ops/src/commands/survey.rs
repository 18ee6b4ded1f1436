use crate::flags::graph::GraphOutput;
use crate::prelude::*;
use inquest_graph::Resolution;
use inquest_results::rows::drawing::{Drawing, arrow, vertex};
use inquest_syntax::UnitFlags;

pub const OPERATIONS: &[Operation] = &[
    Operation {
        name: "cycles",
        about: "List functions that call one another, or themselves",
        policy: Policy::new(Needs::Structure, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
        handler: &Handler(cycles),
    },
    Operation {
        name: "entry-points",
        about: "List where running the code begins",
        policy: Policy::new(Needs::Structure, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
        handler: &Handler(entry_points),
    },
    Operation {
        name: "hotspots",
        about: "List the most called functions",
        policy: Policy::new(Needs::Structure, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
        handler: &Handler(hotspots),
    },
    Operation {
        name: "unreferenced",
        about: "List functions that nothing calls or mentions",
        policy: Policy::new(Needs::Structure, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
        handler: &Handler(unreferenced),
    },
];

const MEMBERS_SHOWN: usize = 12;

#[derive(Serialize)]
struct Row {
    #[serde(flatten)]
    unit: UnitRow,
    #[serde(flatten)]
    facts: Facts,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Facts {
    /// `declared` says that the language or a framework calls it. `reach` counts the functions that it leads to.
    EntryPoint {
        declared: bool,
        reach: usize,
    },
    Hotspot {
        callers: usize,
        callees: usize,
    },
    /// `doubt` says why it may be in use all the same.
    Unreferenced {
        doubt: Option<&'static str>,
    },
}

fn entry_points(selection: Selection, context: &Context) -> Result<Listing<Row>> {
    let code = selection.open(context)?;
    let roots = code.graph()?.whole()?.roots()?;
    Ok(Listing::of(roots, selection.limit(context, 40), |root| Row {
        unit: root.unit.into(),
        facts: Facts::EntryPoint { declared: root.is_declared, reach: root.reach },
    }))
}

fn hotspots(selection: Selection, context: &Context) -> Result<Listing<Row>> {
    let code = selection.open(context)?;
    let hotspots = code.graph()?.whole()?.hotspots();
    let listing = Listing::of(hotspots, selection.ranked_limit(20), |hotspot| Row {
        unit: hotspot.unit.into(),
        facts: Facts::Hotspot { callers: hotspot.callers, callees: hotspot.callees },
    });
    Ok(listing.ranked())
}

fn unreferenced(selection: Selection, context: &Context) -> Result<Listing<Row>> {
    let code = selection.open(context)?;
    let functions = code.graph()?.whole()?.unreferenced()?;
    Ok(Listing::of(functions, selection.limit(context, 200), |(unit, may_override)| {
        let doubt = if may_override {
            Some("its class has a base from a library, which may call it")
        } else {
            (!unit.flags().has(UnitFlags::FILE_LOCAL)).then_some("other code may call it")
        };
        Row { unit: unit.into(), facts: Facts::Unreferenced { doubt } }
    }))
}

impl Rows for Row {
    const NOUN: &'static str = "function";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            let note = match row.facts {
                Facts::EntryPoint { declared, reach } => {
                    let why = if declared { "entry point" } else { "no caller outside tests" };
                    format!("{why}; leads to {}", count(reach, "function"))
                }
                Facts::Hotspot { callers, callees } => {
                    format!("{}, {}", count(callers, "caller"), count(callees, "callee"))
                }
                Facts::Unreferenced { doubt } => doubt.unwrap_or("private").to_owned(),
            };
            row.unit.put(page.number()).line(Look::Faint, format!("  {note}"));
        }
    }
}

#[derive(Serialize)]
struct Cycle {
    size: usize,
    /// Of its least sure call.
    resolution: Resolution,
    members: Vec<UnitRow>,
}

fn cycles(output: GraphOutput, context: &Context) -> Result<Listing<Cycle, Drawing>> {
    let code = output.selection.open(context)?;
    let cycles = code.graph()?.whole()?.cycles();
    let limit = output.selection.limit(context, 50);
    let arrows =
        cycles.iter().take(limit).flatten().flat_map(|(from, calls)| {
            calls.iter().map(|&(to, resolution)| arrow(vertex(*from), vertex(to), resolution))
        });
    let drawing = Drawing::new(output.notation(), arrows);
    let listing = Listing::of(cycles, limit, |members| {
        let resolutions = members.iter().flat_map(|(_, calls)| calls).map(|(_, resolution)| *resolution);
        Cycle {
            size: members.len(),
            resolution: resolutions.max().unwrap_or(Resolution::Exact),
            members: members.iter().map(|(unit, _)| (*unit).into()).collect(),
        }
    });
    Ok(listing.with(drawing))
}

impl Rows for Cycle {
    const NOUN: &'static str = "cycle";

    fn render(rows: &[Self], page: &mut Page) {
        for cycle in rows {
            let doubt = if cycle.resolution == Resolution::Exact { "" } else { ", by calls that are only likely" };
            let what = match cycle.size {
                1 => "A function that calls itself".into(),
                size => format!("{size} functions that call one another"),
            };
            page.line(Look::Heading, format!("{what}{doubt}"));
            UnitRow::headings(&cycle.members, MEMBERS_SHOWN, page, |unit, page| {
                unit.put(page).end();
            });
        }
    }
}
