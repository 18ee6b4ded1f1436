//! The flags of every command that talks to a language model, and the sitting that they set up.

use crate::page::count;
use crate::recorded::{Loaded, Recorded};
use crate::settings::Key;
use crate::{Context, Error, Result};
use clap::Args;
use inquest_analysis::check::Standing;
use inquest_analysis::excerpt::{self, IDENTIFIERS, Masking, SECRETS, Shown};
use inquest_analysis::{Examiner, steer};
use inquest_graph::Graph;
use inquest_index::UnitRef;
use inquest_models::{LanguageModel, Message, Usage};
use inquest_search::rank::Ranking;
use serde::Serialize;
use std::cell::Cell;
use std::sync::atomic::Ordering;

pub const MASKABLE: [&str; 5] = ["all", "comments", "strings", IDENTIFIERS, SECRETS];

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Masking")]
pub struct MaskFlags {
    /// What to mask, as a list in place of the flags below
    #[arg(long, value_name = "WHAT", value_delimiter = ',', value_parser = MASKABLE)]
    pub mask: Vec<String>,
    /// Hide comments
    #[arg(long)]
    mask_comments: bool,
    /// Replace strings by typed placeholders: SQL_1, URL_2
    #[arg(long)]
    mask_strings: bool,
    /// Replace names by their role: FUNC_1, PARAM_2. Paths and names leave the prompt's frame too
    #[arg(long)]
    mask_identifiers: bool,
    /// All three of those
    #[arg(long)]
    mask_all: bool,
    /// Also mask the names of well-known library calls
    #[arg(long)]
    mask_library_calls: bool,
    /// Redact keys, tokens and passwords
    #[arg(long)]
    mask_secrets: bool,
    /// Redact these words too, wherever they stand
    #[arg(long, value_name = "WORDS", value_delimiter = ',')]
    redact: Vec<String>,
    /// Run this masker plugin; may be repeated
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    masker: Vec<String>,
}

impl MaskFlags {
    pub fn of(mask: &[String]) -> Self {
        Self { mask: mask.to_vec(), ..Self::default() }
    }

    pub fn is_asked(&self) -> bool {
        self.built_in().iter().any(|(_, asked)| *asked) || !self.masker.is_empty()
    }

    /// In the order in which they run.
    fn built_in(&self) -> [(&'static str, bool); 4] {
        let listed = |name: &str| self.mask.iter().any(|it| it == name);
        let all = self.mask_all || listed("all");
        [
            (SECRETS, self.mask_secrets || listed(SECRETS) || !self.redact.is_empty()),
            ("comments", self.mask_comments || listed("comments") || all),
            ("strings", self.mask_strings || listed("strings") || all),
            (IDENTIFIERS, self.mask_identifiers || listed(IDENTIFIERS) || self.mask_library_calls || all),
        ]
    }

    pub fn masking(&self, context: &Context) -> Masking {
        let words: Vec<String> = [self.redact.clone(), context.redacted()].concat();
        let mut built_in = self.built_in();
        built_in[0].1 |= !words.is_empty();
        let mut maskers: Vec<String> = Vec::new();
        for name in built_in
            .into_iter()
            .filter(|(_, asked)| *asked)
            .map(|(name, _)| name)
            .chain(self.masker.iter().map(String::as_str))
        {
            maskers.extend((!maskers.iter().any(|known| known == name)).then(|| name.to_owned()));
        }
        Masking { maskers, library_calls: self.mask_library_calls, words }
    }
}

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Language model")]
pub struct ModelFlags {
    /// 0 always takes the likeliest answer
    #[arg(long, visible_alias = "temp", value_name = "T", default_value_t = 0.0, value_parser = parse_temperature)]
    pub temperature: f32,
    /// The model's context in tokens. Longer code is read in parts
    #[arg(long, value_name = "TOKENS")]
    context: Option<usize>,
    /// Show each prompt, also when there is no model
    #[arg(long)]
    pub show_prompt: bool,
    /// Ask again, even what has been asked before
    #[arg(long)]
    no_cache: bool,
    /// Put the real names back into the model's words
    #[arg(long)]
    pub restore_names: bool,
    #[command(flatten)]
    masks: MaskFlags,
}

fn parse_temperature(text: &str) -> Result<f32, String> {
    text.parse().ok().filter(|value| (0.0..=2.0).contains(value)).ok_or_else(|| "give a number from 0 to 2".into())
}

pub const HOW_TO_GIVE_A_MODEL: &str = "give a GGUF file with --model, or set `model` in config.toml";

/// One command's dealings with one model, or with none.
pub struct Sitting<'c> {
    pub context: &'c Context<'c>,
    pub flags: &'c ModelFlags,
    model: Option<Recorded<'c>>,
    pub masking: Masking,
    usage: Cell<Usage>,
}

