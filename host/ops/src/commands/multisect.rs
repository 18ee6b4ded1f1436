use crate::context::Code;
use crate::flags::model::ExplainFlags;
use crate::prelude::*;
use inquest_documents::chart::terminal::render_reason;
use inquest_index::Index;
use inquest_results::rows::Citation;
use inquest_search::multisect::{self, Match, Query, Role, Scope, Term, TermLine};
use inquest_search::{Corpus, exact};
use inquest_syntax::UnitKind;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "multisect",
    about: "Find the smallest scopes that hold several terms",
    policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Several, IfMasked::Offered),
    handler: &Handler(run),
}];

const SYNTAX: &str = "\
Terms are separated by semicolons:
  text             must occur, as a substring (;; is a semicolon)
  /regex/          must match
  ?term            optional: ranks a scope higher
  NOT term, !term  must be absent from the scope

Example: inquest multisect 'client;server;/receive|get|read/;?timeout;NOT test'";

#[derive(Args)]
#[command(after_help = SYNTAX)]
struct Request {
    /// Terms separated by semicolons, or @FILE
    #[arg(required = true)]
    terms: Vec<String>,
    /// Ask for only this many of the required terms
    #[arg(long, value_name = "N")]
    min: Option<usize>,
    /// Have the language model explain the best functions
    #[arg(long)]
    analyze: bool,
    /// How many functions --analyze reads
    #[arg(long, value_name = "N", default_value_t = 2, requires = "analyze")]
    top: usize,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    explaining: ExplainFlags,
}

#[derive(Serialize)]
struct Row {
    scope: Scope,
    path: String,
    name: String,
    qualified: String,
    kind: Option<UnitKind>,
    start_line: Option<u32>,
    end_line: Option<u32>,
    /// The terms that it holds, as typed.
    matched: Vec<String>,
    /// The lines that hold them; none for a folder.
    lines: Vec<u32>,
    score: f32,
    /// One line for each term, or one for several.
    evidence: Vec<Evidence>,
    /// With `--analyze`: the model's own words.
    #[serde(skip_serializing_if = "Option::is_none")]
    explanation: Option<String>,
}

#[derive(Serialize)]
struct Evidence {
    path: String,
    #[serde(flatten)]
    citation: Citation,
}

#[derive(Serialize)]
struct Reading {
    terms: Vec<TermRow>,
    min: usize,
    /// With no result: the highest `--min` that gives one.
    workable_min: Option<usize>,
}

#[derive(Serialize)]
struct TermRow {
    text: String,
    role: Role,
    regex: bool,
    /// Counted only when there is no result.
    #[serde(skip_serializing_if = "Option::is_none")]
    lines: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    files: Option<usize>,
}

impl Heading for Reading {}

fn run(request: Request, context: &Context) -> Result<Listing<Row, Reading>> {
    let query = Query::parse(&context.inputs().code_text(&request.terms)?, request.min, context.options.casing())?;
    let code = request.selection.open(context)?;
    context.console.note(&format!("Looking for {}", query.describe()));
    let limit = request.selection.limit(context, 30);
    let matches = multisect::multisect(code.corpus(), &query, limit)?;

    let rows = matches.iter().take(limit).map(|found| row(&code.index, &query, found)).collect::<Result<_>>()?;
    let term =
        |it: &Term| TermRow { text: it.text.clone(), role: it.role, regex: it.is_regex, lines: None, files: None };
    let reading = Reading { terms: query.terms.iter().map(term).collect(), min: query.min, workable_min: None };
    let mut listing = Listing::new(matches.len(), rows).with(reading);
    if matches.is_empty() {
        listing.remarks = explain_emptiness(code.corpus(), &query, &mut listing.extra)?;
    } else if request.analyze {
        listing.remarks.push(analyze(&request, context, &code, &matches, &mut listing.results)?);
    }
    Ok(listing.admit_blind_spots(code.corpus()))
}

