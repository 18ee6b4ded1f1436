use crate::listing::{Listing, Rows, Selection, UnitRow};
use crate::{Context, Page, Result};
use clap::Args;
use inquest_graph::shape::pattern::{self, Shape};
use serde::Serialize;

pub const SYNTAX: &str = "\
A pattern is [MODIFIER...] KIND NAME [(PARAMETERS)] [-> RESULT], where * stands for anything.
Any language's word for a kind serves for all:
  fn, def, func, function; method; macro; class; struct; interface, trait; enum; type

  async fn *(*) -> Result     any parameters
  def on_*(event, ...)        a first parameter that holds `event`, and any more
  static fn *(*, *)           exactly two
  class *Service extends Base*";

#[derive(Args, Debug)]
pub struct Request {
    /// The shape of a heading
    #[arg(required = true)]
    pattern: Vec<String>,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
pub struct Row {
    #[serde(flatten)]
    unit: UnitRow,
    signature: String,
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Listing<Row>> {
        let (shape, index) = (Shape::parse(&self.pattern.join(" "), context.options.case_sensitive)?, context.index()?);
        let filter = self.selection.filter(context, &index)?;
        let found = pattern::find(context.corpus(&index, &filter), &shape)?;
        Ok(Listing::of(found, self.selection.limit(context, 200), |(unit, signature)| Row {
            unit: unit.into(),
            signature,
        }))
    }
}

impl Rows for Row {
    const NOUN: &'static str = "definition";

    fn render(rows: &[Self], page: &mut Page) {
        rows.iter().for_each(|row| {
            _ = page.number().place(&row.unit.path, row.unit.start_line).plain("  ").code(&row.signature, &[])
        });
    }
}
