use crate::flags::claim::ReadingFlags;
use crate::prelude::*;
use inquest_analysis::check::ModelStanding;
use inquest_analysis::claim::Worksheet;
use inquest_analysis::consultation::examine_unlogged;
use inquest_analysis::restate;
use inquest_results::rows::claims::ClaimOutline;
use inquest_session::settings::Key;
use std::io::Write;
use std::path::PathBuf;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "claim restate",
    about: "Have a claim said again in a programmer's words, which finds far better code. It needs no index",
    policy: Policy::new(Needs::Index, Writes::Records, Callers::Anyone, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

const HOW: &str = "\
With any chat model:
  inquest claim restate \"@claim.txt\" --prompt                        paste this into the model, and save its reply
  inquest claim restate \"@claim.txt\" --answer reply.txt -o claim.toml
  inquest claim chart \"@claim.toml\"

The model is sent the claim and nothing else. Which claim you are examining may itself be confidential.";

#[derive(Args)]
#[command(after_help = HOW)]
struct Request {
    /// The claim, @FILE or case:NAME
    #[arg(value_name = "CLAIM", required = true)]
    text: Vec<String>,
    /// Print a prompt to paste into any chat model, instead of asking --model
    #[arg(long, conflicts_with_all = ["answer", "plain", "construe", "patent"])]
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

#[derive(Serialize)]
struct Response {
    #[serde(flatten)]
    outline: ClaimOutline,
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

fn run(request: Request, context: &Context) -> Result<Response> {
    let output = request.output.as_ref().map(|path| context.outputs().destination(path)).transpose()?;
    let input = request.reading.input(context, &request.text)?;
    let mut sheet = request.reading.worksheet(context, &input)?;
    let product = if request.prompt {
        Product::Prompt(restate::prompt(&sheet))
    } else {
        let missing = restate(&request, context, &mut sheet)?.join(", ");
        if !missing.is_empty() {
            context.console.warn(&format!("the answer does not restate {missing}; add its `plain` to the file"));
        }
        input.amend(&mut sheet)?;
        Product::Worksheet(sheet.to_toml())
    };
    if let Some(path) = &output {
        context.outputs().save(path, |out| out.write_all(product.text().as_bytes()))?;
    }
    Ok(Response { outline: ClaimOutline::of(&sheet), product, output: output.map(|path| path.display().to_string()) })
}

/// Returns what was left out.
fn restate(request: &Request, context: &Context, sheet: &mut Worksheet) -> Result<Vec<String>> {
    if let Some(answer) = &request.answer {
        let credit = request.by.as_deref().unwrap_or("a chat model's reply");
        return Ok(restate::from_reply(sheet, &reply(context, answer)?, credit)?);
    }
    let Some(name) = context.models().settings().model_name(Key::Model) else {
        return if request.reading.amends() { Ok(Vec::new()) } else { Err(Error::NoRestater) };
    };
    let loaded = context.models().language_model(&name, None)?;
    let standing = context.models().standing(&loaded);
    let credit = restate::credit(loaded.model.name(), standing);
    if standing != ModelStanding::Passed {
        context.console.warn(&format!("{credit}, may restate poorly; read the result before you use it"));
    }
    Ok(examine_unlogged(&loaded, &context.session.interrupt, |examiner| restate::by_model(examiner, sheet, &credit))?)
}

/// No file's name holds a line break, and only the user may name files.
fn reply(context: &Context, answer: &str) -> Result<String> {
    if answer.contains('\n') || !context.options.is_users() {
        return Ok(answer.to_owned());
    }
    Ok(context.inputs().text(&[format!("@{}", answer.strip_prefix('@').unwrap_or(answer))])?)
}

impl Render for Response {
    fn render(&self, page: &mut Page) {
        match (&self.output, &self.product) {
            (None, product) => page.verbatim(product.text()),
            (Some(path), Product::Prompt(_)) => page.line(Look::Plain, format!("Wrote {path}.")),
            (Some(path), Product::Worksheet(_)) => {
                page.line(Look::Plain, format!("Wrote {path}. Read it, then chart it with `claim chart \"@{path}\"`."))
            }
        };
    }

    fn remarks(&self) -> Vec<String> {
        let next = "Paste this into a chat model, and give its reply to the same command with --answer FILE. The prompt \
                    holds no code, but it shows which claim you are examining.";
        if matches!(self.product, Product::Prompt(_)) { vec![next.into()] } else { Vec::new() }
    }
}