/// Has the model explain the best functions, and returns what to say of that.
fn analyze(request: &Request, context: &Context, code: &Code, matches: &[Match], rows: &mut [Row]) -> Result<String> {
    let flags = &request.explaining;
    let graph = code.graph()?;
    let model = flags.model.consult(context)?;
    model.require_model("--analyze")?;
    if matches.iter().all(|found| found.scope != Scope::Function) {
        return Ok("No one function holds the terms, so nothing was analysed; `analyze FILE` reads a file.".into());
    }
    let question = flags.question(context)?;
    let functions = matches.iter().zip(rows).filter(|(found, _)| found.scope == Scope::Function);
    for (unit, row) in functions.filter_map(|(found, row)| Some((found.unit?, row))).take(request.top) {
        let units = model.with_callees(&graph, &[code.index.unit(unit)], flags.with_callees)?;
        row.explanation =
            model.explain(&model.show(&graph, &units)?, question.as_deref(), flags.max_tokens, &mut |_| {})?;
    }
    Ok(model.remark())
}

fn explain_emptiness(corpus: Corpus, query: &Query, reading: &mut Reading) -> Result<Vec<String>> {
    let mut remarks = Vec::new();
    for (term, row) in query.terms.iter().zip(&mut reading.terms) {
        let found = exact::search(corpus, &term.pattern, 0)?;
        row.lines = Some(found.lines);
        row.files = Some(found.files);
        let spread = format!("{} in {}", count(found.lines, "line"), count(found.files, "file"));
        remarks.push(format!("  {}{}: {spread}", term.role.prefix(), term.quoted()));
    }
    reading.workable_min = multisect::workable_min(corpus, query)?;
    remarks.push(match reading.workable_min {
        Some(min) => format!("--min {min} would give results."),
        None => "No --min would give a result.".into(),
    });
    Ok(remarks)
}

fn row(index: &Index, query: &Query, found: &Match) -> Result<Row> {
    let unit = found.unit.map(|unit| index.unit(unit));
    let is_held = |term: &usize| found.occurrences.iter().any(|occurrence| occurrence.term == *term);
    let mut lines = Vec::new();
    if found.scope != Scope::Folder {
        lines.extend(found.occurrences.iter().map(|occurrence| occurrence.line));
        lines.dedup();
    }
    let evidence = |TermLine { file, line, text, marks }| Evidence {
        path: file.path().to_owned(),
        citation: Citation { line, text, marks },
    };
    Ok(Row {
        scope: found.scope,
        path: found.path.clone(),
        name: found.name.clone(),
        qualified: unit.map_or(found.name.as_str(), |unit| unit.qualified()).to_owned(),
        kind: unit.map(|unit| unit.kind()),
        start_line: unit.map(|unit| unit.start_line()),
        end_line: unit.map(|unit| unit.end_line()),
        matched: (0..query.terms.len()).filter(is_held).map(|term| query.terms[term].text.clone()).collect(),
        lines,
        score: rounded(found.score),
        evidence: multisect::telling_lines(index, query, found)?.into_iter().map(evidence).collect(),
        explanation: None,
    })
}

impl Rows for Row {
    const NOUN: &'static str = "scope";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.number().put(Look::Faint, format!("{:9}", row.scope.name()));
            match (row.scope, row.start_line.zip(row.end_line)) {
                (Scope::Folder, _) => page.put(Look::Path, format!("{}/", row.path)),
                (Scope::File, _) => page.put(Look::Path, &row.path),
                (_, Some((start, end))) => {
                    page.place(&row.path, format!("{start}-{end}")).plain("  ").put(Look::Name, &row.qualified)
                }
                (_, None) => page.put(Look::Path, &row.path).plain("  ").put(Look::Name, &row.qualified),
            };
            page.line(Look::Faint, format!("  ({})", row.matched.join(", ")));
            for Evidence { path, citation } in &row.evidence {
                if row.scope == Scope::Folder {
                    page.indent(11).place(path, citation.line).plain("  ").code(&citation.text, &citation.marks);
                } else {
                    citation.render(9, page);
                }
            }
            render_reason(row.explanation.as_deref().unwrap_or_default(), page);
        }
    }
}
