//! One piece of work's use of a language model: what the model is shown, what that costs, and the record of it.

mod recorded;

pub use recorded::LoadedModel;

use crate::check::ModelStanding;
use crate::excerpt::{self, Masking, Shown};
use crate::{Error, Examiner, Result, explain, steer};
use inquest_case::Case;
use inquest_console::{Console, count};
use inquest_graph::Graph;
use inquest_index::UnitRef;
use inquest_models::{LanguageModel, Message, Usage};
use inquest_sandbox::Sandbox;
use inquest_search::rank::Ranking;
use inquest_syntax::Interrupt;
use recorded::RecordedModel;
use serde::Serialize;
use std::cell::Cell;
use std::sync::atomic::Ordering;

pub const HOW_TO_GIVE_A_MODEL: &str = "give a GGUF file with --model, or set `model` in config.toml";

/// The analyst's choices about how a model is asked.
#[derive(Clone, Default)]
pub struct ModelOptions {
    pub temperature: f32,
    /// Show each prompt, also when there is no model.
    pub show_prompt: bool,
    /// Ask even what has been asked before.
    pub asks_again: bool,
    /// Put the real names back into the model's words.
    pub restore_names: bool,
    pub masking: Masking,
    /// The analyst has asked for masking, so no prompt may list the code's words. A standing list of words to redact
    /// does not count as that.
    pub hides_words: bool,
}

/// A language model as one piece of work uses it. Without a model, prompts are built and every answer is empty.
pub struct Consultation<'c> {
    pub options: ModelOptions,
    pub(crate) sandbox: &'c Sandbox,
    pub(crate) console: &'c dyn Console,
    interrupt: &'c Interrupt,
    model: Option<RecordedModel<'c>>,
    standing: Option<ModelStanding>,
    usage: Cell<Usage>,
}

/// Which model read the code, and at what cost.
#[derive(Serialize)]
pub struct ModelUse {
    pub model: Option<String>,
    /// How it did in `model check`.
    model_check: Option<ModelStanding>,
    pub maskers: Vec<String>,
    usage: Usage,
    cached_answers: usize,
}

impl<'c> Consultation<'c> {
    /// One that has no model yet.
    pub fn new(
        options: ModelOptions,
        sandbox: &'c Sandbox,
        console: &'c dyn Console,
        interrupt: &'c Interrupt,
    ) -> Self {
        Self { options, sandbox, console, interrupt, model: None, standing: None, usage: Cell::default() }
    }

    /// Its calls are logged in `case`.
    pub fn with_model(self, loaded: LoadedModel, standing: ModelStanding, case: Case) -> Self {
        let model = RecordedModel {
            loaded,
            case,
            asks_again: self.options.asks_again,
            console: self.console,
            cached: Default::default(),
            has_warned: Default::default(),
        };
        Self { model: Some(model), standing: Some(standing), ..self }
    }

    /// None where there is no model.
    pub fn standing(&self) -> Option<ModelStanding> {
        self.standing
    }

    /// The standing of a model that has not passed its check.
    pub fn doubt(&self) -> Option<ModelStanding> {
        self.standing.filter(|&standing| standing != ModelStanding::Passed)
    }

    pub fn model_name(&self) -> Option<&str> {
        self.model.as_ref().map(|model| model.name())
    }

    pub fn sha256(&self) -> Option<&str> {
        self.model.as_ref()?.loaded.sha256.as_deref()
    }

    /// There is a model to ask, or there are prompts to show.
    pub fn is_worthwhile(&self) -> bool {
        self.model.is_some() || self.options.show_prompt
    }

    pub fn require_model(&self, needed_by: &'static str) -> Result<()> {
        if self.is_worthwhile() { Ok(()) } else { Err(Error::NoModel { needed_by }) }
    }

    pub fn examine<T>(&self, work: impl FnOnce(Examiner) -> Result<T>) -> Result<T> {
        let observer = |messages: &[Message]| {
            if self.options.show_prompt {
                for message in messages {
                    self.console.note(&format!("--- {} ---\n{}", message.role.name(), message.text));
                }
            }
        };
        work(Examiner {
            model: self.model.as_ref().map(|model| model as &dyn LanguageModel),
            temperature: self.options.temperature,
            interrupt: self.interrupt,
            observer: &observer,
            usage: &self.usage,
        })
    }

