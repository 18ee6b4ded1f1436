use super::claim::{ClaimText, Prepared};
use super::claim_analyze::named;
use super::findings::{self, Examination, Finding, Method};
use super::model::Sitting;
use super::review::{self, Cited};
use crate::chart::{self, Chart};
use crate::listing::Narrowing;
use crate::{Context, Error, Look, Page, Render, Result};
use clap::{Args, ValueEnum};
use inquest_analysis::assess::Verdict;
use inquest_analysis::evidence::Clues;
use inquest_graph::Graph;
use inquest_index::{Index, UnitRef};
use inquest_syntax::{Element, ElementFlag};
use serde::Serialize;
use std::collections::BTreeSet;
use std::io::Write;
use std::path::PathBuf;

/// How many functions' evidence a row shows.
const EVIDENCE_EACH: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Format {
    #[value(alias = "txt")]
    Text,
    #[value(alias = "md")]
    Markdown,
    Csv,
    Docx,
    #[value(alias = "htm")]
    Html,
}

#[derive(Args, Debug)]
pub struct Request {
    /// How many of the best functions to read against every element. Each element also gets its own best
    #[arg(long, visible_alias = "limit", value_name = "N", default_value_t = 2)]
    top: usize,
    /// Chart only this function instead of searching; may be repeated
    #[arg(long)]
    unit: Vec<String>,
    /// By default, what the ending of --output says, or else text
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Write the chart to this file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Cite names and line numbers only, with no source text and none of the model's words
    #[arg(long)]
    no_source: bool,
    /// Which citations to show, by your decisions in `claim review` or the viewer
    #[arg(long, value_enum, default_value = "standing")]
    citations: Cited,
    #[command(flatten)]
    method: Method,
    #[command(flatten)]
    claim: ClaimText,
    #[command(flatten)]
    narrowing: Narrowing,
}

#[derive(Serialize)]
pub struct Charted {
    total: usize,
    #[serde(flatten)]
    chart: Chart,
    /// The file that it was written to.
    output: Option<String>,
    #[serde(skip)]
    format: Format,
    #[serde(skip)]
    remark: String,
}

impl Request {
    pub fn run(mut self, context: &Context) -> Result<Charted> {
        self.output = self.output.map(|path| context.destination(&path)).transpose()?;
        let index = context.index()?;
        let (filter, format) = (self.narrowing.filter(context, &index)?, self.format()?);
        let (graph, sitting) = (context.graph(context.corpus(&index, &filter))?, self.claim.model.sitting(context)?);
        let prepared = self.claim.prepare(context, &index, self.unit.is_empty())?;
        let found = self.examine(
            &Examination { context, sitting: &sitting, graph: &graph, method: &self.method },
            &graph,
            &prepared,
        )?;

        let mut rows: Vec<_> = prepared
            .reading
            .elements
            .iter()
            .zip(&found)
            .map(|(element, findings)| self.row(element, findings))
            .collect();
        let reviewed = review::apply(context, &index, &mut rows, self.citations, !self.no_source)?;
        let cited: BTreeSet<&str> =
            rows.iter().flat_map(|row| &row.evidence).map(|evidence| evidence.path.as_str()).collect();
        let files = index.files_by_path().into_iter().filter(|file| cited.contains(file.path()));
        let files = files
            .map(|file| chart::File {
                path: file.path().to_owned(),
                sha256: super::files::sha256(file).unwrap_or_default(),
            })
            .collect();
        let best: Vec<Finding> = found.iter().filter_map(|findings| findings.first().cloned()).collect();
        let chart = Chart {
            title: format!("Claim chart: {}", crate::places::name_of_index(&index)),
            provenance: self.provenance(context, &index, &prepared, &sitting)?,
            notices: self.notices(&sitting).into_iter().chain(reviewed).collect(),
            rows,
            files,
            summary: if best.is_empty() {
                "No function holds any of the claim's words".into()
            } else {
                findings::summary(&best)
            },
        };
        let charted = Charted {
            total: chart.rows.len(),
            chart,
            output: self.output.as_ref().map(|path| path.display().to_string()),
            format,
            remark: sitting.remark(),
        };
        self.output.iter().try_for_each(|path| context.save(path, |out| out.write_all(&charted.bytes(format)?)))?;
        Ok(charted)
    }

    /// Whatever is wrong with where the chart goes is said before a model spends minutes on it.
    fn format(&self) -> Result<Format> {
        let Some(path) = &self.output else {
            return self.format.map_or(Ok(Format::Text), |it| {
                (it != Format::Docx).then_some(it).ok_or(Error::Usage("a DOCX chart needs --output FILE".into()))
            });
        };
        let by_ending = || Format::from_str(path.extension()?.to_str()?, true).ok();
        self.format
            .or_else(by_ending)
            .ok_or_else(|| Error::Usage("end --output in .html, .docx, .md, .csv or .txt, or give --format".into()))
    }

