use crate::prelude::*;
use inquest_index::UnitRef;
use inquest_search::naming::NameFilter;
use inquest_syntax::UnitKind;

pub const OPERATIONS: &[Operation] = &[
    Operation {
        name: "functions",
        about: "List functions and methods",
        policy: Policy::new(Needs::Structure, Writes::Nothing, Callers::Anyone, Spans::Several, IfMasked::Offered),
        handler: &Handler(|request, context| list(request, context, UnitKind::is_function)),
    },
    Operation {
        name: "classes",
        about: "List classes, structs, interfaces and enums",
        policy: Policy::new(Needs::Structure, Writes::Nothing, Callers::Anyone, Spans::Several, IfMasked::Offered),
        handler: &Handler(|request, context| list(request, context, UnitKind::is_class)),
    },
];

#[derive(Args)]
struct Request {
    /// Only names that hold this text; with `*`, names that it matches whole
    filter: Option<String>,
    #[command(flatten)]
    selection: Selection,
}

fn list(request: Request, context: &Context, is_listed: impl Fn(UnitKind) -> bool) -> Result<Listing<UnitRow>> {
    let code = request.selection.open(context)?;
    // `Class.name` and `Class::name` are one name.
    let text = request.filter.map(|name| name.replace("::", "."));
    let name = NameFilter::new(text.as_deref(), context.options.casing())?;
    let is_wanted =
        |&unit: &UnitRef| is_listed(unit.kind()) && code.filter.admits_within_file(unit) && name.admits_unit(unit);
    let files = code.index.files_by_path().into_iter().filter(|&file| code.filter.admits_file(file));
    let units = files.flat_map(|file| file.units()).filter(is_wanted).collect();
    Ok(Listing::of(units, request.selection.limit(context, 200), UnitRow::from))
}
