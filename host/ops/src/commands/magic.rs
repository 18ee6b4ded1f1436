use crate::listing::{Listing, Rows, Selection};
use crate::quoting::Quoter;
use crate::{Context, Error, Look, Page, Result, read_text};
use clap::Args;
use inquest_graph::Graph;
use inquest_graph::magic::{Hit, Table};
use inquest_search::rank::weights::MAGIC_IN_QUESTION;
use inquest_search::rank::{Hints, Signal};
use inquest_syntax::constants::{self, SMALLEST_TELLING};
use serde::Serialize;
use std::path::PathBuf;

#[derive(Args, Debug)]
#[command(allow_negative_numbers = true)]
pub struct Request {
    /// A number in any spelling, or words of a meaning. With neither, everything that is recognised
    #[arg(value_name = "VALUE or WORDS")]
    what: Vec<String>,
    /// List distinctive constants that no table knows
    #[arg(long, conflicts_with = "what")]
    unknown: bool,
    /// A further TOML table of constants; may be repeated
    #[arg(long, value_name = "FILE")]
    table: Vec<PathBuf>,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
pub struct Row {
    value: String,
    pub meaning: Option<String>,
    pub path: String,
    pub line: u32,
    function: Option<String>,
    qualified: Option<String>,
    kind: Option<String>,
    /// How many of the meaning's constants this function or table holds.
    count: usize,
    /// The named constant that holds the value.
    constant: Option<String>,
    /// This line uses that name; the number itself is elsewhere.
    by_name: bool,
}

impl Context<'_> {
    /// The built-in table, the user's standing ones, and any others.
    pub(crate) fn magic_table(&self, others: &[PathBuf]) -> Result<Table> {
        let folder = std::fs::read_dir(self.session.places.config.join("magic")).into_iter().flatten().flatten();
        let mut paths: Vec<_> = folder
            .map(|entry| entry.path())
            .filter(|path| path.extension().is_some_and(|it| it.eq_ignore_ascii_case("toml")))
            .collect();
        paths.sort();
        let mut table = Table::built_in()?;
        for path in paths.iter().chain(others) {
            table.add(&path.display().to_string(), &read_text(path)?)?;
        }
        Ok(table)
    }

    pub(crate) fn magic_hints_for_question(&self, graph: &Graph, words: &[String]) -> Result<Hints> {
        self.magic_hints(graph, words, |share| (share >= MAGIC_IN_QUESTION).then_some(share * share))
    }

    /// Favours the units whose constants mean what some words ask for. `worth` is given the share of the words, by
    /// rarity, that a meaning has.
    pub(crate) fn magic_hints(&self, graph: &Graph, words: &[String], worth: fn(f32) -> Option<f32>) -> Result<Hints> {
        let table = self.magic_table(&[])?;
        let asked: Vec<_> =
            table.asked_for(words).into_iter().filter_map(|(entry, share)| Some((entry, worth(share)?))).collect();
        let mut hints = Hints::default();
        for hit in graph.magic(&asked.iter().map(|(entry, _)| *entry).collect::<Vec<_>>())? {
            let worth = asked
                .iter()
                .find(|(entry, _)| hit.entry.is_some_and(|own| std::ptr::eq(own, *entry)))
                .map_or(0.0, |(_, worth)| *worth);
            if let Some(unit) = hit.unit() {
                // A function that works with a constant is a better answer than the line that names it.
                let held = &mut hints.entry(unit.id).or_insert_with(|| vec![(Signal::Magic, 0.0)])[0].1;
                *held = held.max(if unit.kind().is_function() { worth } else { 0.7 * worth });
            }
        }
        Ok(hints)
    }
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Listing<Row>> {
        let (table, what) = (context.magic_table(&self.table)?, self.what.join(" "));
        context.with_graph(&self.selection, |graph| {
            let entries: Vec<_> =
                table.0.iter().filter(|entry| what.is_empty() || entry.is_described_by(&what)).collect();
            let (hits, mut remarks) = match constants::parse(&what) {
                _ if self.unknown => (graph.unknown_constants(&table)?, Vec::new()),
                Some(value) if value < SMALLEST_TELLING => {
                    return Err(Error::Usage(format!(
                        "numbers below {SMALLEST_TELLING} are too common to be indexed; use `search`"
                    )));
                }
                Some(value) => (
                    graph.number(&table, value)?,
                    table
                        .entry_for(value)
                        .map(|entry| format!("{what} would be: {}.", entry.meaning))
                        .into_iter()
                        .collect(),
                ),
                None if entries.is_empty() => {
                    (Vec::new(), vec![format!("No table has a constant for `{what}`, so the code was not searched.")])
                }
                None => (graph.magic(&entries)?, Vec::new()),
            };
            remarks.retain(|_| hits.is_empty());
            let mut quoter = Quoter::default();
            let rows = hits.iter().take(self.selection.limit(context, 200)).map(|hit| row(hit, &mut quoter));
            Ok(Listing { remarks, ..Listing::new(hits.len(), rows.collect::<Result<_>>()?) })
        })
    }
}

pub fn row(hit: &Hit, quoter: &mut Quoter) -> Result<Row> {
    let function = hit.file.function_at(hit.at);
    Ok(Row {
        value: hit.value.clone(),
        meaning: hit.entry.map(|entry| entry.meaning.clone()),
        path: hit.file.path().to_owned(),
        line: quoter.line(hit.file, hit.at)?,
        function: function.map(|unit| unit.name().to_owned()),
        qualified: function.map(|unit| unit.qualified().to_owned()),
        kind: hit.entry.map(|entry| entry.kind.clone()),
        count: hit.count,
        constant: hit.constant.clone(),
        by_name: hit.is_use,
    })
}

impl Rows for Row {
    const NOUN: &'static str = "constant";

    fn render(rows: &[Self], page: &mut Page) {
        for group in rows.chunk_by(|a, b| a.meaning == b.meaning) {
            page.line(Look::Heading, group[0].meaning.as_deref().unwrap_or("In no table"));
            for row in group {
                page.number().plain("  ").place(&row.path, row.line).plain("  ");
                row.qualified.iter().for_each(|function| _ = page.put(Look::Name, function).plain("  "));
                let more = if row.count > 1 { format!(" and {} more", row.count - 1) } else { String::new() };
                page.line(
                    Look::Faint,
                    match (&row.constant, row.by_name) {
                        (Some(name), true) => format!("uses {name}"),
                        (Some(name), false) => format!("{name} holds {}{more}", row.value),
                        (None, _) => format!("{}{more}", row.value),
                    },
                );
            }
        }
    }
}
