use crate::listing::{Listing, Rows, Selection, UnitRow, rounded};
use crate::page::count;
use crate::{Context, Look, Page, Result};
use clap::Args;
use clap::builder::PossibleValuesParser;
use inquest_graph::shape::dupes::{self, Likeness};
use serde::Serialize;

const MEMBERS_SHOWN: usize = 8;

#[derive(Args, Debug)]
pub struct Request {
    /// Only these kinds of copy
    #[arg(long, value_delimiter = ',', value_parser = PossibleValuesParser::new(Likeness::ALL.map(Likeness::name)))]
    kind: Vec<String>,
    /// Leave out shorter functions
    #[arg(long, value_name = "N", default_value_t = 5)]
    min_lines: u32,
    /// How alike near copies must be, from 0.5 to 1
    #[arg(long, value_name = "SHARE", default_value_t = 0.7, value_parser = parse_threshold)]
    threshold: f32,
    #[command(flatten)]
    selection: Selection,
}

fn parse_threshold(text: &str) -> Result<f32, String> {
    text.parse().ok().filter(|share| (0.5..=1.0).contains(share)).ok_or_else(|| "give a number from 0.5 to 1".into())
}

#[derive(Serialize)]
pub struct Row {
    kind: Likeness,
    similarity: f32,
    members: Vec<UnitRow>,
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Listing<Row>> {
        let index = context.index()?;
        let filter = self.selection.filter(context, &index)?;
        let mut groups = dupes::find(context.corpus(&index, &filter), self.min_lines, self.threshold)?;
        groups.retain(|group| self.kind.is_empty() || self.kind.iter().any(|kind| kind == group.likeness.name()));
        let tally = groups
            .chunk_by(|a, b| a.likeness == b.likeness)
            .map(|same| format!("{} {}", count(same.len(), ""), same[0].likeness.name()));
        let tally = tally.collect::<Vec<_>>().join(", ");
        let mut listing = Listing::of(groups, self.selection.limit(context, 40), |group| Row {
            kind: group.likeness,
            similarity: rounded(group.similarity),
            members: group.members.into_iter().map(UnitRow::from).collect(),
        });
        listing.remarks.extend((listing.total > listing.results.len()).then(|| format!("By --kind: {tally}.")));
        Ok(listing)
    }
}

impl Rows for Row {
    const NOUN: &'static str = "group";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            let size = row.members.len();
            page.line(
                Look::Heading,
                match row.kind {
                    Likeness::Files => format!("{size} identical files"),
                    Likeness::Identical => format!("{size} identical functions"),
                    Likeness::Renamed => format!("{size} functions the same but for names and literals"),
                    Likeness::Near => format!("Near copies, {:.0}% alike in form", row.similarity * 100.0),
                },
            );
            row.members.iter().take(MEMBERS_SHOWN).for_each(|unit| unit.heading(page.plain("  ")));
            if size > MEMBERS_SHOWN {
                page.line(Look::Faint, format!("  and {} more, which --json lists", size - MEMBERS_SHOWN));
            }
        }
    }
}