    /// For each element, what was found in each function that was read for it, best first.
    fn examine<'a>(
        &self,
        examination: &Examination<'_, 'a>,
        graph: &Graph<'a>,
        prepared: &Prepared,
    ) -> Result<Vec<Vec<Finding>>> {
        let (context, index, elements) = (examination.context, graph.corpus.index, &prepared.reading.elements);
        let (ranking, _) = self.claim.search(context, graph, prepared, self.top)?;
        let mut chosen = named(context, graph.corpus, &self.unit)?;
        if chosen.is_empty() {
            chosen.extend(ranking.ranked.iter().take(self.top.max(1)).map(|it| index.unit(it.unit)));
        }
        let mut readings: Vec<(UnitRef, Vec<usize>)> =
            chosen.iter().map(|&unit| (unit, (0..elements.len()).collect())).collect();
        // Without a model, reading costs little, and an element's own ranking is the best guide there is.
        let (each, mut own_best) =
            (if examination.sitting.name().is_some() { 1 } else { EVIDENCE_EACH }, vec![Vec::new(); elements.len()]);
        for (position, element) in elements
            .iter()
            .enumerate()
            .filter(|(_, it)| self.unit.is_empty() && !it.terms.is_empty() && !it.is(ElementFlag::Negative))
        {
            let own = prepared
                .with_searcher(context, graph, each, |searcher| searcher.element(&prepared.reading, element))?;
            for unit in own.ranked.iter().take(each).map(|it| index.unit(it.unit)) {
                own_best[position].push(unit.id);
                match readings.iter_mut().find(|(known, _)| known.id == unit.id) {
                    Some((_, positions)) => positions.extend((!positions.contains(&position)).then_some(position)),
                    None => readings.push((unit, vec![position])),
                }
            }
        }

        let mut found = vec![Vec::new(); elements.len()];
        for (unit, positions) in readings {
            let asked: Vec<Element> = positions.iter().map(|&at| elements[at].clone()).collect();
            let findings =
                examination.read(unit, &asked, &Clues::of_elements(&asked, &ranking.rarity), false)?.elements;
            positions.into_iter().zip(findings).for_each(|(at, finding)| {
                found[at].push((own_best[at].iter().rev().position(|&best| best == unit.id), finding));
            });
        }
        // A function that does what is ruled out outweighs any that does not. Otherwise the order of the search stands.
        let merit = |(own, it): &(Option<usize>, Finding)| {
            let words = it.citations.iter().map(|cited| cited.citation.marks.len()).sum::<usize>().min(4);
            (
                it.verdict == Verdict::NotFound && !it.citations.is_empty(),
                it.verdict,
                it.masked_verdict,
                (it.verdict == Verdict::Unassessed).then_some((words > 0, *own, words)),
            )
        };
        found.iter_mut().for_each(|findings| findings.sort_by_key(|it| std::cmp::Reverse(merit(it))));
        Ok(found.into_iter().map(|findings| findings.into_iter().map(|(_, finding)| finding).collect()).collect())
    }

    fn row(&self, element: &Element, findings: &[Finding]) -> chart::Row {
        let best = findings.first();
        let agreeing = findings
            .iter()
            .filter(|it| best.is_some_and(|best| best.verdict == it.verdict) && !it.citations.is_empty())
            .take(EVIDENCE_EACH);
        let mut evidence: Vec<chart::Evidence> = Vec::new();
        for finding in agreeing {
            for (position, group) in
                finding.citations.chunk_by(|a, b| (&a.path, &a.function) == (&b.path, &b.function)).enumerate()
            {
                let (unit, quote) = (&group[0].unit, |it: &findings::Cited| chart::Quote {
                    line: it.citation.line,
                    text: (!self.no_source).then(|| it.citation.text.clone()),
                    accepted: None,
                });
                if evidence.iter().all(|known| (&known.path, known.start_line) != (&unit.path, unit.start_line)) {
                    let reason = if self.no_source || position > 0 { String::new() } else { finding.reason.clone() };
                    let (path, function, citations) =
                        (unit.path.clone(), unit.qualified.clone(), group.iter().map(quote).collect());
                    evidence.push(chart::Evidence {
                        path,
                        function,
                        start_line: unit.start_line,
                        end_line: unit.end_line,
                        citations,
                        reason,
                    });
                }
            }
        }
        chart::Row {
            label: element.label.clone(),
            text: element.text.clone(),
            flags: element.flags.iter().map(|flag| flag.name().to_owned()).collect(),
            verdict: best.map_or(Verdict::Unassessed, |it| it.verdict).name().to_owned(),
            probability: best.and_then(|it| it.probability),
            caution: best.map(|it| it.caution.clone()).unwrap_or_default(),
            evidence,
        }
    }

    fn provenance(
        &self,
        context: &Context,
        index: &Index,
        prepared: &Prepared,
        sitting: &Sitting,
    ) -> Result<Vec<(String, String)>> {
        let sources: Vec<_> = index.manifest().sources.iter().map(|source| source.root.display().to_string()).collect();
        let masking =
            if sitting.masking.maskers.is_empty() { "none".into() } else { sitting.masking.maskers.join(", ") };
        let Method { with_callees, cross_check } = self.method;
        let settings = format!(
            "temperature {}; masking: {masking}; callee depth {with_callees}; cross-check {}",
            sitting.flags.temperature,
            if cross_check { "on" } else { "off" }
        );
        let search = self.claim.describe_search(context, prepared, sitting, &self.unit)?;
        let facts = [
            ("Tool", Some(format!("Inquest {}", env!("CARGO_PKG_VERSION")))),
            ("Sources", Some(sources.join("; "))),
            ("Narrowed to", self.narrowing.describe()),
            ("Terms", Some(prepared.describe())),
            ("Search", Some(search)),
            ("Model", Some(sitting.name().unwrap_or("none").to_owned())),
            ("Model SHA-256", sitting.sha256().map(str::to_owned)),
            ("Settings", sitting.name().map(|_| settings)),
        ];
        Ok(facts.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))).collect())
    }

    fn notices(&self, sitting: &Sitting) -> Vec<String> {
        let first = match sitting.name() {
            Some(_) => {
                "Verdicts are a language model's, on the functions that it was shown, and need an analyst's review. NOT FOUND is no proof of absence."
            }
            None => {
                "UNASSESSED: no model read the code. The lines cited share words with each element, and may not implement it."
            }
        };
        std::iter::once(first)
            .chain(self.no_source.then_some("Source text is left out; names and line numbers only."))
            .map(str::to_owned)
            .collect()
    }
}

