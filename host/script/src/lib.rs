//! Rhai as a door onto the catalogue. Every operation is a function, named as its command is
//! (`claim search` is `claim_search`), whose flags are an optional map at the end.
//!
//! A script has no files, processes or network of its own.

mod bindings;
mod failure;
mod imports;
mod library;
mod output;
mod recipe;
mod reference;
mod rows;
mod sets;
mod shelf;
mod value;

pub use recipe::Recipe;
pub use reference::{definitions, reference};
pub use shelf::Shelf;
pub use value::Value;

use inquest_console::Console;
use inquest_ops::{Context, Door};
use inquest_results::ResultSet;
use inquest_session::{Caller, Options, Session};
use library::Library;
use rhai::{AST, Dynamic, Engine, EvalAltResult, Scope};
use std::sync::Arc;

/// A server's client has no Ctrl-C.
const MOST_STEPS_OF_A_CLIENT: u64 = 50_000_000;

/// Why a script or recipe could not be run, or failed.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Session(#[from] inquest_session::Error),
    #[error("{0}")]
    Script(String),
}

/// A result that fails with this crate's [`Error`], unless another is named.
pub type Result<T, E = Error> = std::result::Result<T, E>;
type Outcome<T> = Result<T, Box<EvalAltResult>>;

fn thrown(error: impl ToString) -> Box<EvalAltResult> {
    error.to_string().into()
}

/// Receives each line that a script prints.
pub type Printer = Arc<dyn Fn(&str) + Send + Sync>;

/// What scripts run against.
#[derive(Clone)]
pub struct Host {
    pub session: Arc<Session>,
    pub console: Arc<dyn Console + Send>,
    pub options: Options,
    pub print: Printer,
    pub shelf: Shelf,
}

impl Host {
    fn context(&self) -> Context<'_> {
        Context { session: &self.session, options: self.options.clone(), console: &*self.console, door: Door::SCRIPT }
    }
}

/// Keeps variables and functions from one piece of code to the next.
pub struct Interpreter {
    library: Library,
    scope: Scope<'static>,
    /// Functions and imports.
    kept: AST,
}

impl Interpreter {
    pub fn new(host: &Host) -> Self {
        let mut engine = Engine::new();
        // Rhai's own resolver would import from anywhere on disk, and its limits depend on the build.
        engine.set_module_resolver(imports::Resolver::new(host.shelf.clone()));
        engine.set_max_call_levels(48).set_max_expr_depths(96, 96).set_max_variables(10_000);
        engine.set_max_string_size(64 << 20).set_max_array_size(4 << 20).set_max_map_size(4 << 20);
        engine.set_max_operations(if host.options.caller == Caller::Client { MOST_STEPS_OF_A_CLIENT } else { 0 });
        engine.set_fail_on_invalid_map_property(true);
        let print = host.print.clone();
        let console = host.console.clone();
        let interrupt = host.session.interrupt.clone();
        engine.on_print(move |text| print(text)).on_debug(move |text, _, _| console.note(text));
        engine.on_progress(move |_| interrupt.is_raised().then_some(Dynamic::UNIT));
        // Ctrl-C could not end a sleep.
        engine.register_fn("sleep", |_: rhai::INT| -> Outcome<()> { Err(thrown("a script cannot sleep")) });
        engine.register_fn("sleep", |_: rhai::FLOAT| -> Outcome<()> { Err(thrown("a script cannot sleep")) });

        let mut library = Library::new(engine, host);
        bindings::register(&mut library);
        sets::register(&mut library);
        rows::register(&mut library);
        output::register(&mut library);
        recipe::register(&mut library);
        Self { library, scope: Scope::new(), kept: AST::empty() }
    }

    /// Goes on with other options, and the same variables and functions.
    pub fn move_to(&mut self, host: &Host) {
        self.library = Self::new(host).library;
    }

    /// `origin` names the code in messages.
    pub fn eval(&mut self, origin: &str, code: &str) -> Result<Value> {
        let engine = &self.library.engine;
        let outcome = engine.compile(code).map_err(Box::<EvalAltResult>::from).and_then(|compiled| {
            let program = self.kept.merge(&compiled);
            let value = engine.eval_ast_with_scope::<Dynamic>(&mut self.scope, &program);
            self.kept = imports::declarations(if value.is_ok() { &program } else { &self.kept });
            value
        });
        outcome.map(|value| Value(value.flatten())).map_err(|error| failure::explain(self, origin, code, *error))
    }

    pub fn set_variable(&mut self, name: &str, results: ResultSet) {
        self.scope.set_or_push(name, results);
    }

    pub fn variables(&self) -> Vec<String> {
        self.scope.iter_raw().map(|(name, ..)| name.to_owned()).collect()
    }

    /// Each function's name, and what it does: ours, the user's, and then Rhai's own.
    pub fn functions(&self) -> Vec<(String, String)> {
        let ours = self.library.described.iter().map(|it| (it.name().to_owned(), it.about.clone()));
        let users = self.kept.iter_functions().map(|it| it.name.to_owned());
        let signatures = self.library.engine.gen_fn_signatures(true);
        let rhais = signatures.iter().filter_map(|it| Some(it.split_once('(')?.0.to_owned()));
        let mut all: Vec<_> = ours.chain(users.chain(rhais).map(|name| (name, String::new()))).collect();
        all.retain(|(name, _)| name.chars().all(|c| c.is_alphanumeric() || c == '_'));
        all.sort_by(|a, b| a.0.cmp(&b.0));
        all.dedup_by(|later, first| later.0 == first.0);
        all
    }

    /// What the reference says of one function.
    pub fn describe(&self, name: &str) -> Option<String> {
        let found = self.library.described.iter().filter(|it| it.name() == name);
        Some(found.map(|it| format!("{}\n    {}\n", it.signature, it.about)).collect::<String>())
            .filter(|it| !it.is_empty())
    }

    pub fn is_valid(code: &str) -> bool {
        bare_engine().compile(code).is_ok()
    }

    /// Whether more lines could finish this code.
    pub fn is_unfinished(code: &str) -> bool {
        let engine = bare_engine();
        let Err(error) = engine.compile(code) else { return false };
        match *error.0 {
            rhai::ParseErrorType::UnexpectedEOF => true,
            rhai::ParseErrorType::BadInput(rhai::LexError::UnterminatedString) => code.matches('`').count() % 2 == 1,
            // A token is missing at the very end, where a further line would move the error along.
            rhai::ParseErrorType::MissingToken(..) => {
                code.contains(['(', '[', '{'])
                    && engine.compile(format!("{code}\n")).is_err_and(|later| later.1 != error.1)
            }
            _ => false,
        }
    }
}

fn bare_engine() -> Engine {
    let mut engine = Engine::new_raw();
    engine.set_optimization_level(rhai::OptimizationLevel::None);
    engine
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_open_code_waits_for_more_lines() {
        for code in ["for x in [1] {", "f(1,", "let a = [1,\n2", "let t = `a", "if x { print(1);", "1 +"] {
            assert!(Interpreter::is_unfinished(code), "{code}");
        }
        for code in ["1 + 1", "f(1))", "let t = \"a", "two words", "for x in [1] {\n}"] {
            assert!(!Interpreter::is_unfinished(code), "{code}");
        }
    }
}
