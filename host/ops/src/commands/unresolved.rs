use crate::prelude::*;
use inquest_graph::imports::Absence;
use inquest_graph::libraries;
use inquest_graph::outside::Outside;
use inquest_graph::survey::{self, MissingName};
use inquest_index::LineFinder;
use inquest_search::naming::NameFilter;
use inquest_syntax::CallKind;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "unresolved",
    about: "List what the code calls and does not contain",
    policy: Policy::new(Needs::Structure, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

const SITES: usize = 5;

#[derive(Args)]
struct Request {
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
struct Row {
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

fn run(request: Request, context: &Context) -> Result<Listing<Row>> {
    let known = libraries::purposes();
    if let Some(purpose) = request.implies.iter().find(|purpose| !known.contains(&purpose.to_lowercase().as_str())) {
        return Err(Error::UnknownPurpose { purpose: purpose.clone() });
    }
    let name = NameFilter::new(request.filter.as_deref(), context.options.casing())?;
    let limit = request.selection.limit(context, 60);
    let code = request.selection.open(context)?;
    if request.missing {
        let mut found = survey::missing_names(&code.graph()?)?;
        found.retain(|missing| name.admits(&missing.name));
        return Ok(Listing::new(found.len(), found.iter().take(limit).map(missing_row).collect::<Result<_>>()?));
    }
    let is_asked = |implied: &str| request.implies.iter().any(|purpose| purpose.eq_ignore_ascii_case(implied));
    let is_implied = |it: &Outside| request.implies.is_empty() || it.library.is_some_and(|it| is_asked(&it.implies));
    let mut found = code.graph()?.unresolved()?;
    found.retain(|outside| name.admits(&outside.name) && is_implied(outside));
    if request.unusual {
        found.sort_by(|a, b| b.oddness().total_cmp(&a.oddness()));
    }
    Ok(Listing::new(found.len(), found.iter().take(limit).map(row).collect::<Result<_>>()?))
}

fn row(outside: &Outside) -> Result<Row> {
    let mut lines = LineFinder::default();
    let sites = outside.sites.iter().map(|&(caller, at)| {
        let function = caller.kind().is_function().then(|| caller.qualified().to_owned());
        Ok(Site { path: caller.file().path().to_owned(), line: lines.line(caller.file(), at)?, function })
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

fn missing_row(missing: &MissingName) -> Result<Row> {
    let mut lines = LineFinder::default();
    let sites = missing.mentions.iter().take(SITES).map(|mention| {
        Ok(Site { path: mention.file.path().to_owned(), line: lines.line(mention.file, mention.at)?, function: None })
    });
    Ok(Row {
        name: missing.name.clone(),
        calls: missing.calls,
        kind: if missing.absence == Absence::Module { "module" } else { "function" },
        origin: None,
        library: None,
        implies: None,
        sites: sites.collect::<Result<_>>()?,
        mentions: Some(missing.mentions.len()),
    })
}

impl Row {
    fn describe(&self) -> String {
        let calls = count(self.calls, "call");
        match (self.mentions, self.library.as_ref().zip(self.implies.as_ref()), &self.origin) {
            (Some(mentions), ..) if self.kind == "module" => format!("imported {}", count(mentions, "time")),
            (Some(_), ..) => format!("declared, {calls}"),
            (None, Some((library, implies)), Some(origin)) => format!("{calls}, {implies}: {library} ({origin})"),
            (None, Some((library, implies)), None) => format!("{calls}, {implies}: {library}"),
            (None, None, Some(origin)) => format!("{calls}, {} of {origin}", self.kind),
            (None, None, None) => format!("{calls}, {}", self.kind),
        }
    }
}

impl Rows for Row {
    const NOUN: &'static str = "name";

    fn render(rows: &[Self], page: &mut Page) {
        let width = rows.iter().map(|row| row.name.chars().count()).max().unwrap_or(0).min(36);
        for row in rows {
            page.number().put(Look::Name, format!("{:width$}  ", row.name)).plain(format!("{:56}", row.describe()));
            if let Some(site) = row.sites.first() {
                page.plain("  ").place(&site.path, site.line);
            }
            page.end();
        }
    }
}
