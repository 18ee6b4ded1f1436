use crate::prelude::*;
use inquest_graph::shape::pattern::{self, Shape};

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "pattern",
    about: "Find definitions by the shape of their heading",
    policy: Policy::new(Needs::Structure, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

const SYNTAX: &str = "\
A pattern is [MODIFIER...] KIND NAME [(PARAMETERS)] [-> RESULT], where * stands for anything.
Any language's word for a kind serves for all:
  fn, def, func, function; method; macro; class; struct; interface, trait; enum; type

  async fn *(*) -> Result     any parameters
  def on_*(event, ...)        a first parameter that holds `event`, and any more
  static fn *(*, *)           exactly two
  class *Service extends Base*";

#[derive(Args)]
#[command(after_help = SYNTAX)]
struct Request {
    /// The shape of a heading
    #[arg(required = true)]
    pattern: Vec<String>,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
struct Row {
    #[serde(flatten)]
    unit: UnitRow,
    signature: String,
}

fn run(request: Request, context: &Context) -> Result<Listing<Row>> {
    let shape = Shape::parse(&request.pattern.join(" "), context.options.casing())?;
    let code = request.selection.open(context)?;
    let found = pattern::find(code.corpus(), &shape)?;
    let limit = request.selection.limit(context, 200);
    Ok(Listing::of(found, limit, |(unit, signature)| Row { unit: unit.into(), signature }))
}

impl Rows for Row {
    const NOUN: &'static str = "definition";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.number().place(&row.unit.path, row.unit.start_line).plain("  ").code(&row.signature, &[]);
        }
    }
}
