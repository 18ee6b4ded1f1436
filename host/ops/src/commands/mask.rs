use crate::flags::MaskFlags;
use crate::prelude::*;
use inquest_analysis::excerpt;
use inquest_sandbox::Replacement;
use inquest_search::naming;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "mask",
    about: "Print a function as a model would see it under masking",
    policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

#[derive(Args)]
#[command(after_help = "With no masking flag, comments, strings and identifiers are masked.")]
struct Request {
    /// `NAME`, `Class::name`, `Class.name`, `FILE@NAME`, `FILE:LINE`, or a whole `FILE`
    #[arg(value_name = "UNIT", required = true)]
    units: Vec<String>,
    #[command(flatten)]
    narrowing: Narrowing,
    #[command(flatten)]
    masks: MaskFlags,
}

#[derive(Serialize)]
struct Row {
    #[serde(flatten)]
    unit: UnitRow,
    text: String,
}

#[derive(Serialize)]
struct Key {
    mapping: Vec<Replacement>,
}

impl Heading for Key {}

fn run(request: Request, context: &Context) -> Result<Listing<Row, Key>> {
    let code = request.narrowing.open(context)?;
    let units = naming::units(code.corpus(), &request.units, context.options.casing())?;
    let mut masking = request.masks.masking(context);
    if !request.masks.is_asked(context) {
        masking = masking.with_all();
    }
    let shown = excerpt::show(context.sandbox()?, &code.graph()?, &units, &masking)?;
    let rows = units.iter().zip(shown.excerpts).map(|(&unit, excerpt)| {
        let lines: Vec<String> = excerpt.lines.into_iter().map(|(_, line)| line).collect();
        Row { unit: unit.into(), text: lines.join("\n") }
    });
    Ok(Listing::whole(rows.collect()).with(Key { mapping: shown.mapping }))
}

impl Rows for Row {
    const NOUN: &'static str = "result";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.source(row.unit.start_line, &row.text, &[]);
        }
    }
}
