//! `compare` for two indexes, and `diff` for two units.

use crate::listing::{Heading, Listing, Rows, Selection, UnitRow, rounded};
use crate::page::count;
use crate::{Context, Look, Page, Render, Result};
use clap::Args;
use clap::builder::PossibleValuesParser;
use inquest_graph::shape::compare::{self, Change};
use inquest_index::UnitRef;
use inquest_search::Filter;
use inquest_syntax::Lines;
use serde::Serialize;
use similar::{ChangeTag, TextDiff};
use std::collections::BTreeMap;

#[derive(Args, Debug)]
pub struct Request {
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
pub struct Row {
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
pub struct Totals {
    counts: BTreeMap<Change, usize>,
    boilerplate: usize,
}

impl Heading for Totals {
    const IS_FOREIGN: bool = true;

    fn render(&self, page: &mut Page) {
        let counts: Vec<_> = self
            .counts
            .iter()
            .map(|(change, functions)| format!("{} {}", count(*functions, ""), change.name()))
            .collect();
        page.line(Look::Heading, format!("Functions: {}", counts.join(", ")));
    }
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Listing<Row, Totals>> {
        let (old, new) = (context.other_index(&self.old)?, context.other_index(&self.new)?);
        let filter = self.selection.filter(context, &new)?;
        let mut pairs = compare::compare(context.corpus(&old, &filter), context.corpus(&new, &filter))?;
        let before = pairs.len();
        pairs.retain(|pair| self.boilerplate || !pair.is_boilerplate);
        let counts =
            Change::ALL.map(|change| (change, pairs.iter().filter(|pair| pair.change == change).count())).into();
        let totals = Totals { counts, boilerplate: before - pairs.len() };

        pairs.retain(|pair| {
            if self.change.is_empty() {
                pair.change != Change::Unchanged
            } else {
                self.change.iter().any(|it| it == pair.change.name())
            }
        });
        let rows = pairs.iter().take(self.selection.limit(context, 200)).filter_map(|pair| {
            let (similarity, form_similarity) =
                pair.similarity.map(|(wording, form)| (rounded(wording), rounded(form))).unzip();
            Some(Row {
                change: pair.change,
                unit: pair.new.or(pair.old)?.into(),
                old: pair.old.map(Into::into),
                new: pair.new.map(Into::into),
                similarity,
                form_similarity,
            })
        });
        let mut listing = Listing::new(pairs.len(), rows.collect());
        listing.remarks.extend((totals.boilerplate > 0).then(|| {
            format!("Left out: {} or generated; --boilerplate lists them.", count(totals.boilerplate, "accessor"))
        }));
        Ok(listing.with(totals))
    }
}

impl Rows for Row {
    const NOUN: &'static str = "difference";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            row.unit.put(page.plain(format!("{:10}", row.change.name())));
            let was = row
                .old
                .iter()
                .filter(|_| matches!(row.change, Change::Renamed | Change::Moved))
                .map(|old| format!("  was {} at {}:{}", old.qualified, old.path, old.start_line));
            let likeness =
                row.similarity.zip(row.form_similarity).filter(|&(wording, _)| wording < 1.0).map(|(wording, form)| {
                    match form {
                        1.0 => "  only names or literals differ".to_owned(),
                        _ => format!(
                            "  {:.0}% alike",
                            if wording < 0.5 && row.change == Change::Renamed { form } else { wording } * 100.0
                        ),
                    }
                });
            page.line(Look::Faint, was.chain(likeness).collect::<String>());
        }
    }
}

#[derive(Args, Debug)]
pub struct DiffRequest {
    /// A unit
    #[arg(value_name = "UNIT")]
    a: String,
    /// Another. With --against, by default the same name
    #[arg(value_name = "UNIT", required_unless_present = "against")]
    b: Option<String>,
    /// Take the second unit from this index
    #[arg(long, value_name = "INDEX")]
    against: Option<String>,
}

