//! The commands of the binary: the catalogue's, and those that run Rhai, start a server or set Inquest up.

use crate::terminal::{self, Form, Terminal};
use crate::{integrate, manual};
use clap::{Arg, ArgAction, Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use inquest_case::Action;
use inquest_ops::{Call, Context, Door, GlobalFlags};
use inquest_results::{AnyReport, Report};
use inquest_script::{Host, Interpreter, Recipe, Shelf, Value};
use inquest_serve::{Access, Listening, Service};
use inquest_session::{Options, Session};
use std::fmt::Display;
use std::sync::Arc;

/// An air-gapped source-code examiner: finds the functions that do what a patent claim describes
#[derive(Parser)]
#[command(name = "inquest", version, disable_help_flag = true, max_term_width = 110)]
#[command(
    after_help = "With no command, Inquest opens its shell. Exit status: 0 with results, 1 with none, 2 on an error."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub flags: GlobalFlags,
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Operation(Call),
    /// Run a Rhai recipe
    Run {
        /// A built-in recipe's name, or a .rhai file
        #[arg(required_unless_present = "help")]
        recipe: Option<String>,
        /// Print help: the recipe's own, if one is named
        #[arg(short, long, visible_alias = "usage")]
        help: bool,
        /// The recipe's arguments: by position, as `--name value`, or as `name=value`
        #[arg(value_name = "ARG", allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
    /// List the built-in recipes and your own
    Recipes {
        /// Print this recipe's code
        name: Option<String>,
        /// Print the reference of Rhai functions, as Markdown
        #[arg(long, conflicts_with = "name")]
        reference: bool,
        /// Print a definitions file for editors
        #[arg(long, conflicts_with_all = ["name", "reference"])]
        definitions: bool,
    },
    /// Evaluate Rhai code
    Eval {
        /// The code, or @FILE
        code: String,
    },
    /// Serve a coding agent over stdin and stdout, by the Model Context Protocol
    Mcp(Access),
    /// Serve the viewer, every operation as JSON, and MCP, over HTTP
    Serve {
        #[command(flatten)]
        listening: Listening,
        #[command(flatten)]
        access: Access,
    },
    /// Register the MCP server with a coding agent
    Integrate(integrate::Request),
    /// Print the script that completes Inquest's commands in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page, in roff
    Man,
}

pub fn definition() -> clap::Command {
    let help = Arg::new("help").short('h').long("help").visible_alias("usage").global(true).action(ArgAction::Help);
    Cli::command().arg(help.help("Print help").help_heading("Options of every command"))
}

/// The process's own arguments. Setting up every command would take a third of a quick search's time, so the one
/// that they name is tried alone first.
pub fn parse() -> Cli {
    let whole = definition();
    let named = std::env::args_os().skip(1).find_map(|word| whole.find_subcommand(word).cloned());
    let alone = named.and_then(|named| {
        let root = clap::Command::new("inquest").disable_help_flag(true).disable_help_subcommand(true);
        Cli::from_arg_matches(&GlobalFlags::augment_args(root).subcommand(named).try_get_matches().ok()?).ok()
    });
    alone.unwrap_or_else(|| Cli::from_arg_matches(&whole.get_matches()).unwrap_or_else(|error| error.exit()))
}

/// As an exit status.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Found = 0,
    Nothing = 1,
    Failed = 2,
}

pub fn failed(error: impl Display) -> Outcome {
    terminal::error(&error.to_string());
    Outcome::Failed
}

#[derive(Clone)]
pub struct Doors {
    pub session: Arc<Session>,
    pub options: Options,
}

impl Doors {
    pub fn new(session: Arc<Session>, options: Options) -> Self {
        Self { session, options }
    }

    /// The same doors, with one command's own options on top.
    pub fn with(&self, options: Options) -> Self {
        Self::new(self.session.clone(), options.over(&self.options))
    }

