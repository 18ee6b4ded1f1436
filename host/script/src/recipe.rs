//! Recipes: Rhai files that take arguments. One may come from a colleague, so it can name no file.
//!
//! A recipe opens with `//!` lines: its description, then `//! @arg NAME[: TYPE][ = DEFAULT] -- HELP` for
//! each argument. The types are `text`, `int`, `float` and `bool`.

use crate::{Error, Host, Interpreter, Result};
use inquest_ops::{Context, Door, Report};
use rhai::{Dynamic, EvalAltResult, FLOAT, INT};
use std::collections::{BTreeMap, VecDeque};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

static BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/recipes.rs"));

pub struct Recipe {
    pub name: String,
    pub description: String,
    parameters: Vec<Parameter>,
    code: String,
}

struct Parameter {
    name: String,
    kind: String,
    default: Option<String>,
    help: String,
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
    pub fn find(context: &Context, name: &str) -> Result<Self> {
        let (bare, is_path) = (name.trim_end_matches(".rhai"), name.contains(['/', '\\']));
        let own = context.session.recipe_folder().join(format!("{bare}.rhai"));
        let code = if is_path || (bare != name && Path::new(name).is_file()) {
            context.read(Path::new(name))?
        } else if own.is_file() {
            context.read(&own)?
        } else if let Some((_, code)) = BUILT_IN.iter().find(|(known, _)| *known == bare) {
            (*code).to_owned()
        } else {
            let known: Vec<_> = BUILT_IN.iter().map(|(name, _)| *name).collect();
            return Err(Error::Script(format!(
                "there is no recipe `{name}`; give a .rhai file, or one of: {}",
                known.join(", ")
            )));
        };
        Ok(Self::new(name, code))
    }

    fn new(name: &str, code: String) -> Self {
        let header = code.lines().map_while(|line| line.strip_prefix("//!")).map(str::trim);
        let (declared, described): (Vec<_>, Vec<_>) = header.partition(|line| line.starts_with("@arg "));
        let parameters = declared.iter().map(|line| Parameter::parse(&line["@arg ".len()..])).collect();
        Self { name: name.to_owned(), description: described.join(" ").trim().to_owned(), parameters, code }
    }

    pub fn help(&self) -> String {
        let mut help = format!("{}\n\nUsage: inquest run {} [ARGUMENTS]\n", self.description, self.name);
        for Parameter { name, kind, default, help: meaning } in &self.parameters {
            let default = default.as_ref().map_or(String::new(), |default| format!(" [default: {default}]"));
            help += &format!("\n  {:24}{meaning}{default}", format!("--{} <{kind}>", name.replace('_', "-")));
        }
        help
    }

    pub fn run(&self, host: &Host, words: &[String]) -> Result<Box<dyn Report>> {
        let arguments = Arc::new(Mutex::new(self.bind(host, words)?));
        let take = move |name: &str| arguments.lock().unwrap_or_else(PoisonError::into_inner).take(name);
        let (mut interpreter, required) = (Interpreter::with_trust(host, false), take.clone());
        interpreter.engine.register_fn("arg", move |name: &str| -> Result<Dynamic, Box<EvalAltResult>> {
            required(name).ok_or_else(|| format!("the recipe needs `{name}`; give it as --{name} VALUE").into())
        });
        interpreter.engine.register_fn(
            "arg",
            move |name: &str, default: Dynamic| -> Result<Dynamic, Box<EvalAltResult>> {
                let kind = [(default.is_int(), "int"), (default.is_float(), "float"), (default.is_bool(), "bool")];
                let kind = kind.iter().find(|(fits, _)| *fits).map_or("text", |(_, kind)| kind);
                take(name).map_or(Ok(default), |given| Ok(typed(name, kind, &given.to_string())?))
            },
        );
        interpreter.eval(&self.name, &self.code)
    }

    fn bind(&self, host: &Host, words: &[String]) -> Result<Arguments> {
        let door = Door { trusted: true, whole_listings: true, shows_early: false };
        let context = Context { session: &host.session, options: host.options.clone(), console: &*host.console, door };
        let text = |word: &str| context.text(&[word.to_owned()]);
        let declared = |name: &str| self.parameters.iter().find(|parameter| parameter.name == name);

        let (mut arguments, mut words) = (Arguments::default(), words.iter().peekable());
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
        "text" => Some(text.into()),
        "int" => text.parse::<INT>().ok().map(Dynamic::from),
        "float" => text.parse::<FLOAT>().ok().map(Dynamic::from),
        "bool" => text.parse::<bool>().ok().map(Dynamic::from),
        _ => return Err(format!("`{name}` is declared as `{kind}`; the types are text, int, float and bool")),
    };
    value.ok_or_else(|| format!("`{name}` takes a value of type {kind}, not `{text}`"))
}
