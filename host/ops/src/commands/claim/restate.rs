//! `claim restate`: writes a claim file with the claim in a programmer's words.

use super::source::ReadingFlags;
use crate::settings::Key;
use crate::{Context, Error, Look, Page, Render, Result};
use clap::Args;
use inquest_analysis::check::Standing;
use inquest_analysis::claim::Worksheet;
use inquest_analysis::restate;
use inquest_syntax::ElementFlag;
use serde::Serialize;
use std::io::Write;
use std::path::PathBuf;

pub const HOW: &str = "\
With any chat model:
  inquest claim restate @claim.txt --prompt                          paste this into the model, and save its reply
  inquest claim restate @claim.txt --answer reply.txt -o claim.toml
  inquest claim chart @claim.toml

The model is sent the claim and nothing else. Which claim you are examining may itself be confidential.";

#[derive(Args, Debug)]
pub struct Request {
    /// The claim, @FILE or case:NAME
    #[arg(value_name = "CLAIM", required = true)]
    text: Vec<String>,
    /// Print a prompt to paste into any chat model, instead of asking --model
    #[arg(long, conflicts_with_all = ["answer", "plain"])]
    prompt: bool,
    /// Read the model's reply to that prompt from this file, or with `-` from standard input. A script gives the reply
    /// itself
    #[arg(long, value_name = "FILE")]
    answer: Option<String>,
    /// Who or what wrote the reply, for a chart's closing section
    #[arg(long, value_name = "NAME", requires = "answer")]
    by: Option<String>,
    /// Write to this file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadingFlags,
}

/// A claim's elements beside their restatements.
#[derive(Serialize)]
pub struct Outline {
    pub plain: Option<String>,
    pub restated_by: Option<String>,
    pub elements: Vec<OutlineRow>,
}

#[derive(Serialize)]
pub struct OutlineRow {
    pub label: String,
    pub text: String,
    pub plain: Option<String>,
    flags: Vec<ElementFlag>,
}

impl Outline {
    pub fn of(sheet: &Worksheet) -> Self {
        let unless_empty = |text: &String| (!text.is_empty()).then(|| text.clone());
        let elements = sheet.entries.iter().map(|entry| OutlineRow {
            label: entry.label.clone(),
            text: entry.text.clone(),
            plain: unless_empty(&entry.plain),
            flags: entry.flags.clone(),
        });
        Self {
            plain: unless_empty(&sheet.plain),
            restated_by: unless_empty(&sheet.restated_by),
            elements: elements.collect(),
        }
    }
}

#[derive(Serialize)]
pub struct Restated {
    #[serde(flatten)]
    outline: Outline,
    #[serde(flatten)]
    product: Product,
    /// The file that it was written to.
    output: Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Product {
    Prompt(String),
    Worksheet(String),
}

impl Product {
    fn text(&self) -> &str {
        let (Self::Prompt(text) | Self::Worksheet(text)) = self;
        text
    }
}

/// How a chart names a model that restated its claim.
pub fn by(model: &str, standing: Standing) -> String {
    format!("{model}, which {}", standing.describe())
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Restated> {
        let output = self.output.as_ref().map(|path| context.destination(path)).transpose()?;
        let mut sheet = self.reading.worksheet(context, &self.text)?;
        let product = if self.prompt {
            Product::Prompt(restate::prompt(&sheet))
        } else {
            let missing = self.restate(context, &mut sheet)?;
            if !missing.is_empty() {
                let missing = missing.join(", ");
                context.console.warn(&format!("the answer does not restate {missing}; add its `plain` to the file"));
            }
            sheet.set_plain(&self.reading.plain_texts(context)?)?;
            Product::Worksheet(sheet.to_toml())
        };
        if let Some(path) = &output {
            context.save(path, |out| out.write_all(product.text().as_bytes()))?;
        }
        Ok(Restated { outline: Outline::of(&sheet), product, output: output.map(|path| path.display().to_string()) })
    }

    /// Returns what was left out.
    fn restate(&self, context: &Context, sheet: &mut Worksheet) -> Result<Vec<String>> {
        if let Some(answer) = &self.answer {
            let source = self.by.as_deref().unwrap_or("a chat model's reply");
            return Ok(restate::from_reply(sheet, &reply(context, answer)?, source)?);
        }
        let Some(name) = context.setting(Key::Model).filter(|name| name != "none") else {
            if !self.reading.plain.is_empty() {
                return Ok(Vec::new());
            }
            return Err(Error::Usage(
                "restating needs a model: give --model, or paste what --prompt prints into any chat model and give its \
                 reply with --answer FILE"
                    .into(),
            ));
        };
        let loaded = context.session.model(&name, None, &context.options)?;
        let standing = context.session.standing(&loaded);
        let source = by(loaded.model.name(), standing);
        if standing != Standing::Passed {
            context.console.warn(&format!("{source}, may restate poorly; read the result before you use it"));
        }
        context.examine_unlogged(&loaded, |examiner| restate::by_model(examiner, sheet, &source))
    }
}

/// No file's name holds a line break, and only the user may name files.
fn reply(context: &Context, answer: &str) -> Result<String> {
    if answer.contains('\n') || !context.door.is_trusted() {
        return Ok(answer.to_owned());
    }
    context.text(&[format!("@{}", answer.strip_prefix('@').unwrap_or(answer))])
}

impl Render for Restated {
    fn render(&self, page: &mut Page) {
        match (&self.output, &self.product) {
            (None, product) => page.verbatim(product.text()),
            (Some(path), Product::Prompt(_)) => page.line(Look::Plain, format!("Wrote {path}.")),
            (Some(path), Product::Worksheet(_)) => {
                page.line(Look::Plain, format!("Wrote {path}. Read it, then chart it with `claim chart @{path}`."))
            }
        };
    }

    fn remarks(&self) -> Vec<String> {
        match self.product {
            Product::Prompt(_) => vec![
                "Paste this into a chat model, and give its reply to the same command with --answer FILE. The prompt \
                 holds no code, but it shows which claim you are examining."
                    .into(),
            ],
            Product::Worksheet(_) => Vec::new(),
        }
    }
}