    pub fn context(&self) -> Context<'_> {
        let door = Door { whole_listings: false, shows_early: !self.options.json };
        Context { session: &self.session, options: self.options.clone(), console: &Terminal, door }
    }

    pub fn host(&self) -> Host {
        // With --json, stdout holds one document and nothing else.
        let print = if self.options.json { terminal::note } else { terminal::print_line };
        Host {
            session: self.session.clone(),
            console: Arc::new(Terminal),
            options: self.options.clone(),
            print: Arc::new(print),
            shelf: Shelf::of(&self.session),
        }
    }

    /// Does what `--refresh` asks, if it was given.
    pub fn refresh(&self) -> Result<(), String> {
        if self.options.refresh {
            self.context().indexer().refresh().map_err(|error| error.to_string())
        } else {
            Ok(())
        }
    }

    /// `words` are the command as it was given, for the log.
    pub fn run(&self, command: Command, words: Vec<String>) -> Outcome {
        let Done { doors, action, answer } = self.perform(command, words);
        let outcome = match answer {
            Ok(Answer::Report(report)) => doors.present(&report),
            Ok(Answer::Value(value)) => doors.present(&value),
            Ok(Answer::Text(text)) => say(&text),
            Err(error) => failed(error),
        };
        if let Some(action) = action {
            doors.context().inputs().log(action, None, outcome == Outcome::Failed);
        }
        outcome
    }

    pub fn perform(&self, command: Command, words: Vec<String>) -> Done {
        let mut doors = self.clone();
        let mut action = None;
        let answer = match command {
            Command::Operation(call) => return self.call(&call, words),
            Command::Run { recipe: Some(name), help, arguments } => {
                let wants_help =
                    help || arguments.iter().any(|word| ["--help", "--usage", "-h"].contains(&word.as_str()));
                Recipe::find(&self.host(), &name).map_err(|error| error.to_string()).and_then(|recipe| {
                    if wants_help {
                        return Ok(Answer::Text(recipe.help()));
                    }
                    let (options, arguments) = separate_options(arguments).map_err(|error| usage_error(&error))?;
                    (doors, action) = (self.with(options), Some(Action::Recipe([&[name], &arguments[..]].concat())));
                    doors.refresh()?;
                    recipe.run(&doors.host(), &arguments).map(Answer::Value).map_err(|error| error.to_string())
                })
            }
            Command::Run { recipe: None, .. } => {
                let help = definition().try_get_matches_from(["inquest", "help", "run"]).err();
                Ok(Answer::Text(help.map(|help| help.render().to_string()).unwrap_or_default()))
            }
            Command::Recipes { name, reference, definitions } => match name {
                Some(name) => {
                    Recipe::find(&self.host(), &name).map(|it| Answer::Text(it.code)).map_err(|error| error.to_string())
                }
                None if reference => Ok(Answer::Text(inquest_script::reference(&Interpreter::new(&self.host())))),
                None if definitions => Ok(Answer::Text(inquest_script::definitions(&Interpreter::new(&self.host())))),
                None => Ok(Answer::Report(AnyReport::new(self.host().shelf.list()))),
            },
            Command::Mcp(access) => self.serve(access, inquest_serve::serve_mcp),
            Command::Serve { listening, access } => {
                self.serve(access, |service| inquest_serve::serve_http(service, listening))
            }
            Command::Integrate(request) => request.run(&self.context()).map(Answer::Text),
            Command::Completions { shell } => Ok(Answer::Text(manual::completions(definition(), shell))),
            Command::Man => manual::page(definition()).map(Answer::Text).map_err(|error| error.to_string()),
            Command::Eval { code } => match self.context().inputs().text(&[code]) {
                Ok(code) => return self.evaluate(&mut Interpreter::new(&self.host()), "eval", &code),
                Err(error) => Err(error.to_string()),
            },
        };
        Done { doors, action, answer }
    }

    fn call(&self, call: &Call, words: Vec<String>) -> Done {
        let mut doors = self.clone();
        let ready = if call.operation.reads_index() { self.refresh() } else { Ok(()) };
        let report = ready.and_then(|()| call.run(&self.context()).map_err(|error| error.to_string()));
        let mut is_logged = call.is_logged();
        if !call.operation.reads_index() {
            // Which index it has built, if any, is known only now.
            let built = report.as_ref().ok().and_then(|it| Some(it.to_json()["folder"].as_str()?.to_owned()));
            is_logged &= built.is_some();
            doors.options.index = built.or(doors.options.index);
        }
        Done { doors, action: is_logged.then_some(Action::Command(words)), answer: report.map(Answer::Report) }
    }

    fn serve(&self, access: Access, run: impl FnOnce(Service) -> inquest_serve::Result<()>) -> Result<Answer, String> {
        self.refresh()?;
        let service = Service::start(self.session.clone(), self.options.clone(), Arc::new(Terminal), access);
        service.and_then(run).map(|()| Answer::Text(String::new())).map_err(|error| error.to_string())
    }

    pub fn evaluate(&self, interpreter: &mut Interpreter, origin: &str, code: &str) -> Done {
        let value = self.refresh().and_then(|()| interpreter.eval(origin, code).map_err(|error| error.to_string()));
        let action = Action::Code { text: code.to_owned(), has_value: value.as_ref().is_ok_and(|it| !it.is_nothing()) };
        Done { doors: self.clone(), action: Some(action), answer: value.map(Answer::Value) }
    }

    pub fn present(&self, report: &dyn Report) -> Outcome {
        let form = if self.options.json { Form::Json } else { Form::Text };
        match terminal::present(report, form) {
            Ok(()) if report.is_empty() => Outcome::Nothing,
            Ok(()) => Outcome::Found,
            Err(error) => failed(format!("cannot write the result: {error}")),
        }
    }
}

pub enum Answer {
    Report(AnyReport),
    Value(Value),
    Text(String),
}

/// A command that has run, and is yet to be shown and logged.
pub struct Done {
    /// With the options that it ran under.
    pub doors: Doors,
    pub action: Option<Action>,
    pub answer: Result<Answer, String>,
}

pub fn say(text: &str) -> Outcome {
    if !text.is_empty() {
        terminal::print_line(text.trim_end());
    }
    Outcome::Found
}

pub fn usage_error(error: &clap::Error) -> String {
    error.render().to_string().trim_start_matches("error: ").trim_end().to_owned()
}

/// Takes the options of every command out from among a recipe's own arguments.
fn separate_options(words: Vec<String>) -> Result<(Options, Vec<String>), clap::Error> {
    let known = GlobalFlags::augment_args(clap::Command::new("run").no_binary_name(true));
    let mut ours = Vec::new();
    let mut theirs = Vec::new();
    let mut words = words.into_iter();
    while let Some(word) = words.next() {
        let name = word.strip_prefix("--").and_then(|flag| flag.split('=').next());
        match known.get_arguments().find(|flag| name.is_some() && flag.get_long() == name) {
            Some(flag) => {
                let value = (flag.get_action().takes_values() && !word.contains('=')).then(|| words.next()).flatten();
                ours.extend([word].into_iter().chain(value));
            }
            None => theirs.push(word),
        }
    }
    Ok((GlobalFlags::from_arg_matches(&known.try_get_matches_from(ours)?)?.into(), theirs))
}
