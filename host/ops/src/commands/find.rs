use super::model::ModelFlags;
use super::note::{self, Placed};
use crate::explanation::{self, Part, Stage};
use crate::listing::{Citation, Heading, Listing, Rows, Selection, UnitRow, rounded};
use crate::{Context, Look, Page, Result};
use clap::{Args, ValueEnum};
use inquest_analysis::evidence::Clues;
use inquest_graph::Graph;
use inquest_index::UnitRef;
use inquest_search::Pattern;
use inquest_search::rank::question::{self, Question};
use inquest_search::rank::{Ranked, Signal};
use inquest_syntax::{Lines, UnitKind};
use serde::Serialize;
use std::collections::BTreeSet;

/// `--expand` follows the calls of this many results, to at most so many functions each.
const EXPANDED: usize = 3;
const CALLEES_EACH: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
enum Mode {
    Keyword,
    Semantic,
    Hybrid,
}

#[derive(Args, Debug)]
pub struct Request {
    /// A question, a topic or a name. Several in quotes are phrasings of one question, and are fused
    #[arg(required = true)]
    question: Vec<String>,
    /// Another phrasing; may be repeated
    #[arg(long, value_name = "QUESTION")]
    also: Vec<String>,
    /// What to rank by
    #[arg(long, value_enum, default_value = "hybrid")]
    mode: Mode,
    /// Only units whose text matches
    #[arg(long, value_name = "REGEX")]
    regex: Option<String>,
    /// Add the functions that the best results call
    #[arg(long)]
    expand: bool,
    /// Let your notes and tags count, and show them
    #[arg(long)]
    notes: bool,
    /// Only units that you have given this tag
    #[arg(long, value_name = "TAG")]
    tagged: Option<String>,
    /// Show what each score is made of, and the time of each stage
    #[arg(long)]
    explain: bool,
    /// Have the language model read this many of the best results, and rank them again
    #[arg(long, value_name = "N")]
    model_rerank: Option<usize>,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    model: ModelFlags,
}

#[derive(Serialize)]
pub struct Row {
    #[serde(flatten)]
    unit: UnitRow,
    score: f32,
    /// The lines that hold most of the question's words.
    evidence: Vec<Citation>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    tags: Vec<String>,
    /// With `--notes`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
    /// For a result of `--expand`.
    #[serde(skip_serializing_if = "Option::is_none")]
    called_by: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    explanation: Option<Vec<Part>>,
}

#[derive(Serialize)]
pub struct Method {
    mode: Mode,
    #[serde(skip_serializing_if = "Option::is_none")]
    stages: Option<Vec<Stage>>,
}

impl Heading for Method {}

impl Request {
    pub fn run(self, context: &Context) -> Result<Listing<Row, Method>> {
        let index = context.index()?;
        let filter = self.selection.filter(context, &index)?;
        let corpus = context.corpus(&index, &filter);
        let phrasings = self.phrasings(context)?;
        if context.options.case_sensitive && self.regex.is_none() {
            context.console.note("Ranking ignores case; here --case-sensitive applies only to --regex.");
        }
        let meaning = match self.mode {
            Mode::Keyword => None,
            Mode::Semantic => Some(context.required_meaning(&index, "--mode semantic")?),
            Mode::Hybrid => context.meaning(&index)?,
        };
        let pattern =
            self.regex.as_ref().map(|regex| Pattern::regex(regex, context.options.case_sensitive)).transpose()?;
        let matching = pattern.map(|pattern| pattern.units(corpus)).transpose()?;
        let (reranker, limit) = (context.reranker()?, self.selection.ranked_limit(10));
        let (graph, words) = (context.graph(corpus)?, question::content_words(&phrasings.join(" ")));
        let list_words = || meaning.iter().for_each(|meaning| meaning.semantics().vectors.list_words());
        let mut hints = rayon::join(|| context.magic_hints_for_question(&graph, &words), list_words).0?;
        let uses_case = self.notes || self.tagged.is_some();
        let notes = if uses_case { note::placed(&index, context.case()?.table()?)? } else { Vec::new() };
        let notes_on = |id| notes.iter().filter(move |it| it.unit.is_some_and(|unit| unit.id == id));
        for id in notes.iter().filter_map(|it| Some(it.unit?.id)).filter(|_| self.notes).collect::<BTreeSet<_>>() {
            let share = notes_on(id).map(|it| it.share_of(&words)).fold(0.0, f32::max);
            if share > 0.0 {
                hints.entry(id).or_default().push((Signal::Note, share));
            }
        }
        let question = Question {
            phrasings: &phrasings,
            use_keywords: self.mode != Mode::Semantic,
            semantics: meaning.as_ref().map(|meaning| meaning.semantics()),
            reranker: reranker.as_deref(),
            admits: &|unit| {
                matching.as_ref().is_none_or(|units| units.contains(&unit.id))
                    && self.tagged.as_ref().is_none_or(|tag| notes_on(unit.id).any(|it| it.has_tag(tag)))
            },
            is_narrow: matching.is_some() || self.tagged.is_some(),
            hints: &hints,
            wanted: limit,
        };
        let mut ranking = question::find(corpus, &question)?;
        if let Some(best) = self.model_rerank {
            self.model.sitting(context)?.rerank(&graph, &mut ranking, &phrasings.join("; "), best)?;
        }

        let clues = Clues::of_words(&words, &ranking.rarity);
        let shown = &ranking.ranked[..ranking.ranked.len().min(limit)];
        let mut rows =
            shown.iter().map(|ranked| self.row(index.unit(ranked.unit), ranked, &clues)).collect::<Result<Vec<_>>>()?;
        if self.expand {
            rows.extend(self.callees(&graph, shown, &clues)?);
        }
        for row in &mut rows {
            for Placed { note, .. } in notes_on(row.unit.id) {
                row.tags.extend(note.tags.clone());
                row.notes.extend((!note.text.is_empty()).then(|| note.text.clone()));
            }
        }
        let mut listing = Listing::new(ranking.total.max(rows.len()), rows).ranked();
        if listing.total > 0
            && hints.is_empty()
            && !words.iter().any(|word| ranking.rarity.contains_key(word))
            && !words.is_empty()
        {
            listing
                .remarks
                .push("None of the question's words occurs in the code; these are only the nearest in meaning.".into());
        }
        let stages = self.explain.then(|| explanation::stages(&ranking));
        listing.remarks.extend(stages.as_deref().map(explanation::describe_stages));
        let mode = if meaning.is_some() { self.mode } else { Mode::Keyword };
        Ok(listing.with(Method { mode, stages }).admit_blind_spots(&index, &filter))
    }

