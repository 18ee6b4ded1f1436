//! One call from a client: what it may ask, against which index, and what it may be told.

use crate::{Error, Result};
use clap::Args;
use inquest_analysis::excerpt::MASKABLE;
use inquest_case::Action;
use inquest_console::Console;
use inquest_evidence::Source;
use inquest_indexing::{BuildRequest, Indexer};
use inquest_ops::{Context, Door, Entry, Invocation};
use inquest_results::{AnyReport, Render};
use inquest_script::{Host, Interpreter, Recipe, Shelf};
use inquest_session::{Caller, Indexes, Options, Session, lock};
use serde_json::{Map, Value};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

const MOST_NOTES: usize = 100;
/// A refresh that takes no longer is done before every call. A slower one rests for ten times as long as it took.
const QUICK_REFRESH: Duration = Duration::from_millis(200);
const MOST_PRINTED: usize = 1 << 20;

#[derive(Args, Debug)]
pub struct Access {
    /// A folder that clients may index and read; may be repeated [default: the index's own sources]
    #[arg(long, value_name = "DIR")]
    root: Vec<PathBuf>,
    /// Mask all code that is handed out: `--mask`, or a list such as `--mask comments,secrets`
    #[arg(long, value_name = "WHAT", num_args = 0..=1, default_missing_value = "all", value_delimiter = ',', value_parser = MASKABLE)]
    mask: Vec<String>,
    /// Do not bring the index up to date before an MCP call
    #[arg(long)]
    no_refresh: bool,
}

/// What both servers hand their calls to.
pub struct Service {
    session: Arc<Session>,
    /// With the server's own index, its roots and its masking.
    options: Options,
    /// The operator's terminal.
    console: Arc<dyn Console + Send>,
    refreshes: bool,
    /// What the server's own index is to be built from, if it is not there yet.
    tree: Option<PathBuf>,
    next_refresh: Mutex<Instant>,
}

/// What a client is told.
pub struct Answer {
    pub report: AnyReport,
    pub remarks: Vec<String>,
    /// By a script.
    pub printed: String,
}

/// Keeps what an operation says while it works, for its answer.
#[derive(Default)]
struct Notes(Mutex<Vec<String>>);

impl Console for Notes {
    fn note(&self, text: &str) {
        let mut notes = lock(&self.0);
        if notes.len() < MOST_NOTES {
            notes.push(text.to_owned());
        }
    }

    fn warn(&self, text: &str) {
        self.note(&format!("warning: {text}"));
    }
}

impl Service {
    pub fn start(
        session: Arc<Session>,
        options: Options,
        console: Arc<dyn Console + Send>,
        access: Access,
    ) -> Result<Self> {
        let roots = access.root.iter().map(|root| real(root)).collect::<Result<_>>()?;
        let mut options = Options { roots, mask: access.mask, refresh: false, ..options };
        let tree = choose_index(&session, &mut options)?;
        Ok(Self {
            session,
            options,
            console,
            refreshes: !access.no_refresh,
            tree,
            next_refresh: Mutex::new(Instant::now()),
        })
    }

    pub fn is_stopping(&self) -> bool {
        self.session.interrupt.is_raised()
    }

    pub fn is_masking(&self) -> bool {
        !self.options.mask.is_empty()
    }

    pub fn console(&self) -> &dyn Console {
        &*self.console
    }

    /// By its function's name; `eval` and `run` are for Rhai.
    pub fn offers(&self, operation: &str) -> bool {
        !self.is_masking() || Entry::named(operation).is_some_and(|entry| entry.operation.is_offered_masked())
    }

    pub fn describe(&self) -> String {
        let roots: Vec<_> = self.options.roots.iter().map(|root| root.display().to_string()).collect();
        let masked =
            if self.is_masking() { format!(", masking {}", self.options.mask.join(", ")) } else { String::new() };
        format!("{}{masked}", roots.join(", "))
    }