#[derive(Serialize)]
pub struct Difference {
    a: UnitRow,
    b: UnitRow,
    /// The share of their lines that are the same.
    similarity: f32,
    lines: Vec<Line>,
}

#[derive(Serialize)]
struct Line {
    /// Its number in each; none in the one that lacks it.
    a: Option<u32>,
    b: Option<u32>,
    text: String,
}

impl DiffRequest {
    pub fn run(self, context: &Context) -> Result<Difference> {
        let (first, filter) = (context.index()?, Filter::default());
        let second = self.against.as_ref().map_or_else(|| Ok(first.clone()), |name| context.other_index(name))?;
        let a = context.unit(context.corpus(&first, &filter), &self.a)?;
        let b = context.unit(context.corpus(&second, &filter), self.b.as_ref().unwrap_or(&self.a))?;

        let texts = [a.file().text()?, b.file().text()?];
        let lines_of = |unit: UnitRef, side: usize| {
            Lines::new(&texts[side])
                .span(unit.start_line(), unit.end_line())
                .of(&texts[side])
                .split('\n')
                .collect::<Vec<_>>()
        };
        let (old, new) = (lines_of(a, 0), lines_of(b, 1));
        // Where a colon opens a block, indentation is part of what the code does.
        let is_by_indentation = a.file().units().any(|it| it.signature().of(&texts[0]).trim_end().ends_with(':'));
        let [bare_old, bare_new] = [&old, &new].map(|lines| without_margin(lines, is_by_indentation));
        let difference = TextDiff::from_slices(&bare_old, &bare_new);
        let lines = difference.iter_all_changes().map(|change| Line {
            a: change.old_index().map(|at| a.start_line() + at as u32),
            b: change.new_index().map(|at| b.start_line() + at as u32),
            text: if change.tag() == ChangeTag::Delete {
                change.old_index().map(|at| old[at])
            } else {
                change.new_index().map(|at| new[at])
            }
            .unwrap_or_default()
            .to_owned(),
        });
        Ok(Difference { a: a.into(), b: b.into(), similarity: rounded(difference.ratio()), lines: lines.collect() })
    }
}

fn without_margin<'t>(lines: &[&'t str], keep_nesting: bool) -> Vec<&'t str> {
    let margin = lines.first().map_or("", |first| &first[..first.len() - first.trim_start().len()]);
    let bare = |line: &&'t str| line.strip_prefix(margin).filter(|_| keep_nesting).unwrap_or(line.trim_start());
    lines.iter().map(|line| bare(line).trim_end()).collect()
}

impl Render for Difference {
    fn render(&self, page: &mut Page) {
        const CONTEXT: usize = 3;
        self.a.heading(page.put(Look::Bad, "- "));
        self.b.heading(page.put(Look::Good, "+ "));
        let differs = |line: &Line| line.a.is_none() || line.b.is_none();
        let is_near = |at: usize| {
            self.lines[at.saturating_sub(CONTEXT)..self.lines.len().min(at + CONTEXT + 1)].iter().any(differs)
        };
        for (at, line) in self.lines.iter().enumerate().filter(|(at, _)| is_near(*at)) {
            if at > 0 && !is_near(at - 1) {
                page.line(Look::Faint, format!("{:>12}", "…"));
            }
            let [a, b] = [line.a, line.b].map(|number| number.map_or(String::new(), |number| number.to_string()));
            let (look, sign) = if line.a.is_none() {
                (Look::Good, '+')
            } else if line.b.is_none() {
                (Look::Bad, '-')
            } else {
                (Look::Plain, ' ')
            };
            page.put(Look::Faint, format!("{a:>5} {b:>5} ")).line(look, format!("{sign} {}", line.text));
        }
        page.line(Look::Faint, format!("{:.0}% of their lines are the same.", (self.similarity * 100.0).floor()));
    }
}
