//! Recipes: Rhai files that take arguments. One may come from a colleague, so it can name no file.
//!
//! A recipe opens with `//!` lines: its description, then `//! @arg NAME[: TYPE][ = DEFAULT] -- HELP` for
//! each argument.

use crate::library::Library;
use crate::value::{to_argument, words};
use crate::{Error, Host, Interpreter, Outcome, Result, Value, thrown};
use inquest_console::nearest;
use inquest_session::Caller;
use rhai::{Dynamic, FLOAT, INT, Map};
use serde::Serialize;
use std::collections::{BTreeMap, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

const DEEPEST: usize = 8;

/// A Rhai file that takes arguments.
pub struct Recipe {
    pub name: String,
    pub description: String,
    pub(crate) parameters: Vec<Parameter>,
    pub code: String,
    /// Where it was named by its path.
    file: Option<PathBuf>,
}

/// An argument that a recipe declares.
#[derive(Serialize)]
pub struct Parameter {
    name: String,
    #[serde(rename = "type")]
    kind: String,
    default: Option<String>,
    help: String,
}

pub fn register(library: &mut Library) {
    library.topic = "Recipes";
    library.describe("arg(name: String) -> ?", "A recipe's argument, of the type that it declares");
    library.describe("arg(name: String, default: ?) -> ?", "One that needs no declaration, of the default's type");
    let run = |host: &Host, name: &str, words: &[String]| {
        Ok(Recipe::find(host, name).and_then(|it| it.run(host, words)).map_err(thrown)?.0)
    };
    let [plain, with_arguments] = std::array::from_fn(|_| library.host.clone());
    library.add(
        "run(recipe: String) -> ?",
        "Runs a recipe, and gives its value",
        move |name: &str| -> Outcome<Dynamic> { run(&plain, name, &[]) },
    );
    library.add(
        "run(recipe: String, arguments: ?) -> ?",
        "With a map of arguments, or an array of them",
        move |name: &str, given: Dynamic| -> Outcome<Dynamic> {
            let spelt = |name: &str, value: &Dynamic| match to_argument(value) {
                serde_json::Value::String(text) => format!("--{name}={text}"),
                other => format!("--{name}={other}"),
            };
            let named =
                given.read_lock::<Map>().map(|map| map.iter().map(|(name, value)| spelt(name, value)).collect());
            run(&with_arguments, name, &named.map_or_else(|| words(&given), Ok)?)
        },
    );
}

/// As the user gave them: `--name value`, `name=value`, or by position.
#[derive(Default)]
struct Arguments {
    named: BTreeMap<String, Dynamic>,
    positional: VecDeque<String>,
}

impl Recipe {
    /// A file, else a recipe in the user's folder, else a built-in one. A bare name never means a file
    /// in the current folder, which may be evidence.
    pub fn find(host: &Host, name: &str) -> Result<Self> {
        let is_path = name.contains(['/', '\\']) || (name.ends_with(".rhai") && Path::new(name).is_file());
        if is_path && host.options.caller == Caller::User {
            let file = PathBuf::from(if Path::new(name).exists() { name.to_owned() } else { name.replace('\\', "/") });
            return Ok(Self::new(name, host.context().inputs().read(&file)?, std::path::absolute(&file).ok()));
        }
        Ok(Self::new(name, host.shelf.code(name)?, None))
    }

    /// As they would be typed.
    pub fn flags(&self) -> Vec<(String, String)> {
        self.parameters.iter().map(|it| (format!("--{}", it.name.replace('_', "-")), it.help.clone())).collect()
    }

    pub(crate) fn new(name: &str, code: String, file: Option<PathBuf>) -> Self {
        let header = code.lines().map_while(|line| line.strip_prefix("//!")).map(str::trim);
        let (declared, described): (Vec<_>, Vec<_>) = header.partition(|line| line.starts_with("@arg "));
        let parameters = declared.iter().map(|line| Parameter::parse(&line["@arg ".len()..])).collect();
        Self { name: name.to_owned(), description: described.join(" ").trim().to_owned(), parameters, code, file }
    }

    pub fn help(&self) -> String {
        let mut help = format!("{}\n\nUsage: inquest run {} [ARGUMENTS]\n", self.description, self.name);
        for Parameter { name, kind, default, help: meaning } in &self.parameters {
            let default = match default.as_deref() {
                None => " [required]".into(),
                Some("") => String::new(),
                Some(default) => format!(" [default: {default}]"),
            };
            help += &format!("\n  {:24}{meaning}{default}", format!("--{} <{kind}>", name.replace('_', "-")));
        }
        help
    }

    pub fn run(&self, host: &Host, words: &[String]) -> Result<Value> {
        if host.shelf.depth >= DEEPEST {
            return Err(Error::Script(format!("recipes run one another more than {DEEPEST} deep")));
        }
        let arguments = self.bind(host, words)?;
        let mut own = host.clone();
        own.shelf = host.shelf.inside(self.file.as_deref());
        if host.options.caller == Caller::User {
            let indexes =
                self.parameters.iter().filter(|it| it.kind == "index").filter_map(|it| arguments.named.get(&it.name));
            let is_given =
                |index: &String| words.iter().any(|word| word == index || word.ends_with(&format!("={index}")));
            own.options.granted.extend(indexes.map(Dynamic::to_string).filter(is_given));
            own.options.caller = Caller::Recipe;
        }
        let arguments = Arc::new(Mutex::new(arguments));
        let names = Vec::from_iter(self.parameters.iter().map(|it| it.name.clone()));
        let take = move |name: &str| arguments.lock().unwrap_or_else(PoisonError::into_inner).take(name);
        let mut interpreter = Interpreter::new(&own);
        let required = take.clone();
        interpreter.library.engine.register_fn("arg", move |name: &str| -> Outcome<Dynamic> {
            required(name).ok_or_else(|| match nearest(name, &names) {
                Some(near) => thrown(format!("the recipe declares no `{name}`; did you mean `{near}`?")),
                None => thrown(format!("the recipe needs `{name}`; give it as --{name} VALUE")),
            })
        });
        interpreter.library.engine.register_fn("arg", move |name: &str, default: Dynamic| -> Outcome<Dynamic> {
            let kind = [(default.is_int(), "int"), (default.is_float(), "float"), (default.is_bool(), "bool")];
            let kind = kind.iter().find(|(fits, _)| *fits).map_or("text", |(_, kind)| kind);
            take(name).map_or(Ok(default), |given| Ok(typed(name, kind, &given.to_string())?))
        });
        interpreter.eval(&self.name, &self.code)
    }

    fn bind(&self, host: &Host, words: &[String]) -> Result<Arguments> {
        let context = host.context();
        let text = |word: &str| context.inputs().text(&[word]);
        let declared = |name: &str| self.parameters.iter().find(|parameter| parameter.name == name);

        let mut arguments = Arguments::default();
        let mut words = words.iter().peekable();
        while let Some(word) = words.next() {
            let flag = word.strip_prefix("--");
            let (name, value) =
                flag.unwrap_or(word).split_once('=').map_or((flag, None), |(name, value)| (Some(name), Some(value)));
            let name =
                name.filter(|name| !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "-_".contains(c)));
            let Some(name) = name.map(|name| name.replace('-', "_")) else {
                arguments.positional.push_back(text(word)?);
                continue;
            };
            if declared(&name).is_none() && !self.parameters.is_empty() {
                return Err(Error::Script(format!("the recipe has no argument `{name}`\n\n{}", self.help())));
            }
            let is_switch = declared(&name).is_some_and(|parameter| parameter.kind == "bool");
            let value =
                value.or_else(|| words.next_if(|next| !is_switch && !next.starts_with("--")).map(String::as_str));
            arguments.named.insert(name, text(value.unwrap_or("true"))?.into());
        }

        for Parameter { name, kind, default, .. } in &self.parameters {
            let given = arguments.take(name).map(|value| value.to_string()).or_else(|| default.clone());
            let given = given.ok_or_else(|| Error::Script(format!("the recipe needs `{name}`\n\n{}", self.help())))?;
            arguments.named.insert(name.clone(), typed(name, kind, &given).map_err(Error::Script)?);
        }
        match arguments.positional.front().filter(|_| !self.parameters.is_empty()) {
            Some(extra) => Err(Error::Script(format!("`{extra}` is one argument too many; put a long text in quotes"))),
            None => Ok(arguments),
        }
    }
}

