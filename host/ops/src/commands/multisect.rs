use super::analyze::Explaining;
use super::claim::chart_text;
use crate::listing::{Citation, Heading, Listing, Rows, Selection, rounded};
use crate::page::count;
use crate::{Context, Look, Page, Result};
use clap::Args;
use inquest_index::{FileId, Index};
use inquest_search::multisect::{self, Match, Query, Role, Scope};
use inquest_search::{Corpus, exact};
use inquest_syntax::{Lines, UnitKind};
use serde::Serialize;

pub const SYNTAX: &str = "\
Terms are separated by semicolons:
  text             must occur, as a substring (;; is a semicolon)
  /regex/          must match
  ?term            optional: ranks a scope higher
  NOT term, !term  must be absent from the scope

Example: inquest multisect 'client;server;/receive|get|read/;?timeout;NOT test'";

#[derive(Args, Debug)]
pub struct Request {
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
    explaining: Explaining,
}

#[derive(Serialize)]
pub struct Row {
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
pub struct Reading {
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

impl Request {
    pub fn run(self, context: &Context) -> Result<Listing<Row, Reading>> {
        let query = Query::parse(&context.code_text(&self.terms)?, self.min, context.options.case_sensitive)?;
        let index = context.index()?;
        let filter = self.selection.filter(context, &index)?;
        let corpus = context.corpus(&index, &filter);
        context.console.note(&echo(&query));

        let limit = self.selection.limit(context, 30);
        let matches = multisect::multisect(corpus, &query, limit)?;
        let rows = matches.iter().take(limit).map(|found| row(&index, &query, found));
        let terms = query.terms.iter().map(|term| TermRow {
            text: term.text.clone(),
            role: term.role,
            regex: term.is_regex,
            lines: None,
            files: None,
        });
        let reading = Reading { terms: terms.collect(), min: query.min, workable_min: None };
        let mut listing = Listing::new(matches.len(), rows.collect::<Result<_>>()?).with(reading);
        if matches.is_empty() {
            listing.remarks = explain_emptiness(corpus, &query, &mut listing.extra)?;
        }
        if self.analyze && !matches.is_empty() {
            listing.remarks.push(self.explain(context, corpus, &matches, &mut listing.results)?);
        }
        Ok(listing.admit_blind_spots(&index, &filter))
    }

    /// Returns what to say of it.
    fn explain(&self, context: &Context, corpus: Corpus, matches: &[Match], rows: &mut [Row]) -> Result<String> {
        let (graph, sitting) = (context.graph(corpus)?, self.explaining.model.sitting(context)?);
        sitting.require_model("--analyze")?;
        if matches.iter().all(|found| found.scope != Scope::Function) {
            return Ok("No one function holds the terms, so nothing was analysed; `analyze FILE` reads a file.".into());
        }
        let functions = matches.iter().zip(rows).filter(|(found, _)| found.scope == Scope::Function);
        for (unit, row) in
            functions.filter_map(|(found, row)| Some((corpus.index.unit(found.unit?), row))).take(self.top)
        {
            row.explanation = self.explaining.explain(context, &sitting, &graph, &[unit], false)?.explanation;
        }
        Ok(sitting.remark())
    }
}

fn shown(term: &multisect::Term) -> String {
    if term.is_regex { term.text.clone() } else { format!("\"{}\"", term.text) }
}

fn echo(query: &Query) -> String {
    let wanted = if query.min < query.required() { format!("at least {} of", query.min) } else { "all of".into() };
    let groups = [(Role::Required, wanted.as_str()), (Role::Optional, "optionally"), (Role::Not, "NOT")];
    let described = groups.into_iter().filter_map(|(role, label)| {
        let terms: Vec<_> = query.terms.iter().filter(|term| term.role == role).map(shown).collect();
        (!terms.is_empty()).then(|| format!("{label} {}", terms.join(", ")))
    });
    format!("Looking for {}", described.collect::<Vec<_>>().join("; "))
}

fn explain_emptiness(corpus: Corpus, query: &Query, reading: &mut Reading) -> Result<Vec<String>> {
    let mut remarks = Vec::new();
    for (term, row) in query.terms.iter().zip(&mut reading.terms) {
        let found = exact::search(corpus, &term.pattern, 0)?;
        (row.lines, row.files) = (Some(found.lines), Some(found.files));
        let prefix = ["", "?", "NOT "][term.role as usize];
        remarks.push(format!(
            "  {prefix}{}: {} in {}",
            shown(term),
            count(found.lines, "line"),
            count(found.files, "file")
        ));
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
    let present = |term: &usize| found.occurrences.iter().any(|occurrence| occurrence.term == *term);
    let mut lines: Vec<u32> =
        found.occurrences.iter().filter(|_| found.scope != Scope::Folder).map(|it| it.line).collect();
    lines.dedup();
    Ok(Row {
        scope: found.scope,
        path: found.path.clone(),
        name: found.name.clone(),
        qualified: unit.map_or(found.name.as_str(), |unit| unit.qualified()).to_owned(),
        kind: unit.map(|unit| unit.kind()),
        start_line: unit.map(|unit| unit.start_line()),
        end_line: unit.map(|unit| unit.end_line()),
        matched: (0..query.terms.len()).filter(present).map(|term| query.terms[term].text.clone()).collect(),
        lines,
        score: rounded(found.score),
        evidence: evidence(index, query, found)?,
        explanation: None,
    })
}

/// As few lines as show every term, with code before comments.
fn evidence(index: &Index, query: &Query, found: &Match) -> Result<Vec<Evidence>> {
    let mut lines: Vec<_> = found.occurrences.chunk_by(|a, b| (a.file, a.line) == (b.file, b.line)).collect();
    lines.sort_by_key(|line| (line.iter().all(|it| it.in_comment), std::cmp::Reverse(line.len())));
    let mut seen = 0u64;
    lines.retain(|line| {
        let before = seen;
        line.iter().for_each(|occurrence| seen |= 1 << occurrence.term);
        seen != before
    });
    let mut places: Vec<(FileId, u32)> = lines.iter().map(|line| (line[0].file, line[0].line)).collect();
    places.sort_by_key(|&(file, line)| (index.file(file).path(), line));
    places.dedup();

    let mut evidence = Vec::new();
    for in_one_file in places.chunk_by(|a, b| a.0 == b.0) {
        let file = index.file(in_one_file[0].0);
        let text = file.text()?;
        let lines = Lines::new(&text);
        for &(_, line) in in_one_file {
            let text = lines.text(line);
            let mut marks: Vec<_> =
                query.terms.iter().flat_map(|term| term.pattern.matches(text.as_bytes()).take(8)).collect();
            marks.sort_by_key(|mark| mark.start);
            evidence.push(Evidence {
                path: file.path().to_owned(),
                citation: Citation { line, text: text.to_owned(), marks },
            });
        }
    }
    Ok(evidence)
}

impl Rows for Row {
    const NOUN: &'static str = "scope";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.number();
            page.put(Look::Faint, format!("{:9}", row.scope.name()));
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
                    page.plain(" ".repeat(11))
                        .place(path, citation.line)
                        .plain("  ")
                        .code(&citation.text, &citation.marks);
                } else {
                    citation.render(9, page);
                }
            }
            row.explanation.iter().for_each(|text| chart_text::render_reason(text, page));
        }
    }
}
