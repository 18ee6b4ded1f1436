use crate::commands::units::NameFilter;
use crate::listing::{Listing, Rows, Selection};
use crate::page::count;
use crate::quoting::Quoter;
use crate::{Context, Error, Look, Page, Result};
use clap::Args;
use inquest_graph::imports::{Absence, Mentioned};
use inquest_graph::outside::Outside;
use inquest_graph::{Graph, libraries};
use inquest_syntax::CallKind;
use serde::Serialize;
use std::collections::{BTreeMap, HashMap};

const SITES: usize = 5;

#[derive(Args, Debug)]
pub struct Request {
    /// Only names that hold this text; with `*`, names that it matches whole
    filter: Option<String>,
    /// Only calls that imply this: network, cryptography, processes, files, ...
    #[arg(long, value_name = "PURPOSE", value_delimiter = ',', conflicts_with = "missing")]
    implies: Vec<String>,
    /// Put the rare and telling first, instead of the most called
    #[arg(long, conflicts_with = "missing")]
    unusual: bool,
    /// List what the code declares, includes or imports as its own, and does not contain
    #[arg(long)]
    missing: bool,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
pub struct Row {
    name: String,
    calls: usize,
    /// `function`, `method`, `constructor`, `instruction`, or with `--missing`, `module`.
    kind: &'static str,
    /// The module or class that it comes from, where the code says.
    origin: Option<String>,
    library: Option<String>,
    implies: Option<String>,
    /// The first few. With `--missing`, where it is declared or imported.
    sites: Vec<Site>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mentions: Option<usize>,
}

#[derive(Serialize)]
struct Site {
    path: String,
    line: u32,
    function: Option<String>,
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Listing<Row>> {
        let known = libraries::purposes();
        if let Some(unknown) = self.implies.iter().find(|purpose| !known.contains(&purpose.to_lowercase().as_str())) {
            return Err(Error::Usage(format!("no call implies `{unknown}`; choose from: {}", known.join(", "))));
        }
        let (name, limit) = (NameFilter::new(self.filter.as_deref(), context)?, self.selection.limit(context, 60));
        context.with_graph(&self.selection, |graph| {
            let mut found = graph.unresolved()?;
            if self.missing {
                return missing(graph, &found, &name, limit);
            }
            let is_implied = |it: &Outside| {
                self.implies.is_empty()
                    || it
                        .library
                        .is_some_and(|library| self.implies.iter().any(|it| it.eq_ignore_ascii_case(&library.implies)))
            };
            found.retain(|it| name.admits(&it.name) && is_implied(it));
            if self.unusual {
                found.sort_by(|a, b| b.oddness().total_cmp(&a.oddness()));
            }
            Ok(Listing::new(found.len(), found.iter().take(limit).map(row).collect::<Result<_>>()?))
        })
    }
}

fn row(outside: &Outside) -> Result<Row> {
    let mut quoter = Quoter::default();
    let sites = outside.sites.iter().map(|&(caller, at)| {
        let function = caller.kind().is_function().then(|| caller.qualified().to_owned());
        Ok(Site { path: caller.file().path().to_owned(), line: quoter.line(caller.file(), at)?, function })
    });
    Ok(Row {
        name: outside.name.clone(),
        calls: outside.calls,
        kind: match outside.kind {
            CallKind::Instruction => "instruction",
            CallKind::Construct => "constructor",
            CallKind::Member => "method",
            _ => "function",
        },
        origin: Some(outside.origin.clone()).filter(|origin| !origin.is_empty()),
        library: outside.library.map(|it| it.name.clone()),
        implies: outside.library.map(|it| it.implies.clone()),
        sites: sites.collect::<Result<_>>()?,
        mentions: None,
    })
}

/// Modules first, and then what is called most.
fn missing(graph: &Graph, unresolved: &[Outside], name: &NameFilter, limit: usize) -> Result<Listing<Row>> {
    let mut grouped: BTreeMap<(Absence, String), Vec<Mentioned>> = BTreeMap::new();
    for (absence, mentioned) in graph.missing()?.into_iter().filter(|(_, it)| name.admits(&it.name)) {
        grouped.entry((absence, mentioned.name.clone())).or_default().push(mentioned);
    }
    let mut calls: HashMap<&str, usize> = HashMap::new();
    unresolved.iter().filter(|it| it.library.is_none()).for_each(|it| *calls.entry(&it.name).or_default() += it.calls);
    let calls_of = |absence, name: &str| {
        calls
            .get(name.rsplit("::").next().unwrap_or(name))
            .copied()
            .filter(|_| absence == Absence::Function)
            .unwrap_or(0)
    };
    let mut grouped = Vec::from_iter(grouped);
    grouped.sort_by_key(|((absence, name), mentions)| {
        (*absence, std::cmp::Reverse((calls_of(*absence, name), mentions.len())))
    });

    let mut quoter = Quoter::default();
    let rows = grouped.iter().take(limit).map(|((absence, name), mentions)| {
        let sites = mentions
            .iter()
            .take(SITES)
            .map(|it| Ok(Site { path: it.file.path().to_owned(), line: quoter.line(it.file, it.at)?, function: None }));
        let (kind, sites) =
            (if *absence == Absence::Module { "module" } else { "function" }, sites.collect::<Result<_>>()?);
        Ok(Row {
            name: name.clone(),
            calls: calls_of(*absence, name),
            kind,
            origin: None,
            library: None,
            implies: None,
            sites,
            mentions: Some(mentions.len()),
        })
    });
    Ok(Listing::new(grouped.len(), rows.collect::<Result<_>>()?))
}

impl Rows for Row {
    const NOUN: &'static str = "name";

    fn render(rows: &[Self], page: &mut Page) {
        let width = rows.iter().map(|row| row.name.chars().count()).max().unwrap_or(0).min(36);
        for row in rows {
            let what = match (row.mentions, &row.library, &row.implies) {
                (Some(mentions), ..) if row.kind == "module" => format!("imported {}", count(mentions, "time")),
                (Some(_), ..) => format!("declared, {}", count(row.calls, "call")),
                (None, Some(library), Some(implies)) => {
                    let origin = row.origin.as_ref().map_or(String::new(), |origin| format!(" ({origin})"));
                    format!("{}, {implies}: {library}{origin}", count(row.calls, "call"))
                }
                _ => format!(
                    "{}, {}{}",
                    count(row.calls, "call"),
                    row.kind,
                    row.origin.as_ref().map_or(String::new(), |it| format!(" of {it}"))
                ),
            };
            page.number().put(Look::Name, format!("{:width$}  ", row.name)).plain(format!("{what:56}"));
            row.sites.iter().take(1).for_each(|site| _ = page.plain("  ").place(&site.path, site.line));
            page.end();
        }
    }
}