impl Arguments {
    /// A name that was not given gets the next argument by position.
    fn take(&mut self, name: &str) -> Option<Dynamic> {
        let name = name.replace('-', "_");
        if !self.named.contains_key(&name) {
            self.named.insert(name.clone(), self.positional.pop_front()?.into());
        }
        self.named.get(&name).cloned()
    }
}

impl Parameter {
    fn parse(line: &str) -> Self {
        let (rest, help) = line.split_once(" -- ").unwrap_or((line, ""));
        let (rest, default) = rest.split_once('=').map_or((rest, None), |(rest, default)| (rest, Some(default)));
        let (name, kind) = rest.split_once(':').unwrap_or((rest, "text"));
        let default = default.map(|default| default.trim().trim_matches('"').to_owned());
        Self {
            name: name.trim().replace('-', "_"),
            kind: kind.trim().to_owned(),
            default,
            help: help.trim().to_owned(),
        }
    }
}

fn typed(name: &str, kind: &str, text: &str) -> Result<Dynamic, String> {
    let value = match kind {
        "text" | "index" => Some(text.into()),
        "int" => text.parse::<INT>().ok().map(Dynamic::from),
        "float" => text.parse::<FLOAT>().ok().map(Dynamic::from),
        "bool" => text.parse::<bool>().ok().map(Dynamic::from),
        _ => return Err(format!("`{name}` is declared as `{kind}`; the types are text, int, float, bool and index")),
    };
    value.ok_or_else(|| format!("`{name}` takes a value of type {kind}, not `{text}`"))
}