    fn phrasings(&self, context: &Context) -> Result<Vec<String>> {
        let are_separate = self.question.iter().all(|text| text.trim().contains(' ') || text.starts_with('@'));
        let given = self.question.chunks(if are_separate { 1 } else { self.question.len() });
        let phrasings =
            given.chain(self.also.chunks(1)).map(|words| context.code_text(words)).collect::<Result<Vec<_>>>()?;
        if phrasings.iter().any(|text| text.trim().is_empty()) {
            return Err(crate::Error::Usage("the question is empty".into()));
        }
        Ok(phrasings)
    }

    fn row(&self, unit: UnitRef, ranked: &Ranked, clues: &Clues) -> Result<Row> {
        let text = unit.file().text()?;
        let lines = Lines::new(&text);
        let mut signs = clues.signs(unit, &text).pop().unwrap_or_default();
        signs.sort_by(|a, b| b.worth.total_cmp(&a.worth));
        let may_have_tags = matches!(unit.kind(), UnitKind::Section | UnitKind::File);
        Ok(Row {
            unit: unit.into(),
            score: rounded(ranked.score),
            evidence: signs.iter().take(1).map(|sign| Citation::of_sign(&lines, sign)).collect(),
            tags: if may_have_tags { unit.file().outline()?.tags } else { Vec::new() },
            notes: Vec::new(),
            called_by: None,
            explanation: self.explain.then(|| explanation::parts(ranked)),
        })
    }

    /// Each follows the results proper, with the last one's score.
    fn callees(&self, graph: &Graph, shown: &[Ranked], clues: &Clues) -> Result<Vec<Row>> {
        let (mut seen, mut rows): (Vec<_>, Vec<Row>) = (shown.iter().map(|ranked| ranked.unit).collect(), Vec::new());
        let score = shown.last().map_or(0.0, |last| last.score);
        for caller in shown
            .iter()
            .take(EXPANDED)
            .map(|ranked| graph.corpus.index.unit(ranked.unit))
            .filter(|unit| unit.kind().is_function())
        {
            let before = rows.len();
            for callee in graph.callees(caller)?.into_iter().filter_map(|edge| edge.callee()) {
                if rows.len() - before < CALLEES_EACH
                    && !seen.contains(&callee.id)
                    && graph.corpus.filter.admits(callee)
                {
                    seen.push(callee.id);
                    let row = self.row(callee, &Ranked { unit: callee.id, score, reasons: Vec::new() }, clues)?;
                    rows.push(Row { called_by: Some(caller.qualified().to_owned()), explanation: None, ..row });
                }
            }
        }
        Ok(rows)
    }
}

impl Rows for Row {
    const NOUN: &'static str = "result";

    fn render(rows: &[Self], page: &mut Page) {
        for (rank, row) in (1..).zip(rows) {
            let note = row
                .called_by
                .as_ref()
                .map_or_else(|| format!("{:.2}", row.score), |caller| format!("called by {caller}"));
            let tags: String = row.tags.iter().map(|tag| format!(" #{tag}")).collect();
            row.unit.put(page.rank(rank)).line(Look::Faint, format!("  {}, {note}{tags}", row.unit.kind.name()));
            row.evidence.iter().for_each(|citation| citation.render(5, page));
            row.notes
                .iter()
                .for_each(|note| _ = page.put(Look::Faint, "     Note:  ").paragraph(12, Look::Plain, note));
            row.explanation.iter().for_each(|parts| explanation::render(parts, 5, page));
        }
    }
}
