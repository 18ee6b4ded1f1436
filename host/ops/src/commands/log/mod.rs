//! What has been done with an index: every command, and every call to a language model.

mod replay;

use crate::listing::{Listing, Rows};
use crate::recorded::now;
use crate::{Context, Look, Page, Report, Result};
use clap::Args;
use inquest_case::{Action, Call, Case, Step};
use serde::Serialize;
use std::path::Path;

#[derive(Args, Debug)]
pub struct Request {
    /// Show this model call in full, with its prompt
    number: Option<usize>,
    /// Only the calls to a language model
    #[arg(long)]
    models: bool,
    /// Only the commands
    #[arg(long, conflicts_with_all = ["models", "number"])]
    commands: bool,
    /// Print the commands as a recipe that does the work again
    #[arg(long, conflicts_with_all = ["models", "number"])]
    as_recipe: bool,
    /// Only the last so many; 0 for all
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Row {
    Command {
        time: String,
        command: String,
        failed: bool,
    },
    Model {
        number: usize,
        #[serde(flatten)]
        call: Box<Call>,
        #[serde(skip)]
        in_full: bool,
    },
}

impl Context<'_> {
    /// Adds to the log of the current index. An index on read-only media keeps none.
    pub fn log(&self, action: Action, redirected: Option<String>, failed: bool) {
        let Some((_, folder)) = self.session.locate_index(&self.options) else { return };
        let words: Vec<&str> = match &action {
            Action::Command(words) | Action::Recipe(words) => words.iter().map(|it| replay::value_of(it)).collect(),
            Action::Code { text, .. } => text.split('"').collect(),
        };
        let text_of = |word: &str| {
            let path = inquest_evidence::native(Path::new(word.strip_prefix('@')?));
            let is_read = self.door.is_trusted() && !failed && path.is_file();
            Some((word.to_owned(), is_read.then(|| self.read_quietly(&path))?.ok()?.trim_end_matches('\n').to_owned()))
        };
        let texts = words.into_iter().filter_map(text_of).collect();
        let _ = Case::of(&folder).add_step(&Step { time: now(), action, texts, redirected, failed });
    }
}

/// As it would be typed in the shell.
fn typed(step: &Step) -> String {
    let quoted = |word: &String| {
        if word.is_empty() || word.contains(char::is_whitespace) { format!("\"{word}\"") } else { word.clone() }
    };
    let line = match &step.action {
        Action::Command(words) => words.iter().map(quoted).collect::<Vec<_>>().join(" "),
        Action::Recipe(words) => format!("run {}", words.iter().map(quoted).collect::<Vec<_>>().join(" ")),
        Action::Code { text, .. } => text.clone(),
    };
    line + &step.redirected.as_ref().map_or(String::new(), |file| format!(" > {}", quoted(file)))
}

fn last<T>(mut all: Vec<T>, limit: usize) -> Vec<T> {
    all.split_off(if limit == 0 { 0 } else { all.len().saturating_sub(limit) })
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Box<dyn Report>> {
        let case = context.case()?;
        if self.as_recipe {
            return Ok(Box::new(replay::recipe(&last(case.steps()?, self.limit.unwrap_or(0)))));
        }
        let calls = if self.commands { Vec::new() } else { case.log()? };
        let calls = (1..).zip(calls).filter(|(number, _)| self.number.is_none_or(|wanted| wanted == *number));
        let mut rows: Vec<_> = calls
            .map(|(number, call)| Row::Model { number, call: call.into(), in_full: self.number.is_some() })
            .collect();
        if !self.models && self.number.is_none() {
            let row = |step: &Step| Row::Command { time: step.time.clone(), command: typed(step), failed: step.failed };
            rows.extend(case.steps()?.iter().map(row));
            rows.sort_by_cached_key(|row| match row {
                Row::Command { time, .. } => time.clone(),
                Row::Model { call, .. } => call.time.clone(),
            });
        }
        let limit = self.limit.unwrap_or(if context.door.whole_listings { 0 } else { 40 });
        Ok(Box::new(Listing::new(rows.len(), last(rows, limit))))
    }
}

impl Rows for Row {
    const NOUN: &'static str = "record";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            match row {
                Row::Command { time, command, failed } => {
                    page.put(Look::Faint, format!("{time}  "))
                        .put(Look::Caution, if *failed { "failed: " } else { "" })
                        .code(command, &[]);
                }
                Row::Model { number, call, in_full } => render_call(*number, call, *in_full, page),
            }
        }
    }
}

fn render_call(number: usize, call: &Call, in_full: bool, page: &mut Page) {
    let fields = call.answer.iter().flat_map(|answer| &answer.fields).map(|field| field.text.as_str());
    let fields = fields.filter(|text| !text.is_empty()).collect::<Vec<_>>();
    let answer = call.error.as_ref().map_or_else(|| fields.join(" | "), |error| format!("failed: {error}"));
    page.put(Look::Faint, format!("{}  ", call.time)).put(Look::Number, format!("call {number}"));
    page.line(Look::Faint, format!(" to {}{}", call.model, if call.cached { ", from the cache" } else { "" }));
    if in_full {
        for message in &call.messages {
            page.line(Look::Heading, format!("--- {} ---", message.role.name())).verbatim(&message.text).end();
        }
        page.line(Look::Heading, "--- answer ---").verbatim(&answer).end();
    } else {
        let subject = call.messages.last().and_then(|message| message.text.lines().next()).unwrap_or_default();
        page.plain("      ").code(&format!("{subject} {answer}"), &[]);
    }
}
