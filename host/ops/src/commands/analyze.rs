use crate::flags::model::ExplainFlags;
use crate::prelude::*;
use inquest_analysis::consultation::ModelUse;
use inquest_search::naming;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "analyze",
    about: "Have the language model explain functions",
    policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

#[derive(Args)]
struct Request {
    /// `NAME`, `Class::name`, `Class.name`, `FILE@NAME`, `FILE:LINE`, or a whole `FILE`
    #[arg(value_name = "UNIT", required = true)]
    units: Vec<String>,
    /// Show the model all of the units in one prompt
    #[arg(long)]
    together: bool,
    #[command(flatten)]
    explaining: ExplainFlags,
    #[command(flatten)]
    narrowing: Narrowing,
}

#[derive(Serialize)]
struct Row {
    #[serde(flatten)]
    unit: UnitRow,
    /// The other units in the same prompt.
    with: Vec<UnitRow>,
    /// The model's own words; none without a model.
    explanation: Option<String>,
    #[serde(skip)]
    shown_early: bool,
}

fn run(request: Request, context: &Context) -> Result<Listing<Row, ModelUse>> {
    let flags = &request.explaining;
    let code = request.narrowing.open(context)?;
    let graph = code.graph()?;
    let named = naming::units(code.corpus(), &request.units, context.options.casing())?;
    let model = flags.model.consult(context)?;
    model.require_model("`analyze`")?;
    let question = flags.question(context)?;
    // A placeholder may come in several pieces, so names are restored only in the whole.
    let shown_early = context.door.shows_early && !model.options.restore_names && model.model_name().is_some();
    let early = |write: &dyn Fn(&mut Page)| {
        if shown_early {
            context.console.show(write);
        }
    };
    let mut stream = |words: &str| {
        early(&|page| {
            page.verbatim(words);
        })
    };

    let mut rows = Vec::new();
    for group in named.chunks(if request.together { named.len() } else { 1 }) {
        let units = model.with_callees(&graph, group, flags.with_callees)?;
        let shown = model.show(&graph, &units)?;
        let with = units[1..].iter().map(|&unit| unit.into()).collect();
        let row = Row { unit: units[0].into(), with, explanation: None, shown_early };
        early(&|page| row.heading(page));
        let explanation = model.explain(&shown, question.as_deref(), flags.max_tokens, &mut stream);
        stream("\n");
        rows.push(Row { explanation: explanation?, ..row });
    }
    let caution = if model.model_name().is_some() { "These are the model's words, unchecked. " } else { "" };
    Ok(Listing::whole(rows).remark([format!("{caution}{}", model.remark())]).with(model.model_use()))
}

impl Row {
    fn heading(&self, page: &mut Page) {
        self.unit.heading(page);
        for unit in &self.with {
            unit.heading(page.put(Look::Faint, "  with "));
        }
    }
}

impl Rows for Row {
    const NOUN: &'static str = "function";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows.iter().filter(|row| !row.shown_early) {
            row.heading(page);
            if let Some(text) = &row.explanation {
                page.verbatim(text).end();
            }
        }
    }
}
