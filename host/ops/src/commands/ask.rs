//! `ask` and `chat`.

use super::model::{ModelFlags, Reader};
use crate::listing::{Heading, Listing, Narrowing, Rows, UnitRow, rounded};
use crate::session::lock;
use crate::{Context, Look, Page, Result};
use clap::Args;
use inquest_analysis::ask::{self, Confidence, Exchange};
use inquest_analysis::excerpt;
use inquest_graph::Graph;
use inquest_index::{UnitRef, words};
use inquest_search::rank::question::{self, Question};
use inquest_syntax::{Lines, UnitKind};
use serde::Serialize;

/// Callees are added while the code stays under this many lines: a CPU reads about that much in a minute.
const LINE_BUDGET: u32 = 250;
const REMEMBERED: usize = 2;

#[derive(Args, Debug)]
pub struct Request {
    /// The question, or @FILE
    #[arg(required = true)]
    question: Vec<String>,
    /// How many search results to show the model, besides their callees
    #[arg(long, visible_alias = "limit", value_name = "N", default_value_t = 3)]
    top: usize,
    /// The longest answer
    #[arg(long, value_name = "TOKENS", default_value_t = 200)]
    max_tokens: usize,
    #[command(flatten)]
    narrowing: Narrowing,
    #[command(flatten)]
    model: ModelFlags,
}

/// A citation.
#[derive(Serialize)]
pub struct Row {
    number: usize,
    path: String,
    line: u32,
    function: String,
    text: String,
}

#[derive(Serialize)]
pub struct Reply {
    /// The model's own words; none when the code shown does not answer.
    answer: Option<String>,
    confidence: Confidence,
    probability: Option<f32>,
    /// What was retrieved for the model.
    shown: Vec<UnitRow>,
    #[serde(flatten)]
    reader: Reader,
    #[serde(skip)]
    citations: usize,
}

impl Request {
    /// In a chat, the last questions and answers go with this one. Otherwise it starts a conversation afresh.
    pub fn run(self, context: &Context, is_chat: bool) -> Result<Listing<Row, Reply>> {
        let (index, text) = (context.index()?, context.text(&self.question)?);
        let filter = self.narrowing.filter(context, &index)?;
        let (graph, sitting) = (context.graph(context.corpus(&index, &filter))?, self.model.sitting(context)?);
        let earlier = if is_chat { lock(&context.session.conversation).clone() } else { Vec::new() };
        let units = self.retrieve(context, &graph, &text, &earlier)?;

        let shown = sitting.show(&graph, &units, &sitting.masking)?;
        let disguised: Vec<_> = earlier
            .iter()
            .map(|it| Exchange {
                question: shown.disguise(&it.question),
                answer: if self.model.is_masking() { String::new() } else { it.answer.clone() },
            })
            .collect();
        let reply = match units.is_empty() {
            true => ask::Reply::default(),
            false => sitting.examine(|examiner| {
                ask::ask(examiner, &shown.excerpts, &shown.disguise(&text), &disguised, self.max_tokens)
            })?,
        };
        let mut rows = Vec::new();
        for (number, line) in (1..).zip(&reply.lines) {
            let (unit, source) = (units[line.excerpt], units[line.excerpt].file().text()?);
            let text = Lines::new(&source).text(line.number).to_owned();
            rows.push(Row {
                number,
                path: unit.file().path().to_owned(),
                line: line.number,
                function: unit.qualified().to_owned(),
                text,
            });
        }
        let asked: Vec<String> = question::content_words(&text).iter().map(|word| words::stem(word)).collect();
        let cited: Vec<String> =
            rows.iter().flat_map(|row| words::words(&row.text)).map(|word| words::stem(&word)).collect();
        let confidence =
            reply.confidence(2 * asked.iter().filter(|stem| cited.contains(stem)).count() >= asked.len().max(1));

        // Placeholders mean nothing in the next prompt, which is masked afresh.
        let answer = reply.text.as_ref().filter(|_| sitting.masking.maskers.is_empty()).cloned().unwrap_or_default();
        let kept = earlier.into_iter().chain([Exchange { question: text, answer }]).collect::<Vec<_>>();
        *lock(&context.session.conversation) = kept[kept.len().saturating_sub(REMEMBERED)..].to_vec();

        let (answer, citations) = (reply.text.map(|text| sitting.words(&shown, &text)), rows.len());
        let reply = Reply {
            answer,
            confidence,
            probability: reply.probability.map(rounded),
            shown: units.into_iter().map(Into::into).collect(),
            reader: sitting.reader(),
            citations,
        };
        Ok(Listing { remarks: vec![sitting.remark()], ..Listing::new(rows.len(), rows) }.with(reply))
    }

    fn retrieve<'a>(
        &self,
        context: &Context,
        graph: &Graph<'a>,
        text: &str,
        earlier: &[Exchange],
    ) -> Result<Vec<UnitRef<'a>>> {
        let (index, with_last) = (graph.corpus.index, earlier.last().map(|last| format!("{} {text}", last.question)));
        let (meaning, reranker) = (context.meaning(index)?, context.reranker()?);
        let question = Question {
            phrasings: &std::iter::once(text.to_owned()).chain(with_last).collect::<Vec<_>>(),
            use_keywords: true,
            semantics: meaning.as_ref().map(|meaning| meaning.semantics()),
            reranker: reranker.as_deref(),
            admits: &|unit| {
                unit.kind().is_function()
                    || (unit.kind() == UnitKind::Section && !self.model.is_masking() && unit.lines() <= LINE_BUDGET / 3)
            },
            is_narrow: false,
            hints: &context.magic_hints_for_question(graph, &question::content_words(text))?,
            wanted: self.top,
        };
        let best: Vec<_> = question::find(graph.corpus, &question)?
            .ranked
            .iter()
            .take(self.top.max(1))
            .map(|it| index.unit(it.unit))
            .collect();
        let mut units = best.clone();
        for &unit in &best {
            for callee in excerpt::with_callees(graph, unit, 1, &|_| {})? {
                let fits = units.iter().map(|it| it.lines()).sum::<u32>() + callee.lines() <= LINE_BUDGET;
                units.extend(
                    (fits && callee.lines() > 1 && units.iter().all(|known| known.id != callee.id)).then_some(callee),
                );
            }
        }
        Ok(units)
    }
}

impl Heading for Reply {
    fn render(&self, page: &mut Page) {
        match (&self.answer, &self.reader.model) {
            (Some(answer), _) => {
                let numbers: String = (1..=self.citations).map(|number| format!("[{number}]")).collect();
                page.paragraph(0, Look::Plain, &format!("{answer} {numbers}")).line(
                    Look::Faint,
                    format!(
                        "Confidence: {}. The words are the model's; the quotes are the index's.",
                        self.confidence.name()
                    ),
                );
                return;
            }
            (None, _) if self.shown.is_empty() => page.line(Look::Caution, "No code was found for the question."),
            (None, Some(_)) => {
                page.line(Look::Caution, "The code shown does not answer the question. The model was shown:")
            }
            (None, None) => page.line(Look::Caution, "Unanswered, as there is no model. It would be shown:"),
        };
        self.shown.iter().for_each(|unit| unit.heading(page.plain("  ")));
    }
}

impl Rows for Row {
    const NOUN: &'static str = "citation";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.plain(format!("[{}] ", row.number))
                .place(&row.path, row.line)
                .put(Look::Faint, format!(" [{}] ", row.function))
                .code(&row.text, &[]);
        }
    }
}
