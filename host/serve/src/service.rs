//! One call from a client: what it may ask, against which index, and what it may be told.

use clap::Args;
use inquest_ops::{
    Action, Caller, Console, Context, Door, Entry, Error, Invocation, MASKABLE, Options, Page, Progress, Report,
    Result, Session, lock,
};
use inquest_script::{Host, Interpreter, Recipe, Shelf};
use serde_json::{Map, Value};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// What masking leaves something of. The rest would hand out the code's words, or has them in prose.
const WHILE_MASKED: [&str; 19] = [
    "find",
    "context",
    "search",
    "multisect",
    "extract",
    "functions",
    "classes",
    "files",
    "status",
    "similar",
    "callers",
    "callees",
    "call_tree",
    "call_path",
    "impact",
    "tests_for",
    "claim_search",
    "ask",
    "index",
];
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

pub struct Service {
    session: Arc<Session>,
    /// With the server's own index, and its roots.
    options: Options,
    /// The operator's terminal.
    console: Arc<dyn Console + Send>,
    mask: Vec<String>,
    refreshes: bool,
    /// What the server's own index is to be built from, if it is not there yet.
    tree: Vec<PathBuf>,
    next_refresh: Mutex<Instant>,
}

pub struct Answer {
    pub json: Value,
    /// None under masking, which lets only the JSON through.
    pub report: Option<Box<dyn Report>>,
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
        if notes.len() < 100 {
            notes.push(text.to_owned());
        }
    }

    fn warn(&self, text: &str) {
        self.note(&format!("warning: {text}"));
    }

    fn progress(&self, _: &str) -> Box<dyn Progress> {
        Box::new(Self::default())
    }

    fn show(&self, _: &dyn Fn(&mut Page)) {}
}

impl Progress for Notes {
    fn begin(&self, _: u64) {}

    fn advance(&self, _: u64) {}
}

impl Service {
    pub fn start(
        session: Arc<Session>,
        options: Options,
        console: Arc<dyn Console + Send>,
        access: Access,
    ) -> Result<Self> {
        let real = |path: &PathBuf| {
            dunce::canonicalize(path).map_err(|error| Error::Usage(format!("cannot serve {}: {error}", path.display())))
        };
        let mut roots = access.root.iter().map(real).collect::<Result<Vec<_>>>()?;
        let is_named =
            options.index.is_some() || std::env::var_os("INQUEST_INDEX").is_some_and(|name| !name.is_empty());
        let (mut options, mut tree) = (options, Vec::new());
        if is_named || (roots.is_empty() && session.locate_index(&options).is_some()) {
            // Another command may make another index the one used last.
            options.index =
                session.locate_index(&options).map(|(_, folder)| folder.display().to_string()).or(options.index);
            let sources = session.examined_sources(&options, false);
            if sources.is_empty() && roots.is_empty() {
                session.open_index(&options)?;
            }
            tree.extend(roots.first().filter(|_| sources.is_empty()).cloned());
            let beyond: Vec<_> = sources
                .into_iter()
                .map(|it| it.root)
                .filter(|it| !roots.iter().any(|root| it.starts_with(root)))
                .collect();
            roots.extend(beyond);
        } else {
            if roots.is_empty() {
                roots.push(real(&".".into())?);
            }
            tree.push(roots[0].clone());
            options = options.on_index(&session.index_for(&tree)?);
        }
        let options = Options { roots, refresh: false, ..options };
        Ok(Self {
            session,
            options,
            console,
            mask: access.mask,
            refreshes: !access.no_refresh,
            tree,
            next_refresh: Mutex::new(Instant::now()),
        })
    }

    pub fn is_stopping(&self) -> bool {
        self.session.interrupt.is_raised()
    }

    pub fn is_masking(&self) -> bool {
        !self.mask.is_empty()
    }

    pub fn console(&self) -> &dyn Console {
        &*self.console
    }

    /// By its function's name; `eval` and `run` are for Rhai.
    pub fn offers(&self, operation: &str) -> bool {
        !self.is_masking() || WHILE_MASKED.contains(&operation)
    }

    pub fn describe(&self) -> String {
        let roots: Vec<_> = self.options.roots.iter().map(|root| root.display().to_string()).collect();
        let masked = if self.is_masking() { format!(", masking {}", self.mask.join(", ")) } else { String::new() };
        format!("{}{masked}", roots.join(", "))
    }

    fn as_operator(&self, words: &[String]) -> Result<()> {
        let (options, door) = (self.options.clone(), Door::for_script(Caller::User));
        Invocation::from_words(words)?
            .operation
            .run(&Context { session: &self.session, options, console: &*self.console, door })
            .map(drop)
    }

    /// Builds the server's own index, where there is none yet.
    pub fn build_if_absent(&self) -> Result<()> {
        let _one_at_a_time = lock(&self.next_refresh);
        let Some(tree) = self.tree.first().filter(|_| self.session.locate_index(&self.options).is_none()) else {
            return Ok(());
        };
        // An agent may start its servers anywhere.
        if tree.parent().is_none() || dirs::home_dir().is_some_and(|home| home.starts_with(tree)) {
            return Err(Error::Usage(format!(
                "{} is too wide to index unasked; start the server with --root PROJECT",
                tree.display()
            )));
        }
        self.as_operator(&["index".into(), "--".into(), tree.display().to_string()])
    }

    /// Until the server stops.
    pub fn watch(&self) -> Result<()> {
        self.as_operator(&["index".into(), "--watch".into()])
    }