    /// The operator's rights, for the upkeep of the server's own index.
    fn indexer(&self) -> Indexer<'_> {
        Indexer { session: &self.session, options: &self.options, console: &*self.console }
    }

    /// Builds the server's own index, where there is none yet.
    pub fn build_if_absent(&self) -> Result<()> {
        let _one_at_a_time = lock(&self.next_refresh);
        let Some(tree) = self.tree.as_ref().filter(|_| self.session.places.locate(&self.options).is_none()) else {
            return Ok(());
        };
        // An agent may start its servers anywhere.
        if tree.parent().is_none() || dirs::home_dir().is_some_and(|home| home.starts_with(tree)) {
            return Err(Error::TooWide { tree: tree.clone() });
        }
        self.indexer().build(&BuildRequest { sources: vec![tree.clone()], ..BuildRequest::default() })?;
        Ok(())
    }

    /// Until the server stops.
    pub fn watch(&self) -> Result<()> {
        let request = BuildRequest::default();
        self.indexer().watch(self.indexer().build(&request)?, &request.passwords)?;
        Ok(())
    }

    /// For an agent, which edits the code between its questions. Returns what it should be told.
    pub fn freshen(&self, index: Option<&Value>) -> Result<Vec<String>> {
        let notes = Notes::default();
        let context = self.context(&notes, index)?;
        if index.is_none() {
            self.build_if_absent()?;
        }
        let mut next = lock(&self.next_refresh);
        let began = Instant::now();
        if self.refreshes && began >= *next {
            // An index whose tree is elsewhere, or which is read-only, still answers.
            let is_done = context.indexer().refresh_if_free().is_ok();
            let took = began.elapsed();
            let rest = if is_done && took < QUICK_REFRESH { Duration::ZERO } else { took * 10 };
            *next = Instant::now() + rest;
        }
        Ok(if self.is_masking() { Vec::new() } else { std::mem::take(&mut lock(&notes.0)) })
    }

    /// For a client, on the indexes that it names, or else on the server's own.
    fn context<'a>(&'a self, console: &'a dyn Console, index: Option<&Value>) -> Result<Context<'a>> {
        let mut options = Options { caller: Caller::Client, ..self.options.clone() };
        if let Some(index) = index.filter(|index| !index.is_null()) {
            let names = index.as_str().ok_or_else(|| Error::IndexIsNoName { given: index.to_string() })?;
            let indexes = Indexes { session: &self.session, options: &options };
            let mut folders =
                names.split(',').map(|name| indexes.folder_of(name.trim())).collect::<Result<Vec<_>, _>>()?;
            folders.dedup();
            options = options.on_index(&folders[0]);
            if folders.len() > 1 {
                options.several = folders;
            }
        }
        Ok(Context { session: &self.session, options, console, door: Door::SERVER })
    }

    pub fn call(&self, operation: &str, mut arguments: Map<String, Value>) -> Result<Answer> {
        if !self.offers(operation) {
            return Err(inquest_ops::Error::NotWhileMasked { offered: inquest_ops::masked_offer() }.into());
        }
        let notes = Arc::new(Notes::default());
        let context = self.context(&*notes, arguments.remove("index").as_ref())?;
        let printed = Arc::new(Mutex::new(String::new()));
        let report = match Entry::named(operation) {
            Some(entry) => perform(&context, entry, &arguments)?,
            None => self.script(&context, operation, &arguments, notes.clone(), printed.clone())?,
        };
        // What is said along the way may quote the code.
        let mut remarks = if self.is_masking() { Vec::new() } else { std::mem::take(&mut *lock(&notes.0)) };
        remarks.extend(report.remarks());
        let printed = std::mem::take(&mut *lock(&printed));
        Ok(Answer { report, remarks, printed })
    }

    fn script(
        &self,
        context: &Context,
        operation: &str,
        arguments: &Map<String, Value>,
        console: Arc<Notes>,
        printed: Arc<Mutex<String>>,
    ) -> Result<AnyReport> {
        let print = Arc::new(move |line: &str| {
            let mut printed = lock(&printed);
            match printed.len() + line.len() {
                ..MOST_PRINTED => printed.extend([line, "\n"]),
                _ if printed.ends_with("[cut]\n") => {}
                _ => printed.push_str("[cut]\n"),
            }
        });
        let session = self.session.clone();
        let options = context.options.clone();
        let host = Host { shelf: Shelf::of(&session), session, console, options, print };
        let text = |key: &'static str| {
            arguments
                .get(key)
                .and_then(Value::as_str)
                .ok_or_else(|| Error::MissingText { operation: operation.to_owned(), key })
        };
        let (value, action) = match operation {
            "eval" => {
                let value = Interpreter::new(&host).eval("script", text("code")?);
                let has_value = value.as_ref().is_ok_and(|value| !value.is_nothing());
                (value, Action::Code { text: text("code")?.to_owned(), has_value })
            }
            "run" => {
                let given = arguments.get("arguments").and_then(Value::as_object).into_iter().flatten();
                let spelt = given.map(|(name, value)| {
                    format!("--{name}={}", value.as_str().map_or(value.to_string(), str::to_owned))
                });
                let words: Vec<_> = std::iter::once(text("recipe")?.to_owned()).chain(spelt).collect();
                (
                    Recipe::find(&host, &words[0]).and_then(|recipe| recipe.run(&host, &words[1..])),
                    Action::Recipe(words),
                )
            }
            _ => return Err(Error::NoSuchOperation { name: operation.to_owned() }),
        };
        context.inputs().log(action, None, value.is_err());
        Ok(AnyReport::new(value?))
    }
}

