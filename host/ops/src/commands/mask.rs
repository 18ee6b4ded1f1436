use super::model::MaskFlags;
use crate::listing::{Heading, Listing, Narrowing, Rows, UnitRow};
use crate::{Context, Page, Result};
use clap::Args;
use inquest_analysis::excerpt;
use inquest_sandbox::Replacement;
use serde::Serialize;

#[derive(Args, Debug)]
#[command(after_help = "With no masking flag, comments, strings and identifiers are masked.")]
pub struct Request {
    /// `NAME`, `Class::name`, `Class.name`, `FILE@NAME`, `FILE:LINE`, or a whole `FILE`
    #[arg(value_name = "UNIT", required = true)]
    units: Vec<String>,
    #[command(flatten)]
    narrowing: Narrowing,
    #[command(flatten)]
    masks: MaskFlags,
}

#[derive(Serialize)]
pub struct Row {
    #[serde(flatten)]
    unit: UnitRow,
    text: String,
}

#[derive(Serialize)]
pub struct Key {
    mapping: Vec<Replacement>,
}

impl Heading for Key {}

impl Request {
    pub fn run(self, context: &Context) -> Result<Listing<Row, Key>> {
        let index = context.index()?;
        let filter = self.narrowing.filter(context, &index)?;
        let graph = context.graph(context.corpus(&index, &filter))?;
        let (units, asked) = (context.units(graph.corpus, &self.units)?, self.masks.masking(context));
        let masking = if self.masks.is_asked() { asked } else { asked.with_all() };
        let shown = excerpt::show(context.sandbox()?, &graph, &units, &masking)?;
        let rows = units.iter().zip(shown.excerpts).map(|(&unit, excerpt)| {
            let lines: Vec<String> = excerpt.lines.into_iter().map(|(_, line)| line).collect();
            Row { unit: unit.into(), text: lines.join("\n") }
        });
        Ok(Listing::new(units.len(), rows.collect()).with(Key { mapping: shown.mapping }))
    }
}

impl Rows for Row {
    const NOUN: &'static str = "result";

    fn render(rows: &[Self], page: &mut Page) {
        rows.iter().for_each(|row| _ = page.source(row.unit.start_line, &row.text, &[]));
    }
}
