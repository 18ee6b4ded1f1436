use crate::flags::NoArguments;
use crate::prelude::*;
use inquest_analysis::notes::anchors;
use inquest_case::SavedSet;
use inquest_console::now;
use inquest_search::naming;
use std::collections::HashSet;

pub const OPERATIONS: &[Operation] = &[
    Operation {
        name: "sets save",
        about: "Save units under a name",
        policy: Policy::new(Needs::Index, Writes::Records, Callers::NoRecipe, Spans::Current, IfMasked::Refused),
        handler: &Handler(save),
    },
    Operation {
        name: "sets list",
        about: "List the saved sets",
        policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
        handler: &Handler(list),
    },
    Operation {
        name: "sets show",
        about: "List a saved set's units, where they are now",
        policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
        handler: &Handler(show),
    },
    Operation {
        name: "sets remove",
        about: "Remove a saved set",
        policy: Policy::new(Needs::Index, Writes::Records, Callers::NoRecipe, Spans::Current, IfMasked::Refused),
        handler: &Handler(remove),
    },
];

const LOST_NAMED: usize = 5;

#[derive(Args)]
struct SaveRequest {
    /// What to call the set
    name: String,
    /// Its members
    #[arg(value_name = "UNIT", required = true)]
    units: Vec<String>,
    /// Replace a set of that name
    #[arg(long)]
    force: bool,
}

#[derive(Args)]
struct NamedSet {
    /// The set
    name: String,
}

#[derive(Serialize)]
struct Row {
    name: String,
    units: usize,
    time: String,
}

fn save(request: SaveRequest, context: &Context) -> Result<Listing<Row>> {
    let code = context.whole_index()?;
    let mut units = naming::units(code.corpus(), &request.units, context.options.casing())?;
    let mut seen = HashSet::new();
    units.retain(|unit| seen.insert(unit.id));
    let set = SavedSet { time: now(), name: request.name, members: units.into_iter().map(anchors::quick).collect() };
    let case = context.indexes().case()?;
    if request.force {
        case.put_set(set.clone())?
    } else {
        case.add_set(set.clone())?
    }
    Ok(Listing::whole(vec![row(set)]).remark(["Saved.".into()]))
}

fn list(_: NoArguments, context: &Context) -> Result<Listing<Row>> {
    Ok(Listing::whole(context.indexes().case()?.table()?.into_values().map(row).collect()))
}

fn show(NamedSet { name }: NamedSet, context: &Context) -> Result<Listing<UnitRow>> {
    let index = context.indexes().current()?;
    let mut units = Vec::new();
    let mut lost = Vec::new();
    for anchor in context.indexes().case()?.set_named(&name)?.members {
        match anchors::find(&index, &anchor)? {
            Some(unit) => units.push(unit.into()),
            None => lost.push(format!("{}@{}", anchor.path, anchor.qualified)),
        }
    }
    if !lost.is_empty() {
        let first = lost[..lost.len().min(LOST_NAMED)].join(", ");
        context
            .console
            .warn(&format!("{} of `{name}` can no longer be found, such as {first}", count(lost.len(), "unit")));
    }
    Ok(Listing::whole(units))
}

fn remove(NamedSet { name }: NamedSet, context: &Context) -> Result<Listing<Row>> {
    Ok(Listing::whole(vec![row(context.indexes().case()?.remove_set(&name)?)]).remark(["Removed.".into()]))
}

fn row(set: SavedSet) -> Row {
    Row { name: set.name, units: set.members.len(), time: set.time }
}

impl Rows for Row {
    const NOUN: &'static str = "saved set";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.put(Look::Name, &row.name).line(Look::Faint, format!("  {}, {}", count(row.units, "unit"), row.time));
        }
    }
}
