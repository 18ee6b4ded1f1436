//! Answers a question from the code: finds the code, has a model read it, and quotes what the model cites.

use crate::ask::{self, Confidence, Corroboration, Exchange};
use crate::consultation::Consultation;
use crate::find::Finder;
use crate::{Result, excerpt};
use inquest_index::{UnitRef, words};
use inquest_search::rank::question::{self, Question};
use inquest_syntax::{Lines, UnitKind};

/// Callees are added while the code stays under this many lines: a CPU reads about that much in a minute.
const LINE_BUDGET: u32 = 250;
const EXCHANGES_REMEMBERED: usize = 2;

/// The last questions and answers, which go with the next question.
#[derive(Clone, Default)]
pub struct Conversation(Vec<Exchange>);

/// A question, and how much may be read and written for it.
pub struct Asked<'q> {
    pub text: &'q str,
    /// How many search results the model is shown, besides their callees.
    pub top: usize,
    pub most_tokens: usize,
}

/// A model's answer, and the code that it rests on.
pub struct Answer<'a> {
    /// The model's own words; none when the code shown does not answer.
    pub text: Option<String>,
    pub confidence: Confidence,
    pub probability: Option<f32>,
    pub shown: Vec<UnitRef<'a>>,
    pub citations: Vec<QuotedLine<'a>>,
}

/// A line that a model has cited, as the index has it.
pub struct QuotedLine<'a> {
    pub unit: UnitRef<'a>,
    pub line: u32,
    pub text: String,
}

impl Conversation {
    pub fn ask<'a>(&mut self, asked: &Asked, finder: &Finder<'_, 'a>, model: &Consultation) -> Result<Answer<'a>> {
        let units = self.retrieve(asked, finder, model)?;
        let shown = model.show(finder.graph, &units)?;
        let disguise = |it: &Exchange| Exchange {
            question: shown.disguise(&it.question),
            answer: if model.options.hides_words { String::new() } else { it.answer.clone() },
        };
        let earlier: Vec<_> = self.0.iter().map(disguise).collect();
        let mut reply = ask::Reply::default();
        if !units.is_empty() {
            let question = shown.disguise(asked.text);
            reply = model.examine(|it| ask::ask(it, &shown.excerpts, &question, &earlier, asked.most_tokens))?;
        }

        let mut citations = Vec::new();
        for line in &reply.lines {
            let unit = units[line.excerpt];
            let text = Lines::new(&unit.file().text()?).text(line.number).to_owned();
            citations.push(QuotedLine { unit, line: line.number, text });
        }
        // Placeholders mean nothing in the next prompt, which is masked afresh.
        let unmasked = reply.text.clone().filter(|_| model.options.masking.maskers.is_empty());
        self.remember(Exchange { question: asked.text.to_owned(), answer: unmasked.unwrap_or_default() });
        Ok(Answer {
            confidence: reply.confidence(corroboration(asked.text, &citations)),
            probability: reply.probability,
            text: reply.text.map(|text| model.words(&shown, &text)),
            shown: units,
            citations,
        })
    }

    fn remember(&mut self, exchange: Exchange) {
        self.0.push(exchange);
        if self.0.len() > EXCHANGES_REMEMBERED {
            self.0.remove(0);
        }
    }

    fn retrieve<'a>(&self, asked: &Asked, finder: &Finder<'_, 'a>, model: &Consultation) -> Result<Vec<UnitRef<'a>>> {
        let graph = finder.graph;
        let mut phrasings = vec![asked.text.to_owned()];
        phrasings.extend(self.0.last().map(|last| format!("{} {}", last.question, asked.text)));
        let takes_prose = !model.options.hides_words;
        let is_short_section = |unit: UnitRef| unit.kind() == UnitKind::Section && unit.lines() <= LINE_BUDGET / 3;
        let question = Question {
            phrasings: &phrasings,
            use_keywords: true,
            semantics: finder.semantics,
            reranker: finder.reranker,
            admits: &|unit| unit.kind().is_function() || (takes_prose && is_short_section(unit)),
            is_narrow: false,
            hints: &finder.magic.hints_for_question(graph, &question::content_words(asked.text))?,
            wanted: asked.top,
        };
        let ranking = question::find(graph.corpus, &question)?;
        let best = ranking.ranked.iter().take(asked.top.max(1));
        let mut units: Vec<_> = best.map(|it| graph.corpus.index.unit(it.unit)).collect();
        for unit in units.clone() {
            for callee in excerpt::with_callees(graph, unit, 1, &|_| {})? {
                let fits = units.iter().map(|it| it.lines()).sum::<u32>() + callee.lines() <= LINE_BUDGET;
                if fits && callee.lines() > 1 && units.iter().all(|known| known.id != callee.id) {
                    units.push(callee);
                }
            }
        }
        Ok(units)
    }
}

/// Whether the cited lines hold at least half of the question's words.
fn corroboration(question: &str, citations: &[QuotedLine]) -> Corroboration {
    let asked: Vec<_> = question::content_words(question).iter().map(|word| words::stem(word)).collect();
    let cited: Vec<_> = citations.iter().flat_map(|it| words::words(&it.text)).map(|word| words::stem(&word)).collect();
    let held = asked.iter().filter(|stem| cited.contains(stem)).count();
    if 2 * held >= asked.len().max(1) { Corroboration::Present } else { Corroboration::Absent }
}
