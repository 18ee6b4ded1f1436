//! `cycles`, `entry-points`, `hotspots` and `unreferenced`: questions about the whole graph.

use super::{Output, vertex};
use crate::drawing::{Arrow, Drawing};
use crate::listing::{Listing, Rows, Selection, UnitRow};
use crate::page::count;
use crate::{Context, Look, Page, Result};
use clap::Args;
use inquest_graph::Resolution;
use inquest_graph::whole::Root;
use serde::Serialize;

const MEMBERS_SHOWN: usize = 12;

#[derive(Args, Debug)]
pub struct Request {
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
pub struct Row<Facts> {
    #[serde(flatten)]
    unit: UnitRow,
    #[serde(flatten)]
    facts: Facts,
}

pub trait Note {
    fn note(&self) -> String;
}

impl<Facts: Note> Rows for Row<Facts> {
    const NOUN: &'static str = "function";

    fn render(rows: &[Self], page: &mut Page) {
        rows.iter()
            .for_each(|row| _ = row.unit.put(page.number()).line(Look::Faint, format!("  {}", row.facts.note())));
    }
}

#[derive(Serialize)]
pub struct Entry {
    /// The language or a framework calls it. Otherwise nothing but tests does.
    declared: bool,
    /// How many functions it leads to, up to 5000.
    reach: usize,
}

impl Note for Entry {
    fn note(&self) -> String {
        format!(
            "{}; leads to {}",
            if self.declared { "entry point" } else { "no caller outside tests" },
            count(self.reach, "function")
        )
    }
}

impl From<Root<'_>> for Row<Entry> {
    fn from(root: Root) -> Self {
        Self { unit: root.unit.into(), facts: Entry { declared: root.is_declared, reach: root.reach } }
    }
}

#[derive(Serialize)]
pub struct Degrees {
    callers: usize,
    callees: usize,
}

impl Note for Degrees {
    fn note(&self) -> String {
        format!("{}, {}", count(self.callers, "caller"), count(self.callees, "callee"))
    }
}

#[derive(Serialize)]
pub struct Doubt {
    /// Why it may be in use all the same.
    doubt: Option<&'static str>,
}

impl Note for Doubt {
    fn note(&self) -> String {
        self.doubt.unwrap_or("private").to_owned()
    }
}

impl Request {
    pub fn entry_points(self, context: &Context) -> Result<Listing<Row<Entry>>> {
        context.with_graph(&self.selection, |graph| {
            Ok(Listing::of(graph.whole()?.roots()?, self.selection.limit(context, 40), Row::from))
        })
    }

    pub fn hotspots(self, context: &Context) -> Result<Listing<Row<Degrees>>> {
        context.with_graph(&self.selection, |graph| {
            let row = |it: inquest_graph::whole::Hotspot| Row {
                unit: it.unit.into(),
                facts: Degrees { callers: it.callers, callees: it.callees },
            };
            Ok(Listing::of(graph.whole()?.hotspots(), self.selection.ranked_limit(20), row).ranked())
        })
    }

    pub fn unreferenced(self, context: &Context) -> Result<Listing<Row<Doubt>>> {
        context.with_graph(&self.selection, |graph| {
            Ok(Listing::of(
                graph.whole()?.unreferenced()?,
                self.selection.limit(context, 200),
                |(unit, may_override)| {
                    let is_public = !unit.flags().has(inquest_syntax::UnitFlags::FILE_LOCAL);
                    let doubt = if may_override {
                        Some("its class has a base from a library, which may call it")
                    } else {
                        is_public.then_some("other code may call it")
                    };
                    Row { unit: unit.into(), facts: Doubt { doubt } }
                },
            ))
        })
    }
}

#[derive(Args, Debug)]
pub struct CyclesRequest {
    #[command(flatten)]
    output: Output,
}

#[derive(Serialize)]
pub struct Cycle {
    size: usize,
    /// Of its least sure call.
    resolution: Resolution,
    members: Vec<UnitRow>,
}

impl CyclesRequest {
    pub fn run(self, context: &Context) -> Result<Listing<Cycle, Drawing>> {
        context.with_graph(&self.output.selection, |graph| {
            let (cycles, limit) = (graph.whole()?.cycles(), self.output.selection.limit(context, 50));
            let members = cycles.iter().take(limit).flatten();
            let arrows = members.flat_map(|(from, calls)| {
                calls.iter().map(|&(to, resolution)| Arrow { from: vertex(*from), to: vertex(to), resolution })
            });
            let drawing = Drawing::new(self.output.format, arrows);
            let listing = Listing::of(cycles, limit, |members| Cycle {
                size: members.len(),
                resolution: members
                    .iter()
                    .flat_map(|(_, calls)| calls)
                    .map(|call| call.1)
                    .max()
                    .unwrap_or(Resolution::Exact),
                members: members.iter().map(|(unit, _)| (*unit).into()).collect(),
            });
            Ok(listing.with(drawing))
        })
    }
}

impl Rows for Cycle {
    const NOUN: &'static str = "cycle";

    fn render(rows: &[Self], page: &mut Page) {
        for cycle in rows {
            let doubt = if cycle.resolution == Resolution::Exact { "" } else { ", by calls that are only likely" };
            let what = if cycle.size == 1 {
                "A function that calls itself".into()
            } else {
                format!("{} functions that call one another", cycle.size)
            };
            page.line(Look::Heading, format!("{what}{doubt}"));
            cycle.members.iter().take(MEMBERS_SHOWN).for_each(|unit| _ = unit.put(page.plain("  ")).end());
            if cycle.size > MEMBERS_SHOWN {
                page.line(Look::Faint, format!("  and {} more, which --json lists", cycle.size - MEMBERS_SHOWN));
            }
        }
    }
}