    /// Some units, and then their callees as far as one prompt takes them.
    pub fn with_callees<'a>(&self, graph: &Graph<'a>, units: &[UnitRef<'a>], depth: u32) -> Result<Vec<UnitRef<'a>>> {
        let mut all = units.to_vec();
        for &unit in units {
            let mut callees = excerpt::with_callees(graph, unit, depth, &|text| self.console.note(text))?;
            callees.retain(|callee| all.iter().all(|known| known.id != callee.id));
            all.extend(callees);
        }
        Ok(all)
    }

    /// The units as the model is to see them.
    pub fn show<'a>(&self, graph: &Graph<'a>, units: &[UnitRef<'a>]) -> Result<Shown> {
        excerpt::show(self.sandbox, graph, units, &self.options.masking)
    }

    /// The model's words as the analyst is to see them.
    pub(crate) fn words(&self, shown: &Shown, text: &str) -> String {
        if self.options.restore_names { shown.restore(text) } else { text.to_owned() }
    }

    /// What the model says that the code does, or its answer to a question on it. `stream` sees the words as they come.
    pub fn explain(
        &self,
        shown: &Shown,
        question: Option<&str>,
        most_tokens: usize,
        stream: &mut dyn FnMut(&str),
    ) -> Result<Option<String>> {
        let question = question.map(|question| shown.disguise(question));
        let text = self.examine(|examiner| {
            explain::explain(examiner, &shown.excerpts, question.as_deref(), most_tokens, stream)
        })?;
        Ok(self.model.is_some().then(|| self.words(shown, &text)))
    }

    /// Has the model say of each of the best few whether it does what a query describes.
    pub fn rerank(&self, graph: &Graph, ranking: &mut Ranking, query: &str, best: usize) -> Result<()> {
        let progress = self.console.progress("Re-ranking");
        progress.begin(ranking.ranked.len().min(best) as u64);
        let mut odds = Vec::new();
        for ranked in ranking.ranked.iter().take(best) {
            let shown = self.show(graph, &[graph.corpus.index.unit(ranked.unit)])?;
            odds.push(self.examine(|examiner| steer::relevance(examiner, &shown.excerpts, &shown.disguise(query)))?);
            progress.advance(1);
        }
        ranking.add_odds(graph.corpus.index, &odds);
        Ok(())
    }

    pub fn model_use(&self) -> ModelUse {
        ModelUse {
            model: self.model_name().map(str::to_owned),
            model_check: self.standing,
            maskers: self.options.masking.maskers.clone(),
            usage: self.usage.get(),
            cached_answers: self.model.as_ref().map_or(0, |model| model.cached.load(Ordering::Relaxed)),
        }
    }

    /// What the model's work cost, or how to have a model.
    pub fn remark(&self) -> String {
        let Some(name) = self.model_name() else { return format!("No model read the code; {HOW_TO_GIVE_A_MODEL}.") };
        let ModelUse { usage, cached_answers, .. } = self.model_use();
        let Usage { read, reused, written, .. } = usage;
        let seconds = usage.reading_seconds + usage.writing_seconds;
        let mut remark = format!("{name} read {read} tokens, reused {reused} and wrote {written}, in {seconds:.1} s.");
        if cached_answers > 0 {
            remark += &format!(" {} came from the cache.", count(cached_answers, "answer"));
        }
        if let Some(standing) = self.doubt() {
            remark += &format!(" It {}; see `model check`.", standing.describe());
        }
        remark
    }
}

/// For questions that hold none of the examined code, and so belong in no index's log.
pub fn examine_unlogged<T>(
    loaded: &LoadedModel,
    interrupt: &Interrupt,
    work: impl FnOnce(Examiner) -> Result<T>,
) -> Result<T> {
    work(Examiner {
        model: Some(&*loaded.model),
        temperature: 0.0,
        interrupt,
        observer: &|_| {},
        usage: &Cell::default(),
    })
}
