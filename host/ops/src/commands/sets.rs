//! Sets of units that the analyst has saved under a name.

use crate::listing::{Listing, Rows, UnitRow};
use crate::page::count;
use crate::recorded::now;
use crate::{Context, Error, Look, Page, Report, Result, anchors};
use clap::Subcommand;
use inquest_case::{Case, SavedSet, Table};
use inquest_search::Filter;
use serde::Serialize;

const LOST_NAMED: usize = 5;

#[derive(Subcommand, Debug)]
pub enum Operation {
    /// Save units under a name
    Save {
        /// What to call the set
        name: String,
        /// Its members
        #[arg(value_name = "UNIT", required = true)]
        units: Vec<String>,
        /// Replace a set of that name
        #[arg(long)]
        force: bool,
    },
    /// List the saved sets
    List,
    /// List a saved set's units, where they are now
    Show {
        /// The set
        name: String,
    },
    /// Remove a saved set
    Remove {
        /// The set
        name: String,
    },
}

#[derive(Serialize)]
pub struct Row {
    name: String,
    units: usize,
    time: String,
}

fn number_of(sets: &Table<SavedSet>, name: &str) -> Result<u64> {
    let found = sets.iter().find(|(_, set)| set.name == name).map(|(number, _)| *number);
    found.ok_or_else(|| Error::Usage(format!("no set is saved as `{name}`; `sets list` gives their names")))
}

fn listing(sets: Vec<SavedSet>, remark: Option<&str>) -> Box<dyn Report> {
    let row = |set: SavedSet| Row { name: set.name, units: set.members.len(), time: set.time };
    Box::new(Listing { remarks: Vec::from_iter(remark.map(str::to_owned)), ..Listing::of(sets, usize::MAX, row) })
}

impl Operation {
    pub fn run(self, context: &Context) -> Result<Box<dyn Report>> {
        let (index, open) = (context.index()?, Filter::default());
        match self {
            Self::List => Ok(listing(context.case()?.table()?.into_values().collect(), None)),
            Self::Save { name, units, force } => {
                let mut units = context.units(context.corpus(&index, &open), &units)?;
                let mut seen = std::collections::HashSet::new();
                units.retain(|unit| seen.insert(unit.id));
                let set = SavedSet { time: now(), name, members: units.into_iter().map(anchors::quick).collect() };
                context.own_case("sets save")?.change(|sets: &mut Table<SavedSet>| {
                    match number_of(sets, &set.name) {
                        Ok(number) if force => _ = sets.insert(number, set.clone()),
                        Ok(_) => {
                            return Err(Error::Usage(format!(
                                "a set is saved as `{}` already; --force replaces it",
                                set.name
                            )));
                        }
                        Err(_) => _ = Case::add(sets, set.clone()),
                    }
                    Ok(listing(vec![set], Some("Saved.")))
                })
            }
            Self::Remove { name } => context.own_case("sets remove")?.change(|sets: &mut Table<SavedSet>| {
                Ok(listing(Vec::from_iter(sets.remove(&number_of(sets, &name)?)), Some("Removed.")))
            }),
            Self::Show { name } => {
                let (sets, mut units, mut lost) = (context.case()?.table::<SavedSet>()?, Vec::new(), Vec::new());
                for anchor in &sets[&number_of(&sets, &name)?].members {
                    match anchors::find(&index, anchor)? {
                        Some(unit) => units.push(unit),
                        None => lost.push(format!("{}@{}", anchor.path, anchor.qualified)),
                    }
                }
                if !lost.is_empty() {
                    let first = lost[..lost.len().min(LOST_NAMED)].join(", ");
                    context.console.warn(&format!(
                        "{} of `{name}` can no longer be found, such as {first}",
                        count(lost.len(), "unit")
                    ));
                }
                Ok(Box::new(Listing::of(units, usize::MAX, UnitRow::from)))
            }
        }
    }
}

impl Rows for Row {
    const NOUN: &'static str = "saved set";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.put(Look::Name, &row.name).line(Look::Faint, format!("  {}, {}", count(row.units, "unit"), row.time));
        }
    }
}