impl Charted {
    fn bytes(&self, format: Format) -> std::io::Result<Vec<u8>> {
        Ok(match format {
            Format::Markdown => self.chart.to_markdown().into_bytes(),
            Format::Html => self.chart.to_html().into_bytes(),
            Format::Csv => self.chart.to_csv()?,
            Format::Docx => self.chart.to_docx()?,
            Format::Text => {
                let mut page = Page::new(false);
                self.render_text(&mut page);
                page.into_text().into_bytes()
            }
        })
    }

    fn render_text(&self, page: &mut Page) {
        page.line(Look::Heading, &self.chart.title);
        self.chart.notices.iter().for_each(|notice| _ = page.paragraph(0, Look::Caution, notice));
        for row in &self.chart.rows {
            page.end().put(Look::Heading, format!("{:8}", row.label)).paragraph(8, Look::Plain, &row.text);
            findings::render_verdict(&row.verdict, row.probability, &row.caution, page);
            for evidence in &row.evidence {
                page.plain(" ".repeat(8))
                    .place(&evidence.path, format!("{}-{}", evidence.start_line, evidence.end_line))
                    .plain("  ")
                    .line(Look::Name, &evidence.function);
                for quote in &evidence.citations {
                    page.put(Look::Number, format!("{:>13}", quote.line)).line(
                        Look::Plain,
                        quote.text.as_ref().map_or(String::new(), |text| format!("  {}", text.trim_start())),
                    );
                }
                findings::render_reason(&evidence.reason, page);
            }
        }
        page.end().line(Look::Heading, &self.chart.summary).end();
        self.chart
            .provenance
            .iter()
            .for_each(|(name, value)| _ = page.put(Look::Faint, format!("{name:15}")).line(Look::Plain, value));
        self.chart
            .files
            .iter()
            .for_each(|file| _ = page.put(Look::Faint, &file.sha256).plain("  ").line(Look::Path, &file.path));
    }
}

impl Render for Charted {
    fn render(&self, page: &mut Page) {
        match (&self.output, self.format) {
            (Some(path), _) => _ = page.line(Look::Plain, format!("Wrote {path}. {}", self.chart.summary)),
            (None, Format::Text) => self.render_text(page),
            (None, _) => {
                _ = page.verbatim(
                    &String::from_utf8_lossy(&self.bytes(self.format).unwrap_or_default()).replace("\r\n", "\n"),
                )
            }
        }
    }

    fn document(&self, ending: &str) -> Option<std::io::Result<Vec<u8>>> {
        Some(self.bytes(Format::from_str(ending, true).ok()?))
    }

    fn is_empty(&self) -> bool {
        self.chart.files.is_empty() && self.chart.rows.iter().all(|row| row.verdict == Verdict::Unassessed.name())
    }

    fn remarks(&self) -> Vec<String> {
        vec![self.remark.clone()]
    }
}