    /// For an agent, which edits the code between its questions. Returns what it should be told.
    pub fn freshen(&self, index: Option<&Value>) -> Result<Vec<String>> {
        let notes = Notes::default();
        let context = self.context(&notes, index)?;
        if index.is_none() {
            self.build_if_absent()?;
        }
        let (mut next, began) = (lock(&self.next_refresh), Instant::now());
        if self.refreshes && began >= *next {
            // An index whose tree is elsewhere, or which is read-only, still answers.
            let is_done = context.refresh_if_free().is_ok();
            *next = Instant::now()
                + if began.elapsed() < QUICK_REFRESH && is_done { Duration::ZERO } else { began.elapsed() * 10 };
        }
        Ok(if self.is_masking() { Vec::new() } else { std::mem::take(&mut lock(&notes.0)) })
    }

    fn context<'a>(&'a self, console: &'a dyn Console, index: Option<&Value>) -> Result<Context<'a>> {
        let door = Door { caller: Caller::Client, whole_listings: false, shows_early: false };
        let context = Context { session: &self.session, options: self.options.clone(), console, door };
        let mut several = match index {
            None | Some(Value::Null) => return Ok(context),
            Some(Value::String(names)) => {
                names.split(',').map(|name| context.folder_of(name.trim())).collect::<Result<Vec<_>>>()?
            }
            Some(other) => return Err(Error::Usage(format!("`index` takes a name, not {other}"))),
        };
        several.dedup();
        let options = context.options.on_index(&several[0]);
        Ok(Context {
            options: Options { several: if several.len() > 1 { several } else { Vec::new() }, ..options },
            ..context
        })
    }

    pub fn call(&self, operation: &str, mut arguments: Map<String, Value>) -> Result<Answer> {
        if !self.offers(operation) {
            return Err(Error::Usage(format!(
                "this server masks code, so it offers only: {}",
                WHILE_MASKED.join(", ")
            )));
        }
        let notes = Arc::new(Notes::default());
        let context = self.context(&*notes, arguments.remove("index").as_ref())?;
        let printed = Arc::new(Mutex::new(String::new()));
        let report = match Entry::named(operation) {
            Some(entry) => self.perform(&context, entry, arguments),
            None => self.script(&context, operation, &arguments, notes.clone(), printed.clone()),
        };
        if self.is_masking() {
            let json = context.masked(report.map_err(discreet)?.to_json(), &self.mask)?;
            let hint = "Nothing was found. A placeholder names nothing; name a unit as FILE:LINE.";
            let remarks = Vec::from_iter((json["total"] == 0 && operation != "ask").then(|| hint.into()));
            return Ok(Answer { json, report: None, remarks, printed: String::new() });
        }
        let report = report?;
        let remarks = [std::mem::take(&mut *lock(&notes.0)), report.remarks()].concat();
        let printed = std::mem::take(&mut *lock(&printed));
        Ok(Answer { json: report.to_json(), report: Some(report), remarks, printed })
    }

    fn perform(&self, context: &Context, entry: &Entry, mut arguments: Map<String, Value>) -> Result<Box<dyn Report>> {
        if self.is_masking() {
            // The masked lines come from one index, and a model must not see what its client may not.
            if let Some(key) = arguments.keys().find(|key| {
                ["all", "tag"].contains(&key.as_str()) && entry.command.get_arguments().any(|it| it.get_id() == "tag")
            }) {
                return Err(Error::Usage(format!("with masking, name the indexes in `index` in place of `{key}`")));
            }
            // A file that is read as another language would be masked as that, and so hardly at all.
            if entry.path == ["index"] && arguments.keys().any(|key| key != "sources" && key != "force") {
                return Err(Error::Usage("with masking, `index` takes only `sources` and `force`".into()));
            }
            arguments.retain(|key, _| !key.starts_with("restore"));
            if entry.own_arguments().any(|argument| argument.get_id() == "mask") {
                arguments.insert("mask".into(), self.mask.clone().into());
            }
        }
        let words = entry.words(Vec::new(), &arguments, context.door)?;
        let Invocation { operation, options } = Invocation::from_words(&words)?;
        let is_logged = operation.is_logged() && context.options.several.is_empty();
        let options = Options { several: context.options.several.clone(), ..options.over(&context.options) };
        let report = operation.run(&Context { options, ..*context });
        if is_logged {
            context.log(Action::Command(words), None, report.is_err());
        }
        report
    }

    fn script(
        &self,
        context: &Context,
        operation: &str,
        arguments: &Map<String, Value>,
        console: Arc<Notes>,
        printed: Arc<Mutex<String>>,
    ) -> Result<Box<dyn Report>> {
        let print = Arc::new(move |line: &str| {
            let mut printed = lock(&printed);
            match printed.len() + line.len() {
                ..MOST_PRINTED => printed.extend([line, "\n"]),
                _ if printed.ends_with("[cut]\n") => {}
                _ => printed.push_str("[cut]\n"),
            }
        });
        let (session, options) = (self.session.clone(), context.options.clone());
        let host = Host { shelf: Shelf::of(&session), session, console, options, print, caller: Caller::Client };
        let text = |key: &str| {
            arguments
                .get(key)
                .and_then(Value::as_str)
                .ok_or_else(|| Error::Usage(format!("`{operation}` needs `{key}`, as a text")))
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
            _ => return Err(Error::Usage(format!("there is no operation `{operation}`"))),
        };
        context.log(action, None, value.is_err());
        Ok(Box::new(value.map_err(|error| Error::Usage(error.to_string()))?))
    }
}

/// An error's remedy may name the code's own functions.
fn discreet(error: Error) -> Error {
    let message = error.to_string();
    match message.split_once("; did you mean").or_else(|| message.split_once("; name one of these")) {
        Some((cause, _)) => Error::Usage(format!("{cause}; name a unit as FILE:LINE")),
        None => error,
    }
}