/// Which model read the code, and at what cost.
#[derive(Serialize)]
pub struct Reader {
    pub model: Option<String>,
    /// How it did in `model check`.
    model_check: Option<Standing>,
    pub maskers: Vec<String>,
    usage: Usage,
    cached_answers: usize,
}

impl ModelFlags {
    /// Whether a flag hides some of the code's words, so that no prompt may list them.
    pub fn is_masking(&self) -> bool {
        self.masks.is_asked()
    }

    pub fn sitting<'c>(&'c self, context: &'c Context) -> Result<Sitting<'c>> {
        self.sitting_with(context, context.setting(Key::Model))
    }

    /// With the model that chooses terms, which is the analysis model unless another is named.
    pub fn terms_sitting<'c>(&'c self, context: &'c Context, named: Option<String>) -> Result<Sitting<'c>> {
        // A model's calls are logged in one index's case, so none chooses terms across several.
        let is_one = context.index()?.folders().len() == 1;
        self.sitting_with(context, named.or_else(|| context.setting(Key::Model)).filter(|_| is_one))
    }

    fn sitting_with<'c>(&'c self, context: &'c Context, name: Option<String>) -> Result<Sitting<'c>> {
        let model = match name.filter(|name| name != "none") {
            None => None,
            Some(name) => Some(Recorded {
                loaded: context.session.model(&name, self.context, &context.options)?,
                case: context.case()?,
                use_cache: !self.no_cache,
                console: context.console,
                cached: Default::default(),
                has_warned: Default::default(),
            }),
        };
        Ok(Sitting { context, flags: self, model, masking: self.masks.masking(context), usage: Cell::default() })
    }
}

impl Context<'_> {
    /// For questions that hold none of the examined code, and so belong in no index's log.
    pub(crate) fn examine_unlogged<T>(
        &self,
        loaded: &Loaded,
        work: impl FnOnce(Examiner) -> inquest_analysis::Result<T>,
    ) -> Result<T> {
        let examiner = Examiner {
            model: Some(&*loaded.model),
            temperature: 0.0,
            interrupt: &self.session.interrupt,
            observer: &|_| {},
            usage: &Cell::default(),
        };
        Ok(work(examiner)?)
    }
}

