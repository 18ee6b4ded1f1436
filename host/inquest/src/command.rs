//! The commands of the binary: the catalogue's, and those that run Rhai.

use crate::terminal::{self, Terminal};
use clap::{Arg, ArgAction, Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use inquest_ops::{Context, Door, Operation, Options, Report, Session};
use inquest_script::{Host, Interpreter, Recipe};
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
    pub options: Options,
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Operation(Box<Operation>),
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
    /// Evaluate Rhai code
    Eval {
        /// The code, or @FILE
        code: String,
    },
}

pub fn definition() -> clap::Command {
    let help = Arg::new("help").short('h').long("help").visible_alias("usage").global(true).action(ArgAction::Help);
    Cli::command().arg(help.help("Print help").help_heading("Options of every command"))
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
        let door = Door { trusted: true, whole_listings: false, shows_early: !self.options.json };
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
        }
    }

    /// Does what `--refresh` asks, if it was given.
    pub fn refresh(&self) -> Result<(), Outcome> {
        if self.options.refresh { self.context().refresh().map_err(failed) } else { Ok(()) }
    }

    pub fn run(&self, command: Command) -> Outcome {
        let is_query = matches!(&command, Command::Operation(operation) if !operation.is_upkeep());
        if (is_query || matches!(command, Command::Eval { .. }))
            && let Err(outcome) = self.refresh()
        {
            return outcome;
        }
        match command {
            Command::Operation(operation) => self.present(operation.run(&self.context())),
            Command::Run { recipe: Some(recipe), help: true, .. } => self.run_recipe(&recipe, vec!["--help".into()]),
            Command::Run { recipe: Some(recipe), arguments, .. } => self.run_recipe(&recipe, arguments),
            Command::Run { recipe: None, .. } => {
                let help = definition().try_get_matches_from(["inquest", "help", "run"]).err();
                terminal::print_line(help.map(|help| help.render().to_string()).unwrap_or_default().trim_end());
                Outcome::Found
            }
            Command::Eval { code } => match self.context().text(&[code]) {
                Ok(code) => self.present(Interpreter::new(&self.host()).eval("eval", &code)),
                Err(error) => failed(error),
            },
        }
    }

    pub fn run_recipe(&self, name: &str, words: Vec<String>) -> Outcome {
        let recipe = match Recipe::find(&self.context(), name) {
            Ok(recipe) => recipe,
            Err(error) => return failed(error),
        };
        if words.iter().any(|word| ["--help", "--usage", "-h"].contains(&word.as_str())) {
            terminal::print_line(&recipe.help());
            return Outcome::Found;
        }
        match separate_options(words) {
            Ok((options, arguments)) => {
                let doors = self.with(options);
                doors.refresh().err().unwrap_or_else(|| doors.present(recipe.run(&doors.host(), &arguments)))
            }
            Err(error) => failed(error.render().to_string().trim_start_matches("error: ").trim_end()),
        }
    }

    pub fn present(&self, report: Result<Box<dyn Report>, impl Display>) -> Outcome {
        match report.map(|report| terminal::present(&*report, self.options.json).map(|()| report.is_empty())) {
            Ok(Ok(false)) => Outcome::Found,
            Ok(Ok(true)) => Outcome::Nothing,
            Ok(Err(error)) => failed(format!("cannot write the result: {error}")),
            Err(error) => failed(error),
        }
    }
}

/// Takes the options of every command out from among a recipe's own arguments.
fn separate_options(words: Vec<String>) -> Result<(Options, Vec<String>), clap::Error> {
    let known = Options::augment_args(clap::Command::new("run").no_binary_name(true));
    let (mut ours, mut theirs, mut words) = (Vec::new(), Vec::new(), words.into_iter());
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
    Ok((Options::from_arg_matches(&known.try_get_matches_from(ours)?)?, theirs))
}
