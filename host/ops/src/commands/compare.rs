use crate::prelude::*;
use clap::builder::PossibleValuesParser;
use inquest_console::number;
use inquest_graph::shape::compare::{self, Change};
use inquest_search::Corpus;
use std::collections::BTreeMap;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "compare",
    about: "Report the functions that differ between two indexes",
    policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Named, IfMasked::Refused),
    handler: &Handler(run),
}];

#[derive(Args)]
struct Request {
    /// The older index, or the first party's: a name or a folder
    old: String,
    /// The newer, or the second party's
    new: String,
    /// Only these changes. By default, all but `unchanged`
    #[arg(long, value_delimiter = ',', value_parser = PossibleValuesParser::new(Change::ALL.map(Change::name)))]
    change: Vec<String>,
    /// Also list accessors and generated code
    #[arg(long)]
    boilerplate: bool,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
struct Row {
    change: Change,
    /// The function as it is now, or as it was if removed.
    #[serde(flatten)]
    unit: UnitRow,
    old: Option<UnitRow>,
    new: Option<UnitRow>,
    /// Of the two's tokens; and of them with names and literals left out.
    similarity: Option<f32>,
    form_similarity: Option<f32>,
}

#[derive(Serialize)]
struct Totals {
    counts: BTreeMap<Change, usize>,
    boilerplate: usize,
}

fn run(request: Request, context: &Context) -> Result<Listing<Row, Totals>> {
    let old = context.indexes().named(&request.old)?;
    let new = request.selection.narrowing.narrow(context, context.indexes().named(&request.new)?)?;
    let mut pairs = compare::compare(Corpus { index: &old, ..new.corpus() }, new.corpus())?;
    let with_boilerplate = pairs.len();
    pairs.retain(|pair| request.boilerplate || !pair.is_boilerplate);
    let boilerplate = with_boilerplate - pairs.len();
    let counts = Change::ALL.map(|change| (change, pairs.iter().filter(|pair| pair.change == change).count()));

    pairs.retain(|pair| match request.change.as_slice() {
        [] => pair.change != Change::Unchanged,
        asked => asked.iter().any(|name| name == pair.change.name()),
    });
    let rows = pairs.iter().take(request.selection.limit(context, 200)).filter_map(|pair| {
        Some(Row {
            change: pair.change,
            unit: pair.new.or(pair.old)?.into(),
            old: pair.old.map(Into::into),
            new: pair.new.map(Into::into),
            similarity: pair.similarity.map(|(wording, _)| rounded(wording)),
            form_similarity: pair.similarity.map(|(_, form)| rounded(form)),
        })
    });
    let remark = format!("Left out: {} or generated; --boilerplate lists them.", count(boilerplate, "accessor"));
    let listing = Listing::new(pairs.len(), rows.collect()).remark((boilerplate > 0).then_some(remark));
    Ok(listing.with(Totals { counts: counts.into(), boilerplate }))
}

impl Heading for Totals {
    const IS_FOREIGN: bool = true;

    fn render(&self, page: &mut Page) {
        let each: Vec<_> =
            self.counts.iter().map(|(change, it)| format!("{} {}", number(*it), change.name())).collect();
        page.line(Look::Heading, format!("Functions: {}", each.join(", ")));
    }
}

impl Rows for Row {
    const NOUN: &'static str = "difference";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            let mut note = String::new();
            if let (Some(old), Change::Renamed | Change::Moved) = (&row.old, row.change) {
                note += &format!("  was {} at {}:{}", old.qualified, old.path, old.start_line);
            }
            match row.similarity.zip(row.form_similarity) {
                None | Some((1.0.., _)) => {}
                Some((_, 1.0)) => note += "  only names or literals differ",
                Some((..0.5, form)) if row.change == Change::Renamed => {
                    note += &format!("  {:.0}% alike", form * 100.0)
                }
                Some((wording, _)) => note += &format!("  {:.0}% alike", wording * 100.0),
            }
            row.unit.put(page.plain(format!("{:10}", row.change.name()))).line(Look::Faint, note);
        }
    }
}
