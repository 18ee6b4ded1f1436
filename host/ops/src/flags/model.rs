//! The flags of every command that talks to a language model.

use crate::Result;
use crate::context::Context;
use clap::Args;
use inquest_analysis::consultation::{Consultation, ModelOptions};
use inquest_analysis::excerpt::{IDENTIFIERS, MASKABLE, Masking, SECRETS};
use inquest_session::settings::Key;

#[derive(Args, Default)]
#[command(next_help_heading = "Masking")]
pub struct MaskFlags {
    /// What to mask, as a list in place of the flags below
    #[arg(long, value_name = "WHAT", value_delimiter = ',', value_parser = MASKABLE)]
    mask: Vec<String>,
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
    pub fn is_asked(&self, context: &Context) -> bool {
        !self.parts(context).is_empty() || !self.masker.is_empty()
    }

    /// What the flags ask to have masked, and what a server masks anyway.
    fn parts<'a>(&'a self, context: &'a Context) -> Vec<&'a str> {
        let switches = [
            (SECRETS, self.mask_secrets || !self.redact.is_empty()),
            ("comments", self.mask_comments),
            ("strings", self.mask_strings),
            (IDENTIFIERS, self.mask_identifiers || self.mask_library_calls),
            ("all", self.mask_all),
        ];
        let switched = switches.into_iter().filter(|(_, is_on)| *is_on).map(|(part, _)| part);
        self.mask.iter().chain(&context.options.mask).map(String::as_str).chain(switched).collect()
    }

    pub fn masking(&self, context: &Context) -> Masking {
        let words = [self.redact.clone(), context.models().settings().redacted()].concat();
        Masking { library_calls: self.mask_library_calls, ..Masking::new(&self.parts(context), &self.masker, words) }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Language model")]
pub struct ModelFlags {
    /// 0 always takes the likeliest answer
    #[arg(long, visible_alias = "temp", value_name = "T", default_value_t = 0.0, value_parser = parse_temperature)]
    temperature: f32,
    /// The model's context in tokens. Longer code is read in parts
    #[arg(long, value_name = "TOKENS")]
    context: Option<usize>,
    /// Show each prompt, also when there is no model
    #[arg(long)]
    show_prompt: bool,
    /// Ask again, even what has been asked before
    #[arg(long)]
    no_cache: bool,
    /// Put the real names back into the model's words
    #[arg(long)]
    restore_names: bool,
    #[command(flatten)]
    masks: MaskFlags,
}

fn parse_temperature(text: &str) -> Result<f32, String> {
    text.parse().ok().filter(|value| (0.0..=2.0).contains(value)).ok_or_else(|| "give a number from 0 to 2".into())
}

impl ModelFlags {
    pub fn hides_words(&self, context: &Context) -> bool {
        self.masks.is_asked(context)
    }

    /// With the model that is set, if one is.
    pub fn consult<'c>(&self, context: &'c Context) -> Result<Consultation<'c>> {
        self.consult_named(context, context.models().settings().model_name(Key::Model))
    }

    /// The same, for `--model-rerank`.
    pub fn consult_to_rerank<'c>(&self, context: &'c Context) -> Result<Consultation<'c>> {
        let model = self.consult(context)?;
        model.require_model("--model-rerank")?;
        if let Some(doubt) = model.doubt() {
            context.warn_once(&format!("the model {}, so --model-rerank may make the ranking worse", doubt.describe()));
        }
        Ok(model)
    }

    pub fn consult_named<'c>(&self, context: &'c Context, name: Option<String>) -> Result<Consultation<'c>> {
        let Some(name) = name else { return self.without_model(context) };
        let loaded = context.models().language_model(&name, self.context)?;
        let standing = context.models().standing(&loaded);
        Ok(self.without_model(context)?.with_model(loaded, standing, context.indexes().case()?))
    }

    pub fn without_model<'c>(&self, context: &'c Context) -> Result<Consultation<'c>> {
        let options = ModelOptions {
            temperature: self.temperature,
            show_prompt: self.show_prompt,
            asks_again: self.no_cache,
            // A server that masks code must not have the names put back.
            restore_names: self.restore_names && context.options.mask.is_empty(),
            masking: self.masks.masking(context),
            hides_words: self.hides_words(context),
        };
        Ok(Consultation::new(options, context.sandbox()?, context.console, &context.session.interrupt))
    }
}

#[derive(Args)]
pub struct ExplainFlags {
    /// Ask this about the code, instead of what it does
    #[arg(long, value_name = "TEXT")]
    question: Option<String>,
    /// Show the model each function's callees too, this many calls deep
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub with_callees: u32,
    /// The longest explanation
    #[arg(long, value_name = "TOKENS", default_value_t = 256)]
    pub max_tokens: usize,
    #[command(flatten)]
    pub model: ModelFlags,
}

impl ExplainFlags {
    pub fn question(&self, context: &Context) -> Result<Option<String>> {
        Ok(self.question.as_ref().map(|question| context.inputs().text(&[question])).transpose()?)
    }
}