impl Sitting<'_> {
    /// None where there is no model.
    pub fn standing(&self) -> Option<Standing> {
        self.model.as_ref().map(|model| self.context.session.standing(&model.loaded))
    }

    pub fn name(&self) -> Option<&str> {
        self.model.as_ref().map(|model| model.name())
    }

    pub fn sha256(&self) -> Option<&str> {
        self.model.as_ref()?.loaded.sha256.as_deref()
    }

    /// There is a model to ask, or prompts to show.
    pub fn is_worthwhile(&self) -> bool {
        self.model.is_some() || self.flags.show_prompt
    }

    pub fn require_model(&self, what: &str) -> Result<()> {
        self.is_worthwhile()
            .then_some(())
            .ok_or_else(|| Error::Usage(format!("{what} needs a language model; {HOW_TO_GIVE_A_MODEL}")))
    }

    pub fn examine<T>(&self, work: impl FnOnce(Examiner) -> inquest_analysis::Result<T>) -> Result<T> {
        let observer = |messages: &[Message]| {
            for message in messages.iter().filter(|_| self.flags.show_prompt) {
                self.context.console.note(&format!("--- {} ---\n{}", message.role.name(), message.text));
            }
        };
        let (model, interrupt) =
            (self.model.as_ref().map(|model| model as &dyn LanguageModel), &self.context.session.interrupt);
        Ok(work(Examiner {
            model,
            temperature: self.flags.temperature,
            interrupt,
            observer: &observer,
            usage: &self.usage,
        })?)
    }

    /// A function and its callees, as far as one prompt takes them.
    pub fn with_callees<'a>(&self, graph: &Graph<'a>, unit: UnitRef<'a>, depth: u32) -> Result<Vec<UnitRef<'a>>> {
        Ok(excerpt::with_callees(graph, unit, depth, &|text| self.context.console.note(text))?)
    }

    pub fn show<'a>(&self, graph: &Graph<'a>, units: &[UnitRef<'a>], masking: &Masking) -> Result<Shown> {
        Ok(excerpt::show(self.context.sandbox()?, graph, units, masking)?)
    }

    /// The model's words as the analyst is to see them.
    pub fn words(&self, shown: &Shown, text: &str) -> String {
        if self.flags.restore_names { shown.restore(text) } else { text.to_owned() }
    }

    /// Has the model say of each of the best few whether it does what a query describes.
    pub fn rerank(&self, graph: &Graph, ranking: &mut Ranking, query: &str, best: usize) -> Result<()> {
        self.require_model("--model-rerank")?;
        if let Some(standing) = self.standing().filter(|&standing| standing != Standing::Passed) {
            let warning = format!("the model {}, so --model-rerank may make the ranking worse", standing.describe());
            if self.context.session.is_news(&warning) {
                self.context.console.warn(&warning);
            }
        }
        let (progress, mut marks) = (self.context.console.progress("Re-ranking"), Vec::new());
        progress.begin(ranking.ranked.len().min(best) as u64);
        for ranked in ranking.ranked.iter().take(best) {
            let shown = self.show(graph, &[graph.corpus.index.unit(ranked.unit)], &self.masking)?;
            marks.push(self.examine(|examiner| steer::relevance(examiner, &shown.excerpts, &shown.disguise(query)))?);
            progress.advance(1);
        }
        ranking.add_odds(graph.corpus.index, &marks);
        Ok(())
    }

    pub fn reader(&self) -> Reader {
        let cached_answers = self.model.as_ref().map_or(0, |model| model.cached.load(Ordering::Relaxed));
        Reader {
            model: self.name().map(str::to_owned),
            model_check: self.standing(),
            maskers: self.masking.maskers.clone(),
            usage: self.usage.get(),
            cached_answers,
        }
    }

    /// What the model's work cost, or how to have one.
    pub fn remark(&self) -> String {
        let Reader { usage, cached_answers, .. } = self.reader();
        let Some(name) = self.name() else { return format!("No model read the code; {HOW_TO_GIVE_A_MODEL}.") };
        let cached = if cached_answers > 0 {
            format!(" {} came from the cache.", count(cached_answers, "answer"))
        } else {
            String::new()
        };
        let doubt = self.standing().filter(|&standing| standing != Standing::Passed);
        let doubt =
            doubt.map(|standing| format!(" It {}; see `model check`.", standing.describe())).unwrap_or_default();
        let seconds = usage.reading_seconds + usage.writing_seconds;
        format!(
            "{name} read {} tokens, reused {} and wrote {}, in {seconds:.1} s.{cached}{doubt}",
            usage.read, usage.reused, usage.written
        )
    }
}