fn perform(context: &Context, entry: &Entry, arguments: &Map<String, Value>) -> Result<AnyReport> {
    let words = entry.words(Vec::new(), arguments, Caller::Client)?;
    let Invocation { call, flags } = Invocation::from_words(&words)?;
    let several = context.options.several.clone();
    let options = Options { several, ..Options::from(flags).over(&context.options) };
    let report = call.run(&Context { options, ..*context });
    if call.is_logged() && context.options.several.is_empty() {
        context.inputs().log(Action::Command(words), None, report.is_err());
    }
    Ok(report?)
}

fn real(path: &Path) -> Result<PathBuf> {
    Ok(inquest_system::real(path).map_err(inquest_session::Error::io("serve", path))?)
}

/// Sets the server's own index, and widens the roots to its sources. Returns the tree to build it from, if need be.
fn choose_index(session: &Session, options: &mut Options) -> Result<Option<PathBuf>> {
    let is_named = options.index.is_some() || std::env::var_os("INQUEST_INDEX").is_some_and(|name| !name.is_empty());
    let current = session.places.locate(options);
    if !is_named && (!options.roots.is_empty() || current.is_none()) {
        if options.roots.is_empty() {
            options.roots.push(real(Path::new("."))?);
        }
        let sources = Source::resolve(&options.roots[..1]).map_err(inquest_session::Error::from)?;
        *options = options.on_index(&session.places.index_for(&sources));
        return Ok(options.roots.first().cloned());
    }
    // Another command may make another index the one used last.
    if let Some(folder) = current {
        *options = options.on_index(&folder);
    }
    let sources = session.places.sources(options);
    if sources.is_empty() {
        if options.roots.is_empty() {
            // This says why there is nothing to serve.
            Indexes { session, options }.current()?;
        }
        return Ok(options.roots.first().cloned());
    }
    let is_beyond = |tree: &PathBuf| !options.roots.iter().any(|root| tree.starts_with(root));
    let beyond: Vec<_> = sources.into_iter().map(|source| source.root).filter(is_beyond).collect();
    options.roots.extend(beyond);
    Ok(None)
}
